# Makes the tree that the transcripts search, in the current folder. It is a script
# because git would alter or refuse some of these files. Records depend on every
# byte here: a transcript that needs another file writes it in a step of its own.
set -eu
mkdir -p .git/info build docs legacy src/deep ../outside ../second/gen ../home/.config/git

printf 'package main\n\n// cat is a Cat.\nfunc cat() string { return "cat" + concat }\n' >src/main.go
printf 'def cat():  # cat\n    return "CAT"\n' >src/deep/pet.py
printf 'The cat sat.\nfoo-Bar FOO_BAR foo\naaaa clone(x)\n' >docs/notes.txt
printf 'é😀 cat café\ncafe\314\201 cafe \342\204\252 Straße\n' >docs/unicode.txt
printf 'one cat\r\ntwo\r\n' >docs/crlf.txt
printf 'one\rtwo cat\r' >docs/cr.txt
printf '%0300d needle %0300d\n' 0 0 >docs/long.txt
printf 'dog \033[31m\n' >docs/control.txt
printf 'dog\n' >'docs/a b#é.txt'
printf 'dog\n' >.hidden

printf 'owl caf\351\n' >legacy/latin1.txt
printf 'owl \224\114\n' >legacy/sjis.txt
printf '\357\273\277owl\n' >legacy/bom8.txt
printf '\377\376o\0w\0l\0\n\0' >legacy/bom16.txt
printf '\377\376\0\0o\0\0\0w\0\0\0l\0\0\0' >legacy/bom32.txt
printf 'o\0w\0l\0 \0a\0n\0d\0 \0m\0o\0r\0e\0\n\0' >legacy/plain16.txt
printf 'owl é é \377\n' >legacy/damaged.txt

# A search for dog finds none of these by default.
printf 'ref: refs/heads/main\n' >.git/HEAD
printf '/build\n*.log\n' >.gitignore
printf '*.tmp\n' >.ignore
printf '*.local\n' >.git/info/exclude
printf '*.global\n' >../home/.config/git/ignore
for name in .git/description build/out.txt run.log a.tmp a.local a.global ../outside/far.txt ../second/b.txt ../second/gen/c.txt; do
  printf 'dog\n' >"$name"
done
printf 'dog\0\1\2\3\377\376\200\n' >binary.dat
ln -s ../outside link
mkfifo pipe
