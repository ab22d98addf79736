package watch

import "findls/internal/paths"

// Reported is a Watcher that is told of changes by someone else: the editor, which watches the
// workspace anyway. Its events come late, and some never do.
type Reported struct{ events collector }

// NewReported returns a watcher that calls wake when there is something to Drain.
func NewReported(wake func()) *Reported { return &Reported{events: collector{wake: wake}} }

// Report takes the path of something that has changed. It may lead through links.
func (r *Reported) Report(name string) {
	// Editors merge a removal and a creation into one change, so any report may stand for a replacement.
	r.events.record(name, Replaced)
}

// Suspect takes the path of a file that may have changed.
func (r *Reported) Suspect(name string) { r.events.record(name, Suspected) }

// Drain returns the changes by real path.
func (r *Reported) Drain() (changes map[string]Change, lost bool) {
	reported, _ := r.events.take()
	changes = make(map[string]Change, len(reported))
	realFolders := map[string]string{}
	for name, change := range reported {
		folder := paths.Parent(name)
		if _, isKnown := realFolders[folder]; !isKnown {
			realFolders[folder] = paths.Real(folder)
		}
		// If the path is itself a link, dangling or not, it is the link that changed.
		changes[paths.Join(realFolders[folder], paths.Base(name))] |= change
	}
	return changes, false
}

// Add does nothing: the editor watches whole workspace folders.
func (*Reported) Add(string) error { return nil }

// Remove does nothing.
func (*Reported) Remove(string) {}

// Confirm does nothing.
func (*Reported) Confirm() {}

// Exact returns false.
func (*Reported) Exact() bool { return false }

// Close does nothing.
func (*Reported) Close() {}
