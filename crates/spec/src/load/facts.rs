//! Placeholders: `${name}` prints a fact, and `${§topic}` the number of a section.

use super::faults::format_suggestion;
use super::file::Files;
use panelsheet_base::text::excerpt;
use std::collections::BTreeSet;

const MAX_DEPTH: usize = 4;
/// More than a run lists. It bounds the search for near names.
const MAX_UNKNOWN_NAMES: usize = 256;
/// Facts and ditto marks repeat text, so a small file could make a sheet of any size.
const MAX_SHEET_BYTES: usize = 4 << 20;

pub struct Facts<'a> {
    files: &'a Files,
    /// Number and topic of each section.
    contents: &'a [(&'a str, &'a str)],
    /// Name and text of the facts printed since the last `take_printed`.
    printed: Vec<(String, String)>,
    /// The placeholders that name nothing. Each is reported at its first use.
    unknown_names: BTreeSet<String>,
    /// The problems found since the last `take_problems`.
    problems: Vec<String>,
    /// The facts that an unknown placeholder most likely means.
    pub suggested: BTreeSet<&'a str>,
    sheet_bytes: usize,
}

impl<'a> Facts<'a> {
    pub fn new(files: &'a Files, contents: &'a [(&'a str, &'a str)]) -> Self {
        Self {
            files,
            contents,
            printed: Vec::new(),
            unknown_names: BTreeSet::new(),
            problems: Vec::new(),
            suggested: BTreeSet::new(),
            sheet_bytes: 0,
        }
    }

    pub fn fill(&mut self, text: &str) -> Result<String, String> {
        self.fill_at(text, 0)
    }

    /// Counts text towards the limit on the sheet's size.
    pub fn count_bytes(&mut self, bytes: usize) -> Result<(), String> {
        self.sheet_bytes = self.sheet_bytes.saturating_add(bytes);
        if self.is_over_limit() {
            return Err(format!(
                "makes the sheet's text longer than {} MB, which is the limit",
                MAX_SHEET_BYTES >> 20
            ));
        }
        Ok(())
    }

    pub fn is_over_limit(&self) -> bool {
        self.sheet_bytes > MAX_SHEET_BYTES
    }

    pub fn take_problems(&mut self) -> Vec<String> {
        std::mem::take(&mut self.problems)
    }

    pub fn take_printed(&mut self) -> Vec<(String, String)> {
        std::mem::take(&mut self.printed)
    }

    fn fill_at(&mut self, text: &str, depth: usize) -> Result<String, String> {
        self.count_bytes(text.len())?;
        let mut filled = String::new();
        let mut rest = text;
        while let Some((before, after)) = rest.split_once("${") {
            let (name, after) = after.split_once('}').ok_or("a `${` is never closed")?;
            filled.push_str(before);
            filled.push_str(&self.value(name, depth)?);
            rest = after;
        }
        Ok(filled + rest)
    }

    fn value(&mut self, name: &str, depth: usize) -> Result<String, String> {
        if name == "model" {
            return Ok(self.files.model.clone());
        }
        if let Some(topic) = name.strip_prefix('§') {
            let section = self.contents.iter().find(|(_, found)| *found == topic);
            return Ok(match section {
                Some((number, _)) => format!("§{number}"),
                None => self.report_unknown_name(name),
            });
        }
        if depth == MAX_DEPTH {
            return Err(format!("facts nest more than {MAX_DEPTH} deep at `{name}`"));
        }
        let files = self.files;
        let Some((text, _)) = files.pick(|file| file.facts.get(name)) else {
            return Ok(self.report_unknown_name(name));
        };
        let text = self.fill_at(text, depth + 1)?;
        self.printed.push((name.into(), text.clone()));
        Ok(text)
    }

    /// Returns the text that stands in for the placeholder, which later stages read as unknown.
    fn report_unknown_name(&mut self, name: &str) -> String {
        if self.unknown_names.len() < MAX_UNKNOWN_NAMES && self.unknown_names.insert(name.into()) {
            let problem = self.describe_unknown_name(name);
            self.problems.push(problem);
        }
        "TBD".into()
    }

    fn describe_unknown_name(&mut self, name: &str) -> String {
        let (files, contents) = (self.files, self.contents);
        let faults = &files.own.faults;
        if let Some(topic) = name.strip_prefix('§') {
            let nearest = faults.suggest_name(topic, contents.iter().map(|(_, topic)| *topic));
            return format!(
                "`contents` lists no section `{}`{}",
                excerpt(topic),
                format_suggestion(nearest)
            );
        }
        let names = files.layers().rev().flat_map(|file| file.facts.keys());
        let nearest = faults.suggest_name(name, names.map(String::as_str));
        self.suggested.extend(nearest);
        let (name, model) = (excerpt(name), &files.model);
        format!(
            "needs the fact `{name}`: add it to [facts] in {model}.toml{}",
            format_suggestion(nearest)
        )
    }
}
