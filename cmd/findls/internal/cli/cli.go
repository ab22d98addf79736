// Package cli runs one search and prints it, for findls find.
//
// A [Command] holds all that the flags have said. Running it takes three steps:
//
//  1. The path arguments are made absolute, and become the targets (targets.go).
//  2. The targets are searched, in a workspace that has no folders and so no index. If a
//     path is "-", standard input is searched after them (run.go, stdin.go).
//  3. A printer formats the results as they arrive (printer.go). The notices of the
//     search come last, on their own stream.
//
// Most formats need only what the search delivers with each match. Context lines, replacements
// and patches need the file's whole text. For those, a gatherer puts each file's text and
// matches together (gather.go), to be printed as lines (lines.go, block.go) or as a patch (diff.go).
//
// Standard input is never read without "-". If data waits there all the same, the user
// is told (unread.go).
package cli

import (
	"context"
	"io"
	"os"
	"time"

	"findls/search"
	"findls/workspace"
)

// A Format is a way of printing results.
type Format int

// The formats.
const (
	Lines  Format = iota // path:line:column:text for each match
	Counts               // path:count for each file
	Names                // the path of each file
	JSON                 // one object for each file
	Diff                 // a patch that makes the replacement
	Files                // the path of each file that would be searched; there is no query
)

// A Command is a search and how to print it.
type Command struct {
	Query            search.Query
	Paths            []string // none means the current folder, and "-" means In
	Include, Exclude []workspace.Glob
	KeepName         func(name string) bool // if set, says which files of the folders to search
	Config           workspace.Config       // it has no folders: the paths are listed for this search alone
	In               *os.File

	Order        search.Order
	MaxCount     *int    // if set, how many matching lines of each file count
	Replacement  *string // if set, it is printed in place of each match
	PreserveCase bool

	// These are for the format Lines.
	Before, After int  // lines of context
	OnlyMatching  bool // print a match without the rest of its line
	Heading       bool // print a file's path once, above its lines
	MaxColumns    int  // longer lines are omitted; 0 for no limit

	Format   Format
	Quiet    bool // print no results, and stop at the first
	Explain  bool // print the plan and the work done to Notices
	Color    bool
	Terminal bool // Out is a terminal, so control characters are escaped
	Out      io.Writer
	Notices  io.Writer
}

func (c *Command) hasContext() bool { return c.Before > 0 || c.After > 0 }

// An Outcome decides the exit code.
type Outcome struct {
	Found      bool
	Incomplete bool // something could not be read, or patched
}

// Run searches and prints.
func (c *Command) Run(ctx context.Context) (Outcome, error) {
	if len(c.Paths) > 0 || c.Format == Files || c.Format == Diff {
		return c.searchAndPrint(ctx)
	}
	// With no path, the user may expect standard input to be searched. Look for data there
	// before the search, because a closed output may end the process during it. Look again
	// afterwards, for data that came late.
	started := time.Now()
	if hasUnreadData(c.In, started) {
		c.printNotice(unreadStdinNotice)
		return c.searchAndPrint(ctx)
	}
	outcome, err := c.searchAndPrint(ctx)
	if err == nil && hasUnreadData(c.In, started.Add(pipeWait)) {
		c.printNotice(unreadStdinNotice)
	}
	return outcome, err
}

// printNotice writes a line to Notices. The line may quote a file's name, so it is escaped.
func (c *Command) printNotice(line string) {
	out := appendEscaped(nil, []byte(line))
	out = append(out, '\n')
	_, _ = c.Notices.Write(out) // there is nowhere left to report a failure
}
