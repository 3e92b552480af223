//! The delays of the power sequence.

use super::swap::{Swap, allows, encloses, overlap};
use panelsheet_base::finding::FindingCode;
use panelsheet_power::{DriverDelays, STEPS, list_steps};
use panelsheet_spec::words::{amount, list, span};
use panelsheet_spec::{Limits, Panel};

const CODE: FindingCode = FindingCode::PowerSequence;

pub fn check(swap: &mut Swap) {
    let (old, new) = swap.models();
    let findings_before = swap.findings.len();
    let (fitted_steps, candidate_steps) = (list_steps(swap.fitted), list_steps(swap.candidate));
    for (was, is) in fitted_steps.iter().zip(&candidate_steps) {
        // Where the sheets number a step differently, a symbol alone is ambiguous.
        let name = match was.symbol == is.symbol {
            true => is.get_name().to_owned(),
            false => is.format_reference(),
        };
        if is.limits.has_limit() {
            check_step(swap, &name, was.limits, is.limits);
        }
    }
    driver_waits(swap);
    let mut is_known = true;
    for panel in [swap.fitted, swap.candidate] {
        let unknown: Vec<_> = (list_steps(panel).iter())
            .filter(|step| !step.limits.has_limit())
            .map(|step| step.get_name())
            .collect();
        if !unknown.is_empty() {
            is_known = false;
            let steps = if unknown.len() == STEPS.len() {
                "T1 to T7".into()
            } else {
                list(&unknown)
            };
            swap.leave_unchecked(format!(
                "Power sequence: the limits of {steps} are not known for {}.",
                panel.model
            ));
        }
    }
    if is_known && swap.findings.len() == findings_before {
        swap.matches.push(format!(
            "Power sequence: any that is within spec for {old} is also within spec for {new}."
        ));
    }
}

/// The candidate has a limit for this step. The fitted panel may have only a typical value.
fn check_step(swap: &mut Swap, step: &str, was: &Limits, is: &Limits) {
    let (old, new) = swap.models();
    let needs = format!(
        "Power sequence: {new} needs {step} {} (§{})",
        span(is, "ms"),
        is.source.section
    );
    let shared = overlap(was, is);
    let advice = match &shared {
        _ if !was.has_limit() => "Change the delay.".to_owned(),
        Some(shared) => format!("To suit both, make it {}.", span(shared, "ms")),
        None => "No value suits both.".to_owned(),
    };
    if let Some(typical) = was.typ.filter(|typ| !allows(is, *typ)) {
        let typical = amount(typical, "ms");
        swap.error(
            CODE,
            format!("{needs}, but {old} typically has {typical}. {advice}"),
        );
    } else if was.has_limit() && !encloses(is, was) {
        let message = format!("{needs}, but {old} allows {}. {advice}", span(was, "ms"));
        match shared {
            Some(_) => swap.add_inconclusive(CODE, message),
            None => swap.error(CODE, message),
        }
    }
}

/// Compares the Linux waits that the candidate's file states with those for the fitted panel.
fn driver_waits(swap: &mut Swap) {
    let (old, new) = swap.models();
    let waits = |panel: &Panel| {
        let waits = DriverDelays::of(panel);
        [waits.prepare, waits.enable, waits.disable, waits.unprepare]
    };
    let stated = &swap.candidate.driver_delays_ms;
    let needs = [
        ("prepare", &stated.prepare),
        ("enable", &stated.enable),
        ("disable", &stated.disable),
        ("unprepare", &stated.unprepare),
    ];
    for ((name, needed), given) in needs.into_iter().zip(waits(swap.fitted)) {
        if let (Some(needed), Some(given)) = (needed, given)
            && needed.value > f64::from(given)
        {
            let (section, needed) = (&needed.source.section, amount(needed.value, "ms"));
            swap.add_inconclusive(CODE, format!("Power sequence: the driver's {name} wait must be {needed} for {new} (§{section}), but it is {given} ms for {old}. Lengthen it."));
        }
    }
}
