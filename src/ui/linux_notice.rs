//! Says that a panel's values come from Linux, and offers to complete them.

use leptos::prelude::*;
use panelsheet_host::{Panels, href};

/// Returns `None` unless `model` is one of Linux's panels.
pub fn render_linux_notice(model: &str) -> Option<AnyView> {
    let listing = untrack(|| Panels::current().find_listing(model)).ok()?;
    let text = format!(
        "These values come from the panel-simple driver of Linux {}, not from the maker’s datasheet. The link count is assumed. ",
        listing.linux_version?
    );
    let route = format!("#/datasheet?model={}", listing.model);
    let link = view! { <a href=href(&route)>"Complete this panel from its PDF"</a> };
    Some(view! { <p class="linux-notice">{text}{link}</p> }.into_any())
}
