package lexical

import "slices"

// languages lists all that are known. Of the regions that could open at one place,
// the first in its list does.
func languages() []*Language {
	return []*Language{
		{ids: "go", files: ".go", code: []region{slashComment, starComment, doubleQuoted, singleQuoted, raw("`")}},
		{ids: "c cpp objective-c objective-cpp cuda-cpp cuda objc", code: cFamily(),
			files: ".c .h .cc .cpp .cxx .c++ .hh .hpp .hxx .h++ .inl .ipp .tcc .ino .cu .cuh .m .mm"},
		{ids: "csharp cs", files: ".cs .csx", code: cSharp()},
		{ids: "java", files: ".java", code: []region{slashComment, starComment, quoted(`"""`), doubleQuoted, singleQuoted}},
		{ids: "kotlin", files: ".kt .kts", code: kotlin()},
		{ids: "swift", files: ".swift", code: swift()},
		{ids: "rust", files: ".rs", code: rust()},
		{ids: "javascript javascriptreact typescriptreact", files: ".js .mjs .cjs .jsx .tsx", code: append(javaScript(), jsxElement())},
		{ids: "typescript", files: ".ts .mts .cts", code: javaScript()},
		{ids: "python", files: ".py .pyi .pyw .bzl", code: python()},
		{ids: "ruby", files: ".rb .rake .gemspec .ru Rakefile Gemfile", code: ruby()},
		{ids: "php", files: ".php .phtml", code: php(), preamble: &outsidePHP},
		{ids: "lua", files: ".lua .rockspec", code: lua()},
		{ids: "shellscript sh bash zsh", files: ".sh .bash .zsh .ksh .bashrc .bash_profile .zshrc .profile", code: shell()},
		{ids: "sql", files: ".sql", code: sql()},
		{ids: "html vue", files: ".html .htm .xhtml .vue", code: html()},
		{ids: "svelte", files: ".svelte", code: html(svelteExpression)},
		{ids: "xml xsl", files: ".xml .svg .xsd .xsl .xslt .plist .csproj", code: xml()},
		{ids: "css", files: ".css", code: css()},
		{ids: "scss", files: ".scss", code: preprocessedCSS(hole("#{", "}"))},
		{ids: "less", files: ".less", code: preprocessedCSS(hole("@{", "}"))},
		{ids: "yaml dockercompose", files: ".yaml .yml", code: yaml()},
		{ids: "toml", files: ".toml Cargo.lock Pipfile", code: []region{
			hashComment, quoted(`"""`).withExtraQuotes(), raw("'''").withExtraQuotes(), doubleQuoted, raw("'").onOneLine(),
		}},
		{ids: "json jsonc", files: ".json .jsonc .jsonl", code: []region{slashComment, starComment, doubleQuoted}},
	}
}

