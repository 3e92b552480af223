//! Text files as people save them.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;
use std::borrow::Cow;

const EXCERPT_CHARS: usize = 40;

/// The detector is far slower than the decoders, so it reads only this many bytes on each side of
/// the first non-ASCII byte.
const DETECTION_RADIUS_BYTES: usize = 32 << 10;

/// Returns the encoding of `bytes` and the length of their byte-order mark. `is_complete` is false
/// where `bytes` is only a prefix of the file.
///
/// This links the tables of every encoding, as do [`decode`] and [`decode_verbatim`]. Do not call
/// them from a page module or from `lvds-worker`.
pub fn detect_encoding(bytes: &[u8], is_complete: bool) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| {
        let ascii_length = Encoding::ascii_valid_up_to(bytes);
        let start = ascii_length.saturating_sub(DETECTION_RADIUS_BYTES);
        let end = bytes.len().min(ascii_length + DETECTION_RADIUS_BYTES);
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&bytes[start..end], is_complete && end == bytes.len());
        (detector.guess(None, Utf8Detection::Allow), 0)
    })
}

/// Decodes a text file and keeps its line endings. Valid UTF-8 is borrowed.
pub fn decode_verbatim(bytes: &[u8]) -> Cow<'_, str> {
    detect_encoding(bytes, true).0.decode(bytes).0
}

/// Decodes a text file, then applies [`normalise`].
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = match decode_verbatim(bytes) {
        Cow::Borrowed(text) => return normalise(text),
        Cow::Owned(text) => text,
    };
    match normalise(&text) {
        Cow::Borrowed(same) if same.len() == text.len() => Cow::Owned(text),
        changed => Cow::Owned(changed.into_owned()),
    }
}

/// Drops byte-order marks (joined files have several) and DOS's end mark, and ends lines in `\n`.
pub fn normalise(text: &str) -> Cow<'_, str> {
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}');
    if !text.contains('\r') && !text.contains('\u{feff}') {
        return Cow::Borrowed(text);
    }
    let mut clean = String::with_capacity(text.len());
    let mut pieces = text.split('\r').peekable();
    while let Some(piece) = pieces.next() {
        clean.extend(piece.split('\u{feff}'));
        if pieces.peek().is_some_and(|next| !next.starts_with('\n')) {
            clean.push('\n');
        }
    }
    Cow::Owned(clean)
}

/// For the text of HTML or SVG, or an attribute in double quotes.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('"', "&quot;")
        .replace('<', "&lt;")
}

/// The start of the user's text on one line, to quote in a message. The caller adds the quotes.
pub fn excerpt(text: &str) -> String {
    let mut chars = text
        .trim()
        .chars()
        .map(|c| if c.is_control() { ' ' } else { c });
    let mut short: String = chars.by_ref().take(EXCERPT_CHARS).collect();
    if chars.next().is_some() {
        short.push('…');
    }
    short
}
