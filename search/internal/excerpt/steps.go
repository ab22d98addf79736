package excerpt

import (
	"slices"
	"strings"
)

// A step is what a save does about one line. A file's steps are in the order of its lines.
type step struct {
	// from is the index of the line among the file's. For an insertion, it is that of the line which the new one goes beside.
	from     int
	to       sourceLine // what the line becomes
	action   action
	editedAt int // the line of the edited text that asks for it, or -1
}

type action int

const (
	keep action = iota
	replace
	remove
	undelete
	insertAfter
	insertBefore
)

// HasSteps reports whether the edited text asks for any change to a file.
func (r *Reading) HasSteps(f *File) bool {
	return slices.ContainsFunc(r.steps(f), func(s step) bool { return s.action != keep })
}

// steps compares what the edited text asks for with what the file holds already.
func (r *Reading) steps(f *File) (steps []step) {
	above := -1 // the last row that the edited text has
	for i := 0; i <= len(f.lines); i++ {
		if i < len(f.lines) && (f.lines[i].row == addedLine || r.draft.entries[f.lines[i].row].edit.copies != 1) {
			continue
		}
		steps = r.appendBetweenRows(steps, f, above, i)
		if i < len(f.lines) {
			steps = append(steps, r.stepForRow(f, i))
		}
		above = i
	}
	return steps
}

func (r *Reading) editOf(f *File, line int) *entryEdit {
	return &r.draft.entries[f.lines[line].row].edit
}

// appendBetweenRows adds the steps for all that lies between two rows which the edited text has: the lines of deleted
// rows, the lines that earlier saves added, and new ones. above is -1 at the file's start, and below is past its end.
func (r *Reading) appendBetweenRows(steps []step, f *File, above, below int) []step {
	var after, before []editedLine
	isFollowedByDoubt := above < 0 && f.heading != nil && f.heading.edit.isFollowedByDoubt
	if above >= 0 {
		after, isFollowedByDoubt = r.editOf(f, above).after, r.editOf(f, above).isFollowedByDoubt
	}
	for i := above + 1; i < below; i++ {
		isFollowedByDoubt = isFollowedByDoubt || f.lines[i].row != addedLine && r.editOf(f, i).isFollowedByDoubt
	}
	if below < len(f.lines) {
		before = r.editOf(f, below).before
	}
	switch {
	case above < 0:
		return r.appendRun(steps, f, run{from: 0, to: below, beside: below, wanted: before, isFollowedByDoubt: isFollowedByDoubt})
	case below == len(f.lines) || !r.editOf(f, below).isUnderGap:
		return r.appendRun(steps, f, run{from: above + 1, to: below, beside: above, wanted: after, isFollowedByDoubt: isFollowedByDoubt})
	}
	gap := above + 1 // the first line below the gap
	for gap < below && !f.lines[gap].isAboveItsRow {
		gap++
	}
	steps = r.appendRun(steps, f, run{from: above + 1, to: gap, beside: above, wanted: after, isFollowedByDoubt: isFollowedByDoubt})
	return r.appendRun(steps, f, run{from: gap, to: below, beside: below, wanted: before, isFollowedByDoubt: isFollowedByDoubt})
}

// A run is some lines of a file that have no row in the edited text, and the new lines that are wanted among them.
type run struct {
	from, to          int
	beside            int // the row just before or after the run, that the new lines belong to
	wanted            []editedLine
	isFollowedByDoubt bool // no line may be added or removed
}

