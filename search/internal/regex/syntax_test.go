package regex

import (
	"errors"
	"strings"
	"testing"

	"findls/internal/fault"
)

// The constructs in these tests are those that VS Code (JavaScript and PCRE2),
// ripgrep and Notepad++ (Boost) document. Each works as it does there, or is
// refused, or gets a hint.

func TestConstructsThatWork(t *testing.T) {
	for _, c := range [][2]string{
		{`\a\e\f\t\0\07\x41\x{42}\u0043\u{44}\U00000045\U{46}`, "«\a\x1b\f\t\x00\aABCDEF»"},
		{`\uD83D\uDE00[\uD83D\uDE01-\uD83D\uDE03]`, "«😀😂» 😀😀"},
		{`\/\-\_\ \#\"`, `«/-_ #"»`},
		{`\Qa.*\E+\Q(`, "«a.**(» ab("},
		{`\h+\H`, "a«\t\u00a0 b» \nc"},
		{`[\h\d]+`, "«1 2»\n«3»"},
		{`a\R{2}b`, "«a\r\n\rb» a\r\nb"},
		{`a[^]b`, "«a\r\nb» «a]b» ab"},
		{`a[^]*?\bb`, "«a\n b» b"},
		{`<a>[^]*?>(\d|[a-z])`, "«<a>\n>b»"},
		{`[^]a]+`, "a«b»]"},
		{`[]a]+`, "«a]»b"},
		{`a[\d\D]b|c\p{Any}d|e[\x00-\x{10FFFF}]f`, "«a\nb» «c\r\nd» «e\rf»"},
		{`(?s)a.b(?-s).`, "«a\nbc» a\nb\n"},
		{`(?-m)^a|b$`, "«a»b\na«b»"},
		{`(?U)a+|b+?`, "«a»«a»«bb»"},
		{`a(?i)b|c(?-i)d`, "«aB» AB «Cd» CD"},
		{"(?x) a + \\  [#] # B\n b (?-x: c)", "«aa #b c»"},
		{`a++a|b*+c|d?+d|e{1,2}+e`, "aa «bbc» «dd» d ee «eee»"},
		{`(?>a|ab)c`, "«ac» abc"},
		{`foo\Kbar|x\K`, "foo«bar» bar x«»x«»"},
		{`(?P<a>.)(?P=a)(?<b>.)\k<b>\k{b}`, "«aabbb» aabb"},
		{`(?:(a)|c)b\1`, "«aba» cb"},
		{`(?:(a)|b)+\1`, "«aba»"},
		{`(a|b\1)+`, "«aba»"},
		{`(?<=(a+))b\1`, "aa«baa» aaba"},
		{`(?<=\1(a))b`, "aa«b» ab"},
		{`(?:a|(?=b))*b`, "«aab»"},
		{`^(.*\n)\1`, "«a\r\na\n»b\n"},
		{`(\r?\n)\1`, "a«\r\n\r\n»b\r\n\n"},
		{`\pL\p{Greek}\P{L}\p{^Lu}\p{gc=Nd}\p{Letter}`, "«aβ-c1d»"},
		{`\p{Script=Han}\p{sc=Grek}\p{script:cyrillic}\p{Old_Italic}\p{scx=Hira}`, "«漢βд𐌀ー»"},
		{`\p{Emoji}\p{Emoji_Presentation}\p{Extended_Pictographic}\p{emoji_modifier}\p{EBase}\p{Emoji_Component}`, "«1😀©🏽👍#» 1©©🏽👍#"},
		{`\p{Alphabetic}\p{White_Space}\p{Uppercase}`, "«é Ⓐ» é a"},
		{`[[:alpha:][:digit:]]+[[:^word:]]`, "«a1-»"},
		{`a{,|b{x}|{2`, "«a{,» «b{x}» «{2»"},
		{`x{1001}`, "«" + strings.Repeat("x", 1001) + "»x"},
		{`^.{1500,65535}?$`, strings.Repeat("é", 1499) + "\n«" + strings.Repeat("é", 1500) + "»"},
		{`a[\s\S]{2000}b`, "«a" + strings.Repeat("\r\n", 2000) + "b»"},
		{`[\r\n]{1200}`, "«" + strings.Repeat("\n", 1200) + "»\n"},
		{`\z`, "a\n«»"},
		{`\A\z`, "«»"},
		{`x*|a\z`, "«»b«»\n"},
		{`\n\z`, "a\n«\r\n»"},
		{`\r(?!\n)`, "a«\r»«\r»b\r\n"},
		{`(?!\r)\n`, "a\r\nb«\n»"},
		{`\r?\n`, "a«\r»«\r»«\r\n»«\n»"},
		{`\r\n|\r|\n`, "a«\r»«\r\n»«\n»"},
		{`[^,]*\r?$`, "«a»\r\n«b»\n"},
	} {
		r := mustCompile(t, c[0], Options{})
		if got := marked(t, r, c[1]); got != c[1] || r.Hints != nil {
			t.Errorf("%s: got %+.100q, want %+.100q, with the hints %q", c[0], got, c[1], r.Hints)
		}
	}
}

