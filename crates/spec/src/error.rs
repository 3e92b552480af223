//! Faults in panel files, and how messages quote the user's text.

use serde::{Deserialize, Serialize};
use std::fmt;

/// A fault in a panel file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub struct FileError {
    /// The name of the panel file, or `family/NAME.toml`. It is empty for text that has no name.
    pub file: String,
    /// Counted from 1. A fault such as a missing key has no line.
    pub line: Option<u32>,
    /// The TOML key, row key or fact at fault.
    pub key: Option<String>,
    pub problem: String,
    /// The family's name, where the fault is that its file was not given.
    pub missing_family: Option<String>,
}

/// Every fault of a panel file and its family's, in line order. There is at least one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub struct FileErrors(pub Vec<FileError>);

impl FileErrors {
    /// The family's name, if its file was not given.
    pub fn find_missing_family(&self) -> Option<&str> {
        self.0
            .iter()
            .find_map(|error| error.missing_family.as_deref())
    }
}

impl From<FileError> for FileErrors {
    fn from(error: FileError) -> Self {
        Self(vec![error])
    }
}

impl fmt::Display for FileErrors {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let [error] = self.0.as_slice() {
            return error.fmt(out);
        }
        out.write_str("The file has these faults:")?;
        self.0.iter().try_for_each(|error| write!(out, "\n{error}"))
    }
}

impl FileError {
    pub fn new(file: &str, key: &str, problem: impl Into<String>) -> Self {
        Self {
            key: Some(key.into()),
            ..Self::whole(file, problem)
        }
    }

    pub fn whole(file: &str, problem: impl Into<String>) -> Self {
        Self {
            file: file.into(),
            line: None,
            key: None,
            missing_family: None,
            problem: problem.into(),
        }
    }

    pub fn with_line(self, line: Option<u32>) -> Self {
        Self { line, ..self }
    }

    /// Adds the line on which `source` writes the key, unless the error has a line already.
    pub fn located_in(self, source: &str) -> Self {
        let line = self.line.or_else(|| line_of(self.key.as_deref()?, source));
        Self { line, ..self }
    }
}

/// A key is written as a row, a TOML key, a TOML heading, or failing those, in a doubt or an assumption.
fn line_of(key: &str, source: &str) -> Option<u32> {
    let mut heading = "";
    let mut mention = None;
    for (line, number) in source.lines().map(str::trim).zip(1..) {
        let (name, rest) = line.split_once(['|', '=']).unwrap_or((line, ""));
        let name = name.trim().trim_matches('"');
        if let Some(inner) = name.strip_prefix('[').and_then(|n| n.split(']').next()) {
            heading = inner;
        }
        let name = [".min", ".typ", ".max"]
            .iter()
            .fold(name, |name, end| name.trim_end_matches(end));
        let below_heading = key.strip_prefix(heading).and_then(|k| k.strip_prefix('.'));
        let is_assumption = heading == "assumed" && key == name;
        if is_assumption || (name == "on" && rest.trim().trim_matches('"') == key) {
            mention = mention.or(Some(number));
        } else if key == name || key == heading || below_heading == Some(name) {
            return Some(number);
        }
    }
    mention
}

impl fmt::Display for FileError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (self.file.as_str(), self.line) {
            ("", None) => {}
            ("", Some(line)) => write!(out, "Line {line}: ")?,
            (file, None) => write!(out, "{file}: ")?,
            (file, Some(line)) => write!(out, "{file}, line {line}: ")?,
        }
        if let Some(key) = &self.key {
            write!(out, "`{key}`: ")?;
        }
        out.write_str(&self.problem)
    }
}
