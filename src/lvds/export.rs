//! Files for simulators.

use super::Bench;
use super::downloads::Download;
use leptos::prelude::*;
use panelsheet_base::number::parse_count;
use panelsheet_lvds::export::{ExportKind, RUN_COMMAND};
use panelsheet_lvds_jobs::FrameFile;
use panelsheet_ui::{Card, CopyButton, TextField};
use std::ops::RangeInclusive;

pub fn view(
    Bench {
        settings,
        downloads,
        selection,
        ..
    }: Bench,
) -> AnyView {
    let text = move |key, default: &str| settings.get(key).unwrap_or_else(|| default.to_owned());
    let lines = move || selection.format.read().v_total;
    let (first_text, count_text) = (
        Signal::derive(move || text("firstline", "0")),
        Signal::derive(move || text("lines", "4")),
    );
    let first = Memo::new(move |_| within(&first_text.get(), 0..=lines() - 1));
    let count =
        Memo::new(move |_| within(&count_text.get(), 1..=lines() - first.get().unwrap_or(0)));
    let field = move |key: &'static str,
                      label: &str,
                      text: Signal<String>,
                      read: Memo<Result<u32, String>>| {
        let error = Signal::derive(move || read.get().err());
        view! { <TextField label=label numeric=true value=text error=error on_input=move |text| settings.set(key, Some(text)) /> }
    };
    let button = move |wording: &'static str, kind: Signal<Option<ExportKind>>| {
        let ask = move |_| {
            kind.get_untracked()
                .into_iter()
                .for_each(|kind| downloads.ask(Download::Frame(FrameFile::Export(kind))))
        };
        view! { <button type="button" disabled=move || kind.read().is_none() on:click=ask>{wording}</button> }
    };
    let vcd = Signal::derive(move || {
        Some(ExportKind::Vcd {
            first: first.get().ok()?,
            count: count.get().ok()?,
        })
    });
    view! {
        <Card title="Export">
            <div class="columns">
                <div class="stack">
                    <p>
                        <strong>"Simulation. "</strong>
                        "You get a Verilog module that plays this frame on serial outputs, its words for "
                        <code>"$readmemh"</code>", and a bench to put your receiver in."
                    </p>
                    <div class="row">
                        {button("Download simulation", Signal::stored(Some(ExportKind::Simulation)))}
                        {button("Words only", Signal::stored(Some(ExportKind::Words)))}
                        {button("Module only", Signal::stored(Some(ExportKind::Player)))}
                    </div>
                    <p class="lvds-command"><code>{RUN_COMMAND}</code><CopyButton text=RUN_COMMAND /></p>
                </div>
                <div class="stack">
                    <p><strong>"VCD. "</strong>"You get a range of lines with true bit times, for a waveform viewer such as GTKWave."</p>
                    <div class="lvds-fields">
                        {field("firstline", "First line", first_text, first)}
                        {field("lines", "Lines", count_text, count)}
                    </div>
                    <div class="row">{button("Download VCD", vcd)}</div>
                </div>
            </div>
            {downloads.status(|download| matches!(download, Download::Frame(FrameFile::Export(_))))}
        </Card>
    }
    .into_any()
}

fn within(text: &str, range: RangeInclusive<u32>) -> Result<u32, String> {
    let count = parse_count(text).ok().filter(|count| range.contains(count));
    count.ok_or_else(|| {
        format!(
            "Use a whole number from {} to {}.",
            range.start(),
            range.end()
        )
    })
}
