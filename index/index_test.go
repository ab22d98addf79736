package index

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"findls/internal/lines"
	"findls/internal/simd"
)

func shrinkBlocks(t *testing.T, size int) {
	old := blockSize
	blockSize = size
	t.Cleanup(func() { blockSize = old })
}

func randomText(random *rand.Rand, words int) string {
	var text strings.Builder
	for range words {
		for range 1 + random.IntN(9) {
			text.WriteRune([]rune("abcdefghijklmnopqrstuvwxyzKS_дЖé")[random.IntN(26+random.IntN(7))])
		}
		text.WriteString([]string{" ", " ", "\t", ", ", "\n", "\r\n", "\r"}[random.IntN(7)])
	}
	return text.String()
}

// add stores a text, and returns the text of each of its blocks.
func add(t *testing.T, x *Index, signer *Signer, text string) (ID, []string) {
	blocks, signatures := signer.Sign([]byte(text))
	var pieces []string
	for _, block := range slices.Backward(blocks) {
		before := text[:block.Offset]
		if lines.Start([]byte(text), len(before)) != len(before) || int(block.Line) != lines.Count([]byte(before)) ||
			strings.HasSuffix(before, "\r") && text[len(before)] == '\n' {
			t.Fatalf("block %+v does not start that line of %q", block, text)
		}
		pieces = append(pieces, text[block.Offset:])
		text = before
	}
	if text != "" {
		t.Fatalf("%q is in no block", text)
	}
	slices.Reverse(pieces)
	return x.Add(signatures), pieces
}

func offered(s *Snapshot, q Query) map[blockRef]bool {
	found := map[blockRef]bool{}
	s.Filter(q, func(id ID, block int) { found[blockRef{id, int32(block)}] = true })
	return found
}

func TestNoMatchIsDroppedThroughChanges(t *testing.T) {
	shrinkBlocks(t, 200)
	random := rand.New(rand.NewPCG(1, 2))
	x, signer, texts := new(Index), new(Signer), map[ID][]string{}
	check := func(s *Snapshot, texts map[ID][]string) {
		ids := slices.Sorted(maps.Keys(texts))
		pick := func() string {
			words := strings.Fields(strings.Join(texts[ids[random.IntN(len(ids))]], "") + " none")
			return words[random.IntN(len(words))]
		}
		for range 10 {
			a, b, c := pick(), pick(), pick()
			found := offered(s, Any(Contains(strings.ToUpper(a)), All(ContainsExactly(b), Any(Contains(c), NonASCII()))))
			for id, blocks := range texts {
				for i, block := range blocks {
					has := func(word string) bool { return strings.Contains(block, word) }
					if (has(a) || has(b) && (has(c) || has("é"))) && !found[blockRef{id, int32(i)}] {
						t.Fatalf("%q, or %q and %q: dropped %q", a, b, c, block)
					}
				}
			}
		}
	}
	for round := range 30 {
		before, textsBefore := x.Snapshot(), maps.Clone(texts)
		for _, id := range slices.Sorted(maps.Keys(texts)) {
			if random.IntN(5) == 0 {
				x.Remove(id)
				delete(texts, id)
			}
		}
		for range 1 + random.IntN(150) {
			id, blocks := add(t, x, signer, randomText(random, random.IntN(1<<random.IntN(10))))
			if _, taken := texts[id]; taken {
				t.Fatalf("ID %d was given twice", id)
			}
			texts[id] = blocks
		}
		if round == 10 { // from here on the index, and what is stored of it, has signatures of two rarities
			signer.Rarity = learnedSigner(random).Rarity
		}
		if round%7 == 6 {
			texts = replaceByStored(t, x, texts, random)
		}
		if random.IntN(3) > 0 {
			x.Compact()
		}
		check(x.Snapshot(), texts)
		if round > 0 {
			check(before, textsBefore)
		}
	}

	for id := range texts {
		x.Remove(id)
	}
	x.Compact()
	if x.Snapshot().Bytes() != 0 || len(x.free) != len(x.texts) {
		t.Errorf("an emptied index keeps %d bytes and %d IDs", x.Snapshot().Bytes(), len(x.texts)-len(x.free))
	}
}

func TestFewBlocksPassByChance(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	x, signer := new(Index), new(Signer)
	for range 2 * slabBlocks {
		add(t, x, signer, randomText(random, 200))
	}
	ascii, _ := add(t, x, signer, "only needle_in_here")
	x.Compact()
	if found := offered(x.Snapshot(), Contains("NEEDLE_IN_HERE")); len(found) > 2 || !found[blockRef{ascii, 0}] {
		t.Errorf("offered %v", found)
	}
	if offered(x.Snapshot(), ContainsExactly("NEEDLE_IN_HERE"))[blockRef{ascii, 0}] {
		t.Error("a block was offered for another case")
	}
	if found := offered(x.Snapshot(), NonASCII()); len(found) != 2*slabBlocks || found[blockRef{ascii, 0}] {
		t.Errorf("%d blocks passed for non-ASCII", len(found))
	}
}

