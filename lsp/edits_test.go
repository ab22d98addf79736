package lsp

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"findls/internal/testkit"
)

type byteEditsResult struct {
	Count int
	Files []struct {
		URI, SHA256 string
		ByteEdits   [][3]any
	}
	Notices  []testkit.Notice
	Baseline string
}

// patched returns the bytes of each file after its byte edits.
func (e *editor) patched(result byteEditsResult, files map[string]string) map[string]string {
	e.t.Helper()
	patched := map[string]string{}
	for _, file := range result.Files {
		raw := files[e.name(file.URI)]
		e.equal(file.SHA256, fmt.Sprintf("%x", sha256.Sum256([]byte(raw))))
		for _, edit := range slices.Backward(file.ByteEdits) {
			start, length := int(edit[0].(float64)), int(edit[1].(float64))
			inserted, err := base64.StdEncoding.DecodeString(edit[2].(string))
			e.must(err)
			raw = raw[:start] + string(inserted) + raw[start+length:]
		}
		patched[e.name(file.URI)] = raw
	}
	return patched
}

func (e *editor) replaceBytes(pattern, replacement string) (result byteEditsResult) {
	e.t.Helper()
	e.must(e.Call("findls/replace", object{"query": object{"pattern": pattern, "regex": true}, "replacement": replacement, "byteEdits": true}, &result))
	return result
}

func TestByteEditsChangeNoOtherByte(t *testing.T) {
	random := rand.New(rand.NewPCG(22, 1))
	codecs := map[string]struct {
		codec encoding.Encoding
		mark  string
		other []string // text that it can hold
		stray string   // bytes that it cannot read
	}{
		"utf8":   {unicode.UTF8, "", []string{"é", "😀"}, ""},
		"bom":    {unicode.UTF8, "\xef\xbb\xbf", []string{"é", "😀"}, "\xff"},
		"utf16":  {unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "\xfe\xff", []string{"é", "😀"}, "\xdc\x00"},
		"cp1252": {charmap.Windows1252, "", []string{"é", "€"}, "\x81"},
		"sjis":   {japanese.ShiftJIS, "", []string{"表", "ソ"}, "\xfa\x4a"}, // a character that is written back otherwise
	}
	e := start(t, nil, settings(object{"encodings": object{"sjis": "shift_jis", "cp1252": "windows-1252"}}), positions("utf-32"))
	for range testkit.Rounds(40) {
		files, want := map[string]string{}, map[string]string{}
		for name, c := range codecs {
			encode := func(text string) string {
				encoded, err := c.codec.NewEncoder().String(text)
				e.must(err)
				return encoded
			}
			files[name], want[name] = c.mark+encode("old"), c.mark+encode("<old>")
			for range random.IntN(20) {
				pieces := append([]string{"old", " ", "\n", "\r\n", "\r"}, c.other...)
				piece := pieces[random.IntN(len(pieces))]
				stray := []string{"", "", c.stray}[random.IntN(3)]
				files[name] += stray + encode(piece)
				want[name] += stray + encode(strings.Replace(piece, "old", "<old>", 1))
			}
			e.write(name, files[name])
		}
		e.equal(e.patched(e.replaceBytes("old", "<$0>"), files), want)
	}
}

func TestAnUnmodifiedDocumentGetsTheByteEditsOfItsFile(t *testing.T) {
	files := map[string]string{"mixed": "a x\r\nb\nc\r\n", "typed": "a x\nb\n", "misread": "\xe9 a x\nb"}
	e := start(t, files)
	e.openAs("mixed", "a x\r\nb\r\nc\r\n", false)
	e.openAs("typed", "a x\nb!\n", true)
	e.openAs("misread", "\ufffd a x\nb", false)
	result := e.replaceBytes(`x\nb\n?`, "[$0]")
	e.equal(len(result.Files), 3)
	e.equal(result.Files[2].SHA256, "") // only the editor has that text
	result.Files = result.Files[:2]
	e.equal(e.patched(result, files), map[string]string{"mixed": "a [x\r\nb\n]c\r\n", "misread": "\xe9 a [x\nb]"})
	e.contains(e.replaceBytes("x", "é").Notices[0].Message, "misread: left alone: it was read as UTF-8")
}

func TestAFileThatCannotHoldTheNewTextIsNamed(t *testing.T) {
	files := map[string]string{"legacy": "old caf\xe9\n", "plain": "old\n"}
	e := start(t, files)
	reasons := func(result byteEditsResult) (all string) {
		for _, notice := range result.Notices {
			if notice.Reason != "" {
				all += e.name(notice.URI) + " " + notice.Reason
			}
		}
		return all
	}
	result := e.replaceBytes("old", "日")
	e.equal([]any{e.patched(result, files), result.Count, reasons(result)}, []any{map[string]string{"plain": "日\n"}, 1, "legacy encoding"})

	// A save must not take that file's edit as written.
	var excerpt excerptResult
	e.must(e.Call("findls/excerpts", query("old"), &excerpt))
	draft := object{"text": excerpt.Text, "rows": excerpt.Rows}
	e.must(e.Call("findls/writeBack", with(object{"edited": strings.ReplaceAll(excerpt.Text, "old", "日"), "byteEdits": true}, draft), &result))
	e.equal([]any{result.Count, reasons(result)}, []any{1, "legacy encoding"})
	e.contains(e.raw("findls/written", with(object{"baseline": result.Baseline}, draft)), "1: old café", "1: 日")
}

func TestTrackFollowsAFileThroughItsDeletion(t *testing.T) {
	e := start(t, map[string]string{"a": "top\n😀 x x\n"})
	var result struct {
		State, SHA256 string
		Ranges        []testkit.Range
		Lost          int
	}
	track := func(added ...testkit.Position) string {
		e.must(e.Call("findls/track", object{"uri": e.uri("a"), "state": result.State, "add": added}, &result))
		return fmt.Sprint(result.Ranges, result.Lost)
	}
	e.equal(track(testkit.Position{Line: 1, Character: 5}), "[1:5-1:5] 0")
	e.equal(result.SHA256, e.replaceBytes("x", "y").Files[0].SHA256)
	e.must(testkit.RemoveAll(e.path("a")))
	e.equal(track(), "[] 1")
	e.write("a", "new\ntop\n\t😀 x x\n")
	e.equal(track(), "[2:5-2:6] 0")
	e.write("a", "new\ntop\n")
	e.equal(track(), "[] 1")
	e.refused("findls/track", object{"uri": e.uri("a"), "state": "x"}, -32602, "state: ")
}
