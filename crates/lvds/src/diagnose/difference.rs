//! Where the received picture differs from the one that was meant.

use super::evidence::Evidence;
use super::placement::Stretch;
use super::plane::{Meant, STEP};
use crate::faults::wiring::{Signal, Slot, Source, Wiring};
use crate::mapping::{self, Bit};
use crate::{Link, Picture};
use panelsheet_spec::Mapping;
use serde::{Deserialize, Serialize};

const WRONG: [u8; 4] = [255, 0, 255, 255];
const NOT_CAPTURED: [u8; 4] = [0, 0, 0, 0];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ts_rs::TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "PictureComparison")]
pub struct Comparison {
    /// The pattern that was recognised. Null if a picture was given.
    pub pattern: Option<crate::patterns::Pattern>,
    /// Pixels that are in the capture more than once count each time.
    pub compared_pixels: u32,
    pub wrong_pixels: u32,
    pub first_wrong: Option<WrongPixel>,
    /// The index of the first frame with a wrong pixel, counted from 0. Null if no pixel is wrong.
    pub frame: Option<u32>,
    /// Later frames were compared, and only the first one has wrong pixels.
    #[serde(skip)]
    pub(super) is_only_first_frame_wrong: bool,
    /// The first wrong pixel's position in the difference picture.
    #[serde(skip)]
    pub difference_position: (u32, u32),
    /// The first and the last row of the picture that the capture holds, counted from 0.
    pub rows: (u32, u32),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ts_rs::TS)]
pub struct WrongPixel {
    /// `x` and `y` are in the picture that was given, even if the source fits it to the panel.
    pub x: u32,
    pub y: u32,
    /// Six hex digits, as in `C83A65`.
    pub expected: String,
    pub received: String,
}

/// The slots that should hold a link's colour bits, each with its [`Bit::colour_index`].
fn colour_slots(evidence: &Evidence, link: Link) -> Vec<(Slot, u8)> {
    let sound = Wiring::new(&evidence.format, &[]);
    let of_link = Slot::all(&evidence.format).filter(|slot| slot.lane().link() == link);
    let colour = |slot| match sound.get(slot).source {
        Source::Colour { bit, .. } => Some((slot, bit)),
        _ => None,
    };
    of_link.filter_map(colour).collect()
}

/// The difference picture has the captured rows: wrong pixels in magenta on a dim copy of `picture`.
/// A level within `tolerance` of the picture's counts as right.
pub fn compare(
    evidence: &Evidence,
    meant: &Meant,
    picture: &Picture,
    tolerance: u8,
) -> (Comparison, Picture) {
    let (format, stretches) = (&evidence.format, &evidence.stretches);
    let (width, links) = (format.width as usize, format.used_links());
    let slots: Vec<_> = links
        .iter()
        .map(|&link| colour_slots(evidence, link))
        .collect();
    let rows = || stretches.iter().map(|part| part.row as u32);
    let (top, bottom) = (rows().min().unwrap_or(0), rows().max().unwrap_or(0));
    let mut comparison = Comparison {
        pattern: None,
        compared_pixels: 0,
        wrong_pixels: 0,
        first_wrong: None,
        frame: None,
        is_only_first_frame_wrong: false,
        difference_position: (0, 0),
        rows: (top, bottom),
    };
    let pixels = picture.rgba.as_chunks::<4>().0;
    let mut drawn = vec![NOT_CAPTURED; width * (bottom - top + 1) as usize];
    let mut last_wrong_frame = None;
    for part in stretches {
        let wrong: Vec<_> = (0..links.len())
            .map(|link| match tolerance {
                0 => wrong_clocks(evidence, meant, part, link, &slots[link]),
                _ => find_clocks_out_of_tolerance(
                    evidence,
                    meant,
                    part,
                    link,
                    &slots[link],
                    tolerance,
                ),
            })
            .collect();
        for (index, clock) in (0..).zip(part.clocks.clone()) {
            for (link, wrong) in wrong.iter().enumerate() {
                let at = part.in_picture(clock, format) as usize * links.len() + link;
                let target = &mut drawn[at - top as usize * width];
                comparison.compared_pixels += 1;
                if wrong[(index / STEP) as usize] >> (index % STEP) & 1 == 1 {
                    *target = WRONG;
                    comparison.wrong_pixels += 1;
                    comparison.frame.get_or_insert(part.frame);
                    last_wrong_frame = Some(part.frame);
                    comparison.first_wrong.get_or_insert_with(|| WrongPixel {
                        x: (at % width) as u32,
                        y: part.row as u32,
                        expected: hex(&slots[link], |(_, bit)| {
                            pixels[at][usize::from(bit / 8)] >> (bit % 8) & 1 == 1
                        }),
                        received: hex(&slots[link], |(slot, _)| {
                            evidence.received.plane(slot).bit(clock)
                        }),
                    });
                } else if *target != WRONG {
                    let grey = pixels[at][..3].iter().map(|level| level / 8).sum();
                    *target = [grey, grey, grey, 255];
                }
            }
        }
    }
    let has_later_frame = stretches.last().is_some_and(|part| part.frame > 0);
    comparison.is_only_first_frame_wrong = last_wrong_frame == Some(0) && has_later_frame;
    if let Some(first) = &comparison.first_wrong {
        comparison.difference_position = (first.x, first.y - top);
    }
    let difference = Picture {
        width: format.width,
        height: bottom - top + 1,
        rgba: drawn.into_flattened(),
    };
    (comparison, difference)
}

