package excerpt

import (
	"fmt"
	"strings"

	"findls/internal/fault"
	"findls/internal/paths"
)

// A Draft is an excerpt, and what has been written of the edits to it. It serves for one save.
type Draft struct {
	Files []*File

	entries  []*entry // one for each line of the excerpt
	byKey    map[key]*entry
	checksum uint32 // of the rows
}

// An entry is a line of the excerpt as it was first given.
type entry struct {
	parsedLine
	index int
	row   Row   // the zero Row for a heading or a gap
	file  *File // nil for a heading with no rows
	edit  entryEdit
}

// A File is the part of a draft that shows one source file.
type File struct {
	URI     string
	draft   *Draft
	heading *entry       // nil if the excerpt has none for it
	lines   []sourceLine // in the file's order

	// If the latest save has edits for this file:
	linesBefore []sourceLine
	hashAfter   uint64 // of the file's lines, once those edits are made
}

// A sourceLine is a line of a file that the draft may edit: either a row shows it, or a save has added it.
type sourceLine struct {
	row         int // the index of its entry, or addedLine
	number      int // from 0; for a deleted line, where it would go in again
	fingerprint fingerprint

	isChanged bool
	text      string // if it is changed or added

	isAboveItsRow bool // it was added under a heading or a gap

	isDeleted bool
	ending    string // the line break that it had, if it is deleted; the last line of a file has none
	isKept    bool   // its row is deleted, and the user has said that the line stays

	// While saves only cut text off the line, the user may be deleting its row with Backspace. That
	// is not meant to change the file, so the earlier text is kept, to be put back once the row is gone.
	isShrinking         bool
	beforeShrink        string
	shrunkAutomatically bool // the latest cut came with an automatic save
}

const addedLine = -1

// NewDraft checks that a text and its rows belong together. In the draft, nothing is written yet.
func NewDraft(text string, rows []Row) (*Draft, error) {
	original := splitLines(text)
	if len(original) != len(rows) {
		return nil, fault.Invalid("rows", "it has %d entries, but text has %d lines", len(rows), len(original))
	}
	d := &Draft{byKey: map[key]*entry{}, checksum: checksumOfRows(original, rows)}
	for i, line := range original {
		e := &entry{parsedLine: parseLine(line), index: i, row: rows[i]}
		isRow := e.kind == rowLine
		switch {
		case e.kind == plainLine || e.kind != gapLine && d.byKey[e.key] != nil:
			return nil, fault.Invalid("text", "its line %d is not as findls/excerpts wrote it", i+1)
		case isRow != (e.row.URI != ""), isRow && (e.row.Line != e.key.line-1 || e.row.Prefix != len(e.prefix())):
			return nil, fault.Invalid(fmt.Sprint("rows.", i), "it does not belong to line %d of text", i+1)
		case isRow:
			d.addRow(e)
		}
		d.entries = append(d.entries, e)
		if e.kind != gapLine {
			d.byKey[e.key] = e
		}
	}
	return d, nil
}

func (d *Draft) addRow(e *entry) {
	var above *entry
	if e.index > 0 {
		above = d.entries[e.index-1]
	}
	isUnderHeading := above != nil && above.kind == headingLine
	if len(d.Files) == 0 || isUnderHeading || d.Files[len(d.Files)-1].URI != e.row.URI {
		d.Files = append(d.Files, &File{URI: e.row.URI, draft: d})
	}
	e.file = d.Files[len(d.Files)-1]
	if isUnderHeading {
		e.file.heading, above.file = above, e.file
	}
	e.file.lines = append(e.file.lines, sourceLine{row: e.index, number: e.row.Line})
}

// textOf returns what a line holds, as far as the draft knows.
func (d *Draft) textOf(line *sourceLine) string {
	if line.isChanged || line.row == addedLine {
		return line.text
	}
	return d.entries[line.row].text
}

// Key is the same for every spelling of the file's URI.
func (f *File) Key() string { return paths.URIKey(f.URI) }

// Written returns the excerpt with the edits that have been written, and no others.
func (d *Draft) Written() (text string, rows []Row) {
	var written []string
	next := 0 // the first entry that is not dealt with
	addUpTo := func(end int) {
		for ; next < end; next++ {
			if e := d.entries[next]; e.kind != rowLine {
				written, rows = append(written, e.whole), append(rows, Row{})
			}
		}
	}
	for _, f := range d.Files {
		if f.heading != nil {
			addUpTo(f.heading.index + 1)
		}
		for _, line := range f.lines {
			prefix := ""
			if line.row != addedLine {
				addUpTo(line.row)
				prefix = d.entries[line.row].prefix()
			}
			if !line.isDeleted {
				written = append(written, prefix+d.textOf(&line))
				rows = append(rows, Row{URI: f.URI, Line: line.number, Prefix: len(prefix)})
			}
		}
	}
	addUpTo(len(d.entries))
	return strings.Join(written, "\n"), rows
}
