package search

import (
	"findls/internal/fault"
	"findls/internal/lines"
	"findls/search/internal/regex"
	"findls/search/internal/replace"
)

// A Replacement says what is to take the place of each match.
type Replacement struct {
	Text         string // a template if the query is a regex
	PreserveCase bool
}

// An Edit is the text of a match, and the text to put there.
type Edit struct{ Old, New []byte }

// parse gives nil for a request that replaces nothing.
func (r *Replacement) parse(q Query, p *plan) (*replace.Template, error) {
	if r == nil {
		return nil, nil
	}
	if q.Overlapping {
		return nil, fault.Invalid("query.overlapping", "matches that overlap cannot be replaced")
	}
	if err := fault.ReplacementLimit.Check(len(r.Text)); err != nil {
		return nil, err
	}
	if !q.Regex {
		return replace.Literal(r.Text), nil
	}
	template, err := replace.Parse(r.Text, p.groups)
	if err != nil {
		return nil, fault.Invalid("replacement", "%v", err)
	}
	return template, nil
}

func (s *scanner) addEdit(start, end int) (err error) {
	b, bounds := s.batch, []int{start, end}
	if s.template.UsesGroups {
		bounds = s.finder.(*regex.Finder).Groups()
	}
	if s.template.BreaksLines && s.lineEnding == "" {
		s.lineEnding = lines.Ending(s.text.Whole)
	}
	oldAt := len(b.text)
	b.text = append(b.text, s.span.Text[start:end]...)
	newAt := len(b.text)
	b.text, err = s.template.Expand(b.text, s.span.Text, bounds, s.lineEnding)
	if s.Replace.PreserveCase {
		b.text = append(b.text[:newAt], replace.PreserveCase(b.text[oldAt:newAt], b.text[newAt:])...)
	}
	b.edits = append(b.edits, Edit{b.text[oldAt:newAt], b.text[newAt:]})
	return err
}
