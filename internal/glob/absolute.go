package glob

import (
	"path"
	"strings"

	"findls/internal/paths"
)

// isAbsolute reports whether an alternative can be read as an absolute path.
func (g *Glob) isAbsolute(alternative string) bool {
	return strings.HasPrefix(alternative, "/") || g.windows && strings.HasPrefix(alternative[1:], ":/")
}

// relative rewrites an absolute alternative that lies in the root to start from there.
func (r Root) relative(alternative string) (relative string, ok bool) {
	if r.Path == "" || r.holdsLead(alternative) {
		return "", false
	}
	text := path.Clean(alternative)
	if strings.HasPrefix(alternative, "//") && strings.HasPrefix(r.Path, "//") { // a Windows share
		text = "/" + text
	}
	if strings.HasSuffix(alternative, "/") {
		text += "/"
	}
	onDisk := true
	for end := 1; end <= len(text); end++ {
		if end < len(text) && text[end] != '/' {
			continue
		}
		folder := unescape(text[:end])
		if r.isSpelled(folder) {
			return "." + text[end:], true
		}
		// It may get there by way of a link.
		onDisk = onDisk && exists(folder)
		if !onDisk {
			continue
		}
		if realPath := paths.Real(folder); paths.Within(r.Path, realPath) {
			below, _ := paths.Relative(r.Path, realPath)
			return "./" + escape(below) + text[end:], true
		}
	}
	return "", false
}

func (r Root) isSpelled(folder string) bool {
	own := strings.TrimSuffix(r.Path, "/")
	return folder == own || r.IgnoreCase && fold(folder) == fold(own)
}

// holdsLead reports whether the root holds the path that an alternative spells out
// before its first star. A leading slash then means the root, as it usually does: in
// the workspace /app, the glob /app is the folder /app/app if there is one.
func (r Root) holdsLead(alternative string) bool {
	lead := alternative
	if star := strings.IndexAny(lead, "*?"); star >= 0 {
		lead = lead[:strings.LastIndexByte(lead[:star], '/')]
	}
	return exists(r.Path + "/" + unescape(lead))
}
