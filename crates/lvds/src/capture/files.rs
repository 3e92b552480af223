//! From files of any kind to a capture.

use super::find::Finder;
use panelsheet_base::signature::{FileFormat, detect_format};

use super::{Capture, CaptureError, Choices};
use crate::bundle::{self, MAX_ZIP_BYTES};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_signals::{self as signals, Error, OPENING_BYTES, Recording};
use std::io::{Read, Seek, SeekFrom};

/// A file is streamed, so this bounds only the time that reading takes.
pub const MAX_FILE_BYTES: u64 = 16 << 30;

/// WLF, GHW, WDB and SAL cannot be read. They count so that their refusal can say what to do.
const RECORDING_ENDINGS: [&str; 9] = [
    ".vcd", ".fst", ".sr", ".csv", ".tsv", ".wlf", ".ghw", ".wdb", ".sal",
];

/// Whether a file of this name is meant for decoding, and is not a picture to encode.
pub fn is_capture(name: &str) -> bool {
    has_ending(name, &[".zip", ".bin"])
        || has_ending(name, &RECORDING_ENDINGS)
        || bundle::lane_of(name).is_some()
}

fn has_ending(name: &str, endings: &[&str]) -> bool {
    let name = name.to_ascii_lowercase();
    endings.iter().any(|ending| name.ends_with(ending))
}

fn size_within(source: &mut impl Seek, limit: u64) -> Result<u64, CaptureError> {
    match source.seek(SeekFrom::End(0)).map_err(Error::from)? {
        size if size > limit => Err(CaptureError::TooLarge(size, limit)),
        size => Ok(size),
    }
}

fn read_start(source: &mut (impl Read + Seek), most: u64) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    source.rewind()?;
    source.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

impl Capture {
    /// Reads a dump, a table, a sigrok session or a zip of lanes.
    pub fn read(source: impl Read + Seek, choices: &Choices) -> Result<Self, CaptureError> {
        Self::read_files(vec![("The capture".to_owned(), source)], choices)
    }

    /// Reads one recording, or any mix of zips, lane files and a manifest. Each comes with its name.
    pub fn read_files(
        mut files: Vec<(String, impl Read + Seek)>,
        choices: &Choices,
    ) -> Result<Self, CaptureError> {
        let count = files.len();
        let mut bundled = Vec::new();
        let mut room = MAX_ZIP_BYTES as u64;
        for (name, source) in &mut files {
            let opening = read_start(source, OPENING_BYTES as u64)?;
            let is_recording =
                signals::recognise(&opening).is_some() || has_ending(name, &RECORDING_ENDINGS);
            let is_lanes = detect_format(&opening) == Some(FileFormat::Zip)
                || is_capture(name)
                || has_ending(name, &[".json"]);
            match count {
                1 if is_recording || !is_lanes => {
                    size_within(source, MAX_FILE_BYTES)?;
                    return Self::from_recording(signals::open(source)?, choices);
                }
                2.. if is_recording => return Err(CaptureError::Mixed),
                _ => {}
            }
            // A session that was zipped again may begin with any of its entries.
            if count == 1
                && let Ok(session) = signals::open_as(signals::Kind::Sigrok, &mut *source)
            {
                return Self::from_recording(session, choices);
            }
            let size = size_within(source, room)?;
            room -= size;
            bundled.push((name.as_str(), read_start(source, size)?));
        }
        let bundle = bundle::read_files(bundled.iter().map(|(name, bytes)| (*name, &bytes[..])))?;
        drop(bundled);
        Self::from_bundle(bundle, choices)
    }

    fn from_recording(mut recording: Recording, choices: &Choices) -> Result<Self, CaptureError> {
        let finder = Finder::new(&recording.header);
        let wiring = finder.find(&mut recording, choices, false)?;
        let segments = wiring.sample(&mut recording)?;
        let longest = segments.iter().max_by_key(|segment| segment.clocks);
        let assigned = wiring.assignments(&recording.header, longest);
        let no_clock = segments.is_empty().then(|| missing_clock(&assigned));
        let mut capture = Self::from_segments(segments, choices)?;
        capture.findings.extend(no_clock);
        Ok(Self {
            form: Some(wiring.form()),
            assigned,
            signals: [finder.bus_paths(), finder.pin_paths(&recording.header)].concat(),
            ..capture
        })
    }
}

pub(super) fn missing_clock(assigned: &[super::Assignment]) -> Finding {
    let clocks = assigned
        .iter()
        .filter(|assignment| ["OC", "EC", "CLK"].contains(&assignment.role.as_str()));
    let clocks: Vec<_> = clocks
        .map(|clock| {
            format!(
                "{} ({})",
                clock.role,
                panelsheet_base::text::excerpt(&clock.path)
            )
        })
        .collect();
    if clocks.is_empty() {
        let message = "No LVDS link was found. No signal repeats 1100011 as a clock lane does, and there are no 7-bit words or RGB buses with DE. Record the clock lane too, or choose the signal for OC.";
        return Finding::error(FindingCode::ClockUnassigned, message);
    }
    let message = format!(
        "The clock on {} is dead: it does not run at an even pace. Choose the signal that repeats 1100011.",
        clocks.join(" and ")
    );
    Finding::error(FindingCode::ClockDead, message)
}
