#!/bin/sh
# Writes a backup into FOLDER. Only if that succeeds, it deletes all but the newest KEEP.
set -eu

case "$#:${2-}" in
  2:*[!0-9]*) keep= ;;
  2:[1-9]*) keep=$2 ;;
  *) keep= ;;
esac
if [ -z "$keep" ]; then
  echo 'Usage: backup.sh FOLDER KEEP, where KEEP is a number from 1 up.' >&2
  exit 2
fi
folder=$1
# Files that you named yourself are left alone.
ours='nightly-????-??-??T??????Z.backup'

# What a power cut left of an earlier backup.
find "$folder/" -maxdepth 1 -name "$ours.*.part" -mmin +720 -delete

node "$(dirname "$0")/../bin/formhold.js" backup "$folder/nightly-$(date -u +%Y-%m-%dT%H%M%SZ).backup"

find "$folder/" -maxdepth 1 -name "$ours" -print0 | sort -rz | tail -zn "+$((keep + 1))" | xargs -0r rm --
