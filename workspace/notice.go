package workspace

import (
	"errors"
	"io/fs"
	"strings"

	"findls/internal/paths"
	"findls/workspace/internal/read"
)

// A Notice tells of something that a search skipped or guessed, or gives a hint.
type Notice struct {
	Kind    string // one of the constants below
	URI     string // empty if the notice is about no file
	Message string // for a person, with the file's name in it
	Reason  string // for a program: why an edit is not made, or ReasonOutdated; else empty
}

// ReasonOutdated says that a document has no unsaved edits, and that its file has changed or is gone.
const ReasonOutdated = "outdated"

// The kinds of notice. The last two are hints: they say what to type, and change no result.
const (
	NoticeTooLarge   = "too-large"
	NoticeUnreadable = "unreadable"
	NoticeEncoding   = "encoding"
	NoticeLanguage   = "language"
	NoticeWorkspace  = "workspace"
	NoticeExcerpt    = "excerpt" // an edit to an excerpt was not carried out
	NoticeStale      = "stale"   // a recent change on disk may be missing; if so, Events.FilesChanged follows
	NoticePattern    = "pattern"
	NoticeScope      = "scope"
)

var (
	errUnknown   = errors.New("it is neither an open document nor a file on this machine")
	errBinary    = errors.New("a binary file")
	errUntrusted = errors.New("an edit to it was lost; close it and open it again")
)

// noticeAbout returns a notice whose message is a text's name and then a statement.
func noticeAbout(kind, uri, statement string) Notice {
	return Notice{Kind: kind, URI: uri, Message: paths.Display(uri) + " " + statement}
}

// skipped returns the notice for a text that could not be searched.
func skipped(uri string, cause error) Notice {
	cause = withoutPath(cause)
	kind := NoticeUnreadable
	switch {
	case errors.Is(cause, read.ErrTooLarge):
		kind = NoticeTooLarge
	case errors.Is(cause, errBinary):
		kind = NoticeEncoding
	}
	// Windows ends its errors with a full stop, and advice may follow.
	return noticeAbout(kind, uri, "was skipped: "+strings.TrimSuffix(cause.Error(), "."))
}

// withoutPath strips the path from an error, for a message that names the file already.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
