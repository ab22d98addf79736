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
)

// A Command is a search and how to print it.
type Command struct {
	Query            search.Query
	Paths            []string // none means the current folder, and "-" means In
	Include, Exclude []workspace.Glob
	Config           workspace.Config // it has no folders: the paths are listed for this search alone
	In               *os.File

	Format     Format
	MaxColumns int  // in the format Lines, longer lines are omitted; 0 for no limit
	Explain    bool // print the plan and the work done to Notices
	Color      bool
	Terminal   bool // Out is a terminal, so control characters are escaped
	Out        io.Writer
	Notices    io.Writer
}

// An Outcome decides the exit code.
type Outcome struct {
	Found      bool
	Incomplete bool // something could not be read
}

// Run searches and prints.
func (c *Command) Run(ctx context.Context) (Outcome, error) {
	if len(c.Paths) > 0 {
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