func cFamily() []region {
	continued := slashComment // a backslash carries it on to the next line
	continued.inner = []region{token(Comment, `\`, `\\(?:\r\n?|\n)`)}
	return []region{
		continued, starComment,
		region{class: String, open: `"`, pattern: `"([^\s()\\]{0,16})\(`, close: `)$1"`}.prefixed("u8R uR UR LR R"),
		doubleQuoted.prefixed("u8 u U L "),
		singleQuoted.prefixed("u8 u U L ").only(notInNumber),
	}
}

func cSharp() []region {
	rawString := region{class: String, open: `"""`, pattern: `("{3,})`, close: "$1"}
	verbatim := raw(`"`).holding(token(String, `""`, ""))
	holes := []region{token(String, "{{", ""), field("{", "}")}
	return []region{
		slashComment, starComment,
		verbatim.prefixed("$@ @$").holding(append(holes, verbatim.inner...)...),
		rawString.prefixed("$$$").holding(field("{{{", "}}}")),
		rawString.prefixed("$$").holding(field("{{", "}}")),
		rawString.prefixed("$").holding(field("{", "}")),
		verbatim.prefixed("@"),
		rawString,
		doubleQuoted.prefixed("$").holding(holes...),
		doubleQuoted, singleQuoted,
		{class: Code, open: "#", pattern: `#[ \t]*(?:region|endregion|error|warning)\b`, oneLine: true},
	}
}

func kotlin() []region {
	holes := []region{dollarBraces, token(Code, "$", `\$[\pL_][\pL\d_]*`)}
	return []region{
		slashComment, nestedStar, raw(`"""`).withExtraQuotes().holding(holes...), doubleQuoted.holding(holes...), singleQuoted,
		{class: Code, open: "`", close: "`", oneLine: true},
	}
}

func swift() []region {
	holes := hole(`\(`, ")")
	regions := []region{slashComment, nestedStar, quoted(`"""`).holding(holes), doubleQuoted.holding(holes)}
	// An escape in a raw string takes as many marks as the string does.
	for _, marks := range []string{"#", "##", "###", "####"} {
		escapes := []region{hole(`\`+marks+"(", ")"), token(String, `\`+marks+`"`, ""), token(String, `\`+marks+`\`, "")}
		regions = append(regions,
			region{class: String, open: marks + `"""`, pattern: `#+"""[ \t]*[\r\n]`, close: `"""` + marks, inner: escapes},
			region{class: String, open: marks + `"`, close: `"` + marks, inner: escapes})
	}
	// Two slashes are operators if a stray bracket lies between, or the second follows a space or opens a comment.
	const body = `(?:[^/\\\r\n]|\\.)*`
	const operators = `/(?:[^/\\(\r\n]|\\.)*\)|/` + body + `(?:\s/|/[/*])`
	return append(regions,
		region{class: String, open: "#", pattern: `(#+)"`, close: `"$1`},
		region{class: String, open: "#", pattern: `(#+)/`, close: `/$1`},
		region{class: String, open: "/", pattern: `/(?:[^\s/\\,]|\\.)` + body + `/`, unless: operators}.
			only(beforeOperand("return case in try", ")]}\"`<>?.\n")))
}

func rust() []region {
	return []region{
		slashComment, nestedStar,
		region{class: String, open: "#", pattern: `(#+)"`, close: `"$1`}.prefixed("br cr r"),
		raw(`"`).prefixed("br cr r"),
		quoted(`"`).prefixed("b c "),
		token(String, "'", `'(?:[^'\\\n]|\\.[^'\n]{0,9})'`).prefixed("b "), // any other quote starts a lifetime
	}
}

var javaScriptOperand = beforeOperand("return typeof instanceof in of new delete void throw case do else yield await default", ")]\"'`<$\n")

func javaScript() []region {
	return []region{
		slashComment, starComment, doubleQuoted, singleQuoted, quoted("`").holding(dollarBraces),
		{class: String, open: "/", when: javaScriptOperand, close: "/", escape: '\\', oneLine: true, flags: true,
			inner: []region{{class: String, open: "[", close: "]", escape: '\\', oneLine: true}}},
		lineComment("#!").only(func(_ *Classifier, at int) bool { return at == 0 }),
	}
}

// jsxElement keeps the quotes and slashes in an element's text from opening anything.
func jsxElement() region {
	braces := hole("{", "}")
	children := region{class: Code, open: ">", close: "</", closesParent: true, holdsSelf: true, inner: []region{braces}}
	typeArguments := region{class: Code, open: "<", close: ">", nest: "<", inner: []region{token(Code, "=>", ""), doubleQuoted, singleQuoted}}
	const parameters = `\(\s*(?:[).{[/]|[\w$]+\??\s*(?:[:,=]|\)\s*(?:=>|[:;])))`
	// Among children no condition is asked, so there <B>(a) is an element.
	notTypeParameters := not(ahead(`<(?:\w+\s*(?:,|=|extends\s)|[A-Z]\w*\s*>\s*` + parameters + `|const\s)`))
	return region{
		class: Code, open: "<", when: both(javaScriptOperand, notTypeParameters), close: "/>",
		pattern: `<(?:[A-Za-z][\w.:-]*)?`,
		unless:  `<[^A-Za-z>]`, // a comparison, or an end tag
		inner:   []region{slashComment, starComment, raw(`"`), raw("'"), braces, typeArguments, children},
	}
}

func python() (regions []region) {
	quotes := []region{quoted(`"""`), quoted("'''"), doubleQuoted, singleQuoted}
	// A backslash does not hide a brace.
	holes := []region{token(String, "{{", ""), token(String, `\N{`, ""), token(String, `\{`, `\\`), field("{", "}")}
	for _, s := range quotes {
		regions = append(regions, s.prefixed("fr fR Fr FR rf rF Rf RF tr rt f F t T").holding(holes...), s.prefixed("br bR Br BR rb rB Rb RB b B r R u U "))
	}
	return append(regions, hashComment)
}

func ruby() []region {
	operand := orAfterTernary(beforeOperand("if elsif unless while until when and or not return then else do in", ")]}\"'`?"))
	argument := both(asArgument(operand), notMethodName)
	holes := []region{hole("#{", "}"), token(Code, "#", `#(?:@@?|\$)[A-Za-z_]\w*`)}
	regions := []region{
		token(Code, "$", "\\$['\"`/#]"),
		token(String, "?", "\\?['\"`#/]").only(operand),
		hashComment,
		{class: Comment, open: "=begin", when: atLineStart, extent: throughLine("=end")},
		{class: Comment, open: "__END__", when: atLineStart, extent: toTheEnd},
		quoted(`"`).holding(holes...), quoted("'"), quoted("`").holding(holes...).only(notMethodName),
		quoted("/").holding(holes...).only(argument),
		hereDocument("<<", `<<[~-]?'([^'\n]+)'`, untilLine(" \t", "")).only(argument),
		hereDocument("<<", `<<[~-]?"([^"\n]+)"|<<[~-](\w+)|<<([A-Z_]\w*)`, untilLine(" \t", ""), holes...).only(argument),
		hereDocument("<<", `<<([a-z]\w*)`, untilLine("", ""), holes...).only(both(operand, notMethodName)), // not list <<item
	}
	for _, pair := range []string{"()", "[]", "{}", "<>", "||", "!!", "//", "##", "~~", `""`, "''"} {
		percent := region{class: String, open: "%", when: argument, close: pair[1:], escape: '\\'}
		if pair[0] != pair[1] {
			percent.nest = pair[:1]
		}
		plain, interpolating := percent, percent.holding(holes...)
		plain.pattern, interpolating.pattern = `%[qwis]\`+pair[:1], `%[QWIrx]?\`+pair[:1]
		regions = append(regions, plain, interpolating)
	}
	return regions
}

var (
	plainPHP = []region{
		token(Code, "#[", ""), starComment, quoted("'"),
		{class: Comment, open: "//", close: "?>", yields: true, oneLine: true},
		{class: Comment, open: "#", close: "?>", yields: true, oneLine: true},
	}
	// PHP runs inside a markup comment too.
	phpInComment = region{class: Code, open: "<?", pattern: `<\?(?:php|=)`, close: "?>", inner: append(plainPHP, quoted(`"`))}
	outsidePHP   = region{class: Code, open: "?>", close: "<?", inner: []region{markupComment.holding(phpInComment)}}
)

func php() []region {
	holes := []region{{class: Code, open: "{$", close: "}", nest: "{", holdsCode: true}, dollarBraces, token(Code, "$", `\$[A-Za-z_]\w*(?:\??->[A-Za-z_]\w*|\[\$\w+\])?`)}
	end := untilLine(" \t", " \t;,.:?=!<>&|+-*/#)]}")
	return slices.Concat(plainPHP, []region{
		outsidePHP, quoted(`"`).holding(holes...), quoted("`").holding(holes...),
		hereDocument("<<<", `<<<[ \t]*'(\w+)'`, end), hereDocument("<<<", `<<<[ \t]*"?(\w+)"?`, end, holes...),
	})
}

func lua() []region {
	return []region{
		{class: Comment, open: "--[", pattern: `--\[(=*)\[`, close: "]$1]"}, lineComment("--"),
		{class: String, open: "[[", close: "]]"}, {class: String, open: "[=", pattern: `\[(=+)\[`, close: "]$1]"},
		doubleQuoted.holding(token(String, `\z`, `\\z\s*`)), singleQuoted.holding(token(String, `\z`, `\\z\s*`)),
	}
}

func shell() []region {
	// Only the first bracket opens these. The second nests, so that it takes two to close.
	arithmetic := region{class: Code, open: "((", pattern: `\(`, close: ")", nest: "("}
	expansion := region{class: Code, open: "$((", pattern: `\$\(`, close: ")", nest: "("}
	backticks := region{class: Code, open: "`", close: "`", escape: '\\'}
	// The bracket after a pattern of a case does not end the substitution that holds it.
	choice := region{class: Code, open: "case", when: atCommandStart, pattern: `case[ \t]`, close: "esac", holdsCode: true}
	word := token(Code, "esac", "").only(not(both(atCommandStart, ahead(`esac\b`))))
	choice = choice.holding(word, choice.holding(word, choice.holding(word)))
	holes := []region{expansion, hole("$(", ")").holding(choice), backticks, token(Code, "$", `\$(?:[A-Za-z_]\w*|[\d@*#?$!])`)}
	parameter := region{class: Code, open: "${", close: "}", nest: "{", escape: '\\'}
	inParameter := quoted(`"`).holding(slices.Concat(holes, []region{parameter})...)
	holes = append(holes, parameter.holding(inParameter))
	regions := []region{
		token(Code, `\`, `\\[^\r\n]`), token(Code, "<<<", ""), hashComment.only(atShellComment),
		arithmetic, parameter.holding(inParameter, raw("'")),
		quoted("'").prefixed("$"), raw("'"), quoted(`"`).holding(holes...),
	}
	for _, form := range [][2]string{{"<<-", "\t"}, {"<<", ""}} { // only the first lets tabs indent its last line
		open, end := form[0], untilLine(form[1], ")")
		verbatim := hereDocument(open, open+`[ \t]*(?:'([^'\n]+)'|"([^"\n]+)"|\\(\w+))`, end)
		expanding := hereDocument(open, open+`[ \t]*([\w!.@%+][\w.-]*)`, end, holes...)
		expanding.unless = `<<[ \t]*(?:\w+[ \t]*|\d[^\r\n]*)\]` // a shift in an index
		verbatim.continued, expanding.continued = true, true
		regions = append(regions, verbatim, expanding)
	}
	return regions
}

func sql() []region {
	return []region{
		lineComment("--"), nestedStar, quoted("'").prefixed("E e").holding(token(String, "''", "")), raw("'").prefixed("N n "),
		region{class: String, open: "$", pattern: `\$([A-Za-z_]\w*)?\$`, close: "$$1$"}.only(after(" \t\r\n(,=")),
		{class: Code, open: `"`, close: `"`}, {class: Code, open: "`", close: "`"}, // quoted names
	}
}

var markupComment = region{class: Comment, open: "<!--", close: "-->"}

func xml() []region {
	value := after("= \t\r\n")
	return []region{
		markupComment, {class: String, open: "<![CDATA[", close: "]]>"},
		{class: Code, open: "<", pattern: `<[A-Za-z_?!]`, close: ">", inner: []region{raw(`"`).only(value), raw("'").only(value), markupComment}},
	}
}

var svelteExpression = region{class: Code, open: "{", close: "}", nest: "{", embeds: "typescript"}

func html(inTags ...region) []region {
	regions := xml()
	tag := &regions[len(regions)-1]
	tag.inner = append(tag.inner, inTags...)
	element := func(name, language, attribute string) region {
		r := *tag
		r.pattern, r.then = `(?i)<`+name+`\b`, &region{class: Code, embeds: language, extent: untilTag(name)}
		if attribute != "" {
			r.when = ahead(`(?i)<` + name + `\s(?:[^>]*\s)?` + attribute)
		}
		return r
	}
	return append([]region{
		element("script", "", `type=["']?text/[\w-]*(?:template|tmpl|html|plain|markdown)`), element("script", "typescript", ""),
		element("style", "scss", `lang=["']?scss`), element("style", "less", `lang=["']?less`),
		element("style", "css", ""), element("textarea", "", ""),
	}, regions...)
}

func preprocessedCSS(holes region) []region {
	return append([]region{slashComment, doubleQuoted.holding(holes), singleQuoted.holding(holes)}, css()...)
}

func css() []region {
	return []region{
		starComment, doubleQuoted, singleQuoted, token(Code, `\`, `\\[^\r\n]`),
		{class: String, open: "(", when: afterWord("url"), pattern: `\(\s*[^\s"')]`, close: ")", escape: '\\'},
	}
}

func yaml() []region {
	comment, double, single := hashComment.only(after(" \t\r\n")), quoted(`"`), raw("'").holding(token(String, "''", ""))
	flow := func(open, closer string) region {
		const templateOrProse = `\{[{%#]|.[^\]}#"'\r\n]*[^\]}#"'\s,[{][ \t]*[\r\n]` // which may never close
		return region{class: Code, open: open, close: closer, nest: open, when: both(atScalarStart, not(ahead(templateOrProse)))}.
			holding(comment, double.only(atItemStart), single.only(atItemStart))
	}
	return []region{
		comment, double.only(atScalarStart), single.only(atScalarStart), flow("[", "]"), flow("{", "}"),
		blockScalar("|"), blockScalar(">"),
	}
}

func blockScalar(mark string) region {
	r := hereDocument(mark, `.[-+]?([1-9]?)[-+]?`, indentedBlock).only(atScalarStart)
	r.unless = `.[-+\d]*[ \t]*[^-+\d\s#]`
	return r
}
