package excerpt

// A baseline is the state of a draft's files, as a text that a client can store. It is "1."
// and then, in base64, these numbers and strings of package pack and their CRC-32C:
//
//	the checksum of the excerpt's rows
//	for each file:
//	    its lines
//	    whether the latest save had edits for it; if so, hashAfter and its lines before
//
// Lines are their count, and then each one as writeLine has it. Clients keep baselines
// on disk, so every later release must go on reading this version.

import (
	"encoding/base64"
	"encoding/binary"
	"math"
	"strings"

	"findls/internal/fault"
	"findls/internal/pack"
)

const baselineVersion = "1"

// checksumOfRows leaves out headings and URIs, which a client may respell.
func checksumOfRows(lines []string, rows []Row) (checksum uint32) {
	for i, line := range lines {
		if rows[i].URI != "" {
			checksum = pack.Checksum(checksum, []byte(line))
		}
	}
	return checksum
}

// Baseline returns the draft's state.
func (d *Draft) Baseline() string { return encodeBaseline(d.checksum, d.Files) }

func encodeBaseline(checksum uint32, files []*File) string {
	var w pack.Writer
	w.Int64(int64(checksum))
	for _, f := range files {
		writeLines(&w, f.lines)
		w.Bool(f.linesBefore != nil)
		if f.linesBefore != nil {
			w.Int64(int64(f.hashAfter))
			writeLines(&w, f.linesBefore)
		}
	}
	return baselineVersion + "." + base64.StdEncoding.EncodeToString(binary.BigEndian.AppendUint32(w, pack.Checksum(0, w)))
}

func writeLines(w *pack.Writer, lines []sourceLine) {
	w.Int(len(lines))
	for i := range lines {
		writeLine(w, &lines[i])
	}
}

// flags lists the line's boolean fields. They are stored as the bits of one number, the first lowest.
func (l *sourceLine) flags() []*bool {
	f := &l.fingerprint
	return []*bool{&f.isSet, &f.isLineUnique, &f.isWindowUnique, &l.isChanged, &l.isDeleted, &l.isKept, &l.isShrinking, &l.shrunkAutomatically, &l.isAboveItsRow}
}

func writeLine(w *pack.Writer, line *sourceLine) {
	bits := 0
	for i, flag := range line.flags() {
		if *flag {
			bits |= 1 << i
		}
	}
	w.Int(bits)
	w.Int(line.row)
	w.Int(line.number)
	w.String(line.text)
	w.String(line.ending)
	w.String(line.beforeShrink)
	if line.fingerprint.isSet {
		w.Int64(int64(line.fingerprint.place))
		w.Int64(int64(line.fingerprint.window))
		for _, neighbour := range line.fingerprint.neighbours {
			w.Int(int(neighbour))
		}
	}
}

// Restore gives a new draft the state of a baseline. It takes the edits of the save that
// gave the baseline as applied, except in the files that a later call of Skipped names.
func (d *Draft) Restore(baseline string) error {
	version, encoded, _ := strings.Cut(baseline, ".")
	if version != baselineVersion {
		return fault.Invalid("baseline", "it is not one of findls's, or is from a newer findls")
	}
	data, err := base64.StdEncoding.DecodeString(encoded)
	end := len(data) - 4
	if err != nil || end < 0 || pack.Checksum(0, data[:end]) != binary.BigEndian.Uint32(data[end:]) {
		return fault.Invalid("baseline", "it is damaged")
	}
	r := pack.NewReader(data[:end])
	r.Require(r.Int64() == int64(d.checksum))
	for _, f := range d.Files {
		f.lines = f.readLines(r)
		if r.Bool() {
			f.hashAfter = uint64(r.Int64())
			f.linesBefore = f.readLines(r)
		}
	}
	if r.Finish() != nil {
		return fault.Invalid("baseline", "it belongs to another excerpt; send text and rows as findls/excerpts gave them")
	}
	return nil
}

func (f *File) readLines(r *pack.Reader) []sourceLine {
	lines := make([]sourceLine, r.Count())
	for i := range lines {
		line := &lines[i]
		bits := r.Int()
		for i, flag := range line.flags() {
			*flag = bits>>i&1 == 1
		}
		line.row, line.number = r.Int(), r.Below(math.MaxInt32)
		line.text, line.ending, line.beforeShrink = r.Text(), r.Text(), r.Text()
		if line.fingerprint.isSet {
			line.fingerprint.place, line.fingerprint.window = uint64(r.Int64()), uint32(r.Int64())
			for i := range line.fingerprint.neighbours {
				line.fingerprint.neighbours[i] = neighbourHash(r.Int())
			}
		}
		r.Require(line.row == addedLine || 0 <= line.row && line.row < len(f.draft.entries) && f.draft.entries[line.row].file == f)
	}
	return lines
}

// Skipped says that the latest save's edits to the file were not applied, or may not have
// been. text is what the file holds now, or nil. If that is exactly what the edits would make,
// they were applied after all.
func (f *File) Skipped(text []byte) {
	if f.linesBefore != nil && (text == nil || newFileText(text).hash != f.hashAfter) {
		f.lines = f.linesBefore
	}
	f.linesBefore = nil
}
