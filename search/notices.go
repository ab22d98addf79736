package search

import (
	"fmt"
	"slices"

	"findls/internal/paths"
	"findls/workspace"
)

// noticesOfAKind is how many notices of one kind are given singly.
const noticesOfAKind = 5

// notices gathers notices in order, and sums up those past the first few of a kind.
type notices struct{ kinds []*noticeKind }

type noticeKind struct {
	first []workspace.Notice
	last  workspace.Notice
	more  int
}

func (n *notices) add(notice workspace.Notice) {
	at := slices.IndexFunc(n.kinds, func(k *noticeKind) bool { return k.last.Kind == notice.Kind })
	if at < 0 {
		at, n.kinds = len(n.kinds), append(n.kinds, new(noticeKind))
	}
	switch k := n.kinds[at]; {
	case k.last == notice: // each part of a text may say the same
	case len(k.first) < noticesOfAKind:
		k.first, k.last = append(k.first, notice), notice
	default:
		k.more, k.last = k.more+1, notice
	}
}

func (n *notices) summarize() (all []workspace.Notice) {
	for _, k := range n.kinds {
		for _, notice := range k.first {
			all = append(all, workspace.Notice{Kind: notice.Kind, URI: notice.URI, Message: sentence(notice)})
		}
		if k.more > 0 {
			all = append(all, workspace.Notice{Kind: k.last.Kind, Message: fmt.Sprintf("and %d more like these; the last: %s", k.more, sentence(k.last))})
		}
	}
	return all
}

func sentence(notice workspace.Notice) string {
	if notice.URI == "" {
		return notice.Message
	}
	return displayName(notice.URI) + " " + notice.Message
}

// displayName is a text's path, or its URI if it has none.
func displayName(uri string) string {
	if name, isLocal := paths.FromURI(uri); isLocal {
		return name
	}
	return uri
}
