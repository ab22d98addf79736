package excerpt

import (
	"fmt"
	"slices"
	"strings"

	"findls/internal/fault"
)

// A Save is an edited copy of an excerpt, and how to write it back. docs/excerpts.md explains the options.
type Save struct {
	Edited     string
	Origins    []int // nil if the lines of Edited have their prefixes; -1 for a new line
	DeleteRows bool
	KeepRows   bool
	Automatic  bool
}

// An entryEdit is what the edited text has made of an entry.
type entryEdit struct {
	copies int // how many lines of the edited text have the entry's prefix, undamaged

	// For a row that is there once, and beyond doubt:
	isCertain     bool
	line          editedLine
	before, after []editedLine // the new lines that go in around it
	isUnderGap    bool         // so the lines between it and the gap go in before it

	// isFollowedByDoubt says that what follows the entry is in doubt, so no line is added or removed there.
	isFollowedByDoubt bool
	// isBackspaced says that only the start of a row's prefix is left, if that.
	isBackspaced bool
}

// An editedLine is a line of the edited text.
type editedLine struct {
	parsedLine
	at    int
	entry *entry // the line of the excerpt that it is, if its prefix is undamaged
}

// A Reading is an edited text in which each line is classified: as a line of the excerpt, as new, or as in doubt.
type Reading struct {
	Doubts []Doubt
	// DeletedRows counts the lines that Save.DeleteRows deletes, or would delete.
	DeletedRows int

	draft *Draft
	save  Save
	lines []editedLine
	// hasDamage says that a prefix was changed. A row that is missing may then not have been deleted.
	hasDamage bool
	damage    *damageCheck // nil if the lines have no prefixes
}

// Read classifies the lines of an edited text. The Reading can then give the edits to each file.
func (d *Draft) Read(save Save) (*Reading, error) {
	r := &Reading{draft: d, save: save}
	for _, e := range d.entries {
		e.edit = entryEdit{}
	}
	for _, f := range d.Files {
		f.linesBefore = nil
	}
	if save.Origins == nil {
		r.identifyByPrefix()
		r.damage = newDamageCheck(r)
	} else if err := r.identifyByOrigin(); err != nil {
		return nil, err
	}
	r.classifyLines()
	r.countDeletedRows()
	return r, nil
}

func (r *Reading) identifyByPrefix() {
	gaps := map[int][]*entry{} // by file
	for _, e := range r.draft.entries {
		if e.kind == gapLine {
			gaps[e.key.file] = append(gaps[e.key.file], e)
		}
	}
	for at, text := range splitLines(r.save.Edited) {
		line := editedLine{parsedLine: parseLine(text), at: at}
		e := r.draft.byKey[line.key]
		switch {
		case line.kind == gapLine && len(gaps[line.key.file]) > 0: // a file's gaps all read the same
			line.entry, gaps[line.key.file] = gaps[line.key.file][0], gaps[line.key.file][1:]
		case e != nil && e.kind == line.kind && (e.kind == headingLine || hasPrefixOf(&line, e)):
			line.entry = e
		}
		r.add(line)
	}
}

// hasPrefixOf reports whether a line starts exactly as a row did. An editor may trim the space after an empty row's prefix.
func hasPrefixOf(line *editedLine, row *entry) bool {
	return line.prefix() == row.prefix() || line.whole+" " == row.prefix()
}

func (r *Reading) identifyByOrigin() error {
	texts := splitLines(r.save.Edited)
	if len(texts) == len(r.save.Origins)-1 { // the last line is empty, and has no ending
		texts = append(texts, "")
	}
	if len(texts) != len(r.save.Origins) {
		return fault.Invalid("origins", "it has %d entries, but edited has %d lines", len(r.save.Origins), len(texts))
	}
	for at, origin := range r.save.Origins {
		line := editedLine{parsedLine: parsedLine{text: texts[at], whole: texts[at]}, at: at}
		if origin >= len(r.draft.entries) {
			return fault.Invalid(fmt.Sprint("origins.", at), "text has only %d lines", len(r.draft.entries))
		}
		if origin >= 0 {
			line.entry = r.draft.entries[origin]
			line.kind, line.key = line.entry.kind, line.entry.key
		}
		r.add(line)
	}
	return nil
}

func (r *Reading) add(line editedLine) {
	r.lines = append(r.lines, line)
	if line.entry != nil {
		line.entry.edit.copies++
	}
}

func (r *Reading) doubt(line *editedLine, reason Reason) {
	r.Doubts = append(r.Doubts, Doubt{line.at, reason})
	r.hasDamage = r.hasDamage || reason != outOfOrder && reason != noRowToFollow
}

// A stretch is the lines of the edited text between two rows or headings that are there once.
type stretch struct {
	above, below *editedLine // nil at the ends of the text
	lines        []editedLine
	missing      []*entry // what stood between those two and is missing now, in order
}

func (r *Reading) classifyLines() {
	var above, rowAbove *editedLine
	start := 0
	for at := range r.lines {
		line := &r.lines[at]
		if line.entry == nil || line.kind == gapLine || line.entry.edit.copies > 1 {
			continue
		}
		if line.kind == rowLine {
			r.takeRow(line, rowAbove)
			rowAbove = line
		} else {
			rowAbove = nil
		}
		r.takeStretch(r.newStretch(above, line, r.lines[start:at]))
		above, start = line, at+1
	}
	r.takeStretch(r.newStretch(above, nil, r.lines[start:]))
}

