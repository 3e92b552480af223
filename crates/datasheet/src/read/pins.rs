//! Gives each pin of the LVDS connector its function, and reads the connector's part number.

use super::document::Position;
use super::lanes::Lanes;
use super::output::{Output, find_doubt};
use super::pin_table::PinRow;
use super::rows::Row;
use super::terms::{self, Phrase};
use super::tokens::{Unit, parse_unit, scan_numbers};
use crate::value::Value;

const MAX_NAME_BYTES: usize = 20;
/// The connector is named within so many lines before or after its table.
const CONNECTOR_SEARCH_LINES: usize = 25;
const COMMON_PIN_COUNTS: [usize; 14] = [14, 20, 24, 25, 26, 30, 32, 39, 40, 41, 45, 50, 51, 60];

#[derive(Clone, Copy, PartialEq)]
enum PinKind {
    Fixed(&'static str),
    /// A rail that could be the logic supply.
    Supply,
    BacklightSupply,
    /// A bias voltage, or the supply of another device.
    OtherSupply,
}

pub struct Connector {
    pub pins: Vec<PinRow>,
    pub lanes: Lanes,
    kinds: Vec<PinKind>,
    /// The index of the first pin of the logic supply.
    logic_index: Option<usize>,
    is_logic_certain: bool,
}

/// Returns the voltage that a pin's description states, if it states just one.
fn parse_stated_voltage(pin: &PinRow) -> Option<f64> {
    let is_in_volts = |rest: &str| {
        rest.split(|c: char| !c.is_ascii_alphabetic())
            .find(|word| !word.is_empty())
            .and_then(parse_unit)
            == Some((Unit::Volt, 1.0))
            && rest.trim_start().starts_with(['V', 'v'])
    };
    let mut voltages: Vec<_> = scan_numbers(&pin.text)
        .into_iter()
        .filter(|(_, rest)| is_in_volts(rest))
        .map(|(volts, _)| volts)
        .collect();
    voltages.dedup();
    (voltages.len() == 1 && !pin.text.contains('~')).then(|| voltages[0])
}

fn classify_pin(pin: &PinRow) -> PinKind {
    let (name, text) = (Phrase::new(&pin.name), &pin.phrase);
    let is_backlight =
        text.has(terms::BACKLIGHT) && (name.has(terms::BACKLIGHT) || !text.has(terms::LOGIC));
    let is_control = name.has(terms::ENABLE) || text.has(&["enable", " on off "]);
    let is_supply = !is_control
        && (name.has(terms::SUPPLY_NAMES)
            || (pin.name.starts_with(['V', 'v']) && text.has(terms::SUPPLY_DESCRIPTIONS)));
    let function = match () {
        () if name.has(terms::GROUND) => "ground",
        () if name.has(terms::NOT_CONNECTED_NAMES)
            || (name.has(&[" no ", " not "]) && text.has(terms::NOT_CONNECTED)) =>
        {
            "nc"
        }
        () if text.has(terms::SENSORS) => "signal",
        () if text.has(terms::CATHODE)
            || (is_backlight && (pin.name.ends_with('-') || pin.name == "K")) =>
        {
            "cathode"
        }
        () if text.has(terms::ANODE)
            || (is_backlight && pin.name == "A")
            || (is_backlight
                && pin.name.ends_with('+')
                && !text.has(terms::SUPPLY_DESCRIPTIONS)) =>
        {
            "anode"
        }
        () if name.has(terms::BIAS_RAILS) || (is_supply && text.has(terms::AUXILIARY_RAILS)) => {
            return PinKind::OtherSupply;
        }
        () if is_supply && is_backlight => return PinKind::BacklightSupply,
        () if is_supply => return PinKind::Supply,
        () if text.has(terms::MAPPING_SELECT) => "mapping-select",
        () if text.has(&["output", " out "]) || text.has(&["cabc", " dcr ", " dbc "]) => "signal",
        () if text.has(terms::PWM) => "backlight-pwm",
        () if is_backlight && text.has(terms::ENABLE) => "backlight-enable",
        () => "signal",
    };
    PinKind::Fixed(function)
}

impl Connector {
    pub fn new(pins: Vec<PinRow>, lanes: Lanes) -> Self {
        let mut kinds: Vec<_> = pins.iter().map(classify_pin).collect();
        if !kinds.contains(&PinKind::Supply) {
            // AVDD is the logic supply of a panel that has no other.
            let analog = pins
                .iter()
                .zip(&mut kinds)
                .filter(|(pin, _)| pin.name == "AVDD");
            analog.for_each(|(_, kind)| *kind = PinKind::Supply);
        }
        let mut rails: Vec<_> = (0..pins.len())
            .filter(|index| kinds[*index] == PinKind::Supply)
            .collect();
        let get_rank = |index: &usize| {
            (
                !pins[*index].phrase.has(terms::LOGIC),
                parse_stated_voltage(&pins[*index]).map_or(u32::MAX, |volts| (volts * 10.0) as u32),
            )
        };
        rails.sort_by_key(get_rank);
        let logic_index = rails.first().copied();
        let is_logic_certain = logic_index.is_some_and(|logic| {
            let is_higher_rail = |other: &PinRow| {
                parse_stated_voltage(other)
                    .zip(parse_stated_voltage(&pins[logic]))
                    .is_some_and(|(other, logic)| other >= 12.0 && (3.0..=5.0).contains(&logic))
            };
            rails.iter().all(|other| {
                pins[*other].name.eq_ignore_ascii_case(&pins[logic].name)
                    || is_higher_rail(&pins[*other])
            })
        });
        Self {
            pins,
            lanes,
            kinds,
            logic_index,
            is_logic_certain,
        }
    }

