//! kmsprint and kmstest: the clock, then `active/front/sync/back/polarity` for each direction.

use super::flags::Flags;
use super::found::{Axis, FoundModes, RawMode};
use super::words::{Line, decimal, is_size};

/// kmsprint prints MHz, or kHz in old versions, and `kmstest -r` also takes Hz. No clock in MHz reaches this.
const MAX_CLOCK_MHZ: f64 = 2000.0;

pub fn read(lines: &[Line], found: &mut FoundModes) {
    // The last four words, which may come from several lines if mail has wrapped them.
    let mut recent = [""; 4];
    for (index, line) in lines.iter().enumerate() {
        let has_slash = |line: &Line| line.text.contains('/');
        if !has_slash(line) && !lines.get(index + 1).is_some_and(has_slash) {
            recent = [""; 4];
            continue;
        }
        let mut words = line
            .text
            .split([' ', ',', '"', '\''])
            .filter(|word| !word.is_empty())
            .peekable();
        while let Some(word) = words.next() {
            recent.rotate_left(1);
            recent[3] = word;
            let [name, clock, horizontal, vertical] = recent;
            if let Some((vertical, v_sync_positive)) = axis(vertical)
                && let Some((horizontal, h_sync_positive)) = axis(horizontal)
                && let Some(clock) = clock.rsplit([':', '=']).next().and_then(decimal)
            {
                let name = Some(name).filter(|name| is_size(name)).unwrap_or_default();
                let interlaced = name.contains("i@") || words.peek() == Some(&"i");
                let mode = RawMode {
                    name: name.to_owned(),
                    clock_mhz: convert_to_mhz(clock),
                    horizontal,
                    vertical,
                    flags: Flags {
                        interlaced,
                        double_scan: false,
                        h_sync_positive,
                        v_sync_positive,
                    },
                    ..RawMode::default()
                };
                found.add(Some(line.number), "kmsprint mode", Ok(mode));
            }
        }
    }
}

fn convert_to_mhz(clock: f64) -> f64 {
    let mut readings = [clock, clock / 1e3].into_iter();
    readings
        .find(|clock_mhz| *clock_mhz < MAX_CLOCK_MHZ)
        .unwrap_or(clock / 1e6)
}

/// The axis, and whether its sync is positive.
fn axis(word: &str) -> Option<(Axis, Option<bool>)> {
    let mut parts = word.split('/');
    let mut length = || parts.next()?.parse::<u32>().ok();
    let lengths = [length()?, length()?, length()?, length()?];
    let polarity = match parts.next() {
        Some("+") => Some(true),
        Some("-") => Some(false),
        Some("?") | None => None,
        Some(_) => return None,
    };
    // The picture is larger than any porch. A list such as 10/20/30/40 is something else.
    let is_axis = lengths[1..].iter().all(|porch| *porch < lengths[0]) && lengths[0] >= 100;
    is_axis.then_some((Axis::from_lengths(lengths), polarity))
}
