//! The timing as the files that light the panel.

use super::state::Import;
use super::{State, button};
use leptos::prelude::*;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::setting;
use panelsheet_host::href;
use panelsheet_timing::export::{ExportError, Exported, Format, export, out_of_spec_warning};
use panelsheet_ui::{Card, CopyButton, Findings, Tabs, alert, download};

const FORMAT_KEY: &str = "format";
const DEFAULT_FORMAT: Format = Format::Dts;

const TABS: [(&str, &str); Format::ALL.len()] = {
    let mut tabs = [("", ""); Format::ALL.len()];
    let mut index = 0;
    while index < tabs.len() {
        tabs[index] = (Format::ALL[index].name(), Format::ALL[index].title());
        index += 1;
    }
    tabs
};

fn chosen(state: State) -> Result<Format, String> {
    let choices = Format::ALL.map(|format| (format.name(), format));
    let text = state.settings.get(FORMAT_KEY);
    text.map_or(Ok(DEFAULT_FORMAT), |text| {
        setting::choice(FORMAT_KEY, &text, &choices)
    })
}

pub fn format(state: State) -> Format {
    chosen(state).unwrap_or(DEFAULT_FORMAT)
}

/// The format's name inside a sentence.
pub fn noun(format: Format) -> String {
    match format {
        Format::Dts | Format::Modeline => format.title().to_lowercase(),
        _ => format.title().to_owned(),
    }
}

fn exported(state: State) -> Result<Exported, ExportError> {
    let draft = state.draft.get();
    export(
        &state.panel(),
        &draft.timing,
        draft.porches(&state.panel()).as_ref(),
        format(state),
    )
}

pub fn refusal(state: State) -> Option<AnyView> {
    exported(state).err().map(|error| alert(error.to_string()))
}

pub fn save(state: State) {
    if let Ok(file) = untrack(|| exported(state)) {
        download(&file.file_name, file.mime, &file.bytes);
    }
}

pub fn view(state: State) -> AnyView {
    let choose = move |name: String| {
        let name = Some(name).filter(|name| name != DEFAULT_FORMAT.name());
        state.settings.set(FORMAT_KEY, name);
    };
    let file = Memo::new(move |_| exported(state));
    let result = move || match file.get() {
        Err(error) => alert(error.to_string()),
        Ok(file) => {
            let text = as_text(&file);
            view! {
                <div class="row timing-save">
                    {button("small primary", format!("Download {}", file.file_name), move || save(state))}
                    <CopyButton text=text.clone() label=if file.is_text { "Copy" } else { "Copy as hex" } />
                </div>
                <Findings findings=file.findings />
                <pre tabindex="0" role="group" aria-label=file.file_name>{text}</pre>
            }
            .into_any()
        }
    };
    view! {
        <Card title="Export" class="timing-export">
            <Tabs
                label="Format"
                options=TABS.as_slice()
                value=Signal::derive(move || format(state).name().to_owned())
                on_change=choose
            />
            <Findings findings=Signal::derive(move || warnings(state)) />
            {result}
            <p><a href=move || href(&state.build_bringup_route())>"Get a firmware header and a bring-up checklist for this timing"</a></p>
        </Card>
    }
    .into_any()
}

fn warnings(state: State) -> Vec<Finding> {
    let mut warnings = Vec::from_iter(
        chosen(state)
            .err()
            .map(|error| Finding::warning(FindingCode::Setting, error)),
    );
    if state.is_detached() {
        let message = "This export holds the previous timing, because the imported mode cannot be loaded. Press Repair first.";
        warnings.push(Finding::warning(FindingCode::OtherTiming, message));
    }
    if state.import.get() == Some(Import::Unreadable) {
        let message = "This export holds the previous timing, because the input cannot be read.";
        warnings.push(Finding::warning(FindingCode::OtherTiming, message));
    }
    warnings.extend(out_of_spec_warning(&state.panel(), &state.timing()));
    warnings
}

fn as_text(file: &Exported) -> String {
    if file.is_text {
        return String::from_utf8_lossy(&file.bytes).into_owned();
    }
    let line = |bytes: &[u8]| {
        let pairs: Vec<_> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        pairs.join(" ") + "\n"
    };
    file.bytes.chunks(16).map(line).collect()
}
