//! Walks through the controller's bytes and names each piece.

use super::stream::{LINE_START, SOUND_REPORT_OR_END, Stream, WELL_FORMED_REPORT};
use crate::piece::QUEUE_HEADER_LEN;
use crate::{Error, Faults, Kind, Layout, Piece, Report, bus};

pub struct Run<'a> {
    stream: Stream<'a>,
    read_address: u8,
    /// The bus says that the panel's own address sent these bytes, in one read.
    vouched: bool,
    /// The length of this run's reports, once one has been seen.
    usual_len: Option<usize>,
    /// What a queue header announced: how many reports are still to come, and their length.
    queue: Option<(usize, usize)>,
    previous: Option<(Kind, usize)>,
}

impl<'a> Run<'a> {
    pub fn new(stream: Stream<'a>, controller: u8, vouched: bool) -> Self {
        Self {
            stream,
            read_address: controller << 1 | 1,
            vouched,
            usual_len: None,
            queue: None,
            previous: None,
        }
    }

    pub fn cut(mut self, pieces: &mut Vec<Piece>) -> Result<(), Error> {
        let (mut at, end) = (self.stream.line().start, self.stream.bytes.len());
        let mut in_step = !self.stream.line().loose;
        if !in_step {
            let first = (at..end).find(|&at| self.stream.report(at).sound());
            self.usual_len = first.map(|at| self.report_len(at));
        }
        while at < end {
            self.stream.advance(at);
            let line = self.stream.line();
            let known = self
                .rest_after_queue(at)
                .or_else(|| self.recognise(at, in_step));
            let (kind, len) = known.unwrap_or_else(|| self.leftover(at));
            let mut piece = line.piece(kind, at, len);
            if line.cut && at + len == end && matches!(kind, Kind::ShortRead | Kind::Unknown) {
                piece.kind = Kind::Partial;
            }
            let is_cut = line.cut && at + len == end || self.stream.lines_are_cut;
            piece.faults.set(
                Faults::CUT,
                is_cut && matches!(piece.kind, Kind::Partial | Kind::ShortRead),
            );
            pieces.push(piece);
            bus::check_count(pieces.len())?;
            self.queue = match (kind, self.queue) {
                (Kind::QueueHeader, _) => self.stream.layout.queue(self.stream.rest(at)),
                (Kind::Report, Some((left @ 1.., len))) => Some((left - 1, len)),
                _ => None,
            };
            if kind == Kind::Report {
                self.usual_len = Some(len);
            }
            (at, in_step, self.previous) = (at + len, known.is_some(), Some((kind, len)));
        }
        Ok(())
    }

    /// Linux's ELAN driver always reads 169 bytes, and ignores what follows the announced reports.
    fn rest_after_queue(&self, at: usize) -> Option<(Kind, usize)> {
        let (stream, rest) = (&self.stream, self.stream.rest(at));
        let has_ended = matches!(self.queue, Some((0, _))) && !stream.line().loose;
        (has_ended && stream.layout.queue(rest).is_none()).then_some((Kind::Padding, rest.len()))
    }

    fn report_len(&self, at: usize) -> usize {
        let stream = &self.stream;
        let (Layout { short, long, .. }, wide) = (*stream.layout, stream.layout.wide());
        let rest = stream.rest(at);
        if let Some((1.., len)) = self.queue {
            let is_there = rest.len() >= len
                && stream
                    .sound_within(at + short - 1, len - short + 1)
                    .is_none();
            if is_there {
                return len;
            }
            if len == wide && rest.len() < wide {
                return short;
            }
        }
        if rest.len() < long {
            return short;
        }
        let (after_short, after_long) = (stream.boundary(at + short), stream.boundary(at + long));
        if after_long >= SOUND_REPORT_OR_END && after_long > after_short {
            return long;
        }
        let next_starts_early =
            (short + 1..long).any(|len| stream.boundary(at + len) >= SOUND_REPORT_OR_END);
        if after_short.max(after_long) < WELL_FORMED_REPORT && self.looks_wide(at) {
            wide
        } else if after_short > after_long || next_starts_early {
            short
        } else if after_long > after_short {
            long
        } else {
            self.usual_len.map_or(long, |usual| usual.min(long))
        }
    }

    /// A wide report has a width and a pressure for each finger that is down, and none for others.
    fn looks_wide(&self, at: usize) -> bool {
        let (stream, layout) = (&self.stream, self.stream.layout);
        let Some(extra) = stream.rest(at).get(layout.short..layout.wide()) else {
            return false;
        };
        let ids = stream.report(at).ids();
        let matches_ids = |values: &[u8]| {
            let mut values = values.iter().enumerate();
            values.all(|(id, value)| (*value != 0) == (ids >> id & 1 == 1))
        };
        let fits = extra.chunks(layout.contacts.max(1).into()).all(matches_ids);
        let ends_here = stream.boundary(at + layout.wide()) >= LINE_START;
        let is_usual = self.usual_len == Some(layout.wide());
        fits && (ids != 0 || ends_here || is_usual)
            || is_usual && ends_here && stream.sound_within(at, layout.wide()).is_none()
    }

