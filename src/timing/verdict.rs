//! Whether the timing works, with the next step: repair it, or download it.

use super::state::Import;
use super::{State, button, export, gauges};
use leptos::{html, prelude::*};
use panelsheet_base::number::show;
use panelsheet_host::href;
use panelsheet_timing::{Draft, LinkTiming, describe, describe_outcome, other_repairs};
use panelsheet_ui::{Card, Findings, SkippedChecks, get_tone};

/// It stands outside the card, so that on a phone it can stay at the top of the screen. The element
/// persists, because a screen reader announces only changes within a live region.
pub fn headline(state: State) -> AnyView {
    let outcome = move || Some(state.verdict.get()?.verdict.outcome());
    let text = move || match (state.verdict.get(), state.import.get()) {
        (Some(result), _) => format!(
            "{} for {} at {} Hz",
            describe_outcome(result.verdict.outcome()),
            state.panel().model,
            show(result.frame_rate_hz, 2)
        ),
        (None, Some(Import::Pending)) => "No verdict: the input has not been read yet".to_owned(),
        (None, _) => "No verdict: the input cannot be read".to_owned(),
    };
    view! {
        <p
            class=move || format!("verdict {}", outcome().map_or("note", get_tone))
            data-outcome=move || outcome().map(|outcome| outcome.as_str())
            role="status"
        >
            {text}
        </p>
    }
    .into_any()
}

pub fn view(state: State) -> AnyView {
    let has_verdict = Memo::new(move |_| state.verdict.with(Option::is_some));
    let content = move || match has_verdict.get() {
        true => render_details(state),
        false => {
            view! { <p class="muted">"The rest of the page still shows the previous timing."</p> }
                .into_any()
        }
    };
    view! { <Card title="Verdict" class="timing-verdict">{content}</Card> }.into_any()
}

fn render_details(state: State) -> AnyView {
    let verdict = move || Some(state.verdict.get()?.verdict);
    let ok = Memo::new(move |_| verdict().is_some_and(|verdict| verdict.is_pass()));
    let findings = move || {
        verdict()
            .map(|verdict| verdict.into_findings())
            .unwrap_or_default()
    };
    let skipped_checks = move || {
        verdict()
            .map(|verdict| view! { <SkippedChecks checks=verdict.skipped_checks().to_vec() /> })
    };
    let limits = move || {
        if state.is_detached() {
            let kept = "This mode cannot be loaded as it is. The rest of the page still shows the previous timing.";
            view! { <p class="muted">{kept}</p> }.into_any()
        } else {
            gauges::view(&state.panel(), &state.timing())
        }
    };
    view! {
        {actions(state, ok)}
        <Findings findings=Signal::derive(findings) />
        {limits}
        {skipped_checks}
    }
    .into_any()
}

/// The first button stays in place as its job changes, so the keyboard keeps its focus.
fn actions(state: State, ok: Memo<bool>) -> AnyView {
    let repaired = Memo::new(move |_| match state.mode.get() {
        _ if ok.get() => None,
        Some(mode) => Some(Draft::repaired_from(&state.panel(), &mode)),
        None => Some(state.draft.get().repair(&state.panel())),
    });
    let first = NodeRef::<html::Button>::new();
    let other = move |wording: &'static str, timing: LinkTiming| {
        button("", wording, move || {
            let _ = first.get_untracked().map(|first| first.focus());
            state.move_to(timing);
        })
    };
    let others = move || {
        let Some(repaired) = repaired.get() else {
            return view! { <a class="button" href=href(&state.lvds_route())>"Make an LVDS bitstream"</a> }.into_any();
        };
        let loaded = Some(state.timing()).filter(|_| !state.is_detached());
        let choices = other_repairs(&state.panel(), loaded.as_ref(), &repaired.timing);
        let choices = choices
            .into_iter()
            .map(|(wording, timing)| other(wording, timing));
        choices.collect_view().into_any()
    };
    let wording = move || match ok.get() {
        true => format!("Download {}", export::noun(export::format(state))),
        false => "Repair".to_owned(),
    };
    let act = move |event: web_sys::MouseEvent| match repaired.get_untracked() {
        Some(draft) => state.set(draft),
        // The second click of a double click on Repair must not start a download.
        None if event.detail() > 1 => {}
        None => export::save(state),
    };
    let preview = move || match repaired.get() {
        Some(draft) => format!("Repair gives {}", describe(&state.panel(), &draft.timing)),
        None => describe(&state.panel(), &state.timing()),
    };
    // A timing within spec may still not fit the chosen format.
    let refusal = move || ok.get().then(|| export::refusal(state)).flatten();
    view! {
        <div class="row">
            <button type="button" class="primary" node_ref=first on:click=act>{wording}</button>
            {others}
        </div>
        <p class="timing-summary muted">{preview}</p>
        {refusal}
    }
    .into_any()
}
