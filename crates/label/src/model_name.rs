//! Model names, such as `M215HGE-L31`, in a label's first line or in a list.

use super::clean::plain;
use super::codebook::Codebook;
use super::decode::Reading;
use super::part::Part;
use super::words::{Gap, Word, joined, span, words};

/// Shorter names appear in other text by chance.
const MIN_LENGTH: usize = 6;
const MAX_WORDS: usize = 4;

impl Codebook {
    /// Each name in the text. That of a panel in the catalogue is spelt as its sheet spells it.
    pub(super) fn model_names(&self, text: &str) -> Vec<String> {
        let words = words(text);
        if words.iter().map(|word| word.length).sum::<usize>() < MIN_LENGTH {
            return Vec::new();
        }
        let at = |start: usize| {
            let rest = &words[start..];
            let longest = joined(rest, Gap::Space).take(MAX_WORDS).count();
            let known = (1..=longest).rev().find_map(|count| {
                let name = plain(&text[span(&rest[..count])]);
                self.models
                    .get(&name)
                    .filter(|_| name.len() >= MIN_LENGTH)
                    .cloned()
            });
            known.or_else(|| self.unknown_name(text, rest))
        };
        (0..words.len()).filter_map(at).collect()
    }

    /// A name in the makers' usual form, or the part of a known name before its dash.
    fn unknown_name(&self, text: &str, words: &[Word]) -> Option<String> {
        let first = words.first().filter(|word| word.length >= MIN_LENGTH)?;
        let series = plain(&text[first.span.clone()]);
        let after_letters = series.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let after_size = after_letters.trim_start_matches(|c: char| c.is_ascii_digit());
        // One or two letters, the diagonal in tenths of an inch, and a few more characters.
        let is_series = (1..=2).contains(&(series.len() - after_letters.len()))
            && after_letters.len() - after_size.len() == 3
            && (2..=5).contains(&after_size.len());
        let variant = words
            .get(1)
            .filter(|word| word.gap == Gap::Dash && (3..=4).contains(&word.length));
        let variant = variant.map(|word| plain(&text[word.span.clone()]));
        match variant.filter(|variant| variant.starts_with(|c: char| c.is_ascii_alphabetic())) {
            _ if !is_series => None,
            Some(variant) => Some(format!("{series}-{variant}")),
            None => self
                .models
                .keys()
                .any(|name| name.starts_with(&series))
                .then_some(series),
        }
    }
}

impl Reading<'_> {
    /// Whether the code shows that it does not belong to the model of this name.
    pub(super) fn contradicts(&self, name: &str) -> bool {
        if let Some(panel) = self.panel {
            return !plain(&panel.model).starts_with(&plain(name));
        }
        let mut sheets = self.codebook.labelled();
        self.part(Part::Model).is_some()
            && sheets.any(|(panel, label)| panel.has_model(name) && label.model_code.is_some())
    }

    /// `the code is that of M215HGE-L31`, to follow what another source says.
    pub(super) fn own_model(&self) -> String {
        match self.panel {
            Some(panel) => format!("the code is that of {}", panel.model),
            None => {
                let code: String = self.part(Part::Model).unwrap_or_default().iter().collect();
                format!("the code has another model code, {code}")
            }
        }
    }
}
