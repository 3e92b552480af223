//! One C99 header with a timing, the mapping, the power sequence and a parser for the touch report.

mod touch;
mod writer;

use crate::caveats::format_assumption;
use panelsheet_base::finding::{Outcome, Severity, Verdict};
use panelsheet_base::number::show;
use panelsheet_power::{STEPS, list_steps};
use panelsheet_spec::words::list;
use panelsheet_spec::{Level, Panel};
use panelsheet_timing::export::{ExportError, identifier, load_draft};
use panelsheet_timing::{LinkTiming, Mode, Porches};
use writer::{HeaderWriter, format_comment};

/// Floating-point error must not round an exact count of Hz or µs to the next one.
const FLOAT_TOLERANCE: f64 = 1e-3;

/// A mode that is out of spec is written too, with its faults in the opening comment.
pub fn export_firmware_header(panel: &Panel, mode: &Mode) -> Result<String, ExportError> {
    let draft = load_draft(panel, mode)?;
    let porches = match draft.porches(panel) {
        Some(porches) => porches,
        None => Porches::split(panel, &draft.timing)?,
    };
    let mut writer = HeaderWriter::new(panel);
    write_timing(&mut writer, mode, &draft.timing);
    write_syncs(&mut writer, mode, &porches);
    write_interface(&mut writer);
    write_sequence(&mut writer);
    if let Some(touch) = &panel.touch {
        touch::write_parser(&mut writer, touch);
    }
    let comment = format_opening_comment(&writer, &draft.check(panel)?.verdict);
    let guard = format!("PANELSHEET_{}_H", format_macro_name(&panel.model));
    Ok(format!(
        "{comment}\n#ifndef {guard}\n#define {guard}\n\n#include <stddef.h>\n#include <stdint.h>\n{}\n#endif /* {guard} */\n",
        writer.text
    ))
}

fn format_macro_name(name: &str) -> String {
    identifier(name, '_').to_ascii_uppercase()
}

fn format_opening_comment(writer: &HeaderWriter, verdict: &Verdict) -> String {
    let panel = writer.panel;
    let mut paragraphs = vec![format!(
        "Firmware header for {}. Written by panelsheet. It has not been tried on a real panel.",
        panel.model
    )];
    if verdict.outcome() == Outcome::Fail {
        paragraphs.push("WARNING: this timing is outside the panel's limits.".into());
    }
    let findings = verdict.findings().iter();
    let faults = findings.filter(|finding| finding.severity != Severity::Note);
    paragraphs.extend(faults.map(|fault| format!("[{}] {}", fault.code, fault.message)));
    if panel.preliminary {
        paragraphs.push("The datasheet is preliminary, so its values may change.".into());
    }
    let assumptions = panel.assumed.iter();
    paragraphs.extend(assumptions.map(|(key, reason)| format_assumption(key, reason)));
    if !writer.unknown_values.is_empty() {
        let names = list(&writer.unknown_values);
        paragraphs.push(format!("Not known, and so without a macro: {names}."));
    }
    let separated = paragraphs
        .into_iter()
        .flat_map(|text| [String::new(), text]);
    format_comment(&separated.skip(1).collect::<Vec<_>>())
}

fn write_timing(writer: &mut HeaderWriter, mode: &Mode, timing: &LinkTiming) {
    let limits = &writer.panel.timing;
    writer.write_heading(&format!(
        "Timing (§{}) at {} Hz. Counts are of the whole panel.",
        limits.clock.source.section,
        show(timing.frame_rate_hz(), 3)
    ));
    writer.write_doubts("Clock", &limits.clock.source);
    writer.write_doubts("Horizontal total", &limits.h_total.source);
    writer.write_doubts("Vertical total", &limits.v_total.source);
    // A driver picks the fastest clock that does not exceed the request, so the clock is rounded up.
    let to_hz = |mhz: f64| (mhz * 1e6 - FLOAT_TOLERANCE).ceil() as u64;
    writer.define_macro("PIXEL_CLOCK_HZ", to_hz(mode.pixel_clock_mhz));
    writer.define_macro("LINK_CLOCK_HZ", to_hz(timing.clock_mhz));
    writer.define_macro("H_ACTIVE", mode.h_active);
    writer.define_macro("H_TOTAL", mode.h_total);
    writer.define_macro("V_ACTIVE", mode.v_active);
    writer.define_macro("V_TOTAL", mode.v_total);
}

