//! Puts each doubt beside its row or section, and checks that doubts acknowledge every failed rule.

use super::entries::Entries;
use super::entry::Entry;
use super::faults::format_suggestion;
use super::file::{DoubtText, File, Files};
use super::rules::{self, Violation};
use crate::{Block, Doubt, DoubtKind, ImplausibleValue, Section};
use panelsheet_base::text::excerpt;

/// Records each fatal violation that no doubt acknowledges as a fault, and returns the other unacknowledged ones.
pub fn attach(
    files: &Files,
    entries: &Entries,
    violations: Vec<Violation>,
    sections: &mut [Section],
) -> Vec<ImplausibleValue> {
    let mut attacher = Attacher {
        entries,
        violations,
        sections,
        has_run_all_rules: files.own.faults.is_empty(),
    };
    // The panel's own doubts come first: they matter more than those of the whole family.
    for file in files.layers().rev() {
        for (written, number) in file.doubt.iter().zip(1..) {
            attacher.attach_doubt(
                file,
                &format!("doubt[{number}]"),
                written,
                file.name == files.own.name,
            );
        }
    }
    let scaled = entries.all.iter().filter(|entry| entry.scale != 1.0);
    for entry in scaled {
        let factor = if entry.scale < 1.0 { "half" } else { "twice" };
        attacher.add_caution(&entry.key, format!("This row counts the whole line. The value for each of the two links is {factor} this."));
    }
    attacher.report_violations(&files.own)
}

struct Attacher<'a> {
    entries: &'a Entries,
    /// Those that no doubt has acknowledged so far.
    violations: Vec<Violation>,
    sections: &'a mut [Section],
    /// A rule is skipped if a value that it reads has a fault.
    has_run_all_rules: bool,
}

impl Attacher<'_> {
    /// `path` is the TOML path of the doubt.
    fn attach_doubt(&mut self, file: &File, path: &str, written: &DoubtText, is_own: bool) {
        let entries = self.entries;
        let written_key = written.on.as_str();
        let report = |name: &str, problem: String| {
            file.report_at(&format!("{path}.{name}"), &excerpt(written_key), problem)
        };
        let doubt = read(written).map_err(|problem| report("on", problem)).ok();
        let key = entries
            .find_written(written_key)
            .map_or(written_key, |entry| &entry.key);
        match place(key, entries, self.sections) {
            Some(doubts) => doubts.extend(doubt),
            None if !is_own => return,
            None if entries.find(key).is_some() || entries.is_faulty(key) => {}
            None => {
                let topics = self.sections.iter().map(|section| section.topic.as_str());
                let nearest = file
                    .faults
                    .suggest_name(key, entries.list_written_keys().chain(topics));
                let problem = "has a doubt, but the file has no row, fact or topic of this name";
                report("on", format!("{problem}{}", format_suggestion(nearest)));
                let meant = nearest.and_then(|key| entries.find_written(key));
                self.violations
                    .retain(|violation| meant.is_none_or(|entry| entry.key != violation.key));
                return;
            }
        }
        for check in &written.acknowledges {
            if let Err(problem) = self.acknowledge(file, key, check) {
                report("acknowledges", problem);
            }
        }
    }

    fn acknowledge(&mut self, file: &File, key: &str, check: &str) -> Result<(), String> {
        let find_index = |violations: &[Violation], check: &str| {
            violations
                .iter()
                .position(|found| found.check == check && found.key == key)
        };
        if let Some(index) = find_index(&self.violations, check) {
            self.violations.remove(index);
            return Ok(());
        }
        let rule = check.split(':').next().unwrap_or(check);
        let is_rule = rules::list_all_rule_names().any(|name| name == rule);
        if is_rule && !self.has_run_all_rules {
            return Ok(());
        }
        let failing = self
            .violations
            .iter()
            .filter(|found| found.key == key)
            .map(|found| found.check.as_str());
        let nearest = file.faults.suggest_name(check, failing).map(str::to_owned);
        if let Some(index) = nearest
            .as_deref()
            .and_then(|check| find_index(&self.violations, check))
        {
            self.violations.remove(index);
        }
        let suggestion = nearest.map_or(": remove it".into(), |check| {
            format_suggestion(Some(&check))
        });
        Err(format!(
            "acknowledges {:?}, which does not fail here{suggestion}",
            excerpt(check)
        ))
    }

    fn add_caution(&mut self, key: &str, text: String) {
        if let Some(doubts) = place(key, self.entries, self.sections) {
            doubts.push(Doubt {
                kind: DoubtKind::Caution,
                danger: false,
                text,
            });
        }
    }

    fn report_violations(mut self, own: &File) -> Vec<ImplausibleValue> {
        let entries = self.entries;
        let mut implausible_values = Vec::new();
        let mut has_counting_fault = false;
        for violation in std::mem::take(&mut self.violations) {
            let Violation {
                check,
                problem,
                counting_advice,
                ..
            } = &violation;
            let entry = entries.find(&violation.key);
            let key = entry.map_or(violation.key.as_str(), Entry::written_key);
            let remedy =
                format!("add a [[doubt]] with on = \"{key}\" and acknowledges = [\"{check}\"]");
            if !violation.is_fatal() {
                self.add_caution(&violation.key, format!("This value {problem}."));
                let advice = counting_advice
                    .as_ref()
                    .map_or(String::new(), |advice| format!(" {advice}."));
                implausible_values.push(ImplausibleValue {
                    rule: check.clone(),
                    key: key.to_owned(),
                    problem: format!("{problem}.{advice} If the value is right, {remedy}"),
                });
                continue;
            }
            let problem = match counting_advice {
                // One correction clears every rule that the counting breaks.
                Some(_) if std::mem::replace(&mut has_counting_fault, true) => continue,
                Some(advice) => format!("{problem}. {advice}"),
                None => {
                    format!("{problem}. Check the figures. If the sheet prints them so, {remedy}")
                }
            };
            let line = entry
                .filter(|entry| entry.file == own.name)
                .and_then(|entry| entry.line);
            entries.report(own.error(key, problem).with_line(line));
        }
        implausible_values
    }
}

fn read(written: &DoubtText) -> Result<Doubt, String> {
    let texts = [
        (DoubtKind::Erratum, &written.erratum),
        (DoubtKind::Illegible, &written.illegible),
        (DoubtKind::Caution, &written.caution),
    ];
    let mut given = texts
        .into_iter()
        .filter_map(|(kind, text)| Some((kind, text.clone()?)));
    let (Some((kind, text)), None) = (given.next(), given.next()) else {
        return Err("a doubt needs exactly one of `erratum`, `illegible`, `caution`".into());
    };
    if text.trim().is_empty() {
        return Err("a doubt needs a text".into());
    }
    let danger = written.danger;
    Ok(Doubt { kind, danger, text })
}

/// The doubts of a row, of the row or section that prints a fact, or of a section by its topic.
pub fn place<'a>(
    on: &str,
    entries: &Entries,
    all: &'a mut [Section],
) -> Option<&'a mut Vec<Doubt>> {
    let anchor = entries.find(on).map(|entry| &entry.source.anchor);
    all.iter_mut().find_map(|section| {
        if anchor.map_or(section.topic == on, |anchor| section.id == *anchor) {
            return Some(&mut section.doubts);
        }
        let tables = section.blocks.iter_mut().filter_map(|block| match block {
            Block::Table(table) => Some(table),
            _ => None,
        });
        let mut rows = tables.flat_map(|table| &mut table.rows);
        let row = rows.find(|row| Some(&row.id) == anchor)?;
        Some(&mut row.doubts)
    })
}
