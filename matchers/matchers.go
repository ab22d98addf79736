// Package matchers finds where a pattern occurs in bytes.
//
// A shift is an offset in the text at which the pattern may start, and the window is
// the bytes there that the pattern is compared with. A border of a string is a shorter
// prefix that is also its suffix.
//
// Every algorithm reports the same shifts in the same order; they differ only
// in speed. They know nothing of lines, words or characters: the caller judges
// each shift, and so decides whether matches may overlap.
//
// [Approximate] stands apart: it allows typos, and so compares characters.
package matchers

import (
	"errors"
	"fmt"
)

// An Algorithm names a way of matching.
type Algorithm string

// The algorithms. Choose picks among the first three.
const (
	KMP        Algorithm = "kmp"
	RabinKarp  Algorithm = "rabin-karp"
	BoyerMoore Algorithm = "boyer-moore"
	Automaton  Algorithm = "automaton"
	Naive      Algorithm = "naive"
)

// A Verdict tells a Matcher how to go on after a shift.
type Verdict int

// The verdicts.
const (
	NextShift  Verdict = iota // go on, even to shifts that overlap this one
	AfterMatch                // go on after the end of this match
	Stop
)

// A Matcher searches for one pattern. It is safe for concurrent use.
type Matcher interface {
	// Scan calls visit with each shift at which the pattern occurs in text, in
	// increasing order.
	Scan(text []byte, visit func(shift int) Verdict)
}

// New prepares an algorithm for a pattern. With ignoreCase, an ASCII letter
// matches in either case.
func New(algorithm Algorithm, pattern []byte, ignoreCase bool) (Matcher, error) {
	if len(pattern) == 0 {
		return nil, errors.New("the pattern is empty")
	}
	n := newNeedle(pattern, ignoreCase)
	switch algorithm {
	case KMP:
		return newKMP(n), nil
	case RabinKarp:
		return newRabinKarp(n), nil
	case BoyerMoore:
		return newBoyerMoore(n), nil
	case Automaton:
		return newAutomaton(n), nil
	case Naive:
		return naive{n}, nil
	}
	return nil, fmt.Errorf("unknown algorithm %q", algorithm)
}
