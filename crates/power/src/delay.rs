//! A delay as people type it.

use panelsheet_base::number::{self, NumberError};
use panelsheet_base::text::excerpt;

const DAY_MS: f64 = 86_400_000.0;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum DelayError {
    #[error(transparent)]
    Number(#[from] NumberError),
    #[error("“{0}” is not a unit of time. Use µs, ms or s.")]
    Unit(String),
    #[error(
        "This comma may be a decimal comma, or it may separate thousands. Write a decimal point, or leave the comma out."
    )]
    Ambiguous,
    #[error("A delay may be at most one day.")]
    TooLong,
}

/// Returns ms, which is also the unit of a number that has none. A negative delay means that the
/// two events come in the wrong order.
pub fn parse_delay(text: &str) -> Result<f64, DelayError> {
    let text = text.trim();
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit = &text[digits.len()..];
    let value = number::parse(if digits.is_empty() { text } else { digits })?;
    let ms = match unit.to_ascii_lowercase().as_str() {
        "us" | "µs" | "μs" => value / 1e3,
        "" | "ms" | "msec" => value,
        "s" | "sec" => value * 1e3,
        _ => return Err(DelayError::Unit(excerpt(unit))),
    };
    // Both 1 ms and 1000 ms are everyday delays here, so `1,000` is not guessed at.
    let after_comma = digits.trim().split_once(',').map(|(_, rest)| rest.len());
    if after_comma == Some(3) && value.abs() >= 1.0 {
        Err(DelayError::Ambiguous)
    } else if ms.abs() > DAY_MS {
        Err(DelayError::TooLong)
    } else {
        Ok(ms)
    }
}
