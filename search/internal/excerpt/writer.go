package excerpt

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"findls/internal/fault"
	"findls/internal/lines"
	"findls/workspace/rope"
)

// A Row says which source line a line of an excerpt shows. For a heading or a gap it is the zero Row.
type Row struct {
	URI    string
	Line   int
	Prefix int // the prefix's length, which is the same in every encoding because a prefix is ASCII
}

// A Writer builds an excerpt, a file at a time.
type Writer struct {
	Context  int           // lines on each side of a match
	Encoding rope.Encoding // of the columns in matches and marks
	// ForEditing says that Baseline will be asked for, which takes a pass over each whole text.
	ForEditing bool

	Text  []byte       // with no final line break
	Rows  []Row        // one for each line of Text
	Marks []rope.Range // the matches, in Text

	files   int
	sources [][]sourceLine // of each file, if ForEditing is set
}

// A Source is a text and its matches, in order.
type Source struct {
	URI, Name string
	Text      []byte
	Matches   []rope.Range
}

// A shownLine is a source line that gets a row.
type shownLine struct {
	number   int
	hasMatch bool
	// firstMatch is the column at which the first match on it starts.
	firstMatch int

	// Once it is written:
	row      int
	prefix   int
	from, to int // the columns that the row shows
	shift    int // from a column of the line to that in the row
}

// AddFile appends a heading and the rows of one file.
func (w *Writer) AddFile(source Source) error {
	w.files++
	w.addLine(Row{}, heading(w.files, source.Name))
	shown := w.choose(source)
	width := len(strconv.Itoa(shown[len(shown)-1].number + 1))
	offset, number := 0, 0 // of a line of the source
	for i := range shown {
		line := &shown[i]
		if i > 0 && line.number > number+1 {
			w.addLine(Row{}, gap(w.files))
		}
		offset += lines.Skip(source.Text[offset:], line.number-number)
		number = line.number
		start := prefix(key{w.files, number + 1}, width, line.hasMatch)
		line.row, line.prefix = len(w.Rows), len(start)
		w.addLine(Row{URI: source.URI, Line: number, Prefix: len(start)}, start)
		w.addSourceText(line, source.Text[offset:lines.End(source.Text, offset)])
		if err := fault.ExcerptLimit.Check(len(w.Text)); err != nil {
			return err
		}
	}
	for _, match := range source.Matches {
		w.mark(shown, match)
	}
	if w.ForEditing {
		w.addFingerprints(source.Text, shown)
	}
	return nil
}

func (w *Writer) addFingerprints(text []byte, shown []shownLine) {
	source := make([]sourceLine, len(shown))
	for i, line := range shown {
		source[i] = sourceLine{row: line.row, number: line.number}
	}
	for i, fingerprint := range newFileText(text).fingerprints(source) {
		source[i].fingerprint = fingerprint
	}
	w.sources = append(w.sources, source)
}

// Baseline returns the baseline for the first save of the excerpt, or "" unless ForEditing is set.
func (w *Writer) Baseline() string {
	if !w.ForEditing {
		return ""
	}
	files := make([]*File, len(w.sources))
	for i, source := range w.sources {
		files[i] = &File{lines: source}
	}
	return encodeBaseline(checksumOfRows(splitLines(string(w.Text)), w.Rows), files)
}

func (w *Writer) addLine(row Row, text string) {
	if len(w.Rows) > 0 {
		w.Text = append(w.Text, '\n')
	}
	w.Text = append(w.Text, text...)
	w.Rows = append(w.Rows, row)
}

// lastLine returns the last line of which a match covers any part. For an empty match, that is its own line.
func lastLine(match rope.Range) int {
	if match.End.Column == 0 && match.End.Line > match.Start.Line {
		return match.End.Line - 1
	}
	return match.End.Line
}

// choose returns the lines that get a row, in order.
func (w *Writer) choose(source Source) (shown []shownLine) {
	final := lines.Count(source.Text)
	if lines.StartsAt(source.Text, len(source.Text)) {
		final-- // what follows the last line break is no line
	}
	next := 0 // the first line that has no row yet
	for _, match := range source.Matches {
		first, last := match.Start.Line, lastLine(match)
		end := max(last, min(final, last+w.Context))
		for next = max(next, first-w.Context); next <= end; next++ {
			shown = append(shown, shownLine{number: next})
		}
		// From the match's first line on, the rows have no gap.
		matching := shown[len(shown)-(next-first):][:last-first+1]
		if !matching[0].hasMatch {
			matching[0].firstMatch = match.Start.Column
		}
		for i := range matching {
			matching[i].hasMatch = true
		}
	}
	return shown
}

const (
	ellipsis = "…"
	// A line that is too long is shown from cutLead bytes before its first match, for cutLength bytes.
	cutLead, cutLength = 200, 1000
)

// TooLong reports whether a source line is shown only in part.
func TooLong(line []byte) bool { return len(line) > fault.ExcerptLineLimit.Max }

// addSourceText completes a row.
func (w *Writer) addSourceText(line *shownLine, text []byte) {
	from, to := 0, len(text)
	if TooLong(text) {
		matchAt, _ := rope.New(text).Offset(rope.Position{Column: line.firstMatch}, w.Encoding)
		from = characterStart(text, max(0, matchAt-cutLead))
		to = characterStart(text, min(len(text), from+cutLength))
	}
	line.from = w.Encoding.Len(text[:from])
	line.to = line.from + w.Encoding.Len(text[from:to])
	line.shift = line.prefix - line.from
	if from > 0 {
		w.Text = append(w.Text, ellipsis...)
		line.shift += w.Encoding.Len([]byte(ellipsis))
	}
	w.Text = append(w.Text, text[from:to]...)
	if to < len(text) {
		w.Text = append(w.Text, ellipsis...)
	}
}

func characterStart(text []byte, at int) int {
	for at > 0 && at < len(text) && !utf8.RuneStart(text[at]) {
		at--
	}
	return at
}

// mark adds the range in the excerpt of as much of a match as is shown.
func (w *Writer) mark(shown []shownLine, match rope.Range) {
	at, _ := slices.BinarySearchFunc(shown, match.Start.Line, func(line shownLine, number int) int { return line.number - number })
	first, last := &shown[at], &shown[at+lastLine(match)-match.Start.Line]
	if first == last && match.Start.Column > first.to {
		return
	}
	endColumn := match.End.Column
	if match.End.Line > last.number {
		endColumn = last.to
	}
	w.Marks = append(w.Marks, rope.Range{Start: first.position(match.Start.Column), End: last.position(endColumn)})
}

func (l *shownLine) position(column int) rope.Position {
	return rope.Position{Line: l.row, Column: min(max(column, l.from), l.to) + l.shift}
}
