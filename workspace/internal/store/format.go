// Package store keeps the index of a workspace in a file, so that the next process need not build it.
//
// A store is a cache. It holds a [read.Record] and the signatures for each file, and whoever loads
// it must compare each record's stamp with the disk. It never holds a file's text, nor says which
// files are searched.
//
// A store is written under a temporary name, renamed, and never changed. So no process needs a
// lock, and one that is killed leaves at most a temporary file. Each save has a name of its own, as
// Windows cannot replace a file that is mapped. Readers map the file, and so share its pages.
//
// # The format, version 1
//
// A store is a header and then five sections, with nothing between them. The header has
// 124 bytes. Its numbers are little-endian, and each checksum is a CRC-32C.
//
//	offset  size
//	     0    12  "findls index"
//	    12     4  the version
//	    16     4  the checksum of those 12 letters, with the version as its seed
//	    20  5×20  for each section: its offset (8), its length (8) and its checksum (4; 0 for the rows)
//	   120     4  the checksum of the 120 bytes above
//
// All sections but the rows are made of these items (package pack):
//
//	n      a signed number, as [binary.AppendVarint] writes it
//	flag   an n that is 0 or 1
//	bytes  an n, and then that many bytes
//	[…]    an n, and then that many times what stands in the brackets
//
// Section 1, the rows, has the bulk of the signatures: each slab of the directory, in order (see
// package index). A slab of B blocks whose signatures have W words has 64×W rows. A row is ⌈B/64⌉
// little-endian words of 8 bytes, and its bit j says whether block j has the row's bit. The rows are
// cut into chunks, each of the least power of two of rows that makes 32 words or more. After each chunk
// come the 4 bytes of its checksum, whose seed is derived from the directory's and from the chunk's offset.
//
// Section 2, about, says what the records depend on besides the files:
//
//	[bytes]  the real paths of the roots
//	n        the number of files
//	n        how many files the workspace had when the rarity was learned
//	bytes    the versions of the Unicode tables
//	bytes    the name of the fallback encoding
//
// Section 3, the records, numbers the files from 0:
//
//	[ bytes        the real path
//	  n            the number of its decoding. The first use of a number is followed by the decoding:
//	               bytes×3 (declared encoding, encoding, guess), flag×4 (binary, lone CR, ASCII,
//	               verbatim), n (the length of the byte order mark)
//	  n×6          the stamp: device, inode, size, modified, changed, links
//	  n            the length of the decoded text
//	  [n n flag]   the blocks: offset, first line, and whether it is ASCII
//	]
//
// Section 4, the directory, has the rest of the signatures. A ref is two n: the number of a file and
// of its block. For a block that belongs to no file any more, the first is the number of files.
//
//	n        the seed for the rows' checksums
//	n        the number of files
//	[bytes]  the rarities, each a byte for every bucket of grams, or empty; the first is for new texts
//	[ n            the words in a signature of this size class
//	  n            the number of its rarity
//	  [ref]…       the blocks of each slab, until a slab with none
//	  [ref bytes]  the blocks that are in no slab, each with its signature as little-endian words
//	]
//
// Section 5, the words, has the counts of package wordcount:
//
//	[bytes n n]  the vocabulary: each word, how often it occurs, and in how many files
//	[n bytes]    for each file: how many words the vocabulary had, and the entries of its [wordcount.FileCounts]
package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"findls/internal/pack"
)

// formatVersion must grow with any change to what is written or to what it means: the
// layout, the grams, the blocks, the words, or how a file is decoded.
const formatVersion = 1

const magic = "findls index"

// unicodeTables names the tables by which text outside ASCII is indexed.
var unicodeTables = unicode.Version + " " + norm.Version

// The sections, in the order in which they are written.
const (
	rowsSection = iota
	aboutSection
	recordsSection
	directorySection
	wordsSection
	sections
)

// A header starts the file. Its numbers are little-endian.
type header struct {
	// These three are the same in every version.
	Magic           [len(magic)]byte
	Version         uint32
	VersionChecksum uint32

	Sections [sections]section
	Checksum uint32 // of all the above
}

type section struct {
	Offset, Length int64
	Checksum       uint32 // not for the rows
}

var headerSize = binary.Size(header{})

var (
	// ErrOtherVersion is the cause when another version of findls wrote a store.
	ErrOtherVersion = errors.New("it is from another version of findls")

	errNoStore  = errors.New("it does not start as a stored index does")
	errCutShort = errors.New("it is cut short")
	errChecksum = errors.New("a checksum is wrong")
)

func (h header) encode(version uint32) []byte {
	copy(h.Magic[:], magic)
	h.Version = version
	h.VersionChecksum = versionChecksum(version)
	encoded, _ := binary.Append(nil, binary.LittleEndian, h) // it fails only for a type of no fixed size
	covered := encoded[:len(encoded)-4]
	return binary.LittleEndian.AppendUint32(covered, pack.Checksum(0, covered))
}

// versionChecksum tells another version from a damaged number.
func versionChecksum(version uint32) uint32 { return pack.Checksum(version, []byte(magic)) }

func decodeHeader(encoded []byte, fileSize int64) (h header, err error) {
	_, err = binary.Decode(encoded, binary.LittleEndian, &h)
	last := h.Sections[sections-1]
	switch {
	case err != nil:
		return h, errCutShort
	case string(h.Magic[:]) != magic:
		return h, errNoStore
	case h.Version != formatVersion && h.VersionChecksum == versionChecksum(h.Version):
		return h, ErrOtherVersion
	case !bytes.Equal(h.encode(formatVersion), encoded):
		return h, errChecksum
	case last.Offset+last.Length > fileSize:
		return h, errCutShort
	}
	return h, nil
}

// About says what a store is of.
type About struct {
	Roots []string // real paths
	Files int
	// SampledFrom is the number of files that the workspace had when its index.Rarity was learned.
	SampledFrom int

	unicodeTables string
	fallback      string // the name of the encoding
}

func (a *About) encode() []byte {
	var w pack.Writer
	w.Int(len(a.Roots))
	for _, root := range a.Roots {
		w.String(root)
	}
	w.Int(a.Files)
	w.Int(a.SampledFrom)
	w.String(a.unicodeTables)
	w.String(a.fallback)
	return w
}

func decodeAbout(data []byte) (a About, err error) {
	r := pack.NewReader(data)
	for range r.Count() {
		a.Roots = append(a.Roots, r.Text())
	}
	a.Files = r.Int()
	a.SampledFrom = r.Int()
	a.unicodeTables = r.Text()
	a.fallback = r.Text()
	return a, r.Finish()
}
