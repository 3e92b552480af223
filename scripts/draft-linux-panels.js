// Writes crates/linux/src/table.rs from Linux's panel-simple.c. Only figures and identifiers are taken from that file.
// usage: draft-linux-panels.js PATH/panel-simple.c VERSION > crates/linux/src/table.rs
import { readFileSync } from "node:fs";

/** Vendor prefixes whose name is not the prefix with a capital initial. @type {Record<string, string>} */
const VENDOR_NAMES = {
  auo: "AUO",
  boe: "BOE",
  dlc: "DLC",
  edt: "EDT",
  hannstar: "HannStar",
  koe: "KOE",
  kyo: "Kyocera",
  lg: "LG",
  lincolntech: "Lincoln Technology Solutions",
  logictechno: "Logic Technologies",
  "multi-inno": "Multi-Inno",
  nec: "NEC",
  nlt: "NLT",
  nvd: "New Vision Display",
  urt: "URT",
  "yes-optoelectronics": "Yes Optoelectronics",
};
/** @type {Record<string, string>} */
const MAPPINGS = {
  MEDIA_BUS_FMT_RGB666_1X7X3_SPWG: "Jeida18",
  MEDIA_BUS_FMT_RGB888_1X7X4_SPWG: "Vesa24",
  MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA: "Jeida24",
};
/** The suffixes of the flags that set each field of `Flags` to `Low` and to `High`. */
const FLAG_SUFFIXES = {
  hsync: [["HSYNC_LOW", "_NHSYNC"], ["HSYNC_HIGH", "_PHSYNC"]],
  vsync: [["VSYNC_LOW", "_NVSYNC"], ["VSYNC_HIGH", "_PVSYNC"]],
  de: [["DE_LOW"], ["DE_HIGH"]],
  pixel_data_edge: [["PIXDATA_NEGEDGE"], ["PIXDATA_POSEDGE"]],
  sync_edge: [["SYNC_NEGEDGE"], ["SYNC_POSEDGE"]],
};

/** @typedef {Record<string, string | undefined>} Fields The designated initializers of a struct, by member name. */

/** @param {string} body */
function parseFields(body) {
  const initializers = [...body.matchAll(/\.(\w+)\s*=\s*(\{[^}]*\}|[^,}]+)/g)];
  return /** @type {Fields} */ (Object.fromEntries(initializers.map(([, name, value]) => [name, value.trim()])));
}

/**
 * Evaluates a sum of decimal integers.
 * @param {string | undefined} expression
 */
function evaluateSum(expression) {
  const terms = expression?.replace(/\s/g, "") ?? "";
  if (!/^\d+([+-]\d+)*$/.test(terms)) throw new Error(`The expression "${expression}" is not a sum of integers.`);
  return (terms.match(/[+-]?\d+/g) ?? []).reduce((sum, term) => sum + Number(term), 0);
}

/** @param {string | undefined} expression */
function formatFlags(expression) {
  const flags = expression?.split("|").map((flag) => flag.trim()) ?? [];
  const members = flags.map((flag) => {
    for (const [name, levels] of Object.entries(FLAG_SUFFIXES)) {
      const index = levels.findIndex((suffixes) => suffixes.some((suffix) => flag.endsWith(suffix)));
      if (index >= 0) return `${name}: Some(${["Low", "High"][index]}), `;
    }
    throw new Error(`The flag ${flag} is missing from FLAG_SUFFIXES.`);
  });
  if (members.length === 0) return "Flags::NONE";
  return `Flags { ${members.join("")}${members.length < Object.keys(FLAG_SUFFIXES).length ? "..Flags::NONE " : ""}}`;
}

/**
 * Converts a `drm_display_mode` to the members of a `display_timing`.
 * @param {Fields} mode
 * @returns {Fields}
 */
function convertMode(mode) {
  /** @type {Fields} */
  const timing = { flags: mode.flags };
  const setMember = (/** @type {string} */ name, /** @type {number} */ value) => (timing[name] = `{${value},${value},${value}}`);
  setMember("pixelclock", evaluateSum(mode.clock) * 1000);
  for (const axis of "hv") {
    const [active, syncStart, syncEnd, total] = ["display", "sync_start", "sync_end", "total"].map((name) => evaluateSum(mode[axis + name]));
    setMember(`${axis}active`, active);
    setMember(`${axis}front_porch`, syncStart - active);
    setMember(`${axis}sync_len`, syncEnd - syncStart);
    setMember(`${axis}back_porch`, total - syncEnd);
  }
  return timing;
}

