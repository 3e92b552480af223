//! The drafted panel file, and the button that adds it.

use crate::state::State;
use leptos::{prelude::*, task::spawn_local};
use panelsheet_datasheet::keys::find_key;
use panelsheet_datasheet::{list_missing_keys, write_panel_file};
use panelsheet_host::{Host, OwnPanels};
use panelsheet_spec::words::list;
use panelsheet_ui::{Card, CopyButton, alert};
use web_sys::File;

pub fn render_result(state: State) -> AnyView {
    let (host, own_panels) = (Host::current(), OwnPanels::current());
    let file_text = Memo::new(move |_| state.with_draft(write_panel_file).flatten());
    let has_file = Memo::new(move |_| file_text.with(Option::is_some));
    let is_pdf_refused = RwSignal::new(false);
    // The Add page validates the file, asks before it replaces a panel, and can undo that.
    let add_panel = move |_| {
        let model = find_key("model").and_then(|key| state.resolve_key(key));
        let Some(((model, _), text)) = model.zip(file_text.get()) else {
            return;
        };
        let (model, pdf) = (model.value.to_string(), state.get_file());
        let parts = js_sys::Array::of1(&text.into());
        let Ok(panel_file) = File::new_with_str_sequence(&parts, &format!("{model}.toml")) else {
            return;
        };
        let was_refused = is_pdf_refused.get();
        spawn_local(async move {
            match pdf {
                Some(pdf)
                    if !was_refused
                        && !own_panels
                            .write_attachments(&model, std::slice::from_ref(&pdf))
                            .await =>
                {
                    _ = is_pdf_refused.try_set(true)
                }
                _ => host.hand_over_files("#/add", &[panel_file]),
            }
        });
    };
    let describe_missing_keys = move || {
        let names = state.with_draft(list_missing_keys).unwrap_or_default();
        let labels: Vec<_> = names
            .into_iter()
            .filter_map(|name| Some(find_key(name)?.label))
            .collect();
        format!(
            "These values are still missing, or have no typical value: {}.",
            list(&labels)
        )
    };
    let text = Signal::derive(move || file_text.get().unwrap_or_default());
    let render_body = move || {
        match has_file.get() {
        false => view! { <p>{describe_missing_keys}</p> }.into_any(),
        true => view! {
            <div class="row"><button type="button" class="primary" on:click=add_panel>"Add this panel"</button><CopyButton text=text /></div>
            {move || is_pdf_refused.get().then(|| alert("The browser has no room to keep the PDF. Press the button again to add the panel without it.".to_owned()))}
            <details><summary>"Show the file"</summary><pre tabindex="0">{text}</pre></details>
        }
        .into_any(),
    }
    };
    view! { <Card title="Panel file">{render_body}</Card> }.into_any()
}
