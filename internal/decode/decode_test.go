package decode

import (
	"bytes"
	"strings"
	"testing"
	"unicode/utf8"
)

func saved(t *testing.T, e *Encoding, text string) string {
	raw, err := e.codec.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return raw
}

func TestDecode(t *testing.T) {
	const sample, russian = "😀 naïve\r\n", "Съешь ещё этих мягких булок\n"
	shiftJIS, _ := Lookup("shift_jis")
	for _, c := range []struct {
		name, raw      string
		declared       *Encoding
		text, encoding string
		guessed        bool
	}{
		{"empty", "", nil, "", "utf-8", false},
		{"UTF-8", sample, nil, sample, "utf-8", false},
		{"a mark beats the setting", "\ufeff" + sample, shiftJIS, sample, "utf-8", false},
		{"only one mark goes", "\ufeff\ufeffa", nil, "\ufeffa", "utf-8", false},
		{"a mark and a bad byte", "\ufeffa\xe9", nil, "a\ufffd", "utf-8", false},
		{"UTF-16LE", saved(t, utf16LE, "\ufeff"+sample), nil, sample, "utf-16le", false},
		{"UTF-16BE", saved(t, utf16BE, "\ufeff"+sample), nil, sample, "utf-16be", false},
		{"UTF-32LE", saved(t, utf32LE, "\ufeff"+sample), nil, sample, "utf-32le", false},
		{"UTF-32BE", saved(t, utf32BE, "\ufeff"+sample), nil, sample, "utf-32be", false},
		{"a lone surrogate", "\xff\xfea\x00\x00\xd8b\x00", nil, "a\ufffdb", "utf-16le", false},
		{"bare UTF-16LE", saved(t, utf16LE, sample), nil, sample, "utf-16le", true},
		{"bare UTF-16BE", saved(t, utf16BE, russian), nil, russian, "utf-16be", true},
		{"declared UTF-32", saved(t, utf32BE, sample), utf32BE, sample, "utf-32be", false},
		{"declared", "\x8c\x9f\x8d\xf5", shiftJIS, "検索", "shift_jis", false},
		{"mostly UTF-8", "éöñ \xe2\x82 \xff", nil, "éöñ \ufffd \ufffd", "utf-8", true},
		{"a tie", "é\xe9", nil, "Ã©é", "windows-1252", true},
		{"fallback", "\x80 gr\xf6\xdfe", nil, "€ größe", "windows-1252", true},
		{"a late NUL", strings.Repeat("a", HeadSize) + "\x00", nil, strings.Repeat("a", HeadSize) + "\x00", "utf-8", false},
	} {
		text, reading := Decode([]byte(c.raw), c.declared, Windows1252)
		if string(text) != c.text || reading.Encoding != c.encoding || (reading.Guess != "") != c.guessed {
			t.Errorf("%s: got %q, %+v", c.name, text, reading)
		}
	}
}

func TestBinary(t *testing.T) {
	for _, raw := range []string{"\x7fELF\x02\x01\x01\x00\x00\x00hit", "\x00", "hit\x00", "one\x00two\x00six\x00!", "\x01\x00\x02\x00\x03\x00", "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR"} {
		if _, reading := Decode([]byte(raw), nil, Windows1252); !reading.Binary || !IsBinary([]byte(raw), Windows1252) {
			t.Errorf("%q passed for text: %+v", raw, reading)
		}
	}
}

func TestADeclaredEncodingComesBeforeEvidentUTF16(t *testing.T) {
	if _, reading := Decode([]byte(saved(t, utf16LE, "some text\n")), Windows1252, Windows1252); !reading.Binary {
		t.Errorf("got %+v", reading)
	}
}

func TestLookup(t *testing.T) {
	for name, want := range map[string]string{
		"UTF8": "utf-8", "utf8bom": "utf-8", "utf-16": "utf-16le", "UTF_32BE": "utf-32be", "latin1": "windows-1252",
		"cp1251": "windows-1251", "windows1250": "windows-1250", "iso885915": "iso-8859-15", "cp437": "ibm437",
		"shiftjis": "shift_jis", "sjis": "shift_jis", "euckr": "euc-kr", "gb2312": "gbk", "macroman": "macintosh",
		"koi8r": "koi8-r", "cp950": "big5", "cp874": "windows-874",
	} {
		if e, err := Lookup(name); err != nil || e.Name != want {
			t.Errorf("%s: got %+v, %v, want %s", name, e, err, want)
		}
	}
	for _, name := range []string{"", "klingon", "utf-7", "replacement"} {
		if e, err := Lookup(name); err == nil {
			t.Errorf("%q was taken for %s", name, e.Name)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\x00\xd8"), uint8(0))
	names := []string{"", "utf-8", "utf-16be", "utf-32le", "shift_jis", "gb18030", "iso-2022-jp", "big5"}
	f.Fuzz(func(t *testing.T, raw []byte, choice uint8) {
		declared, _ := Lookup(names[int(choice)%len(names)])
		text, reading := Decode(raw, declared, Windows1252)
		if !utf8.Valid(text) || reading.Verbatim && !bytes.Equal(text, raw[reading.Skip:]) || reading.Binary != IsBinary(raw, declared) {
			t.Fatalf("got %q, %+v", text, reading)
		}
	})
}
