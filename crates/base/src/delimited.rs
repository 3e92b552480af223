//! Finds the separator of a delimited table.

/// On a tie the earlier one wins, because the later ones are more likely to occur inside cells.
const SEPARATORS: [u8; 5] = *b"\t;|, ";

/// Returns each separator that occurs in `text`, most likely first, with the number of rows that it
/// divides among the first `max_rows`. A space ranks last, whatever its count.
pub fn rank_separators(text: &[u8], max_rows: usize) -> Vec<(u8, usize)> {
    let mut ranked: Vec<_> = SEPARATORS
        .into_iter()
        .filter(|separator| text.contains(separator))
        .map(|separator| (separator, count_divided_rows(text, separator, max_rows)))
        .collect();
    ranked.sort_by_key(|&(separator, row_count)| (separator == b' ', usize::MAX - row_count));
    ranked
}

/// Returns the most likely separator, or `None` if none divides a row.
pub fn detect_separator(text: &[u8], max_rows: usize) -> Option<u8> {
    let mut ranked = rank_separators(text, max_rows).into_iter();
    ranked.find_map(|(separator, row_count)| (row_count > 0).then_some(separator))
}

fn count_divided_rows(text: &[u8], separator: u8, max_rows: usize) -> usize {
    let reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text);
    let rows = reader
        .into_byte_records()
        .map_while(Result::ok)
        .take(max_rows);
    rows.filter(|row| row.len() > 1 && !(separator == b',' && is_decimal_comma(row)))
        .count()
}

/// Returns whether `row` is one number in scientific notation, such as `7,1E+14`, split at its comma.
fn is_decimal_comma(row: &csv::ByteRecord) -> bool {
    let is_integer = |part: &[u8]| !part.is_empty() && part.iter().all(u8::is_ascii_digit);
    let mut parts = row[1]
        .trim_ascii_end()
        .splitn(2, |byte| matches!(byte, b'e' | b'E'));
    row.len() == 2
        && is_integer(row[0].trim_ascii_start())
        && parts.next().is_some_and(is_integer)
        && parts
            .next()
            .is_some_and(|exponent| is_integer(exponent.strip_prefix(b"+").unwrap_or(exponent)))
}
