package lexical

import "slices"

// languages lists the known languages. If several regions could open at one place, the
// first in the list wins.
func languages() []*Language {
	return []*Language{
		{ids: "go", files: ".go", code: []region{slashComment, starComment, doubleQuoted, singleQuoted, raw("`")}},
		{ids: "c cpp objective-c objective-cpp cuda-cpp cuda objc", code: cFamily(), skips: true,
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
		{ids: "scss", files: ".scss", code: preprocessedCSS(interpolation("#{", "}"))},
		{ids: "less", files: ".less", code: preprocessedCSS(interpolation("@{", "}"))},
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
	interpolations := []region{token(String, "{{", ""), formatField("{", "}")}
	return []region{
		slashComment, starComment,
		verbatim.prefixed("$@ @$").holding(append(interpolations, verbatim.inner...)...),
		rawString.prefixed("$$$").holding(formatField("{{{", "}}}")),
		rawString.prefixed("$$").holding(formatField("{{", "}}")),
		rawString.prefixed("$").holding(formatField("{", "}")),
		verbatim.prefixed("@"),
		rawString,
		doubleQuoted.prefixed("$").holding(interpolations...),
		doubleQuoted, singleQuoted,
		{class: Code, open: "#", pattern: `#[ \t]*(?:region|endregion|error|warning)\b`, oneLine: true},
	}
}

func kotlin() []region {
	interpolations := []region{dollarBraces, token(Code, "$", `\$[\pL_][\pL\d_]*`)}
	return []region{
		slashComment, nestedStar, raw(`"""`).withExtraQuotes().holding(interpolations...), doubleQuoted.holding(interpolations...), singleQuoted,
		{class: Code, open: "`", close: "`", oneLine: true},
	}
}

func swift() []region {
	interpolations := interpolation(`\(`, ")")
	regions := []region{slashComment, nestedStar, quoted(`"""`).holding(interpolations), doubleQuoted.holding(interpolations)}
	// An escape in a raw string takes as many marks as the string does.
	for _, marks := range []string{"#", "##", "###", "####"} {
		escapes := []region{interpolation(`\`+marks+"(", ")"), token(String, `\`+marks+`"`, ""), token(String, `\`+marks+`\`, "")}
		regions = append(regions,
			region{class: String, open: marks + `"""`, pattern: `#+"""[ \t]*[\r\n]`, close: `"""` + marks, inner: escapes},
			region{class: String, open: marks + `"`, close: `"` + marks, inner: escapes})
	}
	// A pair of slashes is not a regex if an unmatched bracket lies between them, or if
	// the second follows a space or opens a comment. They are then operators.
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
		{class: String, open: "/", when: javaScriptOperand, close: "/", escape: '\\', oneLine: true, takesFlags: true,
			inner: []region{{class: String, open: "[", close: "]", escape: '\\', oneLine: true}}},
		lineComment("#!").only(func(_ *Classifier, at int) bool { return at == 0 }),
	}
}

// jsxElement keeps the quotes and slashes in an element's text from opening anything.
func jsxElement() region {
	braces := interpolation("{", "}")
	children := region{class: Code, open: ">", close: "</", closesParent: true, holdsParent: true, inner: []region{braces}}
	typeArguments := region{class: Code, open: "<", close: ">", nest: "<", inner: []region{token(Code, "=>", ""), doubleQuoted, singleQuoted}}
	const parameters = `\(\s*(?:[).{[/]|[\w$]+\??\s*(?:[:,=]|\)\s*(?:=>|[:;])))`
	// In code, <B>(a) may start a generic function. Among an element's children it is
	// always an element, because conditions are not tested there.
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
	interpolations := []region{token(String, "{{", ""), token(String, `\N{`, ""), token(String, `\{`, `\\`), formatField("{", "}")}
	for _, s := range quotes {
		formatted := s.prefixed("fr fR Fr FR rf rF Rf RF tr rt f F t T").holding(interpolations...)
		plain := s.prefixed("br bR Br BR rb rB Rb RB b B r R u U ")
		regions = append(regions, formatted, plain)
	}
	return append(regions, hashComment)
}

func ruby() []region {
	operand := orAfterTernary(beforeOperand("if elsif unless while until when and or not return then else do in", ")]}\"'`?"))
	argument := both(asArgument(operand), notMethodName)
	interpolations := []region{interpolation("#{", "}"), token(Code, "#", `#(?:@@?|\$)[A-Za-z_]\w*`)}
	regions := []region{
		token(Code, "$", "\\$['\"`/#]"),
		token(String, "?", "\\?['\"`#/]").only(operand),
		hashComment,
		{class: Comment, open: "=begin", when: atLineStart, extent: throughLine("=end")},
		{class: Comment, open: "__END__", when: atLineStart, extent: toTheEnd},
		quoted(`"`).holding(interpolations...), quoted("'"), quoted("`").holding(interpolations...).only(notMethodName),
		quoted("/").holding(interpolations...).only(argument),
		hereDocument("<<", `<<[~-]?'([^'\n]+)'`, untilLine(" \t", "")).only(argument),
		hereDocument("<<", `<<[~-]?"([^"\n]+)"|<<[~-](\w+)|<<([A-Z_]\w*)`, untilLine(" \t", ""), interpolations...).only(argument),
		hereDocument("<<", `<<([a-z]\w*)`, untilLine("", ""), interpolations...).only(both(operand, notMethodName)), // not list <<item
	}
	for _, pair := range []string{"()", "[]", "{}", "<>", "||", "!!", "//", "##", "~~", `""`, "''"} {
		percent := region{class: String, open: "%", when: argument, close: pair[1:], escape: '\\'}
		if pair[0] != pair[1] {
			percent.nest = pair[:1]
		}
		plain := percent
		plain.pattern = `%[qwis]\` + pair[:1]
		interpolating := percent.holding(interpolations...)
		interpolating.pattern = `%[QWIrx]?\` + pair[:1]
		regions = append(regions, plain, interpolating)
	}
	return regions
}

var (
	plainPHP = []region{
		token(Code, "#[", ""), starComment, quoted("'"),
		{class: Comment, open: "//", close: "?>", leavesClose: true, oneLine: true},
		{class: Comment, open: "#", close: "?>", leavesClose: true, oneLine: true},
	}
	// PHP runs inside a markup comment too.
	phpInComment = region{class: Code, open: "<?", pattern: `<\?(?:php|=)`, close: "?>", inner: append(plainPHP, quoted(`"`))}
	outsidePHP   = region{class: Code, open: "?>", close: "<?", inner: []region{markupComment.holding(phpInComment)}}
)

func php() []region {
	interpolations := []region{
		{class: Code, open: "{$", close: "}", nest: "{", holdsCode: true},
		dollarBraces,
		token(Code, "$", `\$[A-Za-z_]\w*(?:\??->[A-Za-z_]\w*|\[\$\w+\])?`),
	}
	end := untilLine(" \t", " \t;,.:?=!<>&|+-*/#)]}")
	return slices.Concat(plainPHP, []region{
		outsidePHP, quoted(`"`).holding(interpolations...), quoted("`").holding(interpolations...),
		hereDocument("<<<", `<<<[ \t]*'(\w+)'`, end), hereDocument("<<<", `<<<[ \t]*"?(\w+)"?`, end, interpolations...),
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
	// The opening of these two ends after the first bracket. The second then counts as
	// nested, so it takes two brackets to close the region.
	arithmetic := region{class: Code, open: "((", pattern: `\(`, close: ")", nest: "("}
	expansion := region{class: Code, open: "$((", pattern: `\$\(`, close: ")", nest: "("}
	backticks := region{class: Code, open: "`", close: "`", escape: '\\'}
	// A case statement is a region, so that the bracket after one of its patterns does
	// not end the $(...) around it. Such statements may be nested three deep.
	caseStatement := region{class: Code, open: "case", when: atCommandStart, pattern: `case[ \t]`, close: "esac", holdsCode: true}
	plainEsac := token(Code, "esac", "").only(not(both(atCommandStart, ahead(`esac\b`)))) // not the keyword
	caseStatement = caseStatement.holding(plainEsac, caseStatement.holding(plainEsac, caseStatement.holding(plainEsac)))
	interpolations := []region{expansion, interpolation("$(", ")").holding(caseStatement), backticks, token(Code, "$", `\$(?:[A-Za-z_]\w*|[\d@*#?$!])`)}
	parameter := region{class: Code, open: "${", close: "}", nest: "{", escape: '\\'}
	inParameter := quoted(`"`).holding(slices.Concat(interpolations, []region{parameter})...)
	interpolations = append(interpolations, parameter.holding(inParameter))
	regions := []region{
		token(Code, `\`, `\\[^\r\n]`), token(Code, "<<<", ""), hashComment.only(atShellComment),
		arithmetic, parameter.holding(inParameter, raw("'")),
		quoted("'").prefixed("$"), raw("'"), quoted(`"`).holding(interpolations...),
	}
	for _, form := range [][2]string{{"<<-", "\t"}, {"<<", ""}} { // only the first lets tabs indent its last line
		open, indent := form[0], form[1]
		end := untilLine(indent, ")")
		verbatim := hereDocument(open, open+`[ \t]*(?:'([^'\n]+)'|"([^"\n]+)"|\\(\w+))`, end)
		expanding := hereDocument(open, open+`[ \t]*([\w!.@%+][\w.-]*)`, end, interpolations...)
		expanding.unless = `<<[ \t]*(?:\w+[ \t]*|\d[^\r\n]*)\]` // a shift in an index
		verbatim.continued = true
		expanding.continued = true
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
	// element is a start tag whose content is in another language, or is plain text.
	element := func(name, language, attribute string) region {
		r := *tag
		r.pattern = `(?i)<` + name + `\b`
		r.then = &region{class: Code, embeds: language, extent: untilTag(name)}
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

func preprocessedCSS(interpolations region) []region {
	return append([]region{slashComment, doubleQuoted.holding(interpolations), singleQuoted.holding(interpolations)}, css()...)
}

func css() []region {
	return []region{
		starComment, doubleQuoted, singleQuoted, token(Code, `\`, `\\[^\r\n]`),
		{class: String, open: "(", when: afterWord("url"), pattern: `\(\s*[^\s"')]`, close: ")", escape: '\\'},
	}
}

func yaml() []region {
	comment := hashComment.only(after(" \t\r\n"))
	double := quoted(`"`)
	single := raw("'").holding(token(String, "''", ""))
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

// blockScalar is a YAML string that starts with | or >, and takes the indented lines
// below.
func blockScalar(mark string) region {
	r := hereDocument(mark, `.[-+]?([1-9]?)[-+]?`, indentedBlock).only(atScalarStart)
	r.unless = `.[-+\d]*[ \t]*[^-+\d\s#]`
	return r
}
