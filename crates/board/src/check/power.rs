//! Checks the supply voltage and the backlight's PWM rate.

use super::log::Log;
use super::subject::{Subject, SupplyRange};
use crate::fix::Edit;
use crate::reference::{choose_pwm_hz, get_pwm_limits};
use crate::report::PartRole;
use crate::transmitter::ClockRule;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::show;
use panelsheet_devicetree::{Cell, NodeId};

/// Where the panel's file gives no limit, a voltage this fraction away from typical is another rail.
const OTHER_RAIL_FRACTION: f64 = 0.2;
/// Absorbs the rounding of a period to whole nanoseconds.
const PWM_TOLERANCE: f64 = 1e-4;
/// The bridge's 1.8 V, plus 10%.
const BRIDGE_MAX_SUPPLY_UV: u32 = 1_980_000;
const VOLTAGE_TOLERANCE_V: f64 = 1e-6;

pub fn format_supply(supply: &SupplyRange) -> String {
    match supply.min_v == supply.max_v {
        true => format!("{} V", show(supply.min_v, 3)),
        false => format!("{} to {} V", show(supply.min_v, 3), show(supply.max_v, 3)),
    }
}

pub fn check_supply(subject: &Subject, log: &mut Log) {
    let (board, role) = (subject.board, PartRole::Supply);
    let Some(supply) = subject.read_supply() else {
        let names = ["regulator-min-microvolt", "regulator-max-microvolt"];
        let unreadable = subject
            .find_regulator()
            .filter(|&id| names.iter().any(|name| board.has_unknown_value(id, name)));
        let check =
            "The supply voltage: the input has no power-supply regulator with a known voltage.";
        return match unreadable {
            Some(id) => {
                let finding = Finding::inconclusive(
                    FindingCode::Unreadable,
                    "The regulator's voltage cannot be evaluated. Review the compiled tree.",
                );
                log.add_unchecked(board, (role, id), finding, check);
            }
            None => log.skip(role, check),
        };
    };
    let limits = subject
        .reference
        .as_ref()
        .and_then(|reference| Some((reference, reference.panel.supply.voltage_v.as_ref()?)));
    let Some((reference, range)) = limits else {
        return log.skip(
            role,
            "The supply voltage, which only the panel's file can give.",
        );
    };
    let (lowest, highest) = (
        range.lowest() - VOLTAGE_TOLERANCE_V,
        range.highest() + VOLTAGE_TOLERANCE_V,
    );
    let key = "supply.voltage";
    if lowest <= supply.min_v && supply.max_v <= highest {
        if reference.is_assumed(key) {
            log.skip(
                role,
                "The supply voltage: it equals a value that the panel's file only assumes.",
            );
        }
        return;
    }
    let absolute_max = reference.panel.supply.absolute_v.max;
    let is_destructive = absolute_max.is_some_and(|max| supply.min_v > max);
    let is_outside = supply.max_v
        < range.min.unwrap_or(range.typ * (1.0 - OTHER_RAIL_FRACTION)) - VOLTAGE_TOLERANCE_V
        || supply.min_v
            > range.max.unwrap_or(range.typ * (1.0 + OTHER_RAIL_FRACTION)) + VOLTAGE_TOLERANCE_V;
    let expected = SupplyRange {
        min_v: range.lowest(),
        max_v: range.highest(),
        ..supply
    };
    let danger = if supply.max_v > highest {
        " Too high a voltage can destroy the panel."
    } else {
        ""
    };
    let message = format!(
        "regulator-min-microvolt and regulator-max-microvolt give {}, but {} takes {}.{danger} A fixed regulator's node only describes the hardware, so change the rail first.",
        format_supply(&supply),
        reference.panel.model,
        format_supply(&expected)
    );
    let finding = match is_outside || is_destructive {
        true => reference.report_conflict(key, FindingCode::Supply, message),
        false => Finding::inconclusive(FindingCode::Supply, message),
    };
    let lines = ["min", "max"]
        .map(|bound| format!("regulator-{bound}-microvolt = <{:.0}>;", range.typ * 1e6));
    let edit = Edit::new(supply.node, lines)
        .into_manual("Apply this only after checking the rail's hardware and its other loads.");
    log.add(board, (role, supply.node), finding, vec![edit]);
}

