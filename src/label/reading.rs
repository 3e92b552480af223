//! One code, drawn split into its fields, with what each means.

use super::batch::Batch;
use super::decoder;
use super::entry::Entry;
use leptos::prelude::*;
use panelsheet_base::finding::{Finding, FindingCode, Severity, Verdict, has_error};
use panelsheet_host::Host;
use panelsheet_label::{Date, Field, Kind, LabelError, Reading, example};
use panelsheet_routes::sheet_route;
use panelsheet_spec::{Catalog, Panel};
use panelsheet_ui::{Findings, alert};
use std::sync::Arc;

/// Replaces a widget's last result when the text is no longer a code. It has the keys of `decodeLabel`'s result.
#[derive(serde::Serialize)]
#[serde(rename_all = "camelCase")]
struct UnreadCode {
    kind: (),
    code: &'static str,
    model: (),
    dates: Vec<()>,
    likely_date: (),
    date_reason: (),
    fields: Vec<()>,
    #[serde(flatten)]
    verdict: Verdict,
}

impl UnreadCode {
    fn new(error: &LabelError) -> Self {
        let finding = Finding::inconclusive(FindingCode::Unreadable, error.to_string());
        Self {
            kind: (),
            code: "",
            model: (),
            dates: Vec::new(),
            likely_date: (),
            date_reason: (),
            fields: Vec::new(),
            verdict: vec![finding].into(),
        }
    }
}

pub fn view(batch: Batch, entry: Entry) -> AnyView {
    let host = Host::current();
    let lit = RwSignal::new(None);
    let explained = move || {
        let codebook = batch.codebook.read_value();
        let (decoder, shown) = (decoder(&codebook), entry.shown.read());
        let reading = if entry.typing.get() {
            decoder.decode_unfinished(&shown)
        } else {
            decoder.decode(&shown)
        };
        match reading {
            Ok(reading) => explain(&reading, lit, host),
            Err(LabelError::Empty) => examples(codebook.catalog(), entry),
            Err(LabelError::ModelName(model)) => model_name(&model, host),
            Err(refusal) => alert(refusal.to_string()),
        }
    };
    Effect::new(move |has_emitted: Option<bool>| {
        match decoder(&batch.codebook.read_value()).decode(&entry.shown.read()) {
            Ok(reading) => host.emit(&reading.summary()),
            Err(error) if has_emitted == Some(true) => host.emit(&UnreadCode::new(&error)),
            Err(_) => return false,
        }
        true
    });
    let announced = move || {
        decoder(&batch.codebook.read_value())
            .decode(&entry.shown.read())
            .ok()
            .map(|reading| headline(&reading))
    };
    view! { <div class="stack label-reading">{explained}</div> <p class="visually-hidden" role="status">{announced}</p> }.into_any()
}

fn examples(catalog: &Catalog, entry: Entry) -> AnyView {
    let button = |panel: &Arc<Panel>| {
        let code = example(panel)?;
        Some(
            view! { <button type="button" class="small" on:click=move |_| entry.fill(code.clone())>{panel.model.clone()}</button> },
        )
    };
    view! {
        <p class="muted">
            "Enter a customer code (23 characters, starting with CM) or its beginning, a factory code (15 characters), "
            "an 11S code (22 characters), a UL factory ID (4 letters) or a model name. Dashes, spaces and case do not matter."
        </p>
        <div class="row label-examples"><span class="muted">"Try a made-up code:"</span>{catalog.panels().iter().map(button).collect_view()}</div>
    }
    .into_any()
}

fn model_name(model: &str, host: Host) -> AnyView {
    view! {
        <div class="row label-headline">
            <h3>{format!("Model name {model}")}</h3>
            <a href=host.href(&sheet_route(model))>{format!("Open the {model} sheet")}</a>
        </div>
        <p class="muted">"For the date and the factory, enter the code of the label's barcode."</p>
    }
    .into_any()
}

fn headline(reading: &Reading) -> String {
    let (length, full, kind) = (
        reading.characters.len(),
        reading.kind.length(),
        reading.kind.name(),
    );
    match reading.panel {
        _ if reading
            .findings
            .iter()
            .any(|finding| finding.code == FindingCode::ModelMismatch) =>
        {
            format!("{kind} of another model than the text names")
        }
        _ if has_error(&reading.findings) => format!("{kind}, not valid"),
        _ if length < full && reading.kind != Kind::Partial => {
            format!("{kind}, unfinished: {length} of {full} characters")
        }
        Some(panel) => format!("{kind} of {}", panel.model),
        None => kind.to_owned(),
    }
}

