# The programs that tests and drills need beside the JDK. On Debian and Ubuntu they are installed if missing.
PATH=$PATH:/usr/sbin
tool_cache=${XDG_CACHE_HOME:-${HOME:-/tmp}/.cache}/lintel

# need TEST NAME PACKAGE...
need() {
  test=$1 needed=$2
  shift 2
  eval "$test" >/dev/null 2>&1 && return 0
  if command -v apt-get >/dev/null; then
    as_root=''
    [ "$(id -u)" -eq 0 ] || as_root='sudo -n'
    echo "Installing $*." >&2
    { $as_root apt-get update -qq && $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@"; } >/dev/null || true
  fi
  eval "$test" >/dev/null 2>&1 || fail "This needs $needed on the PATH. Debian: \"apt-get install $*\"."
}

has_browser() {
  command -v chromedriver || return 1
  for browser in "${CHROMIUM:-chromium}" chromium-browser google-chrome; do
    if command -v "$browser"; then
      CHROMIUM=$(command -v "$browser")
      CHROMEDRIVER=$(command -v chromedriver)
      export CHROMIUM CHROMEDRIVER
      return 0
    fi
  done
  return 1
}

need_browser() {
  need has_browser 'chromedriver and Chromium (or CHROMIUM set to its program)' chromium chromium-driver
}

need_nginx() {
  need 'command -v nginx' nginx nginx-light
}

need_node() {
  need 'command -v npm && node -e "process.exit(parseInt(process.versions.node) < 20 ? 1 : 0)"' 'npm and Node.js 20 or newer' nodejs npm
}

need_curl() {
  need 'command -v curl' curl curl
}

need_drill_tools() {
  need_nginx
  need '[ -x "$(pg_config --bindir)/initdb" ]' 'PostgreSQL 15 or newer, with pg_config' postgresql
  need 'command -v pgbouncer' PgBouncer pgbouncer
}

# from_conda_forge FOLDER PACKAGE=VERSION. It fails only where there is no micromamba.
from_conda_forge() {
  command -v micromamba >/dev/null || return 1
  echo "Installing $2 from conda-forge into $1." >&2
  micromamba create --quiet --yes --prefix "$1" --channel conda-forge "$2" >/dev/null || true
}

# Sets OAUTH2_PROXY to that program. Without it, and without micromamba to install it, its tests are skipped.
want_oauth2_proxy() {
  wanted=7.15.1
  installed=$tool_cache/oauth2-proxy-$wanted
  has_oauth2_proxy && return 0
  if from_conda_forge "$installed" "oauth2-proxy=$wanted"; then
    has_oauth2_proxy || fail "micromamba did not install oauth2-proxy $wanted. Set OAUTH2_PROXY to that program."
  else
    unset OAUTH2_PROXY
    echo "Skipping Oauth2ProxyTest: it needs oauth2-proxy $wanted, on the PATH or in OAUTH2_PROXY." >&2
  fi
}

has_oauth2_proxy() {
  for program in "${OAUTH2_PROXY:-}" "$installed/bin/oauth2-proxy" "$(command -v oauth2-proxy)"; do
    if [ -x "$program" ]; then
      export OAUTH2_PROXY="$program"
      return 0
    fi
  done
  return 1
}

# Sets PG_BIN to a folder whose pg_dump can read the tests' PostgreSQL, which is newer than many
# systems' own. Without one, and without micromamba to install it, the test of backups is skipped.
want_pg_dump() {
  wanted=18
  installed=$tool_cache/postgresql-$wanted
  has_pg_dump && return 0
  if from_conda_forge "$installed" "postgresql=$wanted"; then
    has_pg_dump || fail "micromamba did not install PostgreSQL $wanted. Set PG_BIN to a folder with its pg_dump."
  else
    unset PG_BIN
    echo "Skipping ManagedDatabaseTest: it needs pg_dump $wanted or newer, on the PATH or in PG_BIN." >&2
  fi
}

has_pg_dump() {
  for folder in "${PG_BIN:-}" /usr/lib/postgresql/*/bin "$(dirname "$(command -v pg_dump)")" "$installed/bin"; do
    found=$("$folder/pg_dump" --version 2>/dev/null | sed -n 's/^[^0-9]*\([0-9]*\).*/\1/p')
    if [ -n "$folder" ] && [ "${found:-0}" -ge "$wanted" ]; then
      export PG_BIN="$folder"
      return 0
    fi
  done
  return 1
}
