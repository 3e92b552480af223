//! Takes a PDF, pasted text, the example, or the PDF that is kept with an own panel.

use crate::state::State;
use leptos::{prelude::*, task::spawn_local};
use panelsheet_base::text::excerpt;
use panelsheet_datasheet::MAX_FILE_BYTES;
use panelsheet_host::OwnPanels;
use panelsheet_ui::{Card, FileDrop, Findings, Status};
use web_sys::File;

const EXAMPLE: &str = include_str!("example.txt");

pub fn render_intake(state: State) -> AnyView {
    follow_settings(state);
    let replace_source = move |files: Vec<File>| {
        state.attachment.set(None);
        state.password.set(None);
        state.needs_password.set(false);
        state.page.set(1);
        state.files.set(files.into_iter().take(1).collect());
    };
    let take_text = move |event| {
        replace_source(Vec::new());
        state.text.set(event_target_value(&event));
    };
    let render_password_field = move || {
        state.needs_password.get().then(|| view! {
            <label class="field">
                "Password"
                <input type="password" autocomplete="off" on:change=move |event| state.password.set(Some(event_target_value(&event))) />
            </label>
        })
    };
    let findings = Signal::derive(move || {
        state
            .reading
            .get()
            .map(|reading| reading.findings.clone())
            .unwrap_or_default()
    });
    let has_text = state.text.with_untracked(|text| !text.is_empty());
    view! {
        <Card title="Datasheet">
            <FileDrop label="Choose a PDF" whole_tool=true max_bytes=MAX_FILE_BYTES on_files=replace_source />
            {move || state.get_file().map(|file| view! { <p class="datasheet-name">{file.name()}</p> })}
            <details open=has_text>
                <summary>"Or paste text from a datasheet"</summary>
                <textarea aria-label="Text of a datasheet" rows="6" spellcheck="false" prop:value=state.text on:input=take_text></textarea>
            </details>
            <Status engine=state.engine error=state.failure doing="Reading…" on_retry=move |()| untrack(|| state.read_source()) />
            {render_password_field}
            <Findings findings=findings />
        </Card>
    }
    .into_any()
}

/// `example` loads the example, and `from` with `page` opens an own panel's PDF. Each is used once, and leaves the address.
fn follow_settings(state: State) {
    let (settings, own_panels) = (state.settings, OwnPanels::current());
    let (example, from) = (settings.memo("example"), settings.memo("from"));
    Effect::new(move || {
        if example.get().is_some() {
            // The example never replaces the user's input.
            if untrack(|| state.get_file().is_none() && state.text.with(String::is_empty)) {
                state.text.set(EXAMPLE.to_owned());
            }
            settings.set("example", None);
        }
    });
    Effect::new(move || {
        let Some(model) = from.get() else { return };
        let page = settings
            .get_untracked("page")
            .and_then(|page| page.parse().ok());
        settings.set_many(&[("from", None), ("page", None)]);
        spawn_local(async move {
            let attachment = own_panels.read_attachments(&model).await.into_iter().next();
            if attachment.is_none() {
                let message = format!(
                    "This browser holds no PDF for {}. Choose the PDF to see the page.",
                    excerpt(&model)
                );
                state.failure.try_set(Some(message.into()));
                return;
            }
            state.page.try_set(page.unwrap_or(1));
            state.attachment.try_set(attachment);
        });
    });
}
