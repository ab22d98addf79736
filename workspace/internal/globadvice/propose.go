package globadvice

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"findls/internal/glob"
	"findls/internal/paths"
	"findls/workspace/internal/roots"
)

// advise says what to type in place of a glob that matches nothing, or returns "".
// A glob that it proposes is one that does select a file.
func (s *Scope) advise(ctx context.Context, filter *roots.Filter) string {
	text := filter.Glob.Text
	if rest, negated := strings.CutPrefix(text, "!"); negated {
		return fmt.Sprintf("to leave files out, give %q as an exclude glob", rest)
	}
	works := func(proposal string) bool {
		g, err := glob.Compile(proposal)
		return proposal != text && err == nil && ctx.Err() == nil && s.selects(s.Layout.Bind(g)[0])
	}
	for _, proposal := range s.rewrites(text) {
		if works(proposal) {
			return fmt.Sprintf("did you mean %q?", proposal)
		}
	}
	if filter.Exists() {
		if s.Targets != nil || s.OpenOnly {
			return "what it names is there, but holds no file of this scope"
		}
		return "what it names is there, but holds no file"
	}
	if proposal := s.respell(text); works(proposal) {
		return fmt.Sprintf("did you mean %q?", proposal)
	}
	if s.leadsOutside(text) {
		return "it leads outside: to search another folder, name that folder, not a glob"
	}
	if strings.Contains(text, "/") && len(s.Layout.Roots) == 1 {
		return "a glob with a slash starts at " + s.Layout.Roots[0].Path
	}
	return "check its spelling"
}

var (
	listSeparator = regexp.MustCompile(`\s*[,;|]\s*|\s+`)
	regexAsGlob   = strings.NewReplacer(`.*`, `*`, `.+`, `*`, `\.`, `.`, `^`, ``, `$`, ``, `(`, `{`, `|`, `,`, `)`, `}`)
)

// rewrites lists what a glob may have meant in the syntax of other tools.
func (s *Scope) rewrites(text string) (proposals []string) {
	propose := func(proposal string) {
		if proposal != text && !slices.Contains(proposals, proposal) {
			proposals = append(proposals, proposal)
		}
	}
	trimmed := strings.Trim(text, " \t\"'")
	propose(trimmed) // with the quotes of a shell
	if items := listSeparator.Split(trimmed, -1); len(items) > 1 && !strings.ContainsAny(text, "{(") {
		items = slices.DeleteFunc(items, func(item string) bool { return item == "" })
		propose("{" + strings.Join(items, ",") + "}") // a list of globs
	}
	propose(strings.ReplaceAll(text, `\`, "/")) // a Windows path
	propose(regexAsGlob.Replace(text))          // a regular expression
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(text, "~/") {
		propose(filepath.ToSlash(home) + text[1:])
	}
	if !strings.ContainsAny(text, "/*") {
		propose("*." + strings.TrimPrefix(regexAsGlob.Replace(text), ".")) // an extension
	}
	if strings.Contains(text, "/") {
		path := strings.TrimPrefix(strings.TrimPrefix(text, "./"), "/")
		propose("**/" + path) // a path at any depth
		if last := strings.LastIndex(text, "/*"); last >= 0 {
			propose(text[:last] + "/**" + text[last:]) // the subfolders too
		}
		propose(strings.TrimSuffix(text, "/")) // a file, not a folder
	}
	// The glob may start above a workspace folder, though globs are matched from inside that folder.
	for _, root := range s.Layout.Roots {
		_, rest, found := strings.Cut("/"+text+"/", "/"+paths.Base(root.Path)+"/")
		if found && !filepath.IsAbs(text) {
			propose("./" + strings.TrimSuffix(rest, "/"))
		}
	}
	return proposals
}

// respell corrects typos. It replaces each part of a glob by the nearest name of a file
// or folder, or by the nearest extension, if there is one.
func (s *Scope) respell(text string) string {
	if s.names == nil {
		s.names = s.collectNames()
	}
	parts := strings.Split(text, "/")
	for i, part := range parts {
		if near := nearest(part, s.names); near != "" {
			parts[i] = near
		}
	}
	return strings.Join(parts, "/")
}

// collectNames lists the names of the scope's files and folders, and *.x for each extension.
func (s *Scope) collectNames() []string {
	var names []string
	folders := map[string]bool{}
	extensions := map[string]bool{}
	for name := range s.paths() {
		base := paths.Base(name)
		names = append(names, base)
		extensions[filepath.Ext(base)] = true
		for folder := paths.Parent(name); !folders[folder]; folder = paths.Parent(folder) {
			folders[folder] = true
		}
	}
	for folder := range folders {
		names = append(names, paths.Base(folder))
	}
	for extension := range extensions {
		names = append(names, "*"+extension)
	}
	return names
}

// leadsOutside reports whether a glob starts with a real folder that is in none of the roots.
func (s *Scope) leadsOutside(text string) bool {
	if text == ".." || strings.HasPrefix(text, "../") {
		return true
	}
	prefix := filepath.ToSlash(text)
	if wildcard := strings.IndexAny(prefix, "*?{"); wildcard >= 0 {
		prefix = paths.Parent(prefix[:wildcard])
	}
	if !filepath.IsAbs(prefix) || paths.Parent(prefix) == prefix {
		return false
	}
	_, err := os.Stat(prefix)
	return err == nil && !s.Layout.Holds(paths.Real(prefix))
}
