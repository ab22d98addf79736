package cli

import "findls/search"

// A lineLimiter is the printer for MaxCount. It passes on to another printer the matches that
// start on the first few matching lines of each file. In order of relevance those are the best lines.
type lineLimiter struct {
	printer
	limit int
	// after is how many lines of context follow the last line. As in ripgrep, the
	// matches in them are passed on too.
	after  int
	ranked bool
	files  map[string]*keptLines // by URI

	kept search.File // what is passed on; a field so that its memory is used again
}

type keptLines struct {
	numbers    map[int]bool
	contextEnd int // the first line past their context
}

func newLineLimiter(c *Command, next printer) *lineLimiter {
	l := &lineLimiter{printer: next, limit: *c.MaxCount, ranked: c.Order == search.ByRelevance, files: map[string]*keptLines{}}
	if c.Format == Lines && !l.ranked {
		l.after = c.After
	}
	return l
}

func (l *lineLimiter) add(file *search.File) error {
	lines := l.files[file.URI]
	if lines == nil {
		if !l.ranked {
			clear(l.files)
		}
		lines = &keptLines{numbers: map[int]bool{}}
		l.files[file.URI] = lines
	}
	matches, edits := l.kept.Matches[:0], l.kept.Edits[:0]
	for i := range file.Matches {
		if !l.keeps(lines, &file.Matches[i]) {
			continue
		}
		matches = append(matches, file.Matches[i])
		if len(file.Edits) > 0 {
			edits = append(edits, file.Edits[i])
		}
	}
	if len(matches) == 0 {
		return nil
	}
	l.kept = *file
	l.kept.Count = len(matches)
	l.kept.Matches = matches
	l.kept.Edits = edits
	return l.printer.add(&l.kept)
}

func (l *lineLimiter) keeps(lines *keptLines, m *search.Match) bool {
	start, end := m.Range.Start, m.Range.End
	if len(lines.numbers) == l.limit && !lines.numbers[start.Line] {
		return l.after > 0 && start.Line < lines.contextEnd
	}
	lines.numbers[start.Line] = true
	lines.contextEnd = end.Line + 1 + l.after
	if end.Column == 0 && end.Line > start.Line { // the match covers nothing of the line that it ends on
		lines.contextEnd--
	}
	return true
}
