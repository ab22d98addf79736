package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"findls/internal/paths"
)

// targets are the files and folders to search. They map the absolute path of each to
// the argument that named it, so that results can be printed as the user typed them.
// The current folder, if it was named by giving no path, has the argument "".
type targets map[string]string

func resolveTargets(arguments []string) (targets, error) {
	if len(arguments) == 0 {
		here, err := filepath.Abs(".")
		return targets{filepath.ToSlash(here): ""}, err
	}
	t := targets{}
	for _, argument := range arguments {
		if argument == stdinArgument {
			continue
		}
		absolute, err := filepath.Abs(resolveDotDot(argument))
		if err != nil {
			return nil, err
		}
		// Results come as URIs. Converting to a URI and back spells the path as they will.
		uri := paths.ToURI(filepath.ToSlash(absolute))
		name, _ := paths.FromURI(uri)
		t[name] = argument
	}
	return t, nil
}

// resolveDotDot follows each .. in a path as the system does. filepath.Abs would drop it
// with the name before it, which leads to the wrong folder if that name is a link.
func resolveDotDot(name string) string {
	parts := strings.Split(filepath.ToSlash(name), "/")
	if !slices.Contains(parts, "..") {
		return name
	}
	if here, err := filepath.Abs("."); err == nil && !filepath.IsAbs(name) {
		name = here + string(filepath.Separator) + name
	}
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		return resolved
	}
	return name
}

// uris returns the URIs of the targets, in order.
func (t targets) uris() (uris []string) {
	for name := range t {
		uris = append(uris, paths.ToURI(name))
	}
	slices.Sort(uris)
	return uris
}

// display returns the path to print for a result. That is the argument of the nearest
// target at or above it, followed by the path from that target to the result.
func (t targets) display(uri string) string {
	if uri == stdinName {
		return stdinName
	}
	name, _ := paths.FromURI(uri)
	for above := name; ; above = paths.Parent(above) {
		argument, isTarget := t[above]
		relative, _ := paths.Relative(above, name)
		switch {
		case isTarget && (relative == "" || argument == "" || os.IsPathSeparator(argument[len(argument)-1])):
			return argument + filepath.FromSlash(relative)
		case isTarget:
			return argument + filepath.FromSlash("/"+relative)
		case above == paths.Parent(above): // the root, and no target was on the way
			return filepath.FromSlash(name)
		}
	}
}
