//! Finds DE: the bit that is high for the same number of clocks in every line.

use super::lines;
use crate::mapping::{HS, VS, mirror};
use crate::{Lane, Lanes, Link, bits};
use std::cmp::Reverse;
use std::ops::Range;

/// A bit is judged by this many of its first pulses, and the colours by this many clocks.
const JUDGED_PULSES: usize = 4096;
const JUDGED_CLOCKS: usize = 8192;
const SHORTEST_LINE: usize = 4;
/// No real panel has shorter lines. A shorter pulse may be a colour bit in a ramp.
const SHORTEST_PANEL_LINE: usize = 160;
/// The share of its high time that a bit must spend in pulses of one length.
const LEAST_REGULARITY: f64 = 0.8;

/// Lanes, read as words.
#[derive(Clone, Copy)]
pub struct Words<'a> {
    pub lanes: &'a Lanes,
    /// The bit index of word 0, for each [`Link`].
    pub origins: [isize; 2],
    pub clocks: usize,
    /// The slots of lane 2 that are inverted when read, for an active-low DE.
    pub inverted_controls: u8,
}

/// Where the bit that frames the lines was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct De {
    pub lane: Lane,
    /// 0 is sent first.
    pub slot: u8,
    pub inverted: bool,
}

/// How much one bit behaves like DE.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub de: De,
    pub active_clocks: usize,
    /// The usual length of a pulse.
    pub length: usize,
    regularity: f64,
    /// Some pulse begins and ends inside the capture.
    has_whole_pulse: bool,
    /// The share of clocks in which the colours change, during its pulses and between them.
    change_inside: f64,
    change_outside: f64,
    /// The colours change at some point.
    has_colours: bool,
}

impl<'a> Words<'a> {
    /// For lanes that begin with slot 0 of a word.
    pub fn new(lanes: &'a Lanes, clocks: usize) -> Self {
        Self {
            lanes,
            origins: [0; 2],
            clocks,
            inverted_controls: 0,
        }
    }

    fn get_inverted_slots(&self, lane: Lane) -> u8 {
        if lane.data_index() == Some(2) {
            self.inverted_controls
        } else {
            0
        }
    }

    /// 0 for a lane that is absent.
    pub fn word(&self, lane: Lane, clock: usize) -> u8 {
        let bytes = self.lanes.get(lane).unwrap_or_default();
        let origin = self.origins[lane.link() as usize];
        bits::word_at(bytes, origin + 7 * clock as isize) ^ self.get_inverted_slots(lane)
    }

    /// Whether each data lane of link E equals its counterpart on link O.
    pub fn has_identical_links(&self) -> bool {
        let mut pairs = Link::Odd.data().into_iter().zip(Link::Even.data());
        pairs.all(|(odd, even)| self.lanes.get(odd) == self.lanes.get(even))
    }

    /// The first `most` spans of clocks in which a bit is active.
    pub fn pulses(&self, de: De, most: usize) -> Vec<Range<usize>> {
        let bytes = self.lanes.get(de.lane).unwrap_or_default();
        lines::find(
            bytes,
            self.origins[de.lane.link() as usize],
            self.clocks,
            de.mask(),
            de.inverted != (self.get_inverted_slots(de.lane) & de.mask() != 0),
            most,
        )
    }

    /// The bits of all data lanes in one clock, without `de` and the slots of `sync_mask` in its lane.
    fn colours(&self, clock: usize, de: De, sync_mask: u8) -> u64 {
        let lanes = Link::ALL.into_iter().flat_map(Link::data);
        lanes.fold(0, |all, lane| {
            let has_controls = lane.data_index() == de.lane.data_index();
            let others = if has_controls {
                de.mask() | sync_mask
            } else {
                0
            };
            all << 7 | u64::from(self.word(lane, clock) & !others)
        })
    }
}

impl De {
    /// DE as a sound transmitter sends it on this link.
    pub fn home(link: Link, mirrored: bool) -> Self {
        Self {
            lane: link.control(),
            slot: if mirrored { 6 } else { 0 },
            inverted: false,
        }
    }

