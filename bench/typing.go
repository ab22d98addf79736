package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strconv"
	"time"

	"findls/internal/testkit"
)

// benchTyping measures how soon the first results come while a query is being typed.
func benchTyping(s *server) {
	names := randomIdentifiers(rand.New(rand.NewPCG(1, 2)), 30)
	waits := typeQueries(s, names)
	printTableHead("Typing 30 random identifiers: from a key to its first results", "Keys", "Median", "95th percentile", "Slowest")
	printRow(len(waits), median(waits), percentile(waits, 95), percentile(waits, 100))
	wantAtMost("First results while typing, 95th percentile", milliseconds(percentile(waits, 95)), 16, " ms")
}

// typeQueries types names a key at a time. For each key it sends what an editor's live
// search does: it cancels the last request, and starts one with smart case, a limit,
// previews and streaming. It returns the time from each key to its first results.
func typeQueries(s *server, names []string) (waits []time.Duration) {
	const betweenKeys = 50 * time.Millisecond // a very fast typist
	id := 0
	for _, name := range names {
		for length := 1; length <= len(name); length++ {
			token := fmt.Sprint("key ", len(waits))
			started := time.Now()
			s.client.Notify("$/cancelRequest", object{"id": id})
			id = s.client.Start("findls/find", object{
				"query":              query{Pattern: name[:length], Case: "smart"},
				"previews":           true,
				"limit":              1000,
				"partialResultToken": token,
			})
			first := awaitFirstMessage(s, id, token)
			if first.Method == "" { // the answer came, and nothing was streamed before it
				fail("%q has no results: %s", name[:length], first.Result)
			}
			waits = append(waits, first.Arrived.Sub(started))
			time.Sleep(time.Until(started.Add(betweenKeys)))
			s.client.Take("$/progress") // discards the rest of the results
		}
	}
	return waits
}

// awaitFirstMessage waits for the first streamed results of a request, or for its answer.
func awaitFirstMessage(s *server, id int, token string) testkit.Message {
	resultsPrefix := []byte(`{"token":"` + token + `"`)
	return must(s.client.Await(func(m testkit.Message) bool {
		return string(m.ID) == strconv.Itoa(id) || bytes.HasPrefix(m.Params, resultsPrefix)
	}))
}
