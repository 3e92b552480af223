//! The page that shows and clears all that this browser stores. js/stored-input.js reads the database.

use js_sys::{Date, Promise};
use leptos::{prelude::*, task::spawn_local};
use panelsheet_base::number::{counted, show_bytes};
use panelsheet_base::text::excerpt;
use panelsheet_host::{Host, OwnPanels, field, from_js, href, navigation};
use panelsheet_routes::Tool;
use panelsheet_ui::Card;
use serde::Deserialize;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::MouseEvent;

const OFFLINE_NOTE: &str = "This is the offline file. Firefox ties its storage to the file's path, so a moved or renamed file starts empty. Chromium shares one storage among all local files, so any HTML file that you open from disk can read it.";
const MAX_LISTED_FILES: usize = 5;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    type StoredInput;
    #[wasm_bindgen(method)]
    fn list(this: &StoredInput) -> Promise;
    #[wasm_bindgen(method)]
    fn remove(this: &StoredInput, scope: &str, tab_id: &str) -> Promise;
    #[wasm_bindgen(method, js_name = makeMostRecent)]
    fn make_most_recent(this: &StoredInput, scope: &str, tab_id: &str) -> Promise;
    #[wasm_bindgen(method, js_name = clearAll)]
    fn clear_all(this: &StoredInput) -> Promise;
}

/// One tab's input to one tool. Its twin is in js/types.d.ts.
#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
struct InputRecord {
    scope: String,
    tab_id: String,
    is_this_tab: bool,
    file_names: Vec<String>,
    size: f64,
    time: f64,
}

#[derive(Clone, Copy)]
struct StoragePage {
    database: StoredValue<StoredInput, LocalStorage>,
    /// `None` until the database has been read.
    records: RwSignal<Option<Vec<InputRecord>>>,
    own_panels: OwnPanels,
}

impl StoragePage {
    /// Lists the records again once `change` has ended.
    fn refresh_after(self, change: Promise) {
        let database = self.database.get_value();
        spawn_local(async move {
            let _ = JsFuture::from(change).await;
            let records = JsFuture::from(database.list()).await.unwrap_or_default();
            (self.records).try_set(Some(from_js(records).unwrap_or_default()));
        });
    }
}

pub fn is_offline_file() -> bool {
    (Host::current().runtime).with_value(|runtime| runtime.home().is_empty())
}

pub fn render_offline_note() -> Option<AnyView> {
    is_offline_file().then(|| view! { <p class="finding note">{OFFLINE_NOTE}</p> }.into_any())
}

pub fn view() -> AnyView {
    let database = (Host::current().runtime).with_value(|runtime| field(runtime, "storedInput"));
    let page = StoragePage {
        database: StoredValue::new_local(database.unchecked_into()),
        records: RwSignal::new(None),
        own_panels: OwnPanels::current(),
    };
    page.refresh_after(Promise::resolve(&JsValue::NULL));
    let records = move || match page.records.get() {
        None => view! { <p class="loading" role="status">"Loading…"</p> }.into_any(),
        Some(records) if records.is_empty() => {
            view! { <p class="muted">"No input is stored."</p> }.into_any()
        }
        Some(records) => {
            let rows: Vec<_> = (records.into_iter())
                .map(|record| render_record(page, record))
                .collect();
            view! { <ul class="storage-records">{rows}</ul> }.into_any()
        }
    };
    let models = move || {
        let models: Vec<_> = (page.own_panels.files().into_iter())
            .map(|own| own.model)
            .collect();
        match models.is_empty() {
            true => "You have added no panel.".to_owned(),
            false => format!("{}: {}.", counted(models.len(), "panel"), models.join(", ")),
        }
    };
    let add_page = href(&Tool::ADD.route(None));
    view! {
        <div class="stack storage">
            {render_offline_note()}
            <Card title="Input of the tools">{records}</Card>
            <Card title="Your panels">
                <p>{models}</p>
                <p><a href=add_page>"Export, edit or remove your panels"</a></p>
            </Card>
            <Card title="Everything">{render_clear_all(page)}</Card>
        </div>
    }
    .into_any()
}

fn render_record(page: StoragePage, record: InputRecord) -> AnyView {
    let (name, model) = match record.scope.split_once('/') {
        Some((name, model)) => (name, Some(model)),
        None => (record.scope.as_str(), None),
    };
    let tool = (Tool::ALONE.into_iter().chain(Tool::ON_PANEL)).find(|tool| tool.name == name);
    let title = match (name, model) {
        ("attachment", _) => format!("Files of {}", record.tab_id.to_uppercase()),
        (_, Some(model)) => format!("{} · {model}", tool.map_or(name, |tool| tool.title)),
        (_, None) => tool.map_or(name, |tool| tool.title).to_owned(),
    };
    let address = tool.map(|tool| href(&tool.route(model)));
    let (details, is_this_tab) = (describe_record(&record), record.is_this_tab);
    let record = StoredValue::new(record);
    // A new tab starts from the most recent input, and this tab keeps its own.
    let select_record = move |_| {
        let InputRecord { scope, tab_id, .. } = record.get_value();
        let _ = page.database.get_value().make_most_recent(&scope, &tab_id);
    };
    let link = address.map(|address| match is_this_tab {
        true => view! { <a class="button small" href=address>"Open"</a> }.into_any(),
        false => view! { <a class="button small" href=address target="_blank" rel="noopener" on:click=select_record>"Open in a new tab"</a> }.into_any(),
    });
    let remove = move |event: MouseEvent| {
        // The second click of a double click would land on the next record.
        if event.detail() <= 1 {
            let InputRecord { scope, tab_id, .. } = record.get_value();
            page.refresh_after(page.database.get_value().remove(&scope, &tab_id));
            navigation::focus_main();
        }
    };
    let remove_label = format!("Remove {title}");
    view! {
        <li>
            <p><strong>{title}</strong> " " <span class="muted">{details}</span></p>
            {link}
            <button type="button" class="small" aria-label=remove_label on:click=remove>"Remove"</button>
        </li>
    }
    .into_any()
}

fn describe_record(record: &InputRecord) -> String {
    let content = match record.file_names.len() {
        0 => "Text and settings".to_owned(),
        1..=MAX_LISTED_FILES => {
            let names: Vec<_> = record.file_names.iter().map(|name| excerpt(name)).collect();
            names.join(", ")
        }
        count => counted(count, "file"),
    };
    let time = Date::new(&record.time.into()).to_locale_string("en-GB", &JsValue::UNDEFINED);
    format!(
        "{content} · {} · {}",
        show_bytes(record.size),
        String::from(time)
    )
}

fn render_clear_all(page: StoragePage) -> AnyView {
    let is_asking = RwSignal::new(false);
    let clear_all = move |_| {
        for own in untrack(|| page.own_panels.files()) {
            page.own_panels.remove(&own.model);
        }
        page.refresh_after(page.database.get_value().clear_all());
        is_asking.set(false);
        navigation::focus_main();
    };
    let question = move || {
        view! {
            <p class="finding warning" role="alert">"This deletes all input, your panels and your choice of theme. It cannot be undone."</p>
            <div><button type="button" on:click=clear_all>"Delete everything"</button></div>
        }
    };
    view! {
        <div>
            <button type="button" on:click=move |_| is_asking.update(|is_asking| *is_asking = !*is_asking)>
                {move || if is_asking.get() { "Cancel" } else { "Clear everything" }}
            </button>
        </div>
        {move || is_asking.get().then(question)}
    }
    .into_any()
}
