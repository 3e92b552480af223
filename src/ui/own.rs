//! The mark on a panel that the user added, and what its file could still say.

use leptos::prelude::*;
use panelsheet_host::{Panels, href};
use panelsheet_routes::Tool;
use panelsheet_spec::additions::Addition;

pub fn own_badge() -> AnyView {
    view! { <span class="badge own">"Your panel"</span> }.into_any()
}

/// The badge with a link to the panel's file, or `None` for one of the site's panels.
pub fn own_mark(model: &str) -> Option<AnyView> {
    let index = untrack(|| Panels::current().index()).ok()?;
    let route = format!("{}?edit={model}", Tool::ADD.route(None));
    let mark = || view! { <span class="own-mark">{own_badge()} " " <a href=href(&route)>"Edit or share"</a></span> };
    index.find(model).ok()?.own.then(|| mark().into_any())
}

/// The groups of values that a panel's file lacks, each with an example. It is `None` if there are none.
pub fn what_to_add(missing: Vec<Addition>, is_open: bool) -> Option<AnyView> {
    let group = |addition: &Addition| {
        view! {
            <details open=is_open>
                <summary>{addition.title} <span class="muted">" · " {addition.turns_on}</span></summary>
                <pre class="scroll" tabindex="0">{addition.example}</pre>
            </details>
        }
    };
    let list = || {
        view! {
            <div class="additions">
                <h2>"Add more to this panel’s file"</h2>
                <p class="muted">"The examples only show the form. Take the values from the panel’s datasheet."</p>
                {missing.iter().map(group).collect_view()}
            </div>
        }
    };
    (!missing.is_empty()).then(|| list().into_any())
}
