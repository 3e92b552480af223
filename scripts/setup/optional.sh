# shellcheck shell=bash
# Tools that only tests, linters and benchmarks use. Without one, its checks are skipped by name.
# Under CI, a missing one fails the run.

# Each entry is COMMAND:PACKAGE or COMMAND:PACKAGE/OTHER. The first package that the system offers is installed.
TEST_TOOLS=(
  iverilog:iverilog verilator:verilator edid-decode:edid-decode dtc:device-tree-compiler sigrok-cli:sigrok-cli
  zint:zint cvt:xcvt vcd2fst:gtkwave convert:imagemagick python3:python3 xxd:xxd hexdump:bsdextrautils
  pdftotext:poppler-utils mkdocs:mkdocs git:git WebKitWebDriver:webkit2gtk-driver/webkitgtk-webdriver xvfb-run:xvfb xauth:xauth
  dt-validate:dt-schema mkdocs-material:mkdocs-material jsonschema:python3-jsonschema
)

# Prints the path of the first argument that is a command or a program's path.
first_command() {
  local name
  for name in "$@"; do command -v "$name" && return; done
  return 1
}

find_chromium() {
  first_command "${CHROMIUM:-}" chromium chromium-browser google-chrome google-chrome-stable microsoft-edge \
    {"",~}"/Applications/Chromium.app/Contents/MacOS/Chromium" \
    {"",~}"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
}

find_firefox() {
  first_command "${FIREFOX:-}" firefox-esr firefox {"",~}"/Applications/Firefox.app/Contents/MacOS/firefox"
}

find_pyflakes() { first_command pyflakes3 pyflakes; }

is_installed() {
  case $1 in
    chromium | firefox | pyflakes) "find_$1" >/dev/null ;;
    # A theme has no command, and Debian's is no Python module. MkDocs lists the installed themes in its help.
    mkdocs-material) have mkdocs && mkdocs build --help | grep -w material >/dev/null ;;
    # Other programs have this name too.
    convert) convert -version >/dev/null 2>&1 ;;
    *) have "$1" ;;
  esac
}

report_missing() {
  [ -z "${CI:-}" ] || fail "$1 is not installed, and CI runs every check."
  say "$1 is not installed, so the checks that need it are skipped."
}

want_commands() {
  local entry names package packages=()
  for entry in "$@"; do
    if is_installed "${entry%%:*}" || ! can_use_apt; then continue; fi
    apt_update
    names=${entry#*:}
    for package in ${names//\// }; do
      if apt_offers "$package"; then packages+=("$package") && break; fi
    done
  done
  # If one package cannot be installed, apt installs none. The others are then tried one by one.
  if [ ${#packages[@]} != 0 ] && ! apt_install "${packages[@]}"; then
    for package in "${packages[@]}"; do apt_install "$package" || true; done
  fi
  for entry in "$@"; do is_installed "${entry%%:*}" || report_missing "${entry%%:*}"; done
}

want_browsers() {
  local variable
  for variable in CHROMIUM FIREFOX; do
    [ -z "${!variable:-}" ] || have "${!variable}" || fail "$variable is set to ${!variable}, which is not a program."
  done
  want_commands chromium:chromium/chromium-browser firefox:firefox-esr/firefox
  CHROMIUM=$(find_chromium || true)
  FIREFOX=$(find_firefox || true)
  export CHROMIUM FIREFOX
}

want_test_tools() {
  want_browsers
  want_commands "${TEST_TOOLS[@]}"
}

want_lint_tools() {
  want_commands shellcheck:shellcheck pyflakes:pyflakes3 mypy:mypy
  cargo clippy --version >/dev/null 2>&1 || rustup component add clippy
  cargo fmt --version >/dev/null 2>&1 || { have rustup && rustup component add rustfmt; } || apt_install rustfmt-web
}

want_bench_tools() {
  want_browsers
  need_commands zint:zint vcd2fst:gtkwave
  is_installed convert || apt_install imagemagick
  /usr/bin/python3 -c 'import numpy, PIL' 2>/dev/null || apt_install python3-numpy python3-pil
}

# Some tests read Linux's panel driver and bindings. The download is large, so only CI asks for it.
want_linux_source() {
  local folder="$TOOLS/linux" package=linux-source-6.12
  local paths=(drivers/gpu/drm/panel Documentation/devicetree/bindings/{display,leds/backlight,media,regulator,vendor-prefixes.yaml})
  # The marker lists the extracted paths, so that a change of the list extracts them again.
  if [ "$(cat "$folder/complete" 2>/dev/null)" != "${paths[*]}" ]; then
    can_use_apt && apt_update && apt_offers $package || return 0
    say "Getting the panel driver and the bindings from $package"
    rm -rf "$folder" && mkdir -p "$folder"
    (
      cd "$folder" && apt-get download -qq $package &&
        dpkg-deb --fsys-tarfile ./*.deb | tar -xO "./usr/src/$package.tar.xz" |
        tar -xJ --strip-components=1 "${paths[@]/#/$package/}" &&
        rm ./*.deb && echo "${paths[*]}" >complete
    ) || return 0
  fi
  export PANELSHEET_LINUX=$folder
}
