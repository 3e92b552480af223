//! The values of the draft in groups, with those that need the user first.

use crate::row::render_row;
use crate::state::State;
use leptos::prelude::*;
use panelsheet_datasheet::keys::{KEYS, Key, REQUIRED_KEYS};
use panelsheet_datasheet::{Edits, Reading, resolve_value};
use panelsheet_figures::slots;
use panelsheet_power::STEPS;
use panelsheet_spec::Mapping;
use panelsheet_ui::Card;

const MAPPING_KEY: &str = "lvds.mapping";

#[derive(Clone, Copy, PartialEq)]
enum Group {
    Unconfirmed,
    Missing,
    Certain,
    Sequence,
    Optional,
}

/// Ignores the edits, so that a row stays in its group while the user works on it.
fn classify_key(reading: &Reading, key: &Key) -> Group {
    match resolve_value(reading, &Edits::new(), key.name) {
        Some((_, Some(_))) => Group::Unconfirmed,
        Some(_) => Group::Certain,
        None if REQUIRED_KEYS.contains(&key.name) => Group::Missing,
        None if key.name.starts_with("sequence.") => Group::Sequence,
        None => Group::Optional,
    }
}

pub fn render_values(state: State, reading: &Reading) -> AnyView {
    let render_rows = |group: Group| {
        let keys = KEYS
            .iter()
            .filter(|key| classify_key(reading, key) == group);
        let render_key = |key: &'static Key| {
            let step = STEPS.iter().find(|step| step.symbol == key.label);
            let label = step.map_or(key.label.to_owned(), |step| {
                format!("{}: {}", step.symbol, step.meaning)
            });
            let needs_diagrams = key.name == MAPPING_KEY && group != Group::Certain;
            let diagrams = needs_diagrams.then(|| render_mappings(state, reading));
            (render_row(state, reading, key, label), diagrams).into_any()
        };
        keys.map(render_key).collect::<Vec<_>>()
    };
    let render_card = |title: &'static str, introduction: &'static str, group: Group| {
        let rows = render_rows(group);
        (!rows.is_empty())
            .then(|| view! { <Card title=title><p class="muted">{introduction}</p> {rows}</Card> })
    };
    let (sequence_rows, optional_rows) =
        (render_rows(Group::Sequence), render_rows(Group::Optional));
    let sequence_pages = render_page_buttons(
        state,
        "Show the power sequence",
        &reading.power_sequence_pages,
    );
    view! {
        {render_card("Confirm these", "Compare each value with its page. Until you confirm it, the tools treat it as assumed.", Group::Unconfirmed)}
        {render_card("Missing", "A panel needs these values. Type each, or take it from a cell of the page.", Group::Missing)}
        {render_card("Read with high confidence", "These are printed plainly, and agree with the other values.", Group::Certain)}
        <details class="card">
            <summary>"Power sequence"</summary>
            <p class="muted">"Makers number these delays differently. Match each by its meaning, and not by its name."</p>
            {sequence_pages}
            {sequence_rows}
        </details>
        <details class="card"><summary>"Other values that were not found"</summary>{optional_rows}</details>
    }
    .into_any()
}

fn render_page_buttons(state: State, label: &str, pages: &[u32]) -> AnyView {
    let render_button = |&page: &u32| {
        view! { <button type="button" class="small" on:click=move |_| state.show_page(page, None)>{format!("{label}, page {page}")}</button> }
    };
    view! { <div class="row">{pages.iter().take(3).map(render_button).collect_view()}</div> }
        .into_any()
}

/// The bit order of each mapping, to compare with the datasheet's figure.
fn render_mappings(state: State, reading: &Reading) -> AnyView {
    let render_mapping =
        |mapping: Mapping| view! { <h3>{mapping.name()}</h3> {slots::view(mapping, None)} };
    view! {
        <div class="datasheet-mappings">
            {render_page_buttons(state, "Show the mapping", &reading.mapping_pages)}
            {Mapping::ALL.into_iter().map(render_mapping).collect_view()}
        </div>
    }
    .into_any()
}
