//! The filters of the home page's panels. They hide and sort the rows of the tables beside them.
//!
//! Settings: `sort`, `filter`, and the key of each of `FACETS`.

use crate::linux_table;
use gloo::timers::future::TimeoutFuture;
use leptos::{prelude::*, task::spawn_local};
use panelsheet_host::Settings;
use panelsheet_sheet::overview::Overview;
use panelsheet_sheet::panel_filter::{self, FACETS, Facet, PanelFilter};
use panelsheet_spec::Catalog;
use panelsheet_ui::{Select, dom};
use web_sys::Element;

/// A table, whose `tbody` elements correspond to the rows of `overview`.
struct PanelTable {
    /// Hidden when no row matches.
    section: Element,
    rows: Vec<Element>,
    overview: Overview,
}

pub fn render_filters((overview, catalog): (Overview, Catalog)) -> AnyView {
    let settings = Settings::current();
    let selects = FACETS.map(|facet| render_facet(facet, &catalog));
    let status = RwSignal::new(String::new());
    let owner = Owner::current().unwrap_or_default();
    // Each step is a separate task, because together they would block a phone's main thread.
    spawn_local(async move {
        if !yield_while_mounted(status).await {
            return;
        }
        let tables = owner.with(|| find_tables(overview, &catalog));
        if yield_while_mounted(status).await {
            owner.with(|| follow_settings(tables.unwrap_or_default(), catalog, status));
        }
    });
    let set_text = move |event| {
        settings.set(
            "filter",
            Some(event_target_value(&event)).filter(|text| !text.is_empty()),
        )
    };
    view! {
        <input type="search" aria-label="Filter panels" placeholder="Filter panels" autocomplete="off"
            prop:value=move || settings.get("filter").unwrap_or_default() on:input=set_text />
        {selects.collect_view()}
        <span class="muted" role="status">{status}</span>
    }
    .into_any()
}

/// Yields to the browser's event loop. Returns `false` if the view that owns `status` was unmounted meanwhile.
async fn yield_while_mounted(status: RwSignal<String>) -> bool {
    TimeoutFuture::new(0).await;
    !status.is_disposed()
}

fn follow_settings(tables: Vec<PanelTable>, catalog: Catalog, status: RwSignal<String>) {
    let settings = Settings::current();
    let total_count: usize = tables.iter().map(|table| table.rows.len()).sum();
    Effect::new(move || {
        let filter = PanelFilter::from_settings(|key| settings.get(key));
        let sort = settings.get("sort").unwrap_or_default();
        let counts = tables.iter().map(|table| {
            table.sort_rows(&sort);
            table.filter_rows(&filter, &catalog)
        });
        let shown_count: usize = counts.sum();
        status.set(format!("Showing {shown_count} of {total_count}."));
    });
}

fn render_facet(facet: Facet, catalog: &Catalog) -> AnyView {
    let settings = Settings::current();
    let any = (String::new(), format!("Any {}", facet.label.to_lowercase()));
    let options: Vec<_> = [any]
        .into_iter()
        .chain(facet.list_options(catalog))
        .collect();
    let value = Signal::derive(move || settings.get(facet.key).unwrap_or_default());
    let set_value =
        move |value: String| settings.set(facet.key, Some(value).filter(|value| !value.is_empty()));
    view! { <Select label=facet.label hide_label=true options=options value=value on_change=set_value /> }.into_any()
}

/// The first table is part of the page's HTML. The table of Linux's panels is built here.
fn find_tables(overview: Overview, catalog: &Catalog) -> Option<Vec<PanelTable>> {
    let root = document().document_element()?;
    let linux_section = dom::first(&root, ".home-linux")?;
    let linux_overview = panel_filter::build_linux_overview(catalog);
    linux_section.set_inner_html("");
    dom::append(
        &linux_section,
        linux_table::render_table(&linux_overview, catalog),
    );
    let sections = [
        (dom::first(&root, ".home-datasheets")?, overview),
        (linux_section, linux_overview),
    ];
    let tables = sections.map(|(section, overview)| PanelTable {
        rows: dom::all(&section, "tbody"),
        section,
        overview,
    });
    Some(tables.into())
}

impl PanelTable {
    /// Returns the number of rows that are shown.
    fn filter_rows(&self, filter: &PanelFilter, catalog: &Catalog) -> usize {
        let mut shown_count = 0;
        for (element, row) in self.rows.iter().zip(&self.overview.rows) {
            let is_shown = catalog
                .find(&row.model)
                .is_ok_and(|panel| filter.matches(row, panel));
            dom::set_attribute(element, "hidden", (!is_shown).then_some(""));
            shown_count += usize::from(is_shown);
        }
        dom::set_attribute(&self.section, "hidden", (shown_count == 0).then_some(""));
        shown_count
    }

    fn sort_rows(&self, sort: &str) -> Option<()> {
        let table = dom::first(&self.section, "table")?;
        let direction = if sort.starts_with('-') {
            "descending"
        } else {
            "ascending"
        };
        for button in dom::all(&table, "thead button") {
            let is_key =
                button.get_attribute("value").as_deref() == Some(sort.trim_start_matches('-'));
            dom::set_attribute(
                &button.parent_element()?,
                "aria-sort",
                is_key.then_some(direction),
            );
        }
        let order = self.overview.order(sort).into_iter();
        let sorted: Vec<_> = order
            .filter_map(|index| self.rows.get(index).cloned())
            .collect();
        // Moving a row would end the focus and the selection in it, so sorted rows are left alone.
        if dom::all(&table, "tbody") != sorted {
            for row in sorted {
                table.append_child(&row).ok()?;
            }
        }
        Some(())
    }
}
