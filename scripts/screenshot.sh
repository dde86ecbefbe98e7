#!/bin/sh
# Usage: npm run screenshot. Photographs the built demo in kitty for the README. Needs kitty, Xvfb and ImageMagick.
set -eu
HOME=$(mktemp -d)
export HOME XDG_RUNTIME_DIR="$HOME" LANG=C.UTF-8 TACET_AUDIO_OUTPUT=null LIBGL_ALWAYS_SOFTWARE=1
unset TMUX XDG_CONFIG_HOME XDG_STATE_HOME XDG_CACHE_HOME DBUS_SESSION_BUS_ADDRESS
tell() { node dist/tacet.js remote "$1" >/dev/null; }
trap 'tell quit; wait; rm -rf "$HOME"' EXIT

kitty --config NONE -o background=#16181d -o foreground=#d9dce3 -o font_size=12 -o window_padding_width=10 \
  -o remember_window_size=no -o initial_window_width=140c -o initial_window_height=45c node dist/tacet.js --demo &
for _ in $(seq 60); do tell 'theme cover' 2>/dev/null && break; sleep 0.5; done
tell 'album-headers on'
# Few machines have the fonts for these rows.
tell '20,23 cut'
tell 'seek 2:00'
tell 'row 12'
sleep 6
import -window root -trim -strip docs/screenshot.png
