//! The backlight: bare LED strings at the fitted panel's typical current, or a built-in driver.

use super::doubts::is_doubted;
use super::swap::{Swap, allows, encloses};
use super::{connector, supply};
use crate::rail::Rail;
use panelsheet_base::finding::FindingCode;
use panelsheet_power::BacklightKind::{BareStrings, BuiltInDriver};
use panelsheet_power::{classify_backlight, find_driver_current};
use panelsheet_spec::words::{amount, span};
use panelsheet_spec::{BacklightDriver, Limits, Panel, PinFunction, PinRole};

pub fn check(swap: &mut Swap) {
    let (old, new) = swap.models();
    match swap.both(
        "Backlight type (LED strings or a built-in driver)",
        classify_backlight,
    ) {
        Some((BareStrings, BareStrings)) => {
            strings(swap);
            cable(swap);
            current(swap);
            voltage(swap);
            check_dimming(swap);
        }
        Some((BuiltInDriver, BuiltInDriver)) => {
            let (code, range_code) = (
                FindingCode::BacklightSupply,
                FindingCode::BacklightSupplyRange,
            );
            supply::voltage(swap, code, range_code, "Backlight supply", Rail::backlight);
            cable(swap);
            driver_inputs(swap);
        }
        Some((BuiltInDriver, BareStrings)) => {
            swap.danger.get_or_insert(format!("The backlight supply made for {old} has no current regulation, and can destroy the LEDs of {new}."));
            let message = format!(
                "{old} has its own LED driver, but {new} has bare LED strings. Add a constant-current driver to the board."
            );
            swap.error(FindingCode::BacklightDriver, message);
        }
        Some((BareStrings, BuiltInDriver)) => {
            let message = format!(
                "{new} has its own LED driver, but {old} has bare LED strings. Replace the board's LED driver with a supply and control signals. After that change, never fit {old} again."
            );
            swap.error(FindingCode::BacklightDriver, message);
        }
        None => {}
    }
}

/// Most sheets of bare strings state no dimming limits, so only stated ones are compared.
fn check_dimming(swap: &mut Swap) {
    type Row = fn(&Panel) -> &Limits;
    let rows: [(&str, &str, Row); 2] = [
        ("Backlight PWM frequency", "Hz", |panel| {
            &panel.backlight.dimming_hz
        }),
        ("Backlight PWM duty", "%", |panel| {
            &panel.backlight.dimming_duty_percent
        }),
    ];
    for (name, unit, get_row) in rows {
        if get_row(swap.fitted).is_known() || get_row(swap.candidate).is_known() {
            compare_control_limits(swap, name, unit, |panel| Some(get_row(panel)));
        }
    }
}

fn compare_control_limits(
    swap: &mut Swap,
    name: &str,
    unit: &str,
    get_row: impl Fn(&Panel) -> Option<&Limits>,
) {
    let (old, new) = swap.models();
    let limits = swap.both(name, |panel| get_row(panel).filter(|row| row.has_limit()));
    if let Some((fitted, candidate)) =
        limits.filter(|(fitted, candidate)| !encloses(candidate, fitted))
    {
        let message = format!(
            "{name}: {new} needs {} (§{}), but {old} allows {}. Check the board's signal.",
            span(candidate, unit),
            candidate.source.section,
            span(fitted, unit)
        );
        swap.add_inconclusive(FindingCode::BacklightControl, message);
    }
}

fn cable(swap: &mut Swap) {
    // Many panels have no second connector: the backlight's pins are on the LVDS connector.
    let is_on_main_connector = |panel: &Panel| {
        let mut pins = panel.connector.iter().flat_map(|plug| &plug.pins);
        panel.backlight.connector.is_none()
            && pins.any(|pin| {
                pin.function == PinFunction::LedAnode || pin.role == Some(PinRole::BacklightSupply)
            })
    };
    if is_on_main_connector(swap.fitted) && is_on_main_connector(swap.candidate) {
        return;
    }
    if let Some((was, is)) = swap.both("Light-bar pinout and connector", |panel| {
        panel.backlight.connector.as_ref()
    }) {
        connector::check(
            swap,
            [
                FindingCode::BacklightPinout,
                FindingCode::BacklightConnector,
            ],
            "Light-bar",
            was,
            is,
        );
    }
}

fn driver_inputs(swap: &mut Swap) {
    type Row = fn(&BacklightDriver) -> &Limits;
    supply::compare_load(
        swap,
        FindingCode::BacklightCurrent,
        "Backlight supply current",
        "mA",
        |panel, column| Some(find_driver_current(&panel.backlight, column)?.amps * 1e3),
    );
    let inputs: [(&str, &str, Row); 6] = [
        ("Backlight enable, high level", "V", |driver| {
            &driver.enable_high_v
        }),
        ("Backlight enable, low level", "V", |driver| {
            &driver.enable_low_v
        }),
        ("Backlight PWM, high level", "V", |driver| {
            &driver.pwm_high_v
        }),
        ("Backlight PWM, low level", "V", |driver| &driver.pwm_low_v),
        ("Backlight PWM frequency", "Hz", |driver| &driver.pwm_hz),
        ("Backlight PWM duty", "%", |driver| &driver.pwm_duty_percent),
    ];
    for (name, unit, row) in inputs {
        compare_control_limits(swap, name, unit, |panel| {
            panel.backlight.driver.as_ref().map(row)
        });
    }
}

