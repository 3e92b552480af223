//! Finds serial lanes: a clock that is high for 4 or 3 slots in 7, and data at its bit rate.

use super::families::{Activity, Family, Layout, families};
use super::grid::Grid;
use super::links::{Candidates, Evidence, MOST_TRIALS, add_partner};
use super::names::{self, Clues, Kinship, depth, link_pair, split_scope};
use super::window::{Net, Window};
use crate::capture::sample::{LinkOrder, Sampled, Serial};
use crate::{Lane, Link};
use panelsheet_signals::{Bit, Header};
use std::cell::RefCell;
use std::collections::BTreeMap;

/// Wider vectors are memories or buses, not lanes.
pub const WIDEST_VECTOR: u32 = 16;
const MOST_CLOCKS: usize = 6;

/// The bits of a recording that could be lanes.
pub struct Pins {
    pub bits: Vec<Bit>,
    /// In lower case.
    paths: Vec<String>,
    families: Vec<Family>,
}

/// The user's own choice for each lane. `Some(None)` leaves the lane out.
pub type Forced = [Option<Option<Bit>>; 10];

struct Search<'a> {
    pins: &'a Pins,
    window: &'a Window<'a>,
    clock: usize,
    /// The clocks of the odd and the even link, if there is a second clock.
    pair: Option<[usize; 2]>,
    grid: Grid,
    /// A design declares a net again in every scope that it enters, so each is analysed once.
    activity_by_net: RefCell<BTreeMap<Net, Activity>>,
}

impl Pins {
    pub fn new(header: &Header) -> Self {
        let bits = header.bits(WIDEST_VECTOR);
        let paths: Vec<_> = bits
            .iter()
            .map(|&bit| header.path(bit).to_lowercase())
            .collect();
        Self {
            families: families(&paths),
            bits,
            paths,
        }
    }

    /// The lanes in a window, how good the evidence is, and whether any lane carries data.
    pub fn find(
        &self,
        window: &Window,
        forced: &Forced,
        expected_width: Option<u32>,
    ) -> (Serial, Evidence, bool) {
        let chosen = forced[Lane::OC as usize].flatten();
        let chosen = self.bits.iter().position(|&bit| Some(bit) == chosen);
        let tried = chosen.map_or_else(|| self.clocks(window), |clock| vec![clock]);
        let searches: Vec<_> = (tried.into_iter().take(MOST_CLOCKS))
            .filter_map(|clock| Search::new(self, window, clock))
            .collect();
        let named = names::guess(window.header, &self.bits);
        let crossed = (forced.iter().all(Option::is_none))
            .then(|| find_crossed_clocks(window, named))
            .flatten();
        let found = crossed.or_else(|| best_of(&searches, expected_width));
        let has_data = found.is_some();
        let mut serial = found.unwrap_or_else(|| Serial::named(named));
        for (lane, choice) in Lane::ALL.into_iter().zip(forced) {
            if let Some(bit) = choice {
                serial.force(lane, *bit);
            }
        }
        serial.measure(window);
        // The bits of words may be named like lanes, and their DE repeats by line too.
        let is_bus = !has_data && serial.is_bus(window);
        let evidence = Evidence::of(serial.sample_window(window).filter(|_| !is_bus).as_ref());
        (serial, evidence, has_data)
    }

    /// The bits that behave as a clock lane, the likeliest first.
    fn clocks(&self, window: &Window) -> Vec<usize> {
        let rank = |index: usize| {
            let pace = window.trace(self.bits[index]).pace?;
            let is_three_high = Grid::high_slots(pace)? == 3;
            let (path, clues) = (&self.paths[index], Clues::of(&self.paths[index]));
            let looks = (!pace.steady, !clues.clock, clues.doubt(), is_three_high);
            Some((clues.negative, depth(path), looks, index))
        };
        let mut ranks: Vec<_> = (0..self.bits.len()).filter_map(rank).collect();
        ranks.sort_unstable();
        ranks.into_iter().map(|rank| rank.3).collect()
    }
}

