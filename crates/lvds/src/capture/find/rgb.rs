//! Finds a plain video bus: red, green, blue and DE. Only names can tell one colour from another.

use super::buses::{Bus, strobe};
use super::links::{Evidence, MOST_TRIALS};
use super::names::{Kinship, depth, link_pair, parts, split_scope};
use super::window::Window;
use crate::Link;
use crate::capture::de::{De, Words, usual_length};
use crate::capture::sample::{LinkOrder, Order, Parallel, Shape};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::text::excerpt;
use panelsheet_signals::Bit;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

const COLOUR_WORDS: [[&str; 3]; 3] = [
    ["red", "green", "blue"],
    ["red", "grn", "blu"],
    ["r", "g", "b"],
];
/// What a vector of all three colours may be called. Any name will do for one of 24 bits.
const PIXEL_WORDS: [&str; 7] = ["rgb", "bgr", "rbg", "pix", "colo", "vid", "data"];
/// Whole words that name DE, the likeliest first.
const DE_WORDS: [&str; 10] = [
    "de",
    "den",
    "vde",
    "dataenable",
    "active",
    "blank",
    "dval",
    "valid",
    "enable",
    "en",
];
const SYNC_WORDS: [&str; 4] = ["hs", "vs", "hsync", "vsync"];
const MOST_DE_TRIALS: usize = 6;
/// The longest delay between two stages of a pipeline that is recognised, in clocks.
const MAX_STAGE_DELAY: usize = 4;

type Colours = [Bus; 3];

/// The user's own choices.
#[derive(Default)]
pub struct Forced {
    pub colours: [Option<Bus>; 3],
    pub de: Option<Bus>,
}

pub struct VideoBuses {
    /// The likeliest first.
    colours: Vec<Colours>,
    /// The single wires that are no bit of a colour.
    wires: Vec<Bus>,
}

impl VideoBuses {
    pub fn new(buses: &[Bus]) -> Self {
        let narrow = buses
            .iter()
            .filter(|bus| (2..=10).contains(&bus.bits.len()));
        let by_path: BTreeMap<_, _> = narrow.map(|bus| (bus.path.to_lowercase(), bus)).collect();
        let separate = by_path
            .keys()
            .filter_map(|path| three_buses(path, &by_path));
        let mut colours: Vec<_> = separate.map(|colours| (0, colours)).collect();
        colours.extend(buses.iter().filter_map(one_bus));
        colours.sort_by_key(|(doubt, [red, ..])| (*doubt > 1, depth(&red.path), *doubt));
        let colour_buses = colours.iter().flat_map(|entry| &entry.1);
        let colour_bits: BTreeSet<_> = colour_buses.flat_map(|bus| bus.bits.clone()).collect();
        Self {
            colours: colours.into_iter().map(|entry| entry.1).collect(),
            wires: buses
                .iter()
                .filter(|bus| bus.bits.len() == 1 && !colour_bits.contains(&bus.bits[0]))
                .cloned()
                .collect(),
        }
    }

    pub fn find(
        &self,
        window: &Window,
        clocks: &[Bit],
        clock_is_forced: bool,
        forced: &Forced,
    ) -> Option<(Parallel, Evidence)> {
        let chosen = match &forced.colours {
            [Some(red), Some(green), Some(blue)] => Some([red, green, blue].map(Bus::clone)),
            _ => None,
        };
        let trials = chosen.iter().chain(&self.colours).flat_map(|found| {
            let colours =
                [0, 1, 2].map(|at| forced.colours[at].as_ref().unwrap_or(&found[at]).clone());
            let pixels = self.with_partner(colours);
            let enables = forced
                .de
                .as_ref()
                .map_or_else(|| self.enables(window, &found[0]), |de| vec![de]);
            enables.into_iter().map(move |de| (pixels.clone(), de))
        });
        let mut best: Option<(Parallel, Evidence)> = None;
        for (pixels, de) in trials.take(MOST_TRIALS) {
            let buses = pixels.iter().flatten().chain([de]);
            let bits: Vec<_> = buses.flat_map(|bus| bus.bits.clone()).collect();
            let Some(strobe) = strobe(window, &bits, clocks, clock_is_forced) else {
                continue;
            };
            // A signal that is called "blank" may be high in the picture or outside it.
            let may_be_inverse = de.path.to_lowercase().contains("blank");
            for blanks in [false, true]
                .into_iter()
                .take(1 + usize::from(may_be_inverse))
            {
                let (pixels, de) = (pixels.clone(), de.clone());
                let parallel = Parallel {
                    shape: Shape::Rgb { pixels, de, blanks },
                    strobe,
                    order: Order::default(),
                    findings: Vec::new(),
                };
                let evidence = Evidence::of(parallel.sample_window(window).as_ref());
                if evidence <= Evidence::Brief {
                    return Some((parallel, evidence));
                }
                if best.as_ref().is_none_or(|best| evidence < best.1) {
                    best = Some((parallel, evidence));
                }
            }
        }
        best
    }

