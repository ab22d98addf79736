package search

import (
	"slices"
	"unicode/utf8"

	"findls/workspace"
	"findls/workspace/rope"
)

// A file whose encoding is a guess gets a notice if it has a match, or if another
// guess might have found one.

// noteGuess says that the text's encoding is a guess, if it is.
func (w *worker) noteGuess() {
	if w.text.Guess != "" {
		w.batch.note(guessNotice(w.part, w.text))
	}
}

func guessNotice(part *workspace.Part, text *workspace.Text) workspace.Notice {
	return noticeAbout(workspace.NoticeEncoding, part, text.Guess+"; if that is wrong, set encodings or fallbackEncoding")
}

func (w *worker) guessMayHideMatch() bool {
	return w.text.Guess != "" && (w.job.plan.BeyondASCII || slices.ContainsFunc(w.text.Spans, w.guessMayHideWordEnd))
}

// guessMayHideWordEnd reports whether a span would have a match next to a character
// outside ASCII, if that character were not a letter. Under another encoding it may not
// be one: one code page's Ò is another's quotation mark.
func (w *worker) guessMayHideWordEnd(span rope.Span) (found bool) {
	query := &w.job.request.Query
	if span.ASCII || len(span.Text) == 0 || !query.WholeWord && !query.Regex {
		return false
	}
	isGuessed := func(at int) bool { return at >= 0 && at < len(span.Text) && span.Text[at] >= utf8.RuneSelf }
	blanked := slices.Clone(span.Text)
	for at := range blanked {
		if isGuessed(at) {
			blanked[at] = ' '
		}
	}
	err := w.matcher.Finder.Find(blanked, true, 0, len(blanked), func(start, end int) bool {
		found = isGuessed(start-1) || isGuessed(end)
		return !found
	})
	return found || err != nil
}
