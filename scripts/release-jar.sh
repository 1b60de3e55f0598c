#!/bin/sh
# Prints where the jar of an earlier release is, which is built from this history the first time.
# Usage: scripts/release-jar.sh COMMIT
# The exit status is 3 if the history lacks it, as in a shallow clone or a source archive.
set -eu
home=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)
. "$home/scripts/toolchain.sh"
[ $# -eq 1 ] || fail 'Name the commit of the release.'

# Outside every target folder, so that it outlasts "mvn clean".
jar=$home/.releases/$1.jar
if [ ! -f "$jar" ]; then
  command -v git >/dev/null || fail "Building the release $1 needs git."
  git -C "$home" cat-file -e "$1^{commit}" 2>/dev/null || {
    echo "The git history in $home lacks the commit $1. Use a full clone, or run \"git fetch --unshallow\"." >&2
    exit 3
  }
  use_newest_jdk
  sources=$(mktemp -d)
  trap 'rm -rf "$sources" "$jar.$$"' EXIT
  git -C "$home" archive "$1" | tar -x -C "$sources"
  (home=$sources && build server)
  mkdir -p "$home/.releases"
  cp "$sources/server/target/lintel.jar" "$jar.$$"
  mv "$jar.$$" "$jar"
fi
echo "$jar"
