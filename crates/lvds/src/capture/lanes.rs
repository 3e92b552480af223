//! The receiver for lanes that may begin at any bit. It reads them without a copy.

use super::align::{self, INVERTED_CLOCK_SHIFT};
use super::clock::{self, Clock, choose_clock, nearest_origin};
use super::de::{De, Words};
use super::sample::{MAX_CLOCKS, Sampled};
use super::{Choices, Frame};
use crate::mapping::{CLOCK_WORD, DE, SHORT_CLOCK_WORD};
use crate::{Lane, Lanes, Link, MAX_LANE_BYTES, bits};
use panelsheet_base::finding::{Finding, FindingCode};
use std::borrow::Cow;

/// This many bytes are enough to lock on to a clock.
const MIN_LANE_BYTES: usize = 14;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error(
        "These lanes are missing or empty: {0}. A picture needs at least a clock lane, and lane 2 for DE."
    )]
    Missing(String),
    #[error("Lane {0} is {1} bytes; the limit is {limit} MB a lane. Capture fewer frames.", limit = MAX_LANE_BYTES >> 20)]
    TooLong(Lane, usize),
    #[error(
        "Lane {0} is only {1} bytes long, too short to hold a picture. Capture at least one line."
    )]
    TooShort(Lane, usize),
    #[error("{0} Without a clock, word boundaries cannot be found.")]
    NoClock(String),
    #[error(
        "DE never rises on {0}, so there is no picture. Check that lane 2 is connected, and whether its slots are mirrored."
    )]
    DeNeverRises(String),
    #[error(
        "DE never falls on {0}, so no line can be found. Check that lane 2 is not stuck high, and that the source sends blanking."
    )]
    DeNeverFalls(String),
}

/// Lanes with their word boundaries and their frame.
pub struct Reception<'a> {
    pub lanes: Cow<'a, Lanes>,
    pub alignment: Alignment,
    /// `None` if no bit repeats by line.
    pub frame: Option<Frame>,
    /// The input was exactly one frame period, and `lanes` holds it twice.
    pub is_looped: bool,
}

/// The word boundaries of both links. Arrays are indexed by [`Link`].
pub struct Alignment {
    /// `None` for a clock lane that is absent or does not lock.
    link_clocks: [Option<Clock>; 2],
    master: Clock,
    /// The bit index of word 0 in the data lanes.
    data_origins: [isize; 2],
    /// The bit index of word 0 in the clock lane.
    clock_origins: [isize; 2],
    pub clock_count: usize,
    /// Every clock that locks is inverted.
    pub is_inverted: bool,
    pub findings: Vec<Finding>,
}

impl<'a> Reception<'a> {
    /// `lanes` must contain no empty lane.
    pub fn new(lanes: &'a Lanes, choices: &Choices) -> Result<Self, DecodeError> {
        let reception = Self::receive_once(Cow::Borrowed(lanes), choices)?;
        Ok(reception.receive_as_loop(choices).unwrap_or(reception))
    }

    fn receive_once(lanes: Cow<'a, Lanes>, choices: &Choices) -> Result<Self, DecodeError> {
        let alignment = Alignment::find(&lanes, choices)?;
        let words = alignment.get_words(&lanes, choices);
        let frame = Frame::find(
            &words,
            choices.mirror,
            alignment.follows_reset(),
            choices,
            0,
        );
        Ok(Self {
            lanes,
            alignment,
            frame,
            is_looped: false,
        })
    }

    /// Lanes of exactly one frame period contain every pixel, if their end is joined to their start.
    fn receive_as_loop(&self, choices: &Choices) -> Option<Self> {
        let is_intact = choices.skip_frames == 0 && self.alignment.findings.is_empty();
        let height = choices.height.filter(|_| is_intact)? as usize;
        let frame = self
            .frame
            .as_ref()
            .filter(|frame| frame.rows.len() < height)?;
        let h_total = frame.h_total? as usize;
        if self.alignment.clock_count / h_total < height {
            return None;
        }
        let lanes = bits::looped(&self.lanes, 7 * h_total)?;
        let looped = Self::receive_once(Cow::Owned(lanes), choices).ok()?;
        let frame = looped.frame.as_ref()?;
        let is_valid = frame.rows.len() == height
            && frame.findings.is_empty()
            && looped.alignment.findings.is_empty();
        is_valid.then_some(Self {
            is_looped: true,
            ..looped
        })
    }

    /// Copies the lanes, so that each begins with slot 0 of a word.
    pub fn into_sampled(self) -> Sampled {
        let Self {
            lanes, alignment, ..
        } = self;
        let clocks = alignment.clock_count.min(MAX_CLOCKS);
        let align_lane = |(lane, bytes): (Lane, &[u8])| {
            let origins = match lane.data_index() {
                Some(_) => alignment.data_origins,
                None => alignment.clock_origins,
            };
            (
                lane,
                bits::shifted(bytes, origins[lane.link() as usize], clocks),
            )
        };
        let mut sampled = Sampled {
            lanes: lanes.iter().map(align_lane).collect(),
            clocks,
            is_truncated: alignment.clock_count > MAX_CLOCKS,
            from_reset: alignment.follows_reset(),
            findings: alignment.findings,
            ..Sampled::default()
        };
        let history = &mut sampled.clock_history;
        for (link, clock) in Link::ALL.into_iter().zip(alignment.link_clocks) {
            let Some(clock) = clock else { continue };
            // Skew alone can delay a link by one word.
            if let delay @ 2.. = (clock.origin - alignment.master.origin) / 7 {
                history
                    .last_faults
                    .push((link.clock().name(), delay as usize - 1));
            } else if has_de_before(&lanes, link, clock.origin) {
                history.late_start = Some(link.clock().name());
            }
        }
        sampled
    }
}

