package search

import (
	"maps"
	"path"
	"slices"
	"strings"
	"testing"

	"findls/internal/paths"
	"findls/workspace/rope"
)

// A session is an excerpt that is edited and saved, as an editor would do it. It writes the files.
type session struct {
	*project
	draft  Draft
	edited string
	texts  map[string]string
}

func newSession(t *testing.T, texts map[string]string, pattern string, context int, withBaseline bool) *session {
	s := &session{project: newProject(t, texts), texts: maps.Clone(texts)}
	s.draft.Excerpt = s.editableExcerpt(pattern, context)
	if !withBaseline {
		s.draft.Excerpt.Baseline = ""
	}
	s.edited = s.draft.Excerpt.Text
	return s
}

// inBothForms runs a test with the baseline that comes with an excerpt, and without it.
func inBothForms(t *testing.T, test func(t *testing.T, withBaseline bool)) {
	t.Run("with a baseline", func(t *testing.T) { test(t, true) })
	t.Run("with only text and rows", func(t *testing.T) { test(t, false) })
}

func (s *session) replace(old, by string) *session {
	s.t.Helper()
	if !strings.Contains(s.edited, old) {
		s.t.Fatalf("there is no %q in\n%s", old, s.edited)
	}
	s.edited = strings.ReplaceAll(s.edited, old, by)
	return s
}

func (s *session) change(name, text string) {
	s.texts[name] = text
	s.write(name, text)
}

func applyEdits(text string, file File) string {
	whole := rope.New([]byte(text))
	for i, match := range slices.Backward(file.Matches) {
		start, _ := whole.Offset(match.Range.Start, rope.UTF8)
		end, _ := whole.Offset(match.Range.End, rope.UTF8)
		text = text[:start] + string(file.Edits[i].New) + text[end:]
	}
	return text
}

// save applies the edits, but not to the files that are to fail.
func (s *session) save(options Save, failing ...string) Saved {
	s.t.Helper()
	options.Edited = s.edited
	var skipped []string
	saved, err := s.draft.Save(s.t.Context(), s.Snapshot(), options, func(files []File) error {
		if name := path.Base(paths.Display(files[0].URI)); slices.Contains(failing, name) {
			skipped = append(skipped, files[0].URI)
		} else {
			s.change(name, applyEdits(s.texts[name], files[0]))
		}
		return nil
	})
	s.must(err)
	s.draft = Draft{Excerpt: s.draft.Excerpt, Skipped: skipped}
	s.draft.Excerpt.Baseline = saved.Baseline
	return saved
}

// expect checks a file after a save, and the reasons of that save's notices.
func (s *session) expect(saved Saved, name, want string, reasons ...string) {
	s.t.Helper()
	var got []string
	for _, notice := range saved.Notices {
		got = append(got, notice.Reason)
	}
	slices.Sort(got)
	if s.texts[name] != want || !slices.Equal(slices.Compact(got), reasons) {
		s.t.Fatalf("%s is %q, want %q; the notices are %v, want %q. The text was\n%s", name, s.texts[name], want, saved.Notices, reasons, s.edited)
	}
}

func TestALineThatHasSlidIntoARowsPlaceIsLeftAlone(t *testing.T) {
	inBothForms(t, func(t *testing.T, withBaseline bool) {
		for _, body := range []string{"", "\tlock()\n", "\tcall$()\n"} {
			function := func(name string) string {
				return "func " + name + "() error {\n" + strings.ReplaceAll(body, "$", name) + "\treturn nil\n}\n\n"
			}
			s := newSession(t, map[string]string{"f": function("a") + function("b")}, "func a", 2, withBaseline)
			s.change("f", function("b"))
			s.expect(s.replace("nil", "err").save(Save{}), "f", function("b"), "moved")
		}
	})
}

func TestAChangeElsewhereInTheFileBlocksNoEdit(t *testing.T) {
	inBothForms(t, func(t *testing.T, withBaseline bool) {
		s := newSession(t, map[string]string{"f": "one\ntwo\nhit\nfour\nfive\n"}, "hit", 2, withBaseline)
		s.change("f", "one\nTWO\nhit\nfour\nfive\nsix\n")
		s.expect(s.replace("hit", "new").save(Save{}), "f", "one\nTWO\nnew\nfour\nfive\nsix\n")
	})
}

