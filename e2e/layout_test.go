//go:build !windows

// These tests read the source for all systems, so a second run under Wine would add nothing.

package e2e

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// layers lists the top folders from the top down. A package may import its own
// top folder, and those of any later layer.
var layers = [][]string{{"bench", "cmd", "e2e"}, {"lsp"}, {"search"}, {"workspace"}, {"index", "matchers"}, {"internal"}}

func layerOf(t *testing.T, folder string) int {
	layer := slices.IndexFunc(layers, func(folders []string) bool { return slices.Contains(folders, folder) })
	if layer < 0 {
		t.Fatalf("the top folder %s has no layer", folder)
	}
	return layer
}

// A source is a parsed Go file of the project, for any system.
type source struct {
	path  string // from the root, with slashes
	top   string // its top folder
	lines int
	file  *ast.File
}

func parseSources(t *testing.T, positions *token.FileSet) (sources []source) {
	err := fs.WalkDir(os.DirFS(".."), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		isHidden := path != "." && entry.Name()[0] == '.'
		hasNoSource := slices.Contains([]string{"dist", "node_modules", "testdata"}, entry.Name())
		if entry.IsDir() && (isHidden || hasNoSource) {
			return fs.SkipDir
		}
		if filepath.Ext(path) != ".go" {
			return nil
		}
		file, err := parser.ParseFile(positions, filepath.Join("..", path), nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		top, _, _ := strings.Cut(path, "/")
		lines := positions.File(file.Pos()).LineCount()
		sources = append(sources, source{path: path, top: top, lines: lines, file: file})
		return nil
	})
	if err != nil || len(sources) == 0 {
		t.Fatalf("found %d files: %v", len(sources), err)
	}
	return sources
}

func TestImportsPointDown(t *testing.T) {
	for _, s := range parseSources(t, token.NewFileSet()) {
		for _, spec := range s.file.Imports {
			path, _ := strconv.Unquote(spec.Path.Value)
			inside, isOurs := strings.CutPrefix(path, "findls/")
			top, _, _ := strings.Cut(inside, "/")
			if isOurs && top != s.top && layerOf(t, top) <= layerOf(t, s.top) {
				t.Errorf("%s imports %s, which is not below it", s.path, path)
			}
		}
	}
}

func TestTheTopInternalFolderStaysSmall(t *testing.T) {
	all, internal := 0, 0
	for _, s := range parseSources(t, token.NewFileSet()) {
		if strings.HasSuffix(s.path, "_test.go") {
			continue
		}
		all += s.lines
		if s.top == "internal" {
			internal += s.lines
		}
	}
	t.Logf("internal/ has %d of %d lines", internal, all)
	if 4*internal >= all {
		t.Error("that is a quarter or more: put code under the one package that uses it")
	}
}

// An if may declare what it tests, as in if err := f(); err != nil. Any other
// statement in the header of an if or a switch is easily missed.
func TestNoStatementHidesInAHeader(t *testing.T) {
	positions := token.NewFileSet()
	for _, s := range parseSources(t, positions) {
		ast.Inspect(s.file, func(node ast.Node) bool {
			var hidden ast.Stmt
			switch statement := node.(type) {
			case *ast.IfStmt:
				if assignment, ok := statement.Init.(*ast.AssignStmt); !ok || assignment.Tok != token.DEFINE {
					hidden = statement.Init
				}
			case *ast.SwitchStmt:
				hidden = statement.Init
			}
			if hidden != nil {
				t.Errorf("%s:%d: give this statement a line of its own", s.path, positions.Position(hidden.Pos()).Line)
			}
			return true
		})
	}
}
