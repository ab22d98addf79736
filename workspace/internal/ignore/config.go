package ignore

import (
	"iter"
	"regexp"
	"strings"
	"sync"
)

// configItem matches the next item of a git config file: a comment, a section header
// or a key. Its groups are the section, the subsection, the key, and "=" with the value.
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
		rest := strings.TrimPrefix(content, "\ufeff")
		rest = strings.ReplaceAll(rest, "\r\n", "\n")
		section := ""
		for rest != "" {
			item := configItem().FindStringSubmatch(rest)
			if item == nil {
				return
			}
			rest = rest[len(item[0]):]
			name, subsection, key, assignment := item[1], item[2], item[3], item[4]
			if name != "" {
				section = lowerASCII(name) + "."
				if subsection != "" {
					section += unescape.Replace(subsection) + "."
				}
			}
			value := "true" // a key with no value is a flag that is set
			if assignment != "" {
				value = unescape.Replace(strings.TrimSpace(assignment[1:]))
			}
			if key != "" && !yield(section+lowerASCII(key), value) {
				return
			}
		}
	}
}
