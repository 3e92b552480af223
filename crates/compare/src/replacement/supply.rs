//! The supply voltages, and the load on the logic supply.

use super::doubts::is_doubted;
use super::swap::{Swap, encloses};
use crate::pins::same_pinout;
use crate::rail::Rail;
use panelsheet_base::finding::FindingCode;
use panelsheet_power::{Column, find_logic_current};
use panelsheet_spec::words::{amount, span};
use panelsheet_spec::{Panel, PinRole};

pub fn logic_voltage(swap: &mut Swap) {
    voltage(
        swap,
        FindingCode::Supply,
        FindingCode::SupplyRange,
        "Supply",
        Rail::logic,
    );
}

/// `code` is that of the error, and `topic` names the rail in sentences.
pub fn voltage<'a>(
    swap: &mut Swap<'a>,
    code: FindingCode,
    range_code: FindingCode,
    topic: &str,
    rail_of: fn(&'a Panel) -> Option<Rail<'a>>,
) {
    let Some((board, rail)) = swap.both(&format!("{topic} voltage"), rail_of) else {
        return;
    };
    let (old, new) = swap.models();
    let (gives, needs) = (board.range.limits(), rail.range.limits());
    let wanted = if rail.range.has_limits() {
        span(&needs, "V")
    } else {
        rail.volts()
    };
    let rated = format!("{new} needs {wanted} (§{})", needs.source.section);
    if !rail.refuses(&board) {
        let limits = |panel| rail_of(panel).filter(|rail| rail.range.has_limits());
        let known = swap
            .both(&format!("{topic} voltage limits"), limits)
            .is_some();
        if known && !encloses(&needs, &gives) {
            let allowed = span(&gives, "V");
            swap.add_inconclusive(
                range_code,
                format!("{rated}, but {old} allows {allowed}. Check the regulator's tolerance."),
            );
        } else if (rail.range.lowest()..=rail.range.highest()).contains(&board.range.typ)
            && ![board, rail]
                .iter()
                .any(|rail| is_doubted(rail.panel, &rail.range.source))
        {
            swap.matches.push(format!("{topic}: {}.", board.volts()));
        }
        return;
    }
    let mut message = format!(
        "{topic}: the board gives {}, but {rated}.",
        board.volts_on_pins()
    );
    if board.destroys(&rail) {
        message += &format!(
            " {} Change the supply before you connect it.",
            destruction(&board, &rail)
        );
        let verb = if rail.absolute.max.is_some() {
            "would"
        } else {
            "may"
        };
        let danger = format!(
            "The {} {} made for {old} {verb} destroy {new}.",
            board.volts(),
            topic.to_lowercase()
        );
        swap.danger.get_or_insert(danger);
    } else {
        message += " Change the supply.";
        if rail.destroys(&board) {
            message += &format!(
                " After that change, never fit {old} again: {}",
                destruction(&rail, &board)
            );
        }
    }
    let connectors = swap
        .fitted
        .connector
        .as_ref()
        .zip(swap.candidate.connector.as_ref());
    if rail.role != PinRole::TouchSupply && connectors.is_some_and(|(was, is)| same_pinout(was, is))
    {
        message += " The pinout is the same, so it is easy to connect the wrong panel.";
    }
    swap.error(code, message);
}

fn destruction(board: &Rail, victim: &Rail) -> String {
    let rating = victim.absolute.max.map_or("not known".into(), |max| {
        format!("{} (§{})", amount(max, "V"), victim.absolute.source.section)
    });
    let (volts, damage, model) = (board.volts(), victim.damage(), &victim.panel.model);
    format!("{volts} {damage} {model}, whose absolute maximum is {rating}.")
}

/// Compares one load of both panels. `get_load` returns it in `unit`.
pub fn compare_load(
    swap: &mut Swap,
    code: FindingCode,
    topic: &str,
    unit: &str,
    get_load: impl Fn(&Panel, Column) -> Option<f64>,
) {
    let (old, new) = swap.models();
    let (fitted, candidate) = (swap.fitted, swap.candidate);
    // Without a maximum, a higher typical load is still worth reporting.
    let get_highest_known = |panel| match get_load(panel, Column::Maximum) {
        Some(load) => Some((load, "up to")),
        None => Some((get_load(panel, Column::Typical)?, "typically")),
    };
    swap.both(&format!("{topic}, maximum"), |panel| {
        get_load(panel, Column::Maximum)
    });
    let Some((fitted_load, fitted_column)) = get_highest_known(fitted) else {
        return;
    };
    let Some((candidate_load, candidate_column)) = get_highest_known(candidate) else {
        return;
    };
    if candidate_load > fitted_load {
        let message = format!(
            "{topic}: {new} draws {candidate_column} {}, and {old} {fitted_column} {}. Check the regulator and the fuse.",
            amount(candidate_load, unit),
            amount(fitted_load, unit)
        );
        swap.add_inconclusive(code, message);
    }
}

pub fn load(swap: &mut Swap) {
    let (old, new) = swap.models();
    compare_load(
        swap,
        FindingCode::SupplyRush,
        "Rush current",
        "A",
        |panel, column| column.get(&panel.supply.rush_a),
    );
    let get_volts = |panel: &Panel| Some(panel.supply.voltage_v.as_ref()?.typ);
    let get_amps = |panel: &Panel, column| Some(find_logic_current(&panel.supply, column)?.amps);
    // Currents at different voltages cannot be compared, but powers can.
    if get_volts(swap.fitted) == get_volts(swap.candidate) {
        compare_load(
            swap,
            FindingCode::SupplyCurrent,
            "Supply current",
            "A",
            get_amps,
        );
    } else {
        compare_load(
            swap,
            FindingCode::SupplyPower,
            "Supply power",
            "W",
            |panel, column| {
                let computed = get_amps(panel, column)
                    .zip(get_volts(panel))
                    .map(|(amps, volts)| amps * volts);
                column.get(&panel.supply.power_w).or(computed)
            },
        );
    }
    let ripple = swap.both_limits("Supply ripple", |panel| &panel.supply.ripple_mv);
    if let Some((was, is)) = ripple.filter(|(was, is)| !encloses(is, was)) {
        let section = &is.source.section;
        let (was, is) = (span(was, "mV"), span(is, "mV"));
        swap.add_inconclusive(
            FindingCode::SupplyRipple,
            format!(
                "The ripple must be {is} for {new} (§{section}), and {was} for {old}. Measure it."
            ),
        );
    }
}
