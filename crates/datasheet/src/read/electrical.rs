//! Reads the logic supply and the backlight's supply and PWM.

use super::output::{Output, are_compatible, find_doubt, select_fullest};
use super::pins::Connector;
use super::rows::Row;
use super::terms::{self, Phrase};
use super::tokens::Unit;
use crate::value::{Limits, Value};

/// The supply current is within so many lines after the supply voltage.
const CURRENT_SEARCH_LINES: usize = 22;
/// The limits of a logic supply are within this fraction of its typical value.
const MAX_SUPPLY_TOLERANCE: f64 = 0.25;
const RAIL_NAMES: [&str; 8] = [
    "vdd", "vcc", "vccs", "dvdd", "avdd", "vlcd", "vin", "lcdvcc",
];

fn is_backlight(row: &Row) -> bool {
    let is_in_backlight_section =
        row.heading.has(terms::BACKLIGHT) && !row.heading.has(terms::LOGIC);
    row.label.has(terms::BACKLIGHT)
        || (!row.label.has(terms::LOGIC)
            && (row.full_label.has(terms::BACKLIGHT) || is_in_backlight_section))
}

fn is_supply_voltage(row: &Row) -> bool {
    row.unit == Some(Unit::Volt)
        && (row.full_label.has(terms::SUPPLY) || row.label.has(terms::BIAS_RAILS))
        && !row.label.has(terms::NOT_SUPPLY)
}

fn is_absolute_rating(row: &Row) -> bool {
    row.heading.has(terms::ABSOLUTE)
        && (row.limits.typ.is_none() || row.limits.min.is_none_or(|min| min <= 0.0))
}

fn find_rail_name(label: &Phrase) -> Option<&'static str> {
    RAIL_NAMES.into_iter().find(|name| {
        label.has_word(name)
            || (name.starts_with('v') && label.has(&[&format!(" v {} ", &name[1..])]))
    })
}

/// Returns the typical voltage of the backlight driver's supply.
pub fn read_backlight(
    output: &mut Output,
    rows: &[Row],
    connector: Option<&Connector>,
) -> Option<f64> {
    let is_pwm_rate = |row: &&Row| {
        row.unit == Some(Unit::Hertz)
            && (row.full_label.has(terms::PWM)
                || (is_backlight(row)
                    && row.full_label.has(&["frequency"])
                    && !row.full_label.has(&["lamp", "switching", "oscillat"])))
    };
    let pwm_rates: Vec<_> = rows.iter().filter(is_pwm_rate).collect();
    if let Some(best) = select_fullest(&pwm_rates) {
        let doubt = (!best.full_label.has(terms::PWM))
            .then_some("Its row is not labelled as the PWM frequency.");
        output.insert_row("backlight.pwm-hz", best, &pwm_rates, doubt);
    }
    let has_bare_strings = connector.is_some_and(|connector| connector.find_pin("anode").is_some());
    let is_driver_supply = |row: &&Row| {
        is_supply_voltage(row)
            && is_backlight(row)
            && !is_absolute_rating(row)
            && !row.full_label.has(terms::LED_STRING)
            && row
                .limits
                .typ
                .is_some_and(|volts| (3.0..=50.0).contains(&volts))
    };
    let supplies: Vec<_> = rows.iter().filter(is_driver_supply).collect();
    let best = select_fullest(&supplies).filter(|_| !has_bare_strings)?;
    let is_standard_rail =
        best.limits.iter().count() == 3 && matches!(best.limits.typ, Some(5.0 | 12.0 | 24.0));
    let doubt = (!is_standard_rail)
        .then_some("It could be the voltage of the LED strings, and not a driver's supply.");
    output.insert_row("backlight.supply-v", best, &supplies, doubt);
    best.limits.typ
}

