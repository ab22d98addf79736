//go:build linux

package promise

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"findls/internal/testkit"
)

// holdNames checks that each line of a file of records is still among an editor's names.
func holdNames(t *testing.T, path string, names []string) {
	for i, recorded := range readLines(t, path) {
		if !slices.Contains(names, recorded) {
			t.Errorf("%s:%d: this is gone or has changed: %s", path, i+1, recorded)
		}
	}
	slices.Sort(names)
	store(t, path, slices.Compact(names))
}

// A manifest is the part of an extension's package.json that users refer to in
// their own settings and key bindings.
type manifest struct {
	Publisher, Name string
	Contributes     struct {
		Commands    []struct{ Command string }
		Keybindings []struct {
			Key, Mac, Command, When string
			Args                    any
		}
		Views         map[string][]struct{ ID string }
		Colors        []struct{ ID string }
		Configuration struct {
			Properties map[string]struct {
				Type, Default any
				Scope         string
				Enum          []any
			}
		}
	}
}

func TestNamesInTheExtension(t *testing.T) {
	text, err := os.ReadFile(filepath.Join(*source, "vscode-extension", "package.json"))
	check(t, err)
	var m manifest
	check(t, json.Unmarshal(text, &m))

	names := []string{"extension " + m.Publisher + "." + m.Name}
	add := func(format string, args ...any) { names = append(names, fmt.Sprintf(format, args...)) }
	for _, command := range m.Contributes.Commands {
		add("command %s", command.Command)
	}
	for _, binding := range m.Contributes.Keybindings {
		add("key %q mac=%q command=%s args=%s when=%q", binding.Key, binding.Mac, binding.Command, encode(binding.Args), binding.When)
	}
	for _, views := range m.Contributes.Views {
		for _, view := range views {
			add("view %s", view.ID)
		}
	}
	for _, color := range m.Contributes.Colors {
		add("color %s", color.ID)
	}
	for name, setting := range m.Contributes.Configuration.Properties {
		add("setting %s type=%s default=%s scope=%q", name, encode(setting.Type), encode(setting.Default), setting.Scope)
		for _, value := range setting.Enum {
			add("setting %s takes %s", name, encode(value))
		}
	}
	holdNames(t, "testdata/vscode.txt", names)
}

func TestNamesInThePlugin(t *testing.T) {
	plugin, err := filepath.Abs(filepath.Join(*source, "nvim"))
	check(t, err)
	dependOn(t, plugin)
	dependOn(t, ".")
	command := exec.Command(testkit.Tool(t, "nvim"), "--headless", "-u", "NONE", "-i", "NONE", "-n",
		"-c", "luafile plugin_names.lua", "-c", "cquit") // the script quits first, unless it fails
	command.Env = []string{"PLUGIN=" + plugin, "HOME=" + t.TempDir(), "PATH=" + os.Getenv("PATH")}
	var stderr strings.Builder
	command.Stderr = &stderr
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &stderr)
	}
	holdNames(t, "testdata/neovim.txt", splitLines(string(output)))
}