/// Returns the lanes by their names if a data lane repeats the clock's word, and the signal that is
/// named as its link's clock carries data.
fn find_crossed_clocks(window: &Window, named: [Option<Bit>; 10]) -> Option<Serial> {
    let find_crossed_lane = |link: Link| {
        let clock_pin = window.trace(named[link.clock() as usize]?);
        let has_lanes = link.data()[..3]
            .iter()
            .all(|&lane| named[lane as usize].is_some());
        if !has_lanes || clock_pin.pace.is_some_and(|pace| pace.steady) {
            return None;
        }
        link.data().into_iter().find(|&lane| {
            let grid = named[lane as usize].and_then(|bit| Grid::new(window, bit));
            grid.is_some_and(|grid| {
                grid.pace.steady
                    && Grid::high_slots(grid.pace) == Some(4)
                    && grid.place(&clock_pin).0 == Activity::Data
            })
        })
    };
    let mut serial = Serial::named(named);
    serial.crossed_clocks = Link::ALL.map(find_crossed_lane);
    serial
        .crossed_clocks
        .iter()
        .any(Option::is_some)
        .then_some(serial)
}

/// Pins lie in the outermost scope, so those are tried first. A fault on the pins must not be
/// hidden by sound signals inside the design.
fn best_of(searches: &[Search], expected_width: Option<u32>) -> Option<Serial> {
    let mut trials = Vec::new();
    for (order, search) in searches.iter().enumerate() {
        let clock = &search.pins.paths[search.clock];
        let numbered = search.pins.families.iter().flat_map(|family| {
            let layouts = search.layouts(family).into_iter();
            layouts.map(move |layout| (layout, Some(family)))
        });
        for (layout, family) in numbered.chain(search.unnumbered().map(|layout| (layout, None))) {
            let Some(lane) = layout.links[0].iter().flatten().next() else {
                continue;
            };
            let (path, clues) = (
                &search.pins.paths[*lane],
                Clues::of(&search.pins.paths[*lane]),
            );
            let is_negative = clues.negative || Clues::of(clock).negative;
            let is_elsewhere = split_scope(path).0 != split_scope(clock).0;
            let tier = (is_negative, depth(path).max(depth(clock)), is_elsewhere);
            trials.push((
                (tier, order, family.is_none(), clues.doubt()),
                layout,
                family,
            ));
        }
    }
    trials.sort_by_key(|trial| trial.0);

    let mut best: Option<(Evidence, _, _, _, _)> = None;
    for ((tier, order, ..), layout, family) in trials.into_iter().take(MOST_TRIALS) {
        match best {
            Some((Evidence::Convincing | Evidence::Brief, ..)) => break,
            Some((Evidence::Misplaced, best_tier, ..)) if best_tier != tier => break,
            _ => {}
        }
        let evidence = Evidence::of(searches[order].sample(&layout).as_ref());
        if best.is_none_or(|(known, ..)| evidence < known) {
            best = Some((evidence, tier, order, layout, family));
        }
    }
    let (_, _, order, layout, family) = best?;
    let search = &searches[order];
    let (layout, link_order) = match family {
        Some(family) => add_partner(
            search,
            layout,
            family,
            &search.pins.families,
            expected_width,
        ),
        None => (layout, LinkOrder::Named),
    };
    let mut serial = search.serial(&layout);
    serial.order.links = link_order;
    serial.order.lanes_are_numbered = family.is_some_and(|family| !family.is_instrument_inputs());
    Some(serial)
}

impl<'a> Search<'a> {
    fn new(pins: &'a Pins, window: &'a Window, clock: usize) -> Option<Self> {
        let mut search = Self {
            pins,
            window,
            clock,
            pair: None,
            grid: Grid::new(window, pins.bits[clock])?,
            activity_by_net: RefCell::default(),
        };
        search.pair = search.clock_pair();
        Some(search)
    }

    fn clock_pair(&self) -> Option<[usize; 2]> {
        let (paths, own) = (&self.pins.paths, self.clock);
        let letters = |index: usize| paths[index].replace(|c: char| c.is_ascii_digit(), "");
        let is_clock = |other| self.is_companion(other) && !self.are_opposite(own, other);
        let rank = |other: usize| {
            // Beside `odd_clk`, `even_clk` is a likelier partner than `clk`.
            let distance = paths[own].len().abs_diff(paths[other].len());
            let is_other_clock =
                || distance > 1 && self.window.trace(self.pins.bits[other]).pace.is_some();
            let (rank, is_first) = match link_pair(&paths[own], &paths[other]) {
                Some((Kinship::Named, is_first)) if is_clock(other) => (0, is_first),
                // A clock that is named as the other link's is taken even if it is dead.
                Some((Kinship::Named, is_first)) if !is_other_clock() => (1, is_first),
                Some((_, is_first)) if is_clock(other) => (2, is_first),
                _ if other != own && is_clock(other) && letters(other) == letters(own) => {
                    (3, own < other)
                }
                _ => return None,
            };
            Some((rank, distance, other, is_first))
        };
        let (.., other, is_first) = (0..paths.len()).filter_map(rank).min()?;
        Some(if is_first { [own, other] } else { [other, own] })
    }

