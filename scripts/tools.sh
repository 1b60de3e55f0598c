# The programs that tests and drills need beside the JDK. On Debian and Ubuntu they are installed if missing.
PATH=$PATH:/usr/sbin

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

need_drill_tools() {
  need_nginx
  need '[ -x "$(pg_config --bindir)/initdb" ]' 'PostgreSQL 15 or newer, with pg_config' postgresql
  need 'command -v pgbouncer' PgBouncer pgbouncer
}

# Sets PG_BIN to a folder whose pg_dump can read the tests' PostgreSQL, which is newer than many
# systems' own. Without one, and without micromamba to install it, the test of backups is skipped.
want_pg_dump() {
  wanted=18
  installed=${XDG_CACHE_HOME:-${HOME:-/tmp}/.cache}/lintel/postgresql-$wanted
  has_pg_dump && return 0
  if command -v micromamba >/dev/null; then
    echo "Installing PostgreSQL $wanted from conda-forge into $installed." >&2
    micromamba create --quiet --yes --prefix "$installed" --channel conda-forge "postgresql=$wanted" >/dev/null || true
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
