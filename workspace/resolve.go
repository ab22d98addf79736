package workspace

import (
	"cmp"
	"context"
	"slices"

	"findls/internal/fault"
	"findls/internal/glob"
	"findls/internal/paths"
	"findls/workspace/internal/catalog"
	"findls/workspace/internal/globadvice"
	"findls/workspace/internal/read"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/scopefilter"
)

// A resolver turns a scope into the texts that it stands for.
type resolver struct {
	snapshot                   Snapshot
	scope                      Scope
	need                       Need
	includeGlobs, excludeGlobs glob.Set // the scope's, before they are bound to a layout

	hasFolders bool // the scope is the whole workspace, or names a folder
	filter     scopefilter.Filter
	// listings have all files that the search might read, whatever its query: the
	// catalog's files, and those of the folders outside it.
	listings   []catalog.Listing
	listed     []Part // the texts that are not among the candidates
	candidates *catalog.Candidates
	total      *catalog.WordTotal
	notices    []Notice
}

func resolve(ctx context.Context, snapshot Snapshot, scope Scope, need Need) (*resolver, error) {
	if scope.Range != nil && len(scope.URIs) != 1 {
		return nil, fault.Invalid("scope.range", "it needs exactly one of scope.uris")
	}
	include, includeErr := compileGlobs("scope.include", scope.Include)
	exclude, excludeErr := compileGlobs("scope.exclude", scope.Exclude)
	if err := cmp.Or(includeErr, excludeErr); err != nil {
		return nil, err
	}
	isClosed := func(uri string) bool { return snapshot.documents.Get(uri) == nil }
	if scope.URIs == nil || slices.ContainsFunc(scope.URIs, isClosed) {
		// The scope may cover files, so the documents must know which files they hide by now.
		snapshot.documents = snapshot.documents.Relinked()
	}
	r := &resolver{snapshot: snapshot, scope: scope, need: need, includeGlobs: include, excludeGlobs: exclude}
	r.filter.Layout = &roots.Layout{Settings: snapshot.config.Settings}
	named := r.resolveTargets()
	r.hasFolders = scope.URIs == nil || len(named.folders) > 0
	if scope.Range != nil && r.hasFolders {
		return nil, fault.Invalid("scope.range", "its uri names a folder, not a document or file")
	}
	view, err := r.collectTexts(ctx, named)
	if err != nil {
		return nil, err
	}
	r.filter.Include, r.filter.Exclude = r.filter.Layout.Bind(include...), r.filter.Layout.Bind(exclude...)
	if err := r.checkGlobs(ctx); err != nil {
		return nil, err
	}
	if err := r.addHints(ctx, named.all, view); err != nil { // before the globs drop any text
		return nil, err
	}
	r.sortAndFilter()
	r.skipCounted()
	return r, nil
}

// collectTexts finds the candidates and the listed texts. It returns the view that
// tells the path of a file behind a link, or nil if none is needed.
func (r *resolver) collectTexts(ctx context.Context, named targets) (view *catalog.View, err error) {
	readsFolders := r.hasFolders && !r.scope.OpenOnly
	switch {
	case readsFolders:
		if err := r.askCatalog(ctx, named.folders); err != nil {
			return nil, err
		}
		view = r.listings[0].View
	case len(r.scope.Include)+len(r.scope.Exclude) > 0 || len(named.files) > 0 || r.need.Names:
		r.filter.Layout = r.snapshot.config.Resolve()
		view = r.snapshot.linkView(ctx)
		if view != nil && r.scope.Ignored {
			listing, _ := r.withIgnored(ctx, view, nil) // as in linkView, a file can be searched without it
			view = listing.View
		}
	}
	r.addDocuments(named, view)
	if !r.scope.OpenOnly {
		r.addFiles(named.files, view)
	}
	if readsFolders {
		err = r.addFolders(ctx, named.folders, r.listings[0])
	}
	return view, err
}

// askCatalog gets the files of the workspace, and the candidates among them.
func (r *resolver) askCatalog(ctx context.Context, folders []target) error {
	answer, err := r.snapshot.catalog.Ask(ctx, catalog.Question{CheckDisk: r.scope.CheckDisk, TotalOf: r.totalWanted()})
	listing := catalog.Listing{View: answer.View, Explainer: r.snapshot.catalog}
	if err == nil && r.scope.Ignored {
		listing, err = r.withIgnored(ctx, answer.View, folders)
	}
	if err != nil {
		return err
	}
	r.filter.Layout, r.listings, r.total = listing.Layout, []catalog.Listing{listing}, answer.Total
	r.candidates = listing.Select(r.need.Index, r.need.Guessed, r.need.IndexOfFile...)
	r.candidates.KeepName, r.candidates.Uncached = r.scope.KeepName, r.scope.CheckDisk
	r.noteStaleness(answer.Staleness, folders)
	return nil
}

