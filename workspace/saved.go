package workspace

// This file decides which text counts, the document's or the file's. A document with
// unsaved edits hides its file. A document with none hides it only until the file
// changes or is deleted. From then on the document is outdated, and the file counts.

import (
	"bytes"
	"hash/maphash"
	"sync/atomic"
	"time"

	"findls/internal/lines"
	"findls/workspace/internal/read"
	"findls/workspace/internal/roots"
	"findls/workspace/rope"
)

// A savedText is a document's text at the last moment when it had no unsaved edits.
type savedText struct {
	text rope.Rope
	file *fileVersion // the file at that moment; nil if the text was outdated even then
	// readsAsFile says that the text is the file's, but for line endings. An editor may also
	// decode a file in its own way.
	readsAsFile bool
}

// A fileVersion is what a document's file held at some moment.
type fileVersion struct {
	stamp      read.Stamp
	isRacy     bool // a later write may have left the same stamp
	isReadable bool
	length     int    // of its text
	hash       uint64 // of its text
}

func (v *fileVersion) holdsSameAs(other *fileVersion) bool {
	if v.isReadable && other.isReadable {
		return v.hash == other.hash
	}
	return v.stamp == other.stamp
}

var hashSeed = maphash.MakeSeed()

// A documentFile is the file of a document. All versions of the document share it.
type documentFile struct{ latest atomic.Pointer[fileVersion] }

// fileNow returns the version of the document's file. It reads the file only if its stamp has changed.
func (d *Document) fileNow(config *roots.Config) *fileVersion {
	if latest := d.file.latest.Load(); latest != nil && !latest.isRacy && latest.stamp == read.StampOf(d.path) {
		return latest
	}
	version, _ := d.readFile(config)
	return version
}

func (d *Document) readFile(config *roots.Config) (*fileVersion, read.Text) {
	now := time.Now()
	version := &fileVersion{stamp: read.StampOf(d.path)}
	version.isRacy = version.stamp.IsRacy(now)
	text, err := new(read.Reader).Read(config.Resolve(), &read.Candidate{Path: d.path, RealPath: d.path}, read.Whole)
	if err == nil && !text.Reading.Binary {
		version.isReadable, version.length, version.hash = true, len(text.Whole), maphash.Bytes(hashSeed, text.Whole)
	}
	d.file.latest.Store(version)
	return version, text
}

// noteSaved records the document's text if it has no unsaved edits. noteSaved must be called
// before a new version of the document is shared. previous is the version before, or nil.
func (d *Document) noteSaved(previous *Document, config *roots.Config) {
	d.saved, d.file = nil, new(documentFile)
	if d.path == "" || d.Untrusted || d.Modified != nil && *d.Modified {
		return
	}
	if previous != nil {
		d.saved, d.file = previous.saved, previous.file
	}
	isKnownSaved := d.Modified != nil
	if !isKnownSaved && previous != nil && !d.mayBeReloaded(config) {
		return
	}
	saved, isOlder := d.asSaved(config)
	if isOlder {
		saved.file = nil
	}
	if isKnownSaved || saved.readsAsFile {
		d.saved = saved
	}
}

// asSaved pairs the document's text with its file as it is now. isOlder says that the two certainly differ.
// That is never certain with a guessed encoding or a lone CR, which each editor reads in its own way.
func (d *Document) asSaved(config *roots.Config) (saved *savedText, isOlder bool) {
	version, text := d.readFile(config)
	saved = &savedText{text: d.Text, file: version}
	saved.readsAsFile = version.isReadable && lines.Equal(text.Whole, d.Text.Bytes(0, d.Text.Len(), nil))
	isUnambiguous := version.isReadable && text.Reading.Guess == "" && !text.Reading.LoneCR
	return saved, version.stamp.Kind() == read.Missing || isUnambiguous && !saved.readsAsFile
}

// mayBeReloaded reports whether the editor may just have taken a new text
// from the file. It runs at each keystroke, so it reads no file twice.
func (d *Document) mayBeReloaded(config *roots.Config) bool {
	now := d.fileNow(config)
	return now.isReadable && now.length == d.Text.Len() && (d.saved == nil || d.saved.isOlderThan(now))
}

func (s *savedText) isOlderThan(now *fileVersion) bool {
	return s.file == nil || !s.file.holdsSameAs(now)
}

// hasSavedText reports whether the document has no unsaved edits, or only ones that cancel out.
func (d *Document) hasSavedText() bool {
	if d.saved == nil || d.saved.text.Len() != d.Text.Len() {
		return false
	}
	return d.saved.text == d.Text || bytes.Equal(d.saved.text.Bytes(0, d.Text.Len(), nil), d.Text.Bytes(0, d.Text.Len(), nil))
}

func (d *Document) isOutdated(config *roots.Config) bool {
	return d.saved != nil && d.saved.text.Len() == d.Text.Len() && d.saved.isOlderThan(d.fileNow(config)) && d.hasSavedText()
}

// listDocument adds a document to the listed texts, or its file in its place.
// isNamed says that the scope asks for this very document.
func (r *resolver) listDocument(document *Document, name string, isNamed bool) {
	part := Part{path: name, uri: document.URI, file: read.Candidate{Path: name, RealPath: document.path}}
	// A request for a range is about the text on screen, and comes at each scroll.
	isOutdated := (r.scope.Range == nil || r.scope.NoOutdated) && document.isOutdated(r.snapshot.config)
	keepsText := (isNamed || r.scope.OpenOnly) && !r.scope.NoOutdated
	switch {
	case isOutdated && !keepsText:
		part.named = isNamed
		if !isNamed && read.StampOf(document.path).Kind() != read.Regular {
			return
		}
	case r.scope.SavedFromDisk && !isOutdated && document.hasSavedText() && document.saved.readsAsFile:
		part.document = document
	default:
		part.document, part.text, part.to = document, &document.Text, document.Text.Len()
		if isOutdated && document.Text.Len() > len("\r\n") { // an empty buffer for a new file is no news
			notice := noticeAbout(NoticeStale, document.URI, "has changed on disk or is gone; the editor's older text was searched")
			notice.Reason = ReasonOutdated
			r.notices = append(r.notices, notice)
		}
	}
	r.listed = append(r.listed, part)
}