/// The SN65DSI83 and 84 take 1.8 V. The node may describe a switch before that rail's regulator.
pub fn check_bridge_supply(subject: &Subject, log: &mut Log) {
    let (board, display) = (subject.board, &subject.display);
    let is_bridge = display
        .get_transmitter()
        .is_some_and(|entry| entry.clock == ClockRule::Sn65dsi8x);
    let Some(device) = display.device.filter(|_| is_bridge) else {
        return;
    };
    let regulator = board.tree.resolve_property(device, "vcc-supply");
    let min_uv = regulator.and_then(|id| board.tree[id].get_u32("regulator-min-microvolt"));
    if let Some(min_uv) = min_uv.filter(|&min_uv| min_uv > BRIDGE_MAX_SUPPLY_UV) {
        let message = format!(
            "vcc-supply points to a regulator of at least {} V, but the bridge takes 1.8 V. Check that another regulator stands between them.",
            show(f64::from(min_uv) / 1e6, 3)
        );
        let finding = Finding::inconclusive(FindingCode::Supply, message);
        log.add(board, (PartRole::Transmitter, device), finding, Vec::new());
    }
}

pub fn check_pwm(subject: &Subject, log: &mut Log) {
    let role = PartRole::Backlight;
    let Some((backlight, pwm_hz)) = subject.find_backlight().zip(subject.read_pwm_hz()) else {
        return log.skip(
            role,
            "The PWM rate: the input has no backlight with a known PWM period.",
        );
    };
    let limits = subject
        .reference
        .as_ref()
        .and_then(|reference| Some((reference, get_pwm_limits(&reference.panel)?)));
    let Some((reference, limits)) = limits else {
        return log.skip(role, "The PWM rate: the panel's limits for it are unknown.");
    };
    let violation = match (limits.min, limits.max) {
        (Some(min), _) if pwm_hz < min * (1.0 - PWM_TOLERANCE) => {
            format!("needs at least {} Hz", show(min, 1))
        }
        (_, Some(max)) if pwm_hz > max * (1.0 + PWM_TOLERANCE) => {
            format!("allows at most {} Hz", show(max, 1))
        }
        _ => return,
    };
    let period_ns = (1e9 / choose_pwm_hz(limits)).round();
    let message = format!(
        "The period in pwms gives {} Hz, but {} {violation}. Use a period of {period_ns} ns.",
        show(pwm_hz, 1),
        reference.panel.model
    );
    let edit = format_pwms(subject, backlight, period_ns).map(|line| Edit::new(backlight, [line]));
    let finding = reference.report_conflict("backlight.pwm-rate", FindingCode::Pwm, message);
    log.add(
        subject.board,
        (role, backlight),
        finding,
        Vec::from_iter(edit),
    );
}

fn format_pwms(subject: &Subject, backlight: NodeId, period_ns: f64) -> Option<String> {
    let cells = subject.board.tree[backlight]
        .get_value("pwms")?
        .to_cells()?;
    let mut texts: Vec<_> = cells
        .into_iter()
        .map(|cell| match cell {
            Cell::Number(number) => number.to_string(),
            Cell::Reference(reference) => reference.name,
            Cell::Unknown(text) => text,
        })
        .collect();
    if let Some(phandle) = subject
        .find_pwm()
        .and_then(|pwm| subject.board.format_phandle(pwm))
    {
        texts[0] = phandle;
    }
    texts[subject.board.get_period_index(backlight)] = period_ns.to_string();
    Some(format!("pwms = <{}>;", texts.join(" ")))
}
