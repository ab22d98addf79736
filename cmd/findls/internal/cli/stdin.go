package cli

import (
	"fmt"
	"io"

	"findls/internal/decode"
	"findls/workspace"
	"findls/workspace/rope"
)

const (
	// stdinArgument is the path that stands for standard input.
	stdinArgument = "-"
	// stdinName is printed in place of a path for it, as in ripgrep. It is also the URI of
	// the document that holds the input.
	stdinName = "<stdin>"
)

// stdinText is standard input, read to its end and decoded as a file would be.
type stdinText struct {
	document *workspace.Document // nil if it was skipped
	loneCR   bool                // some line ends in a CR alone
	notices  []workspace.Notice
}

func readStdin(in io.Reader, config workspace.Config) stdinText {
	// The lookups cannot fail, because the flags have checked the names of both encodings.
	fallback, _ := decode.Lookup(config.FallbackEncoding)
	var declared *decode.Encoding
	for _, name := range config.Encodings { // --encoding declares one for all files
		declared, _ = decode.Lookup(name)
	}
	// The input may never end. One byte past the limit is enough to show that it is too large.
	raw, err := io.ReadAll(io.LimitReader(in, max(config.MaxFileSize+1, decode.HeadSize)))
	switch {
	case err != nil:
		return skippedStdin(workspace.NoticeUnreadable, err.Error())
	case decode.IsBinary(raw, declared):
		return skippedStdin(workspace.NoticeEncoding, "a binary file")
	case int64(len(raw)) > config.MaxFileSize:
		return skippedStdin(workspace.NoticeTooLarge, fmt.Sprintf("larger than --max-filesize (%d bytes)", config.MaxFileSize))
	}
	text, reading := decode.Decode(raw, declared, fallback)
	stdin := stdinText{
		document: &workspace.Document{URI: stdinName, Text: rope.New(text)},
		loneCR:   reading.LoneCR,
	}
	if reading.Guess != "" {
		message := fmt.Sprintf("%s %s; if that is wrong, use --encoding or --fallback-encoding", stdinName, reading.Guess)
		stdin.notices = []workspace.Notice{{Kind: workspace.NoticeEncoding, Message: message}}
	}
	return stdin
}

func skippedStdin(kind string, cause string) stdinText {
	return stdinText{notices: []workspace.Notice{{Kind: kind, Message: stdinName + " was skipped: " + cause}}}
}
