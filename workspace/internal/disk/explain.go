package disk

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"findls/internal/paths"
	"findls/workspace/internal/ignore"
)

// skips says why an entry of a folder is left out, or returns nil.
func (t *tree) skips(f *folder, name string, isFolder bool) *Omission {
	if ignore.IsVersionControl(paths.Base(name)) {
		return &Omission{Path: name, IsFolder: isFolder, Cause: VersionControl}
	}
	if g := t.layout.excludes(name, isFolder); g != nil {
		return &Omission{Path: name, IsFolder: isFolder, Cause: Excluded, Glob: g}
	}
	if rule := f.rules.Match(name, isFolder); rule != nil {
		return &Omission{Path: name, IsFolder: isFolder, Cause: Ignored, rule: rule}
	}
	return nil
}

// whyNot says why the tree does not hold a path, or returns nil if it does.
func (t *tree) whyNot(name string) error {
	realPath := paths.Real(name)
	f, base := t.nearest(realPath)
	if t.folders[realPath] != nil || t.linkToFile(realPath) != nil || f != nil && f.realPath == paths.Parent(realPath) && f.find(base) != nil {
		return nil
	}
	if f == nil {
		return t.whyOutside(name, realPath)
	}
	path := paths.Join(f.path, base)
	info, err := os.Lstat(path)
	if skipped := t.skips(f, path, f.realPath != paths.Parent(realPath) || err == nil && info.IsDir()); skipped != nil {
		return skipped
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return errors.New("it does not exist")
	case len(f.problems) > 0:
		return fmt.Errorf("%s cannot be read: %w", f.problems[0].Path, f.problems[0].Err)
	case err != nil:
		return err
	case info.Mode()&fs.ModeSymlink != 0:
		return errors.New("a symbolic link that leads nowhere")
	}
	return errNotRegular
}

func (t *tree) whyOutside(name, realPath string) error {
	for _, p := range t.refused {
		if p.Path != "" && paths.Within(p.Path, realPath) {
			return p.Err
		}
	}
	for above := name; paths.Parent(above) != above; above = paths.Parent(above) {
		f := t.folders[paths.Real(paths.Parent(above))]
		if f == nil {
			continue
		}
		if skipped := t.skips(f, paths.Join(f.path, paths.Base(above)), above != name); skipped != nil {
			return skipped
		}
		if !t.layout.FollowSymlinks {
			return &Omission{Path: above, Cause: Link}
		}
	}
	return errors.New("outside the workspace folders")
}
