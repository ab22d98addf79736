package cli

import (
	"slices"
	"strings"

	"findls/workspace"
)

// settingsAsFlags rewords a notice that names a setting of the server, to name the flag.
var settingsAsFlags = strings.NewReplacer(
	"the maxFileSize setting", "--max-filesize",
	"set encodings or fallbackEncoding", "use --encoding or --fallback-encoding",
	"set scope.ignored to true, or useIgnoreFiles to false (on the command line, --no-ignore)", "use --no-ignore",
	"set followSymlinks to true (on the command line, --follow)", "use --follow",
)

// mergeHints makes one notice of the two that a path gets if it cannot be searched: that it
// was skipped, and that it leaves no file. Of the second, only a proposed spelling is kept.
func mergeHints(notices []workspace.Notice) (merged []workspace.Notice) {
	const missing = "leaves no file to search: it does not exist"
	const proposal = "; did you mean "
	isHint := func(n workspace.Notice) bool { return n.Kind == workspace.NoticeScope }
	for _, notice := range notices {
		// The notices that paths were skipped come before the hints.
		skipped := slices.IndexFunc(merged, func(n workspace.Notice) bool {
			return n.Kind == workspace.NoticeUnreadable && n.URI == notice.URI
		})
		// A hint with no URI sums up many paths. If those are missing, the summary of skipped paths covers them.
		repeats := isHint(notice) && skipped >= 0 && (notice.URI != "" || strings.Contains(notice.Message, missing))
		if !repeats {
			merged = append(merged, notice)
		} else if _, spelling, ok := strings.Cut(notice.Message, missing+proposal); ok && notice.URI != "" {
			merged[skipped].Message += proposal + spelling
		}
	}
	return merged
}
