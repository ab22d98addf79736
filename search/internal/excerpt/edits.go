package excerpt

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"findls/internal/decode"
	"findls/internal/lines"
)

// Edits returns the edits that the edited text asks for in a file, as offsets in its text. Each edit
// covers a whole line, so that a client which checks the old text checks all of the line. The draft
// records the edits as made.
func (r *Reading) Edits(f *File, text []byte) ([]decode.Edit, []Refusal) {
	t := newFileText(text)
	objections := f.objections(t)
	isRecognised := make([]bool, len(objections))
	for i, objection := range objections {
		isRecognised[i] = objection == Reason{}
	}
	for {
		steps, refusals := f.allowed(r.steps(f), objections)
		edits, lineNumbers := f.editsFor(steps, t)
		joining := firstToJoinLineBreaks(text, edits)
		if joining < 0 {
			f.recordSteps(steps, isRecognised, decode.Apply(text, edits), len(edits) > 0)
			return edits, refusals
		}
		for _, s := range steps {
			if min(f.lines[s.from].number, len(t.starts)-1) == lineNumbers[joining] {
				objections[s.from] = lineBreak
			}
		}
	}
}

// Refuse leaves a whole file alone, and returns a refusal for each edit that was asked for.
func (r *Reading) Refuse(f *File, reason Reason) []Refusal {
	f.Skipped(nil)
	_, refusals := f.allowed(r.steps(f), slices.Repeat([]Reason{reason}, len(f.lines)))
	return refusals
}

// KeepAsItIs notes what a save says about a file that it does not change, such as that a deleted row's line stays.
func (r *Reading) KeepAsItIs(f *File) { f.lines, _ = f.linesAfter(r.steps(f)) }

// allowed drops the changes to each line that has an objection, which is a reason not to edit it.
// It returns the steps that are left, and a refusal for each change that it dropped.
func (f *File) allowed(steps []step, objections []Reason) (allowed []step, refusals []Refusal) {
	for _, s := range steps {
		if objection := objections[s.from]; s.action != keep && objection != (Reason{}) {
			refusals = append(refusals, Refusal{Line: f.lines[s.from].number, EditedLine: s.editedAt, Reason: objection})
			if s.action == insertAfter || s.action == insertBefore {
				continue
			}
			s.action, s.to = keep, f.lines[s.from]
		}
		allowed = append(allowed, s)
	}
	return allowed, refusals
}

// A rewrite is all that goes in place of one line of a file.
type rewrite struct {
	before, after string // whole new lines; those in before end in a line break, and those in after start with one
	text          string
	isRemoved     bool
}

// editsFor returns an edit for each line that the steps change, and those lines' numbers.
func (f *File) editsFor(steps []step, t *fileText) (edits []decode.Edit, numbers []int) {
	rewrites := map[int]*rewrite{}
	last := len(t.starts) - 1
	for i := range steps {
		s := &steps[i]
		if s.action == keep {
			continue
		}
		beside := &f.lines[s.from]
		number := min(beside.number, last) // a deleted line may have been the last
		if rewrites[number] == nil {
			rewrites[number] = &rewrite{text: string(t.line(number))}
		}
		w, text, ending := rewrites[number], f.draft.textOf(&s.to), cmp.Or(beside.ending, t.endingOf(number))
		switch {
		case s.action == replace, s.action == undelete && beside.ending == "" && beside.number == last && w.text == "":
			w.text = text
		case s.action == remove && number == last:
			w.isRemoved = true
		case s.action == remove:
			w.isRemoved, s.to.ending = true, ending
		case beside.number > last || s.action == insertAfter && !beside.isDeleted:
			w.after += ending + text
		default:
			w.before += text + ending
		}
		if s.action == undelete {
			s.to.ending = ""
		}
	}
	// A removed line takes its line break with it, but the last line has none. So that line takes the
	// break before it, and so do the removed lines directly above it. tail is the first of them.
	tail := last + 1
	for rewrites[tail-1] != nil && rewrites[tail-1].leavesNothing() {
		tail--
	}
	numbers = slices.Sorted(maps.Keys(rewrites))
	for _, number := range numbers {
		w := rewrites[number]
		edit := decode.Edit{Start: t.starts[number], End: t.endOf(number), New: []byte(w.join())}
		switch {
		case !w.leavesNothing():
		case number < tail:
			edit.End = t.starts[number+1]
		case number > 0:
			edit.Start = t.endOf(number - 1)
		}
		edits = append(edits, edit)
	}
	return edits, numbers
}

func (w *rewrite) leavesNothing() bool { return w.isRemoved && w.before == "" && w.after == "" }

func (w *rewrite) join() string {
	switch {
	case !w.isRemoved:
		return w.before + w.text + w.after
	case w.after != "":
		return w.before + w.after[lines.Next([]byte(w.after), 0):]
	}
	return strings.TrimSuffix(strings.TrimSuffix(w.before, "\n"), "\r")
}

func (t *fileText) endOf(number int) int { return lines.End(t.text, t.starts[number]) }

// endingOf returns a line's ending, or for the last line, which has none, the ending of the first.
func (t *fileText) endingOf(number int) string {
	if number == len(t.starts)-1 {
		return lines.Ending(t.text)
	}
	return lines.Ending(t.text[t.endOf(number):])
}

// firstToJoinLineBreaks returns the index of the first edit that makes one CRLF of a CR and an LF, or -1.
func firstToJoinLineBreaks(text []byte, edits []decode.Edit) int {
	endsInCR, at := false, 0
	joins := func(next []byte) (joined bool) {
		if len(next) > 0 {
			joined, endsInCR = endsInCR && next[0] == '\n', next[len(next)-1] == '\r'
		}
		return joined
	}
	for i, edit := range edits {
		if joins(text[at:edit.Start]) {
			return i - 1
		}
		if joins(edit.New) {
			return i
		}
		at = edit.End
	}
	if joins(text[at:]) {
		return len(edits) - 1
	}
	return -1
}

// recordSteps makes the draft say what the file holds after some steps. The lines that were
// recognised before get new fingerprints. The others keep theirs, in case their text comes back.
func (f *File) recordSteps(steps []step, isRecognised []bool, edited []byte, hasEdits bool) {
	t := newFileText(edited)
	after, sources := f.linesAfter(steps)
	for i, fingerprint := range t.fingerprints(after) {
		if isRecognised[sources[i].from] {
			after[i].fingerprint = fingerprint
		}
	}
	if hasEdits {
		f.linesBefore, f.hashAfter = f.lines, t.hash
	}
	f.lines = after
}
