package workspace

import (
	"cmp"
	"context"
	"math"
	"slices"

	"findls/index"
	"findls/internal/fault"
	"findls/internal/glob"
	"findls/internal/paths"
	"findls/workspace/internal/catalog"
	"findls/workspace/internal/roots"
	"findls/workspace/rope"
)

// A Scope narrows a search. Each field narrows the others, and the zero Scope is
// the whole workspace.
type Scope struct {
	// URIs are documents, files and folders. A file is searched even if it is ignored.
	URIs []string
	// Range is a part of the one document or file in URIs.
	Range *rope.Range
	// Clip says that Range is a selection. A match is then cut to it, where it
	// would otherwise be dropped.
	Clip             bool
	OpenOnly         bool
	Include, Exclude []Glob
	// Ignored adds what ignore files leave out. The folders are then listed anew for the search.
	Ignored bool
	// CheckDisk makes the search wait for a check of the files whose changes raise no events, and read
	// no text from the cache. The answer then has no notice of the kind NoticeStale. Set it to compute edits.
	CheckDisk bool
	// NoOutdated takes the file in place of an outdated document even if URIs names that document.
	// A document is outdated if it has no unsaved edits, and its file has changed or is gone.
	NoOutdated bool
	// SavedFromDisk takes the text of an unmodified document from its file, if the two read
	// the same. The text then has the file's own line endings.
	SavedFromDisk bool
	// KeepName, if set, says which texts to keep, by their names without the folder. Unlike
	// a glob it never sees the name of a folder, or of a text that URIs names itself.
	KeepName func(name string) bool
}

// A Need is what a query asks of the texts.
type Need struct {
	// Index is a condition that every block with a match meets.
	Index index.Query
	// IndexOfFile are each met by some block of a file that holds a match.
	IndexOfFile []index.Query
	// Guessed asks for every file whose encoding is a guess, whatever the index says.
	Guessed bool
	// Whole asks for Text.Whole, wherever a span has a match.
	Whole bool
	// Names says that Part.Name will be asked for.
	Names bool
	// ListOnly says that no Part will be read.
	ListOnly bool
	// OneSpan asks for each text as a single span, since a match may cross lines.
	OneSpan bool
	// Margin, if set, allows several spans all the same. Each then goes beyond the blocks
	// that meet Index by so many lines, not counting blank ones, and may lack its last line break.
	Margin int
	// TotalOf is set if all that is wanted is how often this whole word occurs, in its case. The files
	// in which it is counted already may then be left out, and make up [Selection.Counted].
	TotalOf string
}

func (n *Need) keepsTextsWhole() bool { return n.Whole || n.OneSpan }

// A Selection is the texts of one search, in the byte order of their paths.
//
// They come from two sources. The candidates are the files of the workspace that
// the index could not rule out. The listed texts are all others: open documents,
// files that the scope names, and those in folders outside the workspace.
type Selection struct {
	// Notices are about folders and names. Those about files come as they are read.
	Notices []Notice

	scope                      Scope
	need                       Need
	layout                     *roots.Layout
	include, exclude           []*roots.Filter // the scope's globs
	includeGlobs, excludeGlobs glob.Set        // the same, before they are bound
	folders                    []string        // if not nil, only the candidates in these count
	bounds                     *[2]int         // the scope's range, as offsets

	// views list all files that the search might read, whatever its query: the
	// catalog's view, and that of the folders outside it.
	views []*catalog.View

	listed        []Part              // by path
	handedOut     int                 // how many bytes of listed[0] are in parts already
	candidates    *catalog.Candidates // nil if there are none left
	nextCandidate Part                // taken from candidates already, if its path is set

	total *catalog.WordTotal // of the files that are left out because they are counted, or nil

	prioritized bool
	runs        []run // those that are not begun, if it is prioritized
	leftInRun   int
}

