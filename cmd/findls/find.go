package main

import (
	"context"
	"errors"
	"os"

	"golang.org/x/term"

	"findls/cmd/findls/internal/cli"
	"findls/workspace"
)

const findHelp = `Usage: findls find [flags] PATTERN [PATH...]

Prints path:line:column:text for each match in the files and folders given, or
in the current folder. The PATH - is standard input. Columns count bytes from 1.
Exits with 0 if something was found, 1 if nothing was, and 2 on an error.
`

// find runs the command findls find.
func find(args []string) (code int, err error) {
	command, err := parseFindArgs(args)
	if err != nil {
		return exitError, err
	}
	tuneOneShot()
	outcome, err := command.Run(context.Background())
	switch {
	case err != nil || outcome.Incomplete:
		return exitError, err
	case !outcome.Found:
		return exitNotFound, nil
	}
	return exitOK, nil
}

func parseFindArgs(args []string) (*cli.Command, error) {
	terminal := term.IsTerminal(int(os.Stdout.Fd()))
	command := &cli.Command{
		Config:   workspace.DefaultConfig(),
		In:       os.Stdin,
		Out:      os.Stdout,
		Notices:  os.Stderr,
		Terminal: terminal,
		Color:    colorByDefault(terminal),
	}
	flags := newFlags(findHelp)
	patternFlags := flags.StringArrayP("regexp", "e", nil, "the `pattern`, if it starts with a dash")
	defineQueryFlags(flags, &command.Query)
	defineFileFlags(flags, command)
	defineOutputFlags(flags, command)
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	pattern, paths, err := splitPattern(*patternFlags, flags.Args())
	if err != nil {
		return nil, err
	}
	command.Query.Pattern = pattern
	command.Paths = paths
	return command, nil
}

// splitPattern tells the pattern from the paths. The pattern is the value of -e or, if
// there is none, the first of the arguments that are not flags.
func splitPattern(patternFlags, arguments []string) (pattern string, paths []string, err error) {
	switch {
	case len(patternFlags) > 1:
		return "", nil, errors.New("-e takes one pattern; to find any of several, use --regex 'one|other'")
	case len(patternFlags) == 1:
		return patternFlags[0], arguments, nil
	case len(arguments) == 0:
		return "", nil, errors.New("no pattern; usage: findls find [flags] PATTERN [PATH...]")
	}
	return arguments[0], arguments[1:], nil
}
