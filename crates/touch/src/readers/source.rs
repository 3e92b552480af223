//! Text as lines, with progress and a count of the lines that were not used.

use super::value::split_lines;
use crate::Error;
use crate::bus::Bus;

const HEAD_BYTES: usize = 1 << 18;
const LINES_PER_PROGRESS: usize = 1 << 12;
const MAX_LINE_BYTES: usize = 100 << 20;
/// Logs and hex hold a whole report on each line, so an hour of them is far smaller than a table.
const MAX_LOG_BYTES: usize = 200 << 20;
/// A large file is refused if it has no report within this many bytes of its start.
pub const MAX_LEAD_BYTES: usize = 8 << 20;

/// What a reader made of one line.
pub enum LineUse {
    Used,
    /// It is about something else.
    Skipped,
    /// It should hold bus data, but is damaged.
    Unreadable,
    /// Reading cannot go on, for example because the capture is past a limit.
    Fatal(Error),
}

impl From<Option<()>> for LineUse {
    fn from(read: Option<()>) -> Self {
        read.map_or(Self::Unreadable, |()| Self::Used)
    }
}

pub struct Source<'a> {
    pub text: &'a str,
    /// The start of the text in lower case, from which the format is recognised.
    pub head: String,
    pub progress: &'a mut dyn FnMut(f64),
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str, progress: &'a mut dyn FnMut(f64)) -> Self {
        let head = text[..text.floor_char_boundary(HEAD_BYTES)].to_ascii_lowercase();
        Self {
            text,
            head,
            progress,
        }
    }

    pub fn mentions(&self, phrase: &str) -> bool {
        self.head.contains(phrase)
    }

    /// Refuses a log that is too large, before it is read.
    pub fn check_log_size(&self) -> Result<(), Error> {
        if self.text.len() > MAX_LOG_BYTES {
            return Err(Error::too_large("A log or hex text", MAX_LOG_BYTES));
        }
        Ok(())
    }

    /// The start of the text in its own case, up to the end of a line.
    pub fn start(&self) -> &'a str {
        let start = &self.text[..self.head.len()];
        match start.rfind(['\n', '\r']) {
            Some(end) if start.len() < self.text.len() => &start[..end],
            _ => start,
        }
    }

    /// Gives each line as it is, with its number.
    pub fn whole_lines(
        &mut self,
        bus: &mut Bus,
        read: &mut dyn FnMut(&str, usize, &mut Bus) -> LineUse,
    ) -> Result<(), Error> {
        let mut done = 0;
        for (number, line) in (1..).zip(split_lines(self.text)) {
            if line.len() > MAX_LINE_BYTES {
                return Err(Error::too_large("One line", MAX_LINE_BYTES));
            }
            done += line.len() + 1;
            let outcome = read(line, number, bus);
            self.tally(bus, outcome, number, done, &|| line.to_owned())?;
        }
        Ok(())
    }

    /// Gives each line without the quotes and empty cells that a spreadsheet puts around it.
    pub fn lines(
        &mut self,
        bus: &mut Bus,
        read: &mut dyn FnMut(&str, &mut Bus) -> LineUse,
    ) -> Result<(), Error> {
        let is_wrapping = |c: char| {
            c.is_whitespace() || matches!(c, '"' | ',' | ';' | '\u{FEFF}' | '\x1A' | '\0')
        };
        self.whole_lines(
            bus,
            &mut |line, _, bus| match line.trim_matches(is_wrapping) {
                "" => LineUse::Used,
                line => read(line, bus),
            },
        )
    }

    /// The same, in lower case.
    pub fn lower_lines(
        &mut self,
        bus: &mut Bus,
        read: &mut dyn FnMut(&str, &mut Bus) -> LineUse,
    ) -> Result<(), Error> {
        let mut lower = String::new();
        self.lines(bus, &mut |line, bus| {
            line.clone_into(&mut lower);
            lower.make_ascii_lowercase();
            read(&lower, bus)
        })
    }

    fn tally(
        &mut self,
        bus: &mut Bus,
        outcome: LineUse,
        number: usize,
        done: usize,
        line: &dyn Fn() -> String,
    ) -> Result<(), Error> {
        match outcome {
            LineUse::Used => {}
            LineUse::Skipped => bus.skipped.add(number, line),
            LineUse::Unreadable => {
                bus.unreadable.add(number, line);
                bus.end();
            }
            LineUse::Fatal(error) => return Err(error),
        }
        if number.is_multiple_of(LINES_PER_PROGRESS) {
            (self.progress)(done as f64 / self.text.len() as f64);
        }
        bus.check_room(0)
    }
}
