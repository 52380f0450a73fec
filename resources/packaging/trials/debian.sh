#!/usr/bin/env bash
# Installs the package with apt in a clean Debian that has no Python, uses it and removes it. Run it as root:
#   debian.sh PACKAGE.deb [SCREENSHOT.png]
# It needs debootstrap, Xvfb, xdotool and, for the screenshot, ImageMagick.
set -euo pipefail
here=$(dirname "$(readlink -f "$0")") root=$(mktemp -d)
chmod 755 "$root"
trap 'kill ${screen:-} ${editor:-} 2>/dev/null || true; rm -rf --one-file-system "$root"' EXIT
inside() { chroot "$root" /usr/bin/env -i PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive "$@"; }
as_writer() { inside setpriv --reuid 1000 --regid 1000 --clear-groups env -C /home/writer HOME=/home/writer "$@"; }

if [ -n "${BASE_SYSTEM:-}" ]; then cp -a "$BASE_SYSTEM/." "$root"; else debootstrap --variant=minbase bookworm "$root"; fi >/dev/null
cp /etc/hosts "$root/etc"
cp "$1" "$root/tmp/package.deb"
cp "$here/use.sh" "$here/imports.py" "$root/tmp"
inside sh -c 'apt-get update -qq && apt-get install -qq -y --no-install-recommends /tmp/package.deb' >/dev/null
[ ! -e "$root/usr/bin/python3" ]
inside useradd --create-home --uid 1000 writer
as_writer sh /tmp/use.sh trigrammar
as_writer /opt/trigrammar/bin/python3 -I /tmp/imports.py

Xvfb -displayfd 3 -screen 0 1280x900x24 -nolisten tcp -noreset 3>"$root/tmp/display" 2>/dev/null &
screen=$!
until [ -s "$root/tmp/display" ]; do sleep 0.1; done
DISPLAY=":$(cat "$root/tmp/display")"
export DISPLAY
as_writer DISPLAY="$DISPLAY" trigrammar essay.txt &
editor=$!
window=$(timeout 120 xdotool search --sync --onlyvisible --name "essay.txt - Trigrammar")
if [ $# = 2 ]; then sleep 10 && import -window root "$2"; fi
xdotool windowfocus --sync "$window" key ctrl+q
wait $editor

inside apt-get remove -qq -y trigrammar >/dev/null
[ ! -e "$root/opt/trigrammar" ]
[ ! -e "$root/usr/bin/trigrammar" ]
grep -q Kowalczyk "$root/home/writer/.local/share/trigrammar/dictionary.json"
echo "The package installs, opens its window and is removed, and the writer's data stays."
