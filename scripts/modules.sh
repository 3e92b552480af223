# shellcheck shell=bash
# Compiles the wasm modules of js/module-table.js, and writes their JavaScript glue.

BUILT=${CARGO_TARGET_DIR:-target}/$WASM

# bind_modules PROFILE STAGE MODULE…
bind_modules() {
  local directory=$BUILT/${1/dev/debug} output_directory=$2/js/wasm module
  shift 2
  for module in "$@"; do
    [ "$output_directory/${module}_bg.wasm" -nt "$directory/$module.wasm" ] ||
      wasm-bindgen --target web --no-typescript --no-demangle --out-dir "$output_directory" --out-name "$module" "$directory/$module.wasm"
  done
  node scripts/modules.js glue "$output_directory"
}

# bind_all_modules PROFILE STAGE, after one cargo run for the whole workspace.
bind_all_modules() {
  local pages workers
  pages=$(node scripts/modules.js pages)
  workers=$(node scripts/modules.js workers)
  # shellcheck disable=SC2086
  bind_modules "$1" "$2" site $pages $workers
}

# build_modules pages|workers PROFILE STAGE. One cargo run gives the modules the same features of each dependency.
# With a run for each module, as Trunk would make, most dependencies would be compiled several times.
build_modules() {
  local names name packages=()
  names=$(node scripts/modules.js "$1")
  for name in $names; do packages+=(--package "panelsheet-$name"); done
  cargo build --target "$WASM" --profile "$2" "${packages[@]}"
  # shellcheck disable=SC2086
  bind_modules "$2" "$3" $names
}
