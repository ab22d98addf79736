package rank

import "findls/search/internal/lexical"

// A kind is what a line does with a name. A later one is more relevant, and those
// from member on are definitions.
type kind int

const (
	use         kind = iota
	local            // a variable of a function, or a key in a value
	declaration      // a prototype, or a forward declaration
	member           // a field, or a key in a file of data
	global           // a variable or a constant
	primary          // a function, a method, a type, a macro or a selector
)

// A syntax is the rules by which a language defines names.
type syntax struct {
	inCode   func(*site) kind
	inString func(*site) kind // nil if strings define nothing
	hyphens  bool             // a name may hold them
}

var (
	cSyntax      = &syntax{inCode: cKind}
	scriptSyntax = &syntax{inCode: javaScriptKind}
	markupSyntax = &syntax{inCode: pageKind, inString: attributeKind, hyphens: true}
	styleSyntax  = &syntax{inCode: styleKind, hyphens: true}
	dataSyntax   = &syntax{inCode: keyKind, inString: keyKind, hyphens: true}
	otherSyntax  = &syntax{inCode: unknownKind}
)

// syntaxes has the syntax of each language, by its ID.
var syntaxes = map[string]*syntax{
	"c": cSyntax, "csharp": cSyntax, "java": cSyntax,
	"javascript": scriptSyntax, "typescript": scriptSyntax,
	"html": markupSyntax, "svelte": markupSyntax, "xml": {inString: attributeKind, hyphens: true},
	"css": styleSyntax, "scss": styleSyntax, "less": styleSyntax,
	"json": dataSyntax, "yaml": dataSyntax, "toml": {inCode: tomlKind, inString: tomlKind, hyphens: true},
	"go":          {inCode: goKind},
	"kotlin":      {inCode: kotlinKind},
	"lua":         {inCode: luaKind},
	"php":         {inCode: phpKind},
	"python":      {inCode: pythonKind},
	"ruby":        {inCode: rubyKind},
	"rust":        {inCode: rustKind},
	"shellscript": {inCode: shellKind},
	"sql":         {inCode: sqlKind},
	"swift":       {inCode: swiftKind},
}

func syntaxOf(language *lexical.Language) *syntax {
	if language == nil {
		return otherSyntax
	}
	if s, ok := syntaxes[language.ID()]; ok {
		return s
	}
	return otherSyntax
}

var commonKeywords = setOf("def defp fn func function fun sub proc class struct interface trait enum module message")

// unknownKind asks for more than a keyword, as the text may be prose.
func unknownKind(s *site) kind {
	if commonKeywords[s.before] && (s.after == "" || startsWithAny(s.after, "({:")) {
		return declaration // it may be an example in a manual, so real code comes first
	}
	return use
}
