//! A file input that also takes files dropped or pasted anywhere on its tool.

use gloo::events::{EventListener, EventListenerOptions};
use leptos::{html, prelude::*, task::spawn_local};
use panelsheet_base::number::format_size_and_limit;
use panelsheet_host::Host;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DragEvent, Event, EventTarget, File, FileList};

#[component]
pub fn FileDrop(
    /// The text of the button, such as "Choose a picture".
    #[prop(into)]
    label: String,
    /// Never called with an empty list, or with a file over the limit.
    #[prop(into)]
    on_files: UnsyncCallback<Vec<File>>,
    /// A larger file is refused before it is read. Leave it out if the job checks the size itself.
    #[prop(optional)]
    max_bytes: Option<usize>,
    #[prop(default = "or drop or paste it here")] hint: &'static str,
    #[prop(optional)] accept: Option<&'static str>,
    /// `environment` opens a phone's camera.
    #[prop(optional)]
    capture: Option<&'static str>,
    #[prop(optional)] multiple: bool,
    /// Takes drops and pastes on the whole tool, and files from another page. It passes files for
    /// another tool to the site. Only one visible input may set this.
    #[prop(optional)]
    whole_tool: bool,
) -> impl IntoView {
    let host = Host::current();
    let zone = NodeRef::<html::Label>::new();
    let hovering = RwSignal::new(false);
    let refusal = RwSignal::new(None::<String>);
    let take_files = move |files: Vec<File>| {
        if files.is_empty() {
            return false;
        }
        let max_bytes = max_bytes.map_or(f64::INFINITY, |bytes| bytes as f64);
        let oversized = files.iter().find(|file| file.size() > max_bytes);
        refusal.set(oversized.map(|file| {
            let size_and_limit = format_size_and_limit(file.size(), max_bytes);
            format!("{} is {size_and_limit}.", file.name())
        }));
        if oversized.is_none() {
            on_files.run(files);
        }
        true
    };
    let take = move |list: Option<FileList>| {
        let files = list.map(|list| (0..list.length()).filter_map(|at| list.get(at)).collect());
        let files: Vec<File> = files.unwrap_or_default();
        if !whole_tool || files.is_empty() {
            return take_files(files);
        }
        spawn_local(async move {
            if !host.redirect_files(&files).await && !refusal.is_disposed() {
                take_files(files);
            }
        });
        true
    };
    if whole_tool {
        // The delay lets the tool restore its stored input first.
        let receive = move || {
            if !refusal.is_disposed() {
                take_files(host.take_handed_files());
            }
        };
        set_timeout(receive, std::time::Duration::ZERO);
    }
    let listeners = StoredValue::new_local(Vec::new());
    Effect::new(move || {
        let Some(zone) = zone.get() else { return };
        let target = if whole_tool {
            tool_around(&zone)
        } else {
            EventTarget::from(zone)
        };
        let listen = |name: &'static str, handle: Box<dyn Fn(&Event) -> bool>| {
            let options = EventListenerOptions::enable_prevent_default();
            EventListener::new_with_options(&target, name, options, move |event| {
                if !event.default_prevented() && handle(event) {
                    event.prevent_default();
                }
            })
        };
        let dragged = |event: &Event| event.unchecked_ref::<DragEvent>().data_transfer();
        let pasted = |event: &Event| event.unchecked_ref::<ClipboardEvent>().clipboard_data();
        let hover = move |on: bool| hovering.try_set(on).is_none() && on;
        let has_files = move |event: &Event| {
            dragged(event).is_some_and(|data| data.types().includes(&"Files".into(), 0))
        };
        listeners.set_value(vec![
            listen("dragover", Box::new(move |event| hover(has_files(event)))),
            listen("dragleave", Box::new(move |_| hover(false))),
            listen(
                "drop",
                Box::new(move |event| {
                    hover(false) | take(dragged(event).and_then(|data| data.files()))
                }),
            ),
            // Cells copied from a spreadsheet also arrive as a picture, but the user means their text.
            listen(
                "paste",
                Box::new(move |event| {
                    let is_cells = |data: &web_sys::DataTransfer| {
                        data.get_data("text/html")
                            .is_ok_and(|html| html.contains("<table"))
                    };
                    take(
                        pasted(event)
                            .filter(|data| !is_cells(data))
                            .and_then(|data| data.files()),
                    )
                }),
            ),
        ]);
    });
    view! {
        <label class="file-drop" class:hovering=hovering node_ref=zone>
            <input
                type="file"
                class="visually-hidden"
                aria-label=label.clone()
                accept=accept
                capture=capture
                multiple=multiple
                on:change=move |event| {
                    let input = event_target::<web_sys::HtmlInputElement>(&event);
                    take(input.files());
                    // Lets the same file be chosen again after it has been edited.
                    input.set_value("");
                }
            />
            <span class="button">{label}</span>
            <span class="muted">{hint}</span>
        </label>
        {move || refusal.get().map(super::alert)}
    }
}

/// A widget listens only to its own root, never to its host's page.
fn tool_around(zone: &web_sys::Node) -> EventTarget {
    zone.get_root_node().into()
}