pub fn read_logic_supply(output: &mut Output, rows: &[Row], connector: Option<&Connector>) {
    let rail = connector.and_then(Connector::get_logic_rail);
    let has_pin_name = |row: &Row| {
        rail.is_some_and(|(name, _)| {
            row.label.has_word(name)
                || find_rail_name(&row.label).is_some_and(|own| own.eq_ignore_ascii_case(name))
        })
    };
    let pin_volts = rail.and_then(|(_, volts)| volts);
    let is_logic_row = |row: &Row| {
        is_supply_voltage(row)
            && !is_backlight(row)
            && (!row.label.has(terms::BIAS_RAILS) || has_pin_name(row))
    };
    let is_operating = |row: &&Row| {
        is_logic_row(row)
            && !is_absolute_rating(row)
            && row
                .limits
                .typ
                .is_some_and(|volts| (1.5..=25.0).contains(&volts))
    };
    let mut candidates: Vec<_> = rows.iter().filter(is_operating).collect();
    let get_rank = |row: &Row| {
        (
            pin_volts.is_some() && row.limits.typ == pin_volts,
            has_pin_name(row),
        )
    };
    let best_rank = candidates
        .iter()
        .map(|row| get_rank(row))
        .max()
        .unwrap_or_default();
    // A row with the pins' voltage still competes under another name, since makers vary the symbol.
    candidates.retain(|row| {
        get_rank(row) == best_rank || (get_rank(row).0 && find_rail_name(&row.label).is_none())
    });
    let Some(best) = select_fullest(&candidates) else {
        return;
    };
    let typ = best.limits.typ.unwrap_or_default();

    let ratings: Vec<_> = rows
        .iter()
        .filter(|row| is_logic_row(row) && is_absolute_rating(row) && row.limits.max.is_some())
        .collect();
    let named_rating = ratings.iter().find(|row| {
        find_rail_name(&row.label)
            .zip(find_rail_name(&best.label))
            .is_some_and(|(rated, operating)| rated.starts_with(operating))
    });
    let rating = named_rating.or(ratings.first());
    let exceeds_rating = rating.is_some_and(|rating| {
        best.limits
            .iter()
            .any(|volts| Some(volts) > rating.limits.max)
    });
    let is_only_rail = rail.is_some()
        && pin_volts.is_none()
        && typ <= 5.0
        && best.full_label.has(&["supply", "power", "drive"]);
    let doubt = find_doubt([
        (
            pin_volts.is_some() && !best_rank.0,
            "The pin table states another voltage.",
        ),
        (
            !best_rank.0 && !best_rank.1 && !is_only_rail,
            "The pin table does not confirm that this is the logic supply.",
        ),
        (exceeds_rating, "It exceeds the absolute maximum rating."),
        (
            best.limits
                .iter()
                .any(|volts| (volts / typ - 1.0).abs() > MAX_SUPPLY_TOLERANCE),
            "Its limits are unusually wide for a logic supply.",
        ),
    ]);
    output.insert_row("supply.voltage-v", best, &candidates, doubt);

    if let Some(rating) =
        rating.filter(|rating| !exceeds_rating && rating.limits.min.is_none_or(|min| min <= 0.0))
    {
        let is_confirmed = named_rating.is_some() && rating.limits.max <= Some(2.2 * typ);
        let doubt = doubt
            .or((!is_confirmed)
                .then_some("Its symbol or its size does not match the logic supply."));
        output.insert_row(
            "supply.absolute-v",
            &Row {
                limits: Limits {
                    typ: None,
                    ..rating.limits
                },
                ..(*rating).clone()
            },
            &[],
            doubt,
        );
    }
    read_supply_current(output, rows, best, doubt);
}

/// Takes the highest current where the datasheet gives one for each test pattern.
fn read_supply_current(
    output: &mut Output,
    rows: &[Row],
    supply: &Row,
    doubt: Option<&'static str>,
) {
    const KEY: &str = "supply.current-ma";
    let following = rows.iter().filter(|row| {
        row.position
            .line_index
            .checked_sub(supply.position.line_index)
            .is_some_and(|distance| distance <= CURRENT_SEARCH_LINES)
    });
    let is_supply_current = |row: &&Row| {
        row.unit == Some(Unit::Milliampere)
            && row.full_label.has(terms::SUPPLY_CURRENT)
            && !row.full_label.has(terms::NOT_SUPPLY_CURRENT)
            && !is_backlight(row)
    };
    let currents: Vec<_> = following.clone().filter(is_supply_current).collect();
    let has_unlabelled_current = following.clone().any(|row| {
        row.unit == Some(Unit::Milliampere)
            && !row.full_label.has(terms::SUPPLY_CURRENT)
            && !row.full_label.has(terms::NOT_SUPPLY_CURRENT)
            && !is_backlight(row)
    });
    let get_highest = |row: &Row| row.limits.iter().fold(0.0, f64::max);
    let Some(best) = currents
        .iter()
        .max_by(|a, b| get_highest(a).total_cmp(&get_highest(b)))
    else {
        return;
    };
    let doubt = doubt.or(find_doubt([
        (
            has_unlabelled_current,
            "Its table has further currents whose meaning is unclear.",
        ),
        (
            !(10.0..=5000.0).contains(&get_highest(best)),
            "It is implausible for a panel, so its unit may be misprinted.",
        ),
    ]));
    output.insert_row(KEY, best, &[], doubt);
    for other in currents
        .iter()
        .filter(|other| other.is_plain && !are_compatible(other.limits, best.limits))
    {
        output.add_alternative(KEY, Value::Limits(other.limits), other.position);
    }
}