func TestOtherSpellingsAndHugeLines(t *testing.T) {
	huge := strings.Repeat("x", 3*blockSize) + "far" + strings.Repeat("y", blockSize) + "end"
	for text, patterns := range map[string][]string{
		"\u212aelvin":        {"kelvin", "KEL", "vin"},
		"re\u0301sume\u0301": {"RÉSUMÉ", "resume"},
		"ΟΔΟΣ":               {"οδος"},
		"ab":                 {"a", "ab", ""},
		huge:                 {"xfary", "end", huge[blockSize:]},
	} {
		x := new(Index)
		add(t, x, new(Signer), text)
		for _, pattern := range patterns {
			if len(offered(x.Snapshot(), Contains(pattern))) != 1 {
				t.Errorf("%.20q was not offered for %.20q", text, pattern)
			}
		}
	}
}

// A block's grams are listed in pieces. The word here moves across the ends of the first two,
// in an ASCII block and in one whose text grams come from its skeleton.
func TestEveryGramOfALongBlockIsMarked(t *testing.T) {
	defer func(old int) { pieceSize = old }(pieceSize)
	pieceSize = 4096
	const word = "Unique"
	random, filler := rand.New(rand.NewPCG(5, 6)), make([]byte, 3*pieceSize)
	for i := range filler {
		filler[i] = "aB_ z@"[random.IntN(6)]
	}
	for _, start := range []string{"", "é"} {
		for _, pieceEnd := range []int{pieceSize, 2 * pieceSize} {
			for at := pieceEnd - 26; at < pieceEnd+8; at++ {
				for _, after := range []int{0, 3000} {
					text := slices.Concat([]byte(start), filler[:at], []byte(word), filler[at:at+after])
					x := new(Index)
					if _, blocks := add(t, x, new(Signer), string(text)); len(blocks) != 1 {
						t.Fatalf("the text has %d blocks, so this test shows nothing", len(blocks))
					}
					if len(offered(x.Snapshot(), ContainsExactly(word))) != 1 {
						t.Fatalf("missed at %d after %q, with %d bytes to follow", at, start, after)
					}
				}
			}
		}
	}
}

func TestEveryPathGivesTheSameSignatures(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 300 {
		text := []byte(randomText(random, random.IntN(1<<random.IntN(12))))
		_, got := new(Signer).Sign(text)
		restore := simd.Use(simd.Portable)
		_, want := new(Signer).Sign(text)
		restore()
		if !slices.EqualFunc(got.blocks, want.blocks, slices.Equal) {
			t.Fatalf("they differ for %q", text)
		}
	}
}

func ExampleQuery_String() {
	fmt.Println(All(Contains("foo"), Contains("x"), Any(Contains("bar"), NonASCII())))
	fmt.Println(Any(Contains("foo"), Contains("x")))
	// Output:
	// "foo" and ("bar" or non-ASCII)
	// every block
}

func TestSlabsSharedAmongCoresGiveTheSameRows(t *testing.T) {
	random, signer, q := rand.New(rand.NewPCG(5, 6)), new(Signer), Contains("needle")
	var slabs []*slab
	for i := range 8 * slabsPerCore {
		_, signatures := signer.Sign([]byte(randomText(random, 50) + strings.Repeat("needle", i%2)))
		slabs = append(slabs, newSlab([]entry{{signature: signatures.blocks[0]}}, nil))
	}
	for i, met := range filterSlabs(slabs, &q.root) {
		if met != slabs[i].filter(&q.root, slabs[i].allBlocks(), nil) || i%2 == 1 && met[0] != 1 {
			t.Errorf("slab %d: got %x", i, met[0])
		}
	}
}

func TestALongLineIsSignedInPiecesAsItIsWhole(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 5))
	parts := []string{"word", "Name", " ", "-", "2024", "é", "漢字", "aaaaaaaaaaaaaaaaaaaa", "\t", "_"}
	defer func(old int) { pieceSize = old }(pieceSize)
	for round := range 100 {
		var text []byte
		for range random.IntN(3000) {
			text = append(text, parts[random.IntN(5+5*(round%2))]...)
			text = append(text, "abcdefghij"[random.IntN(10)])
		}
		pieceSize = 1 << 20
		_, whole := new(Signer).Sign(text)
		pieceSize = 8 << random.IntN(6)
		if _, pieces := new(Signer).Sign(text); !reflect.DeepEqual(pieces, whole) {
			t.Fatalf("round %d: the signatures differ", round)
		}
	}
}
