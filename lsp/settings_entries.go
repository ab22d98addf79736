package lsp

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"findls/workspace"

	"github.com/go-json-experiment/json/jsontext"
)

// globSettings are those that can also be given for one workspace folder.
type globSettings struct {
	exclude   []workspace.Glob
	encodings map[workspace.Glob]string
}

// folderSettings are the settings of each folder, by its URI.
type folderSettings map[string]globSettings

func (f folderSettings) merged() globSettings {
	all := globSettings{encodings: map[workspace.Glob]string{}}
	for _, uri := range slices.Sorted(maps.Keys(f)) {
		all.exclude = append(all.exclude, f[uri].exclude...)
		maps.Copy(all.encodings, f[uri].encodings)
	}
	return all
}

// An entryParser reads the settings that have entries: exclude, encodings and folders.
//
// A bad entry is left out, and the user hears of it. A value that has bad entries
// and no good one is bad as a whole. That is an error, so the old value stays.
type entryParser struct {
	checkGlob func(workspace.Glob) error
	warn      func(format string, args ...any)

	setting string // the one being read
	folder  string // the URI whose part of the folders setting is being read, if any
}

func (p entryParser) at(setting string) entryParser {
	p.setting = setting
	return p
}

// conclude reports the bad entries of a value, or returns them if it has no other.
func (p entryParser) conclude(good int, bad []string) error {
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

func (p entryParser) glob(pattern string) (workspace.Glob, error) {
	g := workspace.Glob{Pattern: pattern, Folder: p.folder}
	return g, p.checkGlob(g)
}

func parseString(raw jsontext.Value) (string, error) {
	var value string
	if raw.Kind() != '"' {
		return "", fmt.Errorf("%s must be a string", raw)
	}
	err := decode(raw, &value)
	return value, err
}

func (p entryParser) exclude(entries []jsontext.Value) ([]workspace.Glob, error) {
	var good []workspace.Glob
	var bad []string
	for _, raw := range entries {
		var g workspace.Glob
		pattern, err := parseString(raw)
		if err == nil {
			g, err = p.glob(pattern)
		}
		if err != nil {
			bad = append(bad, err.Error())
			continue
		}
		good = append(good, g)
	}
	return good, p.conclude(len(good), bad)
}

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
	return good, p.conclude(len(good), bad)
}

// folders reads the folders setting. A folder whose value is bad keeps its old one.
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
	return all, p.conclude(len(all)-len(bad), bad)
}

// oneFolder reads a folder's settings. One that is left out is empty, and one that
// is bad keeps its old value.
func (p entryParser) oneFolder(uri string, values map[string]jsontext.Value, old globSettings) (settings globSettings, err error) {
	p.folder = uri
	var bad []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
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
	return settings, p.conclude(len(values)-len(bad), bad)
}