// Select resolves a scope. It waits for the files to be listed only if the scope needs them.
func (s Snapshot) Select(ctx context.Context, scope Scope, need Need) (*Selection, error) {
	if scope.Range != nil && len(scope.URIs) != 1 {
		return nil, fault.Invalid("scope.range", "it needs exactly one of scope.uris")
	}
	include, includeErr := compileGlobs("scope.include", scope.Include)
	exclude, excludeErr := compileGlobs("scope.exclude", scope.Exclude)
	if err := cmp.Or(includeErr, excludeErr); err != nil {
		return nil, err
	}
	isClosed := func(uri string) bool { return s.documents.Get(uri) == nil }
	if scope.URIs == nil || slices.ContainsFunc(scope.URIs, isClosed) {
		// Files may be searched, so it matters which of them the documents hide.
		s.documents = s.documents.Relinked()
	}
	selection := &Selection{
		scope:        scope,
		need:         need,
		includeGlobs: include,
		excludeGlobs: exclude,
		layout:       &roots.Layout{Settings: s.config.Settings},
	}
	named := selection.resolveTargets(s.documents)
	hasFolders := scope.URIs == nil || len(named.folders) > 0
	if scope.Range != nil && hasFolders {
		return nil, fault.Invalid("scope.range", "its uri names a folder, not a document or file")
	}
	view, err := selection.collectTexts(ctx, s, named, hasFolders)
	if err != nil {
		return nil, err
	}

	selection.include = selection.layout.Bind(include...)
	selection.exclude = selection.layout.Bind(exclude...)
	if err := selection.checkGlobs(ctx, s); err != nil {
		return nil, err
	}
	hints := newHinter(selection, view) // before the globs drop any text
	selection.sortAndFilter()
	selection.skipCounted()
	if err := hints.addAll(ctx, named.all); err != nil {
		return nil, err
	}
	if !hasFolders && len(selection.listed) == 1 && !need.ListOnly {
		selection.prepareSingle(s.positions)
	}
	return selection, nil
}

// collectTexts finds the candidates and the listed texts. It returns the view that
// tells the path of a file behind a link, or nil if none is needed.
func (s *Selection) collectTexts(ctx context.Context, snapshot Snapshot, named targets, hasFolders bool) (view *catalog.View, err error) {
	readsFolders := hasFolders && !s.scope.OpenOnly
	switch {
	case readsFolders:
		var answer catalog.Answer
		answer, err = snapshot.catalog.Ask(ctx, catalog.Question{CheckDisk: s.scope.CheckDisk, TotalOf: s.totalWanted()})
		view, s.total = answer.View, answer.Total
		if err == nil && s.scope.Ignored {
			view, err = s.withIgnored(ctx, view, named.folders)
		}
		if err != nil {
			return nil, err
		}
		s.layout = view.Layout
		s.candidates = view.Select(s.need.Index, s.need.Guessed, s.need.IndexOfFile...)
		s.candidates.KeepName, s.candidates.Uncached = s.scope.KeepName, s.scope.CheckDisk
		s.noteDoubt(answer.Doubt, named.folders)
		s.views = append(s.views, view)
	case len(s.scope.Include)+len(s.scope.Exclude) > 0 || len(named.files) > 0 || s.need.Names:
		s.layout = snapshot.config.Resolve()
		view = snapshot.linkView(ctx)
		if view != nil && s.scope.Ignored {
			view, _ = s.withIgnored(ctx, view, nil) // as in linkView, a file can be searched without it
		}
	}
	s.addDocuments(snapshot, named, view)
	if !s.scope.OpenOnly {
		s.addFiles(named.files, view)
	}
	if readsFolders {
		err = s.addFolders(ctx, named.folders, view)
	}
	return view, err
}

// prepareSingle readies the only text of a search. A file is read now, so that it
// can be split across cores as a document is, and the range is turned into offsets.
func (s *Selection) prepareSingle(encoding rope.Encoding) {
	p := &s.listed[0]
	if p.text == nil {
		text, reading, err := readRope(s.layout, &p.file)
		if err != nil {
			s.Notices = append(s.Notices, skipped(p.uri, err))
			s.listed = nil
			return
		}
		p.text = &text
		p.reading = &reading
		p.to = text.Len()
	}
	if s.scope.Range != nil {
		s.applyRange(p, *s.scope.Range, encoding)
	}
}