func (r *Reading) appendRun(steps []step, f *File, run run) []step {
	wanted, isFollowedByDoubt, isAboveRow := run.wanted, run.isFollowedByDoubt, run.beside == run.to
	var added []int
	for i := run.from; i < run.to; i++ {
		if f.lines[i].row == addedLine {
			added = append(added, i)
		}
	}
	// The added lines that read as they did keep their places, which may be beside rows that are deleted by now.
	// Of the rest, each takes the text of a wanted line. Then either some are left to remove, or some to insert.
	same := 0 // at the end
	for same < min(len(added), len(wanted)) && f.lines[added[len(added)-1-same]].text == wanted[len(wanted)-1-same].text {
		same++
	}
	paired := min(len(added), len(wanted)) - same
	insert := func(beside int, how action) {
		for _, line := range wanted[paired : len(wanted)-same] {
			steps = append(steps, step{from: beside, to: sourceLine{row: addedLine, text: line.text, isAboveItsRow: isAboveRow}, action: how, editedAt: line.at})
		}
	}
	if !isFollowedByDoubt && paired == 0 && !isAboveRow {
		insert(run.beside, insertAfter)
	}
	seen := 0 // of the added lines
	for i := run.from; i < run.to; i++ {
		s := step{from: i, to: f.lines[i], editedAt: -1}
		if f.lines[i].row != addedLine {
			steps = append(steps, r.stepForMissingRow(s))
			continue
		}
		switch {
		case isFollowedByDoubt:
		case seen < paired && wanted[seen].text != s.to.text:
			s.action, s.to.text, s.editedAt = replace, wanted[seen].text, wanted[seen].at
		case seen >= paired && seen < len(added)-same:
			s.action = remove
		}
		if !isFollowedByDoubt && seen == 0 && paired == 0 && isAboveRow {
			insert(i, insertBefore)
		}
		steps = append(steps, s)
		seen++
		if !isFollowedByDoubt && seen == paired {
			insert(i, insertAfter)
		}
	}
	if !isFollowedByDoubt && isAboveRow && len(added) == 0 {
		insert(run.beside, insertBefore)
	}
	return steps
}

func (r *Reading) stepForRow(f *File, i int) step {
	edit := r.editOf(f, i)
	s := step{from: i, to: f.lines[i], editedAt: edit.line.at}
	if !edit.isCertain {
		return s
	}
	old, wanted := r.draft.textOf(&s.to), edit.line.text
	s.to.isKept = false
	switch {
	case s.to.isDeleted:
		s.action, s.to.isDeleted = undelete, false
	case wanted != old:
		s.action = replace
	default:
		s.to.shrunkAutomatically = s.to.shrunkAutomatically && r.save.Automatic
		return s
	}
	isShrinking := s.action == replace && (strings.HasPrefix(old, wanted) || strings.HasSuffix(old, wanted))
	if !isShrinking {
		s.to.beforeShrink = ""
	} else if !s.to.isShrinking || r.save.Automatic && !s.to.shrunkAutomatically {
		s.to.beforeShrink = old
	}
	s.to.isShrinking, s.to.shrunkAutomatically = isShrinking, isShrinking && r.save.Automatic
	s.to.isChanged, s.to.text = true, wanted
	return s
}

// stepForMissingRow completes the step for a line whose row is deleted, damaged or there twice.
func (r *Reading) stepForMissingRow(s step) step {
	isDeleted := r.isDeletedRow(&s.to) && !r.hasDamage
	edit := &r.draft.entries[s.to.row].edit
	isGone := edit.copies == 0 && !s.to.isDeleted && (!r.hasDamage || edit.isBackspaced)
	switch {
	case isDeleted && r.save.DeleteRows:
		s.action, s.to.isDeleted = remove, true
		return s
	case isGone && s.to.isShrinking && (s.to.shrunkAutomatically || strings.TrimSpace(s.to.text) == ""):
		// The row was backspaced away, and saves on the way have cut its line short.
		s.action, s.to.text = replace, s.to.beforeShrink
		s.to.isShrinking, s.to.shrunkAutomatically, s.to.beforeShrink = false, false, ""
	}
	s.to.isKept = s.to.isKept || isDeleted && r.save.KeepRows
	return s
}

// linesAfter returns a file's lines once some steps are taken, and for each the step that it comes from.
func (f *File) linesAfter(steps []step) (lines []sourceLine, sources []step) {
	shift := 0
	for _, s := range steps {
		line, beside := s.to, &f.lines[s.from]
		line.number = beside.number + shift
		switch s.action {
		case insertAfter:
			line.number = lines[len(lines)-1].number + 1
			shift++
		case insertBefore, undelete:
			shift++
		case remove:
			shift--
		}
		if s.action != remove || line.row != addedLine {
			lines, sources = append(lines, line), append(sources, s)
		}
	}
	return lines, sources
}

// AssumeWritten takes all that the edited text asks for as done, without a look at the files.
func (r *Reading) AssumeWritten() {
	for _, f := range r.draft.Files {
		f.lines, _ = f.linesAfter(r.steps(f))
	}
}
