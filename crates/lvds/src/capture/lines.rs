//! The spans in which DE is high.

use crate::bits;
use std::ops::Range;

/// The first `most` spans of clocks, among `words` from bit `origin`, whose word has the bit `de` set,
/// or has it clear if `inverted`.
pub fn find(
    lane: &[u8],
    origin: isize,
    words: usize,
    de: u8,
    inverted: bool,
    most: usize,
) -> Vec<Range<usize>> {
    let next = |clock: usize, high: bool| {
        let skipped = if high != inverted { 0 } else { de };
        clock
            + bits::run_length(
                lane,
                origin + 7 * clock as isize,
                words - clock,
                skipped,
                de,
            )
    };
    let mut lines = Vec::new();
    let mut start = next(0, true);
    while start < words && lines.len() < most {
        let end = next(start, false);
        lines.push(start..end);
        start = next(end, true);
    }
    lines
}
