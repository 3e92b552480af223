//! Finds where words begin in lanes of bits.

use super::de::{self, Words};
use super::sample::Sampled;
use crate::mapping::{CLOCK_WORD, SHORT_CLOCK_WORD};
use crate::{Lane, Link, bits};
use panelsheet_base::finding::{Finding, FindingCode};

/// With its wires swapped, 1100011 reads 0011100. That is 1100001 again, begun at another slot:
/// the true words begin this many bits later.
pub const INVERTED_CLOCK_SHIFT: isize = 4;

pub fn repeated_lane(word: u8, clocks: usize) -> Vec<u8> {
    let mut bytes = bits::repeated(word).to_be_bytes()[1..].repeat(clocks.div_ceil(8));
    bits::truncate(&mut bytes, 7 * clocks);
    bytes
}

/// Returns the shift in bits, 0 or one of `shifts`, with which DE fits its slot best.
pub fn choose_shift(words: &Words, mirrored: bool, shifts: &[isize]) -> isize {
    if shifts.is_empty() {
        return 0;
    }
    let measure_misfit = |shift: &isize| {
        let origins = words.origins.map(|origin| origin + shift);
        de::misfit(&Words { origins, ..*words }, mirrored)
    };
    let candidates = [0].into_iter().chain(shifts.iter().copied());
    candidates.min_by_key(measure_misfit).unwrap_or(0)
}

/// Reports each clock that reads 1100001 because it is inverted. `clock_words` is indexed by [`Link`].
pub fn check_clock_polarity(clock_words: [u8; 2], is_master_inverted: bool) -> Vec<Finding> {
    // One transmitter does not use both patterns.
    let is_inverted = is_master_inverted || clock_words.contains(&CLOCK_WORD);
    let links = Link::ALL.into_iter().zip(clock_words);
    let inverted = links.filter(|&(_, word)| is_inverted && word == SHORT_CLOCK_WORD);
    let to_finding = |(link, _): (Link, u8)| {
        let message = format!(
            "The clock on {} is inverted: it reads 0011100, not 1100011. Swap its + and − wires.",
            link.clock()
        );
        Finding::error(FindingCode::ClockInverted, message)
    };
    inverted.map(to_finding).collect()
}

/// Moves the word boundary where the clock leaves a doubt and DE settles it. `skew_shift` is a
/// move by one bit that large skew could explain. Returns that move if it was made, or else 0.
pub fn settle(sampled: &mut Sampled, skew_shift: Option<isize>) -> isize {
    let words = sampled.words();
    let clock_words = Link::ALL.map(|link| words.word(link.clock(), 0));
    let master_is_short = clock_words.into_iter().find(|&word| word != 0) == Some(SHORT_CLOCK_WORD);
    let shifts = skew_shift
        .into_iter()
        .chain(master_is_short.then_some(INVERTED_CLOCK_SHIFT));
    let shift = choose_shift(&words, false, &shifts.collect::<Vec<_>>());
    let is_inverted = shift == INVERTED_CLOCK_SHIFT;
    sampled
        .findings
        .extend(check_clock_polarity(clock_words, is_inverted));
    if shift != 0 {
        sampled.clocks -= usize::from(is_inverted);
        for lane in Lane::ALL {
            let buffers = [sampled.lanes.get_mut(lane), sampled.unknown.get_mut(lane)];
            for bytes in buffers.into_iter().flatten() {
                let is_kept = lane.data_index().is_none() && !is_inverted;
                *bytes = bits::shifted(bytes, if is_kept { 0 } else { shift }, sampled.clocks);
            }
        }
    }
    if is_inverted { 0 } else { shift }
}
