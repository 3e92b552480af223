//! Removes the markup that tools add when they convert a PDF to text.

const MARKUP: [&str; 11] = [
    "<sub>", "</sub>", "<sup>", "</sup>", "<u>", "</u>", "<b>", "</b>", "**", "_{", "}",
];

/// Also joins a subscript to its symbol, and writes a dash into each empty cell of a tab-separated row.
pub fn strip_markup(text: &str) -> String {
    let joined = text
        .replace(" <sub>", "")
        .replace(" _{", "")
        .replace(" <sup>", "")
        .replace('|', "\t");
    let plain = MARKUP
        .iter()
        .fold(joined, |text, markup| text.replace(markup, ""));
    plain.replace("\t\t", "\t-\t").replace("\t\t", "\t-\t")
}