fn strings(swap: &mut Swap) {
    let (old, new) = swap.models();
    let Some((was, is)) = swap.both("Number of LED strings", |panel| panel.backlight.strings)
    else {
        return;
    };
    if was == is {
        return swap.matches.push(format!("Backlight strings: {is}."));
    }
    let plug = swap.candidate.backlight.connector.as_ref();
    let cited = plug
        .map(|plug| format!(" (§{})", plug.source.section))
        .unwrap_or_default();
    swap.error(
        FindingCode::BacklightStrings,
        format!("LED strings: {new} has {is}{cited}, and {old} has {was}. Change the LED driver."),
    );
}

fn current(swap: &mut Swap) {
    const CODE: FindingCode = FindingCode::BacklightCurrent;
    let is = &swap.candidate.backlight;
    let (old, new) = swap.models();
    let typical_currents = swap.both("Typical LED current", |panel| {
        panel.backlight.current_ma.typ
    });
    // The candidate's limits apply even where it has no typical current.
    let Some(driven) = swap.fitted.backlight.current_ma.typ else {
        return;
    };
    let expected = typical_currents.map(|(_, candidate)| candidate);
    let driver = format!(
        "The LED driver for {old} gives each string {}",
        amount(driven, "mA")
    );
    let advice = expected.map_or("Change the current.".into(), |ma| {
        format!("Set it to {}.", amount(ma, "mA"))
    });
    let section = &is.current_ma.source.section;
    if let Some(max) = is.absolute_current_ma.max.filter(|max| driven > *max) {
        let section = &is.absolute_current_ma.source.section;
        swap.danger.get_or_insert(format!(
            "The {} LED current made for {old} would damage the LEDs of {new}.",
            amount(driven, "mA")
        ));
        swap.error(CODE, format!("{driver}. That is above the {} absolute maximum of {new} (§{section}), and damages its LEDs. {advice}", amount(max, "mA")));
    } else if !allows(&is.current_ma, driven) {
        swap.error(
            CODE,
            format!(
                "{driver}, but {new} needs {} (§{section}). {advice}",
                span(&is.current_ma, "mA")
            ),
        );
    } else if expected.is_some_and(|ma| driven > ma) && is.current_ma.max.is_none() {
        swap.add_inconclusive(CODE, format!("{driver}. That is above the typical current of {new}, whose sheet gives no maximum (§{section}). {advice}"));
    } else if expected.is_some_and(|ma| driven < ma) {
        swap.add_inconclusive(
            CODE,
            format!(
                "{driver}, which leaves {new} dimmer than its sheet says (§{section}). {advice}"
            ),
        );
    } else if expected.is_some()
        && ![swap.fitted, swap.candidate]
            .iter()
            .any(|panel| is_doubted(panel, &panel.backlight.current_ma.source))
    {
        swap.matches.push(format!(
            "Backlight current: {} for each string.",
            amount(driven, "mA")
        ));
    }
}

fn voltage(swap: &mut Swap) {
    const CODE: FindingCode = FindingCode::BacklightVoltage;
    let is = &swap.candidate.backlight.voltage_v;
    let (old, new) = swap.models();
    let section = &is.source.section;
    let ends = |panel: &Panel| {
        let volts = &panel.backlight.voltage_v;
        let middle = volts.typ.or(volts.max);
        Some((volts.min.or(middle)?, volts.max.or(volts.typ)?))
    };
    let Some(((was_low, was_high), (is_low, is_high))) = swap.both("LED string voltage", ends)
    else {
        return;
    };
    swap.both("Highest LED string voltage", |panel| {
        panel.backlight.voltage_v.max
    });
    if is_high > was_high {
        let needs = format!(
            "An LED string of {new} needs up to {} (§{section}), and one of {old} up to {}.",
            amount(is_high, "V"),
            amount(was_high, "V")
        );
        if is.typ.unwrap_or(is_low) > was_high {
            swap.error(
                CODE,
                format!("{needs} Use an LED driver that reaches this voltage."),
            );
        } else {
            swap.add_inconclusive(
                CODE,
                format!("{needs} Check the LED driver's range and its overvoltage limit."),
            );
        }
    } else if is_low < was_low {
        let (was, is) = (amount(was_low, "V"), amount(is_low, "V"));
        swap.add_inconclusive(CODE, format!("The voltage of an LED string may be as low as {is} on {new} (§{section}), and as low as {was} on {old}. Check that the LED driver works at the lower voltage."));
    } else {
        swap.matches.push(format!(
            "Backlight voltage: {} for each string.",
            span(is, "V")
        ));
    }
}
