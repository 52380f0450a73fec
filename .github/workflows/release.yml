# Tests on the three systems, builds and tries each installer, and attaches them to a tagged release.
# The logic is in resources/packaging, where it can be run without GitHub.
name: Test and release

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, windows-2022, macos-14]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python run.py --test

  installer:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { kind: debian, system: ubuntu-24.04 }
          - { kind: windows, system: windows-2022 }
          - { kind: macos, system: macos-14 }
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: mamba-org/setup-micromamba@v2
      - if: matrix.kind == 'debian'
        run: sudo apt-get update && sudo apt-get install -y debian-archive-keyring debootstrap xdotool xvfb
      - if: matrix.kind == 'windows'
        run: choco install nsis --yes && echo 'C:\Program Files (x86)\NSIS' >>"$GITHUB_PATH"
      - run: python -m pip install --editable ".[packaging]"
      - run: python -m resources.packaging ${{ matrix.kind }}
      - run: ${{ matrix.kind == 'debian' && 'sudo' || '' }} bash resources/packaging/trials/${{ matrix.kind }}.sh dist/*
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.kind }}
          path: dist/*

  release:
    if: startsWith(github.ref, 'refs/tags/')
    needs: [test, installer]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
