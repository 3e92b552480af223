//! Groups glyphs into lines of words, by position alone.

use super::characters::{expand_character, normalise_character, push_expanded};
use super::rulings::RulingIndex;
use super::{Glyph, Word};
use crate::reading::BoundingBox;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// In points. Smaller text is a download site's stamp, and larger text is a watermark.
const FONT_SIZES: RangeInclusive<f32> = 3.0..=48.0;
const MAX_COORDINATE: f32 = 20_000.0;
const ASCENT_EM: f32 = 0.85;
/// Text whose vertical centres differ by less, such as a subscript, is on one line.
const LINE_TOLERANCE_EM: f32 = 0.45;
const WORD_GAP_EM: f32 = 0.19;
/// Glyphs collide only if their origins are closer on both axes.
const MAX_COLLISION_EM: f32 = 0.25;
const TAB_WIDTH: f32 = 4.0;

fn get_area(glyph: &Glyph) -> BoundingBox {
    BoundingBox {
        x: glyph.x,
        y: glyph.baseline - ASCENT_EM * glyph.size,
        width: glyph.width,
        height: glyph.size,
    }
}

/// Returns the lines from the top, each with its words from the left.
pub fn group_words(mut glyphs: Vec<Glyph>, rulings: &RulingIndex) -> Vec<Vec<Word>> {
    glyphs.retain(|glyph| {
        FONT_SIZES.contains(&glyph.size)
            && [glyph.x, glyph.baseline, glyph.width]
                .iter()
                .all(|length| length.abs() < MAX_COORDINATE)
    });
    for glyph in &mut glyphs {
        glyph.character = normalise_character(glyph.character);
    }
    let lines = group_lines(glyphs)
        .into_iter()
        .map(|line| build_words(line, rulings));
    lines.filter(|words| !words.is_empty()).collect()
}

/// Each baseline joins the nearest line, or starts one. The longest go first, so that a subscript never defines a line.
fn group_lines(mut glyphs: Vec<Glyph>) -> Vec<Vec<Glyph>> {
    let get_baseline_key = |glyph: &Glyph| ((glyph.baseline * 4.0) as i32, glyph.size as i32);
    glyphs.sort_by_key(get_baseline_key);
    let mut baselines: Vec<_> = glyphs
        .chunk_by(|a, b| get_baseline_key(a) == get_baseline_key(b))
        .collect();
    baselines.sort_by_cached_key(|run| {
        Reverse(run.iter().filter(|glyph| glyph.character != ' ').count())
    });
    // By the vertical centre, in tenths of a point.
    let mut lines: BTreeMap<i32, Vec<Glyph>> = BTreeMap::new();
    for run in baselines {
        let center = (get_area(&run[0]).center_y() * 10.0) as i32;
        let neighbours = lines
            .range(..center)
            .next_back()
            .into_iter()
            .chain(lines.range(center..).next());
        let nearest = neighbours
            .filter(|(key, line)| {
                (**key - center).abs() as f32
                    <= 10.0 * LINE_TOLERANCE_EM * line[0].size.max(run[0].size).min(14.0)
            })
            .map(|(key, _)| *key)
            .min_by_key(|key| (key - center).abs());
        lines
            .entry(nearest.unwrap_or(center))
            .or_default()
            .extend_from_slice(run);
    }
    lines.into_values().collect()
}

/// Whether `glyph` is a second copy of `earlier`, drawn to look bold.
fn is_overprint(earlier: &Glyph, glyph: &Glyph) -> bool {
    earlier.character == glyph.character
        && glyph.x - earlier.x
            < (0.7 * earlier.width).clamp(0.08 * earlier.size, 0.3 * earlier.size)
}

/// Whether `glyph` covers a different character, as when new text is drawn over old text that a white box hides.
fn is_collision(earlier: &Glyph, glyph: &Glyph) -> bool {
    [earlier, glyph]
        .iter()
        .all(|glyph| glyph.character.is_ascii_uppercase() || glyph.character.is_ascii_digit())
        && glyph.x - earlier.x < (MAX_COLLISION_EM * earlier.size).min(0.45 * earlier.width)
        && (glyph.baseline - earlier.baseline).abs() < MAX_COLLISION_EM * earlier.size
}

/// A word with colliding glyphs mixes two texts, so it becomes one replacement character.
fn build_words(mut glyphs: Vec<Glyph>, rulings: &RulingIndex) -> Vec<Word> {
    glyphs.sort_by(|a, b| a.x.total_cmp(&b.x));
    let mut words: Vec<Word> = Vec::new();
    let mut previous: Option<Glyph> = None;
    let mut has_space = false;
    let mut mixed_indices = Vec::new();
    for glyph in glyphs {
        if glyph.character == ' ' {
            has_space = true;
            continue;
        }
        if previous.is_some_and(|previous| is_overprint(&previous, &glyph)) {
            continue;
        }
        let area = get_area(&glyph);
        match (words.last_mut(), previous) {
            (Some(word), Some(previous))
                if continues_word(&previous, &glyph, has_space, rulings) =>
            {
                push_expanded(&mut word.text, glyph.character);
                word.area = word.area.union(area);
            }
            _ => words.push(Word {
                text: expand_character(glyph.character),
                area,
            }),
        }
        if previous.is_some_and(|previous| is_collision(&previous, &glyph)) {
            mixed_indices.push(words.len() - 1);
        }
        (previous, has_space) = (Some(glyph), false);
    }
    for index in mixed_indices {
        words[index].text = char::REPLACEMENT_CHARACTER.into();
    }
    words
}

fn continues_word(previous: &Glyph, glyph: &Glyph, has_space: bool, rulings: &RulingIndex) -> bool {
    let size = previous.size.max(glyph.size);
    let gap_em = (glyph.x - previous.x - previous.width) / size;
    // A raised footnote mark must not become a further digit of a number.
    let is_footnote = previous.character.is_ascii_digit()
        && glyph.size < 0.85 * previous.size
        && previous.baseline - glyph.baseline > 0.15 * size;
    let is_adjacent = gap_em < 0.06
        || (gap_em < WORD_GAP_EM
            && !has_space
            && !rulings.separates(get_area(previous), get_area(glyph)));
    is_adjacent && !is_footnote
}

/// Splits a line of plain text. Each character is one unit wide and one unit high.
pub fn split_words(line: &str, y: f32) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    let mut x = 0.0;
    for original in line.chars() {
        match (normalise_character(original), words.last_mut()) {
            (' ', _) => {}
            (character, Some(word)) if word.area.right() == x => {
                push_expanded(&mut word.text, character);
                word.area.width += 1.0;
            }
            (character, _) => words.push(Word {
                text: expand_character(character),
                area: BoundingBox {
                    x,
                    y,
                    width: 1.0,
                    height: 1.0,
                },
            }),
        }
        x += if original == '\t' { TAB_WIDTH } else { 1.0 };
    }
    words
}