    /// Returns the name of the logic supply's pins and the voltage that they state, unless another rail could be the logic supply.
    pub fn get_logic_rail(&self) -> Option<(&str, Option<f64>)> {
        let pin = &self.pins[self.logic_index.filter(|_| self.is_logic_certain)?];
        Some((&pin.name, parse_stated_voltage(pin)))
    }

    /// Returns why the table may have more pairs than were found.
    pub fn find_lane_doubt(&self) -> Option<&'static str> {
        let is_unpaired_wire = |(index, pin): (usize, &PinRow)| {
            let looks_like_wire =
                pin.phrase.has(&["differential"]) || Phrase::new(&pin.name).has(&[" rx", " rin"]);
            looks_like_wire
                && self.kinds[index] == PinKind::Fixed("signal")
                && self.lanes.wires.iter().all(|(wire, _)| *wire != index)
        };
        let is_supported = self.lanes.link_count <= 2 && self.lanes.data_lane_count <= 4;
        find_doubt([
            (
                !COMMON_PIN_COUNTS.contains(&self.pins.len()),
                "The pin table may be incomplete: its pin count is unusual.",
            ),
            (
                is_supported && self.pins.iter().enumerate().any(is_unpaired_wire),
                "The pin table has a wire that belongs to no complete pair.",
            ),
        ])
    }

    pub fn find_pin(&self, function: &'static str) -> Option<&PinRow> {
        self.kinds
            .iter()
            .position(|kind| *kind == PinKind::Fixed(function))
            .map(|index| &self.pins[index])
    }

    /// Covers the rows on the table's first page.
    pub fn get_position(&self, output: &Output) -> Position {
        let first = self.pins[0].position;
        let on_first_page = self.pins.iter().filter(|pin| {
            output.document.get_page(pin.position) == output.document.get_page(first)
        });
        Position {
            area: on_first_page.fold(first.area, |area, pin| area.union(pin.position.area)),
            ..first
        }
    }

    fn format_function(&self, index: usize, rows: &[Row], backlight_volts: Option<f64>) -> String {
        let pin = &self.pins[index];
        if let Some((_, wire)) = self
            .lanes
            .wires
            .iter()
            .find(|(wire_index, _)| *wire_index == index)
        {
            return wire.clone();
        }
        let is_bias = Phrase::new(&pin.name).has(terms::BIAS_RAILS);
        let is_logic = self
            .logic_index
            .is_some_and(|logic| self.pins[logic].name.eq_ignore_ascii_case(&pin.name));
        let find_tabulated = || {
            rows.iter()
                .filter(|row| {
                    is_bias
                        && row.unit == Some(Unit::Volt)
                        && row.limits.iter().count() == 3
                        && row.label.has_word(&pin.name)
                })
                .find_map(|row| row.limits.typ)
        };
        match (
            self.kinds[index],
            parse_stated_voltage(pin)
                .filter(|_| !is_bias)
                .or_else(find_tabulated),
        ) {
            (PinKind::Fixed(function), _) => function.into(),
            (PinKind::Supply, _) if is_logic => {
                if is_bias { "logic-supply" } else { "supply" }.into()
            }
            (PinKind::BacklightSupply, _) => "backlight-supply".into(),
            (PinKind::Supply, Some(volts)) if Some(volts) == backlight_volts => {
                "backlight-supply".into()
            }
            (_, Some(volts)) => format!("supply {volts} V"),
            (_, None) => "signal".into(),
        }
    }
}

