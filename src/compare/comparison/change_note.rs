//! The verdict on one replacement, laid out to print on one page.

use crate::print::build_print_button;
use leptos::prelude::*;
use panelsheet_base::finding::{Finding, FindingCode, Outcome};
use panelsheet_base::text::escape;
use panelsheet_compare::{Replacement, UserEffect};
use panelsheet_ui::{Assumed, Findings, SkippedChecks, VerdictLine};

/// The notes that the table of effects repeats.
const EFFECT_CODES: [FindingCode; 2] = [FindingCode::Picture, FindingCode::SupplyPower];

pub fn view([fitted, candidate]: [&str; 2], result: Replacement) -> AnyView {
    let build_list = |title: &'static str, outcome: Outcome| {
        let is_effect =
            |finding: &Finding| outcome == Outcome::Pass && EFFECT_CODES.contains(&finding.code);
        let mut findings = result.verdict.findings().to_vec();
        findings.retain(|finding| finding.outcome() == outcome && !is_effect(finding));
        (!findings.is_empty()).then(|| view! { <h3>{title}</h3> <Findings findings=findings /> })
    };
    let lists = [
        build_list("Changes to make", Outcome::Fail),
        build_list("Checks to make", Outcome::Inconclusive),
        build_list("Notes", Outcome::Pass),
    ];
    let effects = (!result.effects.is_empty()).then(|| {
        let markup = format_effects([fitted, candidate], &result.effects);
        view! { <h3>"What the product's user will notice"</h3> <table class="compare-effects" inner_html=markup></table> }
    });
    let items: String = result
        .matches
        .iter()
        .map(|text| format!("<li>{}</li>", escape(text)))
        .collect();
    let matches = (!items.is_empty()).then(
        || view! { <h3>"Needs no change"</h3> <ul class="compare-matches" inner_html=items></ul> },
    );
    let title = format!("Change note: replacing {fitted} with {candidate}");
    view! {
        <p class="print-title">{title}</p>
        <VerdictLine outcome=result.verdict.outcome() text=result.summary />
        {lists}
        {effects}
        <SkippedChecks checks=result.verdict.skipped_checks().to_vec() />
        {matches}
        <Assumed>"Your product runs at the typical values of the fitted panel and has no room to spare."</Assumed>
        <div>{build_print_button("Print the change note")}</div>
    }
    .into_any()
}

fn format_effects(models: [&str; 2], effects: &[UserEffect]) -> String {
    let [fitted, candidate] = models.map(escape);
    let format_row = |effect: &UserEffect| {
        let (tone, word) = if effect.is_worse {
            ("warning", "worse")
        } else {
            ("ok", "better")
        };
        format!(
            r#"<tr><th scope="row">{}</th><td>{}</td><td>{} <span class="badge {tone}">{word}</span></td></tr>"#,
            effect.name, effect.fitted, effect.candidate
        )
    };
    let rows: String = effects.iter().map(format_row).collect();
    format!(
        r#"<thead><tr><th scope="col">Typical value</th><th scope="col">{fitted}</th><th scope="col">{candidate}</th></tr></thead><tbody>{rows}</tbody>"#
    )
}
