//! Shows a `Verdict` as it is. No view derives an outcome of its own.

use leptos::prelude::*;
use panelsheet_base::finding::Outcome;

/// The class that colours a `.verdict` or a `.badge`.
pub fn get_tone(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Pass => "ok",
        Outcome::Inconclusive => "warning",
        Outcome::Fail => "error",
    }
}

/// The headline of a verdict. `text` is the tool's wording of `outcome`.
#[component]
pub fn VerdictLine(outcome: Outcome, #[prop(into)] text: String) -> impl IntoView {
    view! { <p class=format!("verdict {}", get_tone(outcome)) data-outcome=outcome.as_str()>{text}</p> }
}

/// Lists what a verdict does not cover. It renders nothing for an empty list.
#[component]
pub fn SkippedChecks(checks: Vec<String>) -> impl IntoView {
    (!checks.is_empty()).then(|| {
        let items = checks.into_iter().map(|check| view! { <li>{check}</li> });
        view! {
            <div class="skipped-checks">
                <strong>"Not checked"</strong>
                <ul>{items.collect_view()}</ul>
            </div>
        }
    })
}
