//! The stretch of a frame that a waveform shows, and what a lane does in it.

use super::Format;
use std::ops::Range;

/// The narrowest window shows one word.
const NARROWEST: f64 = 7.0;

/// The visible part of a frame, counted in bits from the start of the frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    pub start: f64,
    pub span: f64,
}

impl Window {
    pub fn line(format: &Format, line: u32) -> Self {
        let span = line_bits(format);
        let start = f64::from(line) * span;
        Self { start, span }.within(format)
    }

    /// Keeps the window inside the frame, and between one word and one line wide.
    pub fn within(self, format: &Format) -> Self {
        let span = self.span.clamp(NARROWEST, line_bits(format));
        let start = self.start.clamp(0.0, format.words() as f64 * 7.0 - span);
        Self { start, span }
    }

    /// The bit at a share of the width.
    pub fn bit_at(self, share: f64) -> f64 {
        self.start + share * self.span
    }

    pub fn share_of(self, bit: f64) -> f64 {
        (bit - self.start) / self.span
    }

    /// Magnifies by `factor`; what lies at `share` of the width stays there.
    pub fn zoom(self, format: &Format, factor: f64, share: f64) -> Self {
        let span = (self.span / factor).clamp(NARROWEST, line_bits(format));
        let start = self.bit_at(share) - share * span;
        Self { start, span }.within(format)
    }

    /// Moves later by a share of the width.
    pub fn pan(self, format: &Format, share: f64) -> Self {
        let start = self.bit_at(share);
        Self { start, ..self }.within(format)
    }

    /// A window with a word in the middle. If `span` is a line or more, it shows the word's whole line.
    pub fn around(format: &Format, word: u32, span: f64) -> Self {
        if span >= line_bits(format) {
            return Self::line(format, word / format.h_total);
        }
        let span = span.max(NARROWEST);
        let start = f64::from(word) * 7.0 + 3.5 - span / 2.0;
        Self { start, span }.within(format)
    }

    /// Brings a word into view, unless a part of it is already visible.
    pub fn reveal(self, format: &Format, word: u32) -> Self {
        let bit = f64::from(word) * 7.0;
        if bit + 7.0 > self.start && bit < self.bit_at(1.0) {
            return self;
        }
        Self::around(format, word, self.span)
    }

    /// The bits that are at least partly visible.
    pub fn bits(self) -> Range<u32> {
        self.start as u32..self.bit_at(1.0).ceil() as u32
    }

    /// The bits in view during which DE is low.
    pub fn blanking(self, format: &Format) -> Vec<Range<u32>> {
        let (bits, period) = (self.bits(), format.h_total * 7);
        let blank = |line: u32| {
            let active = if line < format.height {
                format.h_active() * 7
            } else {
                0
            };
            (line * period + active).max(bits.start)..((line + 1) * period).min(bits.end)
        };
        let lines = bits.start / period..=bits.end / period;
        lines.map(blank).filter(|bits| !bits.is_empty()).collect()
    }

    /// Up to `most` round times for the axis, in ns from the start of the line in the middle of the window.
    /// Each comes with its share of the width.
    pub fn ticks(self, format: &Format, bit_ns: f64, most: u32) -> Vec<(f64, f64)> {
        let origin = f64::from(self.middle_line(format)) * line_bits(format);
        let least = self.span * bit_ns / f64::from(most.max(1));
        let decade = 10f64.powf(least.log10().floor());
        let mut steps = [1.0, 2.0, 5.0].into_iter().map(|step| step * decade);
        let step = steps.find(|&step| step >= least).unwrap_or(10.0 * decade);
        let first = ((self.start - origin) * bit_ns / step).ceil();
        (0..most)
            .map(|index| (first + f64::from(index)) * step)
            .map(|ns| (ns, self.share_of(origin + ns / bit_ns)))
            .take_while(|&(_, share)| share <= 1.0)
            .collect()
    }

    pub fn middle_line(self, format: &Format) -> u32 {
        (self.bit_at(0.5) / line_bits(format)) as u32
    }
}

fn line_bits(format: &Format) -> f64 {
    f64::from(format.h_total) * 7.0
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Low,
    High,
    /// The lane changes faster than can be drawn.
    Busy,
}

/// Runs of one level, judged `grain` bits at a time. `bytes` begin with the one that holds `bits.start`.
pub fn trace(bytes: &[u8], bits: Range<u32>, grain: u32) -> Vec<(Range<u32>, Level)> {
    let high = |bit: &u32| {
        let byte = bytes.get((bit / 8 - bits.start / 8) as usize);
        byte.is_some_and(|byte| byte << (bit % 8) & 0x80 != 0)
    };
    let mut runs: Vec<(Range<u32>, Level)> = Vec::new();
    let mut start = bits.start;
    while start < bits.end {
        // Grains lie on a fixed grid, so that panning does not make the trace shimmer.
        let end = (start + 1).next_multiple_of(grain).min(bits.end);
        let level = match (start..end).filter(high).count() as u32 {
            0 => Level::Low,
            count if count == end - start => Level::High,
            _ => Level::Busy,
        };
        match runs.last_mut() {
            Some((run, last)) if *last == level => run.end = end,
            _ => runs.push((start..end, level)),
        }
        start = end;
    }
    runs
}