    /// `in_step` says that the bus, or the piece before, shows that a piece starts here.
    fn recognise(&self, at: usize, in_step: bool) -> Option<(Kind, usize)> {
        let stream = &self.stream;
        let first = *stream.bytes.get(at)?;
        if first == stream.layout.header {
            return self.recognise_report(at, in_step);
        }
        if first == self.read_address
            && stream.starts_line(at)
            && stream.report(at + 1).well_formed()
        {
            return Some((Kind::AddressByte, 1));
        }
        let (kind, mut len) = Kind::of_message(stream.rest(at))?;
        let line = stream.line();
        if kind == Kind::Alive && line.start == at && (len..=stream.layout.long).contains(&line.len)
        {
            len = stream.sound_within(at, line.len).unwrap_or(line.len);
        }
        let framed = line.start == at && !line.loose;
        let likely = Kind::of_exact_message(stream.rest(at)).is_some()
            || framed
            || kind == Kind::QueueHeader && stream.opens_packet(at)
            || (in_step || stream.starts_line(at)) && stream.boundary(at + len) > 0;
        (likely && stream.sound_within(at, len).is_none()).then_some((kind, len))
    }

    fn recognise_report(&self, at: usize, in_step: bool) -> Option<(Kind, usize)> {
        let (stream, short) = (&self.stream, self.stream.layout.short);
        let (report, line) = (stream.report(at), stream.line());
        let left_in_line = line.start + line.len - at;
        let is_cut = stream.lines_are_cut && left_in_line < short;
        if !is_cut && report.sound() && report.idle_slots_are_blank() {
            return Some((Kind::Report, self.report_len(at)));
        }
        let starts_line = stream.starts_line(at);
        let aligned = in_step || starts_line;
        // Linux's ELAN driver expects the report's own header byte on a queue of one.
        let heads_queue =
            stream.opens_packet(at) || in_step && stream.report(at + QUEUE_HEADER_LEN).sound();
        if heads_queue && !report.opens() {
            return Some((Kind::QueueHeader, QUEUE_HEADER_LEN));
        }
        let reach = self.usual_len.filter(|_| !in_step).unwrap_or(short);
        let ends = [
            is_cut.then_some(left_in_line),
            stream.next_packet_line(at),
            stream.sound_within(at, reach).filter(|_| !report.sound()),
            (report.bytes.len() < short).then_some(report.bytes.len()),
        ];
        match ends.into_iter().flatten().min() {
            Some(len) => {
                (in_step || starts_line && report.opens()).then_some((Kind::ShortRead, len))
            }
            None => self
                .has_evidence(at, in_step, aligned)
                .then(|| (Kind::Report, self.report_len(at))),
        }
    }

    /// Whether whole bytes that start with the header are a report, though they are not perfect.
    fn has_evidence(&self, at: usize, in_step: bool, aligned: bool) -> bool {
        let (stream, report) = (&self.stream, self.stream.report(at));
        let previous = self.previous.filter(|_| in_step).map(|(kind, _)| kind);
        if self.vouched && in_step && (previous.is_none() || self.queue.is_some()) {
            return true;
        }
        let in_line = aligned || stream.is_followed_by(at, Report::well_formed);
        let between_reports =
            previous == Some(Kind::Report) && stream.is_followed_by(at, Report::sound);
        report.convincing() && in_line
            || report.sound() && (previous == Some(Kind::Report) || stream.has_many_sound())
            || report.well_formed() && in_line && stream.has_many_well_formed()
            || between_reports
                && (report.opens() || report.checksum_ok() || report.idle_slots_are_blank())
    }

    /// Names the bytes up to the next thing that is recognised.
    fn leftover(&mut self, at: usize) -> (Kind, usize) {
        let mut end = at + 1;
        while end < self.stream.bytes.len() {
            self.stream.advance(end);
            if self.recognise(end, false).is_some() {
                break;
            }
            end += 1;
        }
        let Layout { short, long, .. } = *self.stream.layout;
        let bytes = &self.stream.bytes[at..end];
        let kind = if self.previous == Some((Kind::Report, short)) && bytes.len() < long - short {
            Kind::ShortRead
        } else if bytes.iter().all(|byte| matches!(byte, 0x00 | 0xFF)) {
            Kind::Padding
        } else {
            Kind::Unknown
        };
        (kind, bytes.len())
    }
}
