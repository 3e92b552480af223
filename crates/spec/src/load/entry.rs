//! Every keyed row and printed fact of a sheet, and how to read a value from one.

use super::cell::{self, Printed};
use super::faults::{format_suggestion, join_sentences};
use super::{Error, keys};
use crate::similar::find_nearest_name;
use crate::units::{convert_value, list_convertible_units, list_spellings};
use crate::{Cell, Fact, Limits, Range, Role, Source};
use panelsheet_base::text::excerpt;

const LIMIT_ROLES: [Role; 3] = [Role::Min, Role::Typ, Role::Max];

pub struct Entry {
    pub key: String,
    /// The TOML key, where the row was written as a plain value.
    pub plain_key: Option<String>,
    /// The plain value is one number, not a table of limits.
    pub is_scalar: bool,
    pub file: String,
    pub line: Option<u32>,
    /// The factor from a printed timing value to that of one link.
    pub scale: f64,
    pub source: Source,
    /// The name of the table, for a row.
    pub table: Option<String>,
    pub cells: Vec<(Role, Cell)>,
    /// The unit that we read the row in, where the sheet prints none.
    pub assumed_unit: Option<String>,
    /// What the pin does, in a table of pins.
    pub function: Option<String>,
}

impl Entry {
    pub fn error(&self, problem: impl Into<String>) -> Error {
        Error::new(&self.file, self.written_key(), problem).with_line(self.line)
    }

    pub fn written_key(&self) -> &str {
        self.plain_key.as_ref().unwrap_or(&self.key)
    }

    pub fn fact<T>(&self, value: T) -> Fact<T> {
        Fact {
            value,
            source: self.source.clone(),
        }
    }

    pub fn cell(&self, role: Role) -> Option<&Cell> {
        let found = self.cells.iter().find(|(found, _)| *found == role);
        found.map(|(_, cell)| cell)
    }

    pub fn text_in(&self, role: Role) -> Option<&str> {
        self.cell(role).and_then(cell::text)
    }

    pub fn is_unknown_in(&self, role: Role) -> bool {
        self.text_in(role).is_some_and(cell::is_tbd)
    }

    /// Whether the entry prints TBD or N/A, and no value.
    pub fn is_unknown(&self) -> bool {
        let roles = LIMIT_ROLES.into_iter().chain([Role::Value]);
        let mut texts = roles.filter_map(|role| self.text_in(role)).peekable();
        texts.peek().is_some()
            && texts.all(|text| cell::is_tbd(text) || cell::is_not_applicable(text))
    }

    /// Whether part of the value is TBD, as in `0.297 × TBD`.
    pub fn is_partly_unknown(&self) -> bool {
        self.text_in(Role::Value).is_some_and(cell::contains_tbd)
    }

    /// A fact's text, or what a row has in its value or text column.
    pub fn text(&self) -> Result<&str, Error> {
        let text = self.text_in(Role::Value).or(self.text_in(Role::Text));
        text.ok_or_else(|| self.error("needs a value"))
    }

    /// Every number in a cell, in the unit that it is printed in.
    pub fn numbers_in(&self, role: Role) -> Vec<Printed> {
        cell::scan(self.text_in(role).unwrap_or_default()).0
    }

    /// An empty `unit` asks for a plain count or ratio.
    fn convert(&self, number: Printed, unit: &str) -> Result<Printed, Error> {
        let value = number.value * self.scale;
        let printed = self.assumed_unit.as_deref().or(self.text_in(Role::Unit));
        if unit.is_empty() || unit == "pixel" && printed.is_none() {
            return Ok(Printed { value, ..number });
        }
        let trailing = self.text_in(Role::Value).map(|text| cell::scan(text).1);
        let printed = printed.or(trailing).unwrap_or_default();
        let convert = |value| convert_value(value, printed, unit);
        match (convert(value), convert(number.slack * self.scale)) {
            (Some(value), Some(slack)) => Ok(Printed { value, slack }),
            _ if printed.is_empty() => Err(self.error(format!(
                "needs a unit; if the sheet prints none, write `- ({unit})` and add a doubt with acknowledges = [\"assumed-unit\"]"
            ))),
            _ => {
                let units = list_convertible_units(unit);
                let suggestion =
                    format_suggestion(find_nearest_name(printed, list_spellings(unit)));
                Err(self.error(format!(
                    "is in {:?}, which does not convert to {unit}; expected {}{suggestion}",
                    excerpt(printed),
                    units.join(" or ")
                )))
            }
        }
    }

    /// The numbers of the value, of which there must be `N`.
    pub fn values<const N: usize>(&self, unit: &str) -> Result<[Printed; N], Error> {
        let numbers = self.numbers_in(Role::Value).into_iter();
        let numbers = numbers.map(|number| self.convert(number, unit));
        let numbers = numbers.collect::<Result<Vec<_>, _>>()?;
        let found = numbers.len();
        let example = if N == 2 {
            ": give both, and no other, as in `800 × RGB × 480` or `4.0 to 4.5`"
        } else {
            ""
        };
        let wrong = |_| self.error(format!("needs {N} number(s) and has {found}{example}"));
        numbers.try_into().map_err(wrong)
    }

    /// The first number of the value: 65 in `65 ± 1.95`.
    pub fn nominal(&self, unit: &str) -> Result<f64, Error> {
        if let Some(text) = self
            .text_in(Role::Value)
            .filter(|text| cell::is_malformed_number(text))
        {
            return Err(self.describe_invalid_number(text));
        }
        let first = self.numbers_in(Role::Value).first().copied();
        let first = first.ok_or_else(|| self.error("needs a number"))?;
        Ok(self.convert(first, unit)?.value)
    }

