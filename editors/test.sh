#!/usr/bin/env bash
# Drives real Neovim and real Emacs, with the set-ups here and the `hindsight` on the PATH. The
# arguments are other Neovim programs to drive as well.
set -euo pipefail
editors=$(cd "$(dirname "$0")" && pwd)
HOME=$(mktemp -d)
unset XDG_CACHE_HOME
trap 'rm -rf "$HOME"' EXIT
cd "$HOME"
printf 'let next n = succ n\nlet wrong = next true\n' >main.ml
printf 'let size = true\n' >lib.ml
printf 'let n = Lib.size + 1\n' >user.ml

for nvim in nvim "$@"; do
  timeout 120 "$nvim" --headless --clean -n --cmd "luafile $editors/neovim/hindsight.lua" main.ml -c "luafile $editors/neovim/test.lua"
done
timeout 120 emacs --batch -f package-initialize -l "$editors/emacs/hindsight.el" main.ml -l "$editors/emacs/test.el"
