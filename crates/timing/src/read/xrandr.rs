//! `xrandr --verbose`: a line with the clock, then an `h:` and a `v:` line.

use super::flags::Flags;
use super::found::{Axis, FoundModes, RawMode};
use super::words::{Line, count_after, has, number_before, words};

/// Mail may have wrapped a line, so its neighbours are looked for this many lines away.
const REACH: usize = 2;

pub fn read(lines: &[Line], found: &mut FoundModes) {
    for (index, line) in lines.iter().enumerate() {
        if has(line.text, "h:") && has(line.text, "width") && has(line.text, " start ") {
            let above = &lines[index.saturating_sub(REACH)..index];
            let head_start = above.iter().rposition(|line| has(line.text, "MHz"));
            let head: Vec<&str> = above[head_start.unwrap_or(above.len())..]
                .iter()
                .map(|line| line.text)
                .collect();
            let mut below = lines[index + 1..].iter().take(REACH).map(|line| line.text);
            let vertical = below.find(|text| has(text, "height")).unwrap_or_default();
            let mode = raw_mode(&head.join(" "), line.text, vertical);
            found.add(Some(line.number), "xrandr mode", mode);
        }
    }
}

fn raw_mode(head: &str, horizontal: &str, vertical: &str) -> Result<RawMode, String> {
    Ok(RawMode {
        name: words(head).next().unwrap_or_default().to_owned(),
        clock_mhz: number_before(head, "MHz").ok_or("The line above it gives no clock in MHz.")?,
        horizontal: axis(horizontal, "width")?,
        vertical: axis(vertical, "height")?,
        flags: Flags::named(head),
        is_list_default: has(head, "*current"),
        ..RawMode::default()
    })
}

fn axis(line: &str, active: &str) -> Result<Axis, String> {
    let [active, start, end, total] =
        [active, "start", "end", "total"].map(|key| count_after(line, key));
    Ok(Axis([active?, start?, end?, total?]))
}
