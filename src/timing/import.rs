//! Takes a pasted or dropped timing, and lists its modes with their verdicts.

use super::session::persist_import;
use super::state::Import;
use super::{State, badge};
use leptos::{prelude::*, task::spawn_local};
use panelsheet_base::finding::Outcome;
use panelsheet_base::number::show;
use panelsheet_base::text::excerpt;
use panelsheet_host::{Engine, EngineError, Failure, Store};
use panelsheet_jobs::JsBytes;
use panelsheet_timing::read::Reading;
use panelsheet_timing::{Mode, check_mode};
use panelsheet_timing_jobs::ReadTiming;
use panelsheet_ui::{Card, FileDrop, Findings, Status};
use web_sys::File;

const PLACEHOLDER: &str = "Paste a modeline, a log, a device tree, a patch, a C struct, a vendor’s configuration or an EDID";

#[derive(Clone)]
struct Input {
    source: JsBytes,
    /// The file's name with a colon after it, or nothing for pasted text.
    prefix: String,
    /// Whether the mode that the source uses replaces the timing on the page.
    loads: bool,
}

impl Input {
    fn pasted(text: &str, loads: bool) -> Option<Self> {
        (!text.trim().is_empty()).then(|| Self {
            source: text.as_bytes().into(),
            prefix: String::new(),
            loads,
        })
    }

    fn from_file(file: &File, loads: bool) -> Self {
        Self {
            source: JsBytes::new(file),
            prefix: format!("{}: ", excerpt(&file.name())),
            loads,
        }
    }
}

pub fn view(state: State) -> AnyView {
    let engine = Engine::new();
    let listed = RwSignal::new(None::<(String, Reading)>);
    let error = RwSignal::new(None::<Failure>);
    let latest = StoredValue::new_local(None::<Input>);
    let start = move |input: Option<Input>| {
        latest.set_value(input.clone());
        error.set(None);
        listed.set(None);
        let Some(Input {
            source,
            prefix,
            loads,
        }) = input
        else {
            engine.cancel();
            return state.forget_import();
        };
        if loads {
            state.set_import(Import::Pending);
        }
        spawn_local(async move {
            match engine.replace(ReadTiming { source }).await {
                Ok(reading) => {
                    if let Some(mode) = reading.first_for(&state.panel()).filter(|_| loads) {
                        state.pick(mode.clone());
                    }
                    listed.set(Some((prefix, reading)));
                }
                Err(EngineError::Failed(failure)) => {
                    if loads {
                        state.set_import(Import::Unreadable);
                    }
                    error.set(Some(Failure {
                        message: prefix + &failure.message,
                        ..failure
                    }));
                }
                Err(EngineError::Cancelled) => {}
            }
        });
    };
    let store = Store::current();
    let (text, files) = (store.bind_text("text"), store.bind_files("file"));
    persist_import(state, store);
    // A stored source is only listed, because the settings hold a timing that may have been edited.
    // The exception is a source that was still being read.
    let loads = state.import.get_untracked() == Some(Import::Pending);
    let stored_input = match files.read_untracked().first() {
        Some(file) => Some(Input::from_file(file, loads)),
        None => Input::pasted(&text.read_untracked(), loads),
    };
    if stored_input.is_some() {
        start(stored_input);
    }
    let on_text = move |event| {
        files.set(Vec::new());
        text.set(event_target_value(&event));
        start(Input::pasted(&text.get_untracked(), true));
    };
    let on_files = move |chosen: Vec<File>| {
        if let Some(file) = chosen.into_iter().next() {
            start(Some(Input::from_file(&file, true)));
            files.set(vec![file]);
        }
    };
    let retry = Callback::new(move |()| start(latest.get_value()));
    let result = move || {
        listed
            .get()
            .map(|(prefix, reading)| list(state, &prefix, reading))
    };
    view! {
        <Card title="Import" class="timing-import">
            <textarea
                rows="3"
                aria-label="Paste a timing"
                placeholder=PLACEHOLDER
                spellcheck="false"
                autocomplete="off"
                prop:value=text
                on:input=on_text
            ></textarea>
            <FileDrop label="Choose a file" hint="or drop it here" whole_tool=true on_files=on_files />
            <Status engine=engine error=error doing="Reading…" on_retry=retry />
            {result}
        </Card>
    }
    .into_any()
}

fn list(state: State, from: &str, reading: Reading) -> AnyView {
    let (source, count) = (format!("{from}{}", reading.format), reading.modes.len());
    let heading = move || match count {
        1 if state.mode.with(Option::is_some) => format!("{source}, 1 mode."),
        1 => format!("{source}, 1 mode. Choose it to load it."),
        _ => format!("{source}, {count} modes. Choose one to load it."),
    };
    let rows: Vec<_> = reading
        .modes
        .into_iter()
        .map(|mode| row(state, mode))
        .collect();
    view! {
        <p class="muted" role="status">{heading}</p>
        <ul class="timing-modes">{rows}</ul>
        <Findings findings=reading.findings />
    }
    .into_any()
}

fn row(state: State, mode: Mode) -> AnyView {
    let (outcome, faults) = match check_mode(&state.panel(), &mode) {
        Ok(result) => {
            let findings = result.verdict.findings().iter();
            let faults = findings.filter(|finding| finding.outcome() != Outcome::Pass);
            let codes: Vec<_> = faults.map(|finding| finding.code.as_str()).collect();
            (result.verdict.outcome(), codes.join(", "))
        }
        Err(error) => (Outcome::Fail, error.to_string()),
    };
    let (scan, unit) = match mode.interlaced {
        true => (" interlaced", "fields/s"),
        false => ("", "Hz"),
    };
    let size = format!(" {} × {}{scan} ", mode.h_active, mode.v_active);
    let numbers = format!(
        "{} {unit}, {} MHz, total {} × {} ",
        show(mode.refresh_hz(), 2),
        show(mode.pixel_clock_mhz, 3),
        mode.h_total,
        mode.v_total
    );
    let native = mode.preferred.then(|| "native mode".to_owned());
    let unused = mode.unused.then(|| "not in use".to_owned());
    let remarks = [mode.name.clone(), native, unused, Some(faults)]
        .into_iter()
        .flatten();
    let remarks: Vec<String> = remarks.filter(|remark| !remark.is_empty()).collect();
    let own = mode.clone();
    let is_picked = move || {
        state
            .mode
            .with(|picked| picked.as_ref() == Some(&own))
            .to_string()
    };
    view! {
        <li>
            <button type="button" aria-pressed=is_picked on:click=move |_| state.pick(mode.clone())>
                {badge(outcome)}
                <strong>{size}</strong>
                {numbers}
                <span class="muted">{remarks.join(" · ")}</span>
            </button>
        </li>
    }
    .into_any()
}
