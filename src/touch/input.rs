//! Takes a capture from the user, and has the engine decode and export it.

use super::State;
use gloo::timers::callback::Timeout;
use leptos::{prelude::*, task::spawn_local};
use panelsheet_host::{Engine, EngineError, Failure, Store};
use panelsheet_jobs::{JsBytes, Packed};
use panelsheet_touch::export::Format;
use panelsheet_touch::settings::{self, SAMPLE_RATE};
use panelsheet_touch::{self as touch, sample};
use panelsheet_touch_jobs::{DecodeTouch, ExportTouch};
use panelsheet_ui::{FileDrop, Status, TextField, download_js};
use std::sync::Arc;
use web_sys::{ClipboardEvent, File};

const TYPING_PAUSE_MS: u32 = 200;
/// A text box with more in it makes the whole page slow.
const MAX_TEXT_SHOWN: usize = 200_000;

/// A string or a file, and what to call it.
#[derive(Clone)]
struct Source {
    name: String,
    content: JsBytes,
}

impl Source {
    fn from_file(file: File) -> Self {
        Self {
            name: file.name(),
            content: JsBytes::new(file),
        }
    }
}

const FILE_KEY: &str = "file";
const TEXT_KEY: &str = "text";

#[derive(Clone, Copy)]
pub struct Loader {
    state: State,
    store: Store,
    engine: Engine,
    /// Without a source, the sample is shown.
    source: RwSignal<Option<Source>, LocalStorage>,
    text: RwSignal<String>,
    error: RwSignal<Option<Failure>>,
    sample_rate: Memo<Result<Option<f64>, String>>,
    pub exporter: Engine,
    pub export_error: RwSignal<Option<Failure>>,
}

impl Loader {
    pub fn new(state: State) -> Self {
        let loader = Self {
            state,
            store: Store::current(),
            engine: Engine::new(),
            source: RwSignal::new_local(None),
            text: RwSignal::default(),
            error: RwSignal::new(None),
            sample_rate: Memo::new(move |_| {
                settings::read_sample_rate(&|key| state.settings.get(key))
            }),
            exporter: Engine::new(),
            export_error: RwSignal::new(None),
        };
        match loader.store.get_files(FILE_KEY).pop() {
            Some(file) => loader.source.set(Some(Source::from_file(file))),
            None => loader.open_text("Your text", loader.store.get_text(TEXT_KEY)),
        }
        Effect::new(move || loader.decode());
        loader
    }

    fn decode(self) {
        let (state, sensor) = (self.state, self.state.sensor());
        let Source { name, content } = self.source.get().unwrap_or_else(|| Source {
            name: "The sample".to_owned(),
            content: sample::log(&sensor).as_bytes().into(),
        });
        let request = DecodeTouch {
            sensor: Packed(sensor),
            input: content,
            sample_rate_hz: self.sample_rate.get().ok().flatten(),
        };
        state.is_stale.set(true);
        self.error.set(None);
        spawn_local(async move {
            match self.engine.replace(request).await {
                Ok(Packed(capture)) => {
                    state
                        .cursor
                        .set(capture.reports.first().copied().unwrap_or(0));
                    state.name.set(name);
                    state.capture.set(Some(Arc::new(capture)));
                    state.is_stale.set(false);
                }
                Err(EngineError::Failed(mut failure)) => {
                    failure.message = format!("{name} was not read. {}", failure.message);
                    self.error.set(Some(failure));
                    state.capture.set(None);
                }
                // The user cancelled, and no newer job will replace the previous capture.
                Err(EngineError::Cancelled)
                    if self.engine.busy.try_get_untracked() == Some(false) =>
                {
                    state.capture.set(None)
                }
                Err(EngineError::Cancelled) => {}
            }
        });
    }

    pub fn open_text(self, name: &str, text: String) {
        self.store.set_files(FILE_KEY, &[]);
        self.store.set_text(TEXT_KEY, &text);
        let source = Source {
            name: name.to_owned(),
            content: text.as_bytes().into(),
        };
        self.source.set((!text.trim().is_empty()).then_some(source));
        if self.text.with_untracked(|shown| *shown != text) {
            self.text.set(if text.len() > MAX_TEXT_SHOWN {
                String::new()
            } else {
                text
            });
        }
    }

    pub fn export(self, format: Format) {
        let Some(capture) = self.state.capture.get_untracked() else {
            return;
        };
        let (sensor, (extension, mime)) = (self.state.sensor(), format.file_type());
        let name = format!("{}-touch-events.{extension}", sensor.model);
        let request = ExportTouch {
            sensor: Packed(sensor),
            capture: Packed(capture),
            axes: self.state.axes.get_untracked(),
            format,
        };
        self.export_error.set(None);
        spawn_local(async move {
            match self.exporter.run(request).await {
                Ok(bytes) => download_js(&name, mime, &bytes.0),
                Err(EngineError::Failed(failure)) => self.export_error.set(Some(failure)),
                Err(EngineError::Cancelled) => {}
            }
        });
    }
}

pub fn view(loader: Loader) -> AnyView {
    let Loader {
        state,
        source,
        text,
        ..
    } = loader;
    let pause = StoredValue::new_local(None::<Timeout>);
    let typed = move |event| {
        text.set(event_target_value(&event));
        loader.store.set_files(FILE_KEY, &[]);
        loader.store.set_text(TEXT_KEY, &text.read_untracked());
        let open = move || {
            text.try_get_untracked()
                .into_iter()
                .for_each(|text| loader.open_text("Your text", text))
        };
        pause.set_value(Some(Timeout::new(TYPING_PAUSE_MS, open)));
    };
    let pasted = move |event: ClipboardEvent| {
        let long = event
            .clipboard_data()
            .and_then(|data| data.get_data("text/plain").ok())
            .filter(|text| text.len() > MAX_TEXT_SHOWN);
        if let Some(long) = long {
            event.prevent_default();
            loader.open_text("Your pasted text", long);
        }
    };
    let dropped = move |files: Vec<File>| {
        pause.set_value(None);
        text.set(String::new());
        loader.store.set_text(TEXT_KEY, "");
        loader.store.set_files(FILE_KEY, &files[..1]);
        source.set(files.into_iter().next().map(Source::from_file));
    };
    let counts_samples = Memo::new(move |_| {
        state
            .capture
            .get()
            .is_some_and(|capture| capture.counts_samples)
    });
    let sample_rate = move || {
        view! {
            <div class="row">
                <TextField
                    label="Sample rate, to turn sample numbers into times"
                    unit="MHz"
                    value=Signal::derive(move || state.settings.get(SAMPLE_RATE).unwrap_or_default())
                    error=Signal::derive(move || loader.sample_rate.get().err())
                    on_input=move |text: String| state.settings.set(SAMPLE_RATE, (!text.trim().is_empty()).then_some(text))
                />
            </div>
        }
    };
    view! {
        <div class="columns touch-input">
            <div class="stack">
                <FileDrop
                    label="Choose a capture"
                    hint="or drop it here: a waveform, an analyser's export, a log, or a USB or evtest recording"
                    max_bytes=touch::MAX_INPUT_BYTES
                    whole_tool=true
                    on_files=dropped
                />
            </div>
            <textarea
                rows="2"
                wrap="off"
                spellcheck="false"
                aria-label="Paste a capture"
                placeholder="Or paste hex, a C array or a log"
                prop:value=text
                on:input=typed
                on:paste=pasted
            ></textarea>
        </div>
        <Status engine=loader.engine error=loader.error doing="Decoding…" on_retry=move |()| source.notify() />
        {move || counts_samples.get().then(sample_rate)}
    }
    .into_any()
}
