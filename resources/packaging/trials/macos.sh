#!/usr/bin/env bash
# On a Mac, copies the app out of its disk image and uses it: macos.sh IMAGE.dmg
set -euo pipefail
here=$(dirname "$(readlink -f "$0")") image=$(readlink -f "$1")
cd "$(mktemp -d)"
unset TRIGRAMMAR_HOME
hdiutil attach "$image" -nobrowse -mountpoint volume
ditto volume/Trigrammar.app Trigrammar.app
hdiutil detach volume
sh "$here/use.sh" Trigrammar.app/Contents/MacOS/trigrammar
python=Trigrammar.app/Contents/Resources/python/bin/python3
$python -I "$here/imports.py"
$python -I "$here/window.py" essay.txt
codesign --verify --deep Trigrammar.app
