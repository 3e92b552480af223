//! The packets made so far, as hex or a C array.

use super::{State, input::Loader};
use leptos::prelude::*;
use panelsheet_base::number::counted;
use panelsheet_touch::compose::{MAX_RECORDED, Recording};
use panelsheet_touch::settings;
use panelsheet_ui::{Card, CopyButton, Select, Tabs, download};

const FORMATS: &[(&str, &str)] = &[("txt", "Hex"), ("h", "C array")];
const REPORTS_SHOWN: usize = 50;

pub fn view(
    state: State,
    recording: RwSignal<Recording>,
    length: RwSignal<usize>,
    loader: Loader,
) -> AnyView {
    let layout = state.layout;
    let format = RwSignal::new("txt".to_owned());
    let write = move |recording: &Recording| match format.get().as_str() {
        "h" => recording.c_array(&layout, length.get()),
        _ => recording.hex(&layout, length.get()),
    };
    let text = Signal::derive(move || recording.with(write));
    let count = Memo::new(move |_| recording.with(|recording| recording.frames.len()));
    let shown = Memo::new(move |_| {
        let frames = recording.with(|recording| {
            recording
                .frames
                .iter()
                .take(REPORTS_SHOWN)
                .cloned()
                .collect()
        });
        Recording {
            frames,
            ..Recording::default()
        }
    });
    let note = move || match count.get() {
        0 => "There are no reports yet. Each change on the glass adds a report.".to_owned(),
        MAX_RECORDED => {
            format!("The recording is full at {MAX_RECORDED} reports. Save it, then clear it.")
        }
        count if count > REPORTS_SHOWN => {
            format!("{count} reports, of which the first {REPORTS_SHOWN} are shown.")
        }
        count => format!("{}.", counted(count, "report")),
    };
    let save = move |_| {
        download(
            &format!("touch-reports.{}", format.get()),
            "text/plain",
            text.get().as_bytes(),
        )
    };
    let decode = move |_| {
        loader.open_text("Your recording", text.get());
        state.settings.set(settings::VIEW, None);
    };
    let is_empty = Memo::new(move |_| count.get() == 0);
    let result = move || {
        view! {
            <pre class="touch-output" tabindex="0" role="group" aria-label="Packets">{move || shown.with(write)}</pre>
            <div class="row">
                <CopyButton text=text />
                <button type="button" class="small" on:click=save>"Download"</button>
                <button type="button" class="small" on:click=decode>"Play it back"</button>
                <button type="button" class="small" on:click=move |_| recording.set(Recording::default())>"Clear"</button>
            </div>
        }
    };
    let lengths = [layout.long, layout.short]
        .map(|length| (length.to_string(), counted(length, "byte")))
        .to_vec();
    view! {
        <Card title="Packets">
            <div class="row">
                <Tabs label="Format" options=FORMATS value=format on_change=move |choice| format.set(choice) />
                <Select
                    label="Length"
                    hide_label=true
                    options=lengths
                    value=Signal::derive(move || length.get().to_string())
                    on_change=move |choice: String| length.set(choice.parse().unwrap_or(layout.long))
                />
            </div>
            <p class="muted">{note}</p>
            {move || (!is_empty.get()).then(result)}
        </Card>
    }
    .into_any()
}
