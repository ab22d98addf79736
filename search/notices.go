package search

import (
	"fmt"
	"slices"

	"findls/workspace"
)

// noticesOfAKind is how many notices of one kind are given singly.
const noticesOfAKind = 5

// notices gathers notices in order, and sums up those past the first few of a kind.
type notices struct{ groups []*noticeGroup }

// A noticeGroup is the notices of one kind.
type noticeGroup struct {
	first []workspace.Notice
	last  workspace.Notice
	more  int // how many came after those in first
}

func (n *notices) add(notice workspace.Notice) {
	group := n.groupOf(notice.Kind)
	switch {
	case group.last == notice: // each part of a text may say the same
	case len(group.first) < noticesOfAKind:
		group.first = append(group.first, notice)
	default:
		group.more++
	}
	group.last = notice
}

func (n *notices) groupOf(kind string) *noticeGroup {
	if at := slices.IndexFunc(n.groups, func(g *noticeGroup) bool { return g.last.Kind == kind }); at >= 0 {
		return n.groups[at]
	}
	group := new(noticeGroup)
	n.groups = append(n.groups, group)
	return group
}

func (n *notices) summarize() (all []workspace.Notice) {
	for _, group := range n.groups {
		all = append(all, group.first...)
		if group.more > 0 {
			message := fmt.Sprintf("and %d more like these; the last: %s", group.more, group.last.Message)
			all = append(all, workspace.Notice{Kind: group.last.Kind, Message: message})
		}
	}
	return all
}