func TestLinesAddedAboveAfterASave(t *testing.T) {
	inBothForms(t, func(t *testing.T, withBaseline bool) {
		s := newSession(t, map[string]string{"f": "hit first\n\nx\nhit\ny\nhit\n"}, "hit", 0, withBaseline)
		s.expect(s.replace("first", "saved").save(Save{}), "f", "hit saved\n\nx\nhit\ny\nhit\n")
		s.change("f", "a\nb\n"+s.texts["f"])
		s.expect(s.replace("6: hit", "6: hit!").save(Save{}), "f", "a\nb\nhit saved\n\nx\nhit\ny\nhit\n", "moved")
		s.change("f", s.texts["f"][4:])
		s.expect(s.save(Save{}), "f", "hit saved\n\nx\nhit\ny\nhit!\n")
	})
}

func TestARowThatPassesForADeletedOneOverwritesNothing(t *testing.T) {
	for pattern, text := range map[string]string{
		"tries":      "a\nb\ntries = 3\nkeep()\n",
		"tries|keep": "a\nb\ntries = 3\nkeep()\n",
		"= 3":        "a\nb\ntries = 3\ntries = 3\n",
	} {
		for _, rowText := range []string{"tries = 3", "tries = 3 // at most"} {
			if pattern == "= 3" && rowText != "tries = 3" {
				continue // that is just what deleting one row and editing its twin looks like
			}
			s := newSession(t, map[string]string{"f": text}, pattern, 2, true)
			s.edited = "#1 == f\n#1 3: " + rowText
			s.expect(s.replace("3", "4").save(Save{DeleteRows: true}), "f", text, "damaged")
		}
	}
}

func TestAReplacementInThePrefixesWritesNoneOfThem(t *testing.T) {
	const text = "a | b\nhit: x\nc\n"
	for _, change := range []struct{ old, by, want string }{
		{"|", "||", text},
		{":", "::", text},
		{": ", ": int ", text},
		{"| ", "| 0 | ", text},
		{"#1 3| c", "#1", text},
		{"#1 1| a | b", "", text},
		{"#1 3| c", "#1 3|c", text},
		{"#1 3| c", "c", text},
		{"\n#1 3| c", "#1", text},
		{"\n#1 3| c", " 3| c", text},
		{",", "\n", text},
		{"x", "\nx", "a | b\nhit: \nx\nc\n"},
	} {
		s := newSession(t, map[string]string{"a,b": text}, "hit", 1, false)
		saved := s.replace(change.old, change.by).save(Save{DeleteRows: true})
		if s.texts["a,b"] != change.want || (len(saved.Notices) == 0) != (change.want != text) {
			t.Errorf("%q by %q gave %q, with %v", change.old, change.by, s.texts["a,b"], saved.Notices)
		}
	}
}

func TestARowThatIsBackspacedAwayLeavesItsLine(t *testing.T) {
	const text = "top\nhit me\n"
	for _, keysPerSave := range []int{1, 2, 3, 5, 8} {
		s := newSession(t, map[string]string{"f": text}, "hit", 1, true)
		const rest = "#1 == f\n#1 1| top"
		for s.edited != rest {
			s.edited = s.edited[:max(len(rest), len(s.edited)-keysPerSave)]
			s.save(Save{Automatic: true})
		}
		s.expect(s.save(Save{Automatic: true}), "f", text)
	}
}

func TestAnEditStaysWhenItsRowIsDeletedLater(t *testing.T) {
	s := newSession(t, map[string]string{"f": "top\nhit // old\n"}, "hit", 1, true)
	s.replace(" // old", "").save(Save{})
	saved := s.replace("\n#1 2: hit", "").save(Save{})
	s.expect(saved, "f", "top\nhit\n")
	if saved.DeletedRows != 1 {
		t.Errorf("it offers to delete %d lines", saved.DeletedRows)
	}
	s.save(Save{KeepRows: true})
	s.expect(s.save(Save{DeleteRows: true}), "f", "top\nhit\n")
}

func TestAnAddedLineOutlivesTheRowAboveIt(t *testing.T) {
	inBothForms(t, func(t *testing.T, withBaseline bool) {
		s := newSession(t, map[string]string{"f": "top\nhit\nend\n"}, "hit", 1, withBaseline)
		s.expect(s.replace("hit", "hit\nadded").save(Save{}), "f", "top\nhit\nadded\nend\n")
		s.expect(s.replace("#1 2: hit\nadded", "changed").save(Save{}), "f", "top\nhit\nchanged\nend\n")
		s.expect(s.replace("changed\n", "").save(Save{}), "f", "top\nhit\nend\n")
	})
}

func TestDeletedLinesComeBackWithTheirRows(t *testing.T) {
	for text, want := range map[string]string{
		"a\r\nhit\nb\r\n": "a\r\nb\r\n", "a\nhit": "a", "hit\nhit": "", "hit\r\nhit\r\n": "", "a\nhit\nhit\nb": "a\nb",
	} {
		s := newSession(t, map[string]string{"f": text}, "hit", 0, true)
		s.edited = "#1 == f"
		s.expect(s.save(Save{}), "f", text)
		s.expect(s.save(Save{DeleteRows: true}), "f", want)
		s.edited = s.draft.Excerpt.Text
		s.expect(s.save(Save{}), "f", text)
	}
}

