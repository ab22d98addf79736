// Package fault has the two reasons for which findls refuses a request: it is
// invalid in itself, or it goes past a limit. Each is a type of error, so that a
// front end can give it its own code.
package fault

import "fmt"

// A Limit is a named bound on what findls accepts. Each is far above real use, and
// exists so that a mistake gets a quick error, not a stalled editor.
type Limit struct {
	Name string
	Max  int
	Unit string
}

// The limits. docs/limits.md lists them for users.
var (
	MessageLimit             = Limit{"message size", 1 << 30, "bytes"}
	DocumentLimit            = Limit{"document size", 1 << 29, "bytes"}
	FileLimit                = Limit{"maxFileSize", 1 << 29, "bytes"} // decoded, it still fits the index's 32-bit offsets
	FilesLimit               = Limit{"files in a workspace", 2_000_000, "files"}
	PatternLimit             = Limit{"pattern length", 256 << 10, "bytes"}
	GlobAlternativesLimit    = Limit{"braces in a glob, multiplied out", 20_000, "alternatives"}
	TyposPatternLimit        = Limit{"length of a pattern with typos", 4096, "characters"} // the work for a candidate grows with its square
	NestingLimit             = Limit{"regex nesting", 400, "levels"}
	RepetitionLimit          = Limit{"regex repetition count, with nested counts multiplied", 1000, "times"}
	CharacterRepetitionLimit = Limit{"regex repetition count of one character or class", 65_535, "times"}
	ProgramLimit             = Limit{"compiled regex size", 300_000, "instructions"}
	BacktrackingLimit        = Limit{"backtracking in one stretch of text", 100_000_000, "steps"}
	BacktrackingStackLimit   = Limit{"memory for a regex with lookaround or backreferences", 128 << 20, "bytes"}
	ReplacementLimit         = Limit{"replacement length", 16 << 20, "bytes"}
	ConditionsLimit          = Limit{"conditions in a query", 32, "conditions"}
	ContextLimit             = Limit{"context in an excerpt", 1000, "lines"}
	ExcerptLimit             = Limit{"excerpt size", 64 << 20, "bytes"}
	ExcerptMatchesLimit      = Limit{"matches in an excerpt", 1_000_000, "matches"}
	ExcerptLineLimit         = Limit{"length of a line in an excerpt", 16 << 10, "bytes"}
	AnswerLimit              = Limit{"answer size", 1 << 29, "bytes"}
)

// Check returns a *LimitError if n is past the limit.
func (l Limit) Check(n int) error {
	if n > l.Max {
		return &LimitError{l}
	}
	return nil
}

// A LimitError says that a request went past a limit.
type LimitError struct{ Limit }

func (e *LimitError) Error() string {
	return fmt.Sprintf("past the limit on %s: %d %s", e.Name, e.Max, e.Unit)
}