    pub fn value(&self, unit: &str) -> Result<Fact, Error> {
        let [number] = self.values(unit)?;
        Ok(self.fact(number.value))
    }

    /// The entry's value, or in a table of limits, the number in the column `role`. `None` if that is TBD.
    pub fn read_value_or_limit(&self, role: Role, unit: &str) -> Result<Option<Fact>, Error> {
        if self.cell(Role::Value).is_some() || self.text_in(role).is_none() {
            return self.value(unit).map(Some);
        }
        Ok(self
            .limit(role, unit)?
            .map(|number| self.fact(number.value)))
    }

    pub fn count(&self) -> Result<u32, Error> {
        self.whole(self.value("")?.value)
    }

    pub fn whole(&self, value: f64) -> Result<u32, Error> {
        if value.fract() != 0.0 || !(1.0..=65535.0).contains(&value) {
            return Err(self.error(format!("{value} must be a whole number from 1 to 65535")));
        }
        Ok(value as u32)
    }

    pub fn limit(&self, role: Role, unit: &str) -> Result<Option<Printed>, Error> {
        self.cell(role)
            .map_or(Ok(None), |cell| self.number_of(cell, unit))
    }

    pub fn number_of(&self, cell: &Cell, unit: &str) -> Result<Option<Printed>, Error> {
        match cell {
            Cell::Number { printed, .. } => {
                let number = Printed::parse_notation(printed);
                number.map(|number| self.convert(number, unit)).transpose()
            }
            Cell::Text(text) if !cell::is_tbd(text) && !cell::is_not_applicable(text) => {
                Err(self.describe_invalid_number(text))
            }
            _ => Ok(None),
        }
    }

    fn describe_invalid_number(&self, text: &str) -> Error {
        let quoted = excerpt(text);
        self.error(if cell::is_malformed_number(text) {
            format!("{quoted:?} is not a number: write it like 4.5, -0.3 or (75)")
        } else {
            format!("{quoted:?} must be a number or TBD, because the tools compute with it. A formula can stand in the note column")
        })
    }

    /// Refuses a limit in a column that is not read, since it would be silently dropped.
    fn check_limit_columns(&self) -> Result<(), Error> {
        let has_limits = [Role::Min, Role::Typ, Role::Max]
            .into_iter()
            .any(|role| self.cell(role).is_some());
        let is_stray = |(role, cell): &(Role, Cell)| {
            matches!(role, Role::Text | Role::Value)
                && cell::text(cell)
                    .is_some_and(|text| Printed::parse(text.trim_matches(['(', ')'])).is_some())
        };
        if has_limits && !self.cells.iter().any(is_stray) {
            return Ok(());
        }
        Err(self.error(
            "must be a row with its numbers in min, typ and max columns. \
             A column of another title needs its role, as in `Limit:max`",
        ))
    }

    /// Each number of the row. One error names the faults of all its cells.
    fn read_printed_limits(&self, unit: &str) -> Result<Limits, Error> {
        self.check_limit_columns()?;
        let mut problems: Vec<String> = Vec::new();
        let [min, typ, max] = LIMIT_ROLES.map(|role| match self.limit(role, unit) {
            Ok(number) => number.map(|number| number.value),
            Err(error) => {
                if !problems.contains(&error.problem) {
                    problems.push(error.problem);
                }
                None
            }
        });
        match problems
            .into_iter()
            .reduce(|all, next| join_sentences(&all, &format!("Also: {next}")))
        {
            Some(problem) => Err(self.error(problem)),
            None => Ok(Limits {
                min,
                typ,
                max,
                source: self.source.clone(),
            }),
        }
    }

    pub fn limits(&self, unit: &str) -> Result<Limits, Error> {
        let limits = self.read_printed_limits(unit)?;
        // A lone limit means that the other side has none, which TBD does not say.
        if keys::is_two_sided(&self.key)
            && (self.is_unknown_in(Role::Min) || self.is_unknown_in(Role::Max))
        {
            return Ok(Limits {
                min: None,
                max: None,
                ..limits
            });
        }
        Ok(limits)
    }

    /// A typical value above zero, with the limits that are given.
    pub fn range(&self, unit: &str) -> Result<Range, Error> {
        let range = self.range_from_zero(unit)?;
        if range.lowest() <= 0.0 {
            return Err(self.error("must be above zero. Leave out a limit that is not known"));
        }
        Ok(range)
    }

    pub fn range_from_zero(&self, unit: &str) -> Result<Range, Error> {
        let Limits {
            min,
            typ,
            max,
            source,
        } = self.read_printed_limits(unit)?;
        let typ = typ.ok_or_else(|| self.error("needs a typical value"))?;
        Ok(Range {
            min,
            typ,
            max,
            source,
        })
    }

    /// One of a few words, in any letter case.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<Fact<T>, Error> {
        let text = self.text()?;
        let found = choices
            .iter()
            .find(|choice| choice.0.eq_ignore_ascii_case(text));
        found.map(|choice| self.fact(choice.1)).ok_or_else(|| {
            let names: Vec<_> = choices.iter().map(|choice| choice.0).collect();
            let suggestion = format_suggestion(find_nearest_name(text, names.iter().copied()));
            self.error(format!("must be {}{suggestion}", names.join(" or ")))
        })
    }
}
