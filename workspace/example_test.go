package workspace_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"findls/workspace"
	"findls/workspace/rope"
)

// An open document hides its file, and a snapshot keeps the documents of its moment.
func Example() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	file := filepath.Join(folder, "notes.txt")
	if err := os.WriteFile(file, []byte("saved"), 0o600); err != nil {
		log.Print(err)
		return
	}

	w := workspace.New(workspace.Events{})
	defer w.Stop()
	config := workspace.DefaultConfig()
	config.Folders = []string{workspace.FileURI(folder)}
	if err := w.Configure(config); err != nil {
		log.Print(err)
		return
	}

	uri := workspace.FileURI(file)
	w.Open(workspace.Document{URI: uri, Text: rope.New([]byte("unsaved"))})
	whileOpen := w.Snapshot()
	w.Close(uri)

	for _, snapshot := range []workspace.Snapshot{whileOpen, w.Snapshot()} {
		text, err := snapshot.Text(context.Background(), uri)
		fmt.Println(string(text.Bytes(0, text.Len(), nil)), err)
	}
	// Output:
	// unsaved <nil>
	// saved <nil>
}
