//! Colours as people type them.

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("Write six hex digits, as in #ff8000, or three levels from 0 to 255, as in 255, 128, 0.")]
pub struct ColourError;

/// Reads `#ff8000`, `0xFF8000`, `#f80`, `255, 128, 0` or `rgb(255 128 0)`.
pub fn parse(text: &str) -> Result<[u8; 3], ColourError> {
    let text = text.trim().to_ascii_lowercase();
    let list = text
        .strip_prefix("rgb(")
        .and_then(|rest| rest.strip_suffix(')'))
        .unwrap_or(&text);
    let parts: Vec<&str> = list
        .split([',', ';', ' '])
        .filter(|part| !part.is_empty())
        .take(4)
        .collect();
    if let [red, green, blue] = parts[..] {
        let level = |part: &str| part.parse().map_err(|_| ColourError);
        return Ok([level(red)?, level(green)?, level(blue)?]);
    }
    let digits = text
        .strip_prefix('#')
        .or(text.strip_prefix("0x"))
        .unwrap_or(&text);
    let digits: Option<Vec<u8>> = digits
        .chars()
        .take(7)
        .map(|digit| Some(digit.to_digit(16)? as u8))
        .collect();
    match digits.ok_or(ColourError)?[..] {
        [r1, r0, g1, g0, b1, b0] => Ok([r1 * 16 + r0, g1 * 16 + g0, b1 * 16 + b0]),
        // A bare `255` is more likely a level than a short colour.
        [red, green, blue] if text.starts_with('#') => Ok([red * 17, green * 17, blue * 17]),
        _ => Err(ColourError),
    }
}

pub fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
