//! Checks each part of a code against its sheet's tables, and works out its dates.

use super::clean::{look_alike, resembles};
use super::codebook::find;
use super::date::{Date, FIRST_YEAR, Stamp};
use super::decode::{Decoder, Fault, Reading};
use super::kind::Kind;
use super::part::{Part, describe_alphabet, describe_table};
use panelsheet_base::finding::{Finding, FindingCode, Severity};
use panelsheet_base::text::excerpt;
use panelsheet_spec::{Code, Label};
use std::ops::Range;

impl<'a> Reading<'a> {
    pub(super) fn new(
        kind: Kind,
        characters: Vec<char>,
        merged: &'a Label,
        decoder: Decoder<'a>,
    ) -> Self {
        let mut reading = Self {
            kind,
            characters,
            panel: None,
            dates: Vec::new(),
            likely: None,
            faults: Vec::new(),
            findings: Vec::new(),
            stamp: None,
            tables: merged,
            codebook: decoder.codebook,
        };
        reading.identify();
        for (part, span) in kind.spans() {
            match part.table(reading.tables) {
                Some(table) => reading.check_entry(part, span.clone(), table),
                None => reading.check_characters(part, span.clone()),
            }
            if let Some(days) = part.days(reading.tables) {
                reading.read_date(span, days, decoder.today);
            }
        }
        reading
    }

    fn check_entry(&mut self, part: Part, span: Range<usize>, table: &[Code]) {
        let Some(typed) = self.characters.get(span.clone()) else {
            return;
        };
        if find(table, typed).is_some() {
            return;
        }
        let is_possible = self.lacks_sheet() && typed.iter().all(char::is_ascii_alphanumeric);
        match table.iter().find(|entry| resembles(typed, &entry.code)) {
            Some(entry) if !is_possible => self.correct(span.start, &entry.code),
            _ => self.reject(
                part.name(),
                span,
                severity(is_possible),
                &describe_table(table),
            ),
        }
    }

    fn check_characters(&mut self, part: Part, span: Range<usize>) {
        for (offset, at) in span.enumerate() {
            let Some(&typed) = self.characters.get(at) else {
                return;
            };
            let alphabet = part.alphabet(offset, self.tables);
            if find_character(alphabet, typed).is_some() {
                continue;
            }
            // A digit is not changed into a letter where the alphabet is only assumed.
            let trusted = !(self.lacks_sheet() || part.is_assumed() && typed.is_ascii_digit());
            if let Some(meant) =
                look_alike(typed).filter(|&meant| trusted && alphabet.contains(meant))
            {
                self.correct(at, meant.encode_utf8(&mut [0; 4]));
                continue;
            }
            let is_possible =
                (part.is_assumed() || self.lacks_sheet()) && typed.is_ascii_alphanumeric();
            self.reject(
                part.place(offset),
                at..at + 1,
                severity(is_possible),
                &describe_alphabet(alphabet),
            );
        }
    }

    /// Writes `meant` over its look-alike, and says so.
    pub(super) fn correct(&mut self, start: usize, meant: &str) {
        for (at, meant) in (start..).zip(meant.chars()) {
            let typed = std::mem::replace(&mut self.characters[at], meant);
            if typed != meant {
                let name = |c: char| {
                    format!(
                        "{} {c}",
                        if c.is_ascii_digit() {
                            "digit"
                        } else {
                            "letter"
                        }
                    )
                };
                let (typed, meant) = (name(typed), name(meant));
                let message = format!(
                    "Character {} was read as the {meant}, since the {typed} does not fit there.",
                    at + 1
                );
                let hint = format!("Read as the {meant}");
                self.fault(
                    at..at + 1,
                    hint,
                    Finding::warning(FindingCode::LookAlike, message),
                );
            }
        }
    }

