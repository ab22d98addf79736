package regex

import (
	"findls/internal/lines"
	"findls/internal/simd"
)

// A selector picks the stretches of a text that are worth searching.
//
// A source finds hits, and every match has one within its reach. A stretch is the lines
// within reach of a hit, without the last line break. Stretches that overlap are merged,
// so none cuts a match short.
//
// Which source is best depends on the text. So the selector keeps account of the work
// that each causes, and moves on to another when that is too much.
type selector struct {
	regex   *Regex
	filter  filter
	windows windows

	text   []byte
	ascii  bool
	at, to int // what is left to search
	seek   int // where the next hit may be

	source source
	// The source has caused this much work since an offset, in bytes that the DFA could
	// have scanned. The selector changes source once the work exceeds a share of the text covered.
	work, since int
	maxShare    float64
}

type source int

const (
	literalOnTrial source = iota // the prefilter, until it misses too often
	shape                        // the screen
	literal                      // the prefilter, for the rest of the text
	everything                   // no source: all the text is searched
)

// stretchCost is the work of finding a stretch and starting on it.
const stretchCost = 48

// screenShare is about what a screen costs, as a share of what the DFA does.
func screenShare() float64 {
	if simd.Vectors() {
		return 1.0 / 10
	}
	return 1.0 / 3
}

// Tests shrink these.
var (
	// trialSlack and screenSlack are the work that each source may cause beyond its share.
	trialSlack, screenSlack = 1024, 4096
	// A merged stretch longer than maxMerged takes all the rest, so that in a text full of
	// hits the first match does not wait for the last hit.
	maxMerged = 64 << 10
)

func newSelector(r *Regex) selector {
	return selector{regex: r, filter: filter{prefilter: r.prefilter}, windows: windows{reach: r.reach}}
}

func (r *Regex) firstSource() source {
	switch {
	case r.screen == nil || simd.Off():
		return r.lastSource()
	case r.prefilter == nil || r.prefilter.common && simd.Vectors():
		return shape
	}
	return literalOnTrial
}

func (r *Regex) lastSource() source {
	if r.prefilter == nil {
		return everything
	}
	return literal
}

// describeSelection says in words which text is searched.
func (r *Regex) describeSelection() string {
	unit := "the lines "
	switch {
	case r.reach == unbounded:
		unit = "the texts "
	case r.reach > 0:
		unit = "around the lines "
	}
	switch r.firstSource() {
	case everything:
		return "all the text: there is no literal or rare shape to look for first"
	case shape:
		return unit + "where bitmaps of its classes find its shape"
	case literalOnTrial:
		return unit + r.prefilter.describe() + ", or if those are many, where bitmaps find its shape"
	}
	return unit + r.prefilter.describe()
}

func (s *selector) reset(text []byte, ascii bool, from, to int) {
	s.text, s.ascii, s.at, s.to = text, ascii, from, to
	s.use(s.regex.firstSource(), 1)
}

// use switches to a source for the rest of the text. share matters only for the screen: it is the
// work for each byte that the other source would cause, and the screen is kept while it causes less.
func (s *selector) use(next source, share float64) {
	s.source, s.work, s.since, s.maxShare = next, 0, s.at, share
	switch next {
	case everything:
		return
	case shape:
		if s.windows.scanner == nil {
			s.windows.scanner = s.regex.screen.NewScanner()
		}
		s.windows.reset(s.text, s.ascii, s.to)
	default:
		s.filter.reset(s.text, s.ascii)
	}
	s.seek = s.regex.reach.before(s.text, s.at) // a lookbehind's hit may come before the match
}

// account notes that the latest stretch has been searched.
func (s *selector) account(length int, matched bool) {
	switch {
	case !matched || s.regex.prefilter == nil: // the DFA alone would need no stretches at all
		s.work += length + stretchCost
	case s.source == literalOnTrial: // a hit that matched counts for the prefilter, since a screen saves least near a match
		s.work = max(0, s.work-length-stretchCost)
	}
	covered := float64(s.at - s.since)
	switch {
	case s.at > s.to:
	case s.source == literalOnTrial && float64(s.work-trialSlack) > screenShare()*covered:
		s.use(shape, float64(s.work)/covered)
	case s.source == shape && float64(s.work-screenSlack) > s.maxShare*covered:
		s.use(s.regex.lastSource(), 0)
	}
}

// next returns the next stretch, or -1.
func (s *selector) next() (start, end int) {
	for s.at <= s.to {
		start, end = s.at, s.to
		if s.source != everything {
			start, end = s.aroundNextHit()
		}
		if start < 0 || start > s.to {
			break
		}
		if end < s.at {
			continue
		}
		start, s.at = max(start, s.at), s.to+1
		if end < s.to {
			s.at = lines.Next(s.text, end)
		}
		return start, min(end, s.to)
	}
	return -1, -1
}

// aroundNextHit returns the lines within reach of the next hit, merged with those of
// later hits as far as they overlap, or -1.
func (s *selector) aroundNextHit() (start, end int) {
	hit, reach := s.nextHit(), s.regex.reach
	if hit < 0 {
		return -1, -1
	}
	start = reach.before(s.text, hit)
	for {
		end = reach.after(s.text, hit)
		if end >= s.to || reach > 0 && end-start > maxMerged {
			return start, s.to
		}
		if reach == 0 {
			s.seek = lines.Next(s.text, end)
			return start, end
		}
		s.seek = lines.Next(s.text, hit)
		hit = s.nextHit()
		if hit < 0 || hit > end && reach.before(s.text, hit) > end {
			return start, end
		}
		hit = max(hit, end) // it stands in for all hits up to there, or each would walk the same lines
	}
}

// nextHit moves on to the next hit, and returns it or -1.
func (s *selector) nextHit() int {
	switch {
	case s.seek < 0:
	case s.source == shape:
		s.seek = s.windows.next(s.seek)
	default:
		s.seek = s.filter.next(s.seek)
	}
	return s.seek
}
