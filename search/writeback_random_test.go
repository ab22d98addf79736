package search

import (
	"cmp"
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"findls/internal/testkit"
	"findls/workspace"
)

var (
	soakSteps = flag.Int("soak.steps", testkit.Rounds(6000), "how many steps TestWriteBackUnderHostileEdits takes")
	soakSeed  = flag.Uint64("soak.seed", 1, "its seed")
)

// A fileLine is a line of a file. The pointer is its identity, which its text does not tell.
type fileLine struct{ text, ending string }

// A draftLine is a line of the edited text.
type draftLine struct {
	prefix, text string
	source       *fileLine // of a row
	isAdded      bool      // the texts of added lines are all different
}

// A hostileSession is a session with a plain model of which line is which.
type hostileSession struct {
	*session
	random    *rand.Rand
	files     map[string][]*fileLine
	lines     []draftLine
	history   [][]draftLine
	additions int
	removed   map[string]bool // the texts of the lines that were removed behind the excerpt's back
	// isCalm says that no file has changed behind the excerpt's back, so no proper edit may be refused.
	isCalm bool
	edits  int
}

var hostileNames = []string{"a,b", "f2", "x|y: 3"}

func newHostileSession(p *project, random *rand.Rand) *hostileSession {
	h := &hostileSession{session: &session{project: p, texts: map[string]string{}}, random: random, files: map[string][]*fileLine{}, removed: map[string]bool{}, isCalm: true}
	for i := range hostileNames {
		name := h.name(i)
		ending := pick(random, "\n", "\r\n", "")
		for range 1 + random.IntN(16) {
			h.files[name] = append(h.files[name], &fileLine{h.someText(), cmp.Or(ending, pick(random, "\n", "\r\n"))})
		}
		h.files[name][random.IntN(len(h.files[name]))].text = "hit"
		h.writeModel(name)
	}
	h.draft.Excerpt = p.editableExcerpt("hit", random.IntN(3))
	for i, text := range strings.Split(h.draft.Excerpt.Text, "\n") {
		line := draftLine{text: text}
		if row := h.draft.Excerpt.Rows[i]; row.URI != "" {
			line = draftLine{prefix: text[:row.Prefix], text: text[row.Prefix:], source: h.files[h.nameOf(row.URI)][row.Line]}
		}
		h.lines = append(h.lines, line)
	}
	return h
}

// name leaves out the characters that Windows forbids.
func (h *hostileSession) name(i int) string {
	if filepath.Separator == '\\' {
		return strings.NewReplacer("|", "", ":", "").Replace(hostileNames[i])
	}
	return hostileNames[i]
}

func (h *hostileSession) nameOf(uri string) string {
	for name := range h.files {
		if h.uri(name) == uri {
			return name
		}
	}
	panic(uri)
}

func (h *hostileSession) someText() string {
	return pick(h.random, "hit", "hit = 3", "hit = 4", "a | hit", "hit: 1, 2", "}", "}", "", "return nil", "keep()", "x[1]: é", "#1 ...", "12")
}

func (h *hostileSession) writeModel(name string) {
	var text strings.Builder
	for _, line := range h.files[name] {
		text.WriteString(line.text + line.ending)
	}
	h.change(name, text.String())
}

func render(lines []draftLine) string {
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(line.prefix + line.text + "\n")
	}
	return text.String()
}

// edit does something that a user may mean.
func (h *hostileSession) edit() {
	h.history = append(h.history, slices.Clone(h.lines))
	at := h.random.IntN(len(h.lines))
	line := &h.lines[at]
	h.additions++
	unique := "added " + strings.Map(func(r rune) rune { return r - '0' + 'A' }, fmt.Sprint(h.additions))
	choice := h.random.IntN(4)
	switch {
	case line.source == nil && !line.isAdded:
	case choice == 0:
		h.lines = slices.Delete(h.lines, at, at+1)
	case choice == 1, line.text == "": // an empty row that is changed and emptied again would pass for one that is backspaced away
		h.lines = slices.Insert(h.lines, at+1, draftLine{text: unique, isAdded: true})
	case line.isAdded:
		line.text = unique
	default:
		line.text += pick(h.random, ";", " more", "!")
	}
}

