//! Keeps the new side of a patch, and removes the `>` marks of quoted mail.

use super::{Divided, GAP};
use crate::read::words::has;

/// The part of a patch that a line lies in.
#[derive(Clone, Copy)]
enum Part {
    Outside,
    /// `lines_left` counts the lines of both sides. People edit hunks, so it is only a hint.
    Unified {
        indent: usize,
        lines_left: usize,
    },
    /// The output of `diff` without options, where `<` marks the old side.
    Plain,
    ContextOld,
    ContextNew,
}

pub(super) fn new_side(text: &str) -> Divided {
    let lines: Vec<&str> = text.lines().map(unquoted).collect();
    let mut divided = Divided::default();
    let mut part = Part::Outside;
    for (&line, is_replaced) in lines.iter().zip(replaced_lines(&lines)) {
        if let Some(next) = hunk_header(line) {
            part = next;
            divided.push_line(&GAP.to_string(), "");
            continue;
        }
        let (kept, removed) = match &mut part {
            Part::Unified { indent, lines_left } => {
                let spaces = line.len() - line.trim_start_matches(' ').len();
                let line = &line[spaces.min(*indent)..];
                let is_changed = line.starts_with(['+', '-']);
                let is_past_end = *lines_left == 0 && !is_changed && !line.starts_with(' ');
                *lines_left = lines_left.saturating_sub(if is_changed { 1 } else { 2 });
                if is_past_end {
                    part = Part::Outside;
                }
                match line.strip_prefix('-') {
                    Some(removed) => ("", removed),
                    None => (line.strip_prefix('+').unwrap_or(line), ""),
                }
            }
            Part::Plain => line.strip_prefix('<').map_or((line, ""), |old| ("", old)),
            Part::ContextOld => ("", line.strip_prefix(['!', '-']).unwrap_or_default()),
            Part::ContextNew => (line.strip_prefix(['!', '+']).unwrap_or(line), ""),
            Part::Outside => match (marked(line, '-'), marked(line, '+')) {
                (Some(old), _) if is_replaced || is_indented_code(old) => ("", old),
                (_, Some(new)) => (new, ""),
                _ => (line, ""),
            },
        };
        divided.push_line(kept, removed);
    }
    divided
}

fn unquoted(mut line: &str) -> &str {
    while let Some(rest) = line.trim_start().strip_prefix('>') {
        // This `>` closes the cells of a device-tree property.
        if rest.trim_start().starts_with([';', ',']) {
            break;
        }
        line = rest.strip_prefix(' ').unwrap_or(rest);
    }
    line
}

fn hunk_header(line: &str) -> Option<Part> {
    let header = line.trim();
    let is_range =
        |text: &str| !text.is_empty() && text.chars().all(|c| c.is_ascii_digit() || c == ',');
    let is_range_between = |start: &str, end: &str| {
        let inner = header
            .strip_prefix(start)
            .and_then(|rest| rest.strip_suffix(end));
        inner.is_some_and(is_range)
    };
    if let Some(ranges) = header.strip_prefix("@@") {
        let length = |range: &str| range.split_once(',')?.1.parse::<u16>().ok();
        let lengths = ranges.split_whitespace().take(2).filter_map(length);
        Some(Part::Unified {
            indent: line.len() - line.trim_start().len(),
            lines_left: lengths.map(usize::from).sum(),
        })
    } else if is_range_between("*** ", " ****") {
        Some(Part::ContextOld)
    } else if is_range_between("--- ", " ----") {
        Some(Part::ContextNew)
    } else {
        // A header such as `4,6c4,6`. A longer line of this shape is a row of a hex dump.
        let (old, new) = header.split_once('c')?;
        let is_short = |range: &str| range.split(',').all(|number| number.len() < 6);
        let is_header = [old, new]
            .into_iter()
            .all(|range| is_range(range) && is_short(range));
        is_header.then_some(Part::Plain)
    }
}

/// The text after the `+` or `-` of a patch that was pasted without its headers.
fn marked(line: &str, mark: char) -> Option<&str> {
    let rest = line.trim_start().strip_prefix(mark)?;
    let starts_with = |word: &str| rest.get(..word.len()).is_some_and(|start| has(start, word));
    let is_polarity = ["hsync", "vsync"].into_iter().any(starts_with) && !rest.contains('=');
    // An indented line such as `+ 44,` continues a sum.
    let is_statement = line.starts_with(mark) || rest.contains(['=', '{', '}', '#', '"']);
    (is_statement && !is_polarity).then_some(rest)
}

/// For each line, whether it starts with `-` and its run of such lines is followed by a `+` line.
fn replaced_lines(lines: &[&str]) -> Vec<bool> {
    let mut replaced = vec![false; lines.len()];
    let mut is_above_added = false;
    for (line, is_replaced) in lines.iter().zip(&mut replaced).rev() {
        if marked(line, '-').is_some() {
            *is_replaced = is_above_added;
        } else if !line.trim().is_empty() {
            is_above_added = marked(line, '+').is_some();
        }
    }
    replaced
}

/// Tells a removed line of code from an item of a list, which also starts with `-`.
fn is_indented_code(text: &str) -> bool {
    text.starts_with("  ") && text.trim_end().ends_with([';', ',', '{'])
}
