package lsp

import (
	"errors"
	"fmt"

	"github.com/go-json-experiment/json/jsontext"
	"go.lsp.dev/protocol"
)

// workarounds are the settings for clients that depart from LSP. They are part of the
// answer to initialize, and so are fixed for the session.
type workarounds struct {
	// positionEncoding is the unit of columns. ALE counts bytes, but it does not say so,
	// and it does not name itself.
	positionEncoding protocol.PositionEncodingKind
	// emptyHover offers hovers and answers each with null. Eglot, up to the one in
	// Emacs 30, asks for highlights only along with a hover.
	emptyHover bool
}

// defaultWorkarounds returns the workarounds that follow from the client's name and capabilities.
func defaultWorkarounds(params *initializeParams) workarounds {
	return workarounds{
		positionEncoding: params.Capabilities.positionEncoding(),
		emptyHover:       params.clientName() == "Eglot",
	}
}

// setAtStart is like set, for a setting that is fixed by initialize. A client may repeat
// its value later, as some send all their settings with each change.
func setAtStart[Wire any, T comparable](now phase, setting *T, byDefault T, raw jsontext.Value, parse func(Wire) (T, error)) error {
	var value T
	if err := set(&value, byDefault, raw, parse); err != nil {
		return err
	}
	if now != uninitialized && value != *setting {
		return errors.New("it can be set only in initializationOptions")
	}
	*setting = value
	return nil
}

func parsePositionEncoding(name string) (protocol.PositionEncodingKind, error) {
	encoding := protocol.PositionEncodingKind(name)
	if _, known := positionEncodings[encoding]; !known {
		return "", fmt.Errorf(`%q is not "utf-8", "utf-16" or "utf-32"`, name)
	}
	return encoding, nil
}
