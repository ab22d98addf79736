package lsp

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	textcodec "findls/internal/decode"
	"findls/internal/fault"
	"findls/internal/paths"
	"findls/lsp/internal/resultjson"
	"findls/search"
	"findls/workspace"
	"findls/workspace/rope"
)

// An editWriter writes the answer to findls/replace or findls/writeBack. The answer has two lists,
// each with an entry for every file, in the same order. The list documentChanges has the edits. The
// list files describes the text that they were computed from, so that the client can check it first.
type editWriter struct {
	request       *request
	withByteEdits bool

	changes []byte // the start of the answer, with the entries of documentChanges so far
	files   []byte // the entries of files
	count   int
	notices []workspace.Notice // for the files that are left out

	// pending gathers the edits to one file, which may come in several pieces.
	pending     search.File
	pendingSize int
}

func newEditWriter(r *request, withByteEdits bool) *editWriter {
	return &editWriter{request: r, withByteEdits: withByteEdits, changes: append(r.emptyBuffer(), `{"edit":{"documentChanges":[`...)}
}

// add takes the next results of a search.
func (w *editWriter) add(files []search.File) error {
	for _, file := range files {
		if file.URI != w.pending.URI {
			w.writePending()
			w.pending = file
			w.pending.Matches, w.pending.Edits = nil, nil
		}
		w.pending.Matches = append(w.pending.Matches, file.Matches...)
		for _, edit := range file.Edits { // they are copied, because the search uses their memory again
			const sizeOfRange = 100
			w.pending.Edits = append(w.pending.Edits, search.Edit{Old: bytes.Clone(edit.Old), New: bytes.Clone(edit.New)})
			w.pendingSize += sizeOfRange + len(edit.Old) + len(edit.New)
		}
	}
	return w.checkSize()
}

// addWhole takes all the edits of a save to one file.
func (w *editWriter) addWhole(files []search.File) error {
	if !w.write(&files[0]) {
		return search.ErrSkipFile
	}
	return w.checkSize()
}

func (w *editWriter) checkSize() error {
	if err := fault.AnswerLimit.Check(len(w.changes) + len(w.files) + w.pendingSize); err != nil {
		return fmt.Errorf("%w; replace in fewer files at a time", err)
	}
	return nil
}

func (w *editWriter) writePending() {
	if len(w.pending.Edits) > 0 {
		w.write(&w.pending)
	}
	w.pending, w.pendingSize = search.File{}, 0
}

// write adds the entries of a file, or else a notice that says why not.
func (w *editWriter) write(file *search.File) (isWritten bool) {
	onDisk, problem := w.diskMembers(file)
	if problem != nil {
		w.notices = append(w.notices, *problem)
		return false
	}
	if w.count > 0 {
		w.changes, w.files = append(w.changes, ','), append(w.files, ',')
	}
	w.count += len(file.Edits)
	uri := resultjson.AppendString(nil, []byte(file.URI))
	w.changes = fmt.Appendf(w.changes, `{"textDocument":{"uri":%s,"version":%s},"edits":[`, uri, resultjson.AppendVersion(nil, file.Version))
	w.files = fmt.Appendf(w.files, `{"uri":%s,"encoding":%q%s%s,"oldTexts":[`, uri, file.Encoding, resultjson.AppendLoneCR(nil, file), onDisk)
	for i, edit := range file.Edits {
		if i > 0 {
			w.changes, w.files = append(w.changes, ','), append(w.files, ',')
		}
		w.changes = resultjson.AppendRange(append(w.changes, `{"range":`...), file.Matches[i].Range)
		w.changes = append(resultjson.AppendString(append(w.changes, `,"newText":`...), edit.New), '}')
		w.files = resultjson.AppendString(w.files, edit.Old)
	}
	w.changes, w.files = append(w.changes, "]}"...), append(w.files, "]}"...)
	return true
}

// diskMembers returns the members sha256 and byteEdits of a file's entry, if the entry needs them.
func (w *editWriter) diskMembers(file *search.File) (members []byte, problem *workspace.Notice) {
	isDocument := file.Version != nil
	if isDocument && !w.withByteEdits {
		return nil, nil
	}
	onDisk, hash, err := readBack(file)
	switch {
	case err != nil && isDocument: // its text is not the file's, so only the editor can take the edits
		return nil, nil
	case err != nil:
		return nil, leftAlone(file, workspace.NoticeUnreadable, "changed", textcodec.ErrOtherText)
	}
	members = fmt.Appendf(nil, `,"sha256":"%x"`, hash)
	if !w.withByteEdits {
		return members, nil
	}
	byteEdits, err := onDisk.ByteEdits(w.offsetEdits(file))
	if err != nil {
		return nil, leftAlone(file, workspace.NoticeEncoding, "encoding", err)
	}
	members = append(members, `,"byteEdits":[`...)
	for _, edit := range byteEdits {
		members = fmt.Appendf(members, `[%d,%d,"%s"],`, edit.Start, edit.End-edit.Start, base64.StdEncoding.EncodeToString(edit.New))
	}
	members[len(members)-1] = ']'
	return members, nil
}

// readBack reads the bytes of a file that was just searched. It fails unless they still hold that text.
func readBack(file *search.File) (*textcodec.File, [sha256.Size]byte, error) {
	name, isLocal := paths.FromURI(file.URI)
	if !isLocal {
		return nil, [sha256.Size]byte{}, errors.New("it is no file")
	}
	raw, err := paths.ReadFile(name)
	if err != nil {
		return nil, [sha256.Size]byte{}, err
	}
	onDisk, err := textcodec.NewFile(raw, file.Encoding, file.Text)
	return onDisk, sha256.Sum256(raw), err
}

func (w *editWriter) offsetEdits(file *search.File) []textcodec.Edit {
	text := rope.New(file.Text)
	edits := make([]textcodec.Edit, len(file.Edits))
	for i, edit := range file.Edits {
		start, _ := text.Offset(file.Matches[i].Range.Start, w.request.snapshot.Positions())
		edits[i] = textcodec.Edit{Start: start, End: start + len(edit.Old), New: edit.New}
	}
	return edits
}

func leftAlone(file *search.File, kind, reason string, cause error) *workspace.Notice {
	return &workspace.Notice{Kind: kind, URI: file.URI, Reason: reason, Message: fmt.Sprintf("%s: left alone: %v", paths.Display(file.URI), cause)}
}

// finish returns the answer in the form that a handler returns. saved is nil except for findls/writeBack.
func (w *editWriter) finish(notices []workspace.Notice, saved *savedMembers) (any, error) {
	w.writePending()
	members, err := protocol.Marshal(struct {
		Count   int          `json:"count"`
		Notices []wireNotice `json:"notices"`
		*savedMembers
	}{w.count, newWireNotices(append(notices, w.notices...)), saved})
	if err != nil {
		return nil, err
	}
	answer := append(w.changes, `]},"files":[`...)
	answer = append(append(answer, w.files...), "],"...)
	answer = append(answer, members[1:]...) // without their opening brace
	*w.request.buffer = answer
	return jsonrpc2.RawMessage(answer), nil
}
