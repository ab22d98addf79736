package main

// The flags of findls find come in groups: what to find, the conditions on it, which files
// to search, how to print lines, and the rest of the output. A flag that ripgrep also has
// takes ripgrep's name. The help lists the flags in the order in which they are defined
// here, and the completions are written from them too.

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

func defineQueryFlags(flags *pflag.FlagSet, o *findOptions) {
	q := &o.command.Query
	flags.StringArrayVarP(&o.patterns, "regexp", "e", nil, "a `pattern`, which may start with a dash; repeat it to find any of several")
	flags.BoolVar(&q.Regex, "regex", false, "the pattern is a regular expression")
	defineChoice(flags, &q.Regex, false, "fixed-strings", "F", "the pattern is literal (the default)")
	defineChoice(flags, &q.Case, search.Insensitive, "ignore-case", "i", "ignore case")
	defineChoice(flags, &q.Case, search.Smart, "smart-case", "S", "ignore case unless the pattern has a capital")
	defineChoice(flags, &q.Case, search.Sensitive, "case-sensitive", "s", "match case (the default)")
	flags.BoolVarP(&q.WholeWord, "word-regexp", "w", false, "match whole words")
	flags.BoolVar(&q.Overlapping, "overlapping", false, "report matches that overlap too")
	flags.BoolVar(&q.IgnoreAccents, "ignore-accents", false, "let cafe find café")
	flags.Func("typos", "allow this `number` of typos in a literal: 0, 1 or 2", parseInto(&q.Typos, parseTypos))
	offerWords(flags, "typos", "0", "1", "2")
	flags.BoolVar(&q.Loose, "loose", false, "let spaces match any white space, and quotes and hyphens typographic ones")
	flags.Func("within", "match only in these `kinds` of text: code, comment or string, with commas between",
		func(kinds string) error { return addWithin(q, kinds) })
	offerWords(flags, "within", "code", "comment", "string")
	flags.StringVar((*string)(&q.Algorithm), "algorithm", "auto",
		"the matcher's `name`: auto, naive, rabin-karp, kmp, boyer-moore or automaton")
	offerWords(flags, "algorithm", "auto", "naive", "rabin-karp", "kmp", "boyer-moore", "automaton")
}

func defineConditionFlags(flags *pflag.FlagSet, o *findOptions) {
	define := func(condition conditionFlag, usage string) {
		flags.Func(condition.flag, usage, func(pattern string) error {
			condition.pattern = pattern
			o.conditions = append(o.conditions, condition)
			return nil
		})
	}
	define(conditionFlag{flag: "and"}, "keep matches whose line also has this `pattern`")
	define(conditionFlag{flag: "not", absent: true}, "keep matches whose line lacks this `pattern`")
	define(conditionFlag{flag: "and-file", perFile: true}, "keep matches whose file also has this `pattern`")
	define(conditionFlag{flag: "not-file", absent: true, perFile: true}, "keep matches whose file lacks this `pattern`")
}

// commonEncodings are those that a shell proposes. The flags take many more.
var commonEncodings = []string{
	"utf-8", "utf-16le", "utf-16be", "latin1", "windows-1250", "windows-1251", "windows-1252",
	"koi8-r", "shift_jis", "euc-jp", "euc-kr", "gbk", "gb18030", "big5",
}

func defineFileFlags(flags *pflag.FlagSet, o *findOptions) {
	c := &o.command
	flags.FuncP("glob", "g", "search only files that match a `glob`, or with !glob leave them out; may be repeated",
		func(text string) error { return addGlob(c, text, false) })
	flags.Func("iglob", "like --glob, but the `glob` ignores case", func(text string) error { return addGlob(c, text, true) })
	flags.FuncP("type", "t", "search only files of a `type`, such as go or py; may be repeated",
		func(name string) error { return o.types.add(name, true) })
	flags.FuncP("type-not", "T", "leave out files of a `type`; may be repeated",
		func(name string) error { return o.types.add(name, false) })
	types := append(typeNames(), allTypes)
	offerWords(flags, "type", types...)
	offerWords(flags, "type-not", types...)
	flags.BoolVar(&o.listTypes, "type-list", false, "print the types and their globs")
	defineChoice(flags, &c.Config.UseIgnoreFiles, false, "no-ignore", "", "search what ignore files leave out")
	flags.BoolVarP(&c.Config.FollowSymlinks, "follow", "L", false, "follow symbolic links")
	flags.Func("max-filesize", "skip files over a `size` such as 500K or 20M (default 256M)",
		parseInto(&c.Config.MaxFileSize, parseSize))
	flags.FuncP("encoding", "E", "read files with no byte order mark in the encoding of this `name`",
		parseInto(&c.Config.Encodings, parseEncodingOfAllFiles))
	flags.Func("fallback-encoding", "the `name` of the encoding of files that are not UTF-8 (default windows-1252)",
		parseInto(&c.Config.FallbackEncoding, parseEncodingName))
	offerWords(flags, "encoding", commonEncodings...)
	offerWords(flags, "fallback-encoding", commonEncodings...)
}

