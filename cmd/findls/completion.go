package main

// The completions are written from the flag sets that parse the arguments, so they have
// every flag. Only the scripts' templates are written by hand.

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

const completionHelp = `Usage: findls completion bash|zsh|fish

Prints a script that completes findls's commands, flags and their values in that shell.
`

// completion runs the command findls completion.
func completion(args []string) (code int, err error) {
	flags := newFlags(completionHelp)
	if err := flags.Parse(args); err != nil {
		return exitError, err
	}
	write := map[string]func([]subcommand) string{"bash": bashScript, "zsh": zshScript, "fish": fishScript}[flags.Arg(0)]
	if write == nil || flags.NArg() != 1 {
		return exitError, fmt.Errorf("completion takes one of bash, zsh and fish, but got %q", strings.Join(flags.Args(), " "))
	}
	if _, err := fmt.Print(write(subcommands())); err != nil {
		return exitError, err
	}
	return exitOK, nil
}

// An offer is what a shell proposes for an argument. The zero offer proposes nothing.
type offer struct {
	words []string // none has a character that a shell treats specially
	files bool
}

// The keys under which a flag's offer is kept in its annotations.
const (
	wordsAnnotation = "words"
	filesAnnotation = "files"
)

// offerWords says what to propose for the value of a flag that is defined already.
func offerWords(flags *pflag.FlagSet, name string, words ...string) {
	flags.Lookup(name).Annotations = map[string][]string{wordsAnnotation: words}
}

// offerFiles says that the value of a flag that is defined already is a path.
func offerFiles(flags *pflag.FlagSet, name string) {
	flags.Lookup(name).Annotations = map[string][]string{filesAnnotation: nil}
}

type subcommand struct {
	name, summary string
	flags         []flagSummary
	arguments     offer
}

type flagSummary struct {
	long, short string // without dashes; short may be empty
	usage       string
	valueName   string // empty if it takes no value
	value       offer
}

func subcommands() []subcommand {
	return []subcommand{
		{"find", "search once and print the matches", summarize(newFindOptions().flags()), offer{files: true}},
		{"serve", "speak LSP on stdin and stdout", summarize(new(serveOptions).flags()), offer{}},
		{"cache", "list or remove the stored indexes", summarize(new(cacheOptions).flags()), offer{words: []string{"list", "clear"}}},
		{"completion", "print the completions for a shell", summarize(newFlags("")), offer{words: []string{"bash", "zsh", "fish"}}},
	}
}

func summarize(flags *pflag.FlagSet) (all []flagSummary) {
	flags.VisitAll(func(flag *pflag.Flag) {
		valueName, usage := pflag.UnquoteUsage(flag)
		if flag.NoOptDefVal != "" {
			valueName = ""
		}
		_, files := flag.Annotations[filesAnnotation]
		value := offer{words: flag.Annotations[wordsAnnotation], files: files}
		all = append(all, flagSummary{long: flag.Name, short: flag.Shorthand, usage: usage, valueName: valueName, value: value})
	})
	return append(all, flagSummary{long: "help", short: "h", usage: "print the help"})
}

// spellings returns the names of a flag, with their dashes.
func (f *flagSummary) spellings() []string {
	if f.short == "" {
		return []string{"--" + f.long}
	}
	return []string{"--" + f.long, "-" + f.short}
}

// Bash makes three words of --flag=value. With -o default, it proposes files when there is nothing else.
const bashTemplate = `_findls() {
  local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD-1]} words= files= flags=
  if [[ $word == = ]]; then
    word=
  elif [[ $flag == = ]]; then
    flag=${COMP_WORDS[COMP_CWORD-2]}
  fi
  if ((COMP_CWORD == 1)); then
    words='%s--help --version'
  else
    case "${COMP_WORDS[1]} $flag" in
%s    esac
  fi
  if [[ $flags && $word == -* ]]; then
    words=$flags
    files=
  fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
  [[ $files ]] || compopt +o default 2>/dev/null
  return 0
}
complete -o default -F _findls findls
`

