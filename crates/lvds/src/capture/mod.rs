//! A capture of any transmitter, decoded at its own size.
//!
//! `find` chooses the signals, `sample` makes words of them, and `frame` finds the lines. None of
//! these knows a panel. [`judge`] compares the result with one, and [`decode()`] draws it at a panel's size.

mod align;
mod check;
mod clock;
mod de;
mod decode;
mod dump;
mod files;
mod find;
mod frame;
mod judge;
mod lanes;
mod lines;
mod report;
mod roles;
mod sample;
mod segments;
mod syncs;
mod totals;
mod unknown;

pub use super::Receiver;
pub use check::{CaptureCheck, add_pixel_check};
pub use de::De;
pub use decode::{Decoded, decode, decode_aligned};
pub use dump::{Dump, read_vcd};
pub use files::{MAX_FILE_BYTES, is_capture};
pub use frame::Frame;
pub use judge::judge;
pub use lanes::DecodeError;
pub use report::Report;
pub use roles::{Assignment, Form};
pub use sample::MAX_CLOCKS;

use super::bundle::{Bundle, ReadError};
use super::{Format, Kernel, Lane, Lanes, Link, bits};
use lanes::Reception;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::format_size_and_limit;
use panelsheet_spec::Mapping;
use sample::Sampled;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum CaptureError {
    #[error(transparent)]
    File(#[from] panelsheet_signals::Error),
    #[error(transparent)]
    Bundle(#[from] ReadError),
    #[error(transparent)]
    Lanes(#[from] DecodeError),
    #[error("The capture is {}. Record fewer signals, or a shorter time.", format_size_and_limit(*.0 as f64, *.1 as f64))]
    TooLarge(u64, u64),
    #[error("A dump or a table holds a whole capture. Give one, with no other files.")]
    Mixed,
    #[error("The capture has no signal “{0}”. Give its whole path, such as bench.tx.data[0].")]
    NoSuchSignal(String),
    #[error(
        "A signal cannot be assigned to “{0}”. Use O0 to O3, OC, E0 to E3, EC, R, G, B, DE or CLK."
    )]
    NoSuchRole(String),
    #[error("The signal “{path}” has {width} bits, but {role} needs {needed}.")]
    WrongWidth {
        role: String,
        path: String,
        width: usize,
        needed: &'static str,
    },
    #[error(
        "The chosen signals mix serial lanes, 7-bit words and an RGB bus. Choose signals of one kind."
    )]
    MixedForms,
    #[error(
        "The number of frames to skip is {0}, but the capture has only {1}. Skip fewer frames."
    )]
    NoFramesLeft(u32, u32),
    #[error(
        "The words change on both edges of “{0}”, and a line has twice the words of one link. So they may carry both links in turn, which cannot be read. Record each link's words, or the pins."
    )]
    WordsOnBothEdges(String),
    #[error(
        "The times in the column “{0}” have too few digits: signals change twice at the same time. A spreadsheet rounds them when it saves the file. Export the capture again, and use that file unchanged."
    )]
    RoundedTimes(String),
}

/// What the user says about a capture.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choices {
    pub mapping: Option<Mapping>,
    /// The mapping of four lanes where nothing states one. `None` means `vesa-24`.
    pub usual_mapping: Option<Mapping>,
    /// The slots of every data lane are reversed.
    pub mirror: bool,

    /// The polarity of DE that counts as right. `None` means a manifest's, or else active high.
    pub de_active_low: Option<bool>,
    /// Pairs of a role, such as `O2`, and a signal's path. An empty path leaves the role out.
    pub assigned: Vec<(String, String)>,
    /// The expected active clocks of a line. DE is not searched for if its own slot matches this.
    pub h_active: Option<u32>,
    /// The expected pixels of a line. It decides between two readings of a bus that both fit.
    pub width: Option<u32>,
    /// With this, the bottom of one frame and the top of the next can be joined into a picture.
    pub height: Option<u32>,
    /// The number of frames at the start that are not read. A frame that the capture cuts counts as one.
    pub skip_frames: u32,
}

/// The timing of serial lanes' edges. Each value is a share of the clock period.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct EdgeTiming {
    /// The lane whose edges lie farthest from its clock's on average. Above 0, the data is late.
    pub skew: Option<(Lane, f64)>,
    /// The largest difference between one clock period and the next.
    pub jitter: f64,
    /// How far the recorded time of an edge may be from the truth.
    pub resolution: f64,
}