// applyRange sets the bounds of a match. It also narrows the part to the lines of the
// range, unless the query needs the whole text.
func (s *Selection) applyRange(p *Part, r rope.Range, encoding rope.Encoding) {
	first := r.Start
	start, exact := p.text.Offset(first, encoding)
	for !exact { // a character that the range cuts is not wholly inside it
		first.Column++
		start, exact = p.text.Offset(first, encoding)
	}
	end, _ := p.text.Offset(r.End, encoding)
	s.bounds = &[2]int{start, end}
	if !s.need.keepsTextsWhole() {
		p.from = p.text.LineStart(p.text.LineAt(start))
		p.to = p.text.LineStart(p.text.LineAt(end) + 1)
	}
}

// Bounds returns the offsets between which a match must lie.
func (s *Selection) Bounds() (start, end int) {
	if s.bounds == nil {
		return 0, math.MaxInt
	}
	return s.bounds[0], s.bounds[1]
}

// checkGlobs refuses a glob that is not well formed, unless it is a real path.
func (s *Selection) checkGlobs(ctx context.Context, snapshot Snapshot) error {
	for i, filter := range slices.Concat(s.include, s.exclude) {
		mistake := filter.Glob.Mistake()
		matches := func(p Part) bool { return s.anyName(p, filter.Matches) }
		hasMatch := func(v *catalog.View) bool { return v.FindFile(filter.Glob.Text, nil, filter.Matches) != "" }
		if mistake == nil || filter.Exists() || slices.ContainsFunc(s.listed, matches) || slices.ContainsFunc(s.views, hasMatch) {
			continue
		}
		view, err := snapshot.catalog.View(ctx)
		if err != nil {
			return err
		}
		if hasMatch(view) {
			continue
		}
		if i < len(s.include) {
			return fault.Invalid("scope.include", "%v", mistake)
		}
		return fault.Invalid("scope.exclude", "%v", mistake)
	}
	return nil
}

// sortAndFilter puts the listed texts in order, each once, and applies the globs.
// Documents were added first, so each hides its file.
func (s *Selection) sortAndFilter() {
	byPath := func(a, b Part) int { return cmp.Compare(a.path, b.path) }
	if !slices.IsSortedFunc(s.listed, byPath) {
		slices.SortStableFunc(s.listed, byPath)
	}
	previous := ""
	s.listed = slices.DeleteFunc(s.listed, func(p Part) bool {
		hidden := p.path == previous && p.document == nil
		previous = p.path
		return hidden || !s.listedPassesGlobs(p)
	})
}

func (s *Selection) listedPassesGlobs(p Part) bool {
	return len(s.include)+len(s.exclude) == 0 || s.anyName(p, s.passesGlobs)
}

// anyName reports whether a text passes a test under any of its names. A text that was
// opened through a link goes by the name that the client gave. If the link leads to a
// file of the workspace, that file's name counts too, since the text must stay to hide it.
func (s *Selection) anyName(p Part, test func(name string) bool) bool {
	given, isLocal := paths.FromURI(p.uri)
	if !isLocal || given == p.path {
		return test(p.path)
	}
	if folder, ok := paths.Entering(s.layout.Holds, paths.Parent(given)); ok {
		given = paths.Join(folder, paths.Base(given))
	}
	isLinked := paths.Links{}.On(given)
	if !isLinked { // it is just spelled in another case
		return test(p.path)
	}
	return test(given) || s.layout.Holds(p.path) && test(p.path)
}

// passesGlobs reports whether the scope includes a path and does not exclude it.
func (s *Selection) passesGlobs(name string) bool {
	return s.isIncluded(name) && s.isNotExcluded(name)
}

func (s *Selection) isIncluded(name string) bool {
	return len(s.include) == 0 || firstMatch(s.include, name) != nil
}

func (s *Selection) isNotExcluded(name string) bool { return firstMatch(s.exclude, name) == nil }

// firstMatch returns the first glob that matches a file, or nil.
func firstMatch(filters []*roots.Filter, name string) *roots.Filter {
	for _, filter := range filters {
		if filter.Matches(name) {
			return filter
		}
	}
	return nil
}
