//! Rounds measured bars and spaces to whole modules, one character at a time.
//!
//! Spread ink widens every bar and narrows every space by the same amount, and perspective changes
//! the scale along the symbol. Neither changes the measurements that are used here.

/// ISO/IEC 15417: a character is three bars and three spaces, of 1 to 4 modules each.
const ELEMENTS_128: usize = 6;
pub const MODULES_128: i32 = 11;
const WIDEST_128: i32 = 4;
pub const STARTS_128: [[u8; ELEMENTS_128]; 3] =
    [[2, 1, 1, 4, 1, 2], [2, 1, 1, 2, 1, 4], [2, 1, 1, 2, 3, 2]];
const STOP_128: [u8; ELEMENTS_128] = [2, 3, 3, 1, 1, 1];
const LAST_BAR_128: u8 = 2;

/// ISO/IEC 16388: a character is five bars and four spaces, and three of the nine are wide.
const ELEMENTS_39: usize = 9;
/// The modules that we give a wide element. The standard allows 2 to 3.
pub const WIDE: u8 = 3;
pub const ASTERISK_39: [u8; ELEMENTS_39] = [1, WIDE, 1, 1, WIDE, 1, WIDE, 1, 1];
/// A wide element exceeds a narrow one by 1 to 2 modules of the character's 12 to 15. We ask for
/// about half of the least, as a share of the character's width.
const MIN_WIDE_EXCESS: f32 = 0.04;
/// Neighbouring characters are equally wide. This leaves room for perspective.
const MAX_WIDTH_STEP: f32 = 1.25;

/// The modules of each element, from the start character at `widths[0]` to the stop character.
pub fn code_128(widths: &[f32]) -> Option<Vec<u8>> {
    let mut modules = Vec::new();
    for measured in widths.as_chunks::<ELEMENTS_128>().0 {
        let character = character_128(measured)?;
        if modules.is_empty() && !STARTS_128.contains(&character) {
            return None;
        }
        modules.extend(character);
        if character == STOP_128 {
            modules.push(LAST_BAR_128);
            return Some(modules);
        }
    }
    None
}

/// The standard's own method: measure from each edge to the next edge of the same kind. That leaves
/// the first bar open, and the rule that a character has an even number of dark modules settles it.
fn character_128(widths: &[f32; ELEMENTS_128]) -> Option<[u8; ELEMENTS_128]> {
    let module = widths.iter().sum::<f32>() / MODULES_128 as f32;
    let with_first_bar = |first: i32| {
        let mut modules = [first; ELEMENTS_128];
        for i in 1..5 {
            modules[i] = ((widths[i - 1] + widths[i]) / module).round() as i32 - modules[i - 1];
        }
        modules[5] = MODULES_128 - modules[..5].iter().sum::<i32>();
        let dark = modules[0] + modules[2] + modules[4];
        let valid = dark % 2 == 0 && modules.iter().all(|count| (1..=WIDEST_128).contains(count));
        valid.then(|| modules.map(|count| count as u8))
    };
    (1..=WIDEST_128).find_map(with_first_bar)
}

/// Like [`code_128`], with a narrow space between characters.
pub fn code_39(widths: &[f32]) -> Option<Vec<u8>> {
    let (mut modules, mut last_width) = (Vec::new(), None::<f32>);
    for measured in widths.chunks(ELEMENTS_39 + 1) {
        let measured = measured.first_chunk::<ELEMENTS_39>()?;
        let width: f32 = measured.iter().sum();
        let last = last_width.replace(width).unwrap_or(width);
        let character = character_39(measured, width)?;
        let (is_first, is_asterisk) = (modules.is_empty(), character == ASTERISK_39);
        if is_first && !is_asterisk || width.max(last) > MAX_WIDTH_STEP * width.min(last) {
            return None;
        }
        modules.extend(character);
        if is_asterisk && !is_first {
            return Some(modules);
        }
        modules.push(1);
    }
    None
}

/// Bars are compared only with bars, and spaces with spaces. A character has two wide bars and one
/// wide space, or else three wide spaces.
fn character_39(widths: &[f32; ELEMENTS_39], width: f32) -> Option<[u8; ELEMENTS_39]> {
    let (mut bars, mut spaces) = ([0, 2, 4, 6, 8], [1, 3, 5, 7]);
    let widest_first = |a: &usize, b: &usize| widths[*b].total_cmp(&widths[*a]);
    bars.sort_unstable_by(widest_first);
    spaces.sort_unstable_by(widest_first);
    let excess = |wide: usize, narrow: usize| (widths[wide] - widths[narrow]) / width;
    // The step from wide to narrow must also be the largest step, or the reading is a guess.
    let is_step = |order: &[usize], wide: usize| {
        let step = excess(order[wide - 1], order[wide]);
        step > MIN_WIDE_EXCESS
            && step > excess(order[0], order[wide - 1])
            && step > excess(order[wide], order[order.len() - 1])
    };
    let wide = if is_step(&bars, 2) && is_step(&spaces, 1) {
        [bars[0], bars[1], spaces[0]]
    } else if is_step(&spaces, 3) && excess(bars[0], bars[4]) < MIN_WIDE_EXCESS {
        [spaces[0], spaces[1], spaces[2]]
    } else {
        return None;
    };
    Some(std::array::from_fn(|i| {
        if wide.contains(&i) { WIDE } else { 1 }
    }))
}
