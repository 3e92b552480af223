//! From the edges of one symbol to its text.

use super::snap;
use super::start::contains_start_character;
use rxing::DecodeHints;
use rxing::common::BitArray;
use rxing::oned::{Code39Reader, Code128Reader, OneDReader};

/// Shorter texts appear by chance in other patterns.
const MIN_CHARACTERS: usize = 4;
/// Bits given to an element of average width, so that edges keep their places between pixels.
const BITS_PER_ELEMENT: f32 = 16.0;
/// More than the quiet zone that `rxing` asks for, which is half a character.
const QUIET_BITS: usize = 200;
/// The label's edge or a frame may stand too close to the symbol, and then counts as a bar.
const MAX_STRAY_BARS: usize = 2;

/// Reads in both directions. `rxing` copes better with blur, and snapping with spread ink.
pub fn decode(edges: &[f32]) -> Option<String> {
    decode_snapped(edges).or_else(|| directions(edges).iter().find_map(|widths| text(widths)))
}

pub fn decode_snapped(edges: &[f32]) -> Option<String> {
    let from = |widths: &[f32]| {
        let modules = snap::code_128(widths).or_else(|| snap::code_39(widths))?;
        let widths_left = widths.len().checked_sub(modules.len())?;
        let snapped: Vec<f32> = modules.into_iter().map(f32::from).collect();
        text(&snapped).filter(|_| widths_left <= 2 * MAX_STRAY_BARS)
    };
    directions(edges)
        .iter()
        .find_map(|widths| (0..=MAX_STRAY_BARS).find_map(|stray| from(&widths[2 * stray..])))
}

/// The widths of the bars and spaces, forwards and backwards.
fn directions(edges: &[f32]) -> [Vec<f32>; 2] {
    let widths = edges.windows(2).map(|pair| pair[1] - pair[0]);
    [widths.clone().collect(), widths.rev().collect()]
}

fn text(widths: &[f32]) -> Option<String> {
    if !contains_start_character(widths) {
        return None;
    }
    let (row, hints) = (row(widths)?, DecodeHints::default());
    let code_39 =
        |full_ascii| Code39Reader::with_all_config(false, full_ascii).decode_row(0, &row, &hints);
    let text = match Code128Reader.decode_row(0, &row, &hints) {
        Ok(result) => result.getText().to_owned(),
        Err(_) => {
            let plain = code_39(false).ok()?.getText().to_owned();
            // Nothing marks a symbol as full ASCII. It is taken to be so if all its pairs are valid.
            let has_pairs = plain.contains(SHIFTS) && !plain.ends_with(SHIFTS);
            let full = has_pairs.then(|| code_39(true).ok()).flatten();
            full.map_or(plain, |result| result.getText().to_owned())
        }
    };
    (text.len() >= MIN_CHARACTERS).then_some(text)
}

/// In full-ASCII Code 39, each of these and the letter after it stand for one character.
const SHIFTS: [char; 4] = ['+', '$', '%', '/'];

/// The row of pixels that `rxing` reads, with quiet zones.
fn row(widths: &[f32]) -> Option<BitArray> {
    let length = BITS_PER_ELEMENT * widths.len() as f32;
    let scale = length / widths.iter().sum::<f32>();
    let bit = |edge: f32| QUIET_BITS + (edge * scale).round() as usize;
    let mut row = BitArray::with_size(length as usize + 2 * QUIET_BITS);
    let mut edge = 0.0;
    for bar_and_space in widths.chunks(2) {
        let end = Some(bit(edge + bar_and_space[0])).filter(|&end| end <= row.get_size())?;
        // `BitArray::setRange` overflows at the last bit of a word, which panics in a debug build.
        (bit(edge)..end).for_each(|index| row.set(index));
        edge += bar_and_space.iter().sum::<f32>();
    }
    Some(row)
}
