//! Files of the frame. A click waits for the picture last chosen to be encoded.

use super::encoder::{Encoder, Frame, Source};
use super::{PanelHandle, sending};
use leptos::{prelude::*, task::spawn_local};
use panelsheet_host::{Engine, EngineError, Failure};
use panelsheet_lvds::Format;
use panelsheet_lvds::export::{BENCH_FILE, ExportKind, PLAYER_FILE, WORDS_FILE};
use panelsheet_lvds_jobs::{FrameFile, PictureFile, WriteFrame, WritePicture};
use panelsheet_ui::{Status, download_js};

#[derive(Clone, Copy, PartialEq)]
pub enum Download {
    Frame(FrameFile),
    Picture(PictureFile),
}

impl Download {
    /// The file's name and its media type.
    fn describe(self, stem: &str, format: &Format) -> (String, &'static str) {
        const ZIP: &str = "application/zip";
        const PLAIN: &str = "application/octet-stream";
        match self {
            Self::Frame(FrameFile::Bitstreams) => (format!("{stem}-bitstreams.zip"), ZIP),
            Self::Frame(FrameFile::Export(kind)) => match kind {
                ExportKind::Simulation => (format!("{stem}-simulation.zip"), ZIP),
                ExportKind::Words => (WORDS_FILE.to_owned(), PLAIN),
                ExportKind::Player => (PLAYER_FILE.to_owned(), PLAIN),
                ExportKind::Bench => (BENCH_FILE.to_owned(), PLAIN),
                ExportKind::Vcd { .. } => (format!("{stem}.vcd"), PLAIN),
            },
            Self::Picture(PictureFile::Png) => (format!("{stem}.png"), "image/png"),
            Self::Picture(PictureFile::Raw(raw)) => {
                let layout = raw.name().to_lowercase();
                (
                    format!("{stem}-{}x{}-{layout}.raw", format.width, format.height),
                    PLAIN,
                )
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct Downloads {
    panel: PanelHandle,
    encoder: Encoder,
    /// Downloads have their own worker, so that choosing another picture does not cancel an export.
    engine: Engine,
    waiting: RwSignal<Vec<Download>>,
    last: RwSignal<Download>,
    error: RwSignal<Option<Failure>>,
}

impl Downloads {
    pub fn new(panel: PanelHandle, encoder: Encoder) -> Self {
        let downloads = Self {
            panel,
            encoder,
            engine: Engine::new(),
            waiting: RwSignal::new(Vec::new()),
            last: RwSignal::new(Download::Frame(FrameFile::Bitstreams)),
            error: RwSignal::new(None),
        };
        Effect::new(move |before: Option<Option<Failure>>| {
            let (failure, frame) = (encoder.failure.get(), encoder.current());
            downloads.waiting.track();
            let take = || {
                downloads
                    .waiting
                    .try_update_untracked(std::mem::take)
                    .unwrap_or_default()
            };
            if failure.is_some() && before.flatten() != failure {
                // Those clicks were meant for the picture that has just failed.
                take();
            } else if let Some(frame) = frame {
                take()
                    .into_iter()
                    .for_each(|kind| downloads.save(kind, &frame));
            }
            failure
        });
        downloads
    }

    pub fn ask(self, kind: Download) {
        self.error.set(None);
        self.last.set(kind);
        if self
            .encoder
            .failure
            .read_untracked()
            .as_ref()
            .is_some_and(|failure| failure.retryable)
        {
            self.encoder.start();
        }
        if !self.waiting.read_untracked().contains(&kind) {
            self.waiting.update(|waiting| waiting.push(kind));
        }
    }

    /// Progress and errors, shown only if the last download is one that `belongs_here`.
    pub fn status(self, belongs_here: fn(Download) -> bool) -> AnyView {
        let here = move || belongs_here(self.last.get());
        let status = move || {
            here()
                .then(|| view! { <Status engine=self.engine error=self.error doing="Writing…" /> })
        };
        status.into_any()
    }

    fn save(self, kind: Download, frame: &Frame) {
        let picture = match &frame.source {
            Source::Pattern(pattern) => pattern.name().to_owned(),
            file => {
                let name = file.title();
                name.rsplit_once('.')
                    .map_or(&*name, |(stem, _)| stem)
                    .chars()
                    .take(60)
                    .collect()
            }
        };
        let model = self.panel.read_value().model.clone();
        let format = frame.setup.format;
        let (name, mime) = kind.describe(&format!("{model}-{picture}"), &format);
        let (sending, frame) = (sending(self.panel, frame.setup), frame.clone());
        spawn_local(async move {
            let written = match kind {
                Download::Frame(file) => {
                    let lanes = (*frame.lanes).clone();
                    self.engine
                        .run(WriteFrame {
                            sending,
                            lanes,
                            file,
                        })
                        .await
                }
                Download::Picture(file) => {
                    let (width, height, rgba) = (format.width, format.height, frame.picture.rgba());
                    self.engine
                        .run(WritePicture {
                            width,
                            height,
                            rgba,
                            file,
                        })
                        .await
                }
            };
            match written {
                Ok(blob) => download_js(&name, mime, &blob.0),
                Err(EngineError::Failed(failure)) => self.error.set(Some(failure)),
                Err(EngineError::Cancelled) => {}
            }
        });
    }
}
