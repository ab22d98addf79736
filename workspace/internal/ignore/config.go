package ignore

import (
	"iter"
	"regexp"
	"strings"
	"sync"
)

// configItem matches what a git config file holds next: a comment, a section
// with perhaps a subsection, or a key with perhaps a value.
var configItem = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?s)^\s*(?:[#;][^\n]*` +
		`|\[([\w.-]+)(?:[ \t]+"((?:[^"\\]|\\.)*)")?\]` +
		`|([\w-]+)[ \t]*(=(?:[^"\\\n#;]|\\.|"(?:[^"\\\n]|\\.)*")*)?)`)
})

var unescape = strings.NewReplacer("\\\n", "", `\n`, "\n", `\t`, "\t", `\"`, `"`, `\\`, `\`, `"`, "")

// configEntries yields the keys and values of a git config file, up to its first
// error. Sections and keys come in lower case. Running git instead would need
// git, and would not say which files to watch.
func configEntries(content string) iter.Seq2[string, string] {
	return func(yield func(key, value string) bool) {
		rest, section := strings.ReplaceAll(strings.TrimPrefix(content, "\ufeff"), "\r\n", "\n"), ""
		for rest != "" {
			item := configItem().FindStringSubmatch(rest)
			if item == nil {
				return
			}
			rest = rest[len(item[0]):]
			name, subsection, key, assignment := item[1], item[2], item[3], item[4]
			if name != "" {
				if section = lowerASCII(name) + "."; subsection != "" {
					section += unescape.Replace(subsection) + "."
				}
			}
			value := "true"
			if assignment != "" {
				value = unescape.Replace(strings.TrimSpace(assignment[1:]))
			}
			if key != "" && !yield(section+lowerASCII(key), value) {
				return
			}
		}
	}
}