/// With `numbers_only`, the pins get no names.
pub fn read_pins(
    output: &mut Output,
    connector: &Connector,
    rows: &[Row],
    backlight_volts: Option<f64>,
    numbers_only: bool,
) {
    let format_pin = |(index, pin): (usize, &PinRow)| {
        let function = connector.format_function(index, rows, backlight_volts);
        let is_name = (1..=MAX_NAME_BYTES).contains(&pin.name.len())
            && pin
                .name
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "_+-/[]().".contains(c));
        if is_name && !numbers_only && function != "nc" {
            format!("{}: {function}", pin.name)
        } else {
            function
        }
    };
    let is_unknown_rail = |index: usize| {
        !matches!(connector.kinds[index], PinKind::Fixed(_))
            && connector.format_function(index, rows, backlight_volts) == "signal"
    };
    let doubt = find_doubt([
        (
            !connector.lanes.is_order_certain,
            "The names do not settle the order of the links and lanes.",
        ),
        (
            !connector.is_logic_certain,
            "The table does not settle which pins are the logic supply.",
        ),
        (
            (0..connector.pins.len()).any(is_unknown_rail),
            "A supply pin has no known voltage, so it is listed as a signal.",
        ),
        (
            connector
                .pins
                .iter()
                .any(|pin| pin.name.is_empty() || !pin.name.is_ascii()),
            "Some pins have no readable name.",
        ),
        (
            find_stated_pin_count(output, connector)
                .is_some_and(|count| count != connector.pins.len()),
            "The datasheet names another pin count beside the table.",
        ),
    ]);
    let pins = connector.pins.iter().enumerate().map(format_pin).collect();
    output.insert(
        "connector.pins",
        Value::Pins(pins),
        connector.get_position(output),
        connector.find_lane_doubt().or(doubt),
    );
}

/// Returns the count of a phrase such as `40 pin` above the table.
fn find_stated_pin_count(output: &Output, connector: &Connector) -> Option<usize> {
    let first = connector.pins[0].position.line_index;
    let above =
        output.document.lines[first.saturating_sub(CONNECTOR_SEARCH_LINES / 2)..first].iter();
    let numbers = above.flat_map(|entry| scan_numbers(&entry.line.text));
    let counts = numbers
        .filter(|(_, rest)| {
            rest.trim_start_matches([' ', '-'])
                .to_ascii_lowercase()
                .starts_with("pin")
        })
        .map(|(count, _)| count as usize);
    counts.rev().find(|count| COMMON_PIN_COUNTS.contains(count))
}

/// Takes the part number nearest to the table that contains the pin count, and does not belong to the mating connector.
pub fn read_connector_part(output: &mut Output, connector: &Connector) {
    let lines = &output.document.lines;
    let (first, last) = (
        connector.pins[0].position.line_index,
        connector.pins[connector.pins.len() - 1].position.line_index,
    );
    let pin_count = connector.pins.len().to_string();
    let is_part_number = |word: &&str| {
        (7..=28).contains(&word.len())
            && word.contains(&pin_count)
            && word.contains(|c: char| c == '-' || c.is_ascii_uppercase())
            && !word.contains(char::is_lowercase)
    };
    let found = (first.saturating_sub(CONNECTOR_SEARCH_LINES)
        ..lines.len().min(last + CONNECTOR_SEARCH_LINES))
        .find_map(|index| {
            let is_introduced = lines[index.saturating_sub(3)..=index]
                .iter()
                .any(|entry| entry.phrase.has(terms::CONNECTOR));
            let part = lines[index]
                .line
                .text
                .split(|c: char| !c.is_ascii_alphanumeric() && c != '-' && c != '.')
                .find(is_part_number)?;
            (is_introduced && !lines[index].phrase.has(terms::OTHER_CONNECTORS))
                .then(|| (part.trim_matches(['-', '.']).to_owned(), index))
        });
    if let Some((part, index)) = found {
        let doubt =
            "It is a part number near the pin table, and could be that of the mating connector.";
        output.insert(
            "connector.parts",
            Value::Text(part),
            output.document.get_position(index),
            Some(doubt),
        );
    }
}
