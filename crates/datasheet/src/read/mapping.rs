//! Reads the data mapping from the colour bits of each lane, or from its name.

use super::document::{Document, Position};
use super::output::{Output, find_doubt};
use super::pins::Connector;
use super::terms::{self, Phrase};
use crate::value::Value;

const VESA: &str = "vesa-24";
const JEIDA: &str = "jeida-24";
const SIX_BIT: &str = "jeida-18";
const KEY: &str = "lvds.mapping";
/// A select level applies to the bits within so many lines below it.
const LEVEL_SEARCH_LINES: usize = 12;
/// The height of a transmitter's table.
const TRANSMITTER_TABLE_LINES: usize = 40;
const RANGE_MARKS: [char; 3] = ['-', '~', ':'];

/// The bits of red, green and blue that one lane carries, and the mapping that this proves.
/// VESA's first three lanes prove nothing, because they equal those of six-bit colour.
const LANE_SIGNATURES: [([u8; 3], &str); 6] = [
    ([0xc0, 0xc0, 0xc0], VESA),
    ([0xc0, 0xc0, 0x00], VESA),
    ([0xfc, 0x04, 0x00], JEIDA),
    ([0x00, 0xf8, 0x0c], JEIDA),
    ([0x03, 0x03, 0x03], JEIDA),
    ([0x3f, 0x01, 0x00], SIX_BIT),
];

struct Evidence {
    mapping: &'static str,
    /// The level of the select pin that it applies to; true is high.
    level: Option<bool>,
    is_from_bits: bool,
    position: Position,
}

/// Parses a name such as `r3`, `or3`, `ro3` or `red3` as a colour index and a bit number.
fn parse_bit(word: &str) -> Option<(usize, u32)> {
    let letters = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let bit = word[letters.len()..].parse().ok().filter(|bit| *bit < 8)?;
    let colour = letters
        .strip_prefix(['o', 'e'])
        .or(letters
            .strip_suffix(['o', 'e'])
            .filter(|rest| rest.len() == 1))
        .unwrap_or(letters);
    let index = [["r", "red"], ["g", "green"], ["b", "blue"]]
        .iter()
        .position(|names| names.contains(&colour))?;
    Some((index, bit))
}

/// Returns the colour bits that `text` names, with ranges such as `R0-R5` expanded.
fn collect_bits(text: &str) -> [u8; 3] {
    let mut bits = [0; 3];
    let text = text
        .to_ascii_lowercase()
        .replace(['[', ']'], "")
        .replace(" - ", "-")
        .replace(" ~ ", "~");
    for item in text.split(|c: char| !c.is_ascii_alphanumeric() && !RANGE_MARKS.contains(&c)) {
        let mut ends: Vec<_> = item.split(RANGE_MARKS).filter_map(parse_bit).collect();
        // The second end of `R[7:6]` or `R0-5` has no colour.
        if let ([(colour, _)], [.., b':' | b'-' | b'~', last @ b'0'..=b'7']) =
            (&ends[..], item.as_bytes())
        {
            ends.push((*colour, u32::from(last - b'0')));
        }
        match ends[..] {
            [(colour, first), (other, last)] if colour == other => {
                (first.min(last)..=first.max(last)).for_each(|bit| bits[colour] |= 1 << bit)
            }
            _ => ends
                .iter()
                .for_each(|(colour, bit)| bits[*colour] |= 1 << bit),
        }
    }
    bits
}

/// Returns the mapping whose lane carries exactly the colour bits that `text` names.
fn match_lane(text: &str) -> Option<&'static str> {
    let bits = collect_bits(text);
    let found = LANE_SIGNATURES
        .iter()
        .find(|(signature, _)| *signature == bits);
    found.map(|(_, mapping)| *mapping)
}

fn parse_level(word: &str) -> Option<bool> {
    terms::LEVEL_HIGH
        .contains(&word)
        .then_some(true)
        .or(terms::LEVEL_LOW.contains(&word).then_some(false))
}

/// Returns the distinct select levels, from the left, of the nearest line above that sets any.
fn find_levels_above(document: &Document, line_index: usize) -> Vec<bool> {
    let above = document.lines[line_index.saturating_sub(LEVEL_SEARCH_LINES)..line_index]
        .iter()
        .rev();
    let settings = above.filter(|entry| {
        entry.page == document.lines[line_index].page
            && (entry.line.text.contains('=') || entry.phrase.has(terms::MAPPING_SELECT))
    });
    let mut levels = settings
        .map(|entry| Vec::from_iter(entry.phrase.words().filter_map(parse_level)))
        .find(|levels| !levels.is_empty())
        .unwrap_or_default();
    levels.dedup();
    levels
}

