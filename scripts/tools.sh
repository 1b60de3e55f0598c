# The programs that tests and drills need beside the JDK. On Debian and Ubuntu they are installed if missing.
PATH=$PATH:/usr/sbin

# need TEST NAME PACKAGE...
need() {
  test=$1 name=$2
  shift 2
  eval "$test" >/dev/null 2>&1 && return 0
  if command -v apt-get >/dev/null; then
    as_root=''
    [ "$(id -u)" -eq 0 ] || as_root='sudo -n'
    echo "Installing $*." >&2
    { $as_root apt-get update -qq && $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@"; } >/dev/null || true
  fi
  eval "$test" >/dev/null 2>&1 || fail "This needs $name on the PATH. Debian: \"apt-get install $*\"."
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

need_drill_tools() {
  need_nginx
  need '[ -x "$(pg_config --bindir)/initdb" ]' 'PostgreSQL 15 or newer, with pg_config' postgresql
  need 'command -v pgbouncer' PgBouncer pgbouncer
}
