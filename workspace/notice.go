package workspace

import (
	"errors"
	"io/fs"

	"findls/internal/disk"
)

// A Kind sorts notices.
type Kind string

// The kinds of notice.
const (
	TooLarge        Kind = "too-large"
	Unreadable      Kind = "unreadable"
	Encoding        Kind = "encoding"
	Language        Kind = "language"
	WorkspaceNotice Kind = "workspace"
	// The hints. They say what to type, and change no result.
	PatternHint Kind = "pattern"
	ScopeHint   Kind = "scope"
)

// A Notice tells of something that was skipped or guessed, or gives a hint.
type Notice struct {
	Kind    Kind
	URI     string // empty if it is about no file
	Message string // reads on from the name of the file, until search sums notices up
}

var errUnknown = errors.New("it is neither an open document nor a file on this machine")

func skipped(uri string, cause error) Notice {
	cause = withoutPath(cause)
	kind := Unreadable
	if errors.Is(cause, disk.ErrTooLarge) {
		kind = TooLarge
	} else if errors.Is(cause, errBinary) {
		kind = Encoding
	}
	return Notice{kind, uri, "was skipped: " + cause.Error()}
}

// withoutPath drops the path from an error, since a notice names its file.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
