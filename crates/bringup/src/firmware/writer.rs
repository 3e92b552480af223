//! The comments and macros of a C header.

use crate::caveats::list_value_doubts;
use panelsheet_spec::{Panel, Source};
use panelsheet_timing::export::wrap_comment;
use std::fmt::Display;

pub struct HeaderWriter<'a> {
    pub panel: &'a Panel,
    pub text: String,
    /// The values that have no macro, because the panel's file does not give them.
    pub unknown_values: Vec<String>,
}

impl<'a> HeaderWriter<'a> {
    pub fn new(panel: &'a Panel) -> Self {
        Self {
            panel,
            text: String::new(),
            unknown_values: Vec::new(),
        }
    }

    pub fn write_comment(&mut self, paragraph: &str) {
        self.text += &format_comment(&[paragraph.to_owned()]);
    }

    /// Starts a group of macros, after a blank line.
    pub fn write_heading(&mut self, paragraph: &str) {
        self.text.push('\n');
        self.write_comment(paragraph);
    }

    /// Writes a comment for each doubt about the value at `source`.
    pub fn write_doubts(&mut self, name: &str, source: &Source) {
        for doubt in list_value_doubts(self.panel, source) {
            self.write_comment(&format!("{name}: {doubt}"));
        }
    }

    /// Defines `PANEL_{name}`.
    pub fn define_macro(&mut self, name: &str, value: impl Display) {
        self.text += &format!("#define PANEL_{name} {value}\n");
    }
}

pub fn format_comment(paragraphs: &[String]) -> String {
    let wrap = |paragraph: &String| wrap_comment(" *", paragraph);
    let lines: String = paragraphs.iter().map(wrap).collect();
    match lines.lines().count() {
        1 => format!("/{} */\n", lines.trim()),
        _ => format!("/*\n{lines} */\n"),
    }
}