impl Alignment {
    fn find(lanes: &Lanes, choices: &Choices) -> Result<Self, DecodeError> {
        let lengths = || lanes.iter().map(|(lane, bytes)| (bytes.len(), lane));
        let no_clock = || DecodeError::Missing("OC, EC".into());
        let (shortest, longest) = lengths().min().zip(lengths().max()).ok_or_else(no_clock)?;
        let mut findings = Vec::new();
        let byte_count = check_lengths(shortest, longest, &mut findings)?;
        let locks: [Option<(Lane, Result<Clock, String>)>; 2] = Link::ALL.map(|link| {
            let (lane, bytes) = (link.clock(), lanes.get(link.clock())?.get(..byte_count)?);
            let lock_short = |fault| clock::lock(lane, bytes, SHORT_CLOCK_WORD).or(Err(fault));
            let lock_crossed = |fault| {
                let (data_lane, clock) =
                    clock::find_crossed_clock(lanes, link, byte_count).ok_or(fault)?;
                findings.push(clock::report_crossed_clock(data_lane));
                Ok(clock)
            };
            let lock = clock::lock(lane, bytes, CLOCK_WORD).or_else(lock_short);
            Some((lane, lock.or_else(lock_crossed)))
        });
        let mut candidates: Vec<_> = locks.iter().flatten().collect();
        if candidates.is_empty() {
            return Err(no_clock());
        }
        // 1100001 may be an inverted 1100011, so it is the second choice for the master.
        candidates
            .sort_by_key(|(_, lock)| lock.as_ref().is_ok_and(|clock| clock.word != CLOCK_WORD));
        let master = choose_clock(candidates.into_iter(), &mut findings)?;
        let link_clocks = locks.map(|lock| lock.and_then(|(_, clock)| clock.ok()));
        let get_origin =
            |clock: Option<Clock>| clock.map_or(master.origin, |own| nearest_origin(&own, &master));
        let clock_origins = link_clocks.map(get_origin);
        let data_origins =
            link_clocks.map(|clock| get_origin(clock.filter(|own| own.word == master.word)));

        let words = create_words(lanes, data_origins, master.words, choices);
        let clock_words = link_clocks.map(|clock| clock.map_or(0, |clock| clock.word));
        let shifts = (master.word == SHORT_CLOCK_WORD).then_some(INVERTED_CLOCK_SHIFT);
        let shift = align::choose_shift(&words, choices.mirror, shifts.as_slice());
        let is_inverted = shift == INVERTED_CLOCK_SHIFT;
        findings.extend(align::check_clock_polarity(clock_words, is_inverted));
        Ok(Self {
            link_clocks,
            master,
            data_origins: data_origins.map(|origin| origin + shift),
            clock_origins: clock_origins.map(|origin| origin + shift),
            clock_count: master.words - usize::from(is_inverted),
            is_inverted: is_inverted && !clock_words.contains(&CLOCK_WORD),
            findings,
        })
    }

    /// Whether the clock is idle for at least two words before it starts.
    pub fn follows_reset(&self) -> bool {
        self.master.origin >= 14
    }

    /// Returns a view of `lanes` as words, in which DE is active high.
    pub fn get_words<'a>(&self, lanes: &'a Lanes, choices: &Choices) -> Words<'a> {
        create_words(lanes, self.data_origins, self.clock_count, choices)
    }
}

fn create_words<'a>(
    lanes: &'a Lanes,
    origins: [isize; 2],
    clocks: usize,
    choices: &Choices,
) -> Words<'a> {
    let de_mask = De::home(Link::Odd, choices.mirror).mask();
    let inverted_controls = if choices.de_active_low == Some(true) {
        de_mask
    } else {
        0
    };
    Words {
        lanes,
        origins,
        clocks,
        inverted_controls,
    }
}

/// Takes the length and the name of the shortest and of the longest lane. Returns the length to read.
fn check_lengths(
    (least, shortest): (usize, Lane),
    (most, longest): (usize, Lane),
    findings: &mut Vec<Finding>,
) -> Result<usize, DecodeError> {
    if least < MIN_LANE_BYTES {
        return Err(DecodeError::TooShort(shortest, least));
    }
    if least < most {
        let message = format!(
            "The lanes have unequal lengths: {shortest} is {least} bytes and {longest} is {most}. Only the first {least} of each are read. Capture every lane over the same time."
        );
        findings.push(Finding::error(FindingCode::LaneLength, message));
    }
    Ok(least)
}

/// Whether DE is high in at least two whole words before bit `origin`. A lane that idles high does not count.
fn has_de_before(lanes: &Lanes, link: Link, origin: isize) -> bool {
    let control = lanes.get(link.control()).unwrap_or_default();
    let words = (1..=origin / 7).map(|index| bits::word_at(control, origin - 7 * index));
    words
        .filter(|&word| word & DE != 0 && word != 0x7f)
        .nth(1)
        .is_some()
}