/**
 * @param {string[]} compatible
 * @param {Fields} descriptor
 * @param {Fields} timing
 */
function formatEntry(compatible, descriptor, timing) {
  const [prefix, model] = compatible[0].split(",");
  const vendor = VENDOR_NAMES[prefix] ?? prefix[0].toUpperCase() + prefix.slice(1);
  const mapping = MAPPINGS[descriptor.bus_format ?? ""];
  if (!mapping) throw new Error(`${compatible[0]} has the bus format ${descriptor.bus_format}; expected one of MAPPINGS.`);
  if ((descriptor.num_modes ?? descriptor.num_timings) !== "1") throw new Error(`${compatible[0]} has several timings; expected 1.`);
  const readRange = (/** @type {string} */ name) => (timing[name] ?? "").slice(1, -1).split(",").map(evaluateSum);
  const formatRange = (/** @type {string} */ name) => `range(${readRange(name).join(", ")})`;
  const formatAxis = (/** @type {string} */ axis) =>
    `Axis { active: ${readRange(`${axis}active`)[1]}, front_porch: ${formatRange(`${axis}front_porch`)}, sync: ${formatRange(`${axis}sync_len`)}, back_porch: ${formatRange(`${axis}back_porch`)} }`;
  const [size, delays] = [descriptor.size, descriptor.delay].map((body) => parseFields(body ?? ""));
  const delayMembers = ["prepare", "enable", "disable", "unprepare"].map((name) => `${name}: ${evaluateSum(delays[name] ?? "0")}`);
  return `    Entry {
        model: "${model.toUpperCase()}", vendor: "${vendor}", compatible: &[${compatible.map((text) => `"${text}"`).join(", ")}],
        mapping: ${mapping}, width_mm: ${evaluateSum(size.width)}, height_mm: ${evaluateSum(size.height)}, has_ranges: ${Boolean(descriptor.timings)}, pixel_clock_hz: ${formatRange("pixelclock")},
        horizontal: ${formatAxis("h")},
        vertical: ${formatAxis("v")},
        flags: ${formatFlags(timing.flags)},
        bus_flags: ${formatFlags(descriptor.bus_flags)},
        delays_ms: Delays { ${delayMembers.join(", ")} },
    },\n`;
}

const [path, version] = process.argv.slice(2);
if (!version) throw new Error("usage: draft-linux-panels.js PATH/panel-simple.c VERSION");
const source = readFileSync(path, "utf8").replace(/\/\*[^]*?\*\//g, "");
const structs = new Map([...source.matchAll(/^static const struct \w+ (\w+)(?:\[\])?\s*= \{([^]*?)^\};/gm)].map(([, name, body]) => [name, parseFields(body)]));
const matches = [...source.matchAll(/\.compatible = "([^"]+)",\s*\.data = &(\w+)/g)];
const entries = [...structs]
  .filter(([, descriptor]) => descriptor.connector_type === "DRM_MODE_CONNECTOR_LVDS")
  .map(([name, descriptor]) => {
    // The string that the descriptor is named after comes first, and gives the model.
    const isPrimary = (/** @type {string} */ text) => Number(text.replace(/\W/g, "_") === name);
    const compatible = matches.filter((match) => match[2] === name).map((match) => match[1]).sort((a, b) => isPrimary(b) - isPrimary(a));
    const fields = structs.get((descriptor.timings ?? descriptor.modes ?? "").replace("&", "")) ?? {};
    return formatEntry(compatible, descriptor, descriptor.timings ? fields : convertMode(fields));
  });

process.stdout.write(`//! Generated by scripts/draft-linux-panels.js. Do not edit.

use crate::entry::{Axis, Delays, Entry, Flags, range};
use panelsheet_spec::Level::*;
use panelsheet_spec::Mapping::*;

/// The Linux release that [\`ENTRIES\`] was drafted from.
pub const VERSION: &str = "${version}";

#[rustfmt::skip]
pub static ENTRIES: [Entry; ${entries.length}] = [
${entries.join("")}];
`);
