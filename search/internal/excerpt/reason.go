package excerpt

// A Reason says why an edit is not carried out.
type Reason struct {
	Code  string // for a program; docs/excerpts.md lists them
	Words string // for a person
}

// The reasons that lie in a file.
var (
	Gone      = Reason{"gone", "the file is gone, or cannot be read"}
	Twice     = Reason{"duplicate", "in the excerpt twice"}
	changed   = Reason{"changed", "changed since the excerpt was made"}
	moved     = Reason{"moved", "moved since the excerpt was made, or the lines around it have changed"}
	tooLong   = Reason{"too-long", "too long to be shown whole"}
	lineBreak = Reason{"line-break", "an empty line between a CR and an LF would be lost"}
)

// The reasons that lie in the edited text.
var (
	damagedPrefix   = Reason{"damaged", "left out, as its number or heading was changed"}
	unknownRow      = Reason{"damaged", "left out, as its prefix was changed, or no row had its number; type a new line without one"}
	maybeRenumbered = Reason{"damaged", "left out, as some numbers were changed, and its own may be one of them"}
	besideDamage    = Reason{"damaged", "left out, as it may be a piece of a row or heading that was changed"}
	inHeadingPlace  = Reason{"damaged", "left out, as it stands in place of a heading"}
	noDeleting      = Reason{"damaged", "no line is deleted, as a missing row may only have had its number changed"}
	sameNumber      = Reason{"duplicate", "left out, as another row has the same number; type a new line without one"}
	extraHeading    = Reason{"duplicate", "one heading too many; a new line that looks like a heading is left out"}
	extraGap        = Reason{"duplicate", "one gap too many; a new line that looks like a gap is left out"}
	joinedRows      = Reason{"joined", "left out, as it is joined with another row, whose line would stay"}
	noRowToFollow   = Reason{"no-place", "left out, as there is no row that it could follow"}
	outOfOrder      = Reason{"reordered", "out of order, but moving a row does not move its line"}
)

// A Doubt is a line of the edited text that is not carried out, because what it means is not certain.
type Doubt struct {
	Line   int // from 0
	Reason Reason
}

// A Refusal is an edit that is not made, because of what its file holds.
type Refusal struct {
	Line       int // of the file, from 0
	EditedLine int // of the edited text, or -1 for a line that is missing there
	Reason     Reason
}
