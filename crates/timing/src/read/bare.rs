//! Decides whether a row of numbers without the word "Modeline" is a mode.
//! Backlight and battery tables also hold rising numbers, and old modetest rows have no clock.

use super::found::{RawMode, USUAL_FRAME_RATES_HZ};
use super::words::{Line, decimal, has, is_size, words};

const MIN_ACTIVE: u32 = 100;
const MAX_BARE_CLOCK_MHZ: f64 = 1200.0;
const LOW_REFRESH_RATES_HZ: std::ops::RangeInclusive<f64> = 23.0..=76.5;
const HIGH_REFRESH_RATES_HZ: [f64; 5] = [85.0, 90.0, 100.0, 120.0, 144.0];

pub enum Judgement {
    Mode,
    /// The number in the clock's place is probably the refresh rate.
    NoClock,
    OtherNumbers,
}

/// `mode` holds the numbers of `lines[index]`, read as a modeline or as the kernel's mode line.
pub fn judge(lines: &[Line], index: usize, mode: &RawMode, is_kernel_line: bool) -> Judgement {
    let text = lines[index].text;
    let axes = [mode.horizontal, mode.vertical];
    if !axes
        .iter()
        .all(|axis| axis.0.is_sorted() && axis.0[0] >= MIN_ACTIVE)
    {
        return Judgement::OtherNumbers;
    }
    let has_flags = has(text, "hsync") || has(text, "vsync") || has(text, " 0x");
    let is_quoted = text.contains(['"', '\'']);
    if is_size(&mode.name) && !is_kernel_line && !is_quoted && !has_flags {
        let is_in_table = lines[index.saturating_sub(40)..index]
            .iter()
            .any(|line| has(line.text, "hdisp"));
        if is_in_table || text.starts_with('#') || could_be_refresh_rate(mode) {
            return Judgement::NoClock;
        }
    }
    let has_context = has_flags || is_size(&mode.name);
    let is_named = !mode.name.is_empty() && !text.contains(['<', '=', '{']);
    if has_context || is_usual(mode) && (is_named || stands_alone(lines, index)) {
        Judgement::Mode
    } else {
        Judgement::OtherNumbers
    }
}

fn frame_rate_hz(mode: &RawMode) -> f64 {
    mode.clock_mhz * 1e6 / (f64::from(mode.horizontal.total()) * f64::from(mode.vertical.total()))
}

fn is_usual(mode: &RawMode) -> bool {
    let blanking_fits = [mode.horizontal, mode.vertical]
        .iter()
        .all(|axis| axis.total() / 2 < axis.0[0]);
    blanking_fits
        && mode.clock_mhz < MAX_BARE_CLOCK_MHZ
        && USUAL_FRAME_RATES_HZ.contains(&frame_rate_hz(mode))
}

fn could_be_refresh_rate(mode: &RawMode) -> bool {
    let number = mode.clock_mhz;
    let is_near = |rate: &f64| (number - rate).abs() <= 0.5;
    // 65 MHz gives exactly 60 Hz at 1024 × 768, which is hardly a coincidence.
    let gives_sixty =
        (frame_rate_hz(mode) - 60.0).abs() < 0.3 && ![50.0, 60.0, 75.0].iter().any(is_near);
    (LOW_REFRESH_RATES_HZ.contains(&number) || HIGH_REFRESH_RATES_HZ.iter().any(is_near))
        && !gives_sixty
}

/// Whether the line holds nothing but numbers, and is no row of a table.
fn stands_alone(lines: &[Line], index: usize) -> bool {
    let text = lines[index].text;
    let is_row = |text: &str| words(text).take(2).all(|word| decimal(word).is_some());
    // Other modes may stand beside it. Their vertical numbers start again below the horizontal ones.
    let is_table_row = |text: &str| {
        let numbers: Vec<f64> = words(text).map_while(decimal).take(12).collect();
        is_row(text)
            && (numbers.len() != 9 || numbers.is_sorted() || text.ends_with([',', ';', '>']))
    };
    let above = index.checked_sub(1).map(|above| lines[above].text);
    let below = lines.get(index + 1).map(|line| line.text);
    words(text).all(|word| decimal(word).is_some() || has(word, "mhz") || has(word, "interlace"))
        && !text.ends_with([',', ';'])
        && above
            .is_none_or(|above| !is_table_row(above) && !above.ends_with(['<', '{', '[', '(', '=']))
        && below
            .is_none_or(|below| !is_table_row(below) && !below.starts_with(['>', '}', ']', ')']))
}
