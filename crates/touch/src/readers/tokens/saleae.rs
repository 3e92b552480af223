//! The phrases of Saleae Logic 1: `Setup Read to [0x21] + ACK`, and then `0x62 + ACK`. Their bytes
//! follow the radix that the user chose, so they are not read as hex.

use super::grammar::Parsed;
use crate::readers::source::LineUse;
use crate::readers::value::{self, Radix};
use crate::readers::wire::BusEvent;

pub fn radix(start: &str) -> Radix {
    let values = || value::split_lines(start).filter_map(|line| Some(last_value(phrase(line)?.0)));
    if values().any(value::shows_ascii_radix) {
        Radix::Ascii
    } else {
        Radix::Decimal
    }
}

/// What comes before ` + ACK`, and whether it was acknowledged.
fn phrase(line: &str) -> Option<(&str, bool)> {
    let (before, after) = line.rsplit_once('+')?;
    let before = before.strip_suffix([' ', '\u{A0}'])?;
    let after = after.split([',', ';', '\t', '"']).next()?.trim();
    let is = |word: &str| after.eq_ignore_ascii_case(word);
    (is("ack") || is("nak") || is("missing ack/nak")).then_some((before, is("ack")))
}

fn last_value(text: &str) -> &str {
    let has_spaces = ["0b ", "0B ", "' '"]
        .into_iter()
        .find_map(|start| text.rfind(start));
    let word = text
        .rsplit([' ', '\u{A0}', ',', ';', '\t', '"'])
        .next()
        .unwrap_or_default();
    match (has_spaces, word) {
        (Some(at), _) if !word.ends_with(')') => &text[at..],
        // In ASCII radix, the byte itself may be a separator.
        (_, "") => &text[text.floor_char_boundary(text.len().saturating_sub(1))..],
        _ => word,
    }
}

/// `None` if the line is not such a phrase.
pub fn parse(line: &str, radix: Radix, parsed: &mut Parsed) -> Option<LineUse> {
    let Some((what, acknowledged)) = phrase(line) else {
        let is_header = panelsheet_base::token::strip_suffix(line, "protocol result").is_some();
        return is_header.then_some(LineUse::Used);
    };
    let setup = what.strip_suffix(']').and_then(|what| what.split_once('['));
    let event = match setup {
        Some((words, address)) => {
            let write = words.to_ascii_lowercase().contains("write");
            radix
                .byte(address)
                .map(|address| BusEvent::Address { address, write })
        }
        None => radix
            .byte(last_value(what))
            .map(|value| BusEvent::Data { value, write: None }),
    };
    (parsed.has_framing, parsed.address_width_unknown) = (true, true);
    parsed.events.extend(event);
    parsed
        .events
        .extend((!acknowledged).then_some(BusEvent::Nak));
    Some(event.map(drop).into())
}
