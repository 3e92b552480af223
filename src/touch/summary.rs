//! The format that the capture was read as, and what is wrong with it.

use super::State;
use leptos::prelude::*;
use panelsheet_base::finding::{Finding, FindingCode, Verdict};
use panelsheet_base::number::{counted, grouped, show};
use panelsheet_host::Host;
use panelsheet_touch::axes::Axes;
use panelsheet_touch::{Capture, build_verdict, describe_outcome};
use panelsheet_ui::{Findings, SkippedChecks, VerdictLine};

#[derive(serde::Serialize)]
struct WidgetResult<'a> {
    format: &'a str,
    reports: usize,
    axes: Axes,
    #[serde(flatten)]
    verdict: Verdict,
}

pub fn view(state: State) -> AnyView {
    let verdict = Memo::new(move |_| {
        let capture = state.capture.get().filter(|_| !state.is_stale.get())?;
        Some(build_verdict(&state.sensor(), &capture, &state.axes.get()))
    });
    let findings = Memo::new(move |_| {
        verdict
            .get()
            .map(Verdict::into_findings)
            .unwrap_or_default()
    });
    let host = Host::current();
    Effect::new(move |previous_run: Option<()>| {
        let axes = state.axes.get();
        match (state.capture.get(), verdict.get()) {
            (Some(capture), Some(verdict)) => host.emit(&WidgetResult {
                format: &capture.format,
                reports: capture.reports.len(),
                axes,
                verdict,
            }),
            (None, _) if previous_run.is_some() => {
                let finding =
                    Finding::inconclusive(FindingCode::Unreadable, "The capture was not read.");
                host.emit(&WidgetResult {
                    format: "",
                    reports: 0,
                    axes,
                    verdict: vec![finding].into(),
                });
            }
            _ => {}
        }
    });
    let headline = move || {
        let outcome = verdict.read().as_ref()?.outcome();
        Some(view! { <VerdictLine outcome=outcome text=describe_outcome(outcome) /> })
    };
    let skipped_checks = move || {
        let checks = verdict.read().as_ref()?.skipped_checks().to_vec();
        Some(view! { <SkippedChecks checks=checks /> })
    };
    let swap = move || {
        let capture = state.capture.get().filter(|_| {
            findings
                .get()
                .iter()
                .any(|finding| finding.code == FindingCode::AxesSwapped)
        })?;
        let swap = move |_| state.set_axes(state.axes.get().with_swap(&capture));
        Some(
            view! { <div class="row"><button type="button" class="primary" on:click=swap>"Swap X and Y"</button></div> },
        )
    };
    view! {
        <p class="touch-summary" role="status">
            {move || state.capture.get().map(|capture| view! { <strong>{state.name.get()}</strong> {describe(&capture)} })}
        </p>
        {headline}
        <Findings findings=findings />
        {swap}
        {skipped_checks}
    }
    .into_any()
}

fn describe(capture: &Capture) -> String {
    let in_reports: usize = capture
        .reports
        .iter()
        .map(|at| capture.pieces[*at].len)
        .sum();
    let over = capture
        .duration()
        .map(|seconds| format!(" over {} s", show(seconds, 2)))
        .unwrap_or_default();
    let bytes = (!capture.bytes.is_empty()).then(|| {
        format!(
            " The reports take {}, and other traffic takes {}.",
            counted(in_reports, "byte"),
            grouped(capture.bytes.len() - in_reports)
        )
    });
    format!(
        ", read as {}: {}{over}.{}",
        capture.format,
        counted(capture.reports.len(), "report"),
        bytes.unwrap_or_default()
    )
}
