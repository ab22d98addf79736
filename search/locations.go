package search

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"findls/internal/fault"
	"findls/internal/paths"
	"findls/search/internal/excerpt"
	"findls/workspace"
	"findls/workspace/rope"
)

// A Location is a range in a document or a file.
type Location struct {
	URI   string
	Range rope.Range
}

// ExcerptsAt is Excerpts for places that the caller already has, such as a compiler's
// errors. Files come in the order in which they are first named. A place that its
// text does not have is left out, with a notice.
func ExcerptsAt(ctx context.Context, snapshot workspace.Snapshot, locations []Location, contextLines int) (Excerpt, Summary, error) {
	if err := checkContext(contextLines); err != nil {
		return Excerpt{}, Summary{}, err
	}
	if err := fault.ExcerptMatchesLimit.Check(len(locations)); err != nil {
		return Excerpt{}, Summary{}, fmt.Errorf("locations: %w", err)
	}
	writer := excerpt.Writer{Context: contextLines, Encoding: snapshot.Positions(), ForEditing: true}
	var summary Summary
	for _, source := range groupByFile(locations) {
		if ctx.Err() != nil {
			return Excerpt{}, Summary{}, context.Cause(ctx)
		}
		notices, err := readSource(ctx, snapshot, source)
		if err != nil {
			return Excerpt{}, Summary{}, err
		}
		summary.Notices = append(summary.Notices, notices...)
		if len(source.Matches) == 0 {
			continue
		}
		if err := writer.AddFile(*source); err != nil {
			return Excerpt{}, Summary{}, fmt.Errorf("%w; ask for fewer locations or less context", err)
		}
		summary.Count += len(source.Matches)
		summary.FileCount++
		source.Text = nil
	}
	return excerptOf(&writer), summary, nil
}

// groupByFile returns a source for each file, with its ranges and no text yet.
func groupByFile(locations []Location) (sources []*excerpt.Source) {
	byKey := map[string]*excerpt.Source{}
	for _, location := range locations {
		key := paths.URIKey(location.URI)
		if byKey[key] == nil {
			byKey[key] = &excerpt.Source{URI: location.URI}
			sources = append(sources, byKey[key])
		}
		byKey[key].Matches = append(byKey[key].Matches, location.Range)
	}
	return sources
}

// readSource gives a source its text and name, and keeps those of its ranges that the text has.
func readSource(ctx context.Context, snapshot workspace.Snapshot, source *excerpt.Source) ([]workspace.Notice, error) {
	ranges := source.Matches
	source.Matches = nil
	// An empty range makes a folder an error, where it would otherwise be listed.
	scope := workspace.Scope{URIs: []string{source.URI}, Range: new(rope.Range), NoOutdated: true}
	selection, err := snapshot.Select(ctx, scope, workspace.Need{OneSpan: true, Names: true})
	if _, isInvalid := errors.AsType[*fault.InvalidError](err); isInvalid {
		return []workspace.Notice{leftOut(source.URI, "it is not a file")}, nil
	}
	if err != nil {
		return nil, err
	}
	parts := selection.Next(nil)
	if len(parts) == 0 { // the first notice says why; the rest are hints for a scope
		return selection.Notices[:min(1, len(selection.Notices))], nil
	}
	var text workspace.Text
	if skipped := parts[0].Read(&text, nil); skipped != nil {
		return []workspace.Notice{*skipped}, nil
	}
	source.URI, source.Name, source.Text = parts[0].URI(), parts[0].Name(), text.Whole

	var missing []int
	source.Matches, missing = fitRanges(source.Text, ranges, snapshot.Positions())
	if len(missing) > 0 {
		return []workspace.Notice{leftOut(source.URI, "it has no "+listLines(missing))}, nil
	}
	return nil, nil
}

// fitRanges sorts ranges, and moves each end that is past its line to the line's end.
// A range that starts past the text's last line is left out, and its line is added to missing.
func fitRanges(text []byte, ranges []rope.Range, encoding rope.Encoding) (fitted []rope.Range, missing []int) {
	whole := rope.New(text)
	fit := func(position rope.Position) rope.Position {
		offset, _ := whole.Offset(position, encoding)
		return whole.Position(offset, encoding)
	}
	lastLine := whole.LineAt(len(text))
	if bytes.HasSuffix(text, []byte("\n")) || bytes.HasSuffix(text, []byte("\r")) {
		lastLine-- // what follows the last line break is no line
	}
	for _, r := range ranges {
		if r.Start.Line > lastLine {
			missing = append(missing, r.Start.Line)
		} else {
			fitted = append(fitted, rope.Range{Start: fit(r.Start), End: fit(r.End)})
		}
	}
	slices.SortStableFunc(fitted, byStart)
	return fitted, missing
}

func leftOut(uri, reason string) workspace.Notice {
	return workspace.Notice{Kind: workspace.NoticeExcerpt, URI: uri, Message: paths.Display(uri) + ": left out: " + reason}
}
