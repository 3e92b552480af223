//! Generated source text, with buttons to download and copy it.

use leptos::prelude::*;
use panelsheet_ui::{CopyButton, download};

pub fn view(file_name: &'static str, text: String) -> AnyView {
    let bytes = text.clone().into_bytes();
    view! {
        <div class="row">
            <button type="button" class="small primary" on:click=move |_| download(file_name, "text/plain;charset=utf-8", &bytes)>
                {format!("Download {file_name}")}
            </button>
            <CopyButton text=text.clone() />
        </div>
        <pre tabindex="0" role="group" aria-label=file_name>{text}</pre>
    }
    .into_any()
}
