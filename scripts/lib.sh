# Shared by the scripts beside it. They run in the root of the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
cache=$PWD/.cache
mkdir -p "$cache/bin"
skipped=()

step() { printf '\n== %s\n' "$*"; }

# install_missing COMMAND:PACKAGE... installs the Debian packages of missing commands, if it may.
install_missing() {
  local pair packages=()
  for pair in "$@"; do
    command -v "${pair%%:*}" >/dev/null || packages+=("${pair#*:}")
  done
  if ((${#packages[@]} > 0 && EUID == 0)) && command -v apt-get >/dev/null; then
    step "installing ${packages[*]}"
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${packages[@]}" >/dev/null
  fi
}

# have COMMAND WHAT succeeds if the command exists, and otherwise notes that WHAT is skipped.
have() {
  command -v "$1" >/dev/null && return
  skipped+=("$2, because $1 is not installed")
  return 1
}

# report_skips names what was skipped, and in CI fails if anything was.
report_skips() {
  ((${#skipped[@]} > 0)) || return 0
  printf 'SKIPPED: %s\n' "${skipped[@]}"
  [ -z "${CI:-}" ]
}

# ripgrep prints the path of the ripgrep that VS Code ships, fetching it once.
ripgrep() {
  local version=1.18.0
  local folder=$cache/ripgrep-$version
  [ -d "$folder/node_modules" ] || npm install --silent --ignore-scripts --prefix "$folder" "@vscode/ripgrep@$version" >&2
  find "$folder/node_modules" -type f -name rg | head -n 1
}
