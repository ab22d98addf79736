package lsp

import "testing"

func TestOnlyABadEntryIsIgnored(t *testing.T) {
	e := start(t, map[string]string{"a": "\xe9", "b": "\xe9", "c": "\xe9"}, settings(object{
		"exclude":   []any{"[x", 7, nil, "a"},
		"encodings": object{"b": "cp1251", "c": "morse", "{y": "koi8-r", "z": true},
	}))
	for _, words := range []string{`[x\" is not a valid glob`, "7 must be a string", "null must", "morse", "{y", "true must"} {
		e.contains(e.await("window/showMessage", words), "an entry of the setting")
	}
	e.expectIn("й", "b")
	e.expectIn("é", "c")

	e.configure(object{"exclude": []any{"[v", 8}, "encodings": object{"c": "braille"}})
	e.contains(e.await("window/showMessage", "[v"), "ignored the setting", "8 must be a string")
	e.contains(e.await("window/showMessage", "braille"), "ignored the setting")
	e.expectIn("й", "b")
	e.expectIn("é", "c")

	e.configure(object{"exclude": []string{}, "encodings": object{}})
	e.expectIn("é", "a b c")
}

func TestOnlyABadEntryOfAFolderIsIgnored(t *testing.T) {
	e := newEditor(t, map[string]string{"one/a": "\xe9", "one/b": "\xe9", "two/a": "\xe9", "two/b": "\xe9"})
	one, two := e.uri("one"), e.uri("two")
	e.initialize(object{"workspaceFolders": []object{{"uri": one}, {"uri": two}}}, settings(object{"folders": object{
		one: object{"exclude": []string{"a"}, "encodings": object{"*": "morse"}},
		two: object{"exclude": []any{"[x", "b"}, "encodings": object{"*": "cp1251", "a*": 3}, "exlude": []string{"a"}},
	}}))
	for words, folder := range map[string]string{"morse": one, "[x": two, "3 must be a string": two, "exlude": two} {
		e.contains(e.await("window/showMessage", words), "an entry of the setting", folder)
	}
	e.expectIn("é", "one/b")
	e.expectIn("й", "two/a")

	// At each level, a value that is wholly bad changes nothing.
	for _, folders := range []any{
		5,
		object{one: "text"},
		object{two: object{"encodings": object{"*": "braille"}}},
		object{one: 5, two: object{"exclude": []string{"b"}, "encodings": []int{1}}},
	} {
		e.configure(object{"folders": folders})
		e.expectIn("é", "one/b")
		e.expectIn("й", "two/a")
	}

	e.configure(object{"folders": object{one: nil, two: object{"exclude": "a", "encodings": object{}}}})
	e.contains(e.await("window/showMessage", "exclude: it must be a list"), two)
	e.expectIn("é", "one/a one/b two/a")
}