/// One bit for each clock of a stretch, in groups of [`STEP`].
fn wrong_clocks(
    evidence: &Evidence,
    meant: &Meant,
    part: &Stretch,
    link: usize,
    slots: &[(Slot, u8)],
) -> Vec<u64> {
    let mut wrong = vec![0; part.clocks.len().div_ceil(STEP as usize)];
    let from = part.in_picture(part.clocks.start, &evidence.format);
    for &(slot, bit) in slots {
        let got = evidence.received.plane(slot).pieces(part.clocks.clone());
        let wanted = meant
            .plane(link, bit)
            .pieces(from..from + part.clocks.len() as isize);
        for (wrong, ((got, _), (wanted, _))) in wrong.iter_mut().zip(got.zip(wanted)) {
            *wrong |= got ^ wanted;
        }
    }
    wrong
}

/// As [`wrong_clocks`], for the clocks in which a colour differs by more than `tolerance` levels.
fn find_clocks_out_of_tolerance(
    evidence: &Evidence,
    meant: &Meant,
    part: &Stretch,
    link: usize,
    slots: &[(Slot, u8)],
    tolerance: u8,
) -> Vec<u64> {
    let mut differences = vec![[0_i16; 3]; part.clocks.len()];
    let from = part.in_picture(part.clocks.start, &evidence.format);
    for &(slot, bit) in slots {
        let received = evidence.received.plane(slot).pieces(part.clocks.clone());
        let expected = meant
            .plane(link, bit)
            .pieces(from..from + part.clocks.len() as isize);
        let groups = differences.chunks_mut(STEP as usize);
        for (group, ((received, _), (expected, _))) in groups.zip(received.zip(expected)) {
            for (index, levels) in group.iter_mut().enumerate() {
                let difference = (received >> index & 1) as i16 - (expected >> index & 1) as i16;
                levels[usize::from(bit / 8)] += difference << (bit % 8);
            }
        }
    }
    let is_wrong = |levels: &[i16; 3]| levels.iter().any(|level| level.abs() > tolerance.into());
    let to_mask = |group: &[[i16; 3]]| {
        (group.iter().rev()).fold(0, |mask, levels| mask << 1 | u64::from(is_wrong(levels)))
    };
    differences.chunks(STEP as usize).map(to_mask).collect()
}

/// Whether a colour bit never changes, although it changes within most lines of the picture.
/// The differences between two JPEG decoders cannot cause that.
pub fn has_stuck_bit(evidence: &Evidence, meant: &Meant) -> bool {
    let (format, stretches) = (&evidence.format, &evidence.stretches);
    let is_stuck = |link: usize, (slot, bit): (Slot, u8)| {
        let is_changing = |part: &&Stretch| {
            let from = part.in_picture(part.clocks.start, format);
            let clocks = from..from + part.clocks.len() as isize;
            meant.plane(link, bit).fingerprint(clocks).is_some()
        };
        (evidence.carries(slot, Signal::LOW) || evidence.carries(slot, Signal::HIGH))
            && stretches.iter().filter(is_changing).count() * 2 > stretches.len()
    };
    let mut links = format.used_links().iter().enumerate();
    links.any(|(index, &link)| {
        colour_slots(evidence, link)
            .into_iter()
            .any(|slot| is_stuck(index, slot))
    })
}

fn hex(slots: &[(Slot, u8)], is_set: impl Fn((Slot, u8)) -> bool) -> String {
    let set = slots.iter().filter(|&&slot| is_set(slot));
    let colour: u32 = set.map(|(_, bit)| 1 << bit).sum();
    format!("{:06X}", colour.swap_bytes() >> 8)
}

/// For each wrong slot whose signal can be recognised, a phrase such as "R0 on link O carries G7".
pub fn trace_bits(evidence: &Evidence) -> Vec<String> {
    let format = &evidence.format;
    let names: Vec<Bit> = mapping::colour_bits(Mapping::Vesa24);
    let mut traced = Vec::new();
    for (own_pixel, &link) in (0..).zip(format.used_links()) {
        let mut slots = colour_slots(evidence, link);
        slots.sort_by_key(|&(_, bit)| bit);
        for (slot, own_bit) in slots {
            let carries = |signal| evidence.carries(slot, signal);
            let colour = |bit, pixel| Source::Colour { bit, pixel };
            if carries(colour(own_bit, own_pixel).into()) {
                continue;
            }
            let mut sources = [0, -1, 1, -2, 2].into_iter().flat_map(|step: i8| {
                let bits = [own_bit].into_iter().chain(0..24);
                bits.flat_map(move |bit| [(step, bit, false), (step, bit, true)])
            });
            let finding = if carries(Signal::LOW) {
                "is always low".to_owned()
            } else if carries(Signal::HIGH) {
                "is always high".to_owned()
            } else if let Some((step, bit, inverted)) = sources.find(|&(step, bit, inverted)| {
                let source = colour(bit, own_pixel + step);
                carries(Signal { source, inverted })
            }) {
                let inverted = if inverted { "inverted " } else { "" };
                let pixel = match step {
                    0 => String::new(),
                    _ => format!(" of pixel x{step:+}"),
                };
                format!("carries {inverted}{}{pixel}", names[usize::from(bit)])
            } else {
                continue;
            };
            let (name, lane) = (names[usize::from(own_bit)], slot.lane());
            traced.push(format!("{name} (lane {lane}) {finding}"));
        }
    }
    traced
}
