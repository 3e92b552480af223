//! The LVDS workbench: encode a picture, inspect and export it, diagnose faults, and decode back.

mod canvas;
mod controls;
mod decode;
mod diagnose;
mod downloads;
mod encoder;
mod export;
mod js;
mod on_the_bench;
mod pixel;
mod selection;
mod waveform;

use decode::Captured;
use downloads::Downloads;
use encoder::Encoder;
use leptos::prelude::*;
use panelsheet_base::setting;
use panelsheet_host::{Failure, Settings};
use panelsheet_lvds::RawFormat;
use panelsheet_lvds::capture::is_capture;
use panelsheet_lvds::settings::{Choices, Setup};
use panelsheet_lvds_jobs::Sending;
use panelsheet_spec::Panel;
use panelsheet_ui::{Status, Tabs, alert};
use selection::Selection;
use std::sync::Arc;
use web_sys::File;

panelsheet_host::page!(|_, model| panelsheet_ui::on_panel(model, view));

const TABS: &[(&str, &str)] = &[
    ("inspect", "Encode"),
    ("diagnose", "Diagnose"),
    ("decode", "Decode back"),
];

type PanelHandle = StoredValue<Arc<Panel>>;

/// What the parts of the page share.
#[derive(Clone, Copy)]
struct Bench {
    panel: PanelHandle,
    settings: Settings,
    choices: Memo<Choices>,
    encoder: Encoder,
    downloads: Downloads,
    selection: Selection,
    captured: Captured,
    tab: Memo<&'static str>,
}

impl Bench {
    fn show(self, tab: &str) {
        self.settings
            .set("view", (tab != TABS[0].0).then(|| tab.to_owned()));
    }

    /// Sends dropped files to the decoder if they are a capture, and otherwise to the encoder.
    fn take_files(self, files: Vec<File>) {
        let format = self.selection.format.get_untracked();
        // A framebuffer dump is often named like a lane file, but it has a length of its own.
        let is_dump = |file: &File| {
            RawFormat::of_length(file.size() as u64, format.width, format.height).is_some()
        };
        // Not every system has a MIME type for Netpbm files.
        let is_picture =
            |file: &File| file.type_().starts_with("image/") || file.name().ends_with(".ppm");
        let is_decoding = self.tab.get_untracked() == "decode";
        let is_for_decoder =
            |file: &File| is_capture(&file.name()) || is_decoding && !is_picture(file);
        if files
            .iter()
            .any(|file| is_for_decoder(file) && !is_dump(file))
        {
            self.captured.take(files);
            self.show("decode");
        } else if let Some(file) = files.into_iter().next() {
            self.encoder.choose_file(file);
            if self.tab.get_untracked() == "decode" {
                self.show("inspect");
            }
        }
    }
}

pub fn view(panel: Arc<Panel>) -> AnyView {
    let typical = match Choices::typical(&panel) {
        Ok(typical) => typical,
        Err(error) => return alert(error.to_string()),
    };
    let panel = StoredValue::new(panel);
    let settings = Settings::current();
    let choices = Memo::new(move |_| {
        typical
            .clone()
            .with_settings(&panel.read_value(), |key| settings.get(key))
    });
    let encoder = Encoder::new(panel, choices);
    let asked = settings.memo("view");
    let bench = Bench {
        panel,
        settings,
        choices,
        encoder,
        downloads: Downloads::new(panel, encoder),
        selection: Selection::new(settings, choices),
        captured: Captured::new(panel, choices),
        tab: Memo::new(move |_| {
            let tabs: Vec<_> = TABS.iter().map(|&(key, _)| (key, key)).collect();
            let chosen = setting::choice("view", &asked.get().unwrap_or_default(), &tabs);
            chosen.unwrap_or(TABS[0].0)
        }),
    };
    let body = move || match bench.tab.get() {
        "diagnose" => diagnose::view(bench),
        "decode" => decode::view(bench),
        _ => {
            view! { {pixel::view(bench)} {waveform::view(bench)} {export::view(bench)} }.into_any()
        }
    };
    view! {
        <div class="lvds">
            <div class="lvds-side">{controls::picture(bench)} {controls::format(bench)}</div>
            <div class="stack">
                <div class="lvds-bar">
                    <Tabs
                        label="Task"
                        options=TABS
                        value=Signal::derive(move || bench.tab.get().to_owned())
                        on_change=move |tab: String| bench.show(&tab)
                    />
                    <Status engine=encoder.engine doing="Encoding…" />
                </div>
                {body}
            </div>
        </div>
    }
    .into_any()
}

fn sending(panel: PanelHandle, setup: Setup) -> Sending {
    Sending {
        panel: panel.get_value().into(),
        options: setup.options,
        clock_mhz: setup.clock_mhz,
    }
}

/// A message, with a button if trying again can help.
fn failure(
    failure: RwSignal<Option<Failure>>,
    retry: impl Fn() + Send + Sync + 'static,
) -> AnyView {
    let retry = Callback::new(move |()| retry());
    let status = move || {
        failure
            .read()
            .is_some()
            .then(|| view! { <Status error=failure on_retry=retry /> })
    };
    status.into_any()
}

/// Pairs of a name and its value.
fn readouts<Name: Into<String>>(items: Vec<(Name, String)>) -> AnyView {
    let item =
        |(name, value): (Name, String)| view! { <div><dt>{name.into()}</dt><dd>{value}</dd></div> };
    view! { <dl class="readouts">{items.into_iter().map(item).collect_view()}</dl> }.into_any()
}
