//! Finds the codes in text that also holds captions, descriptions or other codes.

use super::clean::{characters, is_scientific};
use super::decode::{Decoder, Reading};
use super::kind::{Kind, MODEL};
use super::part::Part;
use super::words::{Gap, Word, joined, span, words};
use panelsheet_base::finding::{FindingCode, Severity, has_error};
use std::ops::Range;

/// Text with this many characters and digits may be a damaged code. A date has fewer characters.
const MIN_DAMAGED_LENGTH: usize = 12;
const MIN_DIGITS: usize = 4;
/// A word that names none of our models is still a customer code with this many doubtful fields.
const MAX_FAULTS: usize = 4;
/// People break a long code into groups of up to this many characters.
const MAX_GROUP: usize = 8;
/// What may be joined to the front of a factory code. `S` marks a serial number in ANSI MH10.8.2.
const CAPTIONS: [&str; 3] = ["SN", "S", "N"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Grade {
    /// A code with a mistake in it, or another long number.
    Doubtful,
    /// The start of a customer code, or a UL factory ID.
    Partial,
    Whole,
}

pub(super) struct Found<'a> {
    pub span: Range<usize>,
    pub grade: Grade,
    pub reading: Option<Reading<'a>>,
}

impl<'a> Decoder<'a> {
    /// In the order of the text. The spans do not overlap.
    pub(super) fn find(self, text: &str) -> Vec<Found<'a>> {
        if is_scientific(text) {
            return vec![self.found(text, 0..text.len(), Grade::Doubtful)];
        }
        let words = words(text);
        let (mut found, mut next) = (Vec::new(), 0);
        while let Some(rest @ [first, ..]) = words.get(next..) {
            let before = found.len();
            found.extend(self.whole(text, rest));
            if found.len() == before {
                found.extend(self.inside(text, first));
            }
            if found.len() == before {
                found.extend(
                    self.partial(text, rest)
                        .or_else(|| self.doubtful(text, rest)),
                );
            }
            let end = found.last().map_or(0, |last| last.span.end);
            next += rest
                .iter()
                .take_while(|word| word.span.start < end)
                .count()
                .max(1);
        }
        if found.is_empty() {
            found.extend(self.all_of(text, &words));
        }
        found
    }

    fn found(self, text: &str, span: Range<usize>, grade: Grade) -> Found<'a> {
        let reading = self.decode_exactly(&text[span.clone()]).ok();
        Found {
            span,
            grade,
            reading,
        }
    }

    /// The whole code that starts with the first word, and ends with it or with a later one.
    fn whole(self, text: &str, words: &[Word]) -> Option<Found<'a>> {
        let (mut length, mut digits, mut breaks, mut longest) = (0, 0, 0u32, None);
        for (index, word) in joined(words, Gap::Space).enumerate() {
            breaks |= 1 << length;
            (length, digits) = (length + word.length, digits + word.digits);
            if length > Kind::Customer.length() {
                break;
            }
            let kinds = [Kind::Factory, Kind::ElevenS, Kind::Customer].into_iter();
            let Some(kind) = kinds
                .filter(|_| digits >= MIN_DIGITS)
                .find(|kind| kind.length() == length)
            else {
                continue;
            };
            let by_field = breaks & !field_starts(kind) == 0;
            let in_groups = kind == Kind::Customer
                && words[..=index].iter().all(|word| word.length <= MAX_GROUP);
            if !by_field && !in_groups {
                continue;
            }
            let found = self.found(text, span(&words[..=index]), Grade::Whole);
            // A part number and a factory code are together as long as a customer code.
            let needs_no_fault = !by_field || index > 0 && word.length >= Kind::Factory.length();
            let reading = found
                .reading
                .as_ref()
                .filter(|reading| reading.kind == kind);
            if reading.is_some_and(|reading| is_whole(reading, needs_no_fault)) {
                longest = Some(found);
            }
        }
        longest
    }

    /// The codes in a longer word. Its letters that are not ASCII are a caption or a remark. Chinese
    /// text turns into such letters when its file is not in Unicode.
    fn inside(self, text: &str, word: &Word) -> Vec<Found<'a>> {
        let (mut found, mut start) = (Vec::new(), word.span.start);
        if word.length > Kind::Factory.length() {
            for piece in text[word.span.clone()].split_inclusive(|c: char| !c.is_ascii()) {
                let ascii = piece.trim_end_matches(|c: char| !c.is_ascii());
                found.extend(self.run_together(text, start..start + ascii.len()));
                start += piece.len();
            }
        }
        found
    }

    /// Codes with nothing between them, or a code with a caption or a scanner's prefix joined on.
    fn run_together(self, text: &str, run: Range<usize>) -> Vec<Found<'a>> {
        let (mut found, mut end) = (Vec::new(), run.end);
        let ending_at = |end: usize| {
            [Kind::Customer, Kind::ElevenS, Kind::Factory]
                .into_iter()
                .find_map(|kind| {
                    let start = end
                        .checked_sub(kind.length())
                        .filter(|&start| start >= run.start)?;
                    let code = self.found(text, start..end, Grade::Whole);
                    let reading = code.reading.as_ref()?;
                    (reading.kind == kind && is_whole(reading, true)).then_some(code)
                })
        };
        while let Some(code) = ending_at(end) {
            end = code.span.start;
            found.push(code);
        }
        found.reverse();
        let front = &text[run.start..end];
        let is_aim_prefix = front.len() == 2 && text[..run.start].ends_with(']');
        let is_caption = CAPTIONS
            .iter()
            .any(|caption| front.eq_ignore_ascii_case(caption));
        let first = found.first().and_then(|code| code.reading.as_ref());
        let starts_clearly = first.is_some_and(|code| code.kind != Kind::Factory)
            && front.len() < MIN_DAMAGED_LENGTH;
        if front.is_empty() || is_aim_prefix || is_caption || starts_clearly {
            return found;
        }
        Vec::new()
    }

    /// The start of a customer code. Spaces continue it only if its first word is too short alone.
    fn partial(self, text: &str, words: &[Word]) -> Option<Found<'a>> {
        let first = words.first()?;
        let supplier = &self.codebook.merged()?.supplier.code;
        if !characters(&text[first.span.clone()])
            .take(supplier.len())
            .eq(supplier.chars())
        {
            return None;
        }
        let widest = if first.length < MODEL.end {
            Gap::Space
        } else {
            Gap::Dash
        };
        let found = self.found(text, span(self.run(text, words, widest)), Grade::Partial);
        let reading = found.reading.as_ref()?;
        let has_model = reading
            .characters
            .get(MODEL)?
            .iter()
            .any(char::is_ascii_digit);
        (reading.kind == Kind::Partial && has_model).then_some(found)
    }

    fn doubtful(self, text: &str, words: &[Word]) -> Option<Found<'a>> {
        let run = self.run(text, words, Gap::Dash);
        let is_model = || !self.codebook.model_names(&text[span(run)]).is_empty();
        (is_long_number(run) && !is_model()).then(|| self.found(text, span(run), Grade::Doubtful))
    }

    /// Joined words, up to ordinary language or the start of a whole code.
    fn run<'w>(self, text: &str, words: &'w [Word], widest: Gap) -> &'w [Word] {
        let joined = joined(words, widest).take(Kind::Customer.length()).count();
        // Three letters such as `CTN` may be a group of the code, if more of it follows.
        let is_prose = |&i: &usize| words[i].is_prose() && (words[i].length > 3 || i + 1 == joined);
        let end = (1..joined).find(|i| is_prose(i) || self.whole(text, &words[*i..]).is_some());
        &words[..end.unwrap_or(joined)]
    }

    /// What counts only when it stands alone: a UL factory ID, or a damaged code with spaces in it.
    fn all_of(self, text: &str, words: &[Word]) -> Option<Found<'a>> {
        if matches!(words, [word] if word.length == Kind::UlFactory.length() && word.digits < word.length)
        {
            let found = self.found(text, span(words), Grade::Partial);
            return found.reading.is_some().then_some(found);
        }
        let is_one_run = joined(words, Gap::Space).count() == words.len();
        let is_code = is_one_run && is_long_number(words) && !words.iter().any(Word::is_prose);
        (is_code && self.codebook.model_names(text).is_empty())
            .then(|| self.found(text, span(words), Grade::Doubtful))
    }
}

