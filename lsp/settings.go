package lsp

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/go-json-experiment/json/jsontext"
	"go.lsp.dev/protocol"

	text "findls/internal/decode"
	"findls/internal/fault"
	"findls/workspace"
)

func (s *server) didChangeConfiguration(raw []byte) error {
	var params struct {
		Settings struct {
			Findls jsontext.Value `json:"findls"`
		} `json:"settings"`
	}
	if err := decode(raw, &params); err != nil {
		return err
	}
	s.applySettings(s.workspace.Config(), params.Settings.Findls)
	s.registerFeatures()
	return nil
}

// applySettings changes the settings that are named. A bad one keeps its value,
// the user hears of it, and the others still apply.
func (s *server) applySettings(config workspace.Config, raw jsontext.Value) {
	var values map[string]jsontext.Value
	if decode(raw, &values) != nil {
		s.notifier.warn("findls ignored its settings: they must be an object")
	}
	entries := entryParser{checkGlob: config.GlobChecker(s.ctx), warn: s.notifier.warn}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if err := s.applySetting(&config, entries, name, values[name]); err != nil {
			s.notifier.warn("findls ignored the setting %q: %s", name, problemOf(err))
		}
	}
	ofFolders := s.folderGlobs.merged()
	config.Exclude = slices.Concat(s.globs.exclude, ofFolders.exclude)
	config.Encodings = ofFolders.encodings
	maps.Copy(config.Encodings, s.globs.encodings)
	if err := s.workspace.Configure(config); err != nil {
		s.notifier.warn("findls ignored its settings: %v", err)
	}
}

// problemOf words an error without the name of a field, which for a setting is "params".
func problemOf(err error) string {
	if wrongType, ok := errors.AsType[*fault.InvalidError](err); ok {
		return wrongType.Problem
	}
	return err.Error()
}

func (s *server) applySetting(to *workspace.Config, entries entryParser, name string, raw jsontext.Value) error {
	defaults := workspace.DefaultConfig()
	switch name {
	case "exclude":
		return set(&s.globs.exclude, nil, raw, entries.at(name).exclude)
	case "useIgnoreFiles":
		return set(&to.UseIgnoreFiles, defaults.UseIgnoreFiles, raw, asIs)
	case "followSymlinks":
		return set(&to.FollowSymlinks, defaults.FollowSymlinks, raw, asIs)
	case "maxFileSize":
		return set(&to.MaxFileSize, defaults.MaxFileSize, raw, parseFileSize)
	case "cacheSize":
		return set(&to.CacheSize, defaults.CacheSize, raw, parseSize)
	case "fallbackEncoding":
		return set(&to.FallbackEncoding, defaults.FallbackEncoding, raw, parseEncodingName)
	case "encodings":
		return set(&s.globs.encodings, nil, raw, entries.at(name).encodings)
	case "folders":
		return set(&s.folderGlobs, nil, raw, func(folders map[string]jsontext.Value) (folderSettings, error) {
			return entries.at(name).folders(folders, s.folderGlobs)
		})
	case "watch":
		return set(&to.Poll, defaults.Poll, raw, parseWatch)
	case "references":
		return set(&s.features[protocol.MethodTextDocumentReferences].on, false, raw, asIs)
	case "workspaceSymbols":
		return set(&s.features[protocol.MethodWorkspaceSymbol].on, false, raw, asIs)
	}
	return errors.New("there is no such setting")
}

// set decodes and parses one setting. Null stands for its default.
func set[Wire, T any](setting *T, byDefault T, raw jsontext.Value, parse func(Wire) (T, error)) error {
	var wire *Wire
	if err := decode(raw, &wire); err != nil {
		return err
	}
	if wire == nil {
		*setting = byDefault
		return nil
	}
	value, err := parse(*wire)
	if err == nil {
		*setting = value
	}
	return err
}

func asIs(on bool) (bool, error) { return on, nil }

func parseSize(bytes float64) (int64, error) {
	if bytes < 0 {
		return 0, fmt.Errorf("%v is not a size in bytes", bytes)
	}
	return int64(min(bytes, 1<<60)), nil
}

func parseFileSize(bytes float64) (int64, error) {
	if bytes > float64(fault.FileLimit.Max) {
		return 0, &fault.LimitError{Limit: fault.FileLimit}
	}
	return parseSize(bytes)
}

func parseEncodingName(name string) (string, error) {
	_, err := text.Lookup(name)
	return name, err
}

func parseWatch(mode string) (poll bool, err error) {
	if mode != "auto" && mode != "poll" {
		return false, fmt.Errorf(`%q is neither "auto" nor "poll"`, mode)
	}
	return mode == "poll", nil
}
