#!/usr/bin/env bash
# A Trunk hook. It stops a build that would fail only after minutes of compiling.
set -euo pipefail
# shellcheck source=scripts/setup.sh
. scripts/setup.sh

has_target() { [ -n "${CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS:-}" ] || has_wasm_target; }

if [ ! -d node_modules/esbuild ] || ! has_target; then
  fail "The build tools are not installed. Run ./dev watch in place of trunk serve, or ./dev build in place of trunk build."
fi
