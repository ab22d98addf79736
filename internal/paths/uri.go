package paths

// This file converts between file URIs and paths. On Windows a path is C:/dir or
// //host/share/dir. Its bytes need not be UTF-8, which is why go.lsp.dev/uri does not serve.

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
		host, rest = "", "/"+host+rest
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
	return len(name) >= 2 && (name[0]|0x20)-'a' < 26 && name[1] == ':'
}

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

// JoinURI returns the URI of a relative path in a folder, whose spelling it keeps.
func JoinURI(folder, relative string) string {
	return strings.TrimSuffix(folder, "/") + "/" + escape(relative)
}

// escape keeps slashes and the unreserved characters of RFC 3986, as VS Code does.
func escape(name string) string {
	const hex = "0123456789ABCDEF"
	var escaped []byte
	for i := range len(name) {
		b := name[i]
		switch {
		case (b|0x20)-'a' < 26 || b-'-' <= '9'-'-' || b == '_' || b == '~':
			if escaped != nil {
				escaped = append(escaped, b)
			}
		case escaped == nil:
			escaped = append(escaped, name[:i]...)
			fallthrough
		default:
			escaped = append(escaped, '%', hex[b>>4], hex[b&15])
		}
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
