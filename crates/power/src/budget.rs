//! One line of a budget: a result with its arithmetic.

use super::doubts::find_row_doubts;
use panelsheet_base::number::show;
use panelsheet_spec::words;
use panelsheet_spec::{Doubt, Limits, Panel, Range, Source};

#[derive(Clone, Debug, PartialEq)]
pub struct BudgetLine {
    pub name: &'static str,
    /// With its unit. Absent when the sheet lacks a figure that it needs.
    pub value: Option<String>,
    /// The arithmetic, or the condition under which the sheet states it.
    pub working: String,
    /// What the result assumes, beyond what the sheet says.
    pub assumed: Option<&'static str>,
    /// The main row that it comes from. It is empty for a sum of other lines.
    pub source: Source,
}

impl BudgetLine {
    /// `result` holds the value, and the text that explains it.
    pub(super) fn new(
        name: &'static str,
        source: &Source,
        result: Option<(String, String)>,
    ) -> Self {
        let (value, working) = result.unzip();
        Self {
            name,
            value,
            working: working
                .unwrap_or_else(|| "The sheet does not give the values for this.".into()),
            assumed: None,
            source: source.clone(),
        }
    }

    pub(super) fn assuming(self, reason: &'static str) -> Self {
        let assumed = self.value.as_ref().map(|_| reason);
        Self { assumed, ..self }
    }

    /// The doubts about the row that the line comes from.
    pub fn doubts<'a>(&self, panel: &'a Panel) -> &'a [Doubt] {
        find_row_doubts(panel, &self.source)
    }
}

pub(super) fn amount(value: f64, unit: &str) -> String {
    rounded(value, 3, unit)
}

/// A computed figure, to the hundredth.
pub(super) fn result(value: f64, unit: &str) -> String {
    rounded(value, 2, unit)
}

fn rounded(value: f64, decimals: usize, unit: &str) -> String {
    // 4.725 is 4.72499… in binary. The small addition keeps it from being rounded down.
    format!("{} {unit}", show(value + 1e-9, decimals))
}

pub(super) fn span(min: f64, max: f64, unit: &str) -> String {
    format!("{}–{}", show(min, 3), amount(max, unit))
}

/// A rail's range, with its tolerance where both limits are known.
pub(super) fn voltage(name: &'static str, volts: &Range) -> BudgetLine {
    let (Some(min), Some(max)) = (volts.min, volts.max) else {
        let known = match (volts.min, volts.max) {
            (None, None) => "Typical. The sheet gives no limits".into(),
            _ => format!(
                "Typical. The sheet gives only one limit: {}",
                words::span(&volts.limits(), "V")
            ),
        };
        return BudgetLine::new(name, &volts.source, Some((amount(volts.typ, "V"), known)));
    };
    let [below, above] =
        [volts.typ - min, max - volts.typ].map(|gap| show(100.0 * gap / volts.typ, 1));
    let tolerance = if below == above {
        format!("±{above}")
    } else {
        format!("−{below}/+{above}")
    };
    let working = format!("{} {tolerance} %", amount(volts.typ, "V"));
    BudgetLine::new(name, &volts.source, Some((span(min, max, "V"), working)))
}

pub(super) fn at_most(name: &'static str, row: &Limits, unit: &str, condition: &str) -> BudgetLine {
    let result = row.max.map(|max| (amount(max, unit), condition.into()));
    BudgetLine::new(name, &row.source, result)
}
