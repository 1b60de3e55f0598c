# Shared by the project's shell commands. Expects $home to be the project's root.

fail() {
  echo "$1" >&2
  exit 1
}

# Sets JAVA_HOME and java_major. LINTEL_JAVA_HOME overrides the search.
use_newest_jdk() {
  if [ -n "${LINTEL_JAVA_HOME:-}" ]; then
    set -- "$LINTEL_JAVA_HOME"
  else
    on_path=$(readlink -f "$(command -v javac)" 2>/dev/null || true)
    set -- "${JAVA_HOME:-}" "${on_path%/bin/javac}" /usr/lib/jvm/* /opt/java/* \
      /Library/Java/JavaVirtualMachines/*/Contents/Home \
      "${HOME:-}"/Library/Java/JavaVirtualMachines/*/Contents/Home \
      /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
      "${HOME:-}"/.sdkman/candidates/java/*
  fi
  java_major=0
  for jdk; do
    [ -x "$jdk/bin/javac" ] && [ -r "$jdk/release" ] || continue
    major=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$jdk/release")
    if [ "${major:-0}" -gt "$java_major" ]; then
      java_major=$major
      JAVA_HOME=$jdk
    fi
  done
  [ "$java_major" -ge 17 ] ||
    fail 'Lintel needs a JDK, version 17 or newer. Install one, or set LINTEL_JAVA_HOME to it.'
  export JAVA_HOME
}

maven() {
  command -v mvn >/dev/null || fail 'Building Lintel needs Apache Maven: install it so that "mvn" runs.'
  quiet='-Djansi.noreset=true'
  [ "$java_major" -lt 24 ] ||
    quiet="$quiet --sun-misc-unsafe-memory-access=allow --enable-native-access=ALL-UNNAMED"
  (cd "$home" && MAVEN_OPTS="$quiet ${MAVEN_OPTS:-}" mvn --batch-mode --no-transfer-progress "$@")
}

# is_stale JAR PATH...: whether JAR is missing, or older than a source file under the paths.
is_stale() {
  built=$1
  shift
  [ ! -f "$built" ] || [ -n "$(cd "$home" &&
    find "$@" \( -name target -o -path '*/src/test' \) -prune -o -type f -newer "$built" -print)" ]
}

build() {
  # A server that is running keeps the old jar, as long as that is unlinked and not overwritten.
  rm -f "$home/$1"/target/*.jar
  echo "Building $1. The first time, this downloads its libraries." >&2
  maven --quiet -Dmaven.test.skip=true --projects "$1" --also-make package >&2 ||
    fail 'The build failed; the cause is above.'
}

# build_if_stale MODULE JAR PATH... Of two that start at once, one builds and the other waits. The lock
# is a link that names its holder, so that one which was killed holds up no one.
build_if_stale() {
  module=$1
  shift
  lock=$home/.building
  [ -L "$lock" ] || is_stale "$@" || return 0
  until ln -s $$ "$lock" 2>/dev/null; do
    [ -w "$home" ] || fail "Lintel must be built first, and $home cannot be written."
    if kill -0 "$(readlink "$lock")" 2>/dev/null; then sleep 1; else rm -f "$lock"; fi
  done
  ! is_stale "$@" || build "$module"
  rm -f "$lock"
}
