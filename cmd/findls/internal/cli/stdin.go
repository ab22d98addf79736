package cli

import (
	"fmt"
	"io"

	"findls/internal/decode"
	"findls/internal/disk"
	"findls/workspace"
	"findls/workspace/rope"
)

const (
	stdinArgument = "-"
	// stdinName is ripgrep's name for it. It also serves as its URI.
	stdinName = "<stdin>"
)

// stdinText is standard input, read to its end and decoded as a file would be.
type stdinText struct {
	// documents holds the text under stdinName, or nothing if it was skipped.
	documents workspace.Documents
	loneCR    bool
	notices   []workspace.Notice
}

func readStdin(in io.Reader, settings disk.Settings) stdinText {
	var declared *decode.Encoding
	if len(settings.Encodings) > 0 {
		declared = settings.Encodings[0].Encoding // --encoding declares one for all files
	}
	// One byte past the limit shows that it is too large, even if it never ends.
	raw, err := io.ReadAll(io.LimitReader(in, max(settings.MaxFileSize+1, decode.HeadSize)))
	switch {
	case err != nil:
		return skippedStdin(workspace.Unreadable, err.Error())
	case decode.IsBinary(raw, declared):
		return skippedStdin(workspace.Encoding, "a binary file")
	case int64(len(raw)) > settings.MaxFileSize:
		return skippedStdin(workspace.TooLarge, fmt.Sprintf("larger than --max-filesize (%d bytes)", settings.MaxFileSize))
	}
	text, reading := decode.Decode(raw, declared, settings.Fallback)
	stdin := stdinText{
		documents: workspace.Documents{}.With(workspace.Document{URI: stdinName, Text: rope.New(text)}),
		loneCR:    reading.LoneCR,
	}
	if reading.Guess != "" {
		message := fmt.Sprintf("%s %s; if that is wrong, use --encoding or --fallback-encoding", stdinName, reading.Guess)
		stdin.notices = []workspace.Notice{{Kind: workspace.Encoding, Message: message}}
	}
	return stdin
}

func skippedStdin(kind workspace.Kind, cause string) stdinText {
	return stdinText{notices: []workspace.Notice{{Kind: kind, Message: stdinName + " was skipped: " + cause}}}
}
