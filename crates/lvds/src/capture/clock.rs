//! Word boundaries from a clock lane.

use super::DecodeError;
use crate::mapping::CLOCK_WORD;
use crate::{Lane, Lanes, Link, bits};
use panelsheet_base::finding::{Finding, FindingCode};

/// A clock, from its first good word to its last.
#[derive(Clone, Copy)]
pub struct Clock {
    /// The pattern that it repeats.
    pub word: u8,
    /// The bit at which the first good word begins.
    pub origin: isize,
    pub words: usize,
    /// The first bit of the first bad word after `origin`.
    pub lost_at: Option<isize>,
}

/// Locks on to a clock that repeats `word`, or says what is wrong with it. It may be idle at first, as in a reset.
pub fn lock(lane: Lane, bytes: &[u8], word: u8) -> Result<Clock, String> {
    let Some(mut origin) = first_run(bytes, word) else {
        return Err(describe_fault(lane, bytes));
    };
    let good = |bit| bits::word_at(bytes, bit) == word;
    while good(origin - 7) {
        origin -= 7;
    }
    let end = origin + 7 * bits::run_length(bytes, origin, usize::MAX, word, 0x7f) as isize;
    // A cut word and the padding of the last byte are not faults.
    let length = bytes.len() as isize * 8;
    let lost_at = (length - end >= 14).then_some(end);
    let rest = 0..(length - end) / 7;
    let last = rest.rev().find(|index| good(end + 7 * index));
    Ok(Clock {
        word,
        origin,
        words: ((end - origin) / 7 + last.map_or(0, |index| index + 1)) as usize,
        lost_at,
    })
}

/// Where `word` is found eight times in a row.
fn first_run(bytes: &[u8], word: u8) -> Option<isize> {
    let run = bits::repeated(word);
    let probes = (0..bytes.len() as isize * 8).step_by(56);
    probes
        .filter(|&probe| ![0, bits::repeated(0x7f)].contains(&bits::group(bytes, probe)))
        .find_map(|probe| (probe..probe + 7).find(|&bit| bits::group(bytes, bit) == run))
}

fn describe_fault(lane: Lane, bytes: &[u8]) -> String {
    // The last byte may hold padding.
    let body = bytes.split_last().map_or(bytes, |(_, body)| body);
    let stuck_at = |level: u8| body.iter().all(|&byte| byte == level);
    if stuck_at(0) || stuck_at(0xff) {
        format!("The clock on {lane} is dead: it never changes.")
    } else if first_run(bytes, !CLOCK_WORD & 0x7f).is_some() {
        format!(
            "The clock on {lane} is inverted: it reads 0011100, not 1100011. Swap its + and − wires."
        )
    } else {
        format!(
            "Lane {lane} carries no clock: it never repeats 1100011. Check which signal it is, and that it has one sample a bit."
        )
    }
}

/// Each link follows its own clock, from the word boundary that is nearest to the master's.
pub fn nearest_origin(own: &Clock, master: &Clock) -> isize {
    master.origin + (own.origin - master.origin + 3).rem_euclid(7) - 3
}

/// The clock that runs longest becomes the master, which all links are aligned to.
pub fn choose_clock<'a>(
    clocks: impl Iterator<Item = &'a (Lane, Result<Clock, String>)>,
    findings: &mut Vec<Finding>,
) -> Result<Clock, DecodeError> {
    let mut master: Option<Clock> = None;
    let mut faults = Vec::new();
    for (lane, clock) in clocks {
        match clock {
            Ok(clock) => {
                if let Some(bit) = clock.lost_at {
                    let message = format!(
                        "The clock on {lane} stops or slips at bit {bit}, so what follows may be wrong. Check the capture for dropped samples."
                    );
                    findings.push(Finding::error(FindingCode::ClockLost, message));
                }
                // Skew alone can make one link a word shorter than the other.
                if master.is_none_or(|master| clock.words > master.words + 1) {
                    master = Some(*clock);
                }
            }
            Err(fault) => faults.push(fault.as_str()),
        }
    }
    let master = master.ok_or_else(|| DecodeError::NoClock(faults.join(" ")))?;
    for fault in faults {
        findings.push(Finding::error(
            FindingCode::ClockDead,
            format!("{fault} The other link's clock is used instead."),
        ));
    }
    Ok(master)
}

/// Returns the data lane of `link` that repeats the clock's word in all of its first `byte_count` bytes.
pub fn find_crossed_clock(lanes: &Lanes, link: Link, byte_count: usize) -> Option<(Lane, Clock)> {
    link.data().into_iter().find_map(|lane| {
        let clock = lock(lane, lanes.get(lane)?.get(..byte_count)?, CLOCK_WORD).ok()?;
        clock.lost_at.is_none().then_some((lane, clock))
    })
}

pub fn report_crossed_clock(lane: Lane) -> Finding {
    let message = format!(
        "Lane {} carries no clock, and {lane} repeats 1100011, so {lane} is read as the clock. Check whether the two pairs are crossed.",
        lane.link().clock()
    );
    Finding::error(FindingCode::ClockDead, message)
}
