package testkit

import (
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"time"
)

// A Position is a line and a character in it, as LSP defines them.
type Position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

// A Range runs from one Position up to another.
type Range struct {
	Start Position `json:"start"`
	End   Position `json:"end"`
}

// Span returns a range.
func Span(startLine, startCharacter, endLine, endCharacter int) Range {
	return Range{Position{startLine, startCharacter}, Position{endLine, endCharacter}}
}

func (r Range) String() string {
	return fmt.Sprintf("%d:%d-%d:%d", r.Start.Line, r.Start.Character, r.End.Line, r.End.Character)
}

// A FindResult answers findls/find and findls/occurrences.
type FindResult struct {
	Files     []File
	Count     int
	Truncated bool
	Notices   []Notice
	Word      string
	Stats     struct {
		Algorithm, Reason                  string
		FilesScanned, BytesScanned, Micros int
	}
}

// A File is an entry of a FindResult.
type File struct {
	URI     string
	Version *int
	Count   int
	Matches []struct {
		Range   Range
		Preview *Preview
	}
}

// A Preview is a match's line.
type Preview struct {
	Text                   string
	Start, End, ByteColumn int
}

// A Notice tells of something skipped or guessed.
type Notice struct{ Kind, Message, URI, Reason string }

// A Status answers findls/status.
type Status struct {
	State, Watch                         string
	Files, Bytes, IndexBytes, CacheBytes int
	Changes                              struct {
		SystemEvents, ClientEvents bool
		WhyPolling                 string
		MillisSinceCheck           *int
	}
	Store struct {
		Path          string
		RestoredFiles int
	}
	File *struct {
		Searched         bool
		Reason, Encoding string
	}
}

// URI returns the URI of an absolute path.
func URI(path string) string {
	if filepath.VolumeName(path) != "" {
		path = "/" + filepath.ToSlash(path)
	}
	return (&url.URL{Scheme: "file", Path: path}).String()
}

// Open opens a document, as version 1.
func (c *Client) Open(uri, text string) {
	c.Notify("textDocument/didOpen", Object{"textDocument": Object{"uri": uri, "languageId": "plaintext", "version": 1, "text": text}})
}

// Edit replaces a range of a document.
func (c *Client) Edit(uri string, version int, place Range, text string) {
	c.Notify("textDocument/didChange", Object{
		"textDocument":   Object{"uri": uri, "version": version},
		"contentChanges": []Object{{"range": place, "text": text}},
	})
}

// Close closes a document.
func (c *Client) Close(uri string) {
	c.Notify("textDocument/didClose", Object{"textDocument": Object{"uri": uri}})
}

// At returns the params of a request about a position.
func At(uri string, line, character int) Object {
	return Object{"textDocument": Object{"uri": uri}, "position": Position{line, character}}
}

// UntilIndexed asks for the status until it is no longer "indexing".
func (c *Client) UntilIndexed() (status Status, err error) {
	ticker := time.NewTicker(5 * time.Millisecond)
	defer ticker.Stop()
	for deadline := time.Now().Add(answerTimeout); time.Now().Before(deadline); <-ticker.C {
		err = c.Call("findls/status", Object{}, &status)
		if err != nil || status.State != "indexing" {
			return status, err
		}
	}
	return status, errors.New("the server never finishes indexing")
}
