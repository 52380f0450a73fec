#!/bin/sh
# Uses an installed Trigrammar as a writer would: use.sh COMMAND... It works in the current folder.
set -eu
"$@" --version
echo "We waited for a hour." >essay.txt
"$@" check essay.txt | grep a-or-an
"$@" fix essay.txt -o fixed.txt
grep "an hour" fixed.txt
for number in 1 2 3 4 5; do echo "The zymogen was purified in week $number."; done >field.txt
"$@" corpus add field.txt --replace
"$@" dictionary add Kowalczyk
# Each bundled package that is loaded only on demand.
"$@" lsp --help >/dev/null
echo "Trigrammar works."
