//! Findings for the values of a panel file that cannot be right.

use crate::{ImplausibleValue, Panel};
use panelsheet_base::finding::{Finding, FindingCode};

/// One error for each implausible value: the findings about the file itself.
pub fn list_file_errors(panel: &Panel) -> impl Iterator<Item = Finding> {
    panel.implausible_values.iter().map(|value| {
        let code = match value.rule.as_str() {
            "whole-panel-numbers" => FindingCode::WholePanelNumbers,
            _ => FindingCode::ImplausibleValue,
        };
        Finding::error(code, describe_value(value))
    })
}

/// Rules out a pass for anything that is checked against a panel with an implausible value.
pub fn check_panel_plausibility(panel: &Panel) -> Option<Finding> {
    let message = format!(
        "The file of {} cannot be right, so nothing is confirmed against it. {}",
        panel.model,
        describe_value(panel.implausible_values.first()?)
    );
    Some(Finding::inconclusive(
        FindingCode::ImplausibleValue,
        message,
    ))
}

fn describe_value(value: &ImplausibleValue) -> String {
    format!("`{}` {}.", value.key, value.problem)
}