func TestConstructsThatAreRefused(t *testing.T) {
	for source, words := range map[string][2]string{
		`a\Z`: {`\Z`, `\z`}, `\Ga`: {`\G`, "(?<="}, `\X`: {"grapheme", `\P{M}`}, `\C`: {"code unit", "type ."},
		`\N`: {`\N`, `[^\n]`}, `\N{DASH}`: {"by name", `\x{`}, `\V`: {"vertical", "[^"}, `\cM`: {"control", `\x0D`},
		`\l`: {"lower", `\p{Ll}`}, `\u+`: {"escape", `\p{Lu}`}, `\U`: {"escape", `\P{Lu}`}, `\o{12}`: {"octal", `\x{`},
		`(a)\g1`: {`\g`, `\1`}, `(a)\g{-1}`: {`\g`, `\1`}, `(?<n>a)\k'n'`: {`\k`, `\k<name>`}, `\xZ`: {"escape", `\x41`},
		`[\b]`: {"in a class", `\x08`}, `[\R]`: {"in a class", `\n`}, `(a)[^\1]`: {"backreference", `(?!\1)`}, `[\q{ab}]`: {"string", "(?:"},
		`(?#a)`: {"comment", "(?x)"}, `(?|a|b)`: {"branch reset", "(?:"}, `(a)(?(1)b|c)`: {"conditional", "(?="}, `(?'n'a)`: {"'name'", "(?<name>"},
		`(?R)`: {"recursion", "write"}, `(a)(?1)`: {"recursion", "write"}, `(a)(?-1)`: {"recursion", "write"}, `(?&n)`: {"recursion", "write"},
		`a(*SKIP)`: {"verb", "(?!)"}, `(?u)a`: {"flag 'u'", "leave it out"}, `(?-u:a)`: {"flag 'u'", "ASCII"}, `(?Rm)a`: {"flag 'R'", "CRLF"},
		`(?=a\K)`: {`\K`, "outside"}, `[[:<:]]`: {"POSIX", `\b`}, `[[:unicode:]]`: {"POSIX", "alnum"}, `\p{InGreek}`: {"property", `\p{Script=`},
		`*.go`: {"missing argument", ".*"}, `a{2}{3}`: {"nested", "(?:"}, `f(`: {"missing closing )", `\(`}, `[]`: {"missing closing ]", `\[`},
		`[a--b]`: {"range", "(?!"},
	} {
		_, err := Compile(source, Options{})
		mistake, ok := errors.AsType[*SyntaxError](err)
		if !ok || !strings.Contains(mistake.Problem+mistake.Advice, words[0]) || !strings.Contains(mistake.Advice, words[1]) {
			t.Errorf("%s: got %v, want %q", source, err, words)
		}
	}
	for source, want := range map[string]fault.Limit{`a{65536}`: fault.CharacterRepetitionLimit, `(ab){1001}`: fault.RepetitionLimit} {
		_, err := Compile(source, Options{})
		if past, ok := errors.AsType[*fault.LimitError](err); !ok || past.Limit != want {
			t.Errorf("%s: got %v, want %s", source, err, want.Name)
		}
	}
}

func TestConstructsThatGetAHint(t *testing.T) {
	for source, advice := range map[string]string{
		`\<a\>`: `\b`, `\b{start}a`: `\b(?=\w)`, `a\b{end-half}`: `\b(?<=\w)`, "\\`a": `\A`, `a\'`: `\z`, `a\zsb`: `\K`, `a\vb`: `\R`,
		`[a-z&&[^b]]`: "lookahead", `[\w--\d]`: "lookahead", `[a~~b]`: "lookahead", `[a[bc]]`: "one class", `[[=a=]]`: "one class",
		`[:alpha:]`: "[[:name:]]", `(?x)[a b]`: `\x20`, `a[^]*b[cd]`: `[\s\S]`, `a[^]b[^]c`: `[\s\S]`,
		`a{,3}`: "{0,3}", `a{1, 3}`: "{0,3}", `a{01}`: "{0,3}", `[\uD800-\uDBFF][\uDC00-\uDFFF]`: `\u{1F600}`, `(?<n>a)|(?<n>b)`: "its own",
		`\r`: `\r\n`, `a\r$`: `\r\n`, `\r+`: `\r\n`, `[ \t\r]+$`: `\r\n`, `\r(?=\n)`: `\r\n`, `(?<=\r)\n`: `\r\n`, `(\r)x|a\r\n|b`: `\r\n`,
		`[[a-c][x-z]]`: "one class", `a(.|\s)*b`: `[\s\S]`, `(\w|\W)`: `[\s\S]`, `(a)?b\1`: "(a?)", `\r?$`: `\r\n`, `([^\r]|^)\x0a`: `(?!\r)\n`,
		`(?<!\r)\n`: `(?!\r)\n`, `([^\r])\n`: `(?!\r)\n`,
	} {
		hints := mustCompile(t, source, Options{}).Hints
		if len(hints) == 0 || !strings.Contains(strings.Join(hints, "\n"), advice) {
			t.Errorf("%s: got %q, want %q", source, hints, advice)
		}
	}
	for _, source := range []string{
		`\r\n?`, `(\r)(\n)`, `(?:\r)?\n`, `[\r\n]+`, `\r+\n`, `a(?=\r)`, `\'a\'`, `a&&b`, `[+--]`, `[^]]*`, `[^][]`, `\[a]`, `[ \t\f\v]`, `{0,`,
	} {
		if hints := mustCompile(t, source, Options{}).Hints; hints != nil {
			t.Errorf("%s: got %q", source, hints)
		}
	}
}
