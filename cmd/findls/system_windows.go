package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"golang.org/x/sys/windows"

	"findls/internal/glob"
)

// prepareTerminal asks the console on stdout to act on escape sequences. A console that cannot would
// print them as text. Unicode needs nothing: Go writes to a console in UTF-16, whatever its code page.
func prepareTerminal() (takesColors bool, restore func()) {
	console := windows.Handle(os.Stdout.Fd())
	var mode uint32
	err := windows.GetConsoleMode(console, &mode)
	if err == nil {
		err = windows.SetConsoleMode(console, mode|windows.ENABLE_PROCESSED_OUTPUT|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING)
	}
	if err != nil {
		return false, func() {}
	}
	return true, func() { _ = windows.SetConsoleMode(console, mode) }
}

// leaveFolder moves the process out of the folder that the editor started it in, which is usually
// the workspace. Nobody can rename or delete a folder that a process is in.
func leaveFolder() {
	if system, err := windows.GetSystemDirectory(); err == nil {
		_ = os.Chdir(system)
	}
}

// expandWildcards expands the wildcards in paths, which the shells of Windows do not.
// No file name on Windows can hold a * or a ?, so each is a wildcard.
func expandWildcards(arguments []string) (expanded []string, err error) {
	for _, argument := range arguments {
		plain := strings.TrimPrefix(argument, `\\?\`)
		if !strings.ContainsAny(plain, "*?") {
			expanded = append(expanded, plain)
			continue
		}
		matches, err := expandWildcard(plain)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", argument, err)
		}
		if len(matches) == 0 {
			return nil, fmt.Errorf("no file or folder matches %s; to search in subfolders too, use -g", argument)
		}
		expanded = append(expanded, matches...)
	}
	return expanded, nil
}

// expandWildcard keeps the folders before the first wildcard as they were typed.
func expandWildcard(argument string) ([]string, error) {
	lead := argument[:1+strings.LastIndexAny(argument[:strings.IndexAny(argument, "*?")], `\/:`)]
	// Brackets and braces are plain, as they are to other programs on Windows.
	pattern := glob.EscapeBrackets(strings.Trim(filepath.ToSlash(argument[len(lead):]), "/"))
	folder, err := filepath.Abs(lead + ".")
	if err != nil {
		return nil, err
	}
	matches, err := doublestar.Glob(os.DirFS(folder), pattern, doublestar.WithCaseInsensitive(), doublestar.WithNoFollow())
	for i, match := range matches {
		matches[i] = lead + filepath.FromSlash(match)
	}
	return matches, err
}
