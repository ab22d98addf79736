package backtrack

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"findls/internal/chars"
)

// The instructions that take text. Each returns the place after it, or none.
// Forwards it takes nothing past the offset to.

func (m *Matcher) takeText(in *instruction, at, to int) int {
	start, end := at, at+len(in.text)
	if in.backward {
		start, end = at-len(in.text), at
	}
	switch {
	case start < 0 || end > to || m.text[start] != in.text[0] || string(m.text[start:end]) != in.text:
		return none
	case in.backward:
		return start
	}
	return end
}

func (m *Matcher) takeOne(in *instruction, at, to int) int {
	r, next := read(m.text[:to], at, in.backward)
	if next == none || !in.set.has(r) {
		return none
	}
	return next
}

func (s *charSet) has(r rune) bool {
	if r < utf8.RuneSelf {
		return s.ascii[r]
	}
	return s.ranges.Contains(r)
}

// read returns the character next to an offset and the place past it, which is
// none at the edge of the text.
func read(text []byte, at int, backward bool) (r rune, next int) {
	var size int
	if backward {
		r, size = utf8.DecodeLastRune(text[:at])
		size = -size
	} else {
		r, size = utf8.DecodeRune(text[at:])
	}
	if size == 0 {
		return r, none
	}
	return r, at + size
}

// readFolded is read, but gives a whole line break of any kind as one LF.
func readFolded(text []byte, at int, backward bool) (r rune, next int) {
	switch {
	case backward && bytes.HasSuffix(text[:at], []byte("\r\n")):
		return '\n', at - 2
	case !backward && bytes.HasPrefix(text[at:], []byte("\r\n")):
		return '\n', at + 2
	}
	r, next = read(text, at, backward)
	if r == '\r' {
		return '\n', next
	}
	return r, next
}

// takeRun takes all that a run may, and leaves one frame for all the shorter runs.
func (m *Matcher) takeRun(in *instruction, pc, at, to int) int {
	text := m.text[:to]
	floor, taken := in.set.skip(text, at, in.least)
	m.budget.spend((floor-at)/bytesPerStep, floor)
	if taken < in.least {
		return none
	}
	end := m.longestRun(in, text, floor)
	if pc == m.program.leadingRun {
		m.leadingRunEnd = end
	}
	if end > floor && !in.keepsAll {
		m.push(frame{kind: runFrame, index: int32(pc), value: int32(end), floor: int32(floor)})
	}
	return end
}

// longestRun returns where a run ends at the latest, given where it has its least count.
func (m *Matcher) longestRun(in *instruction, text []byte, floor int) (end int) {
	last := &m.lastRun
	switch {
	case in.most >= 0:
		end, _ = in.set.skip(text, floor, in.most-in.least)
	case last.set == in.set && last.to == len(text) && last.start <= floor && floor <= last.end:
		m.budget.spend(1, last.end)
		return last.end
	default:
		end, _ = in.set.skip(text, floor, len(text))
		last.set, last.start, last.end, last.to = in.set, floor, end, len(text)
	}
	m.budget.spend((end-floor)/bytesPerStep, end)
	return end
}

// skip passes up to most characters of the set.
func (s *charSet) skip(text []byte, at, most int) (end, count int) {
	for ; count < most && at < len(text); count++ {
		b := text[at]
		switch {
		case s.ascii[b]:
			at++
		case b >= utf8.RuneSelf:
			r, size := utf8.DecodeRune(text[at:])
			if !s.ranges.Contains(r) {
				return at, count
			}
			at += size
		case s.breaks && (b == '\n' || b == '\r'):
			_, at = readFolded(text, at, false)
		default:
			return at, count
		}
	}
	return at, count
}

// shorten returns the next end of a run that is worth trying, or none.
func (m *Matcher) shorten(run *instruction, end, floor int) int {
	taken := m.text[floor:end]
	if len(taken) == 0 {
		return none
	}
	if run.nextByte < 0 || run.nextByte == '\n' { // an LF may be the middle of a line break
		_, shorter := readFolded(taken, len(taken), true)
		return floor + shorter
	}
	shorter := bytes.LastIndexByte(taken, byte(run.nextByte))
	m.budget.spend((len(taken)-shorter)/bytesPerStep, end)
	if shorter < 0 {
		return none
	}
	return floor + shorter
}

// differAtOnce reports whether two texts that start with these bytes differ, whatever
// their case and their line breaks. That settles most tries of a backreference.
func differAtOnce(a, b byte) bool {
	return a|0x20 != b|0x20 && a|b < utf8.RuneSelf && max(a, b) > '\r'
}

// takeReference takes the text of a group again. Unless the pattern tells them
// apart, one kind of line break is as good as another.
func (m *Matcher) takeReference(in *instruction, at, to int) int {
	start, end := m.slots[2*in.group], m.slots[2*in.group+1]
	if start == none {
		return none
	}
	if !in.backward && start < end && at < to && differAtOnce(m.text[start], m.text[at]) {
		return none
	}
	next := readFolded
	if m.program.exactBreaks {
		next = read
	}
	group, groupAt := m.text[start:end], 0
	if in.backward {
		groupAt = len(group)
	}
	for {
		var want, got rune
		want, groupAt = next(group, groupAt, in.backward)
		if groupAt == none {
			return at
		}
		m.budget.spend(1, at)
		got, at = next(m.text[:to], at, in.backward)
		if at == none || got != want && (!in.foldCase || !slices.Contains(chars.Cases(want), got)) {
			return none
		}
	}
}
