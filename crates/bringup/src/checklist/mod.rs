//! The bring-up checklist, in the order in which a board is checked.

mod builder;

pub use builder::{Checklist, ChecklistGroup, ChecklistItem};

use crate::wiring::list_connectors;
use builder::{Builder, format_limits};
use panelsheet_base::finding::{Finding, Outcome};
use panelsheet_base::number::show;
use panelsheet_compare::{Rail, pins_on};
use panelsheet_power::{BacklightKind, SEQUENCE_MEANINGS, classify_backlight, list_steps};
use panelsheet_spec::markup::plain;
use panelsheet_spec::plausibility::list_file_errors;
use panelsheet_spec::words::{amount, span};
use panelsheet_spec::{BacklightDriver, Level, Limits, Panel, tables};
use panelsheet_timing::export::{ExportError, load_draft};
use panelsheet_timing::{LinkTiming, Mode, Signal, gauges};

/// `hazards` is the result of `supply_hazards` for this panel.
pub fn build_checklist(
    panel: &Panel,
    mode: &Mode,
    hazards: &[Finding],
) -> Result<Checklist, ExportError> {
    let draft = load_draft(panel, mode)?;
    let mut findings = draft.check(panel)?.verdict.into_findings();
    findings.retain(|finding| finding.outcome() != Outcome::Pass);
    let checklist = Checklist {
        dangers: list_dangers(panel, hazards),
        findings,
        ..Checklist::default()
    };
    let mut builder = Builder::new(panel, checklist);
    add_rails(&mut builder);
    builder.end_group("Rails");
    add_sequence(&mut builder);
    builder.end_group("Power sequence");
    add_clock(&mut builder, &draft.timing);
    builder.end_group("Clock");
    add_mapping(&mut builder);
    builder.end_group("Mapping");
    add_backlight(&mut builder);
    builder.end_group("Backlight");
    Ok(builder.finish())
}

fn list_dangers(panel: &Panel, hazards: &[Finding]) -> Vec<String> {
    let findings = hazards.iter().cloned().chain(list_file_errors(panel));
    let mut dangers: Vec<String> = findings.map(|finding| finding.message).collect();
    if panel.supply.voltage_v.is_none() {
        dangers
            .push("The supply voltage is not known. A wrong voltage can destroy the panel.".into());
    }
    if classify_backlight(panel).is_none() {
        dangers.push("It is not known whether the LEDs are bare or have a driver. A constant voltage can destroy bare LEDs.".into());
    }
    for section in &panel.sections {
        let rows = tables(section).flat_map(|table| &table.rows);
        let doubts = section
            .doubts
            .iter()
            .chain(rows.flat_map(|row| &row.doubts));
        dangers.extend(doubts.filter(|doubt| doubt.danger).map(|doubt| {
            format!(
                "§{} {}: {}",
                section.number,
                plain(&section.title),
                plain(&doubt.text)
            )
        }));
    }
    dangers
}

fn add_rail(builder: &mut Builder, name: &str, rail: Rail) {
    let mut connectors = list_connectors(rail.panel).into_iter();
    let pins = connectors.find_map(|(connector_name, connector)| {
        Some(format!(
            ", {connector_name} {}",
            pins_on(connector, rail.role)?
        ))
    });
    let name = format!("{name}{}", pins.unwrap_or_default());
    builder.add_limits(&name, &rail.range.limits(), "V");
    builder.add_absolute_maximum(rail.absolute, "V");
}

fn add_rails(builder: &mut Builder) {
    let panel = builder.panel;
    match Rail::logic(panel) {
        Some(rail) => add_rail(builder, "Vcc", rail),
        None => builder.add_unknown("Vcc"),
    }
    for (name, rail) in [
        ("Backlight supply", Rail::backlight(panel)),
        ("Touch supply", Rail::touch(panel)),
    ] {
        if let Some(rail) = rail {
            add_rail(builder, name, rail);
        }
    }
    builder.add_limits("Vcc ripple", &panel.supply.ripple_mv, "mV");
    builder.add_limits("Rush current", &panel.supply.rush_a, "A");
    if let Some(rule) = &panel.supply.inputs_while_off {
        builder.add_item("Inputs while Vcc is off", plain(&rule.value), &rule.source);
    }
}

fn add_sequence(builder: &mut Builder) {
    let panel = builder.panel;
    for step in list_steps(panel) {
        if step.limits.is_known() {
            builder.add_limits(&step.format_title(": "), step.limits, "ms");
            builder.cite_assumption(SEQUENCE_MEANINGS);
        } else {
            builder.add_unknown(step.get_name());
        }
    }
    let waits = &panel.driver_delays_ms;
    for (name, wait) in [
        ("Prepare wait", &waits.prepare),
        ("Enable wait", &waits.enable),
        ("Disable wait", &waits.disable),
        ("Unprepare wait", &waits.unprepare),
    ] {
        if let Some(wait) = wait {
            builder.add_item(
                name,
                format!("at least {}", amount(wait.value, "ms")),
                &wait.source,
            );
        }
    }
}

