//! Writes dumps of an invented transmitter, for the tests to decode.

use crate::damage::Wires;
use crate::support::{bits, picture, tiny};
use panelsheet_lvds::capture::{Capture, Choices};
use panelsheet_lvds::{Format, Lane, Lanes, Options, encode};
use panelsheet_spec::Mapping;
use std::collections::BTreeMap;
use std::io::Cursor;

pub const BIT_PS: u64 = 2000;

/// Two frames of 24 × 6 clocks in 33 × 11, with syncs, from the blanking before the first.
pub struct Source {
    pub format: Format,
    pub rgba: Vec<u8>,
    wires: BTreeMap<Lane, Vec<bool>>,
}

impl Source {
    pub fn noise(links: u32, mapping: Mapping) -> Self {
        Self::new(links, mapping, |format| picture(format, 3))
    }

    pub fn plain(links: u32, [red, green, blue]: [u8; 3]) -> Self {
        Self::new(links, Mapping::Vesa24, |format| {
            [red, green, blue, 255].repeat(format.rgba_bytes() / 4)
        })
    }

    pub fn new(links: u32, mapping: Mapping, draw: impl Fn(&Format) -> Vec<u8>) -> Self {
        let options = Options {
            mapping: Some(mapping),
            syncs: Some(true),
            ..Options::default()
        };
        let format = Format::new(&tiny(links, 24, 6), &options).unwrap();
        let mut rgba = draw(&format);
        if mapping == Mapping::Jeida18 {
            for pixel in rgba.chunks_mut(4) {
                pixel[..3].iter_mut().for_each(|value| *value &= 0xfc);
            }
        }
        let lanes: Lanes = encode(&format, &rgba).unwrap();
        let wires = lanes
            .iter()
            .map(|(lane, bytes)| (lane, two_frames(&format, bits(bytes))))
            .collect();
        Self {
            format,
            rgba,
            wires,
        }
    }

    /// The same source, with some of its lanes replaced by one frame of other bits.
    pub fn with_wires(&self, replaced: Wires) -> Self {
        let mut wires = self.wires.clone();
        for (name, bits) in replaced {
            wires.insert(
                Lane::from_name(&name).unwrap(),
                two_frames(&self.format, bits),
            );
        }
        Self {
            format: self.format,
            rgba: self.rgba.clone(),
            wires,
        }
    }

    /// `O1` is a lane, `!O1` its inverse, `O1>` the lane one bit late, and `O1:2` one slot of it,
    /// held for each clock. `0` stays low, and any other digits are a pattern to repeat.
    pub fn wire(&self, text: &str) -> Vec<bool> {
        let length = self.wires[&Lane::OC].len();
        if let Some(rest) = text.strip_prefix('!') {
            self.wire(rest).into_iter().map(|level| !level).collect()
        } else if let Some(rest) = text.strip_suffix('>') {
            [false]
                .into_iter()
                .chain(self.wire(rest))
                .take(length)
                .collect()
        } else if let Some((lane, slot)) = text.split_once(':') {
            let slot: usize = slot.parse().unwrap();
            self.wire(lane)
                .chunks(7)
                .flat_map(|word| [word[slot]; 7])
                .collect()
        } else if let Some(lane) = Lane::from_name(text) {
            self.wires[&lane].clone()
        } else {
            text.bytes()
                .map(|digit| digit == b'1')
                .cycle()
                .take(length)
                .collect()
        }
    }

    /// `signals` is a list of `path=wire`, or of `path=wire,wire,…` for a vector, leftmost first.
    pub fn vcd(&self, signals: &str) -> String {
        self.vcd_timed(signals, |_, bit| bit * BIT_PS)
    }

    /// `time_of` takes a signal's path and a bit's number.
    pub fn vcd_timed(&self, signals: &str, time_of: impl Fn(&str, u64) -> u64) -> String {
        let mut text = "$timescale 1ps $end\n".to_owned();
        let mut changes: BTreeMap<u64, String> = BTreeMap::new();
        for (code, signal) in signals.split_whitespace().enumerate() {
            let (path, wires) = signal.split_once('=').unwrap();
            let wires: Vec<_> = wires.split(',').map(|wire| self.wire(wire)).collect();
            let (scope, name) = path.rsplit_once('.').unwrap_or(("tb", path));
            let width = wires.len();
            text += &format!(
                "$scope module {scope} $end $var wire {width} s{code} {name} $end $upscope $end\n"
            );
            let mut before = String::new();
            for bit in 0..wires[0].len() {
                let value: String = wires
                    .iter()
                    .map(|wire| if wire[bit] { '1' } else { '0' })
                    .collect();
                if value != before {
                    *changes.entry(time_of(path, bit as u64)).or_default() +=
                        &format!("b{value} s{code}\n");
                }
                before = value;
            }
        }
        text += "$enddefinitions $end\n";
        text + &changes
            .iter()
            .map(|(time, values)| format!("#{time}\n{values}"))
            .collect::<String>()
    }

    /// A table with `samples_a_bit` rows for each bit, and no times.
    pub fn table(&self, signals: &str, samples_a_bit: f64) -> String {
        let pairs = signals
            .split_whitespace()
            .map(|signal| signal.split_once('=').unwrap());
        let (names, wires): (Vec<_>, Vec<_>) =
            pairs.map(|(name, wire)| (name, self.wire(wire))).unzip();
        let row = |sample: usize| {
            let bit = (sample as f64 / samples_a_bit) as usize;
            let cells: Vec<_> = wires
                .iter()
                .map(|wire| if wire[bit] { "1" } else { "0" })
                .collect();
            cells.join(",") + "\n"
        };
        let rows: String = (0..(wires[0].len() as f64 * samples_a_bit) as usize)
            .map(row)
            .collect();
        format!("; Samplerate: 100 MHz\n{}\n{rows}", names.join(","))
    }
}

fn two_frames(format: &Format, frame: Vec<bool>) -> Vec<bool> {
    let period = format.words() * 7;
    let endless = frame.into_iter().take(period).cycle();
    endless.skip(period - 50 * 7).take(2 * period).collect()
}

pub fn read(file: impl AsRef<[u8]>) -> Capture {
    Capture::read(Cursor::new(file.as_ref()), &Choices::default()).unwrap()
}