func TestSkippedFilesAreWrittenByTheNextSave(t *testing.T) {
	s := newSession(t, map[string]string{"a": "hit\n", "b": "hit\n"}, "hit", 0, true)
	s.expect(s.replace("hit", "hit\nnew").save(Save{}, "b"), "b", "hit\n")
	written, err := s.draft.AsWritten(t.Context(), s.Snapshot())
	s.must(err)
	if want := "#1 == a\n#1 1: hit\nnew\n#2 == b\n#2 1: hit"; written.Text != want || written.Rows[2] != (Row{URI: s.uri("a"), Line: 1}) {
		t.Errorf("what is written is %q, %v", written.Text, written.Rows)
	}
	s.expect(s.save(Save{}), "b", "hit\nnew\n")

	// After a crash the client does not know whether it got to write.
	s.replace("new", "new\nmore").save(Save{}, "b")
	s.draft.Skipped = []string{s.uri("a"), s.uri("b")}
	saved := s.save(Save{})
	s.expect(saved, "a", "hit\nnew\nmore\n")
	s.expect(saved, "b", "hit\nnew\nmore\n")
}

func TestAnEditedTextCanStandInForABaseline(t *testing.T) {
	s := newSession(t, map[string]string{"f": "hit\nend\n"}, "hit", 1, false)
	s.change("f", "hit!\nnew\nend\n")
	s.draft.Written = new(s.replace("hit", "hit!\nnew").edited)
	s.expect(s.replace("end", "end!").save(Save{}), "f", "hit!\nnew\nend!\n")
}

func TestLinesWithOriginsAreNeverTakenForPrefixes(t *testing.T) {
	s := newSession(t, map[string]string{"f": "top\nhit\nend\n"}, "hit", 1, true)
	s.edited = "\nfirst\n#1 2: top\n#1 == f\n"
	s.expect(s.save(Save{Origins: []int{0, -1, 1, -1, -1}, DeleteRows: true}), "f", "first\n#1 2: top\n#1 == f\n\n")
}

func TestWithOriginsALineUnderAGapGoesBeforeTheRowBelow(t *testing.T) {
	s := newSession(t, map[string]string{"f": "hit 1\n2\nhit 3\n"}, "hit", 0, true)
	s.edited = "\nhit 1\n\nunder\nhit 3"
	s.expect(s.save(Save{Origins: []int{0, 1, 2, -1, 3}}), "f", "hit 1\n2\nunder\nhit 3\n")
	s.edited = "\nhit 1\nover\n\nunder!\nhit 3"
	s.expect(s.save(Save{Origins: []int{0, 1, -1, 2, -1, 3}}), "f", "hit 1\nover\n2\nunder!\nhit 3\n")
}

// Clients keep baselines on disk. This one was given for the save that the test repeats.
func TestABaselineOfVersion1StaysReadable(t *testing.T) {
	s := newSession(t, map[string]string{"f": "top\nhit\nend\n"}, "hit", 1, true)
	s.replace("hit\n#1 3| end", "hit!\nnew").save(Save{DeleteRows: true})
	s.draft.Excerpt.Baseline = "1.ruHfaAgOAgAAAAC5uo70pu+zhrMB5vuBpQoEBAT+Mt7wBwQeBAIIaGl0IQAA07OO9Kavs4azAdyQ8/kUBASm6wPe8AcEBA4BBAZuZXcAAO2sjvSm77KG" +
		"swHehLWTEASm6wP+MgQEBC4GBgACCgCHpo70pq+yhrMBmJD3/gim6wP+Mt7wBwQEBALdme379vmq+ggGDgIAAAAAtpD58I/2nb2rAf7+x/ADBAQE1u4CxvQCBA4E" +
		"AgAAAJyX+fCPtp69qwG4n61sBASm6wPG9AIEBA4GBAAAAIKe+fCP9p69qwGs5JSyGASm6wPW7gIEBARImAH0"
	s.expect(s.replace("new", "newer\n#1 3| end").save(Save{}), "f", "top\nhit!\nnewer\nend\n")

	for baseline, words := range map[string]string{"2.AAAA": "newer findls", "1.AAAAAAA=": "damaged", s.editableExcerpt("top", 0).Baseline: "another excerpt"} {
		s.draft.Excerpt.Baseline = baseline
		if _, err := s.draft.AsWritten(t.Context(), s.Snapshot()); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%s: got %v", baseline, err)
		}
	}
}
