package globadvice

import (
	"os"
	"strings"
	"unicode/utf8"

	"findls/internal/paths"
)

// nearest returns the name that is fewest typos away from a word, or "" if none is
// near. It ignores case. If several are equally near, the first in byte order wins.
func nearest(word string, names []string) (best string) {
	letters := utf8.RuneCountInString(strings.Trim(word, "*."))
	if letters == 0 {
		return ""
	}
	// A word of one letter may have no typo, and one of eight or more letters may have two.
	fewest := min(2, (letters+4)/6)
	wanted := []rune(strings.ToLower(word))
	for _, name := range names {
		if name == word {
			return name
		}
		if excess := utf8.RuneCountInString(name) - len(wanted); max(excess, -excess) > fewest {
			continue
		}
		count := typos(wanted, []rune(strings.ToLower(name)), fewest)
		if count < fewest || count == fewest && (best == "" || name < best) {
			best = name
			fewest = count
		}
	}
	return best
}

// typos counts the characters to add, drop, change or swap to turn a into b. If that
// takes more than most, it returns most+1.
func typos(a, b []rune, most int) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if len(a) == 0 || len(b) == 0 {
		return min(len(a)+len(b), most+1)
	}
	if most == 0 {
		return 1
	}
	dropped := typos(a[1:], b, most-1)
	added := typos(a, b[1:], most-1)
	changed := typos(a[1:], b[1:], most-1)
	rest := min(dropped, added, changed)
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		swapped := typos(a[2:], b[2:], most-1)
		rest = min(rest, swapped)
	}
	return 1 + rest
}

// nearPath returns a path on disk that is a few typos away from a missing one, or "".
func nearPath(name string) string {
	if _, err := os.Stat(name); err == nil {
		return name
	}
	if paths.Parent(name) == name {
		return ""
	}
	folder := nearPath(paths.Parent(name))
	if folder == "" {
		return ""
	}
	entries, _ := os.ReadDir(folder) // what cannot be listed has nothing to propose
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	near := nearest(paths.Base(name), names)
	if near == "" {
		return ""
	}
	path := paths.Join(folder, near)
	if _, err := os.Stat(path); err != nil { // it may be a link that leads nowhere
		return ""
	}
	return path
}
