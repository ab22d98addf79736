package rank

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"findls/search/internal/lexical"
)

// examples has texts by their extension, and by the kind of their last NAME.
var examples = map[string]map[kind][]string{
	".go": {
		primary:     {"func NAME() {", "func (r *T[K]) NAME(a int) {", "type NAME struct {", "type (\n\tNAME int"},
		global:      {"var a, NAME int", "const (\n\ta = iota\n\n\t// b\n\tNAME\n)"},
		member:      {"type T struct {\n\ta, NAME int"},
		declaration: {"type T interface {\n\tNAME() int"},
		local:       {"func f() {\n\tNAME, err := g()", "func f() {\n\tvar NAME int"},
		use:         {"func f(a NAME) {", "func f() {\n\tNAME(1)", "func f() {\n\tNAME = 1", "type T struct {\n\tNAME\n}", "/*\nfunc NAME() {\n*/", "`\nfunc NAME() {\n`"},
	},
	".c": {
		primary: {"static int NAME(int a,\n\tint b)\n{", "static struct a *\nNAME(void)\n{", "# define NAME(a) 1", "struct NAME {", "enum NAME\n{",
			"typedef int (*NAME)(void);", "class NAME : public B {", "void A::NAME() const {"},
		global:      {"static int NAME __read_mostly = 1;", "enum {\n\tA,\n#if B\n\tNAME = 2,", "enum e { A, NAME };", "typedef struct {\n} NAME;", "struct a NAME[] = {"},
		member:      {"struct a {\n\tu8 b:1, c;\n\tstruct b *NAME;", "struct a {\n\tint (*NAME)(void);"},
		declaration: {"int NAME(void);", "struct NAME;", "extern int NAME;", "static DEFINE_MUTEX(NAME);"},
		local:       {"struct a *f(void)\n{\n\tint a, NAME;", "int f(int a,\n\tstruct b *c)\n{\n\tint NAME;"},
		use:         {"f()\n{\n\treturn NAME(1);", "f()\n{\n\tNAME(a, b) {", "struct NAME *a;", "EXPORT(NAME);", "int a[] = {\n\tNAME,", "#if NAME"},
	},
	".java":  {primary: {"  public List<A> NAME(int a) throws B {", "record NAME(int a) {"}, member: {"class A {\n  Map<A, B> NAME;"}, use: {"  new NAME() {"}},
	".cs":    {primary: {"  int NAME(int a) => a;"}, member: {"  public int NAME { get; }"}, use: {"  await NAME(a);"}},
	".kt":    {primary: {"fun <T> List<T>.NAME() {", "data class NAME("}, global: {"val NAME = 1"}, use: {"fun f() = a.NAME()"}},
	".swift": {primary: {"  func NAME() {"}, global: {"enum A {\n  case a, NAME"}, member: {"struct A {\n  let NAME: Int"}, use: {"  NAME()"}},
	".rs": {
		primary: {"pub fn NAME<T>() -> T {", "macro_rules! NAME {"}, global: {"static mut NAME: u8 = 0;", "enum A {\n  NAME(u8),"},
		member: {"struct A {\n  pub NAME: u8,"}, use: {"impl NAME {", "let a: *const NAME = b;"},
	},
	".ts": {
		primary: {"export async function* NAME() {", "type NAME<T> = T", "class A {\n  private NAME(a: B): void {", "A.prototype.NAME = function () {"},
		global:  {"export const NAME = 1", "const enum A {\n  NAME = 1,"}, member: {"interface A {\n  NAME?: string;"},
		declaration: {"function NAME(): void;"}, use: {"import {\n  type NAME,", "const NAME = require('a')", "f(() => {\n  NAME(a, () => {"},
	},
	".py": {
		primary: {"  async def NAME():", "class NAME(A):"}, global: {"try:\n  NAME = 1"}, local: {"def f():\n  NAME = 1"},
		member: {"class A:\n  NAME: int", "class A:\n  def __init__(self):\n    self.NAME = 1"}, use: {"f(\n  NAME=1\n)", "'''\ndef NAME():\n'''", "NAME == 1"},
	},
	".rb":   {primary: {"  def self.NAME", "module A::NAME"}, member: {"  attr_reader :a, :NAME"}, global: {"  NAME = 1"}, use: {"class A < NAME"}},
	".php":  {primary: {"<?php\n  public static function NAME() {"}, member: {"<?php\n  private ?A $NAME;"}, use: {"<?php\nnew NAME();"}},
	".lua":  {primary: {"function M:NAME()", "M.NAME = function()"}, global: {"local NAME = {}"}, use: {"M.NAME()"}},
	".sh":   {primary: {"NAME() {"}, global: {"export NAME=1"}, use: {"echo $NAME"}},
	".sql":  {primary: {"CREATE TABLE IF NOT EXISTS a.NAME ("}, member: {"create table a (\n  NAME int"}, use: {"DROP TABLE NAME;"}},
	".scss": {primary: {".a-NAME {", "@mixin NAME {"}, global: {"  --NAME: red;", "$NAME: 1;"}, use: {"  color: var(--NAME);", "  @extend .NAME;"}},
	".html": {primary: {"<script>\nfunction NAME() {}\n</script>"}, global: {`<a id="NAME">`}, use: {`<a href="#NAME">`}},
	".yaml": {member: {"- NAME: 1", "a: &NAME"}, use: {"a: NAME"}},
	".json": {member: {`{"NAME": 1}`}, use: {`{"a": "NAME"}`}},
	".toml": {member: {"[a.NAME]", "NAME = 1"}, use: {`a = "NAME"`}},
	".txt":  {declaration: {"def NAME(a)"}, use: {"class NAME is prose"}},
}

func TestKinds(t *testing.T) {
	for extension, byKind := range examples {
		for want, texts := range byKind {
			for _, text := range texts {
				for _, ending := range []string{"\n", "\r\n", "\r"} {
					text := strings.ReplaceAll(text, "\n", ending)
					var s Scorer
					s.Reset([]byte(text), lexical.For(extension, ""), Place{})
					start := strings.LastIndex(text, "NAME")
					if got := s.kindAt(start, start+len("NAME"), s.classifier.At(start)); got != want {
						t.Errorf("%s %q: got kind %d, want %d", extension, text, got, want)
					}
				}
			}
		}
	}
}

// Scraps of all languages must upset no rule, and what a Scorer remembers must change no score.
func TestAScoreDoesNotDependOnEarlierMatches(t *testing.T) {
	var scraps, extensions []string
	for extension, byKind := range examples {
		extensions = append(extensions, extension)
		for _, texts := range byKind {
			scraps = append(scraps, texts...)
		}
	}
	slices.Sort(scraps)
	slices.Sort(extensions)
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		var text []byte
		for range 6 {
			scrap := scraps[random.IntN(len(scraps))]
			text = append(text, scrap[random.IntN(3):len(scrap)-random.IntN(3)]...)
			text = append(text, []string{"\n", "\n\t", "\n\n  ", "é"}[random.IntN(4)]...)
		}
		language := lexical.For(extensions[random.IntN(len(extensions))], "")
		var running, fresh Scorer
		running.Reset(text, language, Place{})
		for start := 0; start <= len(text); start += random.IntN(5) {
			end := min(len(text), start+random.IntN(4))
			fresh.Reset(text, language, Place{})
			if running.Score(text, start, end, SameSpelling) != fresh.Score(text, start, end, SameSpelling) {
				t.Fatalf("%s %q at %d", language.ID(), text, start)
			}
		}
	}
}
