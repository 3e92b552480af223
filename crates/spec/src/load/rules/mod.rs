//! Named rules that find where a sheet contradicts itself.
//!
//! A printed figure stands for everything that rounds to it, so two figures agree when
//! those intervals meet. Counts, rates and nominal voltages are exact.

mod electrical;
mod geometry;
mod plausibility;
mod timing;

use super::cell::Printed;
use super::entries::Entries;
use super::entry::Entry;
use super::typed::Values;
use super::{Error, cell, counting};
use crate::{Cell, Role};

type Rule = fn(&mut Check);

const RULES: [(&str, Rule); 18] = [
    ("clock-totals", timing::clock_totals),
    ("clock-period", timing::clock_period),
    ("line-rate", timing::line_rate),
    ("blanking", timing::blanking),
    ("active-pixels", timing::active_pixels),
    ("pitch-area", geometry::pitch_area),
    ("diagonal-area", geometry::diagonal_area),
    ("nested-areas", geometry::nested_areas),
    ("cell-power", electrical::cell_power),
    ("backlight-power", electrical::backlight_power),
    ("total-power", electrical::total_power),
    ("led-strings", electrical::led_strings),
    ("absolute-rating", electrical::absolute_rating),
    ("test-condition", electrical::test_condition),
    ("headline-luminance", headline_luminance),
    ("model-code", model_code),
    ("packet-length", packet_length),
    ("assumed-unit", assumed_unit),
];

/// A file that fails one of these rules still loads, with the failure in `Panel::implausible_values`.
const PLAUSIBILITY_RULES: [(&str, Rule); 4] = [
    ("active-size", plausibility::check_active_size),
    ("whole-panel-numbers", plausibility::check_h_total),
    ("plausible-clock", plausibility::check_clock),
    ("plausible-frame-rate", plausibility::check_frame_rate),
];

const COLUMNS: [(&str, Role); 3] = [("min", Role::Min), ("typ", Role::Typ), ("max", Role::Max)];

pub fn rule_names() -> impl Iterator<Item = &'static str> {
    RULES.into_iter().map(|(name, _)| name)
}

pub fn list_all_rule_names() -> impl Iterator<Item = &'static str> {
    rule_names().chain(PLAUSIBILITY_RULES.map(|(name, _)| name))
}

/// The rows whose rules fail if some count one link and others the whole line.
#[rustfmt::skip]
const COUNTED_KEYS: [&str; 6] = [
    "timing.clock", "timing.period", "timing.line-rate", "timing.h-total", "timing.h-active", "timing.h-blank",
];

pub struct Violation {
    /// The rule, and the part of the row where there are several: `clock-period:typ`.
    pub check: String,
    pub key: String,
    pub problem: String,
    /// The `[counting]` lines that correct the file, where a doubt would keep wrong values.
    pub counting_advice: Option<String>,
}

impl Violation {
    /// Whether the file is refused unless a doubt acknowledges this violation.
    pub fn is_fatal(&self) -> bool {
        PLAUSIBILITY_RULES
            .iter()
            .all(|(name, _)| *name != self.check)
    }
}

pub fn check(values: &Values, entries: &Entries) -> Vec<Violation> {
    let mut check = Check {
        values,
        entries,
        rule: "",
        found: Vec::new(),
    };
    for (name, rule) in RULES.into_iter().chain(PLAUSIBILITY_RULES) {
        check.rule = name;
        rule(&mut check);
    }
    let timing = values.timing.as_ref().filter(|_| values.links == Some(2));
    let advice = timing.and_then(|timing| counting::suggest_counting(entries, timing));
    for violation in &mut check.found {
        if COUNTED_KEYS.contains(&violation.key.as_str()) && violation.check != "assumed-unit" {
            violation.counting_advice.clone_from(&advice);
        }
    }
    check.found
}

struct Check<'a> {
    values: &'a Values,
    entries: &'a Entries,
    rule: &'static str,
    found: Vec<Violation>,
}

