//! The box that people type in and scanners write to.

use super::batch::Batch;
use super::feedback::Feedback;
use super::state;
use gloo::timers::callback::Timeout;
use leptos::{html, prelude::*};
use panelsheet_host::{Settings, is_in_widget};
use panelsheet_ui::unique_id;
use web_sys::{Element, KeyboardEvent};

/// A scanner types faster than browsers let a page change its address.
const LINK_DELAY_MS: u32 = 200;
const MAX_LINKED_CHARACTERS: usize = 120;

#[derive(Clone, Copy)]
pub struct Entry {
    /// The code being explained: what is in the box, or else the row last added or picked.
    pub shown: RwSignal<String>,
    /// The shown code is still being typed, so being short is no fault.
    pub typing: RwSignal<bool>,
    pub input: NodeRef<html::Input>,
    pub feedback: Feedback,
    batch: Batch,
}

impl Entry {
    pub fn new(batch: Batch, feedback: Feedback) -> Self {
        let settings = Settings::current();
        let entry = Self {
            shown: RwSignal::default(),
            typing: RwSignal::new(false),
            input: NodeRef::new(),
            feedback,
            batch,
        };
        let linked = settings.memo("code");
        let written = StoredValue::new(None::<String>);
        Effect::new(move || {
            let (Some(input), code) = (entry.input.get(), linked.get()) else {
                return;
            };
            if code != written.get_value() {
                written.set_value(code.clone());
                input.set_value(code.as_deref().unwrap_or_default());
                input.select();
                entry.show(code.unwrap_or_default());
            }
        });
        Effect::new(move |_: Option<Timeout>| {
            let code: String = entry
                .shown
                .read()
                .chars()
                .take(MAX_LINKED_CHARACTERS)
                .collect();
            let code = Some(code).filter(|code| !code.is_empty());
            Timeout::new(LINK_DELAY_MS, move || {
                written.try_set_value(code.clone());
                settings.set("code", code);
            })
        });
        Effect::new(move || {
            // A widget must not take the focus of the page that it is in.
            if let Some(input) = entry.input.get().filter(|input| !is_in_widget(input)) {
                let _ = input.focus();
            }
        });
        entry
    }

    /// Explains a finished code.
    fn show(self, code: String) {
        self.typing.set(false);
        self.shown.set(code);
    }

    /// Removes the explanation and the badge of the previous code, when another input replaces it.
    pub fn clear_reading(self) {
        self.batch.current.set(None);
        self.show_row(String::new());
    }

    /// Explains a code that is in the table. The box is emptied, so that **Add row** cannot add an older code.
    pub fn show_row(self, code: String) {
        if let Some(input) = self.input.get_untracked() {
            input.set_value("");
        }
        self.show(code);
    }

    /// Puts a code in the box, selected, so that the next scan replaces it.
    pub fn fill(self, code: String) {
        self.batch.current.set(None);
        if let Some(input) = self.input.get_untracked() {
            input.set_value(&code);
            let _ = input.focus();
            input.select();
        }
        self.show(code);
    }

    /// Selects the box's text, so that the next character replaces it.
    pub fn focus_box(self) {
        if let Some(input) = self.input.get_untracked() {
            let _ = input.focus();
            input.select();
        }
    }

    pub fn is_box(self, element: &Element) -> bool {
        (self.input.get_untracked()).is_some_and(|input| input.is_same_node(Some(element)))
    }

    pub fn add_row(self) {
        let Some(input) = self.input.get_untracked() else {
            return;
        };
        let code = input.value();
        let start_index = self.batch.shipment.read_untracked().len();
        if !code.trim().is_empty()
            && self
                .batch
                .add_scans("Typed or scanned", std::slice::from_ref(&code), false)
        {
            self.batch
                .current
                .set(Some(self.batch.shipment.read_untracked().len() - 1));
            self.feedback.signal_entries(start_index);
            self.show_row(code);
        }
    }

    pub fn view(self) -> AnyView {
        let id = unique_id();
        let hint_id = format!("{id}-hint");
        let on_key = move |event: KeyboardEvent| {
            if event.key() == "Enter" && !event.is_composing() {
                event.prevent_default();
                self.add_row();
            }
        };
        view! {
            <div class="field label-entry">
                <label for=id.clone()>"Label code"</label>
                <span class="field-box">
                    <input
                        type="text"
                        id=id
                        node_ref=self.input
                        autocomplete="off"
                        autocapitalize="characters"
                        spellcheck="false"
                        enterkeyhint="enter"
                        placeholder="Type, scan or paste"
                        aria-describedby=hint_id.clone()
                        on:keydown=on_key
                        on:input=move |event| {
                            self.batch.current.set(None);
                            self.typing.set(true);
                            self.shown.set(event_target_value(&event));
                        }
                    />
                    <button type="button" on:click=move |_| self.add_row()>"Add row"</button>
                </span>
                <span class="muted">
                    <span id=hint_id>"Enter adds a row to the table. Paste a list to add many. "</span>
                    <span class="label-latest" role="status">{move || state::latest(self.batch)}</span>
                </span>
            </div>
        }
        .into_any()
    }
}
