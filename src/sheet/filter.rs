//! Narrowing a sheet to the rows that match, and choosing its units.

use leptos::prelude::*;
use panelsheet_sheet::search::{Query, SearchEntry};
use panelsheet_sheet::units::Units;
use panelsheet_spec::Panel;
use panelsheet_ui::dom;
use std::sync::Arc;
use web_sys::Element;

const UNITS: [(&str, &str); 3] = [
    ("printed", "As printed"),
    ("metric", "Metric"),
    ("imperial", "Imperial"),
];

pub fn controls(units: Units) -> AnyView {
    let button = |(name, wording): (&'static str, &'static str)| {
        let pressed = (Units::named(name) == units).to_string();
        view! { <button type="button" data-action="units" value=name aria-pressed=pressed>{wording}</button> }
    };
    view! {
        <input type="search" class="sheet-filter" aria-label="Filter rows" placeholder="Filter rows" autocomplete="off" />
        <div class="tabs" role="group" aria-label="Units">{UNITS.map(button).collect_view()}</div>
    }
    .into_any()
}

pub fn outcome() -> AnyView {
    view! { <p class="muted sheet-matches" role="status"></p> }.into_any()
}

/// Presses the button of these units, and gives the units whose button was pressed before.
pub fn press_units(root: &Element, units: Units) -> Option<Units> {
    let mut before = None;
    for button in dom::all(root, "[data-action=units]") {
        let own = Units::named(&button.get_attribute("value")?);
        if button.get_attribute("aria-pressed")? == "true" {
            before = Some(own);
        }
        dom::set_attribute(&button, "aria-pressed", Some(&(own == units).to_string()));
    }
    before
}

pub fn enhance(
    root: &Element,
    panel: Arc<Panel>,
    units: Memo<Units>,
    redrawn: Trigger,
) -> Option<()> {
    let typed = dom::bind_setting(dom::first(root, ".sheet-filter")?, "filter");
    let root = root.clone();
    let entries = Memo::new(move |_| {
        let sections = panel.sections.iter();
        sections
            .flat_map(|section| SearchEntry::list_in_units(section, units.get()))
            .collect::<Vec<_>>()
    });
    Effect::new(move |was_on: Option<bool>| {
        redrawn.track();
        let query = Query::new(&typed.get());
        if !query.is_empty() {
            let entries = entries.read();
            let matching = entries.iter().filter(|entry| query.matches(entry));
            let matching: Vec<_> = matching.map(|entry| entry.anchor.as_str()).collect();
            show_only(&root, Some(&matching));
            if was_on.is_some() {
                scroll_to_matches(&root);
            }
        } else if was_on == Some(true) {
            show_only(&root, None);
        }
        !query.is_empty()
    });
    Some(())
}

/// Hiding rows can leave every match above the window, while the sticky filter stays in it.
fn scroll_to_matches(root: &Element) -> Option<()> {
    let top = dom::first(root, ".sheet-matches")?
        .get_bounding_client_rect()
        .top();
    let toolbar_bottom = dom::first(root, ".sheet .sheet-toolbar")?
        .get_bounding_client_rect()
        .bottom();
    if top < toolbar_bottom {
        window().scroll_by_with_x_and_y(0.0, top - toolbar_bottom);
    }
    Some(())
}

/// `matching` holds the ids of the rows and sections to show. `None` shows all.
fn show_only(root: &Element, matching: Option<&[&str]>) {
    let mut count = 0;
    let mut shows = |element: &Element| {
        let id = element.get_attribute("data-anchor").unwrap_or_default();
        let shown = matching.is_none_or(|ids| ids.contains(&id.as_str()));
        count += usize::from(shown);
        shown
    };
    let show = |element: &Element, shown: bool| {
        dom::set_attribute(element, "hidden", (!shown).then_some(""));
        shown
    };
    for section in dom::all(root, ".sheet-section") {
        let mut has_rows = false;
        for table in dom::all(&section, ".sheet-table") {
            let rows = dom::all(&table, "tr[data-anchor]");
            let shown_rows = rows.iter().filter(|row| show(row, shows(row))).count();
            has_rows |= show(&table, shown_rows > 0);
            dom::set_class(&table, "filtered", matching.is_some());
        }
        let has_text = shows(&section);
        dom::set_class(&section, "only-rows", !has_text);
        show(&section, has_text || has_rows);
    }
    let wording = matching.map(|_| match count {
        0 => "Nothing matches. Try a name, a symbol or a number.".to_owned(),
        1 => "1 match.".to_owned(),
        _ => format!("{count} matches."),
    });
    if let Some(outcome) = dom::first(root, ".sheet-matches") {
        outcome.set_text_content(wording.as_deref());
    }
}
