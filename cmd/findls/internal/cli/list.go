package cli

import (
	"context"
	"os"

	"findls/internal/paths"
	"findls/workspace"
)

// list prints the format Files for a scope. It reads no file, so binary ones are listed too.
func (r *run) list(ctx context.Context, scope workspace.Scope) error {
	selection, err := r.workspace.Snapshot().Select(ctx, scope, workspace.Need{ListOnly: true})
	if err != nil {
		return err
	}
	r.total.Notices = append(r.total.Notices, selection.Notices...)
	for parts := selection.Next(nil); len(parts) > 0; parts = selection.Next(parts[:0]) {
		for i := range parts {
			if uri := parts[i].URI(); !r.isOverGivenSize(uri) {
				r.addName(uri)
			}
		}
		if err := r.out.flushIfFull(); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) addName(uri string) {
	r.total.Count++
	if !r.command.Quiet {
		r.out.pending = r.out.appendName(r.out.pending, uri)
		r.out.addLine(noColor, nil)
	}
}

// isOverGivenSize reports whether --max-filesize leaves out a file. Without that flag
// no size is looked up, which would take longer than the listing.
func (r *run) isOverGivenSize(uri string) bool {
	limit := r.command.Config.MaxFileSize
	if limit == workspace.DefaultConfig().MaxFileSize {
		return false
	}
	name, _ := paths.FromURI(uri)
	info, err := os.Stat(name)
	return err == nil && info.Size() > limit
}
