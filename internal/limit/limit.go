// Package limit holds the bounds on what findls accepts. Each is far above real
// use, and exists so that a mistake gets a quick error, not a stalled editor.
package limit

import "fmt"

// A Limit is a named bound.
type Limit struct {
	Name string
	Max  int
	Unit string
}

// The limits. docs/limits.md lists them for users.
var (
	Message             = Limit{"message size", 1 << 30, "bytes"}
	Document            = Limit{"document size", 1 << 29, "bytes"}
	File                = Limit{"maxFileSize", 1 << 29, "bytes"} // decoded, it still fits the index's 32-bit offsets
	Files               = Limit{"files in a workspace", 2_000_000, "files"}
	Pattern             = Limit{"pattern length", 256 << 10, "bytes"}
	GlobAlternatives    = Limit{"braces in a glob, multiplied out", 20_000, "alternatives"}
	Nesting             = Limit{"regex nesting", 400, "levels"}
	Repetition          = Limit{"regex repetition count, with nested counts multiplied", 1000, "times"}
	CharacterRepetition = Limit{"regex repetition count of one character or class", 65_535, "times"}
	Program             = Limit{"compiled regex size", 300_000, "instructions"}
	Backtracking        = Limit{"backtracking in one stretch of text", 150_000_000, "steps"}
	BacktrackingStack   = Limit{"memory for a regex with lookaround or backreferences", 128 << 20, "bytes"}
	Replacement         = Limit{"replacement length", 16 << 20, "bytes"}
	Answer              = Limit{"answer size", 1 << 29, "bytes"}
)

// Check returns an *Error if n is past the limit.
func (l Limit) Check(n int) error {
	if n > l.Max {
		return &Error{l}
	}
	return nil
}

// An Error says that a request went past a limit.
type Error struct{ Limit }

func (e *Error) Error() string {
	return fmt.Sprintf("past the limit on %s: %d %s", e.Name, e.Max, e.Unit)
}