func (h *hostileSession) changeDisk() {
	name := h.name(h.random.IntN(len(hostileNames)))
	lines := h.files[name]
	at := h.random.IntN(len(lines) + 1)
	end := min(len(lines), at+h.random.IntN(4))
	// Nobody can tell which of two equal lines side by side was added or removed, or a line from one that was put back.
	isAt := func(at int, text string) bool { return at < len(lines) && lines[at].text == text }
	text := pick(h.random, "outside", "}", "return nil")
	if end > at && !isAt(end, lines[at].text) && h.random.IntN(2) == 0 {
		for _, line := range lines[at:end] {
			h.removed[line.text] = true
		}
		h.files[name] = slices.Delete(lines, at, end)
	} else if !isAt(at, text) && !h.removed[text] {
		h.files[name] = slices.Insert(lines, at, &fileLine{text, "\n"})
	}
	h.writeModel(name)
	h.isCalm = false
}

// plan returns the edits for a text, with no effect.
func (h *hostileSession) plan(save Save) (files map[string]File, saved Saved) {
	files = map[string]File{}
	saved, err := h.draft.Save(h.t.Context(), h.Snapshot(), save, func(delivered []File) error {
		file := delivered[0]
		for i := range file.Edits {
			file.Edits[i].New = slices.Clone(file.Edits[i].New)
		}
		files[h.nameOf(file.URI)] = file
		return nil
	})
	h.must(err)
	return files, saved
}

// checked returns a file's lines after its edits. It fails unless each does to its line only what that very line's row asks for.
func (h *hostileSession) checked(name string, file File, wanted []draftLine, save Save) []*fileLine {
	rowOf := func(line *fileLine) int {
		return slices.IndexFunc(wanted, func(l draftLine) bool { return l.source == line })
	}
	lines := slices.Clone(h.files[name])
	fail := func(edit Edit, why string) {
		h.t.Fatalf("in %s, %q: %q %s. The text was\n%s\nand first\n%s", name, h.texts[name], edit.New, why, save.Edited, h.draft.Excerpt.Text)
	}
	for i, match := range slices.Backward(file.Matches) {
		at, edit := match.Range.Start.Line, file.Edits[i]
		if match.Range.End.Line > at {
			isAdded := strings.HasPrefix(lines[at].text, "added")
			if !isAdded && (!save.DeleteRows || rowOf(lines[at]) >= 0 || !h.wasShown(lines[at])) {
				fail(edit, fmt.Sprint("deletes line ", at))
			}
			lines = slices.Delete(lines, at, at+1)
			continue
		}
		var replacing []*fileLine
		var own *fileLine
		if at < len(lines) {
			own = lines[at]
		}
		for _, text := range slices.Backward(aLine.FindAllString(string(edit.New)+"\n", -1)) {
			text = strings.TrimRight(text, "\r\n")
			asked := slices.IndexFunc(wanted, func(l draftLine) bool {
				return l.text == text && (l.isAdded || l.source != nil && !h.isInAFile(l.source) && !slices.Contains(replacing, l.source) && !slices.Contains(lines, l.source))
			})
			switch {
			case own != nil && (text == own.text || rowOf(own) >= 0 && text == wanted[rowOf(own)].text):
				replacing, own = append(replacing, own), nil
			case at == len(lines) && text == "" && len(replacing) == 0: // what follows the last line break
				replacing = append(replacing, nil)
			case asked >= 0:
				replacing = append(replacing, cmp.Or(wanted[asked].source, new(fileLine)))
			default:
				fail(edit, fmt.Sprintf("on line %d was not asked for", at))
			}
		}
		if own != nil && !strings.HasPrefix(own.text, "added") && (!save.DeleteRows || rowOf(own) >= 0) {
			fail(edit, fmt.Sprint("overwrites line ", at))
		}
		slices.Reverse(replacing)
		lines = slices.Replace(lines, at, min(at+1, len(lines)), slices.DeleteFunc(replacing, func(l *fileLine) bool { return l == nil })...)
	}
	return lines
}

func (h *hostileSession) isInAFile(line *fileLine) bool {
	for _, lines := range h.files {
		if slices.Contains(lines, line) {
			return true
		}
	}
	return false
}

func (h *hostileSession) wasShown(line *fileLine) bool {
	first := h.lines
	if len(h.history) > 0 {
		first = h.history[0]
	}
	return slices.ContainsFunc(first, func(l draftLine) bool { return l.source == line })
}

