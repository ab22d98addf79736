package catalog

import (
	"context"
	"sync"

	"findls/index"
	"findls/workspace/internal/read"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/tree"
)

const (
	// minLearnedFiles is the size of workspace from which the index adapts to it. A smaller one is quickly read whole.
	minLearnedFiles = 64
	sampleFiles     = 400
	// A large file adds only this much to the sample, from its middle. A huge file is not even read.
	sampleBytes, maxSampledFile = 64 << 10, 1 << 20
)

// A raritySample is some files of a workspace, from which the index learns which grams are rare before it signs any file.
type raritySample struct {
	files  int // how many files the workspace had when the sample was chosen
	once   sync.Once
	chosen []*tree.File // nil once they have been read
	rarity *index.Rarity
}

// nextSample returns the last sample, or a new one if the number of files has doubled since that was chosen.
func nextSample(last *raritySample, files []*tree.File) *raritySample {
	if len(files) < minLearnedFiles || last != nil && len(files) < 2*last.files {
		return last
	}
	s := &raritySample{files: len(files)}
	count := min(sampleFiles, len(files))
	for i := range count {
		s.chosen = append(s.chosen, files[i*len(files)/count])
	}
	return s
}

// sampleWithRarity returns a sample whose files need no reading, as a store has their rarity.
func sampleWithRarity(rarity *index.Rarity, files int) *raritySample {
	s := &raritySample{files: files, rarity: rarity}
	s.once.Do(func() {})
	return s
}

// learn returns the rarity of grams. The first worker to ask reads the sample. The sample may be nil.
func (s *raritySample) learn(ctx context.Context, layout *roots.Layout, loader *read.Loader) *index.Rarity {
	if s == nil {
		return nil
	}
	s.once.Do(func() {
		s.rarity = index.LearnRarity(func(yield func([]byte) bool) {
			for _, file := range s.chosen {
				if ctx.Err() != nil || read.StampOf(file.RealPath).Size > maxSampledFile {
					continue
				}
				loaded, _ := loader.Load(layout, file.Path, file.RealPath) // a file that cannot be read adds nothing
				excess := max(0, len(loaded.Text)-sampleBytes)
				if !yield(loaded.Text[excess/2 : len(loaded.Text)-excess/2]) {
					return
				}
			}
		})
		s.chosen = nil
	})
	return s.rarity
}
