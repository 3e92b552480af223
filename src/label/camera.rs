//! Live scanning: each code that the camera sees for the first time becomes a row.

use super::batch::Batch;
use super::decoder;
use super::entry::Entry;
use super::feedback::ScanResult;
use super::video::Stream;
use gloo::events::EventListener;
use gloo::timers::future::TimeoutFuture;
use leptos::{html, prelude::*, task::spawn_local};
use panelsheet_base::text::excerpt;
use panelsheet_host::{Engine, EngineError};
use panelsheet_label_jobs::ScanFrame;
use panelsheet_ui::alert;
use std::collections::BTreeMap;

/// The pause between frames, so that the phone stays cool and the page stays quick.
const PAUSE_MS: u32 = 120;
/// A code that was absent from this many scanned frames has left the picture, so it can be a repeat.
const MIN_ABSENT_FRAMES: u32 = 8;

#[derive(Clone, Copy)]
pub struct Camera {
    batch: Batch,
    entry: Entry,
    engine: Engine,
    is_on: RwSignal<bool>,
    /// Counts starts and stops, so that a stream or a frame that arrives late is dropped.
    session: StoredValue<u32>,
    /// Dropping it turns the camera off, which also happens when the view is left.
    stream: StoredValue<Option<Stream>, LocalStorage>,
    preview: NodeRef<html::Div>,
    news: RwSignal<String>,
    error: RwSignal<Option<String>>,
}

impl Camera {
    pub fn new(batch: Batch, entry: Entry) -> Self {
        let camera = Self {
            batch,
            entry,
            engine: Engine::new(),
            is_on: RwSignal::new(false),
            session: StoredValue::new(0),
            stream: StoredValue::new_local(None),
            preview: NodeRef::new(),
            news: RwSignal::default(),
            error: RwSignal::default(),
        };
        StoredValue::new_local(EventListener::new(
            &document(),
            "visibilitychange",
            move |_| {
                if document().hidden() {
                    camera.stop();
                }
            },
        ));
        camera
    }

    pub fn button(self) -> AnyView {
        let toggle = move |_| {
            if self.is_on.get_untracked() {
                self.stop()
            } else {
                self.start()
            }
        };
        let words = move || {
            if self.is_on.get() {
                "Stop the camera"
            } else {
                "Scan with the camera"
            }
        };
        view! { <button type="button" on:click=toggle>{words}</button> }.into_any()
    }

    pub fn view(self) -> AnyView {
        view! {
            {move || self.error.get().map(alert)}
            <div class="label-live" hidden=move || !self.is_on.get()>
                <div class="label-preview" node_ref=self.preview></div>
                <p role="status">{self.news}</p>
            </div>
        }
        .into_any()
    }

    fn start(self) {
        self.is_on.set(true);
        self.error.set(None);
        self.news.set("Waiting for the camera…".to_owned());
        let session = self.session.get_value();
        spawn_local(async move {
            let is_current = || self.session.try_get_value() == Some(session);
            if let Err(message) = self.run(&is_current).await
                && is_current()
            {
                self.stop();
                self.error.set(Some(message));
            }
        });
    }

    fn stop(self) {
        self.session.update_value(|session| *session += 1);
        self.stream.set_value(None);
        self.is_on.set(false);
    }

    async fn run(self, is_current: &dyn Fn() -> bool) -> Result<(), String> {
        let stream = Stream::open().await?;
        let Some(preview) = is_current().then(|| self.preview.get_untracked()).flatten() else {
            return Ok(());
        };
        stream.show_in(&preview);
        self.stream.set_value(Some(stream));
        self.news
            .set("Point the camera at a label. Each new code adds a row.".to_owned());
        let (mut frame_index, mut last_frames) = (0u32, BTreeMap::<String, u32>::new());
        while is_current() {
            let frame = self
                .stream
                .with_value(|stream| stream.as_ref().map(Stream::frame));
            if let Some((width, rgba)) = frame.transpose()?.flatten() {
                match self.engine.run(ScanFrame { width, rgba }).await {
                    Ok(texts) if is_current() => {
                        frame_index += 1;
                        last_frames.retain(|_, last| frame_index - *last <= MIN_ABSENT_FRAMES);
                        let is_new =
                            |text: &String| last_frames.insert(text.clone(), frame_index).is_none();
                        self.add_symbols(&texts.into_iter().filter(is_new).collect::<Vec<_>>());
                    }
                    Err(EngineError::Failed(failure)) => return Err(failure.message),
                    _ => return Ok(()),
                }
            }
            TimeoutFuture::new(PAUSE_MS).await;
        }
        Ok(())
    }

    /// `texts` are the symbols that have just come into view.
    fn add_symbols(self, texts: &[String]) {
        let split = |text: &String| decoder(&self.batch.codebook.read_value()).codes_in_scan(text);
        let start_index = self.batch.shipment.read_untracked().len();
        let (mut added, mut repeated) = (None, None);
        for code in texts.iter().flat_map(split) {
            let known_index = self.batch.shipment.read_untracked().position(&code);
            if let Some(index) = known_index {
                repeated = Some((index, code));
            } else if self
                .batch
                .add_scans("Camera", std::slice::from_ref(&code), true)
            {
                added = Some((self.batch.shipment.read_untracked().len() - 1, code));
            }
        }
        if let Some((index, code)) = added {
            self.batch.current.set(Some(index));
            // The scan of a listed code adds no row to the table.
            let has_list = self
                .batch
                .shipment
                .read_untracked()
                .entries()
                .any(|entry| entry.is_listed);
            let action = if has_list {
                "Scanned".to_owned()
            } else {
                format!("Added row {}", index + 1)
            };
            self.news.set(format!("{action}: {}", excerpt(&code)));
            self.entry.feedback.signal_entries(start_index);
            self.entry.show_row(code);
        } else if let Some((index, code)) = repeated {
            let number = self
                .batch
                .surveyed
                .read_untracked()
                .survey
                .resolve_index(index)
                + 1;
            self.news
                .set(format!("Row {number} already has {}.", excerpt(&code)));
            let caption = format!("Already scanned (row {number})");
            self.entry
                .feedback
                .signal_result(ScanResult::Repeated, caption);
        }
    }
}