func (r *Reading) takeRow(line, rowAbove *editedLine) {
	if reason := r.damage.ofRow(line); reason != (Reason{}) {
		if line.text != r.damage.currentText[line.entry] { // otherwise the row asks for nothing
			r.doubt(line, reason)
		}
		return
	}
	if rowAbove != nil && rowAbove.entry.edit.isCertain && rowAbove.entry.index > line.entry.index {
		r.doubt(line, outOfOrder)
	}
	line.entry.edit.isCertain, line.entry.edit.line = true, *line
}

func (r *Reading) newStretch(above, below *editedLine, lines []editedLine) *stretch {
	s := &stretch{above: above, below: below, lines: lines}
	entries := r.draft.entries
	isPassed := func(i int) bool {
		return 0 <= i && i < len(entries) && (entries[i].kind == gapLine || entries[i].edit.copies != 1)
	}
	from, to := 0, len(entries)
	if above != nil {
		from = above.entry.index + 1
	}
	if below != nil {
		to = below.entry.index
	}
	// Rows may be out of order, so this goes down from the one above, and then up from the one below.
	end := from
	for isPassed(end) {
		end++
	}
	start := to
	for end != to && isPassed(start-1) {
		start--
	}
	s.missing = append(entries[from:end:end], entries[start:to]...)
	return s
}

// takeStretch gives the new lines of a stretch to a row. If any line there is in doubt, they all are.
func (r *Reading) takeStretch(s *stretch) {
	reasons := make([]Reason, len(s.lines))
	isInDoubt := false
	isDamaged := r.damage.in(s)
	for i := range s.lines {
		reasons[i] = doubtAbout(&s.lines[i], isDamaged)
		isInDoubt = isInDoubt || reasons[i] != (Reason{})
	}
	place, noPlace := r.placeFor(s)
	if isInDoubt {
		place, noPlace = nil, besideDamage
	}
	lastGap := r.gapAboveRow(s)
	for i, line := range s.lines {
		switch {
		case reasons[i] != (Reason{}):
			r.doubt(&line, reasons[i])
		case i == lastGap && place != nil:
			place, s.below.entry.edit.isUnderGap = &s.below.entry.edit.before, true
		case line.kind == gapLine:
		case place != nil:
			*place = append(*place, line)
		default:
			r.doubt(&line, noPlace)
			isInDoubt = true
		}
	}
	if isInDoubt {
		for _, e := range s.missing {
			e.edit.isFollowedByDoubt = true
			e.edit.isBackspaced = len(s.missing) <= nearby && slices.ContainsFunc(s.lines[:min(nearby, len(s.lines))], func(line editedLine) bool {
				return strings.HasPrefix(e.prefix(), line.whole)
			})
		}
		if s.above != nil {
			s.above.entry.edit.isFollowedByDoubt = true
		}
	}
}

// gapAboveRow returns the index of the stretch's last gap, if the lines under that go in before the row
// below, and otherwise -1. In a text with prefixes they never do: there they follow the row above.
func (r *Reading) gapAboveRow(s *stretch) int {
	if r.save.Origins == nil || s.below == nil || s.below.kind != rowLine {
		return -1
	}
	for i, line := range slices.Backward(s.lines) {
		if line.kind == gapLine {
			return i
		}
	}
	return -1
}

// doubtAbout returns the zero Reason for a gap or a new line, and otherwise what is wrong with a line of a stretch.
func doubtAbout(line *editedLine, isDamaged func(text string) bool) Reason {
	switch {
	case line.kind == gapLine && (line.entry == nil || line.entry.edit.copies > 1):
		return extraGap
	case line.kind == headingLine:
		return extraHeading
	case line.kind == rowLine && line.entry != nil:
		return sameNumber
	case line.kind == rowLine:
		return unknownRow
	case line.kind == plainLine && isDamaged(line.text):
		return damagedPrefix
	}
	return Reason{}
}

// placeFor returns the list that the new lines of a stretch belong in, or else why there is none.
// They go after the row above. Right under a heading there is none, and they go before the row below.
func (r *Reading) placeFor(s *stretch) (*[]editedLine, Reason) {
	isRow := func(line *editedLine) bool { return line != nil && line.entry.edit.isCertain }
	for _, e := range s.missing {
		// With its heading gone, a line may be meant for either file, or be the heading itself.
		if e.kind == headingLine && e.file != nil && (isRow(s.below) && s.below.entry.file == e.file || e.file.hasAddedLines()) {
			return nil, inHeadingPlace
		}
	}
	switch {
	case isRow(s.above):
		return &s.above.entry.edit.after, Reason{}
	case s.above == nil || s.above.kind != headingLine || !isRow(s.below) || s.below.entry.file != s.above.entry.file:
		return nil, noRowToFollow
	case r.save.Origins == nil && s.above.text != s.above.entry.text: // a line break may have split the heading
		return nil, besideDamage
	}
	return &s.below.entry.edit.before, Reason{}
}

func (f *File) hasAddedLines() bool {
	for i := range f.lines {
		if f.lines[i].row == addedLine {
			return true
		}
	}
	return false
}

// isDeletedRow reports whether a line's row is newly missing, so that the line may be deleted.
func (r *Reading) isDeletedRow(line *sourceLine) bool {
	return line.row != addedLine && r.draft.entries[line.row].edit.copies == 0 && !line.isDeleted && !line.isKept
}

func (r *Reading) countDeletedRows() {
	for _, f := range r.draft.Files {
		for i := range f.lines {
			if r.isDeletedRow(&f.lines[i]) {
				r.DeletedRows++
			}
		}
	}
	if r.hasDamage && r.DeletedRows > 0 {
		r.DeletedRows = 0
		if r.save.DeleteRows {
			r.Doubts = append(r.Doubts, Doubt{r.Doubts[0].Line, noDeleting})
		}
	}
}
