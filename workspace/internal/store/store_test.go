package store

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"findls/index"
	"findls/internal/decode"
	"findls/workspace/internal/read"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/wordcount"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// sample returns the same contents every time. Its first file is ASCII, and its second is not.
func sample() *Contents {
	texts := []string{"plain TEXT, 2024-01-02 \t\r\n", "Größe 漢字 e\u0301\n", "\xff\xfea\x00", "caf\xe9", "\x00", strings.Repeat("a long_line; ", 6000) + "\nend"}
	for i := range 80 {
		texts = append(texts, fmt.Sprintf("int common_%d = other(%d);\n", i%4, i*i))
	}
	c := &Contents{Layout: &roots.Layout{Settings: roots.DefaultSettings(), Roots: []roots.Root{{Path: "/work"}}}, Vocabulary: new(wordcount.Vocabulary)}
	c.Rarity = index.LearnRarity(func(yield func([]byte) bool) { _ = yield([]byte(texts[0])) && yield([]byte(texts[6])) })
	var x index.Index
	for i, raw := range texts {
		text, reading := decode.Decode([]byte(raw), nil, decode.Windows1252)
		blocks, signatures := (&index.Signer{Rarity: c.Rarity}).Sign(text)
		stamp := read.Stamp{Identity: read.Identity{Device: 1, Inode: 1<<63 + uint64(i), Kind: read.Regular}, Size: int64(len(raw)), Modified: 2, Changed: 3, Links: 1}
		record := &read.Record{Stamp: stamp, Reading: reading, Length: len(text), Blocks: blocks, Words: new(wordcount.Counter).Count(c.Vocabulary, text)}
		name := fmt.Sprint("/work/", i)
		c.Files = append(c.Files, File{Path: name, RealPath: name, Record: record, ID: x.Add(signatures)})
	}
	c.Index = x.Snapshot()
	return c
}

// A store that was written before a change must not be read after it as if nothing had changed.
func TestTheVersionGrowsWithTheFormat(t *testing.T) {
	old := unicodeTables
	t.Cleanup(func() { unicodeTables = old })
	unicodeTables = "any"
	file, err := os.Create(filepath.Join(t.TempDir(), "store"))
	must(t, err)
	defer file.Close()
	must(t, sample().write(t.Context(), file, 7))
	written, err := os.ReadFile(file.Name())
	must(t, err)
	byVersion := map[int]string{1: "bd0bebec7d23b16c"}
	if got := fmt.Sprintf("%.8x", sha256.Sum256(written)); got != byVersion[formatVersion] {
		t.Errorf("the sample's hash is now %s: raise formatVersion, and add the hash under that version", got)
	}
}

func TestRecordsComeBackWhole(t *testing.T) {
	c := sample()
	path, err := Folder(t.TempDir()).Save(t.Context(), c)
	must(t, err)
	loaded, err := Load(path, WithWords, func(err error) { t.Error(err) })
	must(t, err)
	defer loaded.Close()
	loaded.Signatures.Verify(t.Context())
	for _, file := range c.Files {
		number, ok := loaded.Find(c.Layout, file.Path, file.RealPath)
		if got, want := fmt.Sprint(&loaded.Records[number]), fmt.Sprint(file.Record); !ok || got != want {
			t.Errorf("%s:\n got %s\nwant %s", file.Path, got, want)
		}
	}

	loaded.unicodeTables = "others"
	_, hasASCII := loaded.Find(c.Layout, "/work/0", "/work/0")
	_, hasOther := loaded.Find(c.Layout, "/work/1", "/work/1")
	if !hasASCII || hasOther {
		t.Errorf("under other Unicode tables, it has the ASCII file: %v, and the other: %v", hasASCII, hasOther)
	}
}

func TestAnotherVersionIsRefusedAndLeftAlone(t *testing.T) {
	c, folder := sample(), Folder(t.TempDir())
	other := folder.newPath(c.Layout)
	must(t, os.WriteFile(other, header{}.encode(formatVersion+1), 0o600))
	if _, err := Load(other, WithWords, nil); !errors.Is(err, ErrOtherVersion) {
		t.Errorf("got %v", err)
	}
	_, err := folder.Save(t.Context(), c)
	must(t, err)
	last, err := folder.Save(t.Context(), c)
	must(t, err)
	if got := folder.Of(c.Layout); len(got) != 2 || !slices.Contains(got, other) || !slices.Contains(got, last) {
		t.Errorf("got %v", got)
	}
}

func TestTrim(t *testing.T) {
	folder := t.TempDir()
	const day = 24 * time.Hour
	for _, f := range []struct {
		name string
		size int64
		age  time.Duration
	}{
		{"1-1-1.findls-index", maxTotalSize / 2, 40 * day}, // in use
		{"1-0-1.findls-index", 1, 0},
		{"2-1-1.findls-index", maxTotalSize / 3, day},
		{"3-1-1.findls-index", maxTotalSize / 3, 2 * day},
		{"4-1-1.findls-index", 1, 3 * day},
		{"5-1-1.findls-index", 1, 31 * day},
		{"6-1-1.findls-index.tmp", 1, time.Minute},
		{"7-1-1.findls-index.tmp", 1, time.Hour},
		{"notes.findls-index", 1, 400 * day},
	} {
		path := filepath.Join(folder, f.name)
		must(t, os.WriteFile(path, nil, 0o600))
		must(t, os.Truncate(path, f.size))
		must(t, os.Chtimes(path, time.Now(), time.Now().Add(-f.age)))
	}
	Folder(folder).Trim(filepath.Join(folder, "1-1-1.findls-index"))
	left, err := os.ReadDir(folder)
	must(t, err)
	got := ""
	for _, item := range left {
		got += item.Name()[:1]
	}
	if got != "1246n" {
		t.Errorf("left are %s", got)
	}
}
