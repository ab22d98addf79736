package catalog

import (
	"context"

	"findls/index"
	"findls/workspace/internal/roots"
	"findls/workspace/internal/tree"
)

// An Explainer says what is not searched, and why. A [Catalog] is one. Its answers are
// as of the moment of asking, so they are no part of a [View].
type Explainer interface {
	// WhyNot says why a file or folder is not searched, or returns a nil reason if it is.
	WhyNot(ctx context.Context, name string) (reason, err error)
	// Omissions lists what the searched folders leave out, sorted by cause and then by path.
	Omissions(ctx context.Context) ([]*tree.Omission, error)
}

// A Listing is some files, and an Explainer for those that are missing from them.
type Listing struct {
	*View
	Explainer
}

// List walks a layout once, and returns its files. It neither watches nor indexes them.
func List(ctx context.Context, layout *roots.Layout) (Listing, error) {
	return listInto(ctx, tree.New(), layout)
}

func listInto(ctx context.Context, t *tree.Tree, layout *roots.Layout) (Listing, error) {
	if err := t.Walk(ctx, layout); err != nil {
		return Listing{}, err
	}
	return listingOf(t, new(index.Index).Snapshot()), nil
}

// listingOf returns the listing of a tree that will not change again.
func listingOf(t *tree.Tree, snapshot *index.Snapshot) Listing {
	view := newView(t, snapshot)
	view.lastFound = new(findCache)
	return Listing{View: view, Explainer: finishedTree{t}}
}

type finishedTree struct{ tree *tree.Tree }

func (t finishedTree) WhyNot(_ context.Context, name string) (reason, err error) {
	return t.tree.WhyNot(name), nil
}

func (t finishedTree) Omissions(context.Context) ([]*tree.Omission, error) {
	return t.tree.Omissions(), nil
}