func bashScript(commands []subcommand) string {
	assign := func(o offer) string {
		if o.files {
			return "files=yes"
		}
		return "words='" + strings.Join(o.words, " ") + "'"
	}
	var names, cases strings.Builder
	for _, command := range commands {
		names.WriteString(command.name + " ")
		var all []string
		for _, flag := range command.flags {
			all = append(all, flag.spellings()...)
			if flag.valueName != "" {
				prefix := "'" + command.name + " "
				fmt.Fprintf(&cases, "      %s%s') %s ;;\n", prefix, strings.Join(flag.spellings(), "' | "+prefix), assign(flag.value))
			}
		}
		fmt.Fprintf(&cases, "      '%s '*) %s flags='%s' ;;\n", command.name, assign(command.arguments), strings.Join(all, " "))
	}
	return fmt.Sprintf(bashTemplate, &names, &cases)
}

// The last lines let the script work both as a file on fpath and when it is sourced.
const zshTemplate = `#compdef findls

_findls() {
  if ((CURRENT == 2)); then
    local -a commands=(%s'--help:print the help' '--version:print the version')
    _describe command commands
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
%s  esac
}

if [[ $funcstack[1] == _findls ]]; then
  _findls "$@"
else
  compdef _findls findls
fi
`

func zshScript(commands []subcommand) string {
	action := func(o offer) string {
		switch {
		case o.files:
			return "_files"
		case len(o.words) > 0:
			return "(" + strings.Join(o.words, " ") + ")"
		}
		return " "
	}
	escape := strings.NewReplacer(`'`, `'\''`, `\`, `\\`, `[`, `\[`, `]`, `\]`, `:`, `\:`)
	var names, cases strings.Builder
	for _, command := range commands {
		fmt.Fprintf(&names, "'%s:%s' ", command.name, escape.Replace(command.summary))
		fmt.Fprintf(&cases, "    %s) _arguments -s -S \\\n", command.name)
		for _, flag := range command.flags {
			for i, spelling := range flag.spellings() {
				value := ""
				if flag.valueName != "" {
					spelling += []string{"=", "+"}[i] // how a value may be joined to the long name, and to the short
					value = ":" + flag.valueName + ":" + action(flag.value)
				}
				fmt.Fprintf(&cases, "      '*%s[%s]%s' \\\n", spelling, escape.Replace(flag.usage), value)
			}
		}
		fmt.Fprintf(&cases, "      '*:argument:%s' ;;\n", action(command.arguments))
	}
	return fmt.Sprintf(zshTemplate, &names, &cases)
}

const fishStart = `function __findls_is_in
    set -l words (commandline -opc)
    test "$words[2]" = "$argv[1]"
end
complete -c findls -f
complete -c findls -n '__findls_is_in ""' -l help -d 'print the help'
complete -c findls -n '__findls_is_in ""' -l version -d 'print the version'
`

func fishScript(commands []subcommand) string {
	propose := func(o offer) string {
		if o.files {
			return "-F"
		}
		return "-f -a '" + strings.Join(o.words, " ") + "'"
	}
	escape := strings.NewReplacer(`'`, `\'`, `\`, `\\`)
	var script strings.Builder
	script.WriteString(fishStart)
	for _, command := range commands {
		fmt.Fprintf(&script, "complete -c findls -n '__findls_is_in \"\"' -a %s -d '%s'\n", command.name, escape.Replace(command.summary))
		start := fmt.Sprintf("complete -c findls -n '__findls_is_in %s'", command.name)
		fmt.Fprintln(&script, start, propose(command.arguments))
		for _, flag := range command.flags {
			line := start + " -l " + flag.long
			if flag.short != "" {
				line += " -s " + flag.short
			}
			if flag.valueName != "" {
				line += " -r " + propose(flag.value)
			}
			fmt.Fprintf(&script, "%s -d '%s'\n", line, escape.Replace(flag.usage))
		}
	}
	return script.String()
}
