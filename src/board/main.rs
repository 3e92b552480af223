//! The board tool: it reviews a device tree, or exports an overlay.

mod chain;
mod export;
mod input;
mod review;
mod source;

use leptos::prelude::*;
use panelsheet_host::{Panels, Settings};
use panelsheet_spec::{Catalog, Panel};
use panelsheet_ui::{Select, Tabs, when_loaded};
use std::sync::Arc;

panelsheet_host::page!(|_, model| {
    let (panels, model) = (Panels::current(), model.to_owned());
    when_loaded(
        move || Ok((panels.catalog_with_linux()?, model.clone())),
        view,
    )
});

const VIEW_KEY: &str = "view";
const MODEL_KEY: &str = "model";
const VIEWS: &[(&str, &str)] = &[("review", "Review a tree"), ("export", "Export an overlay")];

#[derive(Clone, Copy)]
struct State {
    settings: Settings,
    catalog: StoredValue<Catalog>,
    /// The `model` setting, or else the widget's `panel` attribute.
    model: Memo<Option<String>>,
}

fn view((catalog, default_model): (Catalog, String)) -> AnyView {
    let settings = Settings::current();
    let default_model = Some(default_model).filter(|model| !model.is_empty());
    let state = State {
        settings,
        catalog: StoredValue::new(catalog),
        model: Memo::new(move |_| settings.get(MODEL_KEY).or_else(|| default_model.clone())),
    };
    let input = input::Input::new(settings);
    let is_exporting = Memo::new(move |_| settings.get(VIEW_KEY).as_deref() == Some("export"));
    view! {
        <div class="stack board">
            <Tabs
                label="Task"
                options=VIEWS
                value=Signal::derive(move || VIEWS[usize::from(is_exporting.get())].0.to_owned())
                on_change=move |view: String| settings.set(VIEW_KEY, (view == "export").then_some(view))
            />
            {move || if is_exporting.get() { export::view(state) } else { review::view(state, input) }}
        </div>
    }
    .into_any()
}

/// `empty_text` is the wording of the option that names no panel.
fn render_panel_select(state: State, empty_text: &str) -> AnyView {
    let create_option = |panel: &Arc<Panel>| {
        let origin = if panel.linux_version.is_some() {
            " (Linux)"
        } else {
            ""
        };
        (panel.model.clone(), format!("{}{origin}", panel.model))
    };
    let mut options = vec![(String::new(), empty_text.to_owned())];
    state.catalog.with_value(|catalog| {
        let linux_panels = catalog.list_unshadowed_linux_panels();
        options.extend(
            catalog
                .panels()
                .iter()
                .chain(linux_panels)
                .map(create_option),
        );
    });
    let selected = Signal::derive(move || {
        let model = state.model.get().unwrap_or_default();
        state.catalog.with_value(|catalog| {
            catalog
                .find(&model)
                .map(|panel| panel.model.clone())
                .unwrap_or_default()
        })
    });
    let select = move |model: String| {
        state
            .settings
            .set(MODEL_KEY, Some(model).filter(|model| !model.is_empty()))
    };
    view! { <Select label="Panel" options=options value=selected on_change=select /> }.into_any()
}
