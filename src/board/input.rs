//! The tree and its overlays, from files or from pasted text.

use leptos::prelude::*;
use panelsheet_board::MAX_BYTES;
use panelsheet_host::{Settings, Store};
use panelsheet_jobs::JsBytes;
use panelsheet_ui::FileDrop;
use web_sys::File;

const EXAMPLE_KEY: &str = "example";
const EXAMPLE: &str = include_str!("example.dts");

type Files = RwSignal<Vec<File>, LocalStorage>;

#[derive(Clone, Copy)]
pub struct Input {
    text: RwSignal<String>,
    /// At most one file. It takes precedence over `text`.
    tree: Files,
    overlays: Files,
}

fn is_overlay(file: &File) -> bool {
    let name = file.name().to_ascii_lowercase();
    name.ends_with(".dtbo") || name.ends_with(".dtso")
}

impl Input {
    pub fn new(settings: Settings) -> Self {
        let store = Store::current();
        let input = Self {
            text: store.bind_text("text"),
            tree: store.bind_files("tree"),
            overlays: store.bind_files("overlays"),
        };
        Effect::new(move || {
            if settings.get(EXAMPLE_KEY).is_some() {
                untrack(|| input.load_example());
                settings.set(EXAMPLE_KEY, None);
            }
        });
        input
    }

    fn has_tree(self) -> bool {
        self.tree.with(|files| !files.is_empty()) || self.text.with(|text| !text.trim().is_empty())
    }

    /// The example never replaces the user's input.
    fn load_example(self) {
        if !self.has_tree() {
            self.text.set(EXAMPLE.to_owned());
        }
    }

    /// The first file that is not an overlay is the tree. An overlay replaces one with the same name.
    fn add_files(self, mut files: Vec<File>) {
        if let Some(index) = files.iter().position(|file| !is_overlay(file)) {
            self.tree.set(vec![files.remove(index)]);
        }
        self.overlays.update(|overlays| {
            for file in files {
                match overlays
                    .iter_mut()
                    .find(|known| known.name() == file.name())
                {
                    Some(known) => *known = file,
                    None => overlays.push(file),
                }
            }
        });
    }

    /// Returns the tree and its overlays. Without a tree, the first overlay is reviewed as an excerpt.
    pub fn read(self) -> Option<(JsBytes, Vec<JsBytes>)> {
        let pasted = self.text.with(|text| {
            (!text.trim().is_empty()).then(|| js_sys::Uint8Array::from(text.as_bytes()))
        });
        let tree = self
            .tree
            .get()
            .into_iter()
            .next()
            .map(JsBytes::new)
            .or(pasted.map(JsBytes::new));
        let mut sources = tree
            .into_iter()
            .chain(self.overlays.get().into_iter().map(JsBytes::new));
        Some((sources.next()?, sources.collect()))
    }

    pub fn view(self) -> AnyView {
        let has_file = Memo::new(move |_| self.tree.with(|files| !files.is_empty()));
        let text_area = move || {
            view! {
                <textarea
                    rows="5"
                    aria-label="Paste a device tree"
                    placeholder="Paste a device tree, an excerpt of one, or an i2cdump of an SN65DSI83 or 84"
                    spellcheck="false"
                    autocomplete="off"
                    prop:value=self.text
                    on:input=move |event| self.text.set(event_target_value(&event))
                ></textarea>
            }
        };
        let add_files = move |files: Vec<File>| self.add_files(files);
        let example_button = move || view! { <div><button type="button" class="small" on:click=move |_| self.load_example()>"Try an example"</button></div> };
        view! {
            <FileDrop
                label="Choose a tree and its overlays"
                hint="or drop them here: .dtb, .dts, .dtbo, .dtso, or a tar or zip of /proc/device-tree"
                multiple=true
                whole_tool=true
                max_bytes=MAX_BYTES
                on_files=add_files
            />
            <ul class="board-files">{move || render_files("Tree", self.tree)} {move || render_files("Overlay", self.overlays)}</ul>
            {move || (!has_file.get()).then(text_area)}
            {move || (!self.has_tree()).then(example_button)}
        }
        .into_any()
    }
}

fn render_files(kind: &'static str, files: Files) -> AnyView {
    let render_file = |(index, file): (usize, File)| {
        let remove = move |_| files.update(|files| drop(files.remove(index)));
        view! {
            <li>
                <span>{format!("{kind}: {}", file.name())}</span>
                <button type="button" class="small" aria-label=format!("Remove {}", file.name()) on:click=remove>"Remove"</button>
            </li>
        }
    };
    files
        .get()
        .into_iter()
        .enumerate()
        .map(render_file)
        .collect_view()
        .into_any()
}