impl Check<'_> {
    fn fail(&mut self, key: &str, part: &str, problem: String) {
        let separator = if part.is_empty() { "" } else { ":" };
        let is_scaled = self
            .entries
            .find(key)
            .is_some_and(|entry| entry.scale != 1.0);
        let qualifier = if is_scaled {
            " (counted for one link)"
        } else {
            ""
        };
        self.found.push(Violation {
            check: format!("{}{separator}{part}", self.rule),
            key: key.into(),
            problem: problem + qualifier,
            counting_advice: None,
        });
    }

    /// Reads an entry, if the sheet has it.
    fn read<T>(&mut self, key: &str, read: impl FnOnce(&Entry) -> Result<T, Error>) -> Option<T> {
        self.entries.optional(key, read)
    }

    fn is_plain(&self, key: &str) -> bool {
        self.entries
            .find(key)
            .is_some_and(|entry| entry.plain_key.is_some())
    }

    /// A figure from a row, if the sheet prints a number there.
    fn limit(&mut self, key: &str, role: Role, unit: &str) -> Option<Printed> {
        self.read(key, |entry| match entry.cell(role) {
            Some(Cell::Number { .. }) => entry.limit(role, unit),
            Some(Cell::Text(text)) if cell::is_malformed_number(text) => entry.limit(role, unit),
            _ => Ok(None),
        })?
    }

    /// Fails unless the two figures agree. `working` says in words how the second was computed.
    fn agree(&mut self, key: &str, part: &str, printed: Printed, computed: Printed, working: &str) {
        if !printed.meets(computed) {
            let (printed, computed) = (printed.value, (computed.value * 1e4).round() / 1e4);
            self.fail(
                key,
                part,
                format!("is {printed}, but {working} gives {computed}"),
            );
        }
    }
}

impl Printed {
    fn exact(value: f64) -> Self {
        Self { value, slack: 0.0 }
    }

    fn times(self, factor: f64) -> Self {
        Self {
            value: self.value * factor,
            slack: self.slack * factor,
        }
    }

    fn meets(self, other: Self) -> bool {
        (self.value - other.value).abs() <= self.slack + other.slack + 1e-9
    }
}

fn headline_luminance(check: &mut Check) {
    let key = "general.luminance";
    let headline = check.read(key, |entry| entry.nominal(""));
    if let (Some(headline), Some(typical)) = (headline, check.values.optical.luminance_cd_m2.typ) {
        let (headline, typical) = (Printed::exact(headline), Printed::exact(typical));
        check.agree(key, "", headline, typical, "the optical table");
    }
}

/// The label table's row for the model shows the code that the sheet gives the model.
fn model_code(check: &mut Check) {
    let key = "label.customer.model";
    let shown = check
        .entries
        .find(key)
        .and_then(|e| e.text_in(Role::Symbol));
    let label = check.values.label.as_ref();
    if label.is_none() && check.entries.find("label.factory-pattern").is_some() {
        return;
    }
    let code = label.and_then(|label| label.model_code.as_deref());
    if let Some(shown) = shown.filter(|shown| Some(*shown) != code) {
        let code = code.unwrap_or("not given");
        check.fail(
            key,
            "",
            format!("shows {shown}, but the model's code is {code}"),
        );
    }
}

fn packet_length(check: &mut Check) {
    if let Some(touch) = &check.values.touch {
        let length = Printed::exact(touch.report.long_length.into());
        let table = Printed::exact(touch.report.checksum_byte.into());
        check.agree(
            "touch.packet-length",
            "",
            length,
            table,
            "the report's table",
        );
    }
}

fn assumed_unit(check: &mut Check) {
    for entry in &check.entries.all {
        if let Some(unit) = &entry.assumed_unit {
            check.fail(
                &entry.key,
                "",
                format!("is read in {unit}, which is not printed"),
            );
        }
    }
}
