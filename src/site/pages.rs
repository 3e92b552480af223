//! What each route needs, shows and does.

use super::manual::{self, ManualPage};
use super::{frame, lost};
use leptos::prelude::*;
use panelsheet_base::text::excerpt;
use panelsheet_host::{Host, NotReady, Panels, Runtime, Settings, href};
use panelsheet_routes::{Page, Tool, manual_route};
use panelsheet_sheet::overview::Overview;
use panelsheet_spec::Panel;
use panelsheet_ui::{Embedding, alert, dom, embed_button, own_mark, render_linux_notice};
use std::sync::Arc;
use web_sys::Element;

/// What a page's markup is made from. A tool loads its own data.
#[derive(Clone, PartialEq)]
pub enum PageData {
    Nothing,
    Overview(Overview),
    Panel(Arc<Panel>),
    Text(String),
    Manual(ManualPage),
}

impl PageData {
    /// The HTML files know nothing of the user's own panels.
    pub fn is_as_prerendered(&self) -> bool {
        !matches!(self, Self::Overview(overview) if overview.rows.iter().any(|row| row.own))
    }
}

pub fn load(page: &Page, panels: Panels) -> Result<PageData, NotReady> {
    match page {
        Page::Home => panels.overview().map(PageData::Overview),
        Page::Sheet(model) => panels.panel(model).map(PageData::Panel),
        Page::Manual(name) => {
            let data = panels.text(manual::DATA_FILE)?;
            Ok(PageData::Manual(manual::read_page(&data, name)))
        }
        Page::Licences => panels.text(super::footer::LICENCES).map(PageData::Text),
        // The path may still turn out to name one of Linux's panels.
        Page::Unknown(_) => panels.catalog_with_linux().map(|_| PageData::Nothing),
        _ => Ok(PageData::Nothing),
    }
}

pub fn markup(page: &Page, data: &PageData) -> AnyView {
    match (page, data) {
        (_, PageData::Overview(overview)) => super::home::markup(overview),
        (_, PageData::Panel(panel)) => panelsheet_sheet_view::markup(panel),
        (_, PageData::Manual(manual_page)) => manual::render_page(manual_page),
        (_, PageData::Text(text)) => {
            view! { <div class="stack"><h1>"Licences"</h1><pre class="licences">{text.clone()}</pre></div> }.into_any()
        }
        (Page::Tool(tool, model), _) => tool_page(*tool, model.clone()),
        (Page::Embed(name), _) => embedded(name.clone()),
        (Page::Unknown(path), _) => lost::markup(path),
        // `load` gives these pages their data.
        (Page::Home | Page::Sheet(_) | Page::Licences | Page::Manual(_), PageData::Nothing) => ().into_any(),
    }
}

pub fn enhance(root: &Element, page: &Page, data: PageData) {
    match (page, data) {
        (_, PageData::Overview(_)) => _ = super::home::enhance(root),
        (_, PageData::Panel(panel)) => panelsheet_sheet_view::enhance(root, panel),
        (Page::Tool(tool, model), _) => start_tool(root, *tool, model.clone()),
        _ => {}
    }
}

fn tool_page(tool: Tool, model: Option<String>) -> AnyView {
    let own = model.as_deref().and_then(own_mark);
    let help_link = (tool != Tool::STORAGE)
        .then(|| view! { <a href=href(&manual_route(tool.name, ""))>"How to use it"</a> });
    let linux_notice = model.as_deref().and_then(render_linux_notice);
    // Another page cannot reach a panel that is stored in this browser.
    let embed = (own.is_none() && ![Tool::ADD, Tool::DATASHEET, Tool::STORAGE].contains(&tool))
        .then(|| embed_button("Embed".to_owned()));
    view! {
        <div class="page-head">
            <h1>{tool.title} " " <span class="muted">{model}</span></h1>
            {own}
            <div class="input-bar"></div>
            {embed}
            <p class="muted page-purpose">{tool.purpose} " " {help_link}</p>
        </div>
        {linux_notice}
        <p class="without-script">"This tool needs JavaScript and WebAssembly. Turn them on and reload the page."</p>
        <div class="view"><p class="loading" role="status">"Loading…"</p></div>
    }
    .into_any()
}

fn start_tool(root: &Element, tool: Tool, model: Option<String>) {
    let (settings, embedding) = (Settings::current(), use_context::<Embedding>());
    let panel = model.clone().map(|model| ("panel".to_owned(), model));
    dom::listen(root, "click", move |event| {
        if dom::closest(event, ".page-head [data-action=embed]").is_some()
            && let Some(Embedding(showing)) = embedding
        {
            let attributes = panel.clone().into_iter().chain(untrack(|| settings.all()));
            showing.set(Some((tool.name, attributes.collect())));
        }
    });
    if let Some(container) = dom::first(root, ".view") {
        let input_bar = dom::first(root, ".input-bar").filter(|_| tool != Tool::STORAGE);
        frame::mount(&container, input_bar, tool.name, &model.unwrap_or_default());
    }
}

/// An iframe has no HTML file of its own, so this markup may hold signals.
fn embedded(name: String) -> AnyView {
    let model = Settings::current().memo("panel");
    let compact = Settings::current().memo("compact");
    let is_compact = move || compact.get().is_some_and(|value| value != "false");
    let heading = view! { <h1 class="visually-hidden">{excerpt(&name)}</h1> };
    let names = Host::current().runtime.with_value(Runtime::views);
    let widget = move || {
        if !names.contains(&name) {
            let (name, names) = (excerpt(&name), names.join(", "));
            return alert(format!(
                "There is no widget “{name}”. Choose one of {names}."
            ));
        }
        let (name, model) = (name.clone(), model.get().unwrap_or_default());
        let container = view! { <div class="view" data-compact=is_compact></div> }.into_any();
        dom::with_new_elements(dom::enhanced(container, move |root| {
            if let Some(container) = root.first_element_child() {
                frame::mount(&container, None, &name, &model);
            }
        }))
    };
    (heading, widget).into_any()
}