fn add_clock(builder: &mut Builder, timing: &LinkTiming) {
    let panel = builder.panel;
    for gauge in gauges(panel, timing) {
        let limits = Limits {
            min: gauge.min,
            max: gauge.max,
            ..Limits::default()
        };
        let unit = gauge.limit.unit();
        let scope = if gauge.limit.is_per_link() {
            ", per link"
        } else {
            ""
        };
        let expected = format!(
            "{}; limits: {}",
            amount(gauge.value, unit),
            span(&limits, unit)
        );
        builder.add_item(
            &format!("{}{scope}", gauge.limit.name()),
            expected,
            gauge.source,
        );
    }
    let signal = Signal::of(panel, timing);
    for (name, limit_ps, limit) in [
        ("Clock-to-data skew", signal.skew_ps, &panel.timing.skew),
        (
            "Cycle-to-cycle jitter",
            signal.jitter_ps,
            &panel.timing.jitter,
        ),
    ] {
        match limit_ps.zip(limit.as_ref()) {
            Some((limit_ps, limit)) => {
                let expected = format!("within ±{} ps", show(limit_ps.floor(), 0));
                builder.add_item(name, expected, &limit.source);
            }
            None => builder.add_unknown(name),
        }
    }
}

fn add_mapping(builder: &mut Builder) {
    let (lvds, timing) = (&builder.panel.lvds, &builder.panel.timing);
    let mapping = &lvds.mapping;
    let links = match lvds.links {
        1 => "one link",
        _ => "two links, with the first pixel on the odd link",
    };
    let mirrored = if lvds.is_mirrored() {
        " with mirrored slots"
    } else {
        ""
    };
    let expected = format!("{}{mirrored}; {links}", mapping.value.name());
    builder.add_item("Data mapping", expected, &mapping.source);
    builder.cite_assumption("lvds.links");
    if let Some(select) = &lvds.mapping_select {
        let level = if select.low == mapping.value {
            "low"
        } else {
            "high"
        };
        builder.add_item("Mapping select pin", level.into(), &select.source);
    }
    for (name, level) in [
        ("DE polarity", &timing.de_active),
        ("Hsync polarity", &timing.hsync_active),
        ("Vsync polarity", &timing.vsync_active),
    ] {
        if let Some(level) = level {
            let expected = if level.value == Level::High {
                "active high"
            } else {
                "active low"
            };
            builder.add_item(name, expected.into(), &level.source);
        }
    }
    builder.add_limits("LVDS differential voltage", &lvds.differential_mv, "mV");
    builder.add_limits("LVDS common-mode voltage", &lvds.common_v, "V");
}

fn add_backlight(builder: &mut Builder) {
    let backlight = &builder.panel.backlight;
    match (classify_backlight(builder.panel), &backlight.driver) {
        (Some(BacklightKind::BuiltInDriver), Some(driver)) => add_driver_inputs(builder, driver),
        (Some(BacklightKind::BareStrings), _) => add_led_strings(builder),
        _ => builder.add_unknown("Backlight"),
    }
    for (name, limits, unit) in [
        ("PWM frequency", &backlight.dimming_hz, "Hz"),
        ("PWM duty", &backlight.dimming_duty_percent, "%"),
    ] {
        if limits.is_known() {
            builder.add_item(name, format_limits(limits, unit), &limits.source);
        }
    }
}

fn add_led_strings(builder: &mut Builder) {
    let backlight = &builder.panel.backlight;
    let name = match backlight.strings {
        Some(count @ 2..) => format!("LED current, each of {count} strings"),
        _ => "LED current, each string".to_owned(),
    };
    builder.add_limits(&name, &backlight.current_ma, "mA");
    if backlight.current_ma.is_known() {
        builder.add_absolute_maximum(&backlight.absolute_current_ma, "mA");
    }
    builder.add_limits("LED string voltage", &backlight.voltage_v, "V");
}

fn add_driver_inputs(builder: &mut Builder, driver: &BacklightDriver) {
    if driver.supply_v.is_none() {
        builder.add_unknown("Backlight supply");
    }
    for (name, limits, unit) in [
        ("Backlight supply current", &driver.current_ma, "mA"),
        ("Enable high level", &driver.enable_high_v, "V"),
        ("Enable low level", &driver.enable_low_v, "V"),
        ("PWM high level", &driver.pwm_high_v, "V"),
        ("PWM low level", &driver.pwm_low_v, "V"),
        ("PWM frequency", &driver.pwm_hz, "Hz"),
        ("PWM duty", &driver.pwm_duty_percent, "%"),
    ] {
        builder.add_limits(name, limits, unit);
    }
}
