package workspace

import (
	"cmp"
	"context"
	"slices"

	"findls/index"
	"findls/internal/disk"
	"findls/internal/fault"
	"findls/internal/glob"
	"findls/internal/paths"
	"findls/workspace/rope"
)

// A Snapshot is what a request sees. Its documents and config are those of the
// moment it arrived.
type Snapshot struct {
	Documents Documents
	Config    *disk.Config
	Catalog   *disk.Catalog // nil if there are no workspace folders
	Encoding  rope.Encoding // of positions
}

// A Scope narrows a search. The zero Scope is the whole workspace.
type Scope struct {
	URIs     []string
	Range    *rope.Range // only with exactly one URI
	Clip     bool        // Range is a selection: a match is cut to it, where it would otherwise be dropped
	OpenOnly bool
	Include  glob.Set
	Exclude  glob.Set
}

// A Need is what a query asks of the texts.
type Need struct {
	Index index.Query
	// Guessed asks for every file whose encoding is a guess, candidate or not.
	Guessed bool
	// Whole asks that no text be split into several parts.
	Whole bool
}

// A Selection is the texts of one search.
type Selection struct {
	// Notices are about folders and names. Those about files come as they are read.
	Notices []Notice

	scope   Scope
	need    Need
	layout  *disk.Layout
	listed  []Part           // documents and files that are not the catalog's, by path
	indexed *disk.Candidates // nil if none, or none are left
	folders []string         // if not nil, only the catalog's files in these count

	include, exclude []*disk.Filter // the scope's globs
	// views are all that list files for the search: the catalog's, and that of
	// the folders outside it. Unlike indexed, they do not depend on the query.
	views []*disk.View

	bounds *[2]int // the range, as offsets

	upcoming Part // the catalog's next file, if its path is set
	dealt    int  // how much of listed[0] has been dealt out
}

// Select resolves a scope. It waits for the catalog only if the scope needs it.
func Select(ctx context.Context, snapshot Snapshot, scope Scope, need Need) (*Selection, error) {
	s := &Selection{scope: scope, need: need, layout: &disk.Layout{Settings: snapshot.Config.Settings}}
	if scope.URIs == nil || slices.ContainsFunc(scope.URIs, func(uri string) bool { return snapshot.Documents.Get(uri) == nil }) {
		snapshot.Documents = snapshot.Documents.Relinked() // it matters which files they hide
	}
	named := s.resolveNames(snapshot)
	wide := scope.URIs == nil || len(named.folders) > 0
	if scope.Range != nil && wide {
		return nil, errRangeOfFolder
	}
	var view *disk.View
	if wide && !scope.OpenOnly && snapshot.Catalog != nil {
		var err error
		if view, err = snapshot.Catalog.View(ctx); err != nil {
			return nil, err
		}
		s.layout, s.indexed = view.Layout, view.Select(need.Index, need.Guessed)
		s.views = append(s.views, view)
	} else if len(scope.Include)+len(scope.Exclude) > 0 || len(named.files) > 0 {
		s.layout, view = snapshot.Config.Resolve(), snapshot.linkView(ctx)
	}

	s.addDocuments(snapshot.Documents, named, view)
	if !scope.OpenOnly {
		s.addFiles(named.files, view)
	}
	if wide && !scope.OpenOnly {
		if err := s.addFolders(ctx, snapshot, named.folders, view); err != nil {
			return nil, err
		}
	}
	s.include = s.layout.Bind(scope.Include...)
	s.exclude = s.layout.Bind(scope.Exclude...)
	if err := s.checkGlobs(ctx, snapshot); err != nil {
		return nil, err
	}
	hints := newHinter(s, view)
	s.settle()
	if err := hints.addAll(ctx, named.targets); err != nil {
		return nil, err
	}
	if !wide && len(s.listed) == 1 {
		s.prepareSingle(snapshot.Encoding)
	}
	return s, nil
}

// checkGlobs refuses a glob that is not well formed, unless it is a real path.
func (s *Selection) checkGlobs(ctx context.Context, snapshot Snapshot) error {
	for i, filter := range slices.Concat(s.include, s.exclude) {
		mistake := filter.Glob.Mistake()
		if mistake == nil || filter.Exists() || slices.ContainsFunc(s.listed, func(p Part) bool { return s.anyName(p, filter.Matches) }) {
			continue
		}
		if snapshot.Catalog != nil {
			view, err := snapshot.Catalog.View(ctx)
			if err != nil {
				return err
			}
			if view.FindFile(filter.Glob.Text, nil, filter.Matches) != "" {
				continue
			}
		}
		if i < len(s.include) {
			return fault.Invalid("scope.include", "%v", mistake)
		}
		return fault.Invalid("scope.exclude", "%v", mistake)
	}
	return nil
}

// settle puts the listed texts in order, each once. Documents were added first,
// so each hides its file.
func (s *Selection) settle() {
	byPath := func(a, b Part) int { return cmp.Compare(a.Path, b.Path) }
	if !slices.IsSortedFunc(s.listed, byPath) {
		slices.SortStableFunc(s.listed, byPath)
	}
	previous := ""
	s.listed = slices.DeleteFunc(s.listed, func(p Part) bool {
		hidden := p.Path == previous && p.document == nil
		previous = p.Path
		return hidden || !s.admitsListed(p)
	})
}

func (s *Selection) admitsListed(p Part) bool {
	return len(s.include)+len(s.exclude) == 0 || s.anyName(p, s.admits)
}

// anyName tests the name that the client gave a text. If that leads by a link to a
// file that is searched under its own name, it tests that too: the text must stay to hide it.
func (s *Selection) anyName(p Part, test func(name string) bool) bool {
	given, isLocal := paths.FromURI(p.uri)
	if !isLocal || given == p.Path {
		return test(p.Path)
	}
	if folder, ok := paths.Entering(s.layout.Holds, paths.Parent(given)); ok {
		given = paths.Join(folder, paths.Base(given))
	}
	isLinked := paths.Links{}.On(given) // and not just spelled in another case
	return isLinked && test(given) || (!isLinked || s.layout.Holds(p.Path)) && test(p.Path)
}

// admits applies the globs.
func (s *Selection) admits(name string) bool {
	return (len(s.include) == 0 || firstMatch(s.include, name) != nil) && firstMatch(s.exclude, name) == nil
}

// firstMatch returns the first glob that matches a file, or nil.
func firstMatch(filters []*disk.Filter, name string) *disk.Filter {
	for _, filter := range filters {
		if filter.Matches(name) {
			return filter
		}
	}
	return nil
}
