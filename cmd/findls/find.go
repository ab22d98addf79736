package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"findls/cmd/findls/internal/cli"
	"findls/internal/fault"
	"findls/search"
	"findls/workspace"
)

const findHelp = `Usage: findls find [flags] PATTERN [PATH...]
       findls find [flags] -e PATTERN... [PATH...]
       findls find [flags] --files [PATH...]

Prints path:line:column:text for each match in the files and folders given, or
in the current folder. The PATH - is standard input. Columns count bytes from 1.
Exits with 0 if something was found, 1 if nothing was, and 2 on an error.
`

// findOptions are what the flags of findls find say. Most flags write straight into the
// command. The others depend on further flags, and are applied once all are parsed.
type findOptions struct {
	command cli.Command

	patterns               []string
	conditions             []conditionFlag
	types                  typeFilter
	listTypes              bool
	cache                  cacheOptions
	before, after, context *int // nil unless given
}

// A conditionFlag is one use of --and, --not, --and-file or --not-file.
type conditionFlag struct {
	flag, pattern   string
	absent, perFile bool
}

// find runs the command findls find.
func find(args []string) (code int, err error) {
	options := newFindOptions()
	if options.command.Terminal {
		takesColors, restore := prepareTerminal()
		defer restore()
		options.command.Color = options.command.Color && takesColors
	}
	flags := options.flags()
	if err := flags.Parse(args); err != nil {
		return exitError, err
	}
	if options.listTypes {
		fmt.Print(typeList())
		return exitOK, nil
	}
	if err := options.complete(flags.Args()); err != nil {
		return exitError, err
	}
	tuneOneShot()
	outcome, err := options.command.Run(context.Background())
	switch {
	case err != nil || outcome.Incomplete:
		return exitError, options.inTermsOfFlags(err)
	case !outcome.Found:
		return exitNotFound, nil
	}
	return exitOK, nil
}

func newFindOptions() *findOptions {
	terminal := term.IsTerminal(int(os.Stdout.Fd()))
	return &findOptions{command: cli.Command{
		Config:   workspace.DefaultConfig(),
		In:       os.Stdin,
		Out:      os.Stdout,
		Notices:  os.Stderr,
		Terminal: terminal,
		Color:    colorByDefault(terminal),
	}}
}

func (o *findOptions) flags() *pflag.FlagSet {
	flags := newFlags(findHelp)
	defineQueryFlags(flags, o)
	defineConditionFlags(flags, o)
	defineFileFlags(flags, o)
	o.cache.define(flags)
	defineLineFlags(flags, o)
	defineOutputFlags(flags, &o.command)
	return flags
}

// complete finishes the command, given the arguments that are not flags. The first of
// those is the pattern, unless -e gave one or none is needed.
func (o *findOptions) complete(arguments []string) error {
	c := &o.command
	c.Paths = arguments
	if len(o.patterns) == 0 && c.Format != cli.Files {
		if len(arguments) == 0 {
			return errors.New("no pattern; usage: findls find [flags] PATTERN [PATH...]")
		}
		o.patterns = []string{arguments[0]}
		c.Paths = arguments[1:]
	}
	var err error
	c.Paths, err = expandWildcards(c.Paths)
	if err != nil {
		return err
	}
	if !o.cache.isOff {
		c.Config.CacheDir, _ = o.cache.resolveFolder() // with no folder, all files are read
	}
	c.Before = *cmp.Or(o.before, o.context, new(0))
	c.After = *cmp.Or(o.after, o.context, new(0))
	if err := o.checkCombination(); err != nil {
		return err
	}
	if c.Format == cli.JSON && c.Before+c.After > 0 {
		fmt.Fprintln(c.Notices, "findls: --json has no context lines, so -A, -B and -C have no effect")
	}
	if len(o.types) > 0 && len(c.Include) > 0 {
		fmt.Fprintln(c.Notices, "findls: as in ripgrep, -t and -T have no effect beside a glob that selects files; to search a type in one folder, give the folder as PATH")
	} else if len(o.types) > 0 {
		c.KeepName = o.types.keeps
	}
	o.addConditions() // before setPatterns, which may turn literals into a regex
	return setPatterns(c, o.patterns)
}

func (o *findOptions) checkCombination() error {
	c := &o.command
	switch {
	case c.Format == cli.Diff && c.Replacement == nil:
		return errors.New("--diff needs a replacement: add -r TEXT")
	case c.Format == cli.Diff && slices.Contains(c.Paths, "-"):
		return errors.New("--diff needs files: standard input cannot be patched")
	case c.PreserveCase && c.Replacement == nil:
		return errors.New("--preserve-case needs a replacement: add -r TEXT")
	case c.Query.Overlapping && c.Replacement != nil:
		return errors.New("--overlapping: matches that overlap cannot be replaced")
	case c.Format == cli.Files && len(o.conditions) > 0:
		return fmt.Errorf("--files searches nothing, so it cannot have --%s; use -l with a pattern", o.conditions[0].flag)
	}
	if err := fault.ConditionsLimit.Check(len(o.conditions)); err != nil {
		return fmt.Errorf("--and, --not, --and-file and --not-file: %w", err)
	}
	return nil
}

// addConditions adds the conditions to the query. Their patterns take the query's options.
func (o *findOptions) addConditions() {
	q := &o.command.Query
	for _, condition := range o.conditions {
		q.Conditions = append(q.Conditions, search.Condition{
			Query: search.Query{
				Pattern:       condition.pattern,
				Regex:         q.Regex,
				Case:          q.Case,
				WholeWord:     q.WholeWord,
				IgnoreAccents: q.IgnoreAccents,
				Loose:         q.Loose,
			},
			Absent:  condition.absent,
			PerFile: condition.perFile,
		})
	}
}
