//! Takes a value from a cell that the user has picked.

use crate::keys::Key;
use crate::value::{Limits, Value, parse_value};

/// Parses `text` as the value of `key`. For limits, a single number replaces only the entry `limit_index` (min, typ, max) of `current`.
pub fn merge_cell_text(
    key: &Key,
    current: Option<&Value>,
    text: &str,
    limit_index: usize,
) -> Result<Value, String> {
    let parsed = parse_value(key, text)?;
    let Value::Limits(Limits {
        min: None,
        typ: Some(number),
        max: None,
    }) = parsed
    else {
        return Ok(parsed);
    };
    let mut entries = match current {
        Some(Value::Limits(limits)) => limits.to_array(),
        _ => [None; 3],
    };
    entries[limit_index.min(2)] = Some(number);
    let [min, typ, max] = entries;
    // Parsing the merged text applies the check that the limits are ordered.
    parse_value(key, &Value::Limits(Limits { min, typ, max }).to_string())
}
