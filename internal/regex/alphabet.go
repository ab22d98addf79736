package regex

import (
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"

	"findls/internal/chars"
)

// An alphabet sorts characters into the classes that a program cannot tell apart.
// The DFA steps by class, not by UTF-8 byte: Unicode's \w is then one column and
// not hundreds of states, and \b is exact in any script.
type alphabet struct {
	ofByte  [256]uint32
	starts  []rune   // of runs of characters in one class,
	classes []uint32 // and that class
	sample  []rune   // one character of each class
	// seesWords says that the classes tell word characters from others.
	seesWords bool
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

	// Each set splits the classes that it overlaps.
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
			numbers[label], a.sample = uint32(len(a.sample)), append(a.sample, a.starts[run])
		}
		a.classes = append(a.classes, numbers[label])
	}
	for b := range rune(utf8.RuneSelf) {
		a.ofByte[b] = a.classOf(b)
	}
	return a
}

func (a *alphabet) distinctSets(prog *syntax.Prog) []ranges {
	sets := []ranges{{'\n', '\n'}}
	seen := map[any]bool{}
	add := func(key any, set ranges) {
		if !seen[key] {
			seen[key], sets = true, append(sets, set)
		}
	}
	for i := range prog.Inst {
		switch inst := &prog.Inst[i]; {
		case inst.Op == syntax.InstEmptyWidth && syntax.EmptyOp(inst.Arg) >= syntax.EmptyWordBoundary:
			a.seesWords = true
			add(&perlClass('w')[0], perlClass('w'))
		case len(inst.Rune) > 1:
			add(&inst.Rune[0], inst.Rune) // copies of a repeated class share its memory
		case len(inst.Rune) == 1 && syntax.Flags(inst.Arg)&syntax.FoldCase != 0:
			add(-chars.Fold(inst.Rune[0]), casesOf(inst.Rune[0]))
		case len(inst.Rune) == 1:
			add(inst.Rune[0], ranges{inst.Rune[0], inst.Rune[0]})
		}
	}
	return sets
}

func casesOf(r rune) (set ranges) {
	for _, c := range slices.Sorted(slices.Values(chars.Cases(r))) {
		set = append(set, c, c)
	}
	return set
}

func (a *alphabet) runOf(r rune) int {
	run, found := slices.BinarySearch(a.starts, r)
	if !found {
		run--
	}
	return run
}

func (a *alphabet) classOf(r rune) uint32 { return a.classes[a.runOf(r)] }

// blur drops the difference between sides that the program does not ask about.
func (a *alphabet) blur(s side) side {
	if s == wordCharacter && !a.seesWords {
		return otherCharacter
	}
	return s
}