#[derive(Clone, Debug)]
pub struct Capture {
    /// Each begins with slot 0 of a word. No fault is repaired. Empty if no clock was found.
    pub lanes: Lanes,
    pub clocks: usize,
    pub links: u32,
    /// `None` for an RGB bus.
    pub mapping: Option<Mapping>,
    /// The mapping by which an RGB bus was made into lanes.
    pub bus_mapping: Option<Mapping>,
    /// The user or a manifest stated the mapping. The lanes themselves do not show it.
    pub mapping_is_stated: bool,
    pub mirror: bool,
    /// The input was words or a bus, whose bit order says nothing about mirroring.
    pub is_in_wire_order: bool,
    /// `None` if nothing repeats by line.
    pub frame: Option<Frame>,
    /// Only where measured.
    pub clock_mhz: Option<f64>,
    pub manifest_clock_mhz: Option<f64>,
    pub edges: Option<EdgeTiming>,
    /// `None` for lane files.
    pub form: Option<Form>,
    pub assigned: Vec<Assignment>,
    /// The paths of the file's wires and vectors, for the user to choose from.
    pub signals: Vec<String>,
    /// The lowest and the highest frequency, each a mean over a few hundred clocks.
    pub clock_range_mhz: Option<(f64, f64)>,
    /// The index of this segment's first frame in the whole capture.
    pub first_frame: u32,
    /// The other segments with a picture, if the dump pauses or its clock is interrupted.
    pub other_segments: Vec<Capture>,
    /// The length of the longest segment without DE that follows a picture.
    pub blank_clocks: usize,
    pub pause_count: u32,
    pub skipped_frame_count: u32,
    /// What concerns the file and its clocks. What concerns DE is in `frame`.
    pub findings: Vec<Finding>,
}

impl Capture {
    /// From lanes that may begin at any bit.
    pub fn from_lanes(mut lanes: Lanes, choices: &Choices) -> Result<Self, CaptureError> {
        for lane in Lane::ALL {
            if lanes.get(lane).is_some_and(<[u8]>::is_empty) {
                lanes.remove(lane);
            }
        }
        let reception = Reception::new(&lanes, choices)?;
        let is_looped = reception.is_looped;
        let mut capture = Self::from_segments(vec![reception.into_sampled()], choices)?;
        if is_looped && let Some(frame) = &mut capture.frame {
            frame.findings.push(frame::report_joined_frames());
            // The other extents repeat the lines of the whole frame.
            let height = frame.rows.len();
            frame
                .extents
                .retain(|extent| extent.is_whole || extent.line_count >= height);
        }
        Ok(capture)
    }

    fn from_bundle(bundle: Bundle, choices: &Choices) -> Result<Self, CaptureError> {
        let mut choices = choices.clone();
        if let Some(manifest) = &bundle.manifest {
            (choices.mapping, choices.mirror) = (Some(manifest.mapping), manifest.mirror);
            choices.de_active_low.get_or_insert(manifest.de_active_low);
        }
        let mut capture = Self::from_lanes(bundle.lanes, &choices)?;
        capture.findings.splice(..0, bundle.findings);
        if let Some((manifest, frame)) = bundle.manifest.zip(capture.frame.as_mut()) {
            let timing = manifest.timing;
            capture.manifest_clock_mhz = Some(timing.clock_mhz);
            // Such lanes hold exactly one frame, so their length measures it.
            let is_one_frame =
                u64::from(timing.h_total) * u64::from(timing.v_total) == capture.clocks as u64;
            if is_one_frame
                && frame.rows.first() == Some(&0)
                && let [extent] = &mut frame.extents[..]
            {
                (extent.is_whole, extent.next_start) = (true, Some(capture.clocks));
                frame.idle_clocks = 0;
                (frame.top_seen, frame.bottom_seen, frame.width_seen) = (true, true, true);
                frame.v_total = frame.h_total.map(|h_total| capture.clocks as u32 / h_total);
            }
        }
        Ok(capture)
    }

