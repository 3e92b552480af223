//! The decoded picture, what was measured, and the verdict.

use super::Decoded;
use crate::{Bench, canvas, controls, readouts};
use leptos::prelude::*;
use panelsheet_base::finding::Outcome;
use panelsheet_ui::{Card, Findings, SkippedChecks, VerdictLine};

const PICTURE_LABEL: &str = "Decoded picture";

pub fn view(bench: Bench, decoded: &Decoded) -> AnyView {
    let (report, title) = (&decoded.report, decoded.input.title());
    let (comparer, current) = (bench.captured.comparer, bench.captured.decoded);
    let checked = Memo::new(move |_| comparer.get_verdict(current.read().as_ref()?));
    let has_picture = decoded.picture.is_some();
    let verdict_line = move || {
        let checked = checked.get()?;
        let text = match checked.outcome() {
            Outcome::Fail if !has_picture => "No picture",
            Outcome::Fail => "Out of spec",
            Outcome::Inconclusive => "Inconclusive",
            Outcome::Pass if checked.skipped_checks().is_empty() => "Within spec",
            Outcome::Pass => "Within spec, as far as checked",
        };
        Some(view! { <VerdictLine outcome=checked.outcome() text=text /> })
    };
    let verdict = view! { <div role="status">{verdict_line}</div> };
    let findings = move || {
        let checked = checked.get()?;
        let skipped_checks = checked.skipped_checks().to_vec();
        Some(view! {
            <Findings findings=checked.into_findings() />
            <SkippedChecks checks=skipped_checks />
        })
    };
    let Some(picture) = decoded.picture.clone() else {
        return view! { <Card title=title>{verdict}{findings}</Card> }.into_any();
    };
    // The selected pixel is a place on the panel, so it needs a picture of the panel's size.
    let (selection, format) = (bench.selection, bench.selection.format.get_untracked());
    let (whole, magnified) = if (report.width, report.height) == (format.width, format.height) {
        let picture = Signal::stored(Some(picture));
        let whole = canvas::pointable(selection, PICTURE_LABEL, picture, canvas::PREVIEW_WIDTH);
        (whole, Some(canvas::magnifier(selection, picture)))
    } else {
        (canvas::still(PICTURE_LABEL, picture), None)
    };
    let calculator = (report.timing).map(|timing| {
        view! { <p>{controls::calculator_link(&bench.panel.read_value(), &timing)}</p> }
    });
    let facts = readouts(report.facts.clone());
    view! {
        <div class="lvds-inspect">
            <figure class="card"><figcaption><h2>{title}</h2></figcaption>{whole}</figure>
            <Card title="Result" class="lvds-measured">{verdict}{facts}{calculator}{magnified}</Card>
        </div>
        {findings}
    }
    .into_any()
}
