//! Runs the review whenever its input changes, and shows the result.

use crate::input::Input;
use crate::{State, chain, render_panel_select, source};
use leptos::{prelude::*, task::spawn_local};
use panelsheet_base::finding::Outcome;
use panelsheet_board::{BoardReview, DisplayReview};
use panelsheet_board_jobs::ReviewBoard;
use panelsheet_host::{Engine, EngineError, Host};
use panelsheet_jobs::Packed;
use panelsheet_ui::{Card, Findings, SkippedChecks, Status, VerdictLine};

pub fn view(state: State, input: Input) -> AnyView {
    let (engine, host, retry) = (Engine::new(), Host::current(), Trigger::new());
    let (review, error) = (RwSignal::new(None::<BoardReview>), RwSignal::new(None));
    Effect::new(move || {
        retry.track();
        let (sources, model) = (input.read(), state.model.get());
        engine.cancel();
        if review.try_update(Option::take).flatten().is_some() {
            // A listener reads fields of the detail, so an empty object stands for no result.
            host.emit(&std::collections::BTreeMap::<(), ()>::new());
        }
        error.set(None);
        let Some((file, overlays)) = sources else {
            return;
        };
        let job = ReviewBoard {
            catalog: Packed(state.catalog.get_value()),
            model,
            file,
            overlays,
        };
        spawn_local(async move {
            match engine.replace(job).await {
                Ok(result) => {
                    host.emit(&result);
                    review.set(Some(result));
                }
                Err(EngineError::Failed(failure)) => error.set(Some(failure)),
                Err(EngineError::Cancelled) => {}
            }
        });
    });
    view! {
        <Card title="Device tree">
            {input.view()}
            {render_panel_select(state, "Identify it by its compatible string")}
            <Status engine=engine error=error doing="Reviewing…" on_retry=Callback::new(move |()| retry.notify()) />
        </Card>
        <div role="status">{move || review.with(|review| review.as_ref().map(render_outcome))}</div>
        {move || review.get().map(render_review)}
    }
    .into_any()
}

fn render_outcome(review: &BoardReview) -> AnyView {
    let outcome = review.verdict.outcome();
    let text = match outcome {
        Outcome::Pass => "Passed: all that could be checked agrees with the panel",
        Outcome::Inconclusive => "Inconclusive: read the warnings",
        Outcome::Fail => "Failed: the board has errors",
    };
    view! { <VerdictLine outcome=outcome text=text /> }.into_any()
}

fn render_review(review: BoardReview) -> AnyView {
    let mut board_findings = review.verdict.findings().to_vec();
    board_findings.retain(|finding| {
        !review
            .displays
            .iter()
            .any(|display| display.verdict.findings().contains(finding))
    });
    let fixes = review.fix_overlay.map(|overlay| view! { <Card title="Fixes as one overlay">{source::view("fixes.dtso", overlay)}</Card> });
    view! {
        {(!board_findings.is_empty()).then(|| view! { <Findings findings=board_findings /> })}
        {review.displays.into_iter().map(render_display).collect_view()}
        {fixes}
    }
    .into_any()
}

fn render_display(display: DisplayReview) -> AnyView {
    let (findings, checks) = (
        display.verdict.findings().to_vec(),
        display.verdict.skipped_checks().to_vec(),
    );
    let (title, chain) = (format!("Display {}", display.node), display.chain);
    view! {
        <Card title=title>
            {chain::view(&chain)}
            <Findings findings=findings />
            <SkippedChecks checks=checks />
        </Card>
    }
    .into_any()
}
