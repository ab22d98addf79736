package tree

import (
	"time"

	"findls/index"
	"findls/workspace/internal/read"
)

// A State says how far a File has come on its way into the index.
//
//	Unread ──► Queued ──► Reading ──────► Indexed, Unreadable
//	             ▲         │    │            ▲
//	             │         ▼    ▼            │
//	             └─ Deferred ◄─ Unverified ──┘
//
// An Unread file that a stored index has, unchanged, is Indexed at once.
// Any state can also lead to Retired, which is final. Only an Indexed file is searched
// through the index. One in any other state is read whole, so no answer waits.
type State uint8

// The states of a file.
const (
	// Unread is a file that a walk or an event has just found.
	Unread State = iota
	// Queued is a file that waits for a worker.
	Queued
	// Reading is a file that a worker has.
	Reading
	// Unverified is like Reading, but a walk has passed the file meanwhile. The walk
	// had no record to check, so the worker's record is checked when it arrives.
	Unverified
	// Deferred is a file that changed too recently to be indexed. It waits until RetryAt.
	Deferred
	// Indexed is a file that has a record and an ID.
	Indexed
	// Unreadable is a file whose record holds an error.
	Unreadable
	// Retired is a file that has left the tree, or has been replaced by a new version.
	Retired
)

// An event is something that happens to a file.
type event uint8

const (
	enqueued     event = iota // the indexer put it in its queue
	readStarted               // a worker took it
	walkPassed                // a walk of the whole tree came by
	readDone                  // the worker read its text
	readFailed                // the worker could not read it
	restored                  // a stored index has it
	readTooEarly              // the worker found it still changing
	removed                   // it changed on disk, is gone, or is now left out
)

// after holds all the transitions. An event that does not apply leaves the state as it is.
func (s State) after(e event) State {
	withWorker := s == Reading || s == Unverified
	switch {
	case e == enqueued && (s == Unread || s == Deferred):
		return Queued
	case e == readStarted && s == Queued:
		return Reading
	case e == walkPassed && s == Reading:
		return Unverified
	case e == readDone && withWorker, e == restored && s == Unread:
		return Indexed
	case e == readFailed && withWorker:
		return Unreadable
	case e == readTooEarly && withWorker:
		return Deferred
	case e == removed:
		return Retired
	}
	return s
}

// A File is one version of a searched file: when it changes on disk, a new File
// takes its place. It links a path to a record, which holds a stamp and blocks.
//
// Any goroutine may read Path, RealPath and Rewritten, which never change. All the
// rest belongs to the goroutine that owns the tree.
type File struct {
	Path      string // from a root's real path, through any followed links
	RealPath  string
	Rewritten bool // this version took an earlier one's place

	isLink    bool // Path itself is a symbolic link
	state     State
	rewrites  uint8 // how many earlier versions were indexed, up to maxRewrites
	deferrals uint8 // how often in a row it was deferred, up to maxDeferrals

	// ID is the text's number in the index. The indexer sets it once the file is Indexed.
	ID index.ID
	// IsStored says that a stored index has had this version.
	IsStored bool

	record  *read.Record // nil until the file is Indexed or Unreadable
	retryAt time.Time    // if the file is Deferred
	// announced is the stamp that the file had when a change was last announced, or
	// nil. It lets a walk tell that a file with no record yet has changed again.
	announced *read.Stamp
}

// maxDeferrals in a row mark a file as one that is always being written, such as a log.
const maxDeferrals = 3

// maxRewrites mark a file as one that changes all the time, such as the output of a build.
const maxRewrites = 3

// ChangesOften reports whether this version is unlikely to last.
func (f *File) ChangesOften() bool { return f.rewrites >= maxRewrites }

// State returns the file's state.
func (f *File) State() State { return f.state }

// Record returns what a worker found in the file, or nil. A Retired file keeps its record.
func (f *File) Record() *read.Record { return f.record }

// RetryAt returns when a Deferred file is to be queued again.
func (f *File) RetryAt() time.Time { return f.retryAt }

// KeepsChanging reports whether the file has been deferred so often that nobody
// should wait for it to be indexed.
func (f *File) KeepsChanging() bool { return f.deferrals >= maxDeferrals }

// IsAliased reports whether a file that has a record is also known by a name in
// another place. A write through that name raises no event in this file's folder.
func (f *File) IsAliased() bool { return f.isLink || f.record.Stamp.Links > 1 }

// Enqueue notes that the file has been put in the indexer's queue.
func (f *File) Enqueue() { f.state = f.state.after(enqueued) }

// StartReading notes that a worker has taken the file.
func (f *File) StartReading() { f.state = f.state.after(readStarted) }

// FinishReading takes a worker's result: a record, or else nil and when to try again.
// The file keeps the record only if it is Indexed or Unreadable afterwards.
func (f *File) FinishReading(record *read.Record, retryAt time.Time) {
	switch {
	case f.state != Reading && f.state != Unverified:
		// The file was retired while the worker had it.
	case record == nil:
		f.deferUntil(retryAt)
	case f.state == Unverified && read.StampOf(f.RealPath) != record.Stamp:
		f.deferUntil(time.Now())
	case record.Err != nil:
		f.keep(record, readFailed)
	default:
		f.keep(record, readDone)
	}
}

// Restore gives an Unread file the record and the text that a stored index has for it.
func (f *File) Restore(record *read.Record, id index.ID) {
	f.keep(record, restored)
	f.ID, f.IsStored = id, true
}

func (f *File) keep(record *read.Record, e event) {
	f.state = f.state.after(e)
	f.record = record
	f.deferrals = 0
}

func (f *File) deferUntil(retryAt time.Time) {
	f.state = f.state.after(readTooEarly)
	f.retryAt = retryAt
	f.deferrals = min(f.deferrals+1, maxDeferrals)
	if f.announced == nil {
		f.announced = new(read.StampOf(f.RealPath))
	}
}

// verify compares the file with the disk, for a walk. It reports whether there is a
// change to announce. If the record is out of date, it also returns the next version.
//
// A file that has no record yet is never replaced. Otherwise each poll would throw
// away the work on a large file, and it might never be indexed.
func (f *File) verify() (changed bool, next *File) {
	f.state = f.state.after(walkPassed)
	if f.record == nil && f.announced == nil {
		return false, nil
	}
	stamp := read.StampOf(f.RealPath)
	switch {
	case f.record != nil && stamp != f.record.Stamp:
		next = f.nextVersion()
		next.announced = new(stamp)
		return true, next
	case f.announced != nil && stamp != *f.announced:
		f.announced = new(stamp)
		return true, nil
	}
	return false, nil
}

// nextVersion returns the Unread file that is to take this one's place.
func (f *File) nextVersion() *File {
	next := &File{Path: f.Path, RealPath: f.RealPath, Rewritten: true, isLink: f.isLink, rewrites: f.rewrites, deferrals: f.deferrals}
	if f.record != nil {
		next.rewrites = min(f.rewrites+1, maxRewrites)
	}
	return next
}

func (f *File) retire() { f.state = f.state.after(removed) }