    fn new(sampled: Sampled, choices: &Choices, first_frame: u32) -> Self {
        let mirror = choices.mirror && !sampled.is_in_wire_order;
        let frame = Frame::find(
            &sampled.words(),
            mirror,
            sampled.from_reset,
            choices,
            first_frame,
        );
        let first_pixel = frame.as_ref().map_or(0, |frame| frame.first_pixel);
        let has = |lane: Lane| sampled.lanes.get(lane).is_some();
        let links = 1 + u32::from(Link::Even.data().into_iter().any(has));
        let has_fourth_lane = has(Lane::O3) || has(Lane::E3);
        let usual = match has_fourth_lane {
            true => choices.usual_mapping.unwrap_or(Mapping::Vesa24),
            false => Mapping::Jeida18,
        };
        let needed = Link::ALL[..links as usize]
            .iter()
            .flat_map(|link| link.data());
        let needed = needed.filter(|lane| has_fourth_lane || lane.data_index() != Some(3));
        let missing = needed
            .filter(|&lane| sampled.clocks > 0 && !has(lane))
            .map(|lane| {
                let message =
                    format!("Lane {lane} is missing or empty, so its bits are read as 0.");
                Finding::error(FindingCode::LaneMissing, message)
            });
        let mut faults: Vec<_> = missing.collect();
        if let Some(frame) = &frame {
            let uses_fourth_lane = choices.mapping.unwrap_or(usual) != Mapping::Jeida18;
            faults.extend(unknown::check_unknown_bits(
                &sampled,
                frame.de,
                &frame.pulses,
                uses_fourth_lane,
            ));
            faults.extend(sampled.clock_history.check_from(first_pixel));
        }
        Self {
            lanes: sampled.lanes,
            clocks: sampled.clocks,
            links,
            mapping: sampled
                .bus_mapping
                .is_none()
                .then(|| choices.mapping.unwrap_or(usual)),
            bus_mapping: sampled.bus_mapping,
            mapping_is_stated: choices.mapping.is_some(),
            mirror,
            is_in_wire_order: sampled.is_in_wire_order,
            frame,
            clock_mhz: sampled.clock_mhz.map(round_clock),
            manifest_clock_mhz: None,
            edges: sampled.edges,
            form: None,
            assigned: Vec::new(),
            signals: Vec::new(),
            clock_range_mhz: sampled.clock_history.get_range_mhz(first_pixel),
            first_frame,
            other_segments: Vec::new(),
            blank_clocks: 0,
            pause_count: 0,
            skipped_frame_count: 0,
            findings: [sampled.findings, faults].concat(),
        }
    }

    /// Slot 0 is bit 6. A lane that is absent reads 0.
    pub fn word(&self, lane: Lane, clock: usize) -> u8 {
        bits::word(self.lanes.get(lane).unwrap_or_default(), clock)
    }

    pub fn width(&self) -> u32 {
        self.frame
            .as_ref()
            .map_or(0, |frame| frame.h_active as u32 * self.links)
    }

    pub fn height(&self) -> u32 {
        self.frame
            .as_ref()
            .map_or(0, |frame| frame.rows.len() as u32)
    }

    fn format(&self) -> Format {
        Format {
            width: self.width(),
            height: self.height(),
            links: self.links,
            mapping: self.mapping.or(self.bus_mapping).unwrap_or(Mapping::Vesa24),
            mirror: self.mirror,
            de_active_low: false,
            syncs: None,
            h_total: 0,
            v_total: 0,
        }
    }

    /// The whole lines of the frame.
    pub fn rgba(&self) -> Vec<u8> {
        let (format, Some(frame)) = (self.format(), &self.frame) else {
            return Vec::new();
        };
        let links = decode::list_link_bits(&format, &de::Words::new(&self.lanes, self.clocks));
        let mut rgba = vec![0; format.rgba_bytes()];
        for (row, &first) in rgba
            .chunks_exact_mut(format.width as usize * 4)
            .zip(&frame.rows)
        {
            Kernel::Fastest.unpack(&format, &links, first, row);
        }
        rgba
    }

    /// Everything that is wrong with the capture itself, whichever panel it is meant for.
    pub fn all_findings(&self) -> Vec<Finding> {
        let mut findings = self.findings.clone();
        findings.extend(self.frame.iter().flat_map(|frame| frame.findings.clone()));
        let message = match &self.frame {
            None if self.clocks == 0 => return findings,
            None => {
                "DE was not found: no bit of the lanes repeats by line. Check that lane 2 is connected, and that the capture reaches the first active line."
            }
            Some(frame) if frame.rows.is_empty() => {
                "The capture holds no whole line. Record a longer time."
            }
            Some(frame) => {
                let message = "No line begins and ends inside the capture, so the lines may be longer than shown. Record at least two lines.";
                findings.extend(
                    (!frame.width_seen).then(|| Finding::note(FindingCode::LineCut, message)),
                );
                return findings;
            }
        };
        findings.push(Finding::error(FindingCode::NoPicture, message));
        findings
    }
}

/// Keeps six digits, so that the rounded times of a dump do not push a clock over its limit.
fn round_clock(mhz: f64) -> f64 {
    let scale = 10_f64.powi(5 - mhz.log10().floor() as i32);
    (mhz * scale).round() / scale
}
