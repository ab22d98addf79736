package main

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
)

// fileTypes gives the names of the files of each type, as globs with spaces between. They
// are the common types of ripgrep, and select the same files.
var fileTypes = map[string]string{
	"asm":      "*.asm *.s *.S",
	"c":        "*.[chH] *.[chH].in *.cats",
	"clojure":  "*.clj *.clj[csx]",
	"cmake":    "*.cmake CMakeLists.txt",
	"cpp":      "*.[ChH] *.cc *.hh *.[ch]pp *.[ch]xx *.inl *.[ChH].in *.cc.in *.hh.in *.[ch]pp.in *.[ch]xx.in",
	"csharp":   "*.cs",
	"css":      "*.css *.scss",
	"csv":      "*.csv",
	"dart":     "*.dart",
	"docker":   "*Dockerfile*",
	"elixir":   "*.ex *.exs *.eex *.[hl]eex *.livemd",
	"erlang":   "*.erl *.hrl",
	"fish":     "*.fish",
	"go":       "*.go",
	"graphql":  "*.graphql *.graphqls",
	"groovy":   "*.groovy *.gradle",
	"h":        "*.h *.hh *.hpp",
	"haskell":  "*.hs *.lhs *.hsc *.c2hs *.cpphs",
	"html":     "*.html *.htm *.ejs",
	"java":     "*.java *.jsp *.jspx *.properties",
	"js":       "*.js *.jsx *.[cm]js *.vue",
	"json":     "*.json *.sarif composer.lock",
	"julia":    "*.jl",
	"kotlin":   "*.kt *.kts",
	"less":     "*.less",
	"log":      "*.log",
	"lua":      "*.lua",
	"make":     "*.mk *.mak Makefile.* [Mm]akefile makefile.am makefile.in [Gg][Nn][Uu]makefile [Gg][Nn][Uu]makefile.am [Gg][Nn][Uu]makefile.in",
	"markdown": "*.md *.mdx *.markdown *.mdown *.mdwn *.mkd *.mkdn",
	"nix":      "*.nix",
	"objc":     "*.m *.h",
	"ocaml":    "*.ml *.ml[ily]",
	"perl":     "*.pl *.pm *.t *.PL *.perl *.pl[hx]",
	"php":      "*.php *.php[34578] *.pht *.phtml",
	"protobuf": "*.proto",
	"ps":       "*.ps1 *.ps[dm]1 *.ps1xml *.cdxml",
	"python":   "*.py *.pyi",
	"r":        "*.[Rr] *.[Rr]md *.[Rr]nw",
	"rst":      "*.rst",
	"ruby":     "*.rb *.rbw *.rake *.gemspec Gemfile Rakefile config.ru .irbrc",
	"rust":     "*.rs",
	"sass":     "*.sass *.scss",
	"scala":    "*.scala *.sbt",
	"sh": "*.sh *.bash *.[ckz]sh *.tcsh *.env *.bashrc *.[ck]shrc .tcshrc .login .logout .profile profile bashrc " +
		".bash_login .bash_logout .bash_profile bash_login bash_logout bash_profile " + zshStartupFiles,
	"sql":        "*.sql *.psql",
	"svelte":     "*.svelte *.svelte.ts",
	"swift":      "*.swift",
	"tex":        "*.tex *.ltx *.sty *.cls *.bib *.dtx *.ins",
	"tf":         "*.tf *.tfvars *.tf.json *.tfvars.json *.tfrc *.terraformrc terraform.rc *.terraform.lock.hcl",
	"toml":       "*.toml Cargo.lock",
	"txt":        "*.txt",
	"typescript": "*.ts *.tsx *.[cm]ts",
	"vim":        "*.vim vimrc gvimrc [._]vimrc [._]gvimrc",
	"vue":        "*.vue",
	"xml":        "*.xml *.xml.dist *.xsd *.xsl *.xslt *.dtd *.xhtml *.xjb *.rng *.sch",
	"yaml":       "*.yaml *.yml",
	"zig":        "*.zig",
	"zsh":        "*.zsh " + zshStartupFiles,
}

const zshStartupFiles = ".zshrc .zshenv .zprofile .zlogin .zlogout zshrc zshenv zprofile zlogin zlogout"

var typeAliases = map[string]string{"cs": "csharp", "md": "markdown", "py": "python", "ts": "typescript"}

// allTypes is the name that stands for every type.
const allTypes = "all"

func typeNames() []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(fileTypes)), maps.Keys(typeAliases))
	slices.Sort(names)
	return names
}

// globsOfType returns nothing for an unknown name.
func globsOfType(name string) []string {
	if name == allTypes {
		return strings.Fields(strings.Join(slices.Collect(maps.Values(fileTypes)), " "))
	}
	if full, ok := typeAliases[name]; ok {
		name = full
	}
	return strings.Fields(fileTypes[name])
}

func typeList() string {
	var list strings.Builder
	for _, name := range typeNames() {
		fmt.Fprintf(&list, "%s: %s\n", name, strings.Join(globsOfType(name), ", "))
	}
	return list.String()
}

// A typeFilter is the flags -t and -T, in the order given.
type typeFilter []typeRule

type typeRule struct {
	globs []string
	keep  bool
}

func (f *typeFilter) add(name string, keep bool) error {
	globs := globsOfType(name)
	if len(globs) == 0 {
		return unknownType(name)
	}
	*f = append(*f, typeRule{globs: globs, keep: keep})
	return nil
}

// keeps reports whether a file is searched. The last rule that matches its name decides.
func (f typeFilter) keeps(name string) bool {
	for _, rule := range slices.Backward(f) {
		if matchesAny(rule.globs, name) {
			return rule.keep
		}
	}
	return !slices.ContainsFunc(f, func(rule typeRule) bool { return rule.keep })
}

func matchesAny(globs []string, name string) bool {
	return slices.ContainsFunc(globs, func(glob string) bool {
		matches, _ := path.Match(glob, name) // the globs are well formed
		return matches
	})
}

// unknownType proposes the types that have the name as an extension, or else that start like it.
func unknownType(name string) error {
	bare := strings.ToLower(strings.TrimLeft(name, "*."))
	if bare == "javascript" {
		bare = "js"
	}
	near := slices.DeleteFunc(typeNames(), func(known string) bool {
		return known != bare && !matchesAny(globsOfType(known), "x."+bare)
	})
	if len(near) == 0 && len(bare) >= 2 {
		near = slices.DeleteFunc(typeNames(), func(known string) bool { return !strings.HasPrefix(known, bare[:2]) })
	}
	advice := "--type-list shows the types, and -g takes any glob"
	if len(near) > 0 {
		advice = fmt.Sprintf("did you mean %s? %s", strings.Join(near, " or "), advice)
	}
	return fmt.Errorf("unknown file type %q; %s", name, advice)
}
