package workspace

import (
	"context"
	"os"

	"findls/internal/paths"
)

// A Verdict says whether a workspace search reads a text, and why.
type Verdict struct {
	Searched bool
	Reason   string
	Encoding string // empty if it was not read
}

// Explain returns the verdict on a URI.
func (s Snapshot) Explain(ctx context.Context, uri string) (Verdict, error) {
	isOpen := s.Documents.Over(uri) != nil
	var leftOut error
	if name, isLocal := paths.FromURI(uri); isLocal {
		var err error
		if leftOut, err = s.Catalog.WhyNot(ctx, name); err != nil {
			return Verdict{}, err
		}
		if info, err := os.Stat(name); leftOut == nil && !isOpen && err == nil && info.IsDir() {
			return Verdict{Searched: true, Reason: "a folder of the workspace"}, nil
		}
	}
	if leftOut != nil && !isOpen {
		return Verdict{Reason: leftOut.Error()}, nil
	}
	_, reading, err := s.Text(ctx, uri)
	if err != nil {
		return Verdict{Reason: err.Error()}, nil //nolint:nilerr // the error is the answer
	}
	verdict := Verdict{Searched: true, Reason: "a file of the workspace", Encoding: reading.Encoding}
	switch {
	case leftOut != nil:
		verdict.Reason = "open in the editor, and otherwise not searched: " + leftOut.Error()
	case isOpen:
		verdict.Reason = "open in the editor"
	case reading.Guess != "":
		verdict.Reason += "; it " + reading.Guess
	}
	return verdict, nil
}
