//! Bytes written out as numbers, among whatever else a log or a source file puts on the line.

mod kernel;

use super::source::{LineUse, MAX_LEAD_BYTES, Source};
use super::stamp::{self, Stamp};
use super::value::is_separator;
use crate::bus::Bus;
use crate::{Error, Layout, evidence};
use panelsheet_base::hex_dump::{self, Dump, DumpError};

const MAX_RESTORED_BYTES: usize = 4 << 20;

/// A radix, and the name of the format.
pub type NamedRadix = (u32, &'static str);
const RADIXES: [NamedRadix; 3] = [(16, "hex"), (10, "decimal bytes"), (2, "binary digits")];

/// The radix in which the start of the text holds a report.
pub fn radix(layout: &Layout, source: &Source) -> Option<NamedRadix> {
    let finds_reports = |(radix, _): &NamedRadix| {
        let mut trial = Bus::default();
        let head = &source.head[..source.head.floor_char_boundary(1 << 14)];
        let _ = read_in(*radix, &mut Source::new(head, &mut |_| ()), &mut trial);
        evidence::count(layout, &trial.bytes, |report| {
            report.well_formed() || report.convincing()
        }) > 0
    };
    RADIXES.into_iter().find(finds_reports)
}

pub fn read(
    radix: Option<NamedRadix>,
    source: &mut Source,
    bus: &mut Bus,
) -> Result<&'static str, Error> {
    source.check_log_size()?;
    let (radix, name) = radix.unwrap_or(RADIXES[0]);
    Ok(if read_in(radix, source, bus)? {
        "a hex dump"
    } else {
        name
    })
}

/// Says whether the text was a dump with offsets.
fn read_in(radix: u32, source: &mut Source, bus: &mut Bus) -> Result<bool, Error> {
    let mut dump = Dump::default();
    let (mut in_comment, mut in_i2cdump, mut follows_data) = (false, false, false);
    let mut read_bytes = 0;
    // Zephyr prints the stamp on a line of its own, above the bytes.
    let mut stamp_above = Stamp::Absent;
    source.lines(bus, &mut |text, bus| {
        if read_bytes > MAX_LEAD_BYTES && bus.transfers.is_empty() {
            return LineUse::Fatal(Error::NothingNearStart(MAX_LEAD_BYTES >> 20));
        }
        read_bytes += text.len() + 1;
        if text == "*" && dump.is_open() {
            dump.squeezed = true;
            return LineUse::Used;
        }
        if hex_dump::is_i2cdump_header(text) {
            (in_i2cdump, dump.seen) = (true, true);
            return LineUse::Used;
        }
        if let Some(bytes) = hex_dump::i2cdump_row(text, in_i2cdump) {
            return (!bytes.is_empty())
                .then(|| bus.add_line(None, None, &bytes))
                .into();
        }
        in_i2cdump = false;
        let text = without_comments(hex_dump::without_text_column(text), &mut in_comment);
        let (stamp, rest) = stamp::take(&text);
        let address = kernel::address(rest);
        if let Some(address) = address
            && kernel::is_failure(rest)
        {
            return kernel::read_failure(rest, stamp, address, bus);
        }
        let Some(mut line) = hex_dump::parse_line(rest, radix, follows_data, dump.is_open()) else {
            return LineUse::Unreadable;
        };
        match dump.advance(&mut line, MAX_RESTORED_BYTES) {
            Ok(restored) if restored.is_empty() => {}
            Ok(restored) => bus.push(None, &restored),
            Err(DumpError::InvalidOffset) => return LineUse::Unreadable,
            Err(DumpError::TooManyRepeats) => {
                let megabytes = MAX_RESTORED_BYTES >> 20;
                return LineUse::Fatal(Error::Squeezed { megabytes });
            }
        }
        follows_data = !line.bytes.is_empty();
        let above = std::mem::replace(
            &mut stamp_above,
            if follows_data { Stamp::Absent } else { stamp },
        );
        if follows_data {
            let stamp = match (stamp, above) {
                (Stamp::Absent, Stamp::Absent) if line.offset.is_none() => stamp::bare_count(rest),
                (Stamp::Absent, above) => above,
                (own, _) => own,
            };
            let time = stamp.seconds(bus);
            bus.add_line(time, address, &line.bytes);
        }
        let only_code = text.contains(['{', '}']) || !text.contains(char::is_alphanumeric);
        if follows_data || line.offset.is_some() || only_code {
            LineUse::Used
        } else {
            LineUse::Skipped
        }
    })?;
    Ok(dump.seen)
}

fn without_comments<'a>(line: &'a str, in_comment: &mut bool) -> std::borrow::Cow<'a, str> {
    if line.starts_with("# ") || line.starts_with("#include") || line.starts_with("#define") {
        return "".into();
    }
    // The text column of a dump can hold anything.
    let is_dump = || {
        line.ends_with('|')
            || line
                .split(' ')
                .any(|word| word.len() >= 7 && word.starts_with("000"))
    };
    if !*in_comment && (!line.contains('/') || is_dump()) {
        return line
            .split(" # ")
            .next()
            .filter(|_| line.contains("0x"))
            .unwrap_or(line)
            .into();
    }
    let (mut code, mut rest) = (String::new(), line);
    loop {
        if *in_comment {
            let Some((_, after)) = rest.split_once("*/") else {
                return code.into();
            };
            (*in_comment, rest) = (false, after);
        }
        let opener = rest
            .match_indices('/')
            .map(|(at, _)| at)
            .find(|&at| opens_comment(&rest[..at], &rest[at + 1..]));
        let Some(at) = opener else {
            return (code + rest).into();
        };
        code.extend([&rest[..at], " "]);
        if rest[at..].starts_with("//") {
            return code.into();
        }
        (*in_comment, rest) = (true, &rest[at + 2..]);
    }
}

/// Whether this slash starts a comment. The `/*` in `devices/*/name` does not.
fn opens_comment(before: &str, after: &str) -> bool {
    let in_word = before.ends_with(|c| !is_separator(c));
    match after.strip_prefix('*') {
        Some(comment) => !in_word || comment[..comment.floor_char_boundary(200)].contains("*/"),
        None => after.starts_with('/'),
    }
}
