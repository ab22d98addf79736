package workspace

import (
	"context"
	"os"
	"time"

	"findls/internal/paths"
)

// Status is the state and the size of a workspace's index.
type Status struct {
	Indexing  bool // answers are complete all the same, but slower
	Unindexed bool // the folders are refused, or have too many files
	// Polling says that some or all of the files are checked from time to time, and WhyPolling why.
	Polling    bool
	WhyPolling string
	// SystemEvents and ClientEvents say who reports changes: the system, and the owner through FileChanged.
	SystemEvents, ClientEvents bool
	// LastCheck is when the last full check of the files started. It is zero until the first has ended.
	LastCheck time.Time
	Files     int
	// Bytes is the size of the text that is indexed so far.
	Bytes, IndexBytes, CacheBytes int64
	// StorePath is the file of the stored index that is in use, or empty.
	StorePath string
	// RestoredFiles is how many files did not have to be read at the start, thanks to a stored index.
	RestoredFiles int
}

// Status returns the state of the index. It does not wait for the first listing.
func (s Snapshot) Status(ctx context.Context) (Status, error) {
	status, err := s.catalog.Status(ctx)
	return Status{
		Indexing:      status.Indexing,
		Unindexed:     status.Unindexed,
		Polling:       status.Changes.Polled,
		WhyPolling:    status.Changes.WhyPolled,
		SystemEvents:  status.Changes.FromSystem,
		ClientEvents:  status.Changes.FromClient,
		LastCheck:     status.Changes.LastCheck,
		Files:         status.Files,
		Bytes:         status.Bytes,
		IndexBytes:    status.IndexBytes,
		CacheBytes:    status.CacheBytes,
		StorePath:     status.StorePath,
		RestoredFiles: status.RestoredFiles,
	}, err
}

// A FileStatus says whether a search of the whole workspace reads a text, and why.
type FileStatus struct {
	Searched bool
	Reason   string
	Encoding string // empty if the file was not read
}

// FileStatus returns the status of a document, a file or a folder.
func (s Snapshot) FileStatus(ctx context.Context, uri string) (FileStatus, error) {
	isOpen := s.documents.Over(uri) != nil
	var leftOut error
	if name, isLocal := paths.FromURI(uri); isLocal {
		var err error
		leftOut, err = s.catalog.WhyNot(ctx, name)
		if err != nil {
			return FileStatus{}, err
		}
		if leftOut == nil && !isOpen && isFolder(name) {
			return FileStatus{Searched: true, Reason: "a folder of the workspace"}, nil
		}
	}
	if leftOut != nil && !isOpen {
		return FileStatus{Reason: leftOut.Error()}, nil
	}
	_, reading, err := s.readText(ctx, uri)
	if err != nil {
		return FileStatus{Reason: err.Error()}, nil //nolint:nilerr // the error is the answer
	}
	status := FileStatus{Searched: true, Reason: "a file of the workspace", Encoding: reading.Encoding}
	switch {
	case leftOut != nil:
		status.Reason = "open in the editor, and otherwise not searched: " + leftOut.Error()
	case isOpen:
		status.Reason = "open in the editor"
	case reading.Guess != "":
		status.Reason += "; it " + reading.Guess
	}
	return status, nil
}

func isFolder(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}
