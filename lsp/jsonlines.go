package lsp

import (
	"findls/lsp/internal/resultjson"
	"findls/search"
)

// JSONLines writes results outside a session, as findls find --json prints them:
// each line is one entry of a FindResult's files, with previews. The zero value is
// ready for use.
type JSONLines struct{ encoder resultjson.Encoder }

// Append appends the matches of a file. Its line stays unfinished, because the next
// File may have more matches of the same file.
func (j *JSONLines) Append(out []byte, file *search.File) []byte {
	j.encoder.Previews = true
	j.encoder.Separator = '\n'
	j.encoder.Out = out
	j.encoder.Add(file)
	return j.encoder.Out
}

// Finish appends the end of the last line, if there is one.
func (j *JSONLines) Finish(out []byte) []byte {
	if j.encoder.Entries() == 0 {
		return out
	}
	j.encoder.Out = out
	j.encoder.CloseEntry()
	return append(j.encoder.Out, '\n')
}
