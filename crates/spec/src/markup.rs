//! The sheets' only markup: `V_{CC}` and `m^{2}`.

#[derive(Debug, PartialEq)]
pub enum Span<'a> {
    Plain(&'a str),
    Sub(&'a str),
    Sup(&'a str),
}

pub fn spans(mut text: &str) -> Vec<Span<'_>> {
    let mut spans = Vec::new();
    while let Some(start) = [text.find("_{"), text.find("^{")]
        .into_iter()
        .flatten()
        .min()
    {
        let Some((inner, rest)) = text[start + 2..].split_once('}') else {
            break;
        };
        if start > 0 {
            spans.push(Span::Plain(&text[..start]));
        }
        spans.push(if text[start..].starts_with('_') {
            Span::Sub(inner)
        } else {
            Span::Sup(inner)
        });
        text = rest;
    }
    if !text.is_empty() {
        spans.push(Span::Plain(text));
    }
    spans
}

/// For search, the clipboard and CSV.
pub fn plain(text: &str) -> String {
    let inner = |span| match span {
        Span::Sup("2") => "²",
        Span::Plain(text) | Span::Sub(text) | Span::Sup(text) => text,
    };
    spans(text).into_iter().map(inner).collect()
}
