package decode

import (
	"bytes"
	"fmt"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	xunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// An Encoding is a way of saving text.
type Encoding struct {
	Name  string // the usual name, in lower case
	codec encoding.Encoding
	wide  bool // its code units are wider than a byte, so text in it has NUL bytes
}

// The encodings that are recognised or assumed.
var (
	UTF8        = &Encoding{"utf-8", xunicode.UTF8, false}
	Windows1252 = &Encoding{"windows-1252", charmap.Windows1252, false}

	utf16LE = &Encoding{"utf-16le", xunicode.UTF16(xunicode.LittleEndian, xunicode.IgnoreBOM), true}
	utf16BE = &Encoding{"utf-16be", xunicode.UTF16(xunicode.BigEndian, xunicode.IgnoreBOM), true}
	utf32LE = &Encoding{"utf-32le", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), true}
	utf32BE = &Encoding{"utf-32be", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), true}
)

// decode converts to UTF-8. Bytes that the encoding does not define become U+FFFD.
func (e *Encoding) decode(raw []byte) []byte {
	text, err := e.codec.NewDecoder().Bytes(raw)
	if err != nil { // the decoders replace bad input and are not known to fail
		return bytes.ToValidUTF8(raw, []byte(string(unicode.ReplacementChar)))
	}
	return text
}

// Lookup finds an encoding by a name that the web, IANA, VS Code or Vim gives it.
func Lookup(name string) (*Encoding, error) {
	if name == Windows1252.Name { // the default; building the table for it would slow every start
		return Windows1252, nil
	}
	if e := byName()[normalizeName(name)]; e != nil {
		return e, nil
	}
	for _, get := range []func(string) (encoding.Encoding, error){htmlindex.Get, ianaindex.IANA.Encoding} {
		if codec, err := get(name); err == nil && codec != nil {
			if e := byName()[normalizeName(nameOf(codec))]; e != nil {
				return e, nil
			}
		}
	}
	return nil, fmt.Errorf("unknown encoding %q", name)
}

// normalizeName removes the differences between spellings of a name, so that Shift_JIS
// becomes shiftjis.
func normalizeName(name string) string {
	return strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name))
}

func nameOf(codec encoding.Encoding) string {
	name, err := ianaindex.MIME.Name(codec)
	if err != nil {
		name, _ = htmlindex.Name(codec) // empty if the web standard has no name for it either
	}
	return strings.ToLower(name)
}

// byName returns the encodings by their normalized names and aliases.
var byName = sync.OnceValue(func() map[string]*Encoding {
	all := map[string]*Encoding{}
	for _, family := range [][]encoding.Encoding{charmap.All, japanese.All, korean.All, simplifiedchinese.All, traditionalchinese.All} {
		for _, codec := range family {
			if name := nameOf(codec); name != "" {
				all[normalizeName(name)] = &Encoding{Name: name, codec: codec}
			}
		}
	}
	for _, e := range []*Encoding{UTF8, Windows1252, utf16LE, utf16BE, utf32LE, utf32BE} {
		all[normalizeName(e.Name)] = e
	}
	for alias, name := range map[string]string{
		"utf8bom": "utf8", "utf16": "utf16le", "utf32": "utf32le", "macroman": "macintosh",
		"cp932": "shiftjis", "cp936": "gbk", "cp949": "euckr", "cp950": "big5", "big5hkscs": "big5",
		"cp874": "windows874", "iso885911": "windows874", "koi8ru": "koi8u",
	} {
		all[alias] = all[name]
	}
	return all
})
