package search

import (
	"findls/internal/fault"
	"findls/internal/lines"
	"findls/search/internal/match"
	"findls/search/internal/replace"
	"findls/workspace"
	"findls/workspace/rope"
)

// parseReplacement gives nil for a request that replaces nothing.
func parseReplacement(request *Request, plan *match.Plan) (*replace.Template, error) {
	if request.Replacement == nil {
		return nil, nil
	}
	text := *request.Replacement
	if request.Query.Overlapping {
		return nil, fault.Invalid("query.overlapping", "matches that overlap cannot be replaced")
	}
	if err := fault.ReplacementLimit.Check(len(text)); err != nil {
		return nil, err
	}
	if !request.Query.Regex {
		return replace.Literal(text), nil
	}
	template, err := replace.Parse(text, plan.GroupNames)
	if err != nil {
		return nil, fault.Invalid("replacement", "%v", err)
	}
	return template, nil
}

// An editSink writes the Edit for each match.
type editSink struct {
	template     *replace.Template
	preserveCase bool
	finder       match.Finder // knows the match's groups

	text       *workspace.Text
	span       *rope.Span
	lineEnding string // the text's; empty until a match needs it
}

func (s *editSink) startSpan(text *workspace.Text, span *rope.Span) {
	s.text, s.span = text, span
	s.lineEnding = ""
}

func (s *editSink) add(b *batch, start, end int) (err error) {
	groups := []int{start, end}
	if s.template.UsesGroups {
		groups = s.finder.Groups()
	}
	if s.template.BreaksLines && s.lineEnding == "" {
		s.lineEnding = lines.Ending(s.text.Whole)
	}
	oldAt := len(b.text)
	b.text = append(b.text, s.span.Text[start:end]...)
	newAt := len(b.text)
	b.text, err = s.template.Expand(b.text, s.span.Text, groups, s.lineEnding)
	if s.preserveCase {
		recased := replace.PreserveCase(b.text[oldAt:newAt], b.text[newAt:])
		b.text = append(b.text[:newAt], recased...)
	}
	b.edits = append(b.edits, Edit{Old: b.text[oldAt:newAt], New: b.text[newAt:]})
	return err
}