/// Reads a transmitter's table, whose first slot holds R0 for VESA and R2 for JEIDA, in one column for each select level.
fn read_transmitter_row(
    document: &Document,
    line_index: usize,
) -> Vec<(&'static str, Option<bool>)> {
    let list_bits =
        |index: usize| Vec::from_iter(document.lines[index].phrase.words().filter_map(parse_bit));
    let has_eight_bits = (line_index
        ..document
            .lines
            .len()
            .min(line_index + TRANSMITTER_TABLE_LINES))
        .any(|index| list_bits(index).contains(&(0, 7)));
    let has_fourth_lane_msb = |index: usize| {
        document.lines[index]
            .phrase
            .has(&[" td0 ", " rd0 ", " txin27 ", " rxout27 "])
            && list_bits(index).contains(&(0, 6))
    };
    let is_vesa = has_eight_bits
        && (line_index
            ..document
                .lines
                .len()
                .min(line_index + TRANSMITTER_TABLE_LINES))
            .any(has_fourth_lane_msb);
    let columns: Option<Vec<_>> = list_bits(line_index)
        .into_iter()
        .map(|bit| match bit {
            (0, 0) if is_vesa => Some(VESA),
            (0, 2) if has_eight_bits => Some(JEIDA),
            _ => None,
        })
        .collect();
    pair_with_levels(
        &columns.unwrap_or_default(),
        &find_levels_above(document, line_index),
    )
}

/// Pairs `mappings` with `levels` by index. If their lengths differ, no mapping gets a level.
fn pair_with_levels(
    mappings: &[&'static str],
    levels: &[bool],
) -> Vec<(&'static str, Option<bool>)> {
    let is_paired = levels.len() == mappings.len();
    mappings
        .iter()
        .enumerate()
        .map(|(index, mapping)| (*mapping, is_paired.then(|| levels[index])))
        .collect()
}

/// Pairs each mapping that a line names with a level, if the line has as many levels as names.
fn read_names(phrase: &Phrase) -> Vec<(&'static str, Option<bool>)> {
    let mut levels: Vec<_> = phrase.words().filter_map(parse_level).collect();
    levels.dedup();
    let parse_name = |word: &str| {
        [(terms::JEIDA, JEIDA), (terms::VESA, VESA)]
            .into_iter()
            .find(|(names, _)| names.iter().any(|name| name.trim() == word))
            .map(|(_, mapping)| mapping)
    };
    let mut names: Vec<_> = phrase.words().filter_map(parse_name).collect();
    names.dedup();
    let is_nanoseconds =
        phrase.has(&[" ns "]) && !phrase.has(&[" ns format", " ns mode", " ns like", "jeida"]);
    let has_context =
        phrase.has(terms::JEIDA) || phrase.has(terms::MAPPING_NAME_CONTEXT) || !levels.is_empty();
    if is_nanoseconds || !has_context || phrase.has(terms::NOT_MAPPING) {
        return Vec::new();
    }
    pair_with_levels(&names, &levels)
}

fn collect_evidence(document: &Document) -> Vec<Evidence> {
    let mut evidence = Vec::new();
    for (index, entry) in document.lines.iter().enumerate() {
        let position = document.get_position(index);
        let create = |is_from_bits| {
            move |(mapping, level)| Evidence {
                mapping,
                level,
                is_from_bits,
                position,
            }
        };
        if entry.phrase.has(terms::JEIDA) || entry.phrase.has(terms::VESA) {
            evidence.extend(read_names(&entry.phrase).into_iter().map(create(false)));
        }
        if entry.phrase.words().all(|word| parse_bit(word).is_none())
            && !entry.line.text.contains('[')
        {
            continue;
        }
        if let Some(mapping) = match_lane(&entry.line.text) {
            let levels = find_levels_above(document, index);
            evidence.push(create(true)((
                mapping,
                levels.first().copied().filter(|_| levels.len() == 1),
            )));
        } else if entry.phrase.has(terms::FIRST_SLOT) {
            evidence.extend(
                read_transmitter_row(document, index)
                    .into_iter()
                    .map(create(true)),
            );
        } else {
            // A pin table can have one column for each mapping.
            let mappings = entry
                .line
                .cells
                .iter()
                .filter_map(|cell| match_lane(&cell.text));
            evidence.extend(mappings.map(|mapping| create(true)((mapping, None))));
        }
    }
    if !evidence
        .iter()
        .any(|item| item.is_from_bits && item.mapping != SIX_BIT)
    {
        evidence.extend(
            (0..document.lines.len()).filter_map(|index| read_fourth_lane_slot(document, index)),
        );
    }
    evidence
}

/// Reads the colour bit of the first slot of lane 3, which a transmitter's table gives by its input name or its pin number.
fn read_fourth_lane_slot(document: &Document, line_index: usize) -> Option<Evidence> {
    let find_bit_before = |index: usize, pin: &str| {
        let words: Vec<_> = document.lines[index].phrase.words().collect();
        words
            .windows(2)
            .filter(|pair| pair[1] == pin)
            .find_map(|pair| parse_bit(pair[0]))
    };
    let find_by_pin = || {
        let [first_pin, fourth_pin] = terms::TRANSMITTER_SLOT_PINS;
        let bit = find_bit_before(line_index, fourth_pin)?;
        let first_bit = if bit == (0, 6) { (0, 0) } else { (0, 2) };
        (line_index.saturating_sub(TRANSMITTER_TABLE_LINES)
            ..document
                .lines
                .len()
                .min(line_index + TRANSMITTER_TABLE_LINES))
            .any(|index| find_bit_before(index, first_pin) == Some(first_bit))
            .then_some(bit)
    };
    let words = document.lines[line_index].phrase.words();
    let mut following = words
        .skip_while(|word| !terms::FOURTH_LANE_SLOT.contains(word))
        .skip(1)
        .take(3);
    let mapping = match following.find_map(parse_bit).or_else(find_by_pin)? {
        (0, 6) => VESA,
        (0, 0) => JEIDA,
        _ => return None,
    };
    Some(Evidence {
        mapping,
        level: None,
        is_from_bits: true,
        position: document.get_position(line_index),
    })
}

/// Inserts the mapping of each select level, if the evidence agrees on both. Returns that of the low level.
fn read_select_levels<'a>(output: &mut Output, evidence: &'a [Evidence]) -> Option<&'a Evidence> {
    let find_unanimous = |level: bool| {
        let mut matching = evidence
            .iter()
            .filter(move |item| item.level == Some(level));
        let first = matching.next()?;
        matching
            .all(|item| item.mapping == first.mapping)
            .then_some(first)
    };
    let (low, high) = find_unanimous(false)
        .zip(find_unanimous(true))
        .filter(|(low, high)| low.mapping != high.mapping)?;
    for (key, item) in [("lvds.select-low", low), ("lvds.select-high", high)] {
        output.insert(key, Value::Text(item.mapping.into()), item.position, None);
    }
    Some(low)
}