    pub fn is_in_place(self, mirrored: bool) -> bool {
        self == Self::home(self.lane.link(), mirrored)
    }

    pub(super) fn mask(self) -> u8 {
        0x40 >> self.slot
    }

    /// VS and HS travel in the two slots after DE.
    pub(super) fn sync_mask(self) -> u8 {
        match self.slot {
            6 => mirror(VS | HS),
            slot => (VS | HS) >> slot,
        }
    }

    /// The slots of VS and HS in a lane that is shifted and not mirrored. They may lie in the next word.
    fn get_wrapped_sync_mask(self) -> u8 {
        (0x40 >> ((self.slot + 1) % 7)) | (0x40 >> ((self.slot + 2) % 7))
    }
}

/// The length that most of the pulses have, counted by their clocks. Pulses that touch an end of
/// the capture count only if there are no others. Also says whether there are others.
pub fn usual_length(pulses: &[Range<usize>], clocks: usize) -> (usize, bool) {
    let whole = pulses
        .iter()
        .filter(|pulse| pulse.start > 0 && pulse.end < clocks);
    let mut lengths: Vec<_> = whole.map(Range::len).collect();
    lengths.sort_unstable();
    let groups = lengths.chunk_by(|a, b| a == b);
    match groups.max_by_key(|group| group.len() * group[0]) {
        Some(group) => (group[0], true),
        None => (pulses.iter().map(Range::len).max().unwrap_or(0), false),
    }
}

impl Candidate {
    fn new(words: &Words, de: De) -> Option<Self> {
        let pulses = words.pulses(de, JUDGED_PULSES);
        let (length, has_whole_pulse) = usual_length(&pulses, words.clocks);
        if length < SHORTEST_LINE || length == words.clocks {
            return None;
        }
        let is_cut = |pulse: &Range<usize>| pulse.start == 0 || pulse.end == words.clocks;
        let fits =
            |pulse: &&Range<usize>| pulse.len() == length || is_cut(pulse) && pulse.len() < length;
        let active_clocks: usize = pulses.iter().map(Range::len).sum();
        let regular: usize = pulses.iter().filter(fits).map(Range::len).sum();
        let mut candidate = Self {
            de,
            active_clocks,
            length,
            regularity: regular as f64 / active_clocks as f64,
            has_whole_pulse,
            change_inside: 0.0,
            change_outside: 0.0,
            has_colours: false,
        };
        let first_edge = if pulses[0].start > 0 {
            pulses[0].start
        } else {
            pulses[0].end
        };
        (candidate.regularity >= 0.5).then(|| {
            candidate.watch_colours(
                words,
                first_edge.saturating_sub(length.min(JUDGED_CLOCKS / 4)),
            );
            candidate
        })
    }

    fn watch_colours(&mut self, words: &Words, from: usize) {
        let clocks = from..words.clocks.min(from + JUDGED_CLOCKS);
        let is_active =
            |clock| (words.word(self.de.lane, clock) & self.de.mask() != 0) != self.de.inverted;
        let sync_mask = self.de.sync_mask() | self.de.get_wrapped_sync_mask();
        let seen: Vec<_> = clocks
            .map(|clock| (is_active(clock), words.colours(clock, self.de, sync_mask)))
            .collect();
        self.has_colours = seen.windows(2).any(|pair| pair[0].1 != pair[1].1);
        let mut counts = [(0_u32, 0_u32); 2];
        // A slipped lane changes one clock away from DE, so the clocks next to an edge are left out.
        for four in seen
            .windows(4)
            .filter(|four| four.iter().all(|clock| clock.0 == four[0].0))
        {
            let (changes, all) = &mut counts[usize::from(four[0].0)];
            (*changes, *all) = (*changes + u32::from(four[1].1 != four[2].1), *all + 1);
        }
        [self.change_outside, self.change_inside] =
            counts.map(|(changes, all)| f64::from(changes) / f64::from(all.max(1)));
    }

    fn is_regular(&self) -> bool {
        self.regularity >= LEAST_REGULARITY
    }

