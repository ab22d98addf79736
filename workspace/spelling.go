package workspace

import (
	"os"
	"strings"
	"unicode/utf8"

	"findls/internal/paths"
)

// nearest returns the name that is fewest typos away from a word, or "" if none is
// near. Case counts for nothing. Of equals, the first in byte order wins.
func nearest(word string, names []string) (best string) {
	letters := utf8.RuneCountInString(strings.Trim(word, "*."))
	if letters == 0 {
		return ""
	}
	fewest := min(2, (letters+4)/6) // none for one letter, and two from eight on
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

// typos counts the characters to add, drop, change or swap to turn a into b. Past
// most, it returns one more than that.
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
	rest := min(typos(a[1:], b, most-1), typos(a, b[1:], most-1), typos(a[1:], b[1:], most-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = min(rest, typos(a[2:], b[2:], most-1))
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
	if _, err := os.Stat(paths.Join(folder, near)); near == "" || err != nil { // it may be a link that leads nowhere
		return ""
	}
	return paths.Join(folder, near)
}
