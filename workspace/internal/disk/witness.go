package disk

import (
	"iter"
	"slices"
	"sync"

	"findls/internal/paths"
)

// witnesses remember which file answered a question last. A scope stays the same
// while its user types, so that file nearly always answers it again.
type witnesses struct {
	mu         sync.Mutex
	byQuestion map[string]string
}

const maxWitnesses = 256

func (w *witnesses) get(question string) string {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.byQuestion[question]
}

func (w *witnesses) put(question, name string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.byQuestion == nil || len(w.byQuestion) >= maxWitnesses {
		w.byQuestion = map[string]string{}
	}
	w.byQuestion[question] = name
}

// FindFile returns the path of some file that passes a test, or "". It looks below
// the given folders, or with nil everywhere. Asking the same question again is
// quick if there was such a file; the question's text has no other effect.
func (v *View) FindFile(question string, folders []string, test func(name string) bool) string {
	last := v.witnesses.get(question)
	_, held := findFile(v.files, last)
	inFolders := folders == nil || slices.ContainsFunc(folders, func(folder string) bool { return paths.Within(folder, last) })
	if held && inFolders && test(last) {
		return last
	}
	for name := range v.Paths(folders) {
		if test(name) {
			v.witnesses.put(question, name)
			return name
		}
	}
	return ""
}

// Paths yields the paths of the files below some folders, or with nil of all files.
func (v *View) Paths(folders []string) iter.Seq[string] {
	return func(yield func(string) bool) {
		runs := [][]*File{v.files}
		if folders != nil {
			runs = nil
		}
		for _, folder := range folders {
			prefix := paths.Join(folder, "")
			from, _ := findFile(v.files, prefix)
			to, _ := findFile(v.files, prefix[:len(prefix)-1]+string('/'+1))
			runs = append(runs, v.files[from:to])
		}
		for _, run := range runs {
			for _, file := range run {
				if !yield(file.Path) {
					return
				}
			}
		}
	}
}
