// Package backtrack matches the patterns that a finite automaton cannot: those
// with lookaround, backreferences, atomic groups, \K or very large counts.
//
// A pattern is compiled to a program of instructions. A Matcher runs it at one
// place of the text after another; each such run is an attempt. Where an attempt
// has a choice it takes the preferred way, and keeps the other on a stack to come
// back to if that way fails.
//
// This can take exponential time. The engine is our own so that it can count its
// steps, and refuse such a pattern by its work and not by a clock (budget.go).
package backtrack

import (
	"regexp/syntax"
	"slices"
	"unicode/utf8"

	"findls/search/internal/regex/pattern"
)

// A Program is a compiled pattern. It is safe for concurrent use.
type Program struct {
	instructions []instruction
	groups       int
	slots        int
	minLength    int // of a match, in bytes
	leadingRun   int // see findLeadingRun
	// exactBreaks says that a backreference tells the kinds of line break apart.
	exactBreaks bool
}

// Slots are the numbers that an attempt remembers, and that going back restores.
// They start with the start and the end of each group. The program adds more as
// it needs them, after these two, which hold where a line-break mark was passed.
func (p *Program) afterCRSlot() int  { return 2 * p.groups }
func (p *Program) beforeCRSlot() int { return 2*p.groups + 1 }

type opcode uint8

const (
	opSucceed     opcode = iota // the end of the pattern, or of a subprogram
	opFail                      // go back
	opText                      // take text
	opSet                       // take one character of set
	opRun                       // take from least to most characters of set, as many as will do
	opAssert                    // go on if assertion holds
	opEdgeAtStart               // go on unless the match starts inside a word
	opJump                      // go to target
	opPrefer                    // go on, or else go to target
	opPostpone                  // go to target, or else go on
	opSave                      // put the place in slot
	opCloseGroup                // the group lies between the place and the one in slot
	opNotAt                     // go on unless the place is the one in slot
	opResetCount                // a loop starts: its count, in slot, is 0
	opLoop                      // decide whether to enter a loop's body again, or go to target
	opIterate                   // count the body's run, and note where it starts
	opLook                      // run the subprogram that follows without moving, and go to target
	opAtomic                    // run the subprogram that follows, forget its choices, and go to target
	opReference                 // take the text of group
)

type instruction struct {
	op        opcode
	backward  bool // it is in a lookbehind, and reads leftwards
	negated   bool // opLook
	lazy      bool // opLoop
	foldCase  bool // opReference
	keepsAll  bool // opRun: giving characters back cannot help
	assertion syntax.EmptyOp
	nextByte  int // opRun: the byte that must follow it, or -1

	target, slot, group int
	least, most         int // most is -1 for no bound
	text                string
	set                 *charSet
}

// A charSet is a class, with a table for ASCII.
type charSet struct {
	ascii  [256]bool
	ranges pattern.Ranges
	breaks bool // it also takes a whole line break
}

type compiler struct {
	*Program
	backward bool
	sets     map[setKey]*charSet
}

type setKey struct {
	ranges *rune // equal classes share their memory
	folded rune  // or it is one character in all its cases
	breaks bool
}

// Compile prepares a tree, which is p.Tree or a rewritten copy of it.
func Compile(p *pattern.Pattern, tree *syntax.Regexp) *Program {
	program := &Program{groups: len(p.Names), minLength: pattern.MinLength(tree), exactBreaks: p.NamesCR}
	program.slots = program.beforeCRSlot() + 1
	c := &compiler{Program: program, sets: map[setKey]*charSet{}}
	c.compile(tree)
	c.emit(instruction{op: opSucceed})
	program.tuneRuns()
	program.leadingRun = program.findLeadingRun()
	return program
}

// emit appends an instruction, and returns its number.
func (c *compiler) emit(in instruction) int {
	in.backward = c.backward
	c.instructions = append(c.instructions, in)
	return len(c.instructions) - 1
}

// leadHere makes the next instruction the target of an earlier one.
func (c *compiler) leadHere(from int) { c.instructions[from].target = len(c.instructions) }

func (c *compiler) newSlots(n int) (first int) {
	c.slots += n
	return c.slots - n
}

// inReadingOrder returns a list as it is, or inside a lookbehind reversed.
func inReadingOrder[T any](c *compiler, list []T) []T {
	if c.backward {
		list = slices.Clone(list)
		slices.Reverse(list)
	}
	return list
}

func (c *compiler) compile(n *syntax.Regexp) {
	if spelled := pattern.SpellOutLineBreak(n); spelled != nil {
		n = spelled
	}
	switch n.Op {
	case syntax.OpEmptyMatch:
	case syntax.OpNoMatch:
		c.emit(instruction{op: opFail})
	case syntax.OpLiteral:
		c.literal(n)
	case syntax.OpCharClass:
		c.emit(instruction{op: opSet, set: c.setOf(n)})
	case syntax.OpConcat:
		for _, sub := range inReadingOrder(c, n.Sub) {
			c.compile(sub)
		}
	case syntax.OpAlternate:
		c.alternation(n.Sub)
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest, syntax.OpRepeat:
		c.repeat(n)
	case syntax.OpCapture:
		opened := c.newSlots(1) // apart from the group, whose old text a reference inside it still sees
		c.emit(instruction{op: opSave, slot: opened})
		c.compile(n.Sub[0])
		c.emit(instruction{op: opCloseGroup, slot: opened, group: n.Cap})
	case pattern.OpLookahead, pattern.OpNegativeLookahead:
		c.subprogram(instruction{op: opLook, negated: n.Op == pattern.OpNegativeLookahead}, n.Sub[0], false)
	case pattern.OpLookbehind, pattern.OpNegativeLookbehind:
		c.subprogram(instruction{op: opLook, negated: n.Op == pattern.OpNegativeLookbehind}, n.Sub[0], true)
	case pattern.OpAtomic:
		if !c.run(n.Sub[0], true) {
			c.subprogram(instruction{op: opAtomic}, n.Sub[0], c.backward)
		}
	case pattern.OpBackreference:
		c.emit(instruction{op: opReference, group: n.Cap, foldCase: n.Flags&syntax.FoldCase != 0})
	case pattern.OpResetStart:
		c.emit(instruction{op: opAssert, assertion: pattern.EmptyOutsideCRLF})
		c.emit(instruction{op: opSave, slot: 0})
	case pattern.OpStartIsWordEdge:
		c.emit(instruction{op: opEdgeAtStart})
	case pattern.OpAfterCR, pattern.OpBeforeOwnCR:
		c.mark(n.Op)
	default:
		c.emit(instruction{op: opAssert, assertion: pattern.Assertions[n.Op]})
	}
}