fn is_long_number(words: &[Word]) -> bool {
    words.iter().map(|word| word.length).sum::<usize>() >= MIN_DAMAGED_LENGTH
        && words.iter().map(|word| word.digits).sum::<usize>() >= MIN_DIGITS
}

/// One bit for each place at which the printed patterns have a dash.
fn field_starts(kind: Kind) -> u32 {
    kind.spans().fold(0, |bits, (part, span)| match part {
        // The year, the month and the day may stand apart.
        Part::FactoryDate | Part::CustomerDate => bits | 0b111 << span.start,
        _ => bits | 1 << span.start,
    })
}

/// Any 15 characters make a factory code with faults, so that kind must have none.
fn is_whole(reading: &Reading, needs_no_fault: bool) -> bool {
    let mut findings = reading.findings.iter();
    if needs_no_fault || reading.kind == Kind::Factory {
        // Only the tables of other models speak against the code of an unknown one.
        let is_unknown = reading.kind == Kind::Customer && reading.panel.is_none();
        return findings.all(|finding| {
            finding.severity == Severity::Note || finding.code == FindingCode::LookAlike
        }) || is_unknown && reading.faults.len() <= 1 && !has_error(&reading.findings);
    }
    reading.panel.is_some() || reading.faults.len() <= MAX_FAULTS
}
