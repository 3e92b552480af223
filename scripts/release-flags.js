// Prints CARGO_ENCODED_RUSTFLAGS for a release build. Panic locations hold the absolute paths of source files, so
// each directory of the build machine is remapped to a fixed name. Only this variable allows a space in a path.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname } from "node:path";

const FLAG_SEPARATOR = "\x1f";

/**
 * @param {string} command
 * @param {string[]} args
 */
const readOutput = (command, ...args) => execFileSync(command, args, { encoding: "utf8", maxBuffer: 1 << 28 }).trim();

/** Returns the flags that Cargo ignores once CARGO_ENCODED_RUSTFLAGS is set. */
function readBaseFlags() {
  const configured = /^rustflags = (\[.*\])\s*$/m.exec(readFileSync(".cargo/config.toml", "utf8"));
  if (!configured) throw new Error(".cargo/config.toml has no rustflags array on a single line.");
  const { CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS: targetFlags = "", RUSTFLAGS: userFlags = "" } = process.env;
  return [...JSON.parse(configured[1]), ...`${targetFlags} ${userFlags}`.split(/\s+/).filter(Boolean)];
}

function listRemapFlags() {
  /** @type {{ workspace_root: string, target_directory: string, packages: { source: string | null, manifest_path: string }[] }} */
  const metadata = JSON.parse(readOutput("cargo", "metadata", "--format-version", "1", "--filter-platform", "wasm32-unknown-unknown"));
  const prefixes = new Map([
    [metadata.workspace_root, "/panelsheet"],
    [metadata.target_directory, "/target"],
    [readOutput("rustc", "--print", "sysroot"), "/sysroot"],
  ]);
  // The parent of a dependency's directory includes CARGO_HOME and the host name of the registry.
  for (const { source, manifest_path } of metadata.packages) {
    if (source) prefixes.set(dirname(dirname(manifest_path)), "/dependencies");
  }
  // rustc applies the last prefix that matches, so a directory must precede its subdirectories.
  return [...prefixes].sort(([a], [b]) => a.length - b.length).map(([from, to]) => `--remap-path-prefix=${from}=${to}`);
}

process.stdout.write([...readBaseFlags(), ...listRemapFlags()].join(FLAG_SEPARATOR));
