#!/usr/bin/env bash
# Drives real Neovim and real Emacs, with the set-ups here and the `hindsight` on the PATH.
set -euo pipefail
editors=$(cd "$(dirname "$0")" && pwd)
HOME=$(mktemp -d)
trap 'rm -rf "$HOME"' EXIT
cd "$HOME"
printf 'let next n = succ n\nlet wrong = next true\n' >main.ml

timeout 120 nvim --headless --clean --cmd "luafile $editors/neovim/hindsight.lua" main.ml -c "luafile $editors/neovim/test.lua"
timeout 120 emacs --batch -f package-initialize -l "$editors/emacs/hindsight.el" main.ml -l "$editors/emacs/test.el"
