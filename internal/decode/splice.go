package decode

import (
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"

	"findls/internal/simd"
)

// An Edit puts new bytes in place of those from Start to End.
type Edit struct {
	Start, End int
	New        []byte
}

// Apply returns a copy of old with the edits made. They must be in order, and must not overlap.
func Apply(old []byte, edits []Edit) (edited []byte) {
	at := 0
	for _, edit := range edits {
		edited = append(append(edited, old[at:edit.Start]...), edit.New...)
		at = edit.End
	}
	return append(edited, old[at:]...)
}

// A File is the bytes of a file, and the text that they hold.
type File struct {
	encoding *Encoding
	mark     int    // the length of the byte order mark
	body     []byte // what follows the mark
	text     []byte
}

// ErrOtherText says that the bytes of a file do not hold the text that was expected.
var ErrOtherText = errors.New("it has changed")

// NewFile checks that a file's bytes hold a text, in the encoding that a Reading has named.
func NewFile(raw []byte, encodingName string, text []byte) (*File, error) {
	encoding, err := UTF8, error(nil)
	if encodingName != UTF8.Name {
		encoding, err = Lookup(encodingName)
	}
	if err != nil {
		return nil, err
	}
	_, reading := detect(raw, encoding)
	f := &File{encoding: encoding, mark: reading.Skip, body: raw[reading.Skip:], text: text}
	if !f.isVerbatim() && !bytes.Equal(encoding.decode(f.body), text) {
		return nil, ErrOtherText
	}
	return f, nil
}

func (f *File) isVerbatim() bool { return f.encoding == UTF8 && bytes.Equal(f.body, f.text) }

// ByteEdits turns edits to the text into edits to the file's bytes, one for one. Every
// other byte stays as it is, even one that the encoding does not define.
func (f *File) ByteEdits(edits []Edit) ([]Edit, error) {
	byteEdits := make([]Edit, len(edits))
	isVerbatim, rawOffset := f.isVerbatim(), f.rawOffsets()
	for i, edit := range edits {
		edit = withoutCommonEnds(edit, f.text)
		if isVerbatim {
			byteEdits[i] = edit
			continue
		}
		if bytes.ContainsRune(edit.New, utf8.RuneError) {
			return nil, fmt.Errorf("the new text would lose bytes that are not %s", f.encoding.Name)
		}
		if f.encoding == UTF8 && f.mark == 0 && simd.ASCIIPrefix(edit.New) < len(edit.New) && !mostlyUTF8(f.body, f.text) {
			return nil, errors.New("it was read as UTF-8 and is not, so the new text would be in another encoding than the rest")
		}
		encoded, err := f.encoding.codec.NewEncoder().Bytes(edit.New)
		if err != nil {
			return nil, fmt.Errorf("it is in %s, which lacks a character of the new text", f.encoding.Name)
		}
		byteEdits[i] = Edit{Start: rawOffset(edit.Start), End: rawOffset(edit.End), New: encoded}
	}
	// In an encoding with escape sequences, or beside a broken character, an edit can change how its neighbours read.
	if !isVerbatim && !bytes.Equal(f.encoding.decode(Apply(f.body, byteEdits)), Apply(f.text, edits)) {
		return nil, fmt.Errorf("it is in %s, and the edit would change the text around it", f.encoding.Name)
	}
	for i := range byteEdits {
		byteEdits[i].Start += f.mark
		byteEdits[i].End += f.mark
	}
	return byteEdits, nil
}

// rawOffsets returns a function that turns offsets in the text, given in order, into offsets in the body.
func (f *File) rawOffsets() func(textOffset int) int {
	decoder := f.encoding.codec.NewDecoder()
	inText, inBody := 0, 0
	return func(textOffset int) int {
		// A decoder stops at the first character for which it has no room.
		written, taken, _ := decoder.Transform(make([]byte, textOffset-inText), f.body[inBody:], true)
		inText += written
		inBody += taken
		return inBody
	}
}

// withoutCommonEnds narrows an edit to the characters that it changes.
func withoutCommonEnds(edit Edit, text []byte) Edit {
	for edit.Start < edit.End {
		_, size := utf8.DecodeRune(text[edit.Start:edit.End])
		if !bytes.HasPrefix(edit.New, text[edit.Start:edit.Start+size]) {
			break
		}
		edit.Start, edit.New = edit.Start+size, edit.New[size:]
	}
	for edit.Start < edit.End {
		_, size := utf8.DecodeLastRune(text[edit.Start:edit.End])
		if !bytes.HasSuffix(edit.New, text[edit.End-size:edit.End]) {
			break
		}
		edit.End, edit.New = edit.End-size, edit.New[:len(edit.New)-size]
	}
	return edit
}