    /// The colours rest between its pulses.
    fn has_quiet_gaps(&self) -> bool {
        self.change_outside * 8.0 <= self.change_inside
    }

    /// One bit, in the polarity in which it is more like DE.
    fn of_bit(words: &Words, de: De) -> Option<Self> {
        let [plain, inverse] =
            [false, true].map(|inverted| Self::new(words, De { inverted, ..de }));
        let (Some(plain), Some(inverse)) = (plain, inverse) else {
            return plain
                .or(inverse.filter(|inverse| inverse.has_whole_pulse && inverse.is_regular()));
        };
        let is_inverted = match (plain.has_quiet_gaps(), inverse.has_quiet_gaps()) {
            _ if !inverse.is_regular() => false,
            (true, false) => false,
            (false, true) => true,
            // Vertical blanking makes a long pulse in the wrong polarity, and lines outlast their gaps.
            _ => {
                inverse.has_whole_pulse
                    && (inverse.regularity > plain.regularity + 0.1
                        || inverse.regularity >= plain.regularity
                            && inverse.length > 2 * plain.length)
            }
        };
        Some(if is_inverted { inverse } else { plain })
    }
}

fn at_home(words: &Words, mirrored: bool) -> Option<Candidate> {
    let homes = Link::ALL.map(|link| Candidate::of_bit(words, De::home(link, mirrored)));
    homes.into_iter().flatten().min_by_key(|home| {
        (
            !home.is_regular(),
            !home.has_quiet_gaps(),
            home.de.inverted,
            Reverse(home.length),
        )
    })
}

/// Whether the two bits after `de`, which are VS and HS, and lane 3's unused bit are constant
/// within its first pulses.
fn has_steady_controls(words: &Words, de: De) -> bool {
    let sync_mask = de.get_wrapped_sync_mask();
    let unused_lane = de.lane.link().data()[3];
    let read_controls = |clock| {
        (
            words.word(de.lane, clock) & sync_mask,
            words.word(unused_lane, clock) & de.mask(),
        )
    };
    words.pulses(de, 3).into_iter().all(|pulse| {
        let mut clocks = (pulse.start + 2..pulse.end).take(JUDGED_CLOCKS);
        clocks.all(|clock| read_controls(clock - 1) == read_controls(clock))
    })
}

/// If the clock's word starts in the wrong slot, a sync or a colour bit arrives in DE's slot, and
/// may repeat by line too. Returns the later slot of the same lane that is more like DE than `home`.
fn find_shifted(words: &Words, home: Candidate) -> Option<Candidate> {
    if !home.de.inverted && has_steady_controls(words, home.de) {
        return None;
    }
    let outlasts_gap = |other: &Candidate| {
        let pulses = words.pulses(other.de, 4);
        pulses
            .windows(2)
            .any(|pair| pair[1].start - pair[0].end < other.length)
    };
    (1..7)
        .map(|slot| De {
            slot,
            inverted: false,
            ..home.de
        })
        .filter(|&de| has_steady_controls(words, de))
        .filter_map(|de| Candidate::new(words, de))
        .filter(|other| other.is_regular() && other.has_whole_pulse && other.has_quiet_gaps())
        .filter(|other| other.length < home.length || !home.has_quiet_gaps())
        .filter(outlasts_gap)
        .min_by_key(|other| other.length)
}

/// If lane 2 is crossed with another lane, a colour bit arrives in DE's slot, and may stay high for
/// whole rows. Returns the first slot of another lane that has several even lines within that time.
fn find_crossed(words: &Words, home: Candidate) -> Option<Candidate> {
    if home.has_quiet_gaps() || has_steady_controls(words, home.de) {
        return None;
    }
    let has_even_lines = |other: &Candidate| {
        let pulses = words.pulses(other.de, 4);
        let gaps = pulses.windows(2).map(|pair| pair[1].start - pair[0].end);
        let gaps: Vec<_> = gaps.collect();
        gaps.len() >= 2 && gaps.iter().all(|&gap| gap == gaps[0] && gap < other.length)
    };
    let lanes = home.de.lane.link().data().into_iter();
    lanes
        .map(|lane| De {
            lane,
            slot: 0,
            inverted: false,
        })
        .filter(|&de| has_steady_controls(words, de))
        .filter_map(|de| Candidate::new(words, de))
        .filter(|other| (SHORTEST_PANEL_LINE..home.length).contains(&other.length))
        .find(|other| other.is_regular() && has_even_lines(other))
}