func defineLineFlags(flags *pflag.FlagSet, o *findOptions) {
	c := &o.command
	flags.FuncP("after-context", "A", "print this `number` of lines after each match", parseInto(&o.after, parseLines))
	flags.FuncP("before-context", "B", "print this `number` of lines before each match", parseInto(&o.before, parseLines))
	flags.FuncP("context", "C", "print this `number` of lines on each side that -A or -B does not set", parseInto(&o.context, parseLines))
	flags.BoolVarP(&c.OnlyMatching, "only-matching", "o", false, "print each match without the rest of its line")
	defineChoice(flags, &c.Heading, true, "heading", "", "print a file's path once, above its lines")
	defineChoice(flags, &c.Heading, false, "no-heading", "", "print the path on each line (the default)")
	flags.FuncP("max-columns", "M", "omit lines longer than this `number` of bytes (default 0, for no limit)",
		parseInto(&c.MaxColumns, parseColumns))
	flags.FuncP("max-count", "m", "take only this `number` of matching lines from each file", parseInto(&c.MaxCount, parseLines))
	flags.FuncP("replace", "r", "print this `text` in place of each match; no file is changed", func(text string) error {
		c.Replacement = &text
		return nil
	})
	flags.BoolVar(&c.PreserveCase, "preserve-case", false, "give the replacement the case of what it replaces")
}

func defineOutputFlags(flags *pflag.FlagSet, c *cli.Command) {
	defineChoice(flags, &c.Format, cli.Counts, "count", "c", "print path:count, counting matches")
	defineChoice(flags, &c.Format, cli.Names, "files-with-matches", "l", "print the paths of files with a match")
	defineChoice(flags, &c.Format, cli.JSON, "json", "", "print one JSON object a file")
	defineChoice(flags, &c.Format, cli.Diff, "diff", "", "print the replacement as a patch for git apply")
	defineChoice(flags, &c.Format, cli.Files, "files", "", "print the files that would be searched; takes no pattern")
	flags.BoolVarP(&c.Quiet, "quiet", "q", false, "print nothing, and stop at the first match")
	flags.Func("sort", "the `order` of the results: path (the default) or relevance", parseInto(&c.Order, parseOrder))
	offerWords(flags, "sort", string(search.ByPath), string(search.ByRelevance))
	flags.Func("color", "`when` to use colour: auto, always or never",
		func(when string) error { return setColor(c, when) })
	offerWords(flags, "color", "auto", "always", "never")
	flags.BoolVar(&c.Explain, "explain", false, "also print the plan and the work done, on stderr")
}

// defineChoice defines a flag that takes no argument, and stores a fixed value in a
// variable. If several such flags are given for one variable, the last wins.
func defineChoice[T any](flags *pflag.FlagSet, variable *T, value T, name, short, usage string) {
	flags.BoolFuncP(name, short, usage, func(argument string) error {
		if argument != "true" { // which is what pflag passes when there is none
			return errors.New("it takes no value")
		}
		*variable = value
		return nil
	})
}

// parseInto returns the function of a flag whose argument is parsed and stored in a variable.
func parseInto[T any](variable *T, parse func(argument string) (T, error)) func(string) error {
	return func(argument string) error {
		value, err := parse(argument)
		if err != nil {
			return err
		}
		*variable = value
		return nil
	}
}

func addWithin(q *search.Query, kinds string) error {
	q.Within = append(q.Within, strings.Split(kinds, ",")...)
	// The kinds are checked now, so that the error names the flag.
	_, err := search.Explain(search.Query{Within: q.Within})
	return err
}

func addGlob(c *cli.Command, text string, ignoreCase bool) error {
	pattern, negated := strings.CutPrefix(text, "!")
	g := workspace.Glob{Pattern: pattern, IgnoreCase: ignoreCase}
	if negated {
		c.Exclude = append(c.Exclude, g)
	} else {
		c.Include = append(c.Include, g)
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

func parseLines(text string) (*int, error) {
	count, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return nil, errors.New("it must be a number of lines")
	}
	const moreThanAnyFileHas = 1 << 30 // and small enough to add to
	return new(int(min(count, moreThanAnyFileHas))), nil
}

func parseTypos(text string) (int, error) {
	if text != "0" && text != "1" && text != "2" {
		return 0, errors.New("it must be 0, 1 or 2")
	}
	return strconv.Atoi(text)
}

func parseOrder(text string) (search.Order, error) {
	order := search.Order(text)
	if order != search.ByPath && order != search.ByRelevance {
		return "", fmt.Errorf("%q is neither path nor relevance", text)
	}
	return order, nil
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