fn explain(reading: &Reading, lit: RwSignal<Option<usize>>, host: Host) -> AnyView {
    let sheet = reading.sheet().map(|panel| {
        let made_up = example(panel) == Some(reading.code());
        view! {
            {made_up.then(|| view! { <span class="badge warning">"made-up example"</span> })}
            <a href=host.href(&sheet_route(&panel.model))>{format!("Open the {} sheet", panel.model)}</a>
        }
    });
    let fields = reading.all_fields();
    let drawn = fields
        .iter()
        .enumerate()
        .map(|(index, field)| drawn_field(reading, field, index, lit));
    let reached = fields
        .iter()
        .enumerate()
        .filter(|(_, field)| !field.text.is_empty());
    let meanings = reached.map(|(index, field)| meaning_row(field, index, lit));
    let hints = reading.faults.iter().map(|fault| {
        let class = format!("badge {}", tone_of(fault.severity));
        view! { <span class=class>{format!("▲ {}", fault.hint)}</span> }
    });
    view! {
        <div class="row label-headline"><h3 class:error=has_error(&reading.findings)>{headline(reading)}</h3>{sheet}</div>
        // The table says the same, in a form that screen readers can follow.
        <div class="label-strip" aria-hidden="true">{drawn.collect_view()}</div>
        <div class="label-hints" aria-hidden="true">{hints.collect_view()}</div>
        <div class="label-detail">
            <table class="label-fields" aria-label="Fields"><tbody>{meanings.collect_view()}</tbody></table>
            <div class="stack">{dates(reading)}<Findings findings=reading.findings.clone() /></div>
        </div>
    }
    .into_any()
}

fn drawn_field(
    reading: &Reading,
    field: &Field,
    index: usize,
    lit: RwSignal<Option<usize>>,
) -> AnyView {
    let character = |at: usize| {
        let fault = reading.faults.iter().find(|fault| fault.span.contains(&at));
        let (class, text) = match (reading.characters.get(at), fault) {
            (None, _) => ("label-blank", '·'),
            (Some(&c), fault) => (fault.map_or("", |fault| tone_of(fault.severity)), c),
        };
        view! { <span class=class title=fault.map(|fault| fault.hint.clone())>{text.to_string()}</span> }
    };
    view! {
        <div
            class="label-field"
            class:lit=move || lit.get() == Some(index)
            on:mouseenter=move |_| lit.set(Some(index))
            on:mouseleave=move |_| lit.set(None)
        >
            <span class="label-characters">{field.span.clone().map(character).collect_view()}</span>
            <span class="label-name">{field.name}</span>
        </div>
    }
    .into_any()
}

fn meaning_row(field: &Field, index: usize, lit: RwSignal<Option<usize>>) -> AnyView {
    view! {
        <tr
            class:lit=move || lit.get() == Some(index)
            on:mouseenter=move |_| lit.set(Some(index))
            on:mouseleave=move |_| lit.set(None)
        >
            <th scope="row">{field.name}</th>
            <td class="mono">{field.text.clone()}</td>
            <td>{field.meaning.clone()}</td>
        </tr>
    }
    .into_any()
}

fn dates(reading: &Reading) -> Option<AnyView> {
    let reason = reading.date_reason()?;
    let item = |&date: &Date| {
        let likely = reading.likely == Some(date);
        view! {
            <li class:label-likely=likely>
                {date.in_words()} " " {likely.then(|| view! { <span class="badge ok">"most likely"</span> })}
            </li>
        }
    };
    let title = if reading.dates.len() == 1 {
        "Built on"
    } else {
        "Built on one of these days"
    };
    let list = reading.dates.iter().map(item).collect_view();
    Some(view! { <div class="label-dates"><h4>{title}</h4><ul>{list}</ul><p class="muted">{reason}</p></div> }.into_any())
}

fn tone_of(severity: Severity) -> &'static str {
    if severity == Severity::Error {
        "error"
    } else {
        "warning"
    }
}
