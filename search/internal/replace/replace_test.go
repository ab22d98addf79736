package replace

import (
	"strings"
	"testing"
	"unicode/utf8"
)

// The match is "élan VITAL", with two groups, the second named, and a third that took no part.
var (
	text   = []byte("<élan VITAL>")
	bounds = []int{1, 12, 1, 6, 7, 12, -1, -1}
	names  = []string{"", "", "second", ""}
)

func TestExpand(t *testing.T) {
	for template, want := range map[string]string{
		`$0|$&|$2|${1}|${second}|$3`:           "élan VITAL|élan VITAL|VITAL|élan|VITAL|",
		`$1_$10$$1`:                            "élan_élan0$1",
		`a\nb\t\\n` + "\rc\r\nd\n":             "a\r\nb\t\\n\r\nc\r\nd\r\n",
		`\u$1 \l$2 \U$1 x\E$1 \L$2`:            "Élan vITAL ÉLAN Xélan vital",
		`\u\L$2\E \L\u$2 \u$3$1`:               "Vital Vital Élan",
		`$ $x \q \é $é\`:                       `$ $x \q \é $é\`,
		`a\r\nb\u000D\u000A\x{A}`:              "a\r\nb\r\n\n",
		`\u00e9\u{1F600}\x{41}\u{z}\uface`:     "é😀A{z}Face",
		`$<second>$<1>$< ${$1} ${f($2)} $${1}`: "VITALélan$< ${élan} ${f(VITAL)} ${1}",
		``:                                     "",
	} {
		parsed, err := Parse(template, names)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := parsed.Expand([]byte("kept"), text, bounds, "\r\n"); string(got) != "kept"+want || err != nil {
			t.Errorf("%q: got %q, %v, want %q", template, got, err, want)
		}
	}
	if got, _ := Literal("$1\\n\n").Expand(nil, text, bounds, "\r"); string(got) != "$1\\n\r" {
		t.Errorf("a literal replacement became %q", got)
	}
	if many, _ := Parse("$12", make([]string, 13)); many.pieces[0].group != 12 {
		t.Errorf("$12 of 12 groups is %+v", many.pieces)
	}
}

func TestUnknownGroupsAreRefused(t *testing.T) {
	for _, reference := range []string{"$4", "${4}", "${third}", "${}", "${second", "$<third>", `\x{110000}`, `\u{D800}`} {
		if _, err := Parse("a"+reference, names); err == nil || !strings.Contains(err.Error(), reference) {
			t.Errorf("%s: got %v", reference, err)
		}
	}
}

func TestHints(t *testing.T) {
	for template, advice := range map[string]string{
		`\2`: "type $2", `\0`: "type $0", `\g<second>`: "${second}", `$second`: "${second}", `$+{second}`: "${second}", `$01`: "type $1",
		`a\rb`: `\n`, `\$1`: "$$", `\x41`: `\x{`, `\e`: `\x{`, `\uFEFF`: `\u{`, `\(a\)`: "leave", "$`": "group", `$'`: "group", `$+`: "$1",
		`$MATCH`: "$0", `?1x:y`: "conditionals", `\U0001F600`: `\u{`, `(?1a:b)`: "conditionals", `\u\u$1`: `\U$1\E`, `\U$1_$2`: `\E`,
		`\4 \\1 $$1 $other \d \r\n \U$1\E$2 \U$1, \u\L$2`: "",
	} {
		parsed, err := Parse(template, names)
		if err != nil {
			t.Fatal(err)
		}
		if hints := strings.Join(parsed.Hints, "\n"); !strings.Contains(hints, advice) || advice == "" && hints != "" {
			t.Errorf("%s: got %q, want %q", template, hints, advice)
		}
	}
	if parsed, err := Parse("$<b>", []string{"", ""}); err != nil || len(parsed.Hints) != 1 {
		t.Errorf("$<b> with no named group: %+v, %v", parsed, err)
	}
}

func TestPreserveCase(t *testing.T) {
	for _, c := range [][3]string{
		{"foo", "NewName", "newname"}, {"FOO1", "newName", "NEWNAME"}, {"Foo", "newName", "NewName"}, {"Foo", "BAR", "Bar"},
		{"fooBar", "NewName", "newName"}, {"Дом", "_élan", "_Élan"}, {"123", "New", "New"}, {"Foo", "", ""},
		{"foo-Bar_BAZ", "a1-bb_cc", "a1-Bb_CC"}, {"Foo_Bar", "new-name", "New-Name"}, {"FOO_BAR", "one", "ONE"}, {"Foo-Bar", "a-b-c", "A-b-c"},
		{"Red Wine", "white  beer", "White  Beer"}, {"A big CAT", "the small dog", "The small DOG"}, {"Foo-Bar", "a-b c", "A-B c"},
		{"Red\u00a0Wine_x", "a b_c", "A B_c"}, {"Red Wine", "cold white beer", "Cold white beer"},
		{" Foo", "new name", "New name"}, {"\tRed Wine ", "a1 bb", "A1 Bb"},
		{"UTF_8", "utf_le", "UTF_LE"}, {"_FOO", "new_name", "NEW_NAME"}, {"foo_1", "New_Name", "new_name"}, {"Foo_1", "new_name", "New_name"},
	} {
		if got := string(PreserveCase([]byte(c[0]), []byte(c[1]))); got != c[2] {
			t.Errorf("%q: got %q", c, got)
		}
	}
}

func FuzzTemplate(f *testing.F) {
	f.Add(`\u${second}$1\L\n$`)
	f.Fuzz(func(t *testing.T, template string) {
		if !utf8.ValidString(template) {
			return
		}
		if parsed, err := Parse(template, names); err == nil {
			got, _ := parsed.Expand(nil, text, bounds, "\n")
			got = PreserveCase(text, got)
			if !utf8.Valid(got) || strings.Contains(string(got), "\r") && !strings.ContainsAny(template, "dD") { // \x{D} is a CR
				t.Fatalf("got %q", got)
			}
		}
		// Escaped, any text stands for itself.
		parsed, err := Parse(strings.NewReplacer(`\`, `\\`, "$", "$$").Replace(template), names)
		if err != nil {
			t.Fatal(err)
		}
		got, _ := parsed.Expand(nil, text, bounds, "\n")
		if want := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(template); string(got) != want {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}
