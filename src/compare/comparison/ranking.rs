//! Every other panel as a replacement for the fitted one.

use super::Choice;
use leptos::prelude::*;
use panelsheet_base::finding::Outcome;
use panelsheet_base::number::counted;
use panelsheet_compare::{ChangeKind, RankedReplacement, rank_replacements};
use panelsheet_host::{NotReady, Panels};
use panelsheet_ui::{Card, get_tone, when_loaded};
use std::sync::Arc;

/// The ranking downloads every panel's file, so a larger catalogue is ranked only on request.
const MAX_AUTOMATIC_PANELS: usize = 12;
/// Each table shows this many rows until the user asks for all.
const COLLAPSED_ROW_COUNT: usize = 5;

pub fn view(choice: Choice) -> AnyView {
    let store = Panels::current();
    let panel_count = choice.catalog.with_value(|catalog| catalog.panels().len());
    let is_requested = RwSignal::new(panel_count <= MAX_AUTOMATIC_PANELS);
    let fitted_model = Memo::new(move |_| choice.get().first().map(|panel| panel.model.clone()));
    let load_ranking = move || -> Result<_, NotReady> {
        let Some(model) = fitted_model.get().filter(|_| is_requested.get()) else {
            return Ok(None);
        };
        // The catalogue's panels have no sections, and so no doubts. All downloads start before any is awaited.
        let catalog = choice.catalog.get_value();
        let downloads: Vec<_> = catalog
            .panels()
            .iter()
            .map(|panel| store.panel(&panel.model))
            .collect();
        let panels = downloads.into_iter().collect::<Result<Vec<_>, _>>()?;
        let fitted = store.panel(&model)?;
        let candidates = panels.iter().chain(catalog.list_unshadowed_linux_panels());
        Ok(Some((
            model,
            rank_replacements(&fitted, candidates.map(Arc::as_ref)),
        )))
    };
    let ranking = when_loaded(load_ranking, move |loaded| match loaded {
        Some((model, ranked)) => build_tables(choice, &model, ranked),
        None => ().into_any(),
    });
    view! {
        <div class="compare-ranking" hidden=move || fitted_model.with(Option::is_none)>
            <Card title="What can replace A?">
                <div hidden=move || is_requested.get()>
                    <button type="button" on:click=move |_| is_requested.set(true)>"Rank all panels"</button>
                </div>
                {ranking}
            </Card>
        </div>
    }
    .into_any()
}

fn build_tables(choice: Choice, fitted_model: &str, ranked: Vec<RankedReplacement>) -> AnyView {
    let lead = match ranked.len() {
        0 => "There is no other panel.".to_owned(),
        _ => format!(
            "The cheapest change from {fitted_model} comes first: software, then cable, then supply, then enclosure."
        ),
    };
    let (checked, unchecked): (Vec<_>, Vec<_>) = ranked
        .into_iter()
        .partition(|entry| entry.replacement.unchecked.is_empty());
    view! {
        <p class="muted">{lead}</p>
        {build_table(choice, "Fully checked", checked)}
        {build_table(choice, "Not fully checked: these may need more changes", unchecked)}
    }
    .into_any()
}

fn build_table(
    choice: Choice,
    caption: &'static str,
    entries: Vec<RankedReplacement>,
) -> Option<AnyView> {
    let entry_count = entries.len();
    if entry_count == 0 {
        return None;
    }
    let is_expanded = RwSignal::new(false);
    let rows = move || {
        let row_count = if is_expanded.get() {
            entry_count
        } else {
            COLLAPSED_ROW_COUNT
        };
        entries
            .iter()
            .take(row_count)
            .map(|entry| build_row(choice, entry))
            .collect_view()
    };
    let label = move || match is_expanded.get() {
        true => format!("Show the first {COLLAPSED_ROW_COUNT}"),
        false => format!("Show all {entry_count}"),
    };
    let toggle = move |event: leptos::ev::MouseEvent| {
        is_expanded.update(|is_expanded| *is_expanded = !*is_expanded);
        if !is_expanded.get_untracked() {
            scroll_to_ancestor(&event, ".compare-ranking");
        }
    };
    let table = view! {
        <table>
            <caption>{caption}</caption>
            <thead><tr><th scope="col">"Panel"</th><th scope="col">"Must change"</th><th scope="col">"Must be checked"</th></tr></thead>
            <tbody>{rows}</tbody>
        </table>
        <div hidden={entry_count <= COLLAPSED_ROW_COUNT}>
            <button type="button" class="small" on:click=toggle>{label}</button>
        </div>
    };
    Some(table.into_any())
}

fn scroll_to_ancestor(event: &leptos::ev::MouseEvent, selector: &str) {
    if let Ok(Some(ancestor)) = event_target::<web_sys::Element>(event).closest(selector) {
        ancestor.scroll_into_view();
    }
}

fn build_row(choice: Choice, entry: &RankedReplacement) -> AnyView {
    let RankedReplacement {
        model,
        linux_version,
        replacement,
    } = entry;
    let origin = linux_version
        .as_ref()
        .map(|version| view! { <small>{format!("From Linux {version}")}</small> });
    let outcome = replacement.verdict.outcome();
    let answer = match outcome {
        Outcome::Pass => "Yes",
        Outcome::Inconclusive => "Maybe",
        Outcome::Fail => "No",
    };
    let unknown = (!replacement.unchecked.is_empty())
        .then(|| view! { <small>{format!("No values for {}", counted(replacement.unchecked.len(), "check"))}</small> });
    let danger = replacement.is_destructive.then(|| view! { <small class="compare-danger">"⚠ Unchanged, the product can destroy it"</small> });
    let label = model.clone();
    let model = StoredValue::new(model.clone());
    let is_candidate = move || {
        choice
            .get()
            .get(1)
            .is_some_and(|panel| panel.model == model.get_value())
    };
    let select_candidate = move |event: leptos::ev::MouseEvent| {
        choice.put_panel(1, &model.get_value());
        scroll_to_ancestor(&event, ".compare-top");
    };
    view! {
        <tr>
            <th scope="row">
                <button type="button" class="small" aria-pressed=move || is_candidate().to_string() on:click=select_candidate>{label}</button>
                " " <span class=format!("badge {}", get_tone(outcome))>{answer}</span>
                {origin}
            </th>
            <td>{format_kinds(&replacement.changes)}{danger}</td>
            <td>{format_kinds(&replacement.checks)}{unknown}</td>
        </tr>
    }
    .into_any()
}

fn format_kinds(kinds: &[ChangeKind]) -> String {
    let names: Vec<_> = kinds.iter().map(|kind| kind.as_str()).collect();
    if names.is_empty() {
        "–".to_owned()
    } else {
        names.join(", ")
    }
}
