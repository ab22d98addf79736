package search_test

import (
	"context"
	"fmt"
	"log"

	"findls/search"
	"findls/workspace"
	"findls/workspace/rope"
)

// This searches a document that is only in memory. To search files too, give the
// workspace a config with folders.
func Example() {
	w := workspace.New(workspace.Events{})
	defer w.Stop()
	w.Open(workspace.Document{URI: "untitled:1", Text: rope.New([]byte("red wine\nwhite wine\n"))})

	request := search.Request{
		Query:       search.Query{Pattern: `(\w+) wine`, Regex: true},
		Previews:    search.ShortPreviews,
		Replacement: new("$1 grapes"),
	}
	summary, err := search.Find(context.Background(), w.Snapshot(), request, func(files []search.File) error {
		for _, file := range files {
			for i, match := range file.Matches {
				fmt.Printf("%s, line %d: %s -> %s\n", file.URI, match.Range.Start.Line, match.Preview.Text, file.Edits[i].New)
			}
		}
		return nil
	})
	if err != nil {
		log.Print(err)
		return
	}
	fmt.Println(summary.Count, "matches")
	// Output:
	// untitled:1, line 0: red wine -> red grapes
	// untitled:1, line 1: white wine -> white grapes
	// 2 matches
}
