//! Joins the parts of a mode's line that a mail program or a backslash has wrapped.

use crate::read::words::{decimal, has, is_size, words};

/// No line of a mode is longer than this.
const MAX_BYTES: usize = 400;
/// A modeline has nine numbers. The kernel and modetest add the refresh rate.
const MODELINE_NUMBERS: usize = 9;
const FLAGS: [&str; 10] = [
    "hsync",
    "vsync",
    "interlace",
    "doublescan",
    "dblscan",
    "0x",
    "flags:",
    "type:",
    "preferred",
    "driver",
];

/// A joined line keeps the number of its first part.
pub fn unwrapped(text: &str) -> String {
    let mut joined = String::with_capacity(text.len());
    let (mut start, mut owed_breaks) = (0, 0);
    for (index, line) in text.lines().map(str::trim).enumerate() {
        owed_breaks += usize::from(index > 0);
        if line.is_empty() {
            continue;
        }
        if continues(&joined[start..], line) {
            joined.push(' ');
        } else {
            joined.extend(std::iter::repeat_n('\n', std::mem::take(&mut owed_breaks)));
            start = joined.len();
        }
        joined.push_str(line);
    }
    joined
}

fn continues(above: &str, line: &str) -> bool {
    let is_flag = |word: &str| FLAGS.iter().any(|flag| has(word, flag)) && !is_size(word);
    let Some(first) = words(line).next().filter(|_| above.len() < MAX_BYTES) else {
        return false;
    };
    let is_announced = || has(above, "modeline") || has(above, "newmode");
    if above.ends_with('\\') {
        return is_announced();
    }
    if decimal(first).is_none() && !is_flag(first) || !(is_announced() || words(above).any(is_size))
    {
        return false;
    }
    let above_words: Vec<&str> = words(above).collect();
    let last_first = above_words.iter().rev();
    if decimal(first).is_none() {
        let numbers = last_first.filter(|word| decimal(word).is_some()).count();
        return numbers >= MODELINE_NUMBERS && (has(first, "flags:") || words(line).all(is_flag));
    }
    // From the last number back to the first.
    let numbers: Vec<f64> = last_first.map_while(|word| decimal(word)).collect();
    match numbers.len() {
        0 => above.ends_with(['"', ':']) || above_words.last().is_some_and(|word| is_size(word)),
        1..MODELINE_NUMBERS => true,
        MODELINE_NUMBERS => {
            // The kernel's second number is its clock in kHz, which is above any position.
            let is_kernel_line = numbers[7] > numbers[6];
            let is_modetest_clock = words(line).nth(1).is_none_or(is_flag) && !is_announced();
            is_kernel_line || is_modetest_clock
        }
        _ => false,
    }
}
