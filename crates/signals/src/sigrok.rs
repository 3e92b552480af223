//! The session file of sigrok and PulseView: a zip of a description and raw samples.

use crate::{Batch, Body, Error, Header, Kind, Recording, Source, Value, text};
use panelsheet_base::signature::{FileFormat, detect_format};
use std::io::Read;
use zip::ZipArchive;

const MAX_METADATA_BYTES: u64 = 1 << 20;
/// Samples compress so well that a small file could otherwise take hours.
const MAX_SAMPLE_BYTES: u64 = 4 << 30;
/// A zip's first entry has its name at this offset.
const FIRST_NAME_AT: usize = 30;
const SAMPLES_A_PIECE: usize = 1 << 16;

pub fn recognise(opening: &[u8]) -> bool {
    let name = opening.get(FIRST_NAME_AT..).unwrap_or_default();
    let entries: [&[u8]; 3] = [b"version", b"metadata", b"logic-1"];
    detect_format(opening) == Some(FileFormat::Zip)
        && entries.iter().any(|entry| name.starts_with(entry))
}

struct Session<'a> {
    archive: ZipArchive<Source<'a>>,
    /// The entries that hold the samples, in time order.
    pieces: Vec<String>,
    sample_bytes: usize,
}

fn damaged(error: impl ToString) -> Error {
    Error::Sigrok(error.to_string().to_lowercase())
}

pub fn open(source: Source) -> Result<Recording, Error> {
    let mut archive = ZipArchive::new(source).map_err(damaged)?;
    let entry = archive.by_name("metadata").or(Err(Error::OtherArchive))?;
    let mut metadata = Vec::new();
    let read = entry.take(MAX_METADATA_BYTES).read_to_end(&mut metadata);
    read.map_err(damaged)?;

    let mut header = Header::new(Kind::Sigrok);
    let (mut stem, mut sample_bytes) = (None, 0);
    let metadata = String::from_utf8_lossy(&metadata);
    let first_device = metadata.split("[device 2]").next().unwrap_or_default();
    for (key, value) in first_device.lines().filter_map(|line| line.split_once('=')) {
        let (key, value) = (key.trim(), value.trim());
        match (key, key.strip_prefix("probe").map(str::parse::<u32>)) {
            ("capturefile", _) => stem = Some(value),
            ("unitsize", _) => sample_bytes = value.parse().unwrap_or(0),
            ("samplerate", _) => header.tick_seconds = text::hertz(value).map(f64::recip),
            (_, Some(Ok(number @ 1..=64))) => drop(header.declare("", value, 1, number - 1)?),
            _ => {}
        }
    }
    let Some(stem) = stem.filter(|_| !header.signals.is_empty()) else {
        let problem = "it has no logic channels. Export analog channels as CSV";
        return Err(Error::Sigrok(problem.into()));
    };
    if !(header.channels().div_ceil(8)..=64).contains(&sample_bytes) {
        return Err(damaged("its unit size does not fit its channels"));
    }
    let pieces = list_pieces(&mut archive, stem)?;
    let body = Session {
        archive,
        pieces,
        sample_bytes,
    };
    Ok(Recording::new(header, body))
}

/// Old sessions have one entry, `logic-1`. Newer ones have `logic-1-1`, `logic-1-2` and so on.
fn list_pieces(archive: &mut ZipArchive<Source>, stem: &str) -> Result<Vec<String>, Error> {
    let numbered = (1..).map(|number| format!("{stem}-{number}"));
    let exists = |name: &String| archive.index_for_name(name).is_some();
    let pieces: Vec<_> = Some(stem.to_owned())
        .filter(exists)
        .into_iter()
        .chain(numbered.take_while(exists))
        .collect();
    let mut bytes = 0_u64;
    for name in &pieces {
        bytes = bytes.saturating_add(archive.by_name(name).map_err(damaged)?.size());
    }
    match bytes {
        0 => Err(damaged("it holds no samples")),
        1..=MAX_SAMPLE_BYTES => Ok(pieces),
        _ => Err(Error::Sigrok(format!(
            "its samples are more than the limit of {} GB",
            MAX_SAMPLE_BYTES >> 30
        ))),
    }
}

impl Body for Session<'_> {
    fn read(&mut self, wanted: &[bool], batch: &mut Batch) -> Result<u64, Error> {
        let mask = (wanted.iter().rev()).fold(0, |mask, &is| mask << 1 | u64::from(is));
        let (mut time, mut before) = (0, None);
        let mut bytes = Vec::new();
        for name in &self.pieces {
            let entry = self.archive.by_name(name).map_err(damaged)?;
            let size = entry.size();
            let mut entry = entry.take(size.saturating_add(1));
            loop {
                let mut piece = (&mut entry).take((SAMPLES_A_PIECE * self.sample_bytes) as u64);
                if batch.stopped || piece.read_to_end(&mut bytes).map_err(damaged)? == 0 {
                    break;
                }
                for sample in bytes.chunks_exact(self.sample_bytes) {
                    let levels = (sample.iter().rev())
                        .fold(0_u64, |levels, &byte| levels << 8 | u64::from(byte));
                    let mut changed = before.map_or(u64::MAX, |before| before ^ levels) & mask;
                    while changed != 0 {
                        let channel = changed.trailing_zeros();
                        batch.push(time, channel, Value::known(levels >> channel & 1));
                        changed &= changed - 1;
                    }
                    (time, before) = (time + 1, Some(levels));
                }
                bytes.drain(..bytes.len() - bytes.len() % self.sample_bytes);
            }
        }
        Ok(time)
    }
}
