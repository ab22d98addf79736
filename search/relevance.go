package search

import (
	"bytes"
	"context"
	"regexp"

	"findls/internal/fault"
	"findls/search/internal/match"
	"findls/search/internal/rank"
	"findls/workspace"
	"findls/workspace/rope"
)

// In order of relevance the nearest texts are scanned first, a scoreSink scores each
// match, and a ranker holds the best until the scan is over (ranker.go).

// leastRanked is how many matches are ranked, however low the limit.
const leastRanked = 20_000

var uriScheme = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9+.-]*:`)

// A relevance is what a job needs to rank its matches.
type relevance struct {
	limit   int          // how many matches to deliver; the job's own limit says how many to rank
	locator rank.Locator // each goroutine uses a copy
	// inOwnCase is the query's regex, compiled so that case matters. A match that it also finds
	// ranks higher. It is nil for a literal, and for a regex whose case matters anyway.
	inOwnCase *match.Plan
}

// planRelevance checks the order of a request. It gives nil if there is nothing to rank.
func planRelevance(request *Request) (*relevance, error) {
	switch {
	case request.Order != "" && request.Order != ByPath && request.Order != ByRelevance:
		return nil, fault.Invalid("order", "%q is not one of %q", request.Order, []Order{ByPath, ByRelevance})
	case request.Near != "" && !uriScheme.MatchString(request.Near):
		return nil, fault.Invalid("near", "%q is not a URI", request.Near)
	case request.Order != ByRelevance || request.TotalsOnly:
		return nil, nil
	}
	r := &relevance{limit: request.Limit, locator: rank.NewLocator(request.Near)}
	query := request.Query
	if !query.Regex || query.Case == "" || query.Case == Sensitive {
		return r, nil
	}
	query.Case = Sensitive
	var err error
	r.inOwnCase, err = query.planPattern()
	return r, err
}

// putNearestFirst orders the texts, so that a scan that stops early has seen the nearest.
func (r *relevance) putNearestFirst(selection *workspace.Selection) {
	locator := r.locator
	selection.Prioritize(func(part *workspace.Part) int { return locator.RoughPlace(textOf(part)).Priority() })
}

func textOf(part *workspace.Part) (text rank.Text) {
	text.Path, text.InFolder = part.Paths()
	if document := part.Document(); document != nil {
		text.URI = document.URI
	}
	return text
}

// A scoreSink writes the score of each match or, if only counts are wanted, the best of each file.
type scoreSink struct {
	request   *Request
	pattern   []byte
	inOwnCase match.Finder // may be nil
	locator   rank.Locator
	scorer    rank.Scorer

	part    *workspace.Part
	started bool // the scorer has the part's text
	text    *workspace.Text
	span    *rope.Span
}

func (j *job) newScoreSink(ctx context.Context) *scoreSink {
	s := &scoreSink{request: &j.request, pattern: []byte(j.request.Query.Pattern), locator: j.relevance.locator}
	if plan := j.relevance.inOwnCase; plan != nil {
		s.inOwnCase = plan.NewMatcher(ctx).Finder
	}
	return s
}

func (s *scoreSink) startPart(part *workspace.Part) {
	s.part = part
	s.started = false
}

func (s *scoreSink) startSpan(text *workspace.Text, span *rope.Span) { s.text, s.span = text, span }

func (s *scoreSink) add(b *batch, start, end int) error {
	if !s.started {
		s.scorer.Reset(s.text.Whole, languageOf(s.part), s.locator.Place(textOf(s.part)))
		s.started = true
	}
	start += s.span.Offset
	end += s.span.Offset
	score := s.scorer.Score(s.text.Whole, start, end, s.spelling(start, end))
	if last := len(b.files) - 1; s.request.CountOnly && last < len(b.scores) {
		b.scores[last] = max(b.scores[last], score)
	} else {
		b.scores = append(b.scores, score)
	}
	return nil
}

// spelling judges the match between two offsets of the whole text.
func (s *scoreSink) spelling(start, end int) rank.Spelling {
	found := s.text.Whole[start:end]
	switch {
	case s.inOwnCase != nil && !s.matchesInOwnCase(start, end):
		return rank.OtherCase
	case s.request.Query.Regex || bytes.Equal(found, s.pattern):
		return rank.SameSpelling
	case bytes.EqualFold(found, s.pattern):
		return rank.OtherCase
	}
	return rank.OtherLetters
}

func (s *scoreSink) matchesInOwnCase(start, end int) (matches bool) {
	const margin = 128 // enough for a lookaround, and little of a long line
	from, to := max(0, start-margin), min(len(s.text.Whole), end+margin)
	err := s.inOwnCase.Find(s.text.Whole[from:to], false, start-from, end-from, func(first, last int) bool {
		matches = last-first == end-start
		return false
	})
	return matches && err == nil // a regex that gives up here has still matched, so the search goes on
}
