# Builds what a release consists of, and attaches it to a draft release when a tag such as `v1.2.0` is pushed.
# This file is checked with actionlint, but it has never been run.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  RUSTUP_TOOLCHAIN: "1.95"

defaults:
  run:
    shell: bash

jobs:
  universal:
    name: The universal package and the playground
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --target wasm32-unknown-unknown
      - run: node editors/vscode/scripts/package.mjs --universal
      - run: node editors/web/build.mjs
      - name: Gather the files
        run: |
          mkdir release
          cp editors/vscode/hindsight-universal.vsix release/
          tar --create --gzip --file release/hindsight-playground.tar.gz --directory editors/web/dist .
      - uses: actions/upload-artifact@v4
        with:
          name: universal
          path: release/

  native:
    name: The program for ${{ matrix.platform }}
    strategy:
      matrix:
        include:
          # An older Linux gives a program that runs with an older C library too.
          - { platform: linux-x64, runner: ubuntu-22.04, program: hindsight }
          - { platform: linux-arm64, runner: ubuntu-22.04-arm, program: hindsight }
          - { platform: darwin-x64, runner: macos-15-intel, program: hindsight }
          - { platform: darwin-arm64, runner: macos-15, program: hindsight }
          - { platform: win32-x64, runner: windows-2022, program: hindsight.exe }
    runs-on: ${{ matrix.runner }}
    env:
      PLATFORM: ${{ matrix.platform }}
      PROGRAM: ${{ matrix.program }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: cargo build --release --locked --package hindsight
      - name: Mark the example assignment with it
        run: |
          "target/release/$PROGRAM" grade examples/homework/solution.ml examples/homework/submissions
      - name: Gather the files
        run: |
          mkdir release
          cp LICENSE target/release/
          tar --create --gzip --file "release/hindsight-$PLATFORM.tar.gz" --directory target/release "$PROGRAM" LICENSE
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: release/

  draft:
    name: A draft release
    if: github.ref_type == 'tag'
    needs: [universal, native]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: release
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" release/* --draft --verify-tag --notes "" --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