func (h *hostileSession) save() {
	save := Save{Edited: render(h.lines), DeleteRows: h.random.IntN(3) == 0}
	files, saved := h.plan(save)
	h.draft.Excerpt.Baseline, h.draft.Skipped = saved.Baseline, nil
	for i := range hostileNames {
		name := h.name(i)
		file, hasEdits := files[name]
		if !hasEdits {
			continue
		}
		lines := h.checked(name, file, h.lines, save)
		if h.random.IntN(8) == 0 {
			h.draft.Skipped = append(h.draft.Skipped, file.URI)
			continue
		}
		h.change(name, applyEdits(h.texts[name], file))
		h.files[name] = lines
		for i, text := range aLine.FindAllString(h.texts[name], -1) {
			lines[i].text = strings.TrimRight(text, "\r\n")
			lines[i].ending = text[len(lines[i].text):]
		}
		h.edits += file.Count
	}
	if h.isCalm && h.draft.Skipped == nil {
		h.checkAllIsWritten(saved)
	}
}

// checkAllIsWritten requires the files to hold each line of the edited text once, and in its order.
func (h *hostileSession) checkAllIsWritten(saved Saved) {
	if slices.ContainsFunc(saved.Notices, func(n workspace.Notice) bool { return n.Reason == "no-place" }) {
		return // all the rows above an added line are deleted, and all below
	}
	var got, want []string
	for i := range hostileNames {
		for _, line := range h.files[h.name(i)] {
			if strings.HasPrefix(line.text, "added") || slices.ContainsFunc(h.lines, func(l draftLine) bool { return l.source == line }) {
				got = append(got, line.text)
			}
		}
	}
	for _, line := range h.lines {
		if line.source != nil || line.isAdded {
			want = append(want, line.text)
		}
	}
	// An edit may by chance read as a deleted row does, and is then rightly in doubt.
	isInDoubt := slices.ContainsFunc(saved.Notices, func(n workspace.Notice) bool { return strings.Contains(n.Message, "numbers were changed") })
	if !isInDoubt && (!slices.Equal(got, want) || len(saved.Notices) > 0) {
		h.t.Fatalf("the files hold %q, want %q. The notices are %v, for\n%s\nfrom\n%s", got, want, saved.Notices, render(h.lines), h.draft.Excerpt.Text)
	}
}

// attack damages a copy of the text, and checks the edits that a save of that would make.
func (h *hostileSession) attack() {
	wanted, edited := slices.Clone(h.lines), ""
	if h.random.IntN(3) > 0 {
		old := pick(h.random, "1", "2", "3", "4", "5", "0", "12", "|", ":", "#", " ", "=", ",", ".", "#1", "#2", "3:", "4|")
		by := pick(h.random, "", "1", "2", "3", "4", "10", "||", "::", "x", " ", "#", "-", "|", ":", old+old)
		edited = strings.ReplaceAll(render(h.lines), old, by)
		for i := range wanted {
			wanted[i].text = strings.ReplaceAll(wanted[i].text, old, by)
		}
	} else {
		at := h.random.IntN(len(wanted))
		line := h.lines[at]
		whole, cut := line.prefix+line.text, h.random.IntN(max(1, len(line.prefix)-2))
		if line.source == nil {
			return
		}
		wanted[at] = draftLine{text: pick(h.random, whole[:cut], whole[cut+1:], whole[:cut]+whole[cut+1:], "// "+whole, "\t"+whole)}
		edited, wanted[at] = render(wanted), line
	}
	save := Save{Edited: edited, DeleteRows: h.random.IntN(2) == 0}
	files, _ := h.plan(save)
	for name, file := range files {
		h.checked(name, file, wanted, save)
	}
}

func TestWriteBackUnderHostileEdits(t *testing.T) {
	random, p, edits := rand.New(rand.NewPCG(*soakSeed, 22)), newProject(t, nil), 0
	const stepsInASession = 30
	for range *soakSteps / stepsInASession {
		h := newHostileSession(p, random)
		changesDisk := random.IntN(2) == 0
		for range stepsInASession {
			choice := random.IntN(20)
			switch {
			case choice < 8:
				h.edit()
			case choice < 9 && len(h.history) > 1:
				h.lines, h.history = h.history[len(h.history)-1], h.history[:len(h.history)-1]
			case choice < 10 && changesDisk:
				h.changeDisk()
			case choice < 14:
				h.save()
			default:
				h.attack()
			}
		}
		edits += h.edits
	}
	if edits < *soakSteps/10 {
		t.Errorf("only %d edits were made", edits)
	}
}
