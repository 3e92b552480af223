//! The capture against the picture that was meant: the pixel counts and the first wrong pixel.

use super::Decoded;
use crate::js::{Picture, as_failure};
use crate::{Bench, PanelHandle, canvas, failure, readouts};
use leptos::{prelude::*, task::spawn_local};
use panelsheet_base::finding::{Finding, Verdict};
use panelsheet_host::{Engine, Failure, Store};
use panelsheet_jobs::JsBytes;
use panelsheet_lvds::capture::add_pixel_check;
use panelsheet_lvds::diagnose::{Comparison, WrongPixel};
use panelsheet_lvds::settings::Choices;
use panelsheet_lvds_jobs::{ComparePicture, ComparedPicture};
use panelsheet_ui::{Card, FileDrop, Status};
use web_sys::File;

struct Compared {
    comparison: Option<Comparison>,
    difference: Option<Picture>,
    difference_position: (u32, u32),
    findings: Vec<Finding>,
}

#[derive(Clone, Copy)]
pub struct Comparer {
    engine: Engine,
    /// One picture, or one for each frame.
    expected: RwSignal<Vec<File>, LocalStorage>,
    /// Empty while a comparison runs, so that no verdict is shown beside another capture or picture.
    compared: RwSignal<Option<Compared>>,
    failure: RwSignal<Option<Failure>>,
}

impl Comparer {
    pub(super) fn new(
        panel: PanelHandle,
        choices: Memo<Choices>,
        decoded: RwSignal<Option<Decoded>>,
    ) -> Self {
        let comparer = Self {
            engine: Engine::new(),
            expected: Store::current().bind_files("expected"),
            compared: RwSignal::new(None),
            failure: RwSignal::new(None),
        };
        let fit = Memo::new(move |_| choices.read().setup.options.fit);
        let latest_job = StoredValue::new(0_u32);
        Effect::new(move || {
            comparer.compared.set(None);
            comparer.failure.set(None);
            latest_job.update_value(|job| *job += 1);
            let words = decoded.with(|decoded| Some((*decoded.as_ref()?.words).clone()));
            let Some(words) = words.filter(|words| !words.segments.is_empty()) else {
                return comparer.engine.cancel();
            };
            let expected = comparer.expected.get();
            let request = ComparePicture {
                panel: panel.get_value().into(),
                words,
                expected: expected.iter().map(JsBytes::new).collect(),
                fit: fit.get(),
            };
            let job = latest_job.get_value();
            spawn_local(async move {
                let outcome = comparer.engine.replace(request).await;
                if latest_job.try_get_value() == Some(job) {
                    comparer.finish(outcome.map_err(as_failure));
                }
            });
        });
        comparer
    }

    /// The verdict on the whole capture. `None` until its pixels have been compared.
    pub(super) fn get_verdict(self, decoded: &Decoded) -> Option<Verdict> {
        let format_verdict = &decoded.report.format_verdict;
        if decoded.words.segments.is_empty() {
            return Some(format_verdict.clone());
        }
        let compared = self.compared.read();
        let compared = compared.as_ref()?;
        Some(add_pixel_check(
            format_verdict,
            compared.comparison.is_some(),
            &compared.findings,
        ))
    }

    fn finish(self, outcome: Result<ComparedPicture, Failure>) {
        match outcome {
            Ok(reply) => self.compared.set(Some(Compared {
                comparison: reply.comparison.0,
                difference: (reply.difference).and_then(|(rgba, width)| Picture::new(&rgba, width)),
                difference_position: reply.difference_position,
                findings: reply.findings,
            })),
            Err(failure) => self.failure.set(Some(failure)),
        }
    }
}

/// Sorts by the count of digits and then by name, so that frame2.png precedes frame10.png.
/// An insertion sort keeps the standard sort out of this module's download.
fn sort_by_name(files: Vec<File>) -> Vec<File> {
    let get_key = |file: &File| {
        let name = file.name();
        (name.bytes().filter(u8::is_ascii_digit).count(), name)
    };
    let mut sorted = Vec::new();
    for file in files {
        let index = sorted.partition_point(|other| get_key(other) <= get_key(&file));
        sorted.insert(index, file);
    }
    sorted
}

pub fn view(bench: Bench) -> AnyView {
    let comparer = bench.captured.comparer;
    let expected = comparer.expected;
    let choose = move |files: Vec<File>| {
        expected.set(sort_by_name(files));
    };
    let chosen =
        move || {
            let names: Vec<_> = expected.read().iter().map(File::name).collect();
            (!names.is_empty()).then(|| view! {
            <span>"Compared with " <b>{names.join(", ")}</b></span>
            <button type="button" on:click=move |_| expected.set(Vec::new())>"Remove"</button>
        })
        };
    let offer = move || {
        let upload = bench.encoder.upload.get();
        let file = upload.filter(|_| expected.read().is_empty())?;
        let label = format!("Compare with {}", file.name());
        Some(
            view! { <button type="button" on:click=move |_| expected.set(vec![(*file).clone()])>{label}</button> },
        )
    };
    view! {
        <Card title="Pixels" class="lvds-compare">
            <FileDrop
                label="Choose the picture that was meant"
                hint="Or one for each frame, in the order of their names. Without one, the test patterns are tried"
                multiple=true
                on_files=choose
            />
            <div class="row">{chosen} {offer}</div>
            <Status engine=comparer.engine doing="Comparing…" />
            {failure(comparer.failure, move || expected.notify())}
            {move || comparer.compared.read().as_ref().map(result)}
        </Card>
    }
    .into_any()
}

fn result(compared: &Compared) -> AnyView {
    let summary = match &compared.comparison {
        Some(comparison) if comparison.wrong_pixels > 0 => "The picture differs",
        Some(_) => "Every compared pixel is right",
        None => "Pixels not checked",
    };
    let counts = compared.comparison.as_ref().map(|comparison| {
        readouts(vec![
            ("Pixels compared", comparison.compared_pixels.to_string()),
            ("Wrong pixels", comparison.wrong_pixels.to_string()),
        ])
    });
    let difference = (compared.comparison.as_ref())
        .zip(compared.difference.clone())
        .and_then(|(comparison, picture)| {
            let first = comparison.first_wrong.as_ref()?;
            Some(difference(first, compared.difference_position, picture))
        });
    view! {
        <p role="status"><b>{summary}</b></p>
        {counts}
        {difference}
    }
    .into_any()
}

/// `position` is that of `first` in `picture`.
fn difference(first: &WrongPixel, position: (u32, u32), picture: Picture) -> AnyView {
    let colour = |hex: &str| {
        let colour = format!("#{hex}");
        view! { <dd><span class="lvds-swatch" style:background=colour.clone()></span>{colour.clone()}</dd> }
    };
    let place = Signal::stored(position);
    view! {
        <div class="lvds-inspect">
            <figure class="lvds-difference">
                {canvas::still("Difference picture", picture.clone())}
                <figcaption class="muted">"Wrong pixels are magenta. Right pixels are dark grey."</figcaption>
            </figure>
            <div class="stack">
                <dl class="readouts">
                    <div><dt>"First wrong pixel"</dt><dd>{format!("x {}, y {}", first.x, first.y)}</dd></div>
                    <div><dt>"Expected"</dt>{colour(&first.expected)}</div>
                    <div><dt>"Received"</dt>{colour(&first.received)}</div>
                </dl>
                {canvas::closeup(place, Signal::stored(Some(picture)))}
            </div>
        </div>
    }
    .into_any()
}
