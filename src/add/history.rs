//! Undoes removals and replacements, and lists the edits that another file has displaced.

use super::panel_text::find_top_level_value;
use super::state::{State, Then, UndoStep};
use leptos::{html, prelude::*, task::spawn_local};
use panelsheet_base::number::counted;
use panelsheet_base::text::excerpt;
use panelsheet_host::{EngineError, OwnFile};
use web_sys::MouseEvent;

/// `undo_button` is always in the page, so that it can take the focus after a removal.
pub fn render_undo(state: State, undo_button: NodeRef<html::Button>) -> AnyView {
    let has_steps = move || !state.undo_steps.read().is_empty();
    let message = move || {
        let steps = state.undo_steps.read();
        let earlier_steps = match steps.len() {
            0 | 1 => String::new(),
            count => format!(" You can undo {}.", counted(count, "step")),
        };
        Some(describe_step(steps.last()?) + &earlier_steps)
    };
    let is_undoing = StoredValue::new(false);
    let undo = move |event: MouseEvent| {
        // The second click of a double click on Remove can land on this button.
        if event.detail() <= 1 && !is_undoing.get_value() {
            is_undoing.set_value(true);
            spawn_local(async move {
                undo_last_step(state).await;
                is_undoing.try_set_value(false);
            });
        }
    };
    view! {
        <div class="add-undo">
            <span role="status">{message}</span>
            <button type="button" class="small" node_ref=undo_button aria-disabled=move || (!has_steps()).to_string() on:click=undo>"Undo"</button>
        </div>
    }
    .into_any()
}

fn describe_step(step: &UndoStep) -> String {
    let verb = if step.is_removal {
        "removed"
    } else {
        "replaced"
    };
    match step.files.as_slice() {
        [own] => format!("{} was {verb}.", own.model),
        files => format!("{} were {verb}.", counted(files.len(), "panel")),
    }
}

/// The step stays in the history if the engine fails, so that nothing is lost.
async fn undo_last_step(state: State) -> Option<()> {
    let step = state.undo_steps.try_get_untracked()?.pop()?;
    for own in step.files.iter().cloned() {
        match state.read_panel(&own.file, &own.families).await {
            Ok(Ok(panel)) => {
                if let Some(displaced) = state.save_panel(own.file, &own.families, &panel) {
                    state.set_aside(displaced);
                }
            }
            Ok(Err(_)) => state.open_stored(own, Then::Wait),
            Err(EngineError::Failed(failure)) => {
                state.failure.set(Some(failure));
                return None;
            }
            Err(EngineError::Cancelled) => return None,
        }
    }
    state.undo_steps.try_update(|steps| {
        if let Some(index) = steps.iter().rposition(|other| *other == step) {
            steps.remove(index);
        }
    })
}

pub fn render_unsaved_files(state: State) -> Option<AnyView> {
    let render_row = move |own: OwnFile| {
        let name =
            excerpt(find_top_level_value(&own.file, "model").unwrap_or("A file without a model"));
        let own = StoredValue::new(own);
        let take_file = move |event: MouseEvent| {
            let own = own.try_get_value().filter(|_| event.detail() <= 1)?;
            (state.unsaved_files).update(|files| files.retain(|other| *other != own));
            Some(own)
        };
        let reopen = move |event| {
            if let Some(own) = take_file(event) {
                state.open_stored(own, Then::Wait);
                state.is_edited.set(true);
            }
        };
        let reopen_label = format!("Reopen {name}");
        let discard_label = format!("Discard {name}");
        view! {
            <li>
                <strong>{name}</strong>
                <button type="button" class="small" aria-label=reopen_label on:click=reopen>"Reopen"</button>
                <button type="button" class="small" aria-label=discard_label on:click=move |event| drop(take_file(event))>"Discard"</button>
            </li>
        }
    };
    let files = state.unsaved_files.get();
    let rows: Vec<_> = files.into_iter().rev().map(render_row).collect();
    (!rows.is_empty()).then(|| {
        view! { <h3>"Versions that are not added"</h3> <ul class="add-unsaved">{rows}</ul> }
            .into_any()
    })
}
