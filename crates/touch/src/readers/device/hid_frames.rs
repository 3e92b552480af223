//! Joins HID reports into frames.
//!
//! A device with more fingers than slots splits a frame over several reports. The first gives the
//! contact count of the whole frame, and the others give 0. Slots past the count hold stale data.

use super::descriptor::{InputReport, SlotFields};
use crate::Kind;
use crate::axes::Extent;
use crate::device::MAX_CONTACTS;

/// Some devices give each report its own contact count. A full report and the next one then form
/// one frame if they have no finger in common and come within this time.
const SAME_FRAME_S: f64 = 0.0025;

/// What one slot says about a finger.
#[derive(Clone, Copy)]
pub struct Mention {
    pub id: u16,
    pub is_down: bool,
    pub x: i64,
    pub y: i64,
}

/// The reports of one frame, or one report that has no fingers.
pub struct HidFrame {
    pub kind: Kind,
    pub time: Option<f64>,
    pub bytes: Vec<u8>,
    pub mentions: Vec<Mention>,
    /// How many slots the frame should have.
    expected: usize,
}

impl HidFrame {
    pub fn is_incomplete(&self) -> bool {
        self.mentions.len() < self.expected
    }
}

#[derive(Default)]
pub struct HidFrames {
    pub all: Vec<HidFrame>,
    pub range: Option<Extent>,
    pub is_touchpad: bool,
    /// The device has one slot and no count, so each report is about one finger only.
    pub is_serial: bool,
    /// The last frame with fingers, the time of its last report, and that report's count.
    last: Option<(usize, Option<f64>, usize)>,
}

impl HidFrames {
    /// Takes the descriptor's reports, and the time and the bytes of each recorded report.
    pub fn join<'a>(
        reports: &[InputReport],
        recorded: impl Iterator<Item = (Option<f64>, &'a [u8])> + Clone,
    ) -> Self {
        let has_ids = reports.iter().any(|report| report.id.is_some());
        let look_up = |bytes: &'a [u8]| {
            let (id, data) = match bytes {
                [id, data @ ..] if has_ids => (Some(*id), data),
                _ => (None, bytes),
            };
            let report = reports
                .iter()
                .find(|report| report.id == id && !report.slots.is_empty())?;
            Some((report, data))
        };
        // A count that is always 0 is not in use.
        let mut counts = recorded.clone().filter_map(|(_, bytes)| {
            look_up(bytes).and_then(|(report, data)| report.count?.read(data))
        });
        let uses_count = counts.any(|count| count > 0);
        let mut frames = Self::default();
        for (time, bytes) in recorded {
            let kind = match look_up(bytes) {
                Some((report, data))
                    if frames.take(report, data, time, bytes, uses_count).is_some() =>
                {
                    continue;
                }
                Some(_) => Kind::ShortRead,
                None => Kind::OtherDevice,
            };
            frames.all.push(HidFrame {
                kind,
                time,
                bytes: bytes.to_vec(),
                mentions: Vec::new(),
                expected: 0,
            });
        }
        frames
    }

    /// `None` if the report is shorter than its descriptor says.
    fn take(
        &mut self,
        report: &InputReport,
        data: &[u8],
        time: Option<f64>,
        bytes: &[u8],
        uses_count: bool,
    ) -> Option<()> {
        let slots = (0..)
            .zip(&report.slots)
            .map(|(index, slot)| read_slot(slot, index, data));
        let mut slots: Vec<_> = slots.collect::<Option<_>>()?;
        let count = match report.count.filter(|_| uses_count) {
            Some(count) => Some(count.read(data)?.clamp(0, MAX_CONTACTS as i64) as usize),
            None => None,
        };
        self.is_touchpad |= report.is_touchpad;
        self.is_serial |= count.is_none() && slots.len() == 1;
        self.range = self
            .range
            .or_else(|| Extent::announced(report.slots[0].x?.range, report.slots[0].y?.range));

        let continued = self
            .last
            .zip(count)
            .and_then(|((index, then, last_count), count)| {
                let frame = &mut self.all[index];
                let is_new =
                    |slot: &Mention| frame.mentions.iter().all(|known| known.id != slot.id);
                if frame.is_incomplete() {
                    // Some devices repeat the count in each report of a frame.
                    return (count == 0 || count == frame.expected && is_new(&slots[0]))
                        .then_some(index);
                }
                let is_close = time
                    .zip(then)
                    .is_some_and(|(now, then)| now - then < SAME_FRAME_S);
                let goes_on = last_count == slots.len()
                    && (1..=slots.len()).contains(&count)
                    && is_close
                    && frame.expected < MAX_CONTACTS
                    && slots[..count].iter().all(is_new);
                frame.expected += if goes_on { count } else { 0 };
                goes_on.then_some(index)
            });
        let index = continued.unwrap_or_else(|| {
            if count == Some(0) {
                // No finger is down, but a slot may still say which one went up.
                slots.retain(|slot| !slot.is_down);
            }
            let expected = count.filter(|count| *count > 0).unwrap_or(slots.len());
            self.all.push(HidFrame {
                kind: Kind::Report,
                time,
                bytes: Vec::new(),
                mentions: Vec::new(),
                expected,
            });
            self.all.len() - 1
        });
        let frame = &mut self.all[index];
        frame.bytes.extend_from_slice(bytes);
        slots.truncate(frame.expected - frame.mentions.len());
        frame.mentions.append(&mut slots);
        self.last = Some((index, time, count.unwrap_or(0)));
        Some(())
    }
}

/// A slot without a contact id has its place in the report as its id.
fn read_slot(slot: &SlotFields, index: i64, data: &[u8]) -> Option<Mention> {
    Some(Mention {
        id: slot.id.map_or(Some(index), |id| id.read(data))? as u16,
        is_down: slot.tip?.read(data)? != 0,
        x: slot.x?.read(data)?,
        y: slot.y?.read(data)?,
    })
}
