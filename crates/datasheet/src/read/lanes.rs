//! Finds the differential pairs of a pin table, and groups them into links.

use super::pin_table::PinRow;
use super::terms::{self, Phrase};

const MIN_PARALLEL_BITS: usize = 15;

#[derive(Clone)]
struct Pair {
    /// The name without its polarity.
    stem: String,
    /// Indices of the pin table.
    negative: usize,
    positive: usize,
    is_clock: bool,
}

pub struct Lanes {
    pub link_count: usize,
    pub data_lane_count: usize,
    /// Each wire's index in the pin table, and its function in a panel file, such as `O0+`.
    pub wires: Vec<(usize, String)>,
    /// Whether the names settle the order of the links and of the lanes.
    pub is_order_certain: bool,
}

/// Returns each way to read `name` as a stem and a polarity, which is true for the positive wire.
fn split_polarity(name: &str) -> Vec<(String, bool)> {
    let name: String = name
        .chars()
        .filter(|c| c.is_ascii_alphanumeric() || matches!(c, '+' | '-'))
        .map(|c| c.to_ascii_uppercase())
        .collect();
    let has_sign = name.ends_with(['+', '-']) || name.starts_with(['+', '-']);
    let marks = name.char_indices().rev().filter(|(_, c)| {
        if has_sign {
            matches!(c, '+' | '-')
        } else {
            matches!(c, 'P' | 'N' | 'M')
        }
    });
    marks
        .map(|(index, mark)| {
            (
                format!("{}{}", &name[..index], &name[index + 1..]),
                matches!(mark, '+' | 'P'),
            )
        })
        .collect()
}

fn match_pair(pins: &[PinRow], first: usize, second: usize) -> Option<Pair> {
    let has_signs = [first, second]
        .iter()
        .all(|index| pins[*index].name.ends_with(['+', '-']));
    // With signs, the last characters suffice, which tolerates a misprint in one name.
    let is_same_stem = |a: &str, b: &str| {
        a == b || (has_signs && second == first + 1 && a.chars().last() == b.chars().last())
    };
    let others = split_polarity(&pins.get(second)?.name);
    let (stem, is_positive) =
        split_polarity(&pins[first].name)
            .into_iter()
            .find(|(stem, is_positive)| {
                others.iter().any(|(other, other_is_positive)| {
                    is_same_stem(stem, other) && is_positive != other_is_positive
                })
            })?;
    let is_clock = stem.contains("CLK")
        || stem.contains("CK")
        || (!stem.ends_with(|c: char| c.is_ascii_digit())
            && stem.contains('C')
            && pins[first].phrase.has(&["clock", "clk"]));
    let (negative, positive) = if is_positive {
        (second, first)
    } else {
        (first, second)
    };
    let is_other_signal = terms::NOT_LANE_PREFIXES
        .iter()
        .any(|prefix| stem.starts_with(prefix))
        || terms::NOT_LANE_PARTS.iter().any(|part| stem.contains(part))
        || [first, second].iter().all(|index| {
            let phrase = &pins[*index].phrase;
            (phrase.has(terms::SENSORS) || phrase.has(terms::ANODE) || phrase.has(terms::CATHODE))
                && !phrase.has(terms::LVDS)
        });
    (stem.len() > 1 && (!is_other_signal || stem.contains("LVDS"))).then_some(Pair {
        stem,
        negative,
        positive,
        is_clock,
    })
}

fn find_pairs(pins: &[PinRow]) -> Vec<Pair> {
    let mut pairs = Vec::new();
    let mut index = 0;
    while index < pins.len() {
        let pair = (index + 1..pins.len().min(index + 3))
            .find_map(|second| match_pair(pins, index, second));
        index = pair
            .as_ref()
            .map_or(index, |pair| pair.negative.max(pair.positive))
            + 1;
        pairs.extend(pair);
    }
    pairs
}

/// Sorts the data pairs by the last character position at which all their names differ. Returns false if there is none.
fn sort_data_pairs(pairs: &mut [Pair]) -> bool {
    let get_character = |pair: &Pair, offset: usize| pair.stem.bytes().nth_back(offset);
    let is_lane_number = |offset: &usize| {
        let mut characters: Vec<_> = pairs
            .iter()
            .filter_map(|pair| get_character(pair, *offset))
            .collect();
        characters.sort_unstable();
        characters.len() == pairs.len() && characters.windows(2).all(|pair| pair[0] + 1 == pair[1])
    };
    let Some(offset) = (0..6).find(is_lane_number) else {
        return false;
    };
    pairs.sort_by_key(|pair| get_character(pair, offset));
    true
}

