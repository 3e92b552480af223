//! Finds the 7-bit words that a transmitter is given, one for each lane and pixel clock.

use super::buses::{Bus, strobe};
use super::families::{Activity, Family, Layout, families};
use super::links::{Candidates, Evidence, MOST_TRIALS, add_partner};
use super::names::{Clues, depth};
use super::window::Window;
use crate::Lane;
use crate::capture::sample::{LinkOrder, Order, Parallel, Sampled, Shape};
use crate::mapping::{CLOCK_WORD, SHORT_CLOCK_WORD, mirror};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_signals::Bit;

/// The buses of a recording that could be words.
pub struct WordBuses {
    pub buses: Vec<Bus>,
    families: Vec<Family>,
}

/// The user's own choice for each lane. `Some(None)` leaves the lane out.
pub type Forced = [Option<Option<Bus>>; 10];

struct Search<'a> {
    buses: &'a [Bus],
    window: &'a Window<'a>,
    clocks: &'a [Bit],
    clock_is_forced: bool,
}

impl WordBuses {
    pub fn new(all: &[Bus]) -> Self {
        let (mut buses, mut paths) = (Vec::new(), Vec::new());
        for bus in all {
            let path = bus.path.to_lowercase();
            match (bus.bits.len() / 7, bus.bits.len() % 7) {
                (1, 0) => {
                    buses.push(bus.clone());
                    paths.push(path);
                }
                // Some serialisers take the words of all lanes in one vector.
                (lanes @ 3.., 0) => {
                    buses.extend((0..lanes).map(|lane| bus.slice(7 * lane, 7)));
                    paths.extend((0..lanes).map(|lane| format!("{path}[{lane}]")));
                }
                _ => {}
            }
        }
        let mut families = families(&paths);
        families
            .sort_by_key(|family| (depth(&family.template), Clues::of(&family.template).doubt()));
        Self { buses, families }
    }

    pub fn find(
        &self,
        window: &Window,
        clocks: &[Bit],
        clock_is_forced: bool,
        forced: &Forced,
        expected_width: Option<u32>,
    ) -> Option<(Parallel, Evidence)> {
        let search = Search {
            buses: &self.buses,
            window,
            clocks,
            clock_is_forced,
        };
        let layouts = self.families.iter().flat_map(|family| {
            let layouts = search.layouts(family);
            // Nothing says at which end of one vector lane 0 lies.
            let reversed = (layouts.iter().filter(|_| self.is_one_vector(family)))
                .map(|layout| (layout.reverse_lanes(), family, true));
            let forward = layouts.iter().map(|&layout| (layout, family, false));
            forward.chain(reversed).collect::<Vec<_>>()
        });
        let mut best: Option<(Evidence, _, _, _)> = None;
        for (layout, family, is_reversed) in layouts.take(MOST_TRIALS) {
            let evidence = Evidence::of(search.sample(&layout).as_ref());
            let is_acceptable = !is_reversed || evidence <= Evidence::Brief;
            if is_acceptable && best.is_none_or(|(known, ..)| evidence < known) {
                best = Some((evidence, layout, family, is_reversed));
            }
            if evidence <= Evidence::Brief {
                break;
            }
        }
        let (layout, link_order) = match best {
            Some((_, layout, family, _)) => {
                add_partner(&search, layout, family, &self.families, expected_width)
            }
            None => (Layout::default(), LinkOrder::Assumed),
        };
        let mut lanes = search.lanes(&layout);
        for (lane, choice) in lanes.iter_mut().zip(forced) {
            if let Some(bus) = choice {
                lane.clone_from(bus);
            }
        }
        let mut parallel = search.parallel(lanes)?;
        parallel.order.links = link_order;
        if best.is_some_and(|(.., is_reversed)| is_reversed) && forced.iter().all(Option::is_none) {
            let message = "The words share one vector, and DE is in its slot only if lane 0 is the leftmost word of its link, so they are read in that order. If lane 0 is the rightmost word, the lanes are crossed. Choose the signal of each lane, or record the pins.";
            parallel.findings.push(Finding::inconclusive(
                FindingCode::ReadingAmbiguous,
                message,
            ));
        }
        let evidence = Evidence::of(parallel.sample_window(window).as_ref());
        Some((parallel, evidence))
    }

    fn is_one_vector(&self, family: &Family) -> bool {
        let get_signal = |member: &(u32, usize)| self.buses[member.1].bits[0].signal;
        get_signal(&family.members[0]) == get_signal(&family.members[1])
    }
}

impl Search<'_> {
    fn lanes(&self, layout: &Layout) -> [Option<Bus>; 10] {
        Lane::ALL.map(|lane| Some(self.buses[layout.get(lane)?].clone()))
    }

    fn parallel(&self, lanes: [Option<Bus>; 10]) -> Option<Parallel> {
        let bits: Vec<_> = lanes
            .iter()
            .flatten()
            .flat_map(|bus| bus.bits.clone())
            .collect();
        Some(Parallel {
            strobe: strobe(self.window, &bits, self.clocks, self.clock_is_forced)?,
            shape: Shape::Words(Box::new(lanes)),
            order: Order::default(),
            findings: Vec::new(),
        })
    }
}

impl Candidates for Search<'_> {
    fn activity(&self, index: usize) -> Activity {
        let bits = &self.buses[index].bits;
        if bits.iter().any(|&bit| self.window.trace(bit).edges > 1) {
            return Activity::Data;
        }
        let levels = bits
            .iter()
            .map(|&bit| self.window.last_level(bit) == Some(true));
        let word = levels.fold(0, |word, level| word << 1 | u8::from(level));
        if [CLOCK_WORD, SHORT_CLOCK_WORD, mirror(SHORT_CLOCK_WORD)].contains(&word) {
            Activity::Companion
        } else {
            Activity::Quiet
        }
    }

    fn are_opposite(&self, _: usize, _: usize) -> bool {
        false
    }

    fn is_same_net(&self, a: usize, b: usize) -> bool {
        self.window.net(self.buses[a].bits[0]) == self.window.net(self.buses[b].bits[0])
    }

    fn has_two_clocks(&self) -> bool {
        false
    }

    fn sample(&self, layout: &Layout) -> Option<Sampled> {
        self.parallel(self.lanes(layout))?
            .sample_window(self.window)
    }
}
