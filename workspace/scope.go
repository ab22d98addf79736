package workspace

import (
	"findls/index"
	"findls/workspace/rope"
)

// A Scope narrows a search. Each field narrows the others, and the zero Scope is
// the whole workspace.
type Scope struct {
	// URIs are documents, files and folders. A file is searched even if it is ignored.
	URIs []string
	// Range is a part of the one document or file in URIs.
	Range *rope.Range
	// Clip says that Range is a selection. A match is then cut to it, where it
	// would otherwise be dropped.
	Clip             bool
	OpenOnly         bool
	Include, Exclude []Glob
	// Ignored adds what ignore files leave out. The folders are then listed anew for the search.
	Ignored bool
	// Lift names globs of Config.Exclude, by their patterns, that do not apply to this search. Lift needs Ignored.
	Lift []string
	// CheckDisk makes the search wait for a check of the files whose changes raise no events, and read
	// no text from the cache. The answer then has no notice of the kind NoticeStale. Set it to compute edits.
	CheckDisk bool
	// NoOutdated takes the file in place of an outdated document even if URIs names that document.
	// A document is outdated if it has no unsaved edits, and its file has changed or is gone.
	NoOutdated bool
	// SavedFromDisk takes the text of an unmodified document from its file, if the two read
	// the same. The text then has the file's own line endings.
	SavedFromDisk bool
	// KeepName, if set, says which texts to keep, by their names without the folder. Unlike
	// a glob it never sees the name of a folder, or of a text that URIs names itself.
	KeepName func(name string) bool
}

// A Need is what a query asks of the texts.
type Need struct {
	// Index is a condition that every block with a match meets.
	Index index.Query
	// IndexOfFile are conditions on a file that holds a match: each is met by some block of the file.
	IndexOfFile []index.Query
	// Guessed asks for every file whose encoding is a guess, whatever the index says.
	Guessed bool
	// Whole asks for Text.Whole, wherever a span has a match.
	Whole bool
	// Names says that Part.Name will be asked for.
	Names bool
	// ListOnly says that no Part will be read.
	ListOnly bool
	// OneSpan asks for each text as a single span, since a match may cross lines.
	OneSpan bool
	// Margin, if set, allows several spans despite OneSpan. Each span then reaches Margin lines
	// beyond the blocks that meet Index, not counting blank lines, and may lack its last line break.
	Margin int
	// TotalOf is set if all that is wanted is how often this whole word occurs, in its case. The files
	// in which it is counted already may then be left out, and make up [Selection.Counted].
	TotalOf string
}

func (n *Need) keepsTextsWhole() bool { return n.Whole || n.OneSpan }