    /// Whether a bit repeats a clock's pulse at this clock's rate.
    fn is_companion(&self, index: usize) -> bool {
        let pace = self.window.trace(self.pins.bits[index]).pace;
        let is_like_clock = pace.is_some_and(|pace| pace.steady && self.grid.matches(pace));
        // A lane that repeats one word of a plain colour is not in step with the clock's edges.
        let has_clock_name = || Clues::of(&self.pins.paths[index]).clock;
        let bits = (self.pins.bits[self.clock], self.pins.bits[index]);
        let is_in_step = || {
            self.window
                .agrees(bits.0, bits.1, self.grid.slot_ticks() * 0.9)
                .is_some()
        };
        index == self.clock || is_like_clock && (has_clock_name() || is_in_step())
    }

    /// Lanes with no numbers, as `out_red_green`: the signals of the clock's shape and scope.
    fn unnumbered(&self) -> Option<Layout> {
        let Pins { bits, paths, .. } = self.pins;
        let shape = |index: usize| {
            let width = self.window.header.signals[bits[index].signal].width;
            (width, bits[index].offset, split_scope(&paths[index]).0)
        };
        let is_lane = |&index: &usize| {
            shape(index) == shape(self.clock)
                && self.activity(index) == Activity::Data
                && self
                    .window
                    .trace(bits[index])
                    .pace
                    .is_none_or(|pace| pace.period > 3.0 * self.grid.slot_ticks())
                && !Clues::of(&paths[index]).negative
        };
        let mut lanes: Vec<_> = (0..bits.len()).filter(is_lane).collect();
        // Red travels on lane 0, green mostly on lane 1, and blue mostly on lane 2.
        let colour = |path: &str| {
            ["red", "green", "blue"]
                .iter()
                .position(|colour| path.contains(colour))
        };
        lanes.sort_by_key(|&index| {
            (
                colour(split_scope(&paths[index]).1).unwrap_or(3),
                &paths[index],
            )
        });
        matches!(lanes.len(), 3 | 4).then(|| Layout::single(&lanes))
    }

    /// If each link is one instance of a module, returns the signal with this clock's name in each.
    fn find_instance_clocks(&self, layout: &Layout) -> Option<[usize; 2]> {
        let paths = &self.pins.paths;
        let name = split_scope(&paths[self.clock]).1;
        let find_clock = |link: Link| {
            let scope = split_scope(&paths[layout.get(link.control())?]).0;
            paths
                .iter()
                .position(|path| path.strip_prefix(scope) == Some(name))
        };
        let (even, odd) = (find_clock(Link::Even)?, find_clock(Link::Odd)?);
        (odd != even && [odd, even].contains(&self.clock)).then_some([odd, even])
    }

    fn serial(&self, layout: &Layout) -> Serial {
        let pair = self.pair.filter(|_| layout.is_dual());
        let clocks = match pair.or_else(|| self.find_instance_clocks(layout)) {
            Some(pair) => pair.map(Some),
            None => [Some(self.clock), None],
        };
        let pick = |lane: Lane| match lane.data_index() {
            Some(_) => layout.get(lane),
            None => clocks[lane.link() as usize],
        };
        let mut serial = Serial::named(Lane::ALL.map(|lane| Some(self.pins.bits[pick(lane)?])));
        serial.doubtful_lane = layout.doubtful_lane;
        serial
    }
}

impl Candidates for Search<'_> {
    fn activity(&self, index: usize) -> Activity {
        if self.is_companion(index) {
            return Activity::Companion;
        }
        let bit = self.pins.bits[index];
        let classify = || self.grid.place(&self.window.trace(bit)).0;
        let mut activity_by_net = self.activity_by_net.borrow_mut();
        *activity_by_net
            .entry(self.window.net(bit))
            .or_insert_with(classify)
    }

    fn is_same_net(&self, a: usize, b: usize) -> bool {
        self.window.net(self.pins.bits[a]) == self.window.net(self.pins.bits[b])
    }

    fn are_opposite(&self, a: usize, b: usize) -> bool {
        let slack = self.grid.slot_ticks() * 0.45;
        self.window
            .agrees(self.pins.bits[a], self.pins.bits[b], slack)
            == Some(false)
    }

    fn has_two_clocks(&self) -> bool {
        self.pair.is_some()
    }

    fn sample(&self, layout: &Layout) -> Option<Sampled> {
        let mut serial = self.serial(layout);
        serial.measure(self.window);
        serial.sample_window(self.window)
    }
}
