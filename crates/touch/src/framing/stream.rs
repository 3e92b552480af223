//! The bytes of one read, or of neighbouring lines of hex, and what they say about each position.

use crate::bus::Transfer;
use crate::piece::QUEUE_HEADER_LEN;
use crate::{Kind, Layout, Report, evidence};
use std::cell::OnceCell;

/// Evidence that one piece ends and the next starts at some byte. The amounts add up.
pub const SOUND_REPORT_OR_END: u8 = 4;
pub const WELL_FORMED_REPORT: u8 = 3;
pub const LINE_START: u8 = 2;
const MESSAGE: u8 = 1;

/// By chance, one header in 16,000 starts a sound report, and one in 128 a well-formed one.
/// Reports that come this close together, in bytes, are therefore real.
const SOUND_SPACING: usize = 512;
const WELL_FORMED_SPACING: usize = 128;

/// Positions count from the start of the bus.
pub struct Stream<'a> {
    pub layout: &'a Layout,
    pub bytes: &'a [u8],
    /// From the line that is being cut to the last.
    lines: &'a [Transfer],
    start: usize,
    /// The log prints only the start of each report, so no two lines belong together.
    pub lines_are_cut: bool,
    many_sound: OnceCell<bool>,
    many_well_formed: OnceCell<bool>,
}

impl<'a> Stream<'a> {
    pub fn new(layout: &'a Layout, bytes: &'a [u8], lines: &'a [Transfer]) -> Self {
        let mut stream = Self {
            layout,
            bytes,
            lines,
            start: lines[0].start,
            lines_are_cut: false,
            many_sound: OnceCell::new(),
            many_well_formed: OnceCell::new(),
        };
        let opens = |line: &Transfer| stream.opens_packet(line.start);
        let is_cut = |pair: &&[Transfer]| pair[0].len < layout.short && pair.iter().all(opens);
        let cut = lines.windows(2).filter(is_cut).count();
        stream.lines_are_cut = cut > 0 && cut * 2 > lines.iter().filter(|line| opens(line)).count();
        stream
    }

    pub fn line(&self) -> &'a Transfer {
        &self.lines[0]
    }

    pub fn advance(&mut self, at: usize) {
        while self.lines.get(1).is_some_and(|next| next.start <= at) {
            self.lines = &self.lines[1..];
        }
    }

    pub fn rest(&self, at: usize) -> &'a [u8] {
        self.bytes.get(at..).unwrap_or_default()
    }

    pub fn report(&self, at: usize) -> Report<'a> {
        Report::new(self.layout, self.rest(at))
    }

    /// A report starts here, alone or after its queue header.
    pub fn opens_packet(&self, at: usize) -> bool {
        self.report(at).opens()
            || self.layout.queue(self.rest(at)).is_some()
                && self.report(at + QUEUE_HEADER_LEN).opens()
    }

    pub fn starts_line(&self, at: usize) -> bool {
        let near = &self.lines[..self.lines.len().min(self.layout.wide() + 2)];
        let lines = if near[near.len() - 1].start >= at {
            near
        } else {
            self.lines
        };
        lines.binary_search_by_key(&at, |line| line.start).is_ok()
    }

    /// The offset of the first line inside a report's length that starts a packet of its own.
    pub fn next_packet_line(&self, at: usize) -> Option<usize> {
        let inside = self.lines.iter().map(|line| line.start);
        let mut inside = inside.take_while(|start| *start < at + self.layout.short);
        let starts_packet = |&start: &usize| {
            start > at
                && (self.opens_packet(start) || Kind::of_exact_message(self.rest(start)).is_some())
        };
        inside.find(starts_packet).map(|start| start - at)
    }

    pub fn boundary(&self, at: usize) -> u8 {
        let content = if at == self.bytes.len() || self.report(at).sound() {
            SOUND_REPORT_OR_END
        } else if self.report(at).well_formed() {
            WELL_FORMED_REPORT
        } else if Kind::of_message(self.rest(at)).is_some() {
            MESSAGE
        } else {
            0
        };
        content + if self.starts_line(at) { LINE_START } else { 0 }
    }

    /// The offset of a sound report that starts inside these bytes.
    pub fn sound_within(&self, at: usize, len: usize) -> Option<usize> {
        (1..len).find(|offset| self.report(at + offset).sound())
    }

    /// Whether a report that passes the test comes straight after the one here.
    pub fn is_followed_by(&self, at: usize, test: fn(Report<'a>) -> bool) -> bool {
        let lengths = [self.layout.short, self.layout.long, self.layout.wide()];
        lengths.into_iter().any(|len| test(self.report(at + len)))
    }

    /// Sound reports are far more frequent here than chance makes them, or there is little else.
    pub fn has_many_sound(&self) -> bool {
        *self.many_sound.get_or_init(|| {
            self.rest(self.start).len() < 2 * self.layout.short
                || self.has_many(Report::sound, 2, SOUND_SPACING)
        })
    }

    pub fn has_many_well_formed(&self) -> bool {
        *self
            .many_well_formed
            .get_or_init(|| self.has_many(Report::well_formed, 3, WELL_FORMED_SPACING))
    }

    fn has_many(&self, test: fn(Report<'a>) -> bool, at_least: usize, spacing: usize) -> bool {
        let all = self.rest(self.start);
        evidence::count(self.layout, all, test) >= at_least.max(all.len() / spacing)
    }
}
