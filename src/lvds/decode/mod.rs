//! A capture, back to a picture and a verdict.

use super::js::{JsHandle, Picture, as_failure};
use super::{Bench, PanelHandle, failure};
use leptos::{prelude::*, task::spawn_local};
use panelsheet_base::number::parse_count;
use panelsheet_host::{Engine, Failure, Store};
use panelsheet_jobs::JsBytes;
use panelsheet_lvds::capture::{Receiver, Report};
use panelsheet_lvds::settings::Choices;
use panelsheet_lvds_jobs::{CapturedWords, DecodeFiles, DecodedFiles};
use panelsheet_ui::{Card, FileDrop, Status, TextField};
use web_sys::File;

mod compare;
mod outcome;
mod signals;

#[derive(Clone, Default, PartialEq)]
struct Input {
    files: Vec<JsHandle<File>>,
    /// The roles for which the user chose a signal, and that signal's path.
    assigned: Vec<(String, String)>,
}

#[derive(Clone, PartialEq)]
struct Decoded {
    input: Input,
    picture: Option<Picture>,
    report: Report,
    words: JsHandle<CapturedWords>,
}

/// This outlives its tab, so the result is still there after a visit to another tab.
#[derive(Clone, Copy)]
pub struct Captured {
    engine: Engine,
    input: RwSignal<Input>,
    /// The text of the "Frames to skip" field.
    skip_frames: RwSignal<String>,
    /// The result for the current input. Empty while that is read, and if it is refused.
    decoded: RwSignal<Option<Decoded>>,
    /// The last result for the current files, so that the choice of signals outlasts a refused one.
    last_decoded: RwSignal<Option<Decoded>>,
    failure: RwSignal<Option<Failure>>,
    comparer: compare::Comparer,
}

impl Captured {
    pub fn new(panel: PanelHandle, choices: Memo<Choices>) -> Self {
        let (decoded, store) = (RwSignal::new(None), Store::current());
        let captured = Self {
            engine: Engine::new(),
            input: Input::bind_to_store(store),
            skip_frames: store.bind_text("skip-frames"),
            decoded,
            last_decoded: RwSignal::new(None),
            failure: RwSignal::new(None),
            comparer: compare::Comparer::new(panel, choices, decoded),
        };
        // Reading a large file takes long, so only the settings that change its result repeat it.
        let receiver = Memo::new(move |_| {
            Receiver::from_setting(&panel.read_value(), choices.read().setup.options.mapping)
        });
        let latest_job = StoredValue::new(0_u32);
        Effect::new(move || {
            let input = captured.input.get();
            if input.files.is_empty() {
                return;
            }
            captured.decoded.set(None);
            captured.failure.set(None);
            latest_job.update_value(|job| *job += 1);
            let Ok(skip_frames) = captured.parse_skip_frames() else {
                return captured.engine.cancel();
            };
            let named = |file: &JsHandle<File>| (file.name(), JsBytes::new(&**file));
            let request = DecodeFiles {
                panel: panel.get_value().into(),
                receiver: receiver.get(),
                files: input.files.iter().map(named).collect(),
                assigned: input.assigned.clone(),
                skip_frames,
            };
            let job = latest_job.get_value();
            spawn_local(async move {
                let outcome = captured.engine.replace(request).await;
                if latest_job.try_get_value() == Some(job) {
                    captured.finish(input, outcome.map_err(as_failure));
                }
            });
        });
        captured
    }

    fn parse_skip_frames(self) -> Result<u32, String> {
        match self.skip_frames.read().trim() {
            "" | "0" => Ok(0),
            text => parse_count(text).map_err(|error| error.to_string()),
        }
    }

    pub fn take(self, files: Vec<File>) {
        self.last_decoded.set(None);
        self.input.set(Input {
            files: files.into_iter().map(JsHandle::new).collect(),
            assigned: Vec::new(),
        });
    }

    fn finish(self, input: Input, outcome: Result<DecodedFiles, Failure>) {
        match outcome {
            Ok(DecodedFiles {
                rgba,
                report,
                words,
            }) => {
                let report = report.0;
                let picture = rgba.and_then(|rgba| Picture::new(&rgba, report.width));
                let decoded = Decoded {
                    input,
                    picture,
                    report,
                    words: JsHandle::new(words),
                };
                self.last_decoded.set(Some(decoded.clone()));
                self.decoded.set(Some(decoded));
            }
            Err(mut failure) => {
                let title = input.title();
                if !failure.message.starts_with(&title) {
                    failure.message = format!("{title}: {}", failure.message);
                }
                self.failure.set(Some(failure));
            }
        }
    }
}

impl Input {
    fn bind_to_store(store: Store) -> RwSignal<Self> {
        const FILES_KEY: &str = "capture";
        const SIGNALS_KEY: &str = "signals";
        let files = store.get_files(FILES_KEY).into_iter().map(JsHandle::new);
        let input = RwSignal::new(Self {
            files: files.collect(),
            assigned: store.get_value(SIGNALS_KEY),
        });
        Effect::new(move || {
            let Self { files, assigned } = input.get();
            let files: Vec<File> = files.iter().map(|file| File::clone(file)).collect();
            store.set_files(FILES_KEY, &files);
            store.set_value(SIGNALS_KEY, &assigned);
        });
        input
    }

    fn title(&self) -> String {
        match self.files.as_slice() {
            [only] => only.name(),
            files => format!("{} files", files.len()),
        }
    }
}

pub fn view(bench: Bench) -> AnyView {
    let captured = bench.captured;
    let has_signals = Memo::new(move |_| {
        let decoded = captured.last_decoded.read();
        (decoded.as_ref()).is_some_and(|decoded| decoded.report.form.is_some())
    });
    let has_words = Memo::new(move |_| {
        let decoded = captured.last_decoded.read();
        (decoded.as_ref()).is_some_and(|decoded| !decoded.words.segments.is_empty())
    });
    view! {
        <Card title="Capture">
            <FileDrop
                label="Choose a capture"
                hint="VCD, FST, sigrok .sr, the CSV of an analyser or an oscilloscope, or lane files and their zip"
                multiple=true
                on_files=move |files| captured.take(files)
            />
            <p class="muted">
                "The capture may hold serial lanes, 7-bit words, or an RGB bus with DE. "
                "It is checked against the panel's mapping. If a pin selects that, choose it under Format."
            </p>
            <div class="lvds-fields">
                <TextField
                    label="Frames to skip"
                    numeric=true
                    placeholder="0"
                    value=captured.skip_frames
                    error=Signal::derive(move || captured.parse_skip_frames().err())
                    on_input=move |text| captured.skip_frames.set(text)
                />
            </div>
            <Status engine=captured.engine doing="Decoding…" />
            {failure(captured.failure, move || captured.input.notify())}
        </Card>
        {move || captured.decoded.read().as_ref().map(|decoded| outcome::view(bench, decoded))}
        {move || has_words.get().then(|| compare::view(bench))}
        {move || has_signals.get().then(|| signals::view(captured))}
    }
    .into_any()
}
