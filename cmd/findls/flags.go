package main

// The flags of findls find come in three groups: what to find, which files to search,
// and how to print. Each flag stores its value straight into the cli.Command. A flag
// that ripgrep also has takes ripgrep's name. The help lists the flags in the order in
// which they are defined here.

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"findls/cmd/findls/internal/cli"
	"findls/internal/decode"
	"findls/internal/fault"
	"findls/internal/glob"
	"findls/search"
	"findls/workspace"
)

func defineQueryFlags(flags *pflag.FlagSet, q *search.Query) {
	flags.BoolVar(&q.Regex, "regex", false, "the pattern is a regular expression")
	defineChoice(flags, &q.Regex, false, "fixed-strings", "F", "the pattern is literal (the default)")
	defineChoice(flags, &q.Case, search.Insensitive, "ignore-case", "i", "ignore case")
	defineChoice(flags, &q.Case, search.Smart, "smart-case", "S", "ignore case unless the pattern has a capital")
	defineChoice(flags, &q.Case, search.Sensitive, "case-sensitive", "s", "match case (the default)")
	flags.BoolVarP(&q.WholeWord, "word-regexp", "w", false, "match whole words")
	flags.BoolVar(&q.Overlapping, "overlapping", false, "report matches that overlap too")
	flags.BoolVar(&q.IgnoreAccents, "ignore-accents", false, "let cafe find café")
	flags.Func("within", "match only in these `kinds` of text: code, comment or string, with commas between",
		func(kinds string) error { return addWithin(q, kinds) })
	flags.StringVar((*string)(&q.Algorithm), "algorithm", "auto",
		"the matcher's `name`: auto, naive, rabin-karp, kmp, boyer-moore or automaton")
}

func defineFileFlags(flags *pflag.FlagSet, c *cli.Command) {
	flags.FuncP("glob", "g", "search only files that match a `glob`, or with !glob leave them out; may be repeated",
		func(text string) error { return addGlob(c, text) })
	defineChoice(flags, &c.Config.UseIgnoreFiles, false, "no-ignore", "", "search what ignore files leave out")
	flags.BoolVarP(&c.Config.FollowSymlinks, "follow", "L", false, "follow symbolic links")
	flags.Func("max-filesize", "skip files over a `size` such as 500K or 20M (default 256M)",
		parseInto(&c.Config.MaxFileSize, parseSize))
	flags.FuncP("encoding", "E", "read files with no byte order mark in the encoding of this `name`",
		parseInto(&c.Config.Encodings, parseEncodingOfAllFiles))
	flags.Func("fallback-encoding", "the `name` of the encoding of files that are not UTF-8 (default windows-1252)",
		parseInto(&c.Config.FallbackEncoding, parseEncodingName))
}

func defineOutputFlags(flags *pflag.FlagSet, c *cli.Command) {
	defineChoice(flags, &c.Format, cli.Counts, "count", "c", "print path:count, counting matches")
	defineChoice(flags, &c.Format, cli.Names, "files-with-matches", "l", "print the paths of files with a match")
	defineChoice(flags, &c.Format, cli.JSON, "json", "", "print one JSON object a file")
	flags.FuncP("max-columns", "M", "omit lines longer than this `number` of bytes (default 0, for no limit)",
		parseInto(&c.MaxColumns, parseColumns))
	flags.Func("color", "`when` to use colour: auto, always or never",
		func(when string) error { return setColor(c, when) })
	flags.BoolVar(&c.Explain, "explain", false, "also print the plan and the work done, on stderr")
}

// defineChoice defines a flag that takes no argument, and stores a fixed value in a
// setting. If several such flags are given for one setting, the last wins.
func defineChoice[T any](flags *pflag.FlagSet, setting *T, value T, name, short, usage string) {
	flags.BoolFuncP(name, short, usage, func(argument string) error {
		if argument != "true" { // which is what pflag passes when there is none
			return errors.New("it takes no value")
		}
		*setting = value
		return nil
	})
}

// parseInto returns the function of a flag whose argument is parsed and stored in a setting.
func parseInto[T any](setting *T, parse func(argument string) (T, error)) func(string) error {
	return func(argument string) error {
		value, err := parse(argument)
		if err != nil {
			return err
		}
		*setting = value
		return nil
	}
}

func addWithin(q *search.Query, kinds string) error {
	q.Within = append(q.Within, strings.Split(kinds, ",")...)
	// The kinds are checked now, so that the error names the flag.
	_, err := search.Explain(search.Query{Within: q.Within})
	return err
}

func addGlob(c *cli.Command, text string) error {
	pattern, negated := strings.CutPrefix(text, "!")
	if negated {
		c.Exclude = append(c.Exclude, workspace.Glob{Pattern: pattern})
	} else {
		c.Include = append(c.Include, workspace.Glob{Pattern: pattern})
	}
	_, err := glob.Compile(pattern)
	return err
}

// unitShifts gives the power of two that each suffix of a size stands for.
var unitShifts = map[string]int{"": 0, "K": 10, "M": 20, "G": 30}

func parseSize(text string) (int64, error) {
	digits := strings.TrimRight(text, "KMG")
	shift, known := unitShifts[text[len(digits):]]
	n, err := strconv.ParseUint(digits, 10, 31)
	if err != nil || !known {
		return 0, errors.New("it must be a number of bytes, perhaps with K, M or G")
	}
	size := int64(n) << shift
	return size, fault.FileLimit.Check(int(size))
}

func parseEncodingName(name string) (string, error) {
	_, err := decode.Lookup(name)
	return name, err
}

func parseEncodingOfAllFiles(name string) (map[workspace.Glob]string, error) {
	_, err := decode.Lookup(name)
	return map[workspace.Glob]string{{Pattern: "*"}: name}, err
}

func parseColumns(text string) (int, error) {
	columns, err := strconv.ParseUint(text, 10, strconv.IntSize-1)
	if err != nil {
		return 0, errors.New("it must be a number of bytes")
	}
	return int(columns), nil
}

func setColor(c *cli.Command, when string) error {
	switch when {
	case "auto":
		c.Color = colorByDefault(c.Terminal)
	case "always":
		c.Color = true
	case "never":
		c.Color = false
	default:
		return fmt.Errorf("%q is not auto, always or never", when)
	}
	return nil
}

func colorByDefault(terminal bool) bool {
	return terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
}
