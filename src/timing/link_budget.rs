//! The link budget: the design's skew, jitter and spread spectrum at the calculator's clock.

use super::State;
use leptos::prelude::*;
use panelsheet_base::finding::Outcome;
use panelsheet_base::number::{self, show};
use panelsheet_figures::bit_window;
use panelsheet_timing::link_budget::{
    DEFAULT_DELAY_PS_PER_MM, LinkBudget, LinkDesign, MAX_BUDGET_VALUE, MAX_SPREAD_PERCENT,
    check_link_budget,
};
use panelsheet_ui::{Card, Findings, SkippedChecks, TextField, alert, get_tone};

/// The setting's key, the label, the unit and the maximum of each field.
type Field = (&'static str, &'static str, &'static str, f64);

const DELAY_KEY: &str = "cabledelay";
const FIELDS: [Field; 7] = [
    ("txskew", "Transmitter skew", "± ps", MAX_BUDGET_VALUE),
    ("cableskew", "Cable skew", "± ps", MAX_BUDGET_VALUE),
    ("mismatch", "Length mismatch", "± mm", MAX_BUDGET_VALUE),
    (DELAY_KEY, "Cable delay", "ps/mm", MAX_BUDGET_VALUE),
    ("jitter", "Transmitter jitter", "± ps", MAX_BUDGET_VALUE),
    ("spread", "Spread spectrum", "± %", MAX_SPREAD_PERCENT),
    ("spreadrate", "Spread modulation", "kHz", MAX_BUDGET_VALUE),
];

/// Returns `Ok(None)` for a blank field.
fn read_field(state: State, (key, label, _, max): Field) -> Result<Option<f64>, String> {
    let text = state.settings.get(key).unwrap_or_default();
    if text.trim().is_empty() {
        return Ok(None);
    }
    let value =
        number::parse(text.trim().trim_start_matches('±')).map_err(|error| error.to_string())?;
    if (0.0..=max).contains(&value) {
        Ok(Some(value))
    } else {
        Err(format!(
            "{label} is {}; expected 0 to {max}.",
            show(value, 3)
        ))
    }
}

pub fn view(state: State) -> AnyView {
    let fields = FIELDS.map(|field| build_field(state, field));
    let result = move || {
        let values: Result<Vec<_>, _> = FIELDS
            .into_iter()
            .map(|field| read_field(state, field))
            .collect();
        let Ok(
            &[
                transmitter_skew_ps,
                cable_skew_ps,
                length_mismatch_mm,
                delay_ps_per_mm,
                jitter_ps,
                spread_percent,
                spread_khz,
            ],
        ) = values.as_deref()
        else {
            return build_hint("Correct the marked field to see the margin.");
        };
        let clock_mhz = state.timing().clock_mhz;
        let design = LinkDesign {
            clock_mhz,
            transmitter_skew_ps,
            cable_skew_ps,
            length_mismatch_mm,
            delay_ps_per_mm,
            jitter_ps,
            spread_percent,
            spread_khz,
        };
        if design
            == (LinkDesign {
                clock_mhz,
                delay_ps_per_mm,
                ..LinkDesign::default()
            })
        {
            return build_hint("Type the values of your design to see the margin that remains.");
        }
        if state.verdict.with(Option::is_none) || state.is_detached() {
            return build_hint("The budget needs a usable timing above.");
        }
        match check_link_budget(&state.panel(), &design) {
            Ok(budget) => build_result(&design, &budget),
            Err(error) => alert(error.to_string()),
        }
    };
    view! {
        <Card title="Link budget" class="timing-budget">
            <div class="timing-budget-fields">{fields}</div>
            <div class="stack" aria-live="polite">{result}</div>
        </Card>
    }
    .into_any()
}

fn build_hint(text: &'static str) -> AnyView {
    view! { <p class="muted">{text}</p> }.into_any()
}

fn build_field(state: State, field: Field) -> AnyView {
    let (key, label, unit, _) = field;
    let placeholder = if key == DELAY_KEY {
        show(DEFAULT_DELAY_PS_PER_MM, 1)
    } else {
        String::new()
    };
    let store_text = move |text: String| {
        state
            .settings
            .set(key, Some(text).filter(|text| !text.is_empty()))
    };
    view! {
        <TextField
            label=label
            unit=unit
            placeholder=placeholder
            numeric=true
            value=Signal::derive(move || state.settings.get(key).unwrap_or_default())
            error=Signal::derive(move || read_field(state, field).err())
            on_input=store_text
        />
    }
    .into_any()
}

fn build_result(design: &LinkDesign, budget: &LinkBudget) -> AnyView {
    let outcome = budget.verdict.outcome();
    let word = match outcome {
        Outcome::Pass => "Within budget",
        Outcome::Inconclusive => "Budget not confirmed",
        Outcome::Fail => "Over budget",
    };
    let has_skew = design
        .transmitter_skew_ps
        .or(design.cable_skew_ps)
        .or(design.length_mismatch_mm)
        .is_some();
    let margins = [
        ("skew", budget.skew_margin_ps.filter(|_| has_skew)),
        ("jitter", design.jitter_ps.and(budget.jitter_margin_ps)),
    ];
    let margins: String = margins
        .into_iter()
        .filter_map(|(name, margin_ps)| {
            Some(format!(" The {name} margin is {} ps.", show(margin_ps?, 1)))
        })
        .collect();
    let summary = format!(" At {} MHz per link.{margins}", show(design.clock_mhz, 3));
    let drawing = bit_window::draw_bit_window(&bit_window::BitWindow {
        unit_interval_ps: budget.unit_interval_ps,
        limit_ps: budget.skew_limit_ps,
        transmitter_skew_ps: design.transmitter_skew_ps.unwrap_or(0.0),
        total_skew_ps: budget.skew_ps,
    });
    view! {
        <div class="columns">
            <div class="stack">
                <p class="timing-budget-summary" data-outcome=outcome.as_str()>
                    <span class=format!("badge {}", get_tone(outcome))>{word}</span>{summary}
                </p>
                <Findings findings=budget.verdict.findings().to_vec() />
                <SkippedChecks checks=budget.verdict.skipped_checks().to_vec() />
            </div>
            {drawing.view()}
        </div>
    }
    .into_any()
}
