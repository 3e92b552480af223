//! What `intel_vbt_decode` prints. It lists timings for every panel type, and marks the fitted one with `*`.

use super::connection::Connection;
use super::facts::PanelFacts;
use super::found::{Axis, FoundModes, RawMode};
use super::words::{Line, counts, decimal, words};
use panelsheet_base::finding::{Finding, FindingCode};

const FORMAT: &str = "Intel VBT report";
pub const BINARY_SIGNATURE: &[u8] = b"$VBT";
/// These bits of the LVDS register power the clock of the second link.
const SECOND_CLOCK_BITS: u32 = 0x30;
const DELAY_MASK: u32 = 0x1fff;
const CYCLE_DELAY_MASK: u32 = 0x1f;

/// The kernel's log also mentions the VBT and its blocks, but not at the start of a line.
pub fn is_vbt_report(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim_start);
    lines.any(|line| line.starts_with("BDB block ") || line.starts_with("VBT header:"))
}

/// Reads the `timings:` row of the marked panel. The report's other tables are not the panel's.
pub fn read(lines: &[Line], found: &mut FoundModes) {
    let marked = list_marked_lines(lines);
    let row = marked
        .iter()
        .find_map(|line| Some((line.number, line.text.strip_prefix("timings:")?)));
    let Some((line_number, row)) = row else {
        let cause = "It has no \"timings:\" row under a panel that is marked with *. Give the whole panel data block, or the panel's EDID.";
        return found.add(None, FORMAT, Err(cause.into()));
    };
    let message =
        "Only the marked panel of the VBT is read. Linux prefers the panel's EDID, if it has one.";
    found.remark(Finding::note(FindingCode::SetAside, message));
    let mode = parse_row(row).map(|mut mode| {
        if find_value(lines, "LVDS EDID available:") == Some("yes") {
            let message = "The VBT says that the panel has an EDID, so this timing may be a placeholder for another panel. Give the EDID: /sys/class/drm/card*-LVDS-1/edid, or the same for eDP-1.";
            let finding = Finding::inconclusive(FindingCode::UnusedMode, message);
            found.remark(finding.clone());
            mode.findings.push(finding);
        }
        mode.facts = read_facts(lines, &marked, &mode);
        mode
    });
    found.add(Some(line_number), FORMAT, mode);
}

/// The lines under each `Panel N *` heading.
fn list_marked_lines<'a>(lines: &[Line<'a>]) -> Vec<Line<'a>> {
    let (mut marked, mut is_marked) = (Vec::new(), false);
    for &Line { number, text } in lines {
        if text.starts_with("BDB block ") || text.starts_with("Panel ") && !text.contains(':') {
            is_marked = text.ends_with('*');
        } else if is_marked {
            marked.push(Line { number, text });
        }
    }
    marked
}

fn find_value<'a>(lines: &[Line<'a>], key: &str) -> Option<&'a str> {
    let mut values = lines.iter().filter_map(|line| line.text.strip_prefix(key));
    values.next().map(str::trim)
}

fn read_register(lines: &[Line], key: &str) -> Option<u32> {
    u32::from_str_radix(find_value(lines, key)?.strip_prefix("0x")?, 16).ok()
}

fn read_facts(lines: &[Line], marked: &[Line], mode: &RawMode) -> PanelFacts {
    let mut facts = PanelFacts::default();
    let is_lvds = |config: &str| config.starts_with("Integrated") || config.starts_with("SDVO");
    if find_value(lines, "LVDS config:").is_some_and(|config| !is_lvds(config)) {
        facts.connection.has_other_interface = true;
        return facts;
    }
    // As in Linux, the register values count only if they were written for this size.
    let size = format!("{}x{} ", mode.horizontal.0[0], mode.vertical.0[0]);
    let registers = find_value(marked, &size).map_or(&[][..], |_| marked);
    let links = match find_value(marked, "Channel type:").and_then(|text| words(text).next()) {
        Some("single") => Some(1),
        Some("dual") => Some(2),
        _ => read_register(registers, "LVDS:")
            .map(|value| 1 + u32::from(value & SECOND_CLOCK_BITS == SECOND_CLOCK_BITS)),
    };
    // The eDP block has the same key, with the unit `bpp`.
    let has_18_bits = find_value(marked, "Panel color depth: 18 (").is_some();
    facts.connection = Connection {
        links,
        bits_per_colour: has_18_bits.then_some(6),
        ..Connection::default()
    };
    // Each register holds the supply's delay and then the backlight's, in units of 100 µs.
    let read_delays = |key| {
        let value = read_register(registers, key).unwrap_or(0);
        [value >> 16, value].map(|field| (field & DELAY_MASK).div_ceil(10))
    };
    let [prepare, enable] = read_delays("PP_ON_DELAYS:");
    let [supply_off, disable] = read_delays("PP_OFF_DELAYS:");
    // This field counts units of 100 ms, plus one.
    let cycle = read_register(registers, "PP_DIVISOR:").unwrap_or(0) & CYCLE_DELAY_MASK;
    let unprepare = cycle.saturating_sub(1) * 100;
    facts.delays_ms = [prepare, enable, disable, unprepare, supply_off]
        .map(|delay_ms| (delay_ms > 0).then_some(delay_ms));
    facts
}

/// Four horizontal positions, four vertical ones, and the clock in kHz.
fn parse_row(row: &str) -> Result<RawMode, String> {
    let mut words = words(row);
    let (horizontal, vertical) = (Axis(counts(&mut words)?), Axis(counts(&mut words)?));
    let clock_khz = words.next().and_then(decimal).ok_or("It gives no clock.")?;
    Ok(RawMode {
        clock_mhz: clock_khz / 1e3,
        horizontal,
        vertical,
        ..RawMode::default()
    })
}
