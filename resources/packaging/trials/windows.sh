#!/usr/bin/env bash
# Installs, uses, upgrades and removes the program: windows.sh SETUP.exe
# On Windows run it in Git Bash, on a machine that may be changed. Elsewhere it uses Wine, in a prefix of its own.
set -euo pipefail
here=$(dirname "$(readlink -f "$0")") setup=$(readlink -f "$1")
cd "$(mktemp -d)"
unset TRIGRAMMAR_HOME
cp "$here/imports.py" .
if command -v cygpath >/dev/null; then
    export MSYS_NO_PATHCONV=1 QT_QPA_PLATFORM=windows
    on_windows=(env) local=$(cygpath "$LOCALAPPDATA") roaming=$(cygpath "$APPDATA")
else
    unset DISPLAY WAYLAND_DISPLAY
    # Qt's own plug-in for Windows aborts under Wine 8, and numpy needs Microsoft's C library, which is bundled.
    export WINEPREFIX="$PWD/prefix" WINEDEBUG=-all WINEQT_QPA_PLATFORM=offscreen
    export WINEDLLOVERRIDES="ucrtbase=native,builtin;mscoree,mshtml=" WINEQT_QPA_FONTDIR=Z:/usr/share/fonts/truetype/dejavu
    trap 'wineserver -k; rm -rf "$PWD"' EXIT
    wine winecfg -v win10 2>/dev/null
    # Packages written in Rust get random numbers from a library that Wine 8 lacks. This one forwards to an older call.
    printf '%s\n' "LIBRARY bcryptprimitives.dll" EXPORTS "ProcessPrng = advapi32.SystemFunction036" >prng.def
    ld -m i386pep --shared --entry 0 -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" prng.def
    # Through pipes, since Wine gives a program no valid handle for a file of this system.
    on_windows=(bash -c 'set -o pipefail; : | wine "$@" 2>&1 | cat' -)
    user="$WINEPREFIX/drive_c/users/$(id -un)" && local="$user/AppData/Local" roaming="$user/AppData/Roaming"
fi
run() { "${on_windows[@]}" "$@"; }
registry() { run reg query "HKCU\\$1" || true; }
program="$local/Programs/Trigrammar" shortcut="$roaming/Microsoft/Windows/Start Menu/Programs/Trigrammar.lnk"

run "$setup" /S /PATH
[ -f "$shortcut" ]
registry Environment | grep 'Trigrammar.bin'
registry 'Software\Classes\.docx\OpenWithProgids' | grep Trigrammar.Document
sh "$here/use.sh" "${on_windows[@]}" "$program/bin/trigrammar.exe"
run "$program/python/python.exe" imports.py
cp "$here/window.py" . && run "$program/python/python.exe" window.py essay.txt

touch "$program/python/Lib/from_an_older_version.py"
run "$setup" /S
[ ! -e "$program/python/Lib/from_an_older_version.py" ]
run "$program/bin/trigrammar.exe" dictionary list | grep Kowalczyk
run "$program/bin/trigrammar.exe" corpus list | grep field

# The uninstaller starts a copy of itself and returns at once.
run "$program/uninstall.exe" /S
for _ in $(seq 120); do [ -e "$program" ] && sleep 1; done
[ ! -e "$program" ]
[ ! -e "$shortcut" ]
if { registry Environment; registry 'Software\Classes\.docx\OpenWithProgids'; } | grep Trigrammar; then exit 1; fi
grep -q Kowalczyk "$local/trigrammar/dictionary.json"
echo "The program installs, runs, is upgraded and is removed, and the writer's data stays."
