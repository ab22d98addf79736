package paths

// This file converts between file URIs and paths. It does not use go.lsp.dev/uri,
// because that package damages paths whose bytes are not UTF-8.

import (
	"net/url"
	"path"
	"runtime"
	"strings"
)

const isWindows = runtime.GOOS == "windows"

// FromURI returns the path that a URI names, if it names one on this machine.
func FromURI(uri string) (name string, ok bool) { return fromURI(uri, isWindows) }

func fromURI(uri string, windows bool) (name string, ok bool) {
	scheme, rest, _ := strings.Cut(uri, ":")
	if !strings.EqualFold(scheme, "file") {
		return "", false
	}
	// A # or ? counts as part of the name: editors put no fragment on a file.
	if unescaped, err := url.PathUnescape(rest); err == nil {
		rest = unescaped
	}
	if windows {
		rest = strings.ReplaceAll(rest, `\`, "/")
	}
	host := ""
	if after, found := strings.CutPrefix(rest, "//"); found {
		host, _, _ = strings.Cut(after, "/")
		rest = after[len(host):]
	}
	if strings.EqualFold(host, "localhost") {
		host = ""
	}
	switch {
	case !strings.HasPrefix(rest, "/"):
		return "", false
	case windows:
		return windowsPath(host, rest)
	}
	return path.Clean(rest), host == ""
}

// windowsPath gives each drive and host one spelling, as editors differ in their case.
func windowsPath(host, rest string) (name string, ok bool) {
	if host == "" && strings.HasPrefix(rest, "//") { // file:////host/share
		host, rest, _ = strings.Cut(rest[2:], "/")
	}
	if hasDrive(host) { // file://C:/dir
		rest = "/" + host + rest
		host = ""
	}
	switch {
	case host != "":
		return "//" + strings.ToLower(host) + path.Clean("/"+rest), true
	case hasDrive(rest[1:]):
		return strings.ToUpper(rest[1:3]) + path.Clean("/"+rest[3:]), true
	}
	return "", false
}

func hasDrive(name string) bool {
	return len(name) >= 2 && isLetter(name[0]) && name[1] == ':'
}

// isLetter reports whether b is an ASCII letter. Setting bit 5 puts one in lower case.
func isLetter(b byte) bool { return (b|0x20)-'a' < 26 }

// ToURI returns the URI of a path.
func ToURI(name string) string {
	switch {
	case hasDrive(name):
		return "file:///" + name[:2] + escape(name[2:])
	case strings.HasPrefix(name, "//"):
		return "file:" + escape(name)
	}
	return "file://" + escape(name)
}

// JoinURI appends a relative path to the URI of a folder. The folder's part stays
// spelled as it was given.
func JoinURI(folder, relative string) string {
	return strings.TrimSuffix(folder, "/") + "/" + escape(relative)
}

// escape percent-encodes all but slashes and the unreserved characters of RFC 3986, as
// VS Code does.
func escape(name string) string {
	const hex = "0123456789ABCDEF"
	var escaped []byte // nil until a byte needs escaping, which in most names none does
	for i := range len(name) {
		b := name[i]
		// The bytes from - to 9 are the hyphen, the dot, the slash and the digits.
		if isLetter(b) || '-' <= b && b <= '9' || b == '_' || b == '~' {
			if escaped != nil {
				escaped = append(escaped, b)
			}
			continue
		}
		if escaped == nil {
			escaped = append(escaped, name[:i]...)
		}
		escaped = append(escaped, '%', hex[b>>4], hex[b&15])
	}
	if escaped == nil {
		return name
	}
	return string(escaped)
}

// URIKey returns a string that is the same for all spellings of a URI, and only those.
func URIKey(uri string) string {
	if name, ok := FromURI(uri); ok {
		return name
	}
	return "\x00" + uri // no path starts like this
}

// Display returns what a person is shown for a URI: its path, if it has one.
func Display(uri string) string {
	if name, isLocal := FromURI(uri); isLocal {
		return name
	}
	return uri
}
