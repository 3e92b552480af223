//! Maps typographic variants to the characters that the readers match.

pub fn normalise_character(character: char) -> char {
    let shift = |offset: u32| char::from_u32(character as u32 - offset).unwrap_or(character);
    match character {
        '\u{ff01}'..='\u{ff5e}' => shift(0xfee0),
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{ad}' | '\u{2500}' | '\u{ff70}' | '\u{30fc}' => {
            '-'
        }
        '\u{301c}' | '\u{223c}' => '~',
        '\u{2715}' | '\u{2573}' | '\u{f0b4}' => '×',
        '\u{b5}' | '\u{3bc}' | '\u{f06d}' => 'u',
        '\u{f0b1}' => '±',
        '\u{3010}' => '[',
        '\u{3011}' => ']',
        // The Symbol font's digits and punctuation, which PDF writers map to the private use area.
        '\u{f020}'..='\u{f03f}' => shift(0xf000),
        _ if character.is_whitespace() => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// Unit symbols of East Asian fonts, and ligatures.
#[rustfmt::skip]
const EXPANSIONS: [(char, &str); 16] = [
    ('㎐', "Hz"), ('㎑', "kHz"), ('㎒', "MHz"), ('㎂', "uA"), ('㎃', "mA"), ('㎷', "mV"),
    ('㎱', "ns"), ('㎲', "us"), ('㎳', "ms"), ('㎛', "um"), ('㎜', "mm"), ('㏅', "cd"), ('㎡', "m2"),
    ('ﬀ', "ff"), ('ﬁ', "fi"), ('ﬂ', "fl"),
];

/// Appends `character` to `text`, or its ASCII expansion if it has one.
pub fn push_expanded(text: &mut String, character: char) {
    let find_expansion = || EXPANSIONS.iter().find(|(symbol, _)| *symbol == character);
    match (!character.is_ascii()).then(find_expansion).flatten() {
        Some((_, expansion)) => text.push_str(expansion),
        None => text.push(character),
    }
}

pub fn expand_character(character: char) -> String {
    let mut text = String::new();
    push_expanded(&mut text, character);
    text
}
