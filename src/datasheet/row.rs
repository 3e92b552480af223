//! One value: its field, its position in the PDF, its other readings and its confirmation.

use crate::state::State;
use leptos::prelude::*;
use panelsheet_datasheet::keys::{Key, MAPPINGS, ValueKind};
use panelsheet_datasheet::{Candidate, Edit, Reading, parse_value};
use panelsheet_ui::{Select, TextField};

pub fn render_row(state: State, reading: &Reading, key: &'static Key, label: String) -> AnyView {
    let resolved = Memo::new(move |_| state.resolve_key(key));
    let get_candidate = move || resolved.get().map(|(candidate, _)| candidate);
    let show_position = move || {
        if let Some(Candidate {
            page: Some(page),
            bounding_box,
            ..
        }) = untrack(get_candidate)
        {
            state.show_page(page, bounding_box);
        }
    };
    let render_page_button = move || {
        let page = get_candidate()?.page?;
        let label = format!("Show {} on page {page}", key.label);
        Some(
            view! { <button type="button" class="small" aria-label=label on:click=move |_| show_position()>{format!("Page {page}")}</button> },
        )
    };
    // The button stays after a press, so that it keeps the focus.
    let is_assumed = move || resolved.get().is_some_and(|(_, reason)| reason.is_some());
    let confirm = move |_| {
        get_candidate()
            .into_iter()
            .for_each(|candidate| state.accept_candidate(key, candidate))
    };
    let confirm_button = untrack(is_assumed).then(|| {
        let get_text = move || if is_assumed() || get_candidate().is_none() { "Confirm" } else { "Confirmed" };
        view! { <button type="button" class="small" aria-label=move || format!("{} {}", get_text(), key.label) on:click=confirm>{get_text}</button> }
    });
    let can_pick =
        !reading.page_sizes.is_empty() && !matches!(key.kind, ValueKind::Pins | ValueKind::Mapping);
    let pick_button = can_pick.then(|| {
        let is_picking = move || state.picking.get() == Some(key);
        view! {
            <button type="button" class="small quiet" aria-label=format!("Take from the page: {}", key.label) aria-pressed=move || is_picking().to_string()
                on:click=move |_| state.picking.set((!is_picking()).then_some(key))>"Take from the page"</button>
        }
    });
    let alternatives = reading.values.get(key.name).filter(|read| !read.alternatives.is_empty()).map(|read| {
        let candidates = std::iter::once(&read.best).chain(&read.alternatives);
        let buttons = candidates.map(|candidate| render_alternative(state, key, candidate.clone()));
        view! { <div class="row" role="group" aria-label=format!("Readings of {}", key.label)>{buttons.collect_view()}</div> }
    });
    view! {
        <div class="datasheet-value" data-key=key.name>
            {render_field(state, key, label, Signal::derive(get_candidate))}
            <div class="row">{render_page_button} {confirm_button} {pick_button}</div>
            {move || resolved.get().and_then(|(_, reason)| reason).map(|reason| view! { <p class="muted"><span class="badge warning">"assumed"</span> " " {reason}</p> })}
            {alternatives}
        </div>
    }
    .into_any()
}

fn render_alternative(state: State, key: &'static Key, candidate: Candidate) -> AnyView {
    let position = candidate
        .page
        .map(|page| format!(", page {page}"))
        .unwrap_or_default();
    let text = format!(
        "Use {}{position}",
        panelsheet_base::text::excerpt(&candidate.value.to_string())
    );
    let accept = move |_| {
        if let Some(page) = candidate.page {
            state.show_page(page, candidate.bounding_box);
        }
        state.accept_candidate(key, candidate.clone());
    };
    view! { <button type="button" class="small quiet" on:click=accept>{text}</button> }.into_any()
}

fn render_field(
    state: State,
    key: &'static Key,
    label: String,
    candidate: Signal<Option<Candidate>>,
) -> AnyView {
    let get_typed = move || state.typed_texts.with(|texts| texts.get(key.name).cloned());
    let text = Signal::derive(move || {
        get_typed()
            .or_else(|| Some(candidate.get()?.value.to_string()))
            .unwrap_or_default()
    });
    let error = Signal::derive(move || {
        parse_value(key, &get_typed().filter(|text| !text.trim().is_empty())?).err()
    });
    // Text that cannot be parsed removes the value, so that the file never holds one that the field does not show.
    let take_text = move |text: String| {
        state.set_edit(
            key,
            parse_value(key, &text).map_or(Edit::Remove, |value| Edit::Set(value.into())),
        );
        state
            .typed_texts
            .update(|texts| drop(texts.insert(key.name, text)));
    };
    match key.kind {
        ValueKind::Mapping => {
            let named = MAPPINGS.map(|name| (name.to_owned(), name.to_owned()));
            let options = [&[(String::new(), "Not known".to_owned())], &named[..]].concat();
            view! { <Select label=label options=options value=text on_change=take_text /> }.into_any()
        }
        ValueKind::Pins => view! {
            <label class="field">
                {format!("{label}, one on each line from pin 1")}
                <textarea rows="8" spellcheck="false" prop:value=text on:input=move |event| take_text(event_target_value(&event))></textarea>
            </label>
        }
        .into_any(),
        kind => {
            let placeholder = if kind == ValueKind::Limits { "min / typ / max" } else { "" };
            view! { <TextField label=label unit=key.unit placeholder=placeholder value=text error=error on_input=take_text /> }.into_any()
        }
    }
}