/// Looks where DE belongs, and then in every lane and slot.
pub fn find(words: &Words, mirrored: bool) -> Option<Candidate> {
    let home = at_home(words, mirrored);
    let regular_home = home.filter(Candidate::is_regular);
    let find_misplaced = |home| find_shifted(words, home).or_else(|| find_crossed(words, home));
    if !mirrored && let Some(misplaced) = regular_home.and_then(find_misplaced) {
        return Some(misplaced);
    }
    if regular_home.is_some_and(|home| home.has_quiet_gaps() || home.length >= SHORTEST_PANEL_LINE)
    {
        return home;
    }
    // The likeliest faults come first: mirrored or slipped lane 2, and then crossed lanes.
    let lanes = [2, 1, 3, 0]
        .into_iter()
        .flat_map(|index| Link::ALL.map(|link| link.data()[index]));
    let lanes: Vec<_> = lanes
        .filter(|&lane| words.lanes.get(lane).is_some())
        .collect();
    let places = [0, 6, 1, 2, 3, 4, 5]
        .into_iter()
        .flat_map(|slot| lanes.iter().map(move |&lane| (lane, slot)));
    let others = places.filter_map(|(lane, slot)| {
        Candidate::of_bit(
            words,
            De {
                lane,
                slot,
                inverted: false,
            },
        )
    });
    // HS repeats by line too. It is all there is to see in vertical blanking.
    let others =
        others.filter(|other| other.is_regular() && other.has_whole_pulse && other.has_colours);
    let (quiet, restless): (Vec<_>, Vec<_>) = others.partition(Candidate::has_quiet_gaps);
    let outlasts_home =
        |other: &Candidate| regular_home.is_none_or(|home| other.length >= 2 * home.length);
    let quiet = quiet.into_iter().filter(outlasts_home);
    let restless = restless
        .into_iter()
        .filter(|other| matches!(other.de.slot, 0 | 1 | 6));
    // The colours rest during HS too, so the shortest pulse that holds all their changes is DE.
    (quiet.min_by_key(|other| (other.change_inside == 0.0, other.length, other.de.inverted)))
        .or(regular_home)
        .or(restless.min_by_key(|other| (other.de.inverted, Reverse(other.length))))
        .or(home)
}

/// How badly the words fit a sound link with DE in its first slot, or in its last. Lower is better.
/// In a plain picture a colour bit can look like DE, but then the syncs change at the wrong times.
pub fn misfit(words: &Words, mirrored: bool) -> (u8, usize) {
    let Some(home) = at_home(words, mirrored).filter(Candidate::is_regular) else {
        return (u8::MAX, 0);
    };
    let de = home.de;
    let start = words
        .pulses(de, 1)
        .first()
        .map_or(0, |pulse| pulse.start)
        .max(1);
    let is_active = |clock| (words.word(de.lane, clock) & de.mask() != 0) != de.inverted;
    // The first slot of lane 3 is not used.
    let unused_lane = de.lane.link().data()[3];
    let controls = |clock| {
        (
            words.word(de.lane, clock) & de.sync_mask(),
            words.word(unused_lane, clock) & de.mask(),
        )
    };
    let is_odd = |&clock: &usize| match (is_active(clock - 1), is_active(clock)) {
        (_, true) => controls(clock - 1) != controls(clock),
        (false, false) => {
            words.colours(clock - 1, de, de.sync_mask()) != words.colours(clock, de, de.sync_mask())
        }
        (true, false) => false,
    };
    let oddities = (start..words.clocks.min(start + JUDGED_CLOCKS))
        .filter(is_odd)
        .count();
    (
        u8::from(de.inverted) + u8::from(!home.has_whole_pulse),
        oddities,
    )
}