func (c *compiler) literal(n *syntax.Regexp) {
	if n.Flags&syntax.FoldCase == 0 && !slices.ContainsFunc(n.Rune, func(r rune) bool { return !utf8.ValidRune(r) }) {
		c.emit(instruction{op: opText, text: string(n.Rune)})
		return
	}
	for _, r := range inReadingOrder(c, n.Rune) {
		c.emit(instruction{op: opSet, set: c.setOf(&syntax.Regexp{Op: syntax.OpLiteral, Flags: n.Flags, Rune: []rune{r}})})
	}
}

// setOf returns the set for a node that takes one character or line break in one
// way only, and nil for any other node.
func (c *compiler) setOf(n *syntax.Regexp) *charSet {
	var key setKey
	if n.Op == syntax.OpAlternate && len(n.Sub) == 2 && n.Sub[0].Op == syntax.OpCharClass && n.Sub[1].Op == pattern.OpLineBreak {
		key.breaks = true
		n = n.Sub[0]
	}
	var ranges pattern.Ranges
	switch {
	case n.Op == syntax.OpCharClass:
		ranges, key.ranges = n.Rune, &n.Rune[0]
	case n.Op != syntax.OpLiteral || len(n.Rune) != 1:
		return nil
	case n.Flags&syntax.FoldCase != 0:
		ranges, key.folded = pattern.CasesOf(n.Rune[0]), n.Rune[0]
	default:
		ranges, key.ranges = pattern.Ranges{n.Rune[0], n.Rune[0]}, &n.Rune[0]
	}
	if c.sets[key] == nil {
		set := &charSet{ranges: ranges, breaks: key.breaks}
		for b := range rune(utf8.RuneSelf) {
			set.ascii[b] = ranges.Contains(b)
		}
		c.sets[key] = set
	}
	return c.sets[key]
}

func (c *compiler) alternation(branches []*syntax.Regexp) {
	var exits []int
	last := len(branches) - 1
	for _, branch := range branches[:last] {
		choice := c.emit(instruction{op: opPrefer})
		c.compile(branch)
		exits = append(exits, c.emit(instruction{op: opJump}))
		c.leadHere(choice)
	}
	c.compile(branches[last])
	for _, exit := range exits {
		c.leadHere(exit)
	}
}

// run compiles a greedy repeat of a set to one instruction, and reports whether the node was one.
func (c *compiler) run(n *syntax.Regexp, possessive bool) bool {
	least, most, isRepeat := pattern.Counts(n)
	if !isRepeat || n.Flags&syntax.NonGreedy != 0 || c.backward {
		return false
	}
	set := c.setOf(n.Sub[0])
	if set != nil {
		c.emit(instruction{op: opRun, set: set, least: least, most: most, keepsAll: possessive || least == most})
	}
	return set != nil
}

func (c *compiler) repeat(n *syntax.Regexp) {
	if c.run(n, false) {
		return
	}
	body, lazy := n.Sub[0], n.Flags&syntax.NonGreedy != 0
	least, most, _ := pattern.Counts(n)
	choice := instruction{op: opPrefer}
	if lazy {
		choice.op = opPostpone
	}
	switch {
	case least == 0 && most == 1:
		head := c.emit(choice)
		c.compile(body)
		c.leadHere(head)
	case least == 0 && most < 0 && pattern.MinLength(body) > 0: // the body always takes text, so the loop ends without a count
		head := c.emit(choice)
		c.compile(body)
		c.emit(instruction{op: opJump, target: head})
		c.leadHere(head)
	default:
		count := c.newSlots(2) // and after it, where the body's last run started
		c.emit(instruction{op: opResetCount, slot: count})
		head := c.emit(instruction{op: opLoop, slot: count, least: least, most: most, lazy: lazy})
		c.emit(instruction{op: opIterate, slot: count})
		c.compile(body)
		c.emit(instruction{op: opJump, target: head})
		c.leadHere(head)
	}
}

func (c *compiler) subprogram(call instruction, body *syntax.Regexp, backward bool) {
	head := c.emit(call)
	outside := c.backward
	c.backward = backward
	c.compile(body)
	c.emit(instruction{op: opSucceed})
	c.backward = outside
	c.leadHere(head)
}

// mark keeps a path from passing both line-break marks at one place: the one that
// it meets first saves the place, and the other checks it.
func (c *compiler) mark(op syntax.Op) {
	slot := c.afterCRSlot()
	if c.backward {
		slot = c.beforeCRSlot()
	}
	if comesFirst := (op == pattern.OpAfterCR) != c.backward; comesFirst {
		c.emit(instruction{op: opSave, slot: slot})
	} else {
		c.emit(instruction{op: opNotAt, slot: slot})
	}
}
