package lexical

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func TestSkippingChangesNoClass(t *testing.T) {
	scraps := []string{"/*", "*/", "*/", "/", "*", "//", `"`, "'", "1", `\`, "\\\n", "\n", "\n", "\r\n", "\r", ` R"(`, `)"`, strings.Repeat("a; ", leastSkip/4)}
	random := rand.New(rand.NewPCG(7, 8))
	for range 5000 {
		var text []byte
		for range 50 {
			text = append(text, scraps[random.IntN(len(scraps))]...)
		}
		var skipping, scanning Classifier
		skipping.Reset(For(".c", ""), text)
		scanning.Reset(For(".c", ""), text)
		scanning.skips = false
		for at := random.IntN(3 * leastSkip); at <= len(text); at += random.IntN(3 * leastSkip) {
			if got, want := skipping.At(at), scanning.At(at); got != want {
				t.Fatalf("%q at %d: got %d, want %d", text, at, got, want)
			}
		}
	}
}
