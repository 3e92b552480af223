//! Whether a slot carried a given signal, and the fewest faults for which every slot did.

use super::lines::Line;
use super::placement::Stretch;
use super::plane::{Meant, Plane, Received};
use crate::Format;
use crate::faults::Fault;
use crate::faults::wiring::{Signal, Slot, Source, Wiring};
use std::cell::RefCell;
use std::ops::Range;

/// Faults that together reproduce the capture.
pub type Explanation = Vec<Fault>;

/// A capture, placed on a picture.
pub struct Evidence<'a> {
    pub received: &'a Received,
    /// Without a picture, only DE and the constant slots can be checked.
    pub meant: Option<&'a Meant>,
    pub format: Format,
    pub stretches: Vec<Stretch>,
    lines: &'a [Line],
    slots: Vec<Slot>,
    sound: Wiring,
    /// For each slot, the signals that were already tested.
    answers: RefCell<Vec<Vec<(Signal, bool)>>>,
}

impl<'a> Evidence<'a> {
    pub fn new(
        received: &'a Received,
        meant: Option<&'a Meant>,
        format: Format,
        lines: &'a [Line],
        stretches: Vec<Stretch>,
    ) -> Self {
        Self {
            received,
            meant,
            format,
            stretches,
            lines,
            slots: Slot::all(&format).collect(),
            sound: Wiring::new(&format, &[]),
            answers: RefCell::new(vec![Vec::new(); Slot::COUNT]),
        }
    }

    /// Every explanation with the fewest faults, if that is at most `most` (0 to 2).
    pub fn explain(&self, suspects: &[Fault], most: usize) -> Vec<Explanation> {
        if self.fits(&[]) {
            return vec![Vec::new()];
        }
        if most == 0 {
            return Vec::new();
        }
        // Every wrong colour slot must be one that a fault changes. That rules out most pairs at once.
        let wrong = self.colour_slots(|slot| !self.carries(slot, self.sound.get(slot)));
        let with_reach = |&fault: &Fault| {
            let wiring = Wiring::new(&self.format, &[fault]);
            (
                fault,
                self.colour_slots(|slot| wiring.get(slot) != self.sound.get(slot)),
            )
        };
        let suspects: Vec<_> = suspects.iter().map(with_reach).collect();
        let mut found = Vec::new();
        for &(fault, reach) in &suspects {
            if wrong & !reach == 0 && self.fits(&[fault]) {
                found.push(vec![fault]);
            }
        }
        if found.is_empty() && most >= 2 {
            for &(first, first_reach) in &suspects {
                for &(second, second_reach) in &suspects {
                    if wrong & !(first_reach | second_reach) == 0
                        && first.stage() <= second.stage()
                        && !is_same_shift(first, second)
                        && self.fits(&[first, second])
                        && first.name() != second.name()
                    {
                        found.push(vec![first, second]);
                    }
                }
            }
        }
        found
    }

    /// Whether every slot that holds no colour bit is right.
    pub fn has_right_controls(&self) -> bool {
        self.slots.iter().all(|&slot| {
            let signal = self.sound.get(slot);
            matches!(signal.source, Source::Colour { .. }) || self.carries(slot, signal)
        })
    }

    /// One bit for each slot that should hold a colour bit and passes the test.
    fn colour_slots(&self, test: impl Fn(Slot) -> bool) -> u64 {
        let is_colour = |slot| matches!(self.sound.get(slot).source, Source::Colour { .. });
        let slots = self
            .slots
            .iter()
            .filter(|&&slot| is_colour(slot) && test(slot));
        slots.map(|slot| 1 << slot.0).sum()
    }

    fn fits(&self, faults: &[Fault]) -> bool {
        let wiring = Wiring::new(&self.format, faults);
        self.slots
            .iter()
            .all(|&slot| self.carries(slot, wiring.get(slot)))
    }

    pub fn carries(&self, slot: Slot, signal: Signal) -> bool {
        let answers = &mut self.answers.borrow_mut()[slot.0];
        if let Some(&(_, answer)) = answers.iter().find(|(tested, _)| *tested == signal) {
            return answer;
        }
        let answer = self.test(slot, signal);
        answers.push((signal, answer));
        answer
    }

    /// Data during blanking is never compared, because transmitters may send anything there.
    fn test(&self, slot: Slot, Signal { source, inverted }: Signal) -> bool {
        let plane = self.received.plane(slot);
        let stays = |high| {
            self.stretches
                .iter()
                .all(|part| plane.stays(part.clocks.clone(), high))
        };
        match source {
            Source::Low => stays(inverted),
            Source::Steady if self.sound.get(slot).source == Source::Steady => true,
            Source::Steady => {
                // A slipped lane brings one clock of blanking into each end of a line.
                let inner = |part: &Stretch| part.clocks.start + 1..part.clocks.end - 1;
                let stays = |high| {
                    self.stretches
                        .iter()
                        .all(|part| plane.stays(inner(part), high))
                };
                stays(false) || stays(true)
            }
            Source::De { clock } => self.frames_the_lines(plane, (-clock).into(), inverted),
            Source::Colour { bit, pixel } => self.meant.is_none_or(|meant| {
                let links = self.format.links as i8;
                let wanted = meant.plane(pixel.rem_euclid(links) as usize, bit);
                let delay = -isize::from(pixel.div_euclid(links));
                self.stretches.iter().all(|part| {
                    let arrival = delayed(&part.clocks, delay, part.clocks.clone());
                    let from = part.in_picture(arrival.start - delay, &self.format);
                    plane.equals(arrival, wanted, from, inverted)
                })
            }),
        }
    }

    fn frames_the_lines(&self, plane: &Plane, delay: isize, inverted: bool) -> bool {
        // A slipped lane's first and last clock hold a bit from outside the capture.
        let inside = 1..self.received.clocks - 1;
        let has_level = |clocks: &Range<isize>, high: bool| {
            plane.stays(delayed(clocks, delay, inside.clone()), high != inverted)
        };
        let mut end = 1;
        let lines_fit = self.lines.iter().all(|line| {
            let gap = std::mem::replace(&mut end, line.active.end)..line.active.start;
            has_level(&gap, false) && has_level(&line.active, true)
        });
        lines_fit && has_level(&(end..inside.end), false)
    }
}

/// Two shifts of the colours add up to one shift, and so do two shifts of the clock's word.
fn is_same_shift(first: Fault, second: Fault) -> bool {
    matches!(
        (first, second),
        (Fault::DataShifted(..), Fault::DataShifted(..))
            | (Fault::ClockShifted(_), Fault::ClockShifted(_))
    )
}

fn delayed(clocks: &Range<isize>, delay: isize, within: Range<isize>) -> Range<isize> {
    (clocks.start + delay).max(within.start)..(clocks.end + delay).min(within.end)
}
