//! The datasheet, its reading and the user's edits.

use leptos::{prelude::*, task::spawn_local};
use panelsheet_datasheet::keys::Key;
use panelsheet_datasheet::{BoundingBox, Candidate, Edit, Edits, Reading, resolve_value};
use panelsheet_datasheet_jobs::{ReadDatasheet, ReadReply};
use panelsheet_host::{Engine, EngineError, Failure, Settings, Store};
use panelsheet_jobs::JsBytes;
use std::collections::BTreeMap;
use std::sync::Arc;
use web_sys::File;

#[derive(Clone, Copy)]
pub struct State {
    pub settings: Settings,
    pub engine: Engine,
    /// At most one file. It takes precedence over `text`.
    pub files: RwSignal<Vec<File>, LocalStorage>,
    pub text: RwSignal<String>,
    /// The PDF of an own panel, which is shown in place of `files` and is not stored again.
    pub attachment: RwSignal<Option<File>, LocalStorage>,
    /// Never stored.
    pub password: RwSignal<Option<String>>,
    pub needs_password: RwSignal<bool>,
    pub reading: RwSignal<Option<Arc<Reading>>>,
    pub failure: RwSignal<Option<Failure>>,
    /// By [`Self::get_source_id`], so that choosing another file loses no edit.
    edits_by_source: RwSignal<BTreeMap<String, Edits>>,
    /// Each field's text as it was typed, by key name.
    pub typed_texts: RwSignal<BTreeMap<&'static str, String>>,
    /// Counts from 1.
    pub page: RwSignal<u32>,
    pub highlight: RwSignal<Option<BoundingBox>>,
    /// The key that a click on a cell of the page sets.
    pub picking: RwSignal<Option<&'static Key>>,
}

impl State {
    pub fn new() -> Self {
        let store = Store::current();
        let state = Self {
            settings: Settings::current(),
            engine: Engine::new(),
            files: store.bind_files("file"),
            text: store.bind_text("text"),
            attachment: RwSignal::new_local(None),
            password: RwSignal::default(),
            needs_password: RwSignal::default(),
            reading: RwSignal::default(),
            failure: RwSignal::default(),
            edits_by_source: store.bind_value("edits"),
            typed_texts: RwSignal::default(),
            page: RwSignal::new(1),
            highlight: RwSignal::default(),
            picking: RwSignal::default(),
        };
        Effect::new(move || state.read_source());
        state
    }

    pub fn get_file(self) -> Option<File> {
        self.attachment
            .get()
            .or_else(|| self.files.with(|files| files.first().cloned()))
    }

    fn get_source_id(self) -> String {
        match self.get_file() {
            Some(file) => format!("{} {}", file.name(), file.size()),
            // Edits belong to one text, whose first line usually names the panel.
            None => self
                .text
                .with(|text| text.trim().lines().next().unwrap_or_default().to_owned()),
        }
    }

    /// Drops the previous reading, and reads the current file or text.
    pub fn read_source(self) {
        let text = self
            .text
            .with(|text| (!text.trim().is_empty()).then(|| JsBytes::from(text.as_bytes())));
        let (source, password) = (
            self.get_file().map(JsBytes::new).or(text),
            self.password.get(),
        );
        self.engine.cancel();
        self.reading.set(None);
        self.failure.set(None);
        self.highlight.set(None);
        self.picking.set(None);
        self.typed_texts.set(BTreeMap::new());
        let Some(file) = source else { return };
        spawn_local(async move {
            match self.engine.run(ReadDatasheet { file, password }).await {
                Ok(reply) => self.take_reply(reply.0),
                Err(EngineError::Failed(failure)) => self.failure.set(Some(failure)),
                Err(EngineError::Cancelled) => {}
            }
        });
    }

    fn take_reply(self, reply: ReadReply) {
        self.needs_password
            .set(matches!(reply, ReadReply::PasswordRequired(_)));
        match reply {
            ReadReply::PasswordRequired(message) => self.failure.set(Some(message.into())),
            ReadReply::Reading(mut reading) => {
                // A link from one of Linux's panels proposes its model, which only fills a gap.
                let model = self
                    .settings
                    .get_untracked("model")
                    .filter(|_| !reading.values.contains_key("model"));
                if let Some(Err(message)) =
                    model.map(|model| reading.override_value("model", &model))
                {
                    self.failure.set(Some(message.into()));
                }
                self.page
                    .update(|page| *page = (*page).min(reading.page_sizes.len() as u32).max(1));
                self.reading.set(Some(Arc::from(reading)));
            }
        }
    }

    /// Calls `read` with the current reading and its edits.
    pub fn with_draft<T>(self, read: impl FnOnce(&Reading, &Edits) -> T) -> Option<T> {
        let (reading, source_id) = (self.reading.get()?, self.get_source_id());
        Some(
            self.edits_by_source
                .with(|all| read(&reading, all.get(&source_id).unwrap_or(&Edits::new()))),
        )
    }

    /// The value of `key`, and the reason if it is still assumed.
    pub fn resolve_key(self, key: &Key) -> Option<(Candidate, Option<String>)> {
        self.with_draft(|reading, edits| {
            let (candidate, reason) = resolve_value(reading, edits, key.name)?;
            Some((candidate.clone(), reason.map(str::to_owned)))
        })?
    }

    pub fn set_edit(self, key: &Key, edit: Edit) {
        let source_id = untrack(|| self.get_source_id());
        self.edits_by_source.update(|all| {
            drop(
                all.entry(source_id)
                    .or_default()
                    .insert(key.name.to_owned(), edit),
            )
        });
    }

    /// Sets `key` to a value that was not typed.
    pub fn accept_candidate(self, key: &Key, candidate: Candidate) {
        self.typed_texts
            .update(|texts| drop(texts.remove(key.name)));
        self.set_edit(key, Edit::Set(candidate));
    }

    pub fn show_page(self, page: u32, highlight: Option<BoundingBox>) {
        self.page.set(page);
        self.highlight.set(highlight);
    }
}
