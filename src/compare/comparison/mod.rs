//! Panels side by side, and whether the second can replace the first.
//!
//! Settings: `panels=A,B,…` and `only=differences`.

mod change_note;
mod ranking;
mod replacement;
mod table;

use leptos::prelude::*;
use panelsheet_compare::{MAX_PANELS, has_unknown_pair, select};
use panelsheet_figures::{gamut, outline};
use panelsheet_host::{Panels, Settings};
use panelsheet_spec::{Catalog, Panel};
use panelsheet_ui::{Card, Check, Findings, Select};
use std::sync::Arc;

/// A larger catalogue is offered as a list, not as one tick box for each panel.
const MAX_TICK_BOXES: usize = 12;

/// The panels compared: the fitted one, the candidate, then any others.
#[derive(Clone, Copy)]
struct Choice {
    /// Its panels have no sections.
    catalog: StoredValue<Catalog>,
    own_models: StoredValue<Vec<String>>,
    settings: Settings,
    list: Memo<Option<String>>,
}

impl Choice {
    fn get(self) -> Vec<Arc<Panel>> {
        let catalog = self.catalog.get_value();
        match self.list.get() {
            Some(list) => select(&catalog, &list).0,
            None => {
                // One of the user's own panels is the likeliest candidate.
                let (own, others): (Vec<_>, Vec<_>) =
                    (catalog.panels().iter().cloned()).partition(|panel| self.is_own(panel));
                let mut others = others.into_iter();
                others
                    .next()
                    .into_iter()
                    .chain(own)
                    .chain(others)
                    .take(2)
                    .collect()
            }
        }
    }

    fn is_own(self, panel: &Panel) -> bool {
        self.own_models.with_value(|own| own.contains(&panel.model))
    }

    /// The panel's name in a list.
    fn label(self, panel: &Panel) -> String {
        let mark = if self.is_own(panel) {
            " (your panel)"
        } else if panel.linux_version.is_some() {
            " (Linux)"
        } else {
            ""
        };
        format!("{}{mark}", panel.model)
    }

    /// When the comparison is full, the panel replaces the last one.
    fn add(self, panel: &Arc<Panel>) {
        self.change(&|chosen| {
            chosen.retain(|other| other.model != panel.model);
            chosen.truncate(MAX_PANELS - 1);
            chosen.push(panel.clone());
        });
    }

    /// Puts `model` at `index`. If it is already chosen, it swaps with the panel there.
    fn put_panel(self, index: usize, model: &str) {
        let catalog = self.catalog.get_value();
        let Ok(panel) = catalog.find(model) else {
            return;
        };
        self.change(
            &|chosen| match chosen.iter().position(|other| other.model == panel.model) {
                Some(old_index) if index < chosen.len() => chosen.swap(old_index, index),
                Some(_) => {}
                None if index < chosen.len() => chosen[index] = panel.clone(),
                None => chosen.push(panel.clone()),
            },
        );
    }

    /// False if the list names an unknown fitted panel or candidate, for which no later panel may stand in.
    fn is_pair_known(self) -> bool {
        let list = self.list.get().unwrap_or_default();
        !self
            .catalog
            .with_value(|catalog| has_unknown_pair(catalog, &list))
    }

    fn change(self, change: &dyn Fn(&mut Vec<Arc<Panel>>)) {
        let mut chosen = untrack(|| self.get());
        change(&mut chosen);
        let models: Vec<&str> = chosen.iter().map(|panel| panel.model.as_str()).collect();
        self.settings.set("panels", Some(models.join(",")));
    }
}

pub fn view(catalog: Catalog) -> AnyView {
    let settings = Settings::current();
    let own = untrack(|| Panels::current().own());
    let choice = Choice {
        own_models: StoredValue::new(own.iter().map(|panel| panel.model.clone()).collect()),
        catalog: StoredValue::new(catalog.clone()),
        settings,
        list: settings.memo("panels"),
    };
    // With own panels the default pair differs between browsers, so a link must name the pair.
    if !own.is_empty() && choice.list.get_untracked().is_none() {
        choice.change(&|_| {});
    }
    let is_long = catalog.panels().len() > MAX_TICK_BOXES;
    let ticks = move || {
        let offered = if is_long {
            choice.get()
        } else {
            let linux_panels = choice
                .get()
                .into_iter()
                .filter(|panel| panel.linux_version.is_some());
            let catalog = choice.catalog.get_value();
            catalog
                .panels()
                .iter()
                .cloned()
                .chain(linux_panels)
                .collect()
        };
        offered
            .into_iter()
            .map(|panel| tick(choice, panel))
            .collect_view()
    };
    let prints_table = RwSignal::new(false);
    let is_limited = catalog.panels().len() > MAX_PANELS;
    let problems =
        Signal::derive(move || select(&catalog, &choice.list.get().unwrap_or_default()).1);
    let overlays = move || {
        let chosen = choice.get();
        let chosen: Vec<&Panel> = chosen.iter().map(Arc::as_ref).collect();
        let can_draw = |panel: &&Panel| {
            panel.mechanical.outline_mm.is_some() || panel.optical.chromaticity.is_some()
        };
        chosen.iter().any(can_draw).then(|| {
            let (outlines, gamuts) = (outline::overlay(&chosen).view(), gamut::view(&chosen));
            view! { <Card title="Size and colour"><div class="columns">{outlines}{gamuts}</div></Card> }
        })
    };
    view! {
        <div class="stack compare" class:compare-prints-table=move || prints_table.get()>
            <Findings findings=problems />
            <div class="compare-top">{replacement::view(choice)}{ranking::view(choice)}</div>
            <Card title="Side by side">
                <div class="row compare-panels" role="group" aria-label="Panels to compare">
                    {ticks}
                    {is_long.then(|| adder(choice))}
                    {is_limited.then(|| format!("You can compare up to {MAX_PANELS} panels. If you add another, it replaces the last one."))}
                </div>
                {table::view(choice)}
                <div class="compare-print-option">
                    <Check label="Print the table and the figures too" checked=prints_table on_change=move |is_on: bool| prints_table.set(is_on) />
                </div>
            </Card>
            {overlays}
        </div>
    }
    .into_any()
}

fn tick(choice: Choice, panel: Arc<Panel>) -> AnyView {
    let (label, model) = (choice.label(&panel), panel.model.clone());
    let checked = Signal::derive(move || choice.get().iter().any(|other| other.model == model));
    let toggle = move |on: bool| {
        if on {
            choice.add(&panel);
        } else {
            choice.change(&|chosen| chosen.retain(|other| other.model != panel.model));
        }
    };
    view! { <Check label=label checked=checked on_change=toggle /> }.into_any()
}

fn adder(choice: Choice) -> AnyView {
    let options = Signal::derive(move || {
        let (catalog, chosen) = (choice.catalog.get_value(), choice.get());
        let others = catalog
            .panels()
            .iter()
            .filter(|panel| chosen.iter().all(|other| other.model != panel.model));
        let prompt = (String::new(), "Add a panel…".to_owned());
        let others = others.map(|panel| (panel.model.clone(), choice.label(panel)));
        std::iter::once(prompt).chain(others).collect()
    });
    let add = move |model: String| {
        if let Ok(panel) = choice.catalog.get_value().find(&model) {
            choice.add(panel);
        }
    };
    let nothing = Signal::derive(move || choice.list.with(|_| String::new()));
    view! { <Select label="Add a panel to the table" options=options value=nothing on_change=add hide_label=true opens_on_key=true /> }.into_any()
}
