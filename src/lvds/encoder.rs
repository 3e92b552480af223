//! Keeps the frame in step with the picture and the settings last chosen.

use super::js::{JsHandle, Picture, as_failure};
use super::{PanelHandle, sending};
use leptos::{prelude::*, task::spawn_local};
use panelsheet_base::finding::Finding;
use panelsheet_host::{Engine, EngineError, Failure, Host, Store};
use panelsheet_jobs::JsBytes;
use panelsheet_lvds::bundle::Manifest;
use panelsheet_lvds::patterns::Pattern;
use panelsheet_lvds::settings::{Choices, Setup};
use panelsheet_lvds::{Lane, bits};
use panelsheet_lvds_jobs::{EncodeFrame, EncodedFrame, JsLanes, PictureSource};
use std::ops::Range;
use web_sys::File;

#[derive(Clone, PartialEq)]
pub enum Source {
    Pattern(Pattern),
    File(JsHandle<File>),
}

impl Source {
    pub fn title(&self) -> String {
        match self {
            Self::Pattern(pattern) => pattern.title().to_owned(),
            Self::File(file) => file.name(),
        }
    }
}

#[derive(Clone, PartialEq)]
pub struct Frame {
    pub source: Source,
    pub setup: Setup,
    pub picture: Picture,
    /// What was done to a picture file.
    pub notes: Vec<Finding>,
    pub lanes: JsHandle<JsLanes>,
}

impl Frame {
    /// The bytes that hold these bits. None for a lane that does not exist.
    pub fn bytes(&self, lane: Lane, bits: Range<u32>) -> Vec<u8> {
        let all = (*self.lanes).0.get(&lane).and_then(JsBytes::array);
        all.map_or(Vec::new(), |all| {
            all.subarray(bits.start / 8, bits.end.div_ceil(8)).to_vec()
        })
    }

    pub fn word(&self, lane: Lane, index: u32) -> u8 {
        let bit = index * 7;
        bits::word_at(&self.bytes(lane, bit..bit + 7), (bit % 8) as isize)
    }
}

#[derive(Clone, Copy)]
pub struct Encoder {
    panel: PanelHandle,
    host: Host,
    pub engine: Engine,
    /// The last source is the one to encode. If it cannot be read, the one before it is used.
    sources: RwSignal<Vec<Source>>,
    wanted: Memo<(Source, Setup)>,
    /// Tells a job that was replaced from one that the user cancelled.
    latest_job: StoredValue<u32>,
    pub frame: RwSignal<Option<Frame>>,
    /// The last file that could be read. The user can return to it after choosing a pattern.
    pub upload: RwSignal<Option<JsHandle<File>>>,
    pub failure: RwSignal<Option<Failure>>,
}

impl Encoder {
    pub fn new(panel: PanelHandle, choices: Memo<Choices>) -> Self {
        let pattern = Memo::new(move |_| choices.read().pattern);
        let sources = RwSignal::new(Vec::new());
        let source = move || {
            sources
                .read()
                .last()
                .cloned()
                .unwrap_or(Source::Pattern(pattern.get()))
        };
        let encoder = Self {
            panel,
            host: Host::current(),
            engine: Engine::new(),
            sources,
            wanted: Memo::new(move |_| (source(), choices.read().setup)),
            latest_job: StoredValue::new(0),
            frame: RwSignal::new(None),
            upload: RwSignal::new(None),
            failure: RwSignal::new(None),
        };
        encoder.persist_picture(pattern);
        Effect::new(move |before: Option<Pattern>| {
            let now = pattern.get();
            if before.is_some() {
                encoder.choose(Source::Pattern(now));
            }
            now
        });
        Effect::new(move || {
            encoder.wanted.track();
            encoder.start();
        });
        encoder
    }

