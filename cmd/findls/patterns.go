package main

// Several patterns become one regex, as in ripgrep: at each place, the first that matches wins.

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"findls/cmd/findls/internal/cli"
	"findls/internal/fault"
	"findls/search"
)

// setPatterns makes a command's query find any of some patterns.
func setPatterns(c *cli.Command, patterns []string) error {
	q := &c.Query
	patterns = slices.DeleteFunc(patterns, func(pattern string) bool { return pattern == "" }) // an empty pattern finds nothing
	if len(patterns) <= 1 {
		q.Pattern = strings.Join(patterns, "")
		return nil
	}
	if flag := flagForOneLiteral(q); flag != "" {
		return fmt.Errorf("%s is for one literal pattern, not for several -e", flag)
	}
	toAlternatives := literalAlternatives
	if q.Regex {
		toAlternatives = regexAlternatives
	}
	alternatives, err := toAlternatives(patterns)
	if err != nil {
		return err
	}
	if !q.Regex && c.Replacement != nil { // the replacement must stay literal, though the query becomes a regex
		c.Replacement = new(strings.NewReplacer(`$`, `$$`, `\`, `\\`).Replace(*c.Replacement))
	}
	q.Pattern = strings.Join(alternatives, "|")
	q.Regex = true
	return nil
}

// flagForOneLiteral returns a flag that was given and that a regex cannot have, or "".
func flagForOneLiteral(q *search.Query) string {
	switch {
	case q.Overlapping:
		return "--overlapping"
	case q.IgnoreAccents:
		return "--ignore-accents"
	case q.Algorithm != "auto":
		return "--algorithm"
	case q.Typos != 0:
		return "--typos"
	case q.Loose:
		return "--loose"
	}
	return ""
}

var anyLineBreak = strings.NewReplacer("\r\n", `\n`, "\r", `\n`, "\n", `\n`)

// literalAlternatives spells each literal as a regex, composed and decomposed.
func literalAlternatives(patterns []string) (alternatives []string, err error) {
	for _, pattern := range patterns {
		if !utf8.ValidString(pattern) {
			return nil, fmt.Errorf("-e %q: it is not valid UTF-8", pattern)
		}
		for _, spelling := range slices.Compact([]string{norm.NFC.String(pattern), pattern, norm.NFD.String(pattern)}) {
			alternatives = append(alternatives, anyLineBreak.Replace(regexp.QuoteMeta(spelling)))
		}
	}
	return alternatives, nil
}

var (
	escape         = regexp.MustCompile(`(?s)\\.`)
	capturingGroup = regexp.MustCompile(`\(([^?]|\?P?<[^=!])`)
)

// regexAlternatives checks each regex, and puts it in a group so that its flags end with it.
func regexAlternatives(patterns []string) (alternatives []string, err error) {
	afterGroup := false
	for _, pattern := range patterns {
		group, err := enclose(pattern)
		if invalid, ok := errors.AsType[*fault.InvalidError](err); ok {
			err = errors.New(invalid.Problem)
		}
		if err != nil {
			return nil, fmt.Errorf("-e %q: %w", pattern, err)
		}
		if afterGroup && slices.ContainsFunc(escape.FindAllString(pattern, -1), isBackreference) {
			return nil, fmt.Errorf(`-e %q: groups are numbered through all patterns; type (?<name>…) and \k<name>`, pattern)
		}
		afterGroup = afterGroup || capturingGroup.MatchString(escape.ReplaceAllString(pattern, "x"))
		alternatives = append(alternatives, group)
	}
	return alternatives, nil
}

func isBackreference(escape string) bool { return '1' <= escape[1] && escape[1] <= '9' }

// enclose checks a regex, and returns it inside a group that does not capture.
func enclose(pattern string) (group string, err error) {
	check := func(regex string) error {
		_, err := search.Explain(search.Query{Pattern: regex, Regex: true})
		return err
	}
	if err := check(pattern); err != nil {
		return "", err
	}
	// A pattern may end inside a comment of (?x), or inside \Q, which would take in the bracket.
	for _, end := range []string{")", "\n)", `\E)`} {
		group = "(?:" + pattern + end
		err = check(group)
		if err == nil {
			break
		}
	}
	return group, err
}
