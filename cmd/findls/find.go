package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"findls/cmd/findls/internal/cli"
	"findls/internal/decode"
	"findls/internal/fault"
	"findls/internal/glob"
	"findls/search"
	"findls/workspace"
)

const findHelp = `Usage: findls find [flags] PATTERN [PATH...]

Prints path:line:column:text for each match in the files and folders given, or
in the current folder. The PATH - is standard input. Columns count bytes from 1.
Exits with 0 if something was found, 1 if nothing was, and 2 on an error.
`

func find(args []string) (code int, err error) {
	command := cli.Command{Config: workspace.DefaultConfig(), In: os.Stdin, Out: os.Stdout, Notices: os.Stderr}
	command.Terminal = term.IsTerminal(int(os.Stdout.Fd()))
	command.Color = colorWanted(command.Terminal)
	flags := newFlags(findHelp)
	patterns := flags.StringArrayP("regexp", "e", nil, "the `pattern`, if it starts with a dash")
	defineQueryFlags(flags, &command.Query)
	defineFileFlags(flags, &command)
	defineOutputFlags(flags, &command)
	if err := flags.Parse(args); err != nil {
		return exitError, err
	}
	switch command.Paths = flags.Args(); {
	case len(*patterns) > 1:
		return exitError, errors.New("-e takes one pattern; to find any of several, use --regex 'one|other'")
	case len(*patterns) == 1:
		command.Query.Pattern = (*patterns)[0]
	case len(command.Paths) == 0:
		return exitError, errors.New("no pattern; usage: findls find [flags] PATTERN [PATH...]")
	default:
		command.Query.Pattern, command.Paths = command.Paths[0], command.Paths[1:]
	}

	tuneOneShot()
	switch outcome, err := command.Run(context.Background()); {
	case err != nil || outcome.Incomplete:
		return exitError, err
	case !outcome.Found:
		return exitNo, nil
	}
	return exitOK, nil
}

// choice defines a flag that stores a value. Of several for one setting, the last wins.
func choice[T any](flags *pflag.FlagSet, setting *T, value T, name, short, usage string) {
	flags.BoolFuncP(name, short, usage, func(given string) error {
		if given != "true" {
			return errors.New("it takes no value")
		}
		*setting = value
		return nil
	})
}

func defineQueryFlags(flags *pflag.FlagSet, q *search.Query) {
	flags.BoolVar(&q.Regex, "regex", false, "the pattern is a regular expression")
	choice(flags, &q.Regex, false, "fixed-strings", "F", "the pattern is literal (the default)")
	choice(flags, &q.Case, search.Insensitive, "ignore-case", "i", "ignore case")
	choice(flags, &q.Case, search.Smart, "smart-case", "S", "ignore case unless the pattern has a capital")
	choice(flags, &q.Case, search.Sensitive, "case-sensitive", "s", "match case (the default)")
	flags.BoolVarP(&q.WholeWord, "word-regexp", "w", false, "match whole words")
	flags.BoolVar(&q.Overlapping, "overlapping", false, "report matches that overlap too")
	flags.BoolVar(&q.IgnoreAccents, "ignore-accents", false, "let cafe find café")
	flags.Func("within", "match only in these `kinds` of text: code, comment or string, with commas between", func(kinds string) (err error) {
		q.Within = append(q.Within, strings.Split(kinds, ",")...)
		_, err = search.Explain(search.Query{Within: q.Within})
		return err
	})
	flags.StringVar((*string)(&q.Algorithm), "algorithm", "auto", "the matcher's `name`: auto, naive, rabin-karp, kmp, boyer-moore or automaton")
}

func defineFileFlags(flags *pflag.FlagSet, c *cli.Command) {
	flags.FuncP("glob", "g", "search only files that match a `glob`, or with !glob leave them out; may be repeated", func(text string) error {
		set := &c.Include
		if rest, negated := strings.CutPrefix(text, "!"); negated {
			set, text = &c.Exclude, rest
		}
		*set = append(*set, workspace.Glob{Pattern: text})
		_, err := glob.Compile(text)
		return err
	})
	choice(flags, &c.Config.UseIgnoreFiles, false, "no-ignore", "", "search what ignore files leave out")
	flags.BoolVarP(&c.Config.FollowSymlinks, "follow", "L", false, "follow symbolic links")
	flags.Func("max-filesize", "skip files over a `size` such as 500K or 20M (default 256M)", func(text string) (err error) {
		c.Config.MaxFileSize, err = parseSize(text)
		return err
	})
	flags.FuncP("encoding", "E", "read files with no byte order mark in the encoding of this `name`", func(name string) error {
		c.Config.Encodings = map[workspace.Glob]string{{Pattern: "*"}: name}
		_, err := decode.Lookup(name)
		return err
	})
	flags.Func("fallback-encoding", "the `name` of the encoding of files that are not UTF-8 (default windows-1252)", func(name string) (err error) {
		c.Config.FallbackEncoding = name
		_, err = decode.Lookup(name)
		return err
	})
}

func parseSize(text string) (int64, error) {
	digits := strings.TrimRight(text, "KMG")
	shift, known := map[string]int{"": 0, "K": 10, "M": 20, "G": 30}[text[len(digits):]]
	n, err := strconv.ParseUint(digits, 10, 31)
	if err != nil || !known {
		return 0, errors.New("it must be a number of bytes, perhaps with K, M or G")
	}
	return int64(n) << shift, fault.FileLimit.Check(int(n) << shift)
}

func defineOutputFlags(flags *pflag.FlagSet, c *cli.Command) {
	choice(flags, &c.Format, cli.Counts, "count", "c", "print path:count, counting matches")
	choice(flags, &c.Format, cli.Names, "files-with-matches", "l", "print the paths of files with a match")
	choice(flags, &c.Format, cli.JSON, "json", "", "print one JSON object a file")
	flags.FuncP("max-columns", "M", "omit lines longer than this `number` of bytes (default 0, for no limit)", func(text string) error {
		columns, err := strconv.ParseUint(text, 10, strconv.IntSize-1)
		if err != nil {
			return errors.New("it must be a number of bytes")
		}
		c.MaxColumns = int(columns)
		return nil
	})
	flags.Func("color", "`when` to use colour: auto, always or never", func(when string) error {
		on, known := map[string]bool{"auto": colorWanted(c.Terminal), "always": true, "never": false}[when]
		if c.Color = on; !known {
			return fmt.Errorf("%q is not auto, always or never", when)
		}
		return nil
	})
	flags.BoolVar(&c.Explain, "explain", false, "also print the plan and the work done, on stderr")
}

func colorWanted(terminal bool) bool {
	return terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
}
