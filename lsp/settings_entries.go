package lsp

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"findls/workspace"
)

// globSettings are the settings that hold globs. They can be given for the whole
// workspace, and for each of its folders.
type globSettings struct {
	exclude   []workspace.Glob
	encodings map[workspace.Glob]string
}

// folderSettings are the settings of each folder, by its URI.
type folderSettings map[string]globSettings

// merged returns the settings of all folders as one. Each glob still knows its folder.
func (f folderSettings) merged() globSettings {
	all := globSettings{encodings: map[workspace.Glob]string{}}
	for _, uri := range slices.Sorted(maps.Keys(f)) {
		all.exclude = append(all.exclude, f[uri].exclude...)
		maps.Copy(all.encodings, f[uri].encodings)
	}
	return all
}

// An entryParser parses a setting whose value is a list or an object: exclude, encodings
// or folders. An entry is one element of that list, or one member of that object.
//
// A bad entry is left out, and the user is warned of it. But if every entry is bad, the
// value as a whole is an error, and so the setting keeps its old value.
type entryParser struct {
	checkGlob func(workspace.Glob) error
	warn      func(format string, args ...any)

	setting string // the name of the setting, for warnings
	folder  string // inside the setting folders, the URI of the folder whose value is parsed
}

// reportBad takes the number of a value's good entries, and the problem with each bad one.
// It warns of the problems or, if no entry is good, returns them as an error.
func (p entryParser) reportBad(good int, bad []string) error {
	if good == 0 && len(bad) > 0 {
		return errors.New(strings.Join(bad, "; "))
	}
	for _, problem := range bad {
		if p.folder != "" {
			problem = fmt.Sprintf("for %s: %s", p.folder, problem)
		}
		p.warn("findls ignored an entry of the setting %q: %s", p.setting, problem)
	}
	return nil
}

// glob checks a pattern, and ties it to the folder if there is one.
func (p entryParser) glob(pattern string) (workspace.Glob, error) {
	g := workspace.Glob{Pattern: pattern, Folder: p.folder}
	return g, p.checkGlob(g)
}

func parseString(raw jsontext.Value) (string, error) {
	var value string
	if raw.Kind() != jsontext.KindString {
		return "", fmt.Errorf("%s must be a string", raw)
	}
	err := decode(raw, &value)
	return value, err
}

// exclude parses a list of globs.
func (p entryParser) exclude(entries []jsontext.Value) ([]workspace.Glob, error) {
	var good []workspace.Glob
	var bad []string
	for _, raw := range entries {
		pattern, err := parseString(raw)
		if err != nil {
			bad = append(bad, err.Error())
			continue
		}
		g, err := p.glob(pattern)
		if err != nil {
			bad = append(bad, err.Error())
			continue
		}
		good = append(good, g)
	}
	return good, p.reportBad(len(good), bad)
}

// encodings parses an object that has the name of an encoding for each glob.
func (p entryParser) encodings(byGlob map[string]jsontext.Value) (map[workspace.Glob]string, error) {
	good := map[workspace.Glob]string{}
	var bad []string
	for _, pattern := range slices.Sorted(maps.Keys(byGlob)) {
		g, err := p.glob(pattern)
		if err != nil {
			bad = append(bad, err.Error())
			continue
		}
		name, err := parseString(byGlob[pattern])
		if err == nil {
			name, err = parseEncodingName(name)
		}
		if err != nil {
			bad = append(bad, fmt.Sprintf("for %q: %v", pattern, err))
			continue
		}
		good[g] = name
	}
	return good, p.reportBad(len(good), bad)
}

// folders parses the setting folders, which has an object of settings for each URI. A
// folder whose object is bad keeps its old settings.
func (p entryParser) folders(byURI map[string]jsontext.Value, old folderSettings) (folderSettings, error) {
	all := folderSettings{}
	var bad []string
	for _, uri := range slices.Sorted(maps.Keys(byURI)) {
		settings := old[uri]
		err := set(&settings, globSettings{}, byURI[uri], func(values map[string]jsontext.Value) (globSettings, error) {
			return p.oneFolder(uri, values, old[uri])
		})
		if err != nil {
			bad = append(bad, fmt.Sprintf("for %s: %s", uri, problemOf(err)))
		}
		all[uri] = settings
	}
	return all, p.reportBad(len(all)-len(bad), bad)
}

// oneFolder parses the settings of a folder. A setting that is left out becomes empty,
// and a bad one keeps its old value.
func (p entryParser) oneFolder(uri string, values map[string]jsontext.Value, old globSettings) (globSettings, error) {
	p.folder = uri // p is a copy, so this lasts only for this folder
	var settings globSettings
	var bad []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		var err error
		switch name {
		case "exclude":
			settings.exclude = old.exclude
			err = set(&settings.exclude, nil, values[name], p.exclude)
		case "encodings":
			settings.encodings = old.encodings
			err = set(&settings.encodings, nil, values[name], p.encodings)
		default:
			err = errors.New(`a folder has only "exclude" and "encodings"`)
		}
		if err != nil {
			bad = append(bad, fmt.Sprintf("%s: %s", name, problemOf(err)))
		}
	}
	return settings, p.reportBad(len(values)-len(bad), bad)
}
