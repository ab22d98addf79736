// Package resultjson writes search results as JSON, for the server and the command
// line alike. It is written by hand because, on a query with many matches, a general
// encoder takes longer than the search.
//
// An entry is the JSON of one file, as it stands in the list FindResult.files:
//
//	{"uri":"file:///a","version":null,"matches":[{"range":...},...],"count":2}
//
// A search may deliver the matches of one file in several pieces. So an [Encoder]
// leaves the last entry open, with its list of matches unfinished, until another file
// comes or the caller closes it.
//
// The Append functions write single values, for answers of other shapes too.
package resultjson

import "findls/search"

// An Encoder appends entries to Out. Files that follow one another under one URI
// become one entry.
type Encoder struct {
	Out       []byte
	Previews  bool // whether each match has one
	Separator byte // between entries

	entries int    // how many have been begun
	count   int    // of the matches in the open entry, or 0 if none is open
	uri     string // of the open entry
}

// Add appends the matches of a file, and leaves its entry open.
func (e *Encoder) Add(file *search.File) {
	if e.count == 0 || file.URI != e.uri {
		e.openEntry(file)
	}
	out := e.Out
	for i := range file.Matches {
		if e.count+i > 0 {
			out = append(out, ',')
		}
		match := &file.Matches[i]
		out = append(out, `{"range":`...)
		out = AppendRange(out, match.Range)
		if e.Previews {
			out = append(out, `,"preview":{"text":`...)
			out = AppendString(out, match.Preview.Text)
			out = append(out, `,"start":`...)
			out = appendNumber(out, match.Preview.Start)
			out = append(out, `,"end":`...)
			out = appendNumber(out, match.Preview.End)
			out = append(out, `,"byteColumn":`...)
			out = appendNumber(out, match.Preview.ByteColumn)
			out = append(out, '}')
		}
		if len(file.Edits) > 0 {
			out = append(out, `,"newText":`...)
			out = AppendString(out, file.Edits[i].New)
		}
		out = append(out, '}')
	}
	e.Out = out
	e.count += file.Count
}

func (e *Encoder) openEntry(file *search.File) {
	e.CloseEntry()
	out := e.Out
	if e.entries > 0 {
		out = append(out, e.Separator)
	}
	out = append(out, `{"uri":`...)
	out = AppendString(out, []byte(file.URI))
	out = append(out, `,"version":`...)
	out = AppendVersion(out, file.Version)
	out = AppendLoneCR(out, file)
	e.Out = append(out, `,"matches":[`...)
	e.uri = file.URI
	e.entries++
}

// CloseEntry ends the open entry, if there is one.
func (e *Encoder) CloseEntry() {
	if e.count == 0 {
		return
	}
	out := append(e.Out, `],"count":`...)
	out = appendNumber(out, e.count)
	e.Out = append(out, '}')
	e.count = 0
}

// Entries returns how many entries have been begun since the last Restart.
func (e *Encoder) Entries() int { return e.entries }

// Restart replaces all of Out by a prefix, for a new list to follow in the same memory.
func (e *Encoder) Restart(prefix string) {
	e.Out = append(e.Out[:0], prefix...)
	e.entries = 0
	e.count = 0
}