    /// A bus may carry an odd and an even pixel in each clock.
    fn with_partner(&self, own: Colours) -> Vec<Colours> {
        let path = own[0].path.to_lowercase();
        for other in &self.colours {
            match link_pair(&path, &other[0].path.to_lowercase()) {
                Some((Kinship::Named, true)) => return vec![own, other.clone()],
                Some((Kinship::Named, false)) => return vec![other.clone(), own],
                _ => {}
            }
        }
        vec![own]
    }

    /// Buses such as `r0` and `r1` may be two pixels of a clock, or two stages of a pipeline. So may
    /// one bus in two instances. The second is added if it is no delayed copy of the first, and
    /// lines then have `expected_width` pixels.
    pub fn add_second_pixel(
        &self,
        window: &Window,
        parallel: &mut Parallel,
        expected_width: Option<u32>,
    ) {
        let Shape::Rgb { pixels, de, blanks } = &parallel.shape else {
            return;
        };
        let [own] = &pixels[..] else { return };
        let path = own[0].path.to_lowercase();
        let partners = self.colours.iter().filter_map(|other| {
            if window.net(other[0].bits[0]) == window.net(own[0].bits[0]) {
                return None;
            }
            let other_path = other[0].path.to_lowercase();
            let is_instance = split_scope(&other_path).1 == split_scope(&path).1
                && depth(&other_path) == depth(&path);
            let is_first = match link_pair(&path, &other_path) {
                Some((_, is_first)) => is_first,
                None if is_instance => path < other_path,
                None => return None,
            };
            Some((other, if is_first { [own, other] } else { [other, own] }))
        });
        let found = partners.take(MOST_DE_TRIALS).find_map(|(other, pair)| {
            let both = Parallel {
                shape: Shape::Rgb {
                    pixels: pair.map(Colours::clone).to_vec(),
                    de: de.clone(),
                    blanks: *blanks,
                },
                strobe: parallel.strobe,
                order: Order {
                    links: LinkOrder::PossibleCopy,
                    ..parallel.order
                },
                findings: parallel.findings.clone(),
            };
            let line_clocks = measure_distinct_lines(&both.sample_window(window)?.words())?;
            Some((both, line_clocks as u32, excerpt(&other[0].path)))
        });
        match (found, expected_width) {
            (Some((both, line_clocks, _)), Some(width)) if 2 * line_clocks == width => {
                *parallel = both
            }
            (Some((.., other_path)), None) => {
                let message = format!(
                    "The bus “{other_path}” is not read, but it may carry a second pixel in each clock. If so, the picture is every second column. Check the capture against its panel, or name the buses odd and even."
                );
                parallel.findings.push(Finding::inconclusive(
                    FindingCode::ReadingAmbiguous,
                    message,
                ));
            }
            _ => {}
        }
    }

