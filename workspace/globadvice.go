package workspace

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
	"findls/workspace/internal/disk"
)

// advise says what to type in place of a glob that matches nothing, or returns "".
// A glob that it proposes is one that does select a file.
func (h *hinter) advise(ctx context.Context, filter *disk.Filter) string {
	text := filter.Glob.Text
	if rest, negated := strings.CutPrefix(text, "!"); negated {
		return fmt.Sprintf("to leave files out, give %q as an exclude glob", rest)
	}
	works := func(proposal string) bool {
		g, err := glob.Compile(proposal)
		return proposal != text && err == nil && ctx.Err() == nil && h.selects(h.layout.Bind(g)[0])
	}
	for _, proposal := range h.rewrites(text) {
		if works(proposal) {
			return fmt.Sprintf("did you mean %q?", proposal)
		}
	}
	if filter.Exists() {
		if h.scope.URIs != nil || h.scope.OpenOnly {
			return "what it names is there, but holds no file of this scope"
		}
		return "what it names is there, but holds no file"
	}
	if proposal := h.respell(text); works(proposal) {
		return fmt.Sprintf("did you mean %q?", proposal)
	}
	if h.leadsOutside(text) {
		return "it leads outside: to search another folder, name that folder, not a glob"
	}
	if strings.Contains(text, "/") && len(h.layout.Roots) == 1 {
		return "a glob with a slash starts at " + h.layout.Roots[0].Path
	}
	return "check its spelling"
}

var (
	listSeparator = regexp.MustCompile(`\s*[,;|]\s*|\s+`)
	regexAsGlob   = strings.NewReplacer(`.*`, `*`, `.+`, `*`, `\.`, `.`, `^`, ``, `$`, ``, `(`, `{`, `|`, `,`, `)`, `}`)
)

// rewrites lists what a glob may have meant in the syntax of other tools.
func (h *hinter) rewrites(text string) (proposals []string) {
	propose := func(proposal string) {
		if proposal != text && !slices.Contains(proposals, proposal) {
			proposals = append(proposals, proposal)
		}
	}
	trimmed := strings.Trim(text, " \t\"'")
	propose(trimmed)
	if items := listSeparator.Split(trimmed, -1); len(items) > 1 && !strings.ContainsAny(text, "{(") {
		propose("{" + strings.Join(slices.DeleteFunc(items, func(item string) bool { return item == "" }), ",") + "}")
	}
	propose(strings.ReplaceAll(text, `\`, "/"))
	propose(regexAsGlob.Replace(text))
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(text, "~/") {
		propose(filepath.ToSlash(home) + text[1:])
	}
	if !strings.ContainsAny(text, "/*") {
		propose("*." + strings.TrimPrefix(regexAsGlob.Replace(text), ".")) // an extension
	}
	if strings.Contains(text, "/") {
		path := strings.TrimPrefix(strings.TrimPrefix(text, "./"), "/")
		propose("**/" + path)
		if last := strings.LastIndex(text, "/*"); last >= 0 {
			propose(text[:last] + "/**" + text[last:])
		}
		propose(strings.TrimSuffix(text, "/")) // a file, not a folder
	}
	for _, root := range h.layout.Roots { // it starts above the folder, not in it
		if _, rest, found := strings.Cut("/"+text+"/", "/"+paths.Base(root.Path)+"/"); found && !filepath.IsAbs(text) {
			propose("./" + strings.TrimSuffix(rest, "/"))
		}
	}
	return proposals
}

// respell replaces each part of a glob that is near the name of a file or folder,
// or near an extension, with that.
func (h *hinter) respell(text string) string {
	if h.names == nil {
		h.names = h.collectNames()
	}
	parts := strings.Split(text, "/")
	for i, part := range parts {
		if near := nearest(part, h.names); near != "" {
			parts[i] = near
		}
	}
	return strings.Join(parts, "/")
}

// collectNames lists the names of the scope's files and folders, and *.x for each extension.
func (h *hinter) collectNames() []string {
	var names []string
	folders, extensions := map[string]bool{}, map[string]bool{}
	for name := range h.paths() {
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
func (h *hinter) leadsOutside(text string) bool {
	if text == ".." || strings.HasPrefix(text, "../") {
		return true
	}
	lead := filepath.ToSlash(text)
	if wildcard := strings.IndexAny(lead, "*?{"); wildcard >= 0 {
		lead = paths.Parent(lead[:wildcard])
	}
	if !filepath.IsAbs(lead) || paths.Parent(lead) == lead {
		return false
	}
	_, err := os.Stat(lead)
	return err == nil && !h.layout.Holds(paths.Real(lead))
}
