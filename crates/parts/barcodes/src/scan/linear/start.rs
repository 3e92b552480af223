//! A fast test for a start character. It keeps print and texture from the slow decoders.

use super::snap::{ASTERISK_39, MODULES_128, STARTS_128, WIDE};

/// `rxing` lets an element of Code 128 differ by 0.7 modules. This leaves room for its rounding.
const MAX_ERROR_MODULES: f32 = 0.85;
/// `rxing` requires a quiet zone of half the start character's width.
const MIN_QUIET_ZONE_RATIO: f32 = 0.45;

/// Whether `widths` has a start character of Code 128 or Code 39, at its beginning or after a wide
/// space. The first width is a bar's.
pub fn contains_start_character(widths: &[f32]) -> bool {
    (0..widths.len()).step_by(2).any(|index| {
        let follows_quiet_zone = |character: &[f32]| {
            index == 0 || widths[index - 1] >= MIN_QUIET_ZONE_RATIO * character.iter().sum::<f32>()
        };
        let rest = &widths[index..];
        rest.first_chunk::<6>().is_some_and(|character| {
            follows_quiet_zone(&character[..]) && is_code_128_start(character)
        }) || rest.first_chunk::<9>().is_some_and(|character| {
            follows_quiet_zone(&character[..]) && is_code_39_start(character)
        })
    })
}

fn is_code_128_start(widths: &[f32; 6]) -> bool {
    let module = widths.iter().sum::<f32>() / MODULES_128 as f32;
    STARTS_128.iter().any(|start| {
        let mut pairs = widths.iter().zip(start);
        pairs.all(|(width, &count)| (width / module - f32::from(count)).abs() <= MAX_ERROR_MODULES)
    })
}

fn is_code_39_start(widths: &[f32; 9]) -> bool {
    let select_widths = |is_wide: bool| {
        let pairs = widths.iter().zip(ASTERISK_39);
        pairs.filter_map(move |(width, count)| ((count == WIDE) == is_wide).then_some(width))
    };
    select_widths(true).all(|wide| select_widths(false).all(|narrow| wide > narrow))
}
