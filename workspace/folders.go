package workspace

import (
	"context"
	"fmt"
	"slices"
	"time"

	"findls/internal/paths"
	"findls/workspace/internal/catalog"
	"findls/workspace/internal/freshness"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/scopefilter"
)

// addFolders narrows the catalog's files to the named folders, and lists the files
// of those folders that lie outside the workspace.
func (r *resolver) addFolders(ctx context.Context, folders []target, listing catalog.Listing) error {
	var outside []string
	for _, t := range folders {
		name := pathIn(listing.View, t.realPath)
		r.filter.Folders = append(r.filter.Folders, name)
		switch {
		case !listing.Layout.Holds(name):
			outside = append(outside, t.uri)
		case !listing.HoldsBelow(name):
			reason, err := listing.WhyNot(ctx, name)
			if err != nil {
				return err
			}
			if reason != nil && !r.isOwnExclusion(reason) {
				r.noteNotSearched(t.uri, reason)
			}
		}
	}
	if r.filter.Folders == nil { // the scope is the whole workspace
		for _, refusal := range listing.Layout.Refused {
			r.noteNotSearched(refusal.URI, refusal.Err)
		}
	}
	r.noteProblems(listing.View)
	if outside == nil {
		return nil
	}
	return r.addOutsideFolders(ctx, outside)
}

// addOutsideFolders walks folders that the catalog does not cover, and lists their files.
func (r *resolver) addOutsideFolders(ctx context.Context, uris []string) error {
	config := roots.Config{Folders: uris, Settings: r.filter.Layout.Settings}
	config.Settings.Exclude = slices.Concat(config.Settings.Exclude, r.excludesForWalk())
	listing, err := r.listOutside(ctx, config.Resolve())
	if err != nil {
		return err
	}
	r.noteProblems(listing.View)
	r.listings = append(r.listings, listing)
	r.filter.Layout = &roots.Layout{Settings: r.filter.Layout.Settings, Roots: slices.Concat(listing.Layout.Roots, r.filter.Layout.Roots)}
	r.listed = slices.Grow(r.listed, listing.Len())
	files := listing.Select(r.need.Index, r.need.Guessed, r.need.IndexOfFile...)
	files.KeepName = r.scope.KeepName
	for file, ok := files.Next(); ok; file, ok = files.Next() {
		r.listed = append(r.listed, Part{path: file.Path, file: file})
	}
	return nil
}

// listOutside lists some folders, with a stored index if that can spare the search some reading.
func (r *resolver) listOutside(ctx context.Context, layout *roots.Layout) (catalog.Listing, error) {
	if layout.Settings.CacheDir == "" || r.need.ListOnly || !r.need.Index.Narrows() {
		return catalog.List(ctx, layout)
	}
	include := layout.Bind(r.includeGlobs...)
	// This need not be exact: a file that is not wanted from the store is still listed.
	return catalog.ListWithStore(ctx, layout, func(name string) bool {
		isKept := r.scope.KeepName == nil || r.scope.KeepName(paths.Base(name))
		return isKept && (len(include) == 0 || scopefilter.FirstMatch(include, name) != nil)
	})
}

func (r *resolver) noteNotSearched(uri string, reason error) {
	r.notices = append(r.notices, noticeAbout(NoticeWorkspace, uri, "is not searched: "+reason.Error()))
}

// noteStaleness adds a notice if changes may have been missed
// in the given folders or, if none is given, in the workspace.
func (r *resolver) noteStaleness(staleness freshness.Staleness, folders []target) {
	mayBeStale := func(t target) bool {
		overlaps := func(place string) bool { return paths.Within(place, t.realPath) || paths.Within(t.realPath, place) }
		return staleness.Places == nil || slices.ContainsFunc(staleness.Places, overlaps)
	}
	if staleness.Since.IsZero() || folders != nil && !r.filter.Layout.Settings.FollowSymlinks && !slices.ContainsFunc(folders, mayBeStale) {
		return
	}
	age := time.Since(staleness.Since.Round(0)).Truncate(time.Second) + time.Second
	r.notices = append(r.notices, Notice{Kind: NoticeStale, Message: fmt.Sprintf("changes on disk in the last %v may be missing", age)})
}

// noteProblems adds a notice for each folder and ignore file in the scope that could not be read.
func (r *resolver) noteProblems(view *catalog.View) {
	for _, problem := range view.Problems {
		if r.filter.InFolders(problem.Path) {
			r.notices = append(r.notices, skipped(problem.URI, problem.Err))
		}
	}
}
