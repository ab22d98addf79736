package regex

import (
	"regexp/syntax"
	"slices"
	"sync"
	"unicode"
	"unicode/utf8"

	"findls/internal/chars"
	"findls/search/internal/regex/pattern"
)

// An alphabet sorts characters into the classes that a program cannot tell apart.
// The DFA steps by class, not by UTF-8 byte: Unicode's \w is then one column and
// not hundreds of states, and \b is exact in any script.
type alphabet struct {
	ofByte  [256]uint32
	starts  []rune   // of runs of characters in one class,
	classes []uint32 // and that class
	sample  []rune   // one character of each class
	// These say that the program has \b or \B, and that it has word edges.
	seesWords, seesWordClasses bool
}

// Two classes hold no character.
const (
	multibyte = iota // a byte outside ASCII: decode and look up
	endOfText
	firstClass
)

func newAlphabet(prog *syntax.Prog) *alphabet {
	a := &alphabet{starts: []rune{0}}
	sets := a.distinctSets(prog)
	for _, set := range sets {
		for i := 0; i < len(set); i += 2 {
			a.starts = append(a.starts, set[i], set[i+1]+1)
		}
	}
	slices.Sort(a.starts)
	a.starts = slices.DeleteFunc(slices.Compact(a.starts), func(r rune) bool { return r > unicode.MaxRune })

	// A run is the characters from one start to the next. All runs begin with one
	// label, and each set gives new labels to those that it holds.
	labels, unused := make([]int, len(a.starts)), 1
	for _, set := range sets {
		split := map[int]int{}
		for i := 0; i < len(set); i += 2 {
			for run := a.runOf(set[i]); run < len(labels) && a.starts[run] <= set[i+1]; run++ {
				if split[labels[run]] == 0 {
					split[labels[run]] = unused
					unused++
				}
				labels[run] = split[labels[run]]
			}
		}
	}
	a.sample = make([]rune, firstClass)
	numbers := map[int]uint32{}
	for run, label := range labels {
		if numbers[label] == 0 {
			numbers[label] = uint32(len(a.sample))
			a.sample = append(a.sample, a.starts[run])
		}
		a.classes = append(a.classes, numbers[label])
	}
	for b := range rune(utf8.RuneSelf) {
		a.ofByte[b] = a.classOf(b)
	}
	return a
}

// distinctSets returns the sets of characters that a program tells from the rest.
func (a *alphabet) distinctSets(prog *syntax.Prog) []pattern.Ranges {
	sets := []pattern.Ranges{{'\n', '\n'}, {'\r', '\r'}}
	seen := map[any]bool{}
	add := func(key any, set pattern.Ranges) {
		if !seen[key] {
			seen[key] = true
			sets = append(sets, set)
		}
	}
	for i := range prog.Inst {
		inst := &prog.Inst[i]
		switch {
		case asserts(inst, syntax.EmptyWordBoundary|syntax.EmptyNoWordBoundary):
			a.seesWords = true
			add(&pattern.WordCharacters()[0], pattern.WordCharacters())
		case asserts(inst, pattern.EmptyWordEdge):
			a.seesWordClasses = true
			for _, set := range wordClassSets() {
				add(&set[0], set)
			}
		case len(inst.Rune) > 1:
			add(&inst.Rune[0], inst.Rune) // copies of a repeated class share its memory
		case len(inst.Rune) == 1 && syntax.Flags(inst.Arg)&syntax.FoldCase != 0:
			add(-chars.Fold(inst.Rune[0]), pattern.CasesOf(inst.Rune[0]))
		case len(inst.Rune) == 1:
			add(inst.Rune[0], pattern.Ranges{inst.Rune[0], inst.Rune[0]})
		}
	}
	return sets
}

func asserts(inst *syntax.Inst, assertions syntax.EmptyOp) bool {
	return inst.Op == syntax.InstEmptyWidth && syntax.EmptyOp(inst.Arg)&assertions != 0
}

func (a *alphabet) runOf(r rune) int {
	run, found := slices.BinarySearch(a.starts, r)
	if !found {
		run--
	}
	return run
}

func (a *alphabet) classOf(r rune) uint32 { return a.classes[a.runOf(r)] }

// surroundings are what assertions need to know of the text that a scan has passed.
type surroundings struct {
	side pattern.Side
	word chars.WordClass
}

// simplified drops the differences that the program does not ask about, which
// would only multiply the DFA's states.
func (a *alphabet) simplified(s surroundings) surroundings {
	if s.side == pattern.WordCharacter && !a.seesWords {
		s.side = pattern.OtherCharacter
	}
	if !a.seesWordClasses {
		s.word = chars.NoWord
	}
	return s
}

// wordClassSets tell apart the characters of different word classes.
var wordClassSets = sync.OnceValue(func() []pattern.Ranges {
	sets := []pattern.Ranges{pattern.WordCharacters()}
	for _, table := range chars.WordClassTables() {
		sets = append(sets, pattern.FromTables(table))
	}
	return sets
})
