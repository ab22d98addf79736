package lsp

import (
	"context"
	"fmt"
	"time"

	"findls/workspace"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"
)

// A courier is the notifier's goroutine, which alone waits on the client.
type courier struct {
	ctx       context.Context
	conn      jsonrpc2.Conn
	log       *zap.Logger
	client    *clientCapabilities
	workspace *workspace.Workspace

	told       map[string]bool // documents that the user knows to be out of step
	registered map[string]bool
	tokens     int
	token      protocol.ProgressToken // of the progress bar that is showing, or nil
	percent    uint32
}

func (c *courier) notify(method string, params any) {
	if err := c.conn.Notify(c.ctx, method, params); err != nil {
		c.log.Debug("could not notify the client", zap.String("method", method), zap.Error(err))
	}
}

// call reports whether the client agreed.
func (c *courier) call(method string, params any) bool {
	ctx, cancel := context.WithTimeout(c.ctx, 10*time.Second)
	defer cancel()
	_, err := c.conn.Call(ctx, method, params, nil)
	if err != nil && c.ctx.Err() == nil {
		c.log.Warn("the client did not agree", zap.String("method", method), zap.Error(err))
	}
	return err == nil
}

func (c *courier) show(kind protocol.MessageType, message string) {
	c.notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: kind, Message: message})
}

func (c *courier) register(method string, on bool, options string) (ok bool) {
	switch {
	case on == c.registered[method]:
		return true
	case on:
		ok = c.call(protocol.MethodClientRegisterCapability, &protocol.RegistrationParams{
			Registrations: []protocol.Registration{{ID: method, Method: method, RegisterOptions: protocol.LSPAny(options)}},
		})
	default:
		ok = c.call(protocol.MethodClientUnregisterCapability, &protocol.UnregistrationParams{
			Unregisterations: []protocol.Unregistration{{ID: method, Method: method}},
		})
	}
	c.registered[method] = on && ok
	return ok
}

func (c *courier) progress(done, total int) {
	if !c.client.Window.WorkDoneProgress {
		return
	}
	message, percent := fmt.Sprintf("%d of %d files", done, total), uint32(100*done/max(1, total))
	if c.token == nil {
		c.tokens++
		token := protocol.String(fmt.Sprintf("findls/indexing/%d", c.tokens))
		if !c.call(protocol.MethodWindowWorkDoneProgressCreate, &protocol.WorkDoneProgressCreateParams{Token: token}) {
			return
		}
		c.token, c.percent = token, percent
		c.report(&protocol.WorkDoneProgressBegin{Kind: "begin", Title: "Indexing", Message: &message, Percentage: &percent})
	}
	if done == total {
		c.report(&protocol.WorkDoneProgressEnd{Kind: "end", Message: &message})
		c.token = nil
	} else if percent > c.percent { // the total may grow, but a bar must not go back
		c.percent = percent
		c.report(&protocol.WorkDoneProgressReport{Kind: "report", Message: &message, Percentage: &percent})
	}
}

func (c *courier) report(step any) {
	value, err := protocol.Marshal(step)
	if err != nil {
		c.log.Error("could not encode progress", zap.Error(err))
		return
	}
	c.notify(protocol.MethodProgress, &protocol.ProgressParams{Token: c.token, Value: value})
}
