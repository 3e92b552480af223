//! The panels that the user has added, to open, edit, pass on or remove.

use super::archive::write_archive;
use super::history::{render_undo, render_unsaved_files};
use super::linked_files::read_stored_panels;
use super::panel_text::select_family;
use super::state::{State, Then};
use super::storage::{is_offline_file, render_offline_note};
use super::verdict::NOT_KEPT;
use leptos::{html, prelude::*, task::spawn_local};
use panelsheet_host::{Host, OwnFile, href};
use panelsheet_routes::{Tool, sheet_route};
use panelsheet_spec::own_panel::link;
use panelsheet_ui::{Card, CopyButton, download};

pub fn view(state: State) -> AnyView {
    let undo_button = NodeRef::<html::Button>::new();
    let export_all = move |_| spawn_local(export_panels(state));
    let panels = move || {
        let usable: Vec<String> = state
            .panels
            .own()
            .iter()
            .map(|panel| panel.model.clone())
            .collect();
        let files = state.stored.files();
        if files.is_empty() {
            return view! { <p class="muted">"You have added no panel yet."</p> }.into_any();
        }
        let rows: Vec<_> = files
            .into_iter()
            .map(|own| row(state, usable.contains(&own.model), own, undo_button))
            .collect();
        view! {
            <ul class="add-own">{rows}</ul>
            <div class="add-undo">
                <button type="button" on:click=export_all>"Export all"</button>
                <span class="muted">"To import the zip, drop it on this page."</span>
            </div>
        }
        .into_any()
    };
    let sharing = match is_offline_file() {
        true => "To pass one on, save its file. A link would point to this computer's disk. ",
        false => "To pass one on, copy its link or download its file. ",
    };
    let storage_page = href(&Tool::STORAGE.route(None));
    view! {
        <Card title="Your panels">
            <p class="muted">"They are kept in this browser only. " {sharing} <a href=storage_page>"See all stored data"</a></p>
            {render_offline_note()}
            {panels}
            {render_undo(state, undo_button)}
            {move || render_unsaved_files(state)}
        </Card>
    }
    .into_any()
}

async fn export_panels(state: State) {
    let archive = (read_stored_panels(state.stored, state.panels).await)
        .and_then(|panels| write_archive(&panels).map_err(|error| error.to_string()));
    match archive {
        Ok(bytes) => download("panels.zip", "application/zip", &bytes),
        Err(error) => {
            (state.failure).try_set(Some(format!("The zip cannot be written: {error}.").into()));
        }
    }
}

fn row(state: State, is_usable: bool, own: OwnFile, undo_button: NodeRef<html::Button>) -> AnyView {
    let model = own.model.clone();
    let name = match is_usable {
        true => view! { <a href=href(&sheet_route(&model))>{model.clone()}</a> }.into_any(),
        false => model.clone().into_any(),
    };
    let warning = match (&own.problem, is_usable, own.kept) {
        (Some(problem), ..) => Some(format!("This panel could not be opened. {problem}")),
        (None, false, _) => Some(
            "This site now has a panel of the same name. Edit yours to give it another name."
                .to_owned(),
        ),
        (None, true, false) => Some(NOT_KEPT.to_owned()),
        (None, true, true) => None,
    };
    let share = (!is_offline_file()).then(|| match link_to(&own) {
        Ok(address) => view! { <CopyButton label="Copy link" text=address /> }.into_any(),
        Err(reason) => view! { <span class="muted">{reason}</span> }.into_any(),
    });
    let own = StoredValue::new(own);
    let remove = move |event: web_sys::MouseEvent| {
        // The second click of a double click would land on the next panel's button.
        if event.detail() <= 1 {
            state.remove(own.get_value());
            let _ = undo_button.get_untracked().map(|button| button.focus());
        }
    };
    let save = move |_| {
        own.with_value(|own| {
            download(
                &format!("{}.toml", own.model),
                "application/toml",
                own.file.as_bytes(),
            )
        })
    };
    view! {
        <li>
            <strong>{name}</strong>
            <button type="button" class="small" aria-label=format!("Edit {model}") on:click=move |_| state.open_stored(own.get_value(), Then::Wait)>"Edit"</button>
            <button type="button" class="small" aria-label=format!("Save file of {model}") on:click=save>"Save file"</button>
            <button type="button" class="small" aria-label=format!("Remove {model}") on:click=remove>"Remove"</button>
            {share}
            {warning.map(|warning| view! { <p class="finding warning">{warning}</p> })}
        </li>
    }
    .into_any()
}

/// The file travels in the hash, which browsers do not send to the host.
fn link_to(own: &OwnFile) -> Result<String, String> {
    if !select_family(&own.file, &own.families).is_empty() {
        return Err("A link cannot carry a family's file. Send both files instead.".to_owned());
    }
    let home = Host::current().runtime.with_value(|runtime| runtime.home());
    Ok(format!(
        "{home}{}?file={}",
        Tool::ADD.route(None),
        link::write(&own.file)?
    ))
}