    /// The wires that could be DE. A pipeline has several, so the name closest to red's comes first.
    fn enables(&self, window: &Window, red: &Bus) -> Vec<&Bus> {
        let red_path = red.path.to_lowercase();
        let (red_scope, red_name) = split_scope(&red_path);
        let rank = |wire: &Bus| {
            let trace = window.trace(wire.bits[0]);
            let path = wire.path.to_lowercase();
            let (scope, name) = split_scope(&path);
            let words = parts(name);
            let is_sync = words
                .iter()
                .any(|word| SYNC_WORDS.contains(word) || word.contains("sync"));
            let is_named = |known: &&str| {
                words
                    .iter()
                    .any(|word| word == known || known.len() > 3 && word.contains(known))
            };
            let named = DE_WORDS.iter().position(is_named);
            let shared = words
                .iter()
                .filter(|word| parts(red_name).contains(word))
                .count();
            let rank = (
                named.is_none(),
                scope != red_scope,
                Reverse(shared),
                named,
                words.len(),
            );
            let is_clock = name.contains("clk") || name.contains("clock");
            (trace.edges > 0 && !is_sync && !is_clock).then_some(rank)
        };
        let mut wires: Vec<_> = self
            .wires
            .iter()
            .filter_map(|wire| Some((rank(wire)?, wire)))
            .collect();
        wires.sort_by_key(|entry| entry.0);
        // Other wires repeat by line too, so they are tried only where no name suggests DE.
        let has_named = wires.first().is_some_and(|entry| !entry.0.0);
        wires.retain(|entry| !(has_named && entry.0.0));
        wires
            .into_iter()
            .map(|entry| entry.1)
            .take(MOST_DE_TRIALS)
            .collect()
    }
}

/// Returns the clocks of a line, unless one link's pixels are a delayed copy of the other's.
fn measure_distinct_lines(words: &Words) -> Option<usize> {
    let lines = words.pulses(De::home(Link::Odd, false), 64);
    let read_pixel = |link: Link, clock| link.data().map(|lane| words.word(lane, clock));
    let is_copy = |shift: usize| {
        let mut clocks = lines.iter().flat_map(|line| {
            line.start + MAX_STAGE_DELAY..line.end.saturating_sub(MAX_STAGE_DELAY)
        });
        clocks.all(|clock| {
            read_pixel(Link::Odd, clock) == read_pixel(Link::Even, clock + shift - MAX_STAGE_DELAY)
        })
    };
    (words.has_identical_links() || !(0..=2 * MAX_STAGE_DELAY).any(is_copy))
        .then(|| usual_length(&lines, words.clocks).0)
}

/// Takes `path` as red's, and looks for the buses whose paths have green and blue in its place.
fn three_buses(path: &str, by_path: &BTreeMap<String, &Bus>) -> Option<Colours> {
    let (scope, name) = split_scope(path);
    COLOUR_WORDS.iter().find_map(|words| {
        name.match_indices(words[0]).find_map(|(at, red)| {
            let bus = |word: &str| {
                by_path.get(&format!(
                    "{scope}{}{word}{}",
                    &name[..at],
                    &name[at + red.len()..]
                ))
            };
            Some([bus(words[0])?, bus(words[1])?, bus(words[2])?].map(|&bus| bus.clone()))
        })
    })
}

/// Splits one vector into its colours, with red on top unless its name says otherwise. Also gives
/// how doubtful that is.
fn one_bus(bus: &Bus) -> Option<(usize, Colours)> {
    let path = bus.path.to_lowercase();
    let name = split_scope(&path).1;
    let named = PIXEL_WORDS.iter().position(|word| name.contains(word));
    let says_order = named.is_some_and(|at| at < 3);
    let [top, middle, bottom] = match bus.bits.len() {
        24 => [8; 3],
        32 if says_order => [8; 3],
        18 if named.is_some() => [6; 3],
        16 if says_order => [5, 6, 5],
        _ => return None,
    };
    let (high, centre, low) = (
        bus.slice(bottom + middle, top),
        bus.slice(bottom, middle),
        bus.slice(0, bottom),
    );
    let colours = match named.map(|at| PIXEL_WORDS[at]) {
        Some("bgr") => [low, centre, high],
        Some("rbg") => [high, low, centre],
        _ => [high, centre, low],
    };
    Some((if named.is_some() { 1 } else { 2 }, colours))
}