/// Returns the pages that show the mapping, most likely first.
pub fn read_mapping(output: &mut Output, connector: Option<&Connector>) -> Vec<u32> {
    let document = output.document;
    let (six_bit, mut evidence): (Vec<_>, Vec<_>) = collect_evidence(document)
        .into_iter()
        .partition(|item| item.mapping == SIX_BIT);
    evidence.sort_by_key(|item| !item.is_from_bits);
    let pages = evidence
        .iter()
        .chain(&six_bit)
        .map(|item| document.get_page(item.position))
        .collect();
    let select_pin = connector.and_then(|connector| connector.find_pin("mapping-select"));
    match (connector, evidence.first()) {
        (Some(connector), _) if connector.lanes.data_lane_count == 3 => {
            let has_eight_bits = document.count(terms::EIGHT_BIT_COLOURS) > 0
                && document.count(terms::SIX_BIT_COLOURS) == 0;
            let doubt = connector.find_lane_doubt().or(has_eight_bits.then_some(
                "The pin table has three data pairs, but the number of colours needs four.",
            ));
            output.insert(
                KEY,
                Value::Text(SIX_BIT.into()),
                connector.get_position(output),
                doubt,
            );
        }
        (Some(connector), _) if connector.lanes.data_lane_count > 4 => {}
        (None, _)
            if document.count(terms::SIX_BIT_COLOURS) > 0
                && document.count(terms::EIGHT_BIT_COLOURS) == 0 =>
        {
            if let Some(position) = document.find_line(terms::SIX_BIT_COLOURS) {
                output.insert(
                    KEY,
                    Value::Text(SIX_BIT.into()),
                    position,
                    Some("It follows from the number of colours; no pin table confirms it."),
                );
            }
        }
        (_, Some(first)) => {
            let best = read_select_levels(output, &evidence).unwrap_or(first);
            let doubt = find_doubt([
                (
                    select_pin.is_some() || best.level.is_some(),
                    "A select pin chooses the mapping, so it depends on your board.",
                ),
                (
                    connector.is_none(),
                    "No pin table confirms the number of lanes.",
                ),
                (
                    document.count(terms::REVERSED_BITS) > 0,
                    "The datasheet numbers the colour bits in an unusual order.",
                ),
                (
                    !best.is_from_bits && best.mapping == VESA,
                    "It is named, but no bit table confirms it.",
                ),
            ]);
            output.insert(KEY, Value::Text(best.mapping.into()), best.position, doubt);
            for other in &evidence {
                output.add_alternative(KEY, Value::Text(other.mapping.into()), other.position);
            }
        }
        (_, None) => {}
    }
    pages
}
