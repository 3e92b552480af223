#!/usr/bin/env bash
# A Trunk hook. It builds every wasm module except `site`, which Trunk builds.
set -euo pipefail
# shellcheck source=scripts/setup.sh
. scripts/setup.sh
# shellcheck source=scripts/modules.sh
. scripts/modules.sh

need_bindgen
if [ "$TRUNK_PROFILE" = release ]; then page_profile=release worker_profile=worker; else page_profile=dev worker_profile=dev; fi
build_modules pages $page_profile "$TRUNK_STAGING_DIR"
build_modules workers $worker_profile "$TRUNK_STAGING_DIR"
