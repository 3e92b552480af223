//! Groups the lines of hex in a text into dumps, each of which may be an EDID.

use panelsheet_base::hex_dump::{self, Dump, HexLine};

/// A dump ends after more than this many lines of other text.
const MAX_GAP: usize = 2;
/// The size of the largest EDID, which has 256 blocks. `*` lines stand for at most this many bytes.
const MAX_RESTORED_BYTES: usize = 32_768;
/// The EDID header as `od -An -x` prints it, in little-endian words.
const SWAPPED_HEADER: [u8; 8] = [0xff, 0, 0xff, 0xff, 0xff, 0xff, 0, 0xff];
/// The labels of the rows under "Extracted contents" in old versions of edid-decode.
const ROW_LABELS: [&str; 13] = [
    "header",
    "serial number",
    "version",
    "basic params",
    "chroma info",
    "established",
    "standard",
    "descriptor 1",
    "descriptor 2",
    "descriptor 3",
    "descriptor 4",
    "extensions",
    "checksum",
];

/// Each dump's first line and bytes.
pub fn dumps(text: &str) -> Vec<(usize, Vec<u8>)> {
    let mut dumps: Vec<(usize, Vec<u8>)> = Vec::new();
    let mut offsets = Dump::default();
    let (mut group_digits, mut gap) = (0, usize::MAX);
    for (number, line) in text.lines().map(strip_row_label).enumerate() {
        if line.is_empty() || line == "*" {
            offsets.squeezed |= line == "*" && offsets.is_open();
            continue;
        }
        let Some(mut row) = parse_row(line, gap == 0, offsets.is_open() && gap <= MAX_GAP) else {
            gap = gap.saturating_add(1);
            continue;
        };
        // A `*` that cannot be restored leaves the dump short, which the EDID reader reports.
        let restored = offsets
            .advance(&mut row, MAX_RESTORED_BYTES)
            .unwrap_or_default();
        // Unspaced hex may be wrapped anywhere, so its rows need not be alike.
        let is_unspaced = group_digits > 8 && row.group_digits == 2 * row.bytes.len();
        let is_alike = row.group_digits == group_digits || is_unspaced || row.bytes.is_empty();
        match dumps.last_mut() {
            Some((_, bytes))
                if is_alike && gap <= MAX_GAP && !row.bytes.starts_with(&super::edid::HEADER) =>
            {
                bytes.extend(restored);
                bytes.extend(row.bytes);
            }
            _ => {
                dumps.pop_if(|(_, bytes)| bytes.len() < SWAPPED_HEADER.len());
                group_digits = row.group_digits;
                dumps.push((number, row.bytes));
            }
        }
        gap = 0;
    }
    for (_, bytes) in &mut dumps {
        if bytes.starts_with(&SWAPPED_HEADER) {
            bytes.chunks_exact_mut(2).for_each(<[u8]>::reverse);
        }
    }
    dumps
}

/// Returns `None` if `line` has neither bytes nor an offset.
fn parse_row(line: &str, follows_data: bool, in_dump: bool) -> Option<HexLine<'_>> {
    if hex_dump::is_i2cdump_header(line) {
        return None;
    }
    let row = match hex_dump::i2cdump_row(line, false) {
        Some(bytes) => HexLine::from_bytes(bytes),
        None => {
            // A .reg file continues a line with a backslash.
            let line = hex_dump::without_text_column(line).trim_end_matches('\\');
            hex_dump::parse_line(line, 16, follows_data, in_dump)?
        }
    };
    (row.offset.is_some() || !row.bytes.is_empty()).then_some(row)
}

fn strip_row_label(line: &str) -> &str {
    let labelled = line
        .split_once(':')
        .filter(|(label, _)| ROW_LABELS.contains(&label.trim()));
    labelled.map_or(line, |(_, bytes)| bytes).trim()
}
