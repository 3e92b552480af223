//! The start of a dump: its time unit and its variables.

use super::words::Words;
use crate::header::Scopes;
use crate::{Error, Header, Kind, text};
use std::collections::BTreeMap;

/// No declaration needs more words than this.
const SECTION_WORDS: usize = 16;
/// Codes of up to three letters are looked up in a table.
const TABLE_KEYS: u64 = 95 * 95 * 95;
const NO_CHANNEL: u32 = u32::MAX;

/// Adds one letter of a variable's code to its key.
#[inline]
pub fn extend_key(key: u64, letter: u8) -> u64 {
    key.wrapping_mul(95).wrapping_add(u64::from(letter - b' '))
}

/// The channel of each variable, by the key of its code.
#[derive(Default)]
pub struct Codes {
    short: Vec<u32>,
    all: BTreeMap<u64, u32>,
}

impl Codes {
    /// The codes of the wanted channels, ready for fast look-up.
    pub fn only(&self, wanted: &[bool]) -> Self {
        let mut codes = Self::default();
        for (&key, &channel) in &self.all {
            if wanted.get(channel as usize) != Some(&true) {
                continue;
            }
            if key < TABLE_KEYS {
                codes.short.resize(key as usize, NO_CHANNEL);
                codes.short.push(channel);
            } else {
                codes.all.insert(key, channel);
            }
        }
        codes
    }

    /// The channel of the variable whose code is this one letter.
    #[inline]
    pub fn get_letter_channel(&self, letter: u8) -> Option<u32> {
        self.channel(letter.checked_sub(b' ')?.into())
    }

    #[inline]
    pub fn channel(&self, key: u64) -> Option<u32> {
        if key >= TABLE_KEYS {
            return self.all.get(&key).copied();
        }
        let channel = self.short.get(key as usize).copied();
        channel.filter(|&channel| channel != NO_CHANNEL)
    }
}

pub fn read(words: &mut Words) -> Result<(Header, Codes), Error> {
    let (mut header, mut codes) = (Header::new(Kind::Vcd), Codes::default());
    let mut scopes = Scopes::default();
    let (mut from_signal_tap, mut sample_rate) = (false, None);
    while let Some(word) = words.next()? {
        // sigrok puts a line of its own before the first keyword.
        if !word.starts_with(b"$") {
            continue;
        }
        let keyword = word.to_ascii_lowercase();
        // Migen leaves out $enddefinitions. Values follow, so they must not be read as a section.
        if keyword == b"$dumpvars" && !header.signals.is_empty() {
            return Ok((header, codes));
        }
        let section = words.section(SECTION_WORDS)?;
        let joined = |words: &[Vec<u8>]| String::from_utf8_lossy(&words.join(&b' ')).into_owned();
        match (keyword.as_slice(), section.as_slice()) {
            (b"$enddefinitions", _) => {
                // An analyser inside an FPGA counts samples, and writes a time unit that means nothing.
                header.clocked = from_signal_tap || is_from_vivado_ila(&header);
                header.tick_seconds = header.tick_seconds.filter(|_| !header.clocked);
                if let Some((rate, tick)) = sample_rate.zip(header.tick_seconds) {
                    header.resolution = f64::max(1.0, 1.0 / (rate * tick));
                }
                return Ok((header, codes));
            }
            (b"$version", words) => from_signal_tap = joined(words).contains("QUARTUS_VCD_EXPORT"),
            // sigrok writes "Acquisition with 8/8 channels at 24 MHz".
            (b"$comment", [first, _, _, _, _, rate @ ..]) if first == b"Acquisition" => {
                sample_rate = text::hertz(&joined(rate));
            }
            (b"$timescale", words) => header.tick_seconds = seconds(&joined(words)),
            (b"$scope", words) => scopes.enter(&joined(&words[words.len().saturating_sub(1)..]))?,
            (b"$upscope", _) => scopes.leave(),
            (b"$var", [kind, width, code, name @ ..]) if is_digital(kind) => {
                let key = code.iter().copied().fold(0, extend_key);
                let unused = codes.all.len() as u32;
                let channel = codes.all.get(&key).copied().unwrap_or(unused);
                let width = String::from_utf8_lossy(width).parse().unwrap_or(0);
                if header.declare(&scopes.path, &joined(name), width, channel)? {
                    codes.all.insert(key, channel);
                }
            }
            _ => {}
        }
    }
    Err(Error::NoDefinitions)
}

fn is_digital(kind: &[u8]) -> bool {
    let kind = kind.to_ascii_lowercase();
    !kind.starts_with(b"real") && kind != b"shortreal" && kind != b"string"
}

fn is_from_vivado_ila(header: &Header) -> bool {
    let has = |name| header.signals.iter().any(|signal| signal.name == name);
    has("_TRIGGER") && has("_WINDOW")
}

fn seconds(timescale: &str) -> Option<f64> {
    let (count, unit) = text::quantity(timescale)?;
    Some(count * text::unit_seconds(unit)?)
}
