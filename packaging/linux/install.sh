#!/bin/sh
# Adds Pathcut to this user's menu, and makes it open *.pathcut files. The program stays where it is.
#
#   install.sh [PROGRAM]    PROGRAM defaults to the pathcut beside this script, or else the one on PATH
#   install.sh --remove
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/pathcut.desktop
type=$data/mime/packages/pathcut.xml
icon=$data/icons/hicolor/scalable/apps/pathcut.svg
link=$HOME/.local/bin/pathcut

if [ "${1:-}" = --remove ]; then
  rm -f "$entry" "$type" "$icon"
  if [ "$(readlink "$link")" = "$here/pathcut" ]; then rm "$link"; fi
  echo "Pathcut is no longer in the menu."
else
  if [ $# -gt 0 ]; then program=$1
  elif [ -f "$here/pathcut" ]; then program=$here/pathcut
  else program=$(command -v pathcut || true)
  fi
  if [ ! -f "$program" ] || [ ! -x "$program" ]; then
    echo "The program is not found. Give its path: install.sh PATH/TO/pathcut" >&2
    exit 2
  fi
  program=$(cd "$(dirname "$program")" && pwd)/$(basename "$program")
  picture=$here/pathcut.svg
  [ -f "$picture" ] || picture=$here/../../resources/icons/pathcut.svg
  mkdir -p "$(dirname "$entry")" "$(dirname "$type")" "$(dirname "$icon")"
  cp "$here/pathcut.xml" "$type"
  cp "$picture" "$icon"
  # A desktop entry escapes once for the quotes and once more for the file.
  quoted=$(printf '%s' "$program" | sed -e 's/[\\"`$]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
  { grep -v '^Exec=' "$here/pathcut.desktop"; printf 'Exec="%s" edit %%f\n' "$quoted"; } > "$entry"
  if [ "$program" = "$here/pathcut" ] && [ ! -e "$link" ]; then
    mkdir -p "$(dirname "$link")"
    ln -sf "$program" "$link"
  fi
  echo "Pathcut is in the menu, and opens *.pathcut files."
fi

if [ -d "$data/mime" ] && command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if [ -d "$data/applications" ] && command -v update-desktop-database >/dev/null; then
  update-desktop-database "$data/applications"
fi
