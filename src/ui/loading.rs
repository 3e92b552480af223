//! Views of panel data that may still be on its way.

use super::{alert, dangers, dom};
use leptos::prelude::*;
use panelsheet_host::{NotReady, Panels};

/// Shows `view` once `load` succeeds, and builds it again only if the loaded value changes.
pub fn when_loaded<T: Clone + PartialEq + Send + Sync + 'static>(
    load: impl Fn() -> Result<T, NotReady> + Send + Sync + 'static,
    view: impl Fn(T) -> AnyView + Send + 'static,
) -> AnyView {
    let loaded = Memo::new(move |_| load());
    let shown = move || {
        let content = match loaded.get() {
            Ok(value) => untrack(|| view(value)),
            Err(reason) => not_ready(reason),
        };
        dom::with_new_elements(content)
    };
    shown.into_any()
}

pub fn not_ready(reason: NotReady) -> AnyView {
    let panels = Panels::current();
    match reason {
        NotReady::Loading => view! { <p class="loading" role="status">"Loading…"</p> }.into_any(),
        NotReady::Failed(message) => view! {
            <p class="alert" role="alert">
                {message} " " <button type="button" class="small" on:click=move |_| panels.retry()>"Try again"</button>
            </p>
        }
        .into_any(),
        NotReady::Unusable(message) => alert(message),
    }
}

/// Warns if another panel takes the same cable as this one, and a supply that destroys one of them.
pub fn supply_dangers(model: &str) -> AnyView {
    let (panels, model) = (Panels::current(), model.to_owned());
    when_loaded(move || panels.hazards(&model), dangers)
}
