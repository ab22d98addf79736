package workspace

import (
	"context"
	"errors"
	"slices"

	"findls/internal/glob"
	"findls/workspace/internal/catalog"
	"findls/workspace/internal/tree"
)

// withIgnored lists the files that the catalog would have without the ignore files and the globs in
// Scope.Lift. The files that this adds are not watched, so the folders are listed anew for each search.
func (r *resolver) withIgnored(ctx context.Context, view *catalog.View, named []target) (catalog.Listing, error) {
	settings := view.Layout.Settings
	settings.Exclude = slices.DeleteFunc(slices.Clone(settings.Exclude), func(g glob.Glob) bool { return slices.Contains(r.scope.Lift, g.Text) })
	if !settings.UseIgnoreFiles && len(settings.Exclude) == len(view.Layout.Settings.Exclude) {
		return catalog.Listing{View: view, Explainer: r.snapshot.catalog}, nil
	}
	settings.UseIgnoreFiles = false
	if settings.FollowSymlinks {
		// The path of a file behind a link depends on which other folders are listed, so all of them are.
		return view.Relist(ctx, settings, nil)
	}
	settings.Exclude = slices.Concat(settings.Exclude, r.excludesForWalk())
	var folders []string
	for _, t := range named {
		folders = append(folders, t.realPath)
	}
	return view.Relist(ctx, settings, folders)
}

// excludesForWalk returns the scope's exclude globs, with which a walk can skip what would be dropped.
// A glob that is not well formed is left out: only the listing can tell whether it is a real name.
func (r *resolver) excludesForWalk() glob.Set {
	return slices.DeleteFunc(slices.Clone(r.excludeGlobs), func(g glob.Glob) bool { return g.Mistake() != nil })
}

// isOwnExclusion reports whether withIgnored left something out because of the scope's own globs.
func (r *resolver) isOwnExclusion(reason error) bool {
	o, ok := errors.AsType[*tree.Omission](reason)
	if !ok || o.Cause != tree.Excluded || !r.scope.Ignored {
		return false
	}
	return slices.ContainsFunc(r.excludeGlobs, o.Glob.Equal)
}