    fn reject(&mut self, place: &str, span: Range<usize>, severity: Severity, allowed: &str) {
        let typed = excerpt(&self.characters[span.clone()].iter().collect::<String>());
        let rule = match (severity, self.panel) {
            (Severity::Warning, _) if self.lacks_sheet() => {
                "We do not have this model's sheet. The sheets of other models allow".to_owned()
            }
            (Severity::Warning, _) => {
                "The sheets give only examples. From them, we assume".to_owned()
            }
            (_, Some(panel)) => format!("{} §{} allows", panel.model, self.tables.source.section),
            (_, None) => "The sheets allow".to_owned(),
        };
        let message = format!(
            "{place} is “{typed}” at character {}. {rule} {allowed}. Check it against the label.",
            span.start + 1
        );
        let hint = format!("{place}: expected {allowed}");
        self.fault(
            span,
            hint,
            create_finding(severity, FindingCode::Character, message),
        );
    }

    fn read_date(&mut self, span: Range<usize>, days: &str, today: Date) {
        let Some(&[year, month, day]) = self.characters.get(span.clone()) else {
            return;
        };
        let number = |alphabet: &str, c| Some(find_character(alphabet, c)? as u32 + 1);
        let (Some(year_digit), Some(month), Some(day)) = (
            year.to_digit(10),
            number(&self.tables.months, month),
            number(days, day),
        ) else {
            let message = "The date cannot be read, because of the character named above.";
            return self.findings.push(create_finding(
                severity(self.lacks_sheet()),
                FindingCode::Date,
                message,
            ));
        };
        let stamp = Stamp {
            year_digit,
            month,
            day,
        };
        self.stamp = Some(stamp);
        self.dates = stamp.dates(today);
        let issued = self.first_issued();
        self.likely =
            issued.and_then(|issued| self.dates.iter().copied().find(|&date| date >= issued));
        if self.dates.is_empty() {
            let message = format!(
                "There has been no {stamp} since {FIRST_YEAR}. Check characters {} to {} against the label.",
                span.start + 1,
                span.end
            );
            self.fault(
                span,
                "No such date".to_owned(),
                create_finding(severity(self.lacks_sheet()), FindingCode::Date, message),
            );
        }
    }

    pub(super) fn check_length(&mut self) {
        let (length, full) = (self.characters.len(), self.kind.length());
        if self.kind == Kind::Partial {
            let message =
                format!("These are the first {length} of a customer code's {full} characters.");
            self.findings
                .push(Finding::note(FindingCode::Partial, message));
        } else if length != full {
            let message = format!(
                "This code has {length} characters, but it should have {full}. Check it against the label."
            );
            let severity = severity(self.lacks_sheet());
            self.findings
                .insert(0, create_finding(severity, FindingCode::Length, message));
            if length > full {
                let hint = format!("The code ends after {full} characters");
                self.faults.push(Fault {
                    span: full..length,
                    severity,
                    hint,
                });
            }
        }
    }

    fn fault(&mut self, span: Range<usize>, hint: String, finding: Finding) {
        self.faults.push(Fault {
            span,
            severity: finding.severity,
            hint,
        });
        self.findings.push(finding);
    }
}

/// Returns the byte index of `character`. On a short `alphabet`, this is faster than `str::find`.
fn find_character(alphabet: &str, character: char) -> Option<usize> {
    match u8::try_from(character) {
        Ok(ascii @ ..=0x7f) => alphabet.bytes().position(|byte| byte == ascii),
        _ => alphabet.find(character),
    }
}

/// A warning here means that the tables can neither confirm nor refute the code, so it rules out a pass.
fn create_finding(severity: Severity, code: FindingCode, message: impl Into<String>) -> Finding {
    match severity {
        Severity::Error => Finding::error(code, message),
        _ => Finding::inconclusive(code, message),
    }
}

/// What the tables do not list is only a warning where it may still be right.
fn severity(is_possible: bool) -> Severity {
    if is_possible {
        Severity::Warning
    } else {
        Severity::Error
    }
}
