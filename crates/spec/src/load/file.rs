//! A panel or family file as written, and how a panel's file overrides its family's.

use super::document::{LineIndex, check_document};
use super::faults::{Faults, format_suggestion};
use super::{Error, shape, syntax};
use crate::name::check_name;
use crate::{Figure, MAX_FILE_BYTES, check_model};
use panelsheet_base::text::excerpt;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::rc::Rc;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

const FORMAT: i64 = 1;

/// Each key is also declared in `shape`, which reports the faults of its type.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct File {
    #[serde(skip)]
    pub name: String,
    #[serde(skip)]
    pub faults: Rc<Faults>,
    #[serde(skip)]
    pub lines: LineIndex,
    /// A value of the wrong type was dropped.
    #[serde(skip)]
    pub is_incomplete: bool,
    format: Option<toml::Value>,
    model: Option<String>,
    family: Option<String>,
    pub vendor: Option<String>,
    #[serde(default)]
    pub preliminary: bool,
    pub contents: Option<String>,
    #[serde(default)]
    pub facts: BTreeMap<String, String>,
    #[serde(default)]
    pub section: BTreeMap<String, SectionText>,
    #[serde(default)]
    pub table: BTreeMap<String, TableText>,
    #[serde(default)]
    pub doubt: Vec<DoubtText>,
    #[serde(default)]
    pub counting: BTreeMap<String, String>,
    pub assumed: Option<toml::Value>,
    pub pages: Option<toml::Value>,
    pub compatible: Option<toml::Value>,
    pub edid_maker: Option<String>,
    pub pdf: Option<String>,
    pub notice: Option<String>,
    display: Option<toml::Table>,
    lvds: Option<toml::Table>,
    timing: Option<toml::Table>,
    mechanical: Option<toml::Table>,
    supply: Option<toml::Table>,
    sequence: Option<toml::Table>,
    connector: Option<toml::Table>,
    backlight: Option<toml::Table>,
    light_bar: Option<toml::Table>,
    optical: Option<toml::Table>,
    climate: Option<toml::Table>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SectionText {
    pub title: Option<String>,
    pub blocks: Option<Vec<BlockText>>,
    #[serde(default)]
    pub more: Vec<BlockText>,
    #[serde(default)]
    pub notes: BTreeMap<String, String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum BlockText {
    Text(String),
    List(Vec<String>),
    Table(String),
    Figure(Figure),
    Missing(String),
    /// The colour table, generated from its rule; holds the caption.
    Colours(String),
    Picture(PictureText),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PictureText {
    pub file: String,
    pub caption: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TableText {
    pub caption: Option<String>,
    pub columns: Option<String>,
    pub rows: Option<String>,
    pub changes: Option<String>,
    pub more: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DoubtText {
    pub on: String,
    pub erratum: Option<String>,
    pub illegible: Option<String>,
    pub caution: Option<String>,
    #[serde(default)]
    pub danger: bool,
    #[serde(default)]
    pub acknowledges: Vec<String>,
}

impl File {
    /// `None` means that a fault is recorded, and that the file cannot be read further.
    pub fn parse(name: &str, source: &str, faults: &Rc<Faults>) -> Option<Self> {
        if source.len() > MAX_FILE_BYTES {
            let limit = MAX_FILE_BYTES / 1024;
            let problem =
                format!("The file is larger than {limit} KB, which is the limit for a panel file.");
            faults.add(Error::whole(name, problem));
            return None;
        }
        let repaired;
        let (source, root) = match DeTable::parse(source) {
            Ok(root) => (source, root),
            Err(_) => {
                repaired = syntax::repair_source(name, source, faults)?;
                (repaired.as_str(), DeTable::parse(&repaired).ok()?)
            }
        };
        faults.accept(check_version(name, root.get_ref()))?;
        let root = Spanned::new(root.span(), DeValue::Table(root.into_inner()));
        let document = check_document(name, source, &root, &shape::define_file(), faults);
        let file =
            Self::deserialize(document.root).map_err(|cause| Error::whole(name, cause.message()));
        let file = Self {
            name: name.into(),
            faults: faults.clone(),
            lines: document.lines,
            is_incomplete: document.is_incomplete,
            ..faults.accept(file)?
        };
        match &file.format {
            Some(toml::Value::Integer(FORMAT)) => {}
            Some(_) => file.report(
                "format",
                format!("must be written `format = {FORMAT}`, without quotes"),
            ),
            None => file.report("format", describe_missing_format()),
        }
        Some(file)
    }

    /// The plain values under a heading such as `[timing]`.
    pub fn group(&self, name: &str) -> Option<&toml::Table> {
        match name {
            "display" => self.display.as_ref(),
            "lvds" => self.lvds.as_ref(),
            "timing" => self.timing.as_ref(),
            "mechanical" => self.mechanical.as_ref(),
            "supply" => self.supply.as_ref(),
            "sequence" => self.sequence.as_ref(),
            "connector" => self.connector.as_ref(),
            "backlight" => self.backlight.as_ref(),
            "light-bar" => self.light_bar.as_ref(),
            "optical" => self.optical.as_ref(),
            "climate" => self.climate.as_ref(),
            _ => None,
        }
    }

    fn read_family(&self, name: &str, families: &BTreeMap<String, String>) -> Option<Self> {
        self.faults.accept(self.check_name("family", name))?;
        let file_name = family_file_name(name);
        let Some(source) = families.get(name) else {
            let nearest = self
                .faults
                .suggest_name(name, families.keys().map(String::as_str));
            let problem = format!(
                "needs the family file {file_name}{}",
                format_suggestion(nearest)
            );
            self.faults.add(Error {
                missing_family: Some(name.into()),
                ..self.error("family", problem)
            });
            return None;
        };
        let family = Self::parse(&file_name, source, &self.faults)?;
        let misplaced = [
            ("model", family.model.is_some()),
            ("family", family.family.is_some()),
            ("preliminary", family.preliminary),
        ];
        for (key, _) in misplaced.iter().filter(|(_, present)| *present) {
            family.report(key, "belongs in a panel's own file");
        }
        Some(family)
    }

    /// The error has a line if `key` is the path of a TOML value.
    pub fn error(&self, key: &str, problem: impl Into<String>) -> Error {
        Error::new(&self.name, key, problem).with_line(self.lines.get_line(key))
    }

    pub fn report(&self, key: &str, problem: impl Into<String>) {
        self.faults.add(self.error(key, problem));
    }

    /// Records a fault of `key` on the line of the TOML value at `path`.
    pub fn report_at(&self, path: &str, key: &str, problem: impl Into<String>) {
        self.faults.add(
            self.error(key, problem)
                .with_line(self.lines.get_line(path)),
        );
    }

    pub fn check_name(&self, key: &str, name: &str) -> Result<(), Error> {
        check_name(name).map_err(|problem| self.error(key, problem))
    }
}

fn describe_missing_format() -> String {
    format!("is missing. A panel file starts with `format = {FORMAT}`")
}

/// Refuses a file of another version, or one that is no panel file, before its keys are reported as unknown.
fn check_version(name: &str, root: &DeTable) -> Result<(), Error> {
    let problem = match root
        .get("format")
        .map(|format| format.get_ref().as_integer())
    {
        Some(Some(version)) if version.as_str().parse() != Ok(FORMAT) => {
            format!(
                "is {}; this build reads format {FORMAT}",
                excerpt(version.as_str())
            )
        }
        None if !root.contains_key("model") => describe_missing_format(),
        _ => return Ok(()),
    };
    Err(Error::new(name, "format", problem))
}

pub fn family_file_name(family: &str) -> String {
    format!("family/{family}.toml")
}

pub struct Files {
    pub model: String,
    pub own: File,
    pub family: Option<File>,
}

impl Files {
    /// `None` means that the family's file cannot be read, which is recorded as a fault.
    pub fn read(own: File, families: &BTreeMap<String, String>) -> Option<Self> {
        if let Err(problem) = own
            .model
            .as_deref()
            .map_or(Err("is missing".into()), check_model)
        {
            own.report("model", problem);
        }
        let family = match &own.family {
            Some(name) => Some(own.read_family(name, families)?),
            None => None,
        };
        let model = own.model.clone().unwrap_or_default();
        Some(Self { model, own, family })
    }

    /// The family's file, then the panel's.
    pub fn layers(&self) -> impl DoubleEndedIterator<Item = &File> {
        self.family.iter().chain([&self.own])
    }

    /// The panel's value if it has one, or else the family's, with the file that holds it.
    pub fn pick<'a, T>(&'a self, get: impl Fn(&'a File) -> Option<T>) -> Option<(T, &'a File)> {
        let mut layers = self.layers().rev();
        layers.find_map(|file| Some((get(file)?, file)))
    }
}

/// The lines of a multi-line string with their indices, without blank lines and `#` comments.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.lines().map(str::trim).enumerate();
    lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}
