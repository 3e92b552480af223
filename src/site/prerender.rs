//! The pages as HTML. js/prerender.js calls this under Node, and writes the files.

use super::{embed, head, manual, pages, shell};
use leptos::{html, prelude::*};
use panelsheet_host::{Host, Panels, Runtime, Settings};
use panelsheet_routes::{Page, Tool};
use panelsheet_sheet::site_data::{self, Index};
use panelsheet_sheet::summary::{self, Headline};
use panelsheet_ui::dom;
use serde::Serialize;
use web_sys::Element;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct PageHead {
    title: String,
    description: String,
    /// The data file that the page needs when its script starts.
    data_file: Option<String>,
    /// The tool that the page mounts.
    tool: Option<&'static str>,
    /// The panel that the page is about. The home page has them all, without their headlines.
    products: Vec<Product>,
}

#[derive(Serialize)]
struct Product {
    model: String,
    vendor: Option<String>,
    headlines: Vec<Headline>,
}

/// The folder of each page that has a file, and whether search engines should list that page.
pub fn folders(runtime: Runtime) -> Vec<(String, bool)> {
    let (index, manual_data) = Owner::new().with(|| {
        Host::provide(runtime, None, false);
        let panels = Panels::current();
        untrack(|| {
            (
                panels.site_index(),
                panels.text(manual::DATA_FILE).unwrap_or_default(),
            )
        })
    });
    let mut pages = vec![(Page::Home, true)];
    let is_offered = |tool: Tool| Tool::list_standalone(&index).any(|offered| offered == tool);
    pages.extend(Tool::ALONE.map(|tool| (Page::Tool(tool, None), is_offered(tool))));
    pages.push((Page::Tool(Tool::TOUCH, None), false));
    pages.extend(
        manual::list_page_names(&manual_data).map(|name| (Page::Manual(name.to_owned()), true)),
    );
    for listing in index.listings() {
        let on_panel = |tool: Tool| {
            (
                Page::Tool(tool, Some(listing.model.clone())),
                tool.suits(listing),
            )
        };
        pages.push((Page::Sheet(listing.model.clone()), true));
        pages.extend(Tool::ON_PANEL.map(on_panel));
    }
    pages
        .iter()
        .map(|(page, listed)| (page.folder(), *listed))
        .collect()
}

/// Builds a page into `app`. With no folder, it builds the page for unknown addresses.
pub fn page(app: &Element, runtime: Runtime, folder: Option<String>) -> Option<PageHead> {
    let build = || {
        Host::provide(runtime, None, false);
        Settings::provide("", |_| ());
        embed::provide_embedding();
        let panels = Panels::current();
        let index = panels.site_index();
        let page = folder.map_or(Page::Unknown(String::new()), |folder| {
            Page::parse(&folder, &index)
        });
        let data = pages::load(&page, panels).ok()?;
        let content = html::div().child(pages::markup(&page, &data));
        dom::append(app, shell(&page, content.into_any()));
        Some(PageHead {
            title: head::format_title(&page, Some(&data)),
            description: head::description(&page, Some(&data)),
            data_file: match &page {
                Page::Home => Some(site_data::OVERVIEW.to_owned()),
                Page::Manual(_) => Some(manual::DATA_FILE.to_owned()),
                _ => page.model().and_then(|model| index.file_of(model).ok()),
            },
            tool: match page {
                Page::Tool(tool, _) => Some(tool.name),
                _ => None,
            },
            products: products(&page, &index, panels),
        })
    };
    Owner::new().with(|| untrack(build))
}

fn products(page: &Page, index: &Index, panels: Panels) -> Vec<Product> {
    let panel = page.model().and_then(|model| panels.panel(model).ok());
    let listings = index.listings().iter();
    listings
        .filter(|listing| *page == Page::Home || page.model() == Some(&listing.model))
        .map(|listing| Product {
            model: listing.model.clone(),
            vendor: listing.vendor.clone(),
            headlines: panel.as_deref().map(summary::headlines).unwrap_or_default(),
        })
        .collect()
}