    /// Restores the stored picture, and then stores each change.
    fn persist_picture(self, pattern: Memo<Pattern>) {
        const PICTURE_KEY: &str = "picture";
        /// The pattern that the picture replaced. A link to another pattern shows that pattern.
        const REPLACED_PATTERN_KEY: &str = "replaced-pattern";
        let store = Store::current();
        if let Some(file) = store.get_files(PICTURE_KEY).pop() {
            self.upload.set(Some(JsHandle::new(file.clone())));
            if store.get_text(REPLACED_PATTERN_KEY) == pattern.get_untracked().name() {
                self.choose_file(file);
            }
        }
        Effect::new(move || {
            let (file, replaced_pattern) = match self.source() {
                Source::File(file) => (Some(file), pattern.get().name()),
                Source::Pattern(_) => (self.upload.get(), ""),
            };
            store.set_files(PICTURE_KEY, file.as_deref().cloned().as_slice());
            store.set_text(REPLACED_PATTERN_KEY, replaced_pattern);
        });
    }

    pub fn choose(self, source: Source) {
        self.failure.set(None);
        self.sources.update(|sources| sources.push(source));
    }

    pub fn choose_file(self, file: File) {
        self.choose(Source::File(JsHandle::new(file)));
    }

    pub fn source(self) -> Source {
        self.wanted.read().0.clone()
    }

    /// The frame, unless it was made from an earlier picture or with earlier settings.
    pub fn current(self) -> Option<Frame> {
        let (source, setup) = self.wanted.get();
        self.frame
            .get()
            .filter(|frame| frame.source == source && frame.setup == setup)
    }

    /// Replaces any job that runs.
    pub fn start(self) {
        self.latest_job.update_value(|job| *job += 1);
        let job = self.latest_job.get_value();
        self.engine.cancel();
        if self
            .failure
            .read_untracked()
            .as_ref()
            .is_some_and(|failure| failure.retryable)
        {
            self.failure.set(None);
        }
        if untrack(|| self.current()).is_some() {
            return;
        }
        let (source, setup) = self.wanted.get_untracked();
        let earlier = self.frame.get_untracked();
        let earlier = earlier
            .filter(|frame| frame.source == source && frame.setup.options.fit == setup.options.fit);
        let request = EncodeFrame {
            sending: sending(self.panel, setup),
            source: match (&earlier, &source) {
                (Some(frame), _) => PictureSource::Fitted(frame.picture.rgba()),
                (_, Source::Pattern(pattern)) => PictureSource::Pattern(*pattern),
                (_, Source::File(file)) => PictureSource::File(JsBytes::new(&**file)),
            },
        };
        spawn_local(async move {
            let outcome = self.engine.run(request).await;
            if self.latest_job.try_get_value() == Some(job) {
                self.finish(source, setup, earlier, outcome);
            }
        });
    }

    fn finish(
        self,
        source: Source,
        setup: Setup,
        earlier: Option<Frame>,
        outcome: Result<EncodedFrame, EngineError>,
    ) {
        let reply = match outcome.map_err(as_failure) {
            Ok(reply) => reply,
            Err(mut failure) => {
                if !failure.retryable {
                    self.sources
                        .update(|sources| sources.retain(|other| *other != source));
                }
                failure.message = format!("{}: {}", source.title(), failure.message);
                return self.failure.set(Some(failure));
            }
        };
        let (picture, notes) = match earlier {
            Some(frame) => (Some(frame.picture), frame.notes),
            None => {
                let picture = |rgba| Picture::new(&rgba, setup.format.width);
                (reply.rgba.and_then(picture), reply.notes)
            }
        };
        let Some(picture) = picture else { return };
        if let Source::File(file) = &source {
            self.upload.set(Some(file.clone()));
        }
        self.sources.set(vec![source.clone()]);
        self.host.emit(&WidgetResult {
            lanes: &reply.lanes,
            manifest: &reply.manifest,
        });
        self.frame.set(Some(Frame {
            source,
            setup,
            picture,
            notes,
            lanes: JsHandle::new(reply.lanes),
        }));
    }
}

#[derive(serde::Serialize)]
struct WidgetResult<'a> {
    lanes: &'a JsLanes,
    manifest: &'a Manifest,
}
