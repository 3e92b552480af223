//! What a page's `<head>` says about the page and the site.

use super::pages::PageData;
use leptos::prelude::*;
use panelsheet_routes::Page;
use panelsheet_sheet::summary;
use panelsheet_ui::dom;

const ABOUT_SITE: &str = "Read LCD panel datasheets, and check your design against them: device trees, timing, LVDS bitstreams, power, touch and labels.";

/// A vendor's build writes its own name and logo into the head.
pub fn attribute(selector: &str, attribute: &str) -> String {
    let element = document().query_selector(selector).ok().flatten();
    element
        .and_then(|element| element.get_attribute(attribute))
        .unwrap_or_default()
}

/// Returns a setting that cli/site/branding.js wrote into the head, or an empty string.
pub fn get_site_setting(name: &str) -> String {
    attribute(&format!("meta[name=panelsheet-{name}]"), "content")
}

pub fn site_name() -> String {
    attribute("meta[name=application-name]", "content")
}

pub fn format_title(page: &Page, data: Option<&PageData>) -> String {
    let title = page.title(&site_name());
    match (page, data) {
        (Page::Manual(name), Some(PageData::Manual(manual_page))) if !name.is_empty() => {
            format!("{} · {title}", manual_page.title)
        }
        (Page::Sheet(model), Some(PageData::Panel(panel))) => match &panel.linux_version {
            Some(version) => format!("{model} in Linux {version} · {}", site_name()),
            None => title,
        },
        _ => title,
    }
}

pub fn description(page: &Page, data: Option<&PageData>) -> String {
    match (page, data) {
        (_, Some(PageData::Panel(panel))) => summary::description(panel),
        (_, Some(PageData::Manual(manual_page))) => manual_page.description.clone(),
        (Page::Tool(tool, Some(model)), _) => {
            format!("{} for the {model} LCD panel. {}", tool.title, tool.purpose)
        }
        (Page::Tool(tool, None), _) => tool.purpose.to_owned(),
        _ => ABOUT_SITE.to_owned(),
    }
}

pub fn follow(page: &Page, data: Option<&PageData>) -> Option<()> {
    document().set_title(&format_title(page, data));
    let root = document().document_element()?;
    // These describe the HTML file that was loaded. A phone would share their address, not this page's.
    for stale in dom::all(
        &root,
        "link[rel=canonical], meta[property], script[type$=json]",
    ) {
        stale.remove();
    }
    let meta = dom::first(&root, "meta[name=description]")?;
    meta.set_attribute("content", &description(page, data)).ok()
}