fn write_syncs(writer: &mut HeaderWriter, mode: &Mode, porches: &Porches) {
    let timing = &writer.panel.timing;
    writer.write_heading(match timing.porches {
        Some(_) => "Porches and syncs.",
        None => "Porches and syncs. The panel's file gives only the totals, so this split of the blanking is a choice.",
    });
    let axes = [
        (
            "H",
            porches.horizontal(),
            &timing.hsync_active,
            mode.h_sync_positive,
        ),
        (
            "V",
            porches.vertical(),
            &timing.vsync_active,
            mode.v_sync_positive,
        ),
    ];
    for (axis, counts, stated_level, source_is_positive) in axes {
        for (part, count) in ["FRONT_PORCH", "SYNC", "BACK_PORCH"]
            .into_iter()
            .zip(counts)
        {
            writer.define_macro(&format!("{axis}_{part}"), count);
        }
        let stated_is_positive = stated_level
            .as_ref()
            .map(|level| level.value == Level::High);
        match stated_is_positive.or(source_is_positive) {
            Some(is_positive) => {
                writer.define_macro(&format!("{axis}_SYNC_ACTIVE_HIGH"), u8::from(is_positive));
            }
            None => writer
                .unknown_values
                .push(format!("the {axis}sync polarity")),
        }
    }
    writer.define_macro("DE_ACTIVE_HIGH", u8::from(!timing.is_de_active_low()));
}

fn write_interface(writer: &mut HeaderWriter) {
    let lvds = &writer.panel.lvds;
    let mapping = lvds.mapping.value;
    writer.write_heading(&format!(
        "LVDS interface (§{}).",
        lvds.mapping.source.section
    ));
    writer.write_doubts("Mapping", &lvds.mapping.source);
    writer.define_macro("LVDS_LINKS", lvds.links);
    writer.define_macro("LVDS_MAPPING", format!("\"{}\"", mapping.name()));
    writer.define_macro(
        &format!("LVDS_MAPPING_{}", format_macro_name(mapping.name())),
        1,
    );
    writer.define_macro("LVDS_DATA_MIRROR", u8::from(lvds.is_mirrored()));
    writer.define_macro("BITS_PER_COLOUR", mapping.bits_per_colour());
    if let Some(select) = &lvds.mapping_select {
        writer.define_macro("MAPPING_SELECT_LEVEL", u8::from(select.low != mapping));
    }
}

/// Each limit is rounded towards the inside of its range.
fn write_sequence(writer: &mut HeaderWriter) {
    let panel = writer.panel;
    let round_up_us = |ms: f64| (ms * 1e3 - FLOAT_TOLERANCE).ceil() as i64;
    let round_down_us = |ms: f64| (ms * 1e3 + FLOAT_TOLERANCE).floor() as i64;
    for (step, sheet_step) in STEPS.iter().zip(list_steps(panel)) {
        // The macros are numbered by meaning, so that firmware compiles against any panel's header.
        let (symbol, limits) = (step.symbol, sheet_step.limits);
        if !limits.has_limit() {
            writer
                .unknown_values
                .push(format!("the limits of {}", sheet_step.get_name()));
            continue;
        }
        let alias = (sheet_step.symbol.filter(|printed| *printed != symbol))
            .map(|printed| format!(" The datasheet calls it {printed}."))
            .unwrap_or_default();
        writer.write_heading(&format!(
            "{symbol}: {} (§{}).{alias}",
            step.meaning, limits.source.section
        ));
        writer.write_doubts(symbol, &limits.source);
        for (bound, value_us) in [
            ("MIN", limits.min.map(round_up_us)),
            ("MAX", limits.max.map(round_down_us)),
        ] {
            if let Some(value_us) = value_us {
                writer.define_macro(&format!("{symbol}_{bound}_US"), value_us);
            }
        }
    }
    let waits = &panel.driver_delays_ms;
    for (name, wait) in [
        ("prepare", &waits.prepare),
        ("enable", &waits.enable),
        ("disable", &waits.disable),
        ("unprepare", &waits.unprepare),
    ] {
        if let Some(wait) = wait {
            writer.write_heading(&format!("The {name} wait of Linux's panel-simple driver."));
            writer.write_doubts(name, &wait.source);
            let macro_name = format!("{}_WAIT_US", format_macro_name(name));
            writer.define_macro(&macro_name, round_up_us(wait.value));
        }
    }
}
