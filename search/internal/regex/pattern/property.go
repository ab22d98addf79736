package pattern

import (
	"regexp/syntax"
	"strings"
	"sync"
	"unicode"

	ecma "github.com/dlclark/regexp2/v2/syntax"

	"findls/internal/chars"
)

// WordCharacters is \w.
var WordCharacters = sync.OnceValue(func() Ranges { return FromTables(chars.WordTables...) })

// shorthands are \w, \d, \s and \h, and under the capitals their complements.
var shorthands = func() map[byte]func() Ranges {
	const mongolianVowelSeparator = 0x180E // once a space, and still one in PCRE's \h
	all := map[byte]func() Ranges{}
	for letter, set := range map[byte]func() Ranges{
		'w': WordCharacters,
		'd': func() Ranges { return FromTables(unicode.Nd) },
		's': func() Ranges { return FromTables(unicode.White_Space) },
		'h': func() Ranges {
			return union(FromTables(unicode.Zs), Ranges{'\t', '\t', mongolianVowelSeparator, mongolianVowelSeparator})
		},
	} {
		all[letter] = sync.OnceValue(set)
		all[letter-'a'+'A'] = sync.OnceValue(func() Ranges { return set().complement() })
	}
	return all
}()

// looseName drops what Unicode says does not count in the name of a property.
func looseName(name string) string {
	return strings.ToLower(strings.NewReplacer("_", "", "-", "", " ", "").Replace(name))
}

// splitProperty cuts Script=Greek into its two parts, as ripgrep does Script:Greek.
// A bare name has no key.
func splitProperty(name string) (key, value string) {
	at := strings.IndexAny(name, "=:")
	if at < 0 {
		return "", name
	}
	return looseName(name[:at]), strings.TrimSpace(name[at+1:])
}

// namesCase reports whether a property or a POSIX class is the letters of one case.
func namesCase(name string) bool {
	_, value := splitProperty(name)
	switch looseName(value) {
	case "lu", "ll", "lt", "upper", "lower", "uppercase", "lowercase", "uppercaseletter", "lowercaseletter", "titlecaseletter":
		return true
	}
	return false
}

// property returns the characters of \p{name}. Categories and scripts come from
// Go's tables, and what Go lacks from those that regexp2 keeps for JavaScript.
func property(name string) (Ranges, bool) {
	key, value := splitProperty(name)
	if key == "" || key == "gc" || key == "generalcategory" {
		if set, ok := parseWithGo(`\p{` + value + `}`); ok && !strings.HasPrefix(value, "^") {
			return set, true
		}
	}
	for script, table := range unicode.Scripts {
		if looseName(script) != looseName(value) {
			continue
		}
		if key == "" || key == "sc" || key == "script" {
			return FromTables(table), true
		}
		value = script
	}
	prefix, known := map[string]string{"": "", "sc": "sc=", "script": "sc=", "scx": "scx=", "scriptextensions": "scx="}[key]
	if !known {
		return nil, false
	}
	if set, ok := javaScriptProperty(prefix + value); ok {
		return set, true
	}
	return javaScriptProperty(prefix + titleCased(value))
}

// titleCased spells emoji_presentation as Emoji_Presentation.
func titleCased(name string) string {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return r == '_' || r == '-' || r == ' ' })
	for i, word := range words {
		words[i] = strings.ToUpper(word[:1]) + word[1:]
	}
	return strings.Join(words, "_")
}

// parseWithGo returns the characters of a class in RE2's syntax.
func parseWithGo(source string) (Ranges, bool) {
	n, err := syntax.Parse(source, syntax.Perl)
	switch {
	case err != nil:
		return nil, false
	case n.Op == syntax.OpAnyChar:
		return everything, true
	case n.Op == syntax.OpLiteral:
		return Ranges{n.Rune[0], n.Rune[0]}, true
	}
	return n.Rune, true
}

// javaScriptProperties holds Ranges by name, as listing one takes some milliseconds.
var javaScriptProperties sync.Map

func javaScriptProperty(name string) (Ranges, bool) {
	if set, known := javaScriptProperties.Load(name); known {
		return set.(Ranges), true
	}
	// The surrogate, which no text holds, keeps even one character a set.
	const surrogate = 0xD800
	tree, err := ecma.Parse(`[\p{`+name+`}\u{D800}]`, ecma.ParseOptions{RegexOptions: ecma.ECMAScript | ecma.Unicode})
	if err != nil {
		return nil, false
	}
	node := tree.Root
	for node.Set == nil && len(node.Children) > 0 {
		node = node.Children[0]
	}
	if node.Set == nil {
		return nil, false
	}
	var set Ranges
	for r := range rune(unicode.MaxRune + 1) {
		last := len(set) - 1
		switch {
		case r == surrogate || !node.Set.Contains(r):
		case last >= 0 && set[last] == r-1:
			set[last] = r
		default:
			set = append(set, r, r)
		}
	}
	javaScriptProperties.Store(name, set)
	return set, true
}
