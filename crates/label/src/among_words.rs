//! Decodes a code that was typed or scanned together with other text.

use super::decode::{Decoder, Reading};
use super::find::Grade;
use super::kind::{Kind, LabelError};
use super::words::{Word, words};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::text::excerpt;

/// In bytes. A longer text is a list, not a label.
const MAX_TEXT: usize = 2000;

impl<'a> Decoder<'a> {
    /// `None` if the text is best read as one code, or is no code at all.
    pub(super) fn among_words(self, text: &str) -> Option<Result<Reading<'a>, LabelError>> {
        if text.len() > MAX_TEXT {
            return None;
        }
        let exact = self.decode_exactly(text).ok();
        let mut found = self.find(text);
        found.retain(|code| {
            code.reading.as_ref().is_some_and(|reading| {
                code.grade > Grade::Doubtful
                    || reading.kind != Kind::Factory
                    || reading.faults.len() <= 1
            })
        });
        // A customer code says the most. Among equals, the first one wins.
        let rank = |index: &usize| {
            let code = &found[*index];
            (
                code.grade,
                code.reading
                    .as_ref()
                    .map(|reading| reading.kind == Kind::Customer),
            )
        };
        let names = self.codebook.model_names(text);
        let Some(best) = (0..found.len()).rev().max_by_key(rank) else {
            let name = names.into_iter().next()?;
            let is_known = self.codebook.catalog().find(&name).is_ok();
            return Some(Err(if is_known {
                LabelError::ModelName(name)
            } else {
                LabelError::UnknownModelName(name)
            }));
        };
        let code = found.remove(best);
        let mut reading = code.reading?;
        let (before, after) = (&text[..code.span.start], &text[code.span.end..]);
        // Loose characters after an unfinished code are part of it, so their mistakes must show.
        let continues = code.grade != Grade::Whole
            && names.is_empty()
            && words(before).is_empty()
            && !words(after).iter().any(Word::is_prose);
        if exact.is_some_and(|exact| continues || exact.characters == reading.characters) {
            return None;
        }
        let ignored = excerpt(&format!("{} {}", before.trim(), after.trim()));
        let message = format!("The text around the code was ignored: “{ignored}”.");
        reading
            .findings
            .push(Finding::note(FindingCode::Ignored, message));
        let others = found.iter().filter(|other| other.grade == Grade::Whole);
        let others: Vec<_> = others
            .filter_map(|other| Some(other.reading.as_ref()?.code()))
            .collect();
        if !others.is_empty() {
            let message = format!(
                "The text also holds {}. Read it as a list to decode every code.",
                others.join(", ")
            );
            reading
                .findings
                .push(Finding::inconclusive(FindingCode::SeveralCodes, message));
        }
        if let Some(name) = names
            .first()
            .filter(|_| names.iter().all(|name| reading.contradicts(name)))
        {
            let message = format!("The text says {name}, but {}.", reading.own_model());
            reading
                .findings
                .push(Finding::error(FindingCode::ModelMismatch, message));
        }
        Some(Ok(reading))
    }
}
