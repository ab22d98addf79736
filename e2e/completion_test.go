package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"findls/internal/testkit"
)

// Each of these scripts prints what its shell proposes for the command line in $LINE, one a line.

// This calls the function as bash does, with the line split at each = too.
const bashCompletes = `source <(findls completion bash)
read -ra COMP_WORDS <<<"${LINE//=/ = }"
[[ $LINE == *' ' ]] && COMP_WORDS+=('')
COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
compopt() { plain=yes; }
read -r _ _ _ _ function _ < <(complete -p findls)
$function
((${#COMPREPLY[@]})) || [[ $plain ]] || COMPREPLY=($(compgen -f -- "${COMP_WORDS[COMP_CWORD]}"))
printf '%s\n' "${COMPREPLY[@]}"`

// Zsh completes only on a terminal. So this types into one, and has compadd write down what it is given.
const zshCompletes = `findls completion zsh >$WORK/_findls
: >$WORK/found
cat >$WORK/setup <<'END'
fpath=($WORK $fpath)
autoload compinit && compinit -u -d $WORK/dump
compadd() {
  local -a found
  if [[ " $* " != *' -'[OAD]' '* ]]; then
    builtin compadd -O found "$@"
    print -rl -- $found >>$WORK/found
  fi
  builtin compadd "$@"
}
finish() { zle complete-word; exit }
zle -N finish && bindkey '^I' finish
print RE''ADY
END
zmodload zsh/zpty
zpty shell zsh -f -i
zpty -w shell 'source $WORK/setup'
zpty -r shell seen '*READY*'
zpty -w -n shell "$LINE"$'\t'
zpty -r shell >/dev/null
cat $WORK/found`

const fishCompletes = `findls completion fish | source
complete -C "$LINE" | string replace -r '\t.*' '' | string replace -r '^--.*=' ''`

func TestCompletions(t *testing.T) {
	root := tree(t, map[string]string{"notes.txt": ""})
	help := run(t, in("", binary, "find", "--help")).stdout
	var allFlags []string
	for _, flag := range regexp.MustCompile(`(?m)^  (?:-., |    )(--[\w-]+)`).FindAllStringSubmatch(help, -1) {
		allFlags = append(allFlags, flag[1])
	}
	for shell, script := range map[string]string{"bash": bashCompletes, "zsh": zshCompletes, "fish": fishCompletes} {
		t.Run(shell, func(t *testing.T) {
			work := t.TempDir()
			for line, want := range map[string][]string{
				"findls fi":                   {"find"},
				"findls find --":              append(allFlags, "--help"),
				"findls find x --sort ":       {"path", "relevance"},
				"findls find --color=a":       {"always", "auto"},
				"findls find -i -t ru":        {"ruby", "rust"},
				"findls find -A ":             nil,
				"findls find -i x no":         {"notes.txt"},
				"findls serve --log-l":        {"--log-level"},
				"findls serve --log-file no":  {"notes.txt"},
				"findls serve --log-level wa": {"warn"},
				"findls completion ":          {"bash", "fish", "zsh"},
			} {
				command := in(root, testkit.Tool(t, shell), "-c", script)
				command.Env = append(os.Environ(), "LINE="+line, "WORK="+work, "PATH="+filepath.Dir(binary)+":"+os.Getenv("PATH"))
				completed := run(t, command)
				got := slices.Compact(slices.Sorted(strings.FieldsSeq(completed.stdout)))
				if !slices.Equal(got, slices.Sorted(slices.Values(want))) || completed.stderr != "" {
					t.Errorf("%q: got %q and %q, want %q", line, got, completed.stderr, want)
				}
			}
		})
	}
	if got := run(t, in("", binary, "completion", "csh")); !got.fits(outcome{"", "bash, zsh and fish", 2}) {
		t.Errorf("an unknown shell: got %#v", got)
	}
}