// addDocuments lists the open documents that are in the scope.
func (r *resolver) addDocuments(named targets, view *catalog.View) {
	for _, document := range r.snapshot.documents.All() {
		name := pathOfDocument(view, document)
		inFolder := slices.ContainsFunc(named.folders, func(folder target) bool {
			return paths.Within(pathIn(view, folder.realPath), name)
		})
		isKept := r.scope.KeepName == nil || r.scope.KeepName(paths.Base(name)) || slices.Contains(r.scope.URIs, document.URI)
		if isKept && (r.scope.URIs == nil || named.documents[document] || inFolder) {
			isNamed := named.documents[document] && !inFolder
			r.listDocument(document, name, isNamed)
		}
	}
}

// linkView returns the view for pathIn. It is nil unless links are followed, since only
// then can a file's path in the workspace, which globs match, differ from its real path.
func (s Snapshot) linkView(ctx context.Context) *catalog.View {
	if !s.config.Settings.FollowSymlinks {
		return nil
	}
	view, _ := s.catalog.View(ctx) // a file can be searched by name even if the workspace cannot
	return view
}

// pathIn returns the path under which a real path is searched. The view may be nil.
func pathIn(view *catalog.View, realPath string) string {
	if view == nil {
		return realPath
	}
	return view.PathOf(realPath)
}

func pathOfDocument(view *catalog.View, document *Document) string {
	if name := pathIn(view, document.Path()); name != "" {
		return name
	}
	return scopefilter.VirtualPath(document.URI)
}

// addFiles lists the files that the scope names.
func (r *resolver) addFiles(files []target, view *catalog.View) {
	for _, t := range files {
		name := pathIn(view, t.realPath)
		file := read.Candidate{Path: name, RealPath: t.realPath}
		r.listed = append(r.listed, Part{path: name, uri: t.uri, file: file, named: true})
	}
}

// checkGlobs refuses a glob that is not well formed, unless it is a real path.
func (r *resolver) checkGlobs(ctx context.Context) error {
	for i, filter := range slices.Concat(r.filter.Include, r.filter.Exclude) {
		mistake := filter.Glob.Mistake()
		matches := func(p Part) bool { return r.filter.AnyName(p.names(), filter.Matches) }
		hasMatch := func(v *catalog.View) bool { return v.FindFile(filter.Glob.Text, nil, filter.Matches) != "" }
		isInListing := func(l catalog.Listing) bool { return hasMatch(l.View) }
		if mistake == nil || filter.Exists() || slices.ContainsFunc(r.listed, matches) || slices.ContainsFunc(r.listings, isInListing) {
			continue
		}
		view, err := r.snapshot.catalog.View(ctx)
		if err != nil {
			return err
		}
		if hasMatch(view) {
			continue
		}
		if i < len(r.filter.Include) {
			return fault.Invalid("scope.include", "%v", mistake)
		}
		return fault.Invalid("scope.exclude", "%v", mistake)
	}
	return nil
}

// sortAndFilter puts the listed texts in order, each once, and applies the globs.
// Documents were added first, so each hides its file.
func (r *resolver) sortAndFilter() {
	byPath := func(a, b Part) int { return cmp.Compare(a.path, b.path) }
	if !slices.IsSortedFunc(r.listed, byPath) {
		slices.SortStableFunc(r.listed, byPath)
	}
	previous := ""
	r.listed = slices.DeleteFunc(r.listed, func(p Part) bool {
		hidden := p.path == previous && p.document == nil
		previous = p.path
		return hidden || r.filter.HasGlobs() && !r.filter.AnyName(p.names(), r.filter.PassesGlobs)
	})
}

// addHints adds a notice for each include glob and each URI that leaves no file to search.
func (r *resolver) addHints(ctx context.Context, named []target, view *catalog.View) error {
	if len(r.filter.Include) == 0 && named == nil {
		return nil
	}
	scope := globadvice.Scope{Filter: &r.filter, Listings: r.listings, OpenOnly: r.scope.OpenOnly}
	for i := range r.listed {
		if r.listed[i].uri != "" {
			scope.Texts = append(scope.Texts, r.listed[i].names())
		}
	}
	for _, t := range named {
		advised := globadvice.Target{URI: t.uri, Path: pathIn(view, t.realPath), RealPath: t.realPath, Info: t.info, Err: withoutPath(t.err)}
		for _, document := range t.documents {
			advised.Documents = append(advised.Documents, scopefilter.Text{Path: pathOfDocument(view, document), URI: document.URI})
		}
		scope.Targets = append(scope.Targets, advised)
	}
	hints, err := scope.Hints(ctx)
	for _, hint := range hints {
		notice := Notice{Kind: NoticeScope, Message: hint.Words}
		if hint.URI != "" {
			notice = noticeAbout(NoticeScope, hint.URI, hint.Words)
		}
		r.notices = append(r.notices, notice)
	}
	return err
}
