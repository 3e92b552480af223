//! Panels that take the same cable, but whose supplies destroy one another.

use super::pins::same_pinout;
use super::rail::Rail;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_spec::words::{amount, list};
use panelsheet_spec::{Catalog, Panel, PinRole};

/// The most models that one warning names.
const NAMED_MODELS: usize = 6;

/// One error for each other supply voltage that a panel with the same pinout takes.
pub fn supply_hazards(panel: &Panel, catalog: &Catalog) -> Vec<Finding> {
    let takes_same_cable = |other: &Panel| {
        let both = panel.connector.as_ref().zip(other.connector.as_ref());
        both.is_some_and(|(own, other)| same_pinout(own, other))
    };
    let mut findings = Vec::new();
    for rail_of in [Rail::logic, Rail::backlight] {
        let Some(own) = rail_of(panel) else { continue };
        let others = catalog
            .panels()
            .iter()
            .filter(|other| takes_same_cable(other));
        let mut rivals: Vec<Rail> = others
            .filter_map(|other| rail_of(other))
            .filter(|other| own.destroys(other) || other.destroys(&own))
            .collect();
        while let Some(&first) = rivals.first() {
            let (alike, rest): (Vec<_>, _) = rivals.iter().partition(|other| {
                other.range.typ == first.range.typ && other.absolute.max == first.absolute.max
            });
            findings.push(hazard(own, &alike));
            rivals = rest;
        }
    }
    findings
}

/// `rivals` is not empty, and all of them have the same voltage and absolute maximum.
fn hazard(own: Rail, rivals: &[Rail]) -> Finding {
    let (named, others) = rivals.split_at(rivals.len().min(NAMED_MODELS));
    let mut models: Vec<_> = named
        .iter()
        .map(|rival| rival.panel.model.clone())
        .collect();
    models.extend((!others.is_empty()).then(|| format!("{} more", others.len())));
    let (take, them) = if models.len() == 1 {
        ("takes", "it")
    } else {
        ("take", "them")
    };
    let (model, rival) = (own.panel.model.as_str(), rivals[0]);
    let (board, victim, name) = if own.destroys(&rival) {
        (own, rival, them)
    } else {
        (rival, own, model)
    };
    let message = format!(
        "{model} takes {}. {} {take} {} on the same pinout. A {} board {} {name} (absolute maximum {}).",
        own.volts_on_pins(),
        list(&models),
        rival.volts(),
        board.volts(),
        victim.damage(),
        victim
            .absolute
            .max
            .map_or("not known".into(), |max| amount(max, "V")),
    );
    let is_logic = own.role == PinRole::LogicSupply;
    Finding::error(
        if is_logic {
            FindingCode::Supply
        } else {
            FindingCode::BacklightSupply
        },
        message,
    )
}
