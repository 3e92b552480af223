//! The bar above every page.

use super::head;
use leptos::prelude::*;
use panelsheet_host::{Host, Panels, Runtime, href, navigation};
use panelsheet_routes::{Page, Tool, manual_route, sheet_route};
use panelsheet_sheet::site_data::{Index, Listing};
use panelsheet_ui::dom;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlSelectElement};

pub fn markup(page: &Page) -> AnyView {
    let index = Panels::current().index_including(page.model());
    view! {
        <header class="site-header">
            <button type="button" class="skip" data-action="skip">"Skip to content"</button>
            <div class="site-bar">
                <a class="brand" href=href("#/")><img src=head::attribute("link[rel=icon]", "href") alt="" /><span>{head::site_name()}</span></a>
                {site_tabs(page, &index)}
                <button type="button" class="search-button" data-action="search" aria-keyshortcuts="/ Control+K">
                    "Search" <kbd aria-hidden="true">"/"</kbd>
                </button>
                {render_offline_link()}
                <button type="button" class="quiet" data-action="theme" aria-label="Dark theme" title="Dark theme" aria-pressed="false">
                    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
                        <circle cx="8" cy="8" r="6" />
                        <path class="solid" d="M8 2a6 6 0 0 1 0 12z" />
                    </svg>
                </button>
            </div>
            {panel_bar(page, &index)}
        </header>
    }
    .into_any()
}

pub fn enhance(
    app: &Element,
    page: Memo<Page>,
    searching: RwSignal<bool>,
    switch_theme: Callback<()>,
) -> Option<()> {
    let (header, panels, dark) = (
        dom::first(app, ".site-header")?,
        Panels::current(),
        Host::current().dark,
    );
    let index = Memo::new(move |_| panels.index_including(page.get().model()));
    dom::listen(&header, "click", move |event| {
        let button = dom::closest(event, "[data-action]");
        match button
            .and_then(|button| button.get_attribute("data-action"))
            .as_deref()
        {
            Some("skip") => navigation::focus_main(),
            Some("search") => searching.set(true),
            Some("theme") => switch_theme.run(()),
            _ => {}
        }
    });
    dom::listen(&header, "change", move |event| {
        let (model, index) = (event_target_value(event), index.get_untracked());
        navigation::go(&match (page.get_untracked(), index.find(&model)) {
            (Page::Tool(tool, _), Ok(listing)) if tool.suits(listing) => tool.route(Some(&model)),
            _ => sheet_route(&model),
        });
    });
    let theme_button = dom::first(&header, "[data-action=theme]")?;
    Effect::new(move || {
        dom::set_attribute(&theme_button, "aria-pressed", Some(&dark.get().to_string()))
    });
    Effect::new(move |ran_before: Option<()>| {
        let (page, index) = (page.get(), index.get());
        // The HTML files have no Label tab for a panel that the user added.
        let is_outdated =
            ran_before.is_some() || index.has_labels != panels.site_index().has_labels;
        if let (true, [tabs, bar]) = (is_outdated, &dom::all(&header, "nav")[..]) {
            dom::replace(tabs, site_tabs(&page, &index));
            dom::replace(bar, panel_bar(&page, &index));
        }
        if let (Some(select), Some(model)) = (dom::first(&header, "select"), page.model()) {
            let options = index.listings().iter().map(option).collect_view();
            select.set_inner_html("");
            dom::append(&select, options.into_any());
            select.unchecked_ref::<HtmlSelectElement>().set_value(model);
        }
    });
    Some(())
}

/// Returns `None` in the offline file itself.
fn render_offline_link() -> Option<AnyView> {
    const LABEL: &str = "Download for offline use";
    let home = Host::current().runtime.with_value(Runtime::home);
    let link = view! {
        <a class="offline-link" href=format!("{home}panelsheet.html") download="panelsheet.html" aria-label=LABEL title=LABEL>
            <svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d="M8 1v9M4 6.5l4 4 4-4M2 14h12" /></svg>
            <span>"Offline use"</span>
        </a>
    };
    (!home.is_empty()).then(|| link.into_any())
}

fn site_tabs(page: &Page, index: &Index) -> AnyView {
    let tool_tab = |tool: Tool| tab(*page == Page::Tool(tool, None), &tool.route(None), tool.tab);
    let manual_tab = tab(
        matches!(page, Page::Manual(_)),
        &manual_route("", ""),
        "Manual",
    );
    view! {
        <nav aria-label="Site">{tab(*page == Page::Home, "#/", "Panels")}{Tool::list_standalone(index).map(tool_tab).collect_view()}{manual_tab}</nav>
    }
    .into_any()
}

/// The other panels are added to its list by [`enhance`], so a large catalogue adds nothing to the HTML.
fn panel_bar(page: &Page, index: &Index) -> AnyView {
    let Some(listing) = page.model().and_then(|model| index.find(model).ok()) else {
        return view! { <nav hidden=true></nav> }.into_any();
    };
    let model = &listing.model;
    let tool_tab = |tool: Tool| {
        let is_current = matches!(page, Page::Tool(open, _) if *open == tool);
        (is_current || tool.suits(listing))
            .then(|| tab(is_current, &tool.route(Some(model)), tool.tab))
    };
    view! {
        <nav class="panel-bar" aria-label="This panel">
            <select aria-label="Panel" autocomplete="off">{option(listing)}</select>
            {tab(matches!(page, Page::Sheet(_)), &sheet_route(model), "Sheet")}
            {Tool::ON_PANEL.map(tool_tab).collect_view()}
        </nav>
    }
    .into_any()
}

fn option(listing: &Listing) -> AnyView {
    let mark = if listing.own { " (your panel)" } else { "" };
    view! { <option value=listing.model.clone()>{format!("{}{mark}", listing.model)}</option> }
        .into_any()
}

fn tab(is_current: bool, route: &str, wording: &'static str) -> AnyView {
    view! { <a href=href(route) aria-current=is_current.then_some("page")>{wording}</a> }.into_any()
}
