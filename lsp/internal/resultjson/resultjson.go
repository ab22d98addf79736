// Package resultjson writes the entries of FindResult.files, for the server and
// the command line alike. It is written by hand because on a dense query a
// general encoder takes longer than the search.
package resultjson

import (
	"encoding/binary"
	"strconv"

	"findls/search"
	"findls/workspace/rope"
)

// An Encoder appends entries to Out. Files that follow one another under one URI
// become one entry.
type Encoder struct {
	Out       []byte
	Previews  bool
	Separator byte // between entries

	entries int
	uri     string // of the entry that is open, if count is not 0
	count   int
}

// Add appends the matches of a file, and leaves its entry open.
func (e *Encoder) Add(file *search.File) {
	if e.count == 0 || file.URI != e.uri {
		e.open(file)
	}
	out := e.Out
	for i := range file.Matches {
		if e.count+i > 0 {
			out = append(out, ',')
		}
		m := &file.Matches[i]
		out = Range(append(out, `{"range":`...), m.Range)
		if e.Previews {
			out = String(append(out, `,"preview":{"text":`...), m.Preview.Text)
			out = number(append(out, `,"start":`...), m.Preview.Start)
			out = number(append(out, `,"end":`...), m.Preview.End)
			out = append(number(append(out, `,"byteColumn":`...), m.Preview.ByteColumn), '}')
		}
		out = append(out, '}')
	}
	e.Out, e.count = out, e.count+file.Count
}

func (e *Encoder) open(file *search.File) {
	if e.CloseEntry(); e.entries > 0 {
		e.Out = append(e.Out, e.Separator)
	}
	e.uri, e.entries = file.URI, e.entries+1
	e.Out = String(append(e.Out, `{"uri":`...), []byte(file.URI))
	e.Out = append(LoneCR(Version(append(e.Out, `,"version":`...), file.Version), file), `,"matches":[`...)
}

// CloseEntry ends the entry that is open, if one is.
func (e *Encoder) CloseEntry() {
	if e.count > 0 {
		e.Out, e.count = append(number(append(e.Out, `],"count":`...), e.count), '}'), 0
	}
}

// Entries returns how many entries have been begun.
func (e *Encoder) Entries() int { return e.entries }

// Restart begins a new list, after a prefix, in the same memory.
func (e *Encoder) Restart(prefix string) {
	e.Out, e.entries, e.count = append(e.Out[:0], prefix...), 0, 0
}

// LoneCR appends the member of that name, if the file has one.
func LoneCR(out []byte, file *search.File) []byte {
	if file.LoneCR {
		out = append(out, `,"loneCR":true`...)
	}
	return out
}

// Version appends a document's version, or null.
func Version(out []byte, version *int32) []byte {
	if version == nil {
		return append(out, "null"...)
	}
	return strconv.AppendInt(out, int64(*version), 10)
}

// Range appends an LSP range.
func Range(out []byte, r rope.Range) []byte {
	out = number(append(out, `{"start":{"line":`...), r.Start.Line)
	out = number(append(out, `,"character":`...), r.Start.Column)
	out = number(append(out, `},"end":{"line":`...), r.End.Line)
	return append(number(append(out, `,"character":`...), r.End.Column), "}}"...)
}

// number spells out the short cases, which are nearly all lines and columns.
func number(out []byte, n int) []byte {
	digit := func(d uint32) byte { return '0' + byte(d%10) }
	switch d := uint32(n); {
	case n < 10:
		return append(out, '0'+byte(d))
	case n < 100:
		return append(out, digit(d/10), digit(d))
	case n < 1000:
		return append(out, digit(d/100), digit(d/10), digit(d))
	case n < 10_000:
		return append(out, digit(d/1000), digit(d/100), digit(d/10), digit(d))
	}
	return strconv.AppendUint(out, uint64(n), 10)
}

// String appends valid UTF-8 as a JSON string.
func String(out, text []byte) []byte {
	const hex = "0123456789abcdef"
	out = append(out, '"')
	for {
		plain := plainPrefix(text)
		if out = append(out, text[:plain]...); plain == len(text) {
			return append(out, '"')
		}
		switch b := text[plain]; b {
		case '\t':
			out = append(out, `\t`...)
		case '"', '\\':
			out = append(out, '\\', b)
		default:
			out = append(out, '\\', 'u', '0', '0', hex[b>>4], hex[b&15])
		}
		text = text[plain+1:]
	}
}

// plainPrefix returns how many bytes at the start need no escape.
func plainPrefix(text []byte) (n int) {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	for ; n+8 <= len(text); n += 8 {
		w := binary.LittleEndian.Uint64(text[n:])
		if ((w-ones*' ')|(w^ones*'"'-ones)|(w^ones*'\\'-ones))&^w&highBits != 0 {
			break
		}
	}
	for n < len(text) && text[n] >= ' ' && text[n] != '"' && text[n] != '\\' {
		n++
	}
	return n
}
