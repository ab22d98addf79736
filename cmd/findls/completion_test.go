package main

import (
	"testing"

	"findls/search"
)

func TestFindAcceptsEveryValueThatIsOffered(t *testing.T) {
	for _, flag := range summarize(newFindOptions().flags()) {
		for _, word := range flag.value.words {
			options := newFindOptions()
			options.command.Query.Pattern = "long enough for typos"
			err := options.flags().Set(flag.long, word)
			if err == nil {
				_, err = search.Explain(options.command.Query)
			}
			if err != nil {
				t.Errorf("--%s %s: %v", flag.long, word, err)
			}
		}
	}
}