/// Returns whether the first of two links carries the odd pixels, if the table says.
fn is_odd_link_first(pins: &[PinRow], links: &[&[Pair]]) -> Option<bool> {
    let is_described_as = |link: &[Pair], label| {
        link.iter()
            .any(|pair| pins[pair.negative].phrase.has(label))
    };
    let markers = [0, 1].map(|index| {
        (
            is_described_as(links[index], terms::FIRST_LINK),
            is_described_as(links[index], terms::SECOND_LINK),
        )
    });
    match markers {
        [(true, false), (false, true)] => return Some(true),
        [(false, true), (true, false)] => return Some(false),
        _ => {}
    }
    let [first, second] = [0, 1].map(|index| links[index].iter().find(|pair| pair.is_clock));
    match first?
        .stem
        .bytes()
        .zip(second?.stem.bytes())
        .find(|(a, b)| a != b)?
    {
        (b'O', b'E') | (b'A', b'B') | (b'0', b'1') | (b'1', b'2') | (b'F', b'S') => Some(true),
        (b'E', b'O') | (b'B', b'A') | (b'1', b'0') | (b'2', b'1') | (b'S', b'F') => Some(false),
        _ => None,
    }
}

/// Returns `None` unless the pairs form equal links, each with one clock and three to five data pairs.
pub fn find_lanes(pins: &[PinRow]) -> Option<Lanes> {
    let mut pairs = find_pairs(pins);
    let has_lane_number = |pair: &Pair| pair.stem.ends_with(|c: char| c.is_ascii_digit());
    if !pairs.iter().any(|pair| pair.is_clock) && pairs.iter().any(has_lane_number) {
        // Among numbered pairs, a name such as RXC is the clock.
        pairs
            .iter_mut()
            .for_each(|pair| pair.is_clock = pair.stem.ends_with('C'));
    }
    let link_count = pairs.iter().filter(|pair| pair.is_clock).count();
    let pair_count = pairs
        .len()
        .checked_div(link_count)
        .filter(|count| count * link_count == pairs.len() && (4..=6).contains(count))?;
    let mut links: Vec<&[Pair]> = pairs.chunks(pair_count).collect();
    let link_order = if link_count == 2 {
        is_odd_link_first(pins, &links)
    } else {
        Some(true)
    };
    if link_order == Some(false) {
        links.reverse();
    }
    let mut lanes = Lanes {
        link_count,
        data_lane_count: pair_count - 1,
        wires: Vec::new(),
        is_order_certain: link_order.is_some(),
    };
    for (link, letter) in links.into_iter().zip(['O', 'E']) {
        let (clocks, mut data): (Vec<_>, Vec<_>) =
            link.iter().cloned().partition(|pair| pair.is_clock);
        lanes.is_order_certain &= sort_data_pairs(&mut data) && clocks.len() == 1;
        for (pair, lane) in data.iter().zip('0'..='3').chain(clocks.iter().zip(['C'])) {
            lanes.wires.extend([
                (pair.negative, format!("{letter}{lane}-")),
                (pair.positive, format!("{letter}{lane}+")),
            ]);
        }
    }
    Some(lanes)
}

fn count_parallel_bits(pins: &[PinRow]) -> usize {
    let is_bit = |word: &str| {
        ["r", "g", "b", "d", "db", "dr", "dg", "red", "green", "blue"]
            .contains(&word.trim_end_matches(|c: char| c.is_ascii_digit()))
            && word.ends_with(|c: char| c.is_ascii_digit())
    };
    pins.iter()
        .filter(|pin| Phrase::new(&pin.name).words().any(is_bit) && !pin.name.ends_with(['+', '-']))
        .count()
}

/// Whether `pins` is the pinout of a recommended transmitter chip, which has parallel inputs and LVDS outputs.
pub fn is_transmitter_table(pins: &[PinRow]) -> bool {
    let count_pins = |label| pins.iter().filter(|pin| pin.phrase.has(label)).count();
    count_pins(terms::TRANSMITTER_OUTPUTS) >= 8
        && count_parallel_bits(pins).max(count_pins(terms::TRANSMITTER_INPUTS)) >= MIN_PARALLEL_BITS
}

/// Returns the name of the interface if the table is that of another one than LVDS.
pub fn identify_other_interface(pins: &[PinRow]) -> Option<&'static str> {
    let count_pins = |label| pins.iter().filter(|pin| pin.phrase.has(label)).count();
    if count_parallel_bits(pins) >= MIN_PARALLEL_BITS {
        return Some("parallel RGB");
    }
    let named = terms::OTHER_INTERFACES
        .iter()
        .find(|(_, label)| count_pins(label) >= 2 && count_pins(label) >= count_pins(terms::LVDS));
    named.map(|(name, _)| *name)
}
