//! Restores the lines of an event log that a mail client or a web page has quoted, wrapped or joined.

use crate::readers::value;

/// Each of these words starts one of evtest's lines.
const LINE_STARTS: [&str; 11] = [
    "Event:",
    "Event",
    "Input",
    "Supported",
    "Value",
    "Min",
    "Max",
    "Fuzz",
    "Flat",
    "Resolution",
    "Properties:",
];

/// Removes the marks of a mail's quotation, or of a `//` comment, from the start of `line`.
pub fn strip_quote_marks(line: &str) -> &str {
    line.trim_start_matches(['>', ' ', '\t'])
        .trim_start_matches("//")
        .trim_start()
}

/// `head` is the start of the log, in lower case.
pub fn needs_reflow(head: &str) -> bool {
    let mut lines = value::split_lines(head.trim_end()).peekable();
    while let Some(line) = lines.next() {
        let Some((before, event)) = line.split_once("event: time") else {
            continue;
        };
        let is_complete = value::after(event, "value ").is_some_and(|value| !value.is_empty())
            || is_border(event.trim_end_matches([' ', '"', ',', ';']));
        if before.starts_with('>')
            || event.contains("event: time")
            || !is_complete && lines.peek().is_some()
        {
            return true;
        }
    }
    false
}

/// A sync event has a row of one of these characters on each side of its name.
fn is_border(text: &str) -> bool {
    ["----", "++++", "<<<<"]
        .iter()
        .any(|border| text.ends_with(border))
}

pub fn reflow(text: &str) -> String {
    let mut reflowed = String::with_capacity(text.len());
    let lines = value::split_lines(text).map(strip_quote_marks);
    let (mut previous, mut is_complete) = ("", false);
    for word in lines.flat_map(str::split_whitespace) {
        reflowed.push(if is_complete || LINE_STARTS.contains(&word) {
            '\n'
        } else {
            ' '
        });
        reflowed.push_str(word);
        is_complete = previous == "value" || is_border(word) && !previous.ends_with(',');
        previous = word;
    }
    reflowed
}
