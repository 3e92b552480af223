//! One packet: its bytes, the bits of the chosen byte, and its contacts.

use super::contacts::{self, assumed};
use super::{State, glass::colour};
use leptos::prelude::*;
use panelsheet_base::number::counted;
use panelsheet_touch::anatomy::{self, Byte, Field};
use panelsheet_touch::{Kind, Report, hex};
use panelsheet_ui::Assumed;

const MAX_BYTES_SHOWN: usize = 512;

pub fn of_capture(state: State) -> AnyView {
    let piece = Memo::new(move |_| {
        let capture = state.capture.get()?;
        let piece = capture.pieces.get(state.cursor.get())?;
        Some((
            piece.kind,
            piece.len,
            capture.data(piece)[..piece.len.min(MAX_BYTES_SHOWN)].to_vec(),
        ))
    });
    let is_report = Memo::new(move |_| matches!(piece.get(), Some((Kind::Report, ..))));
    let is_i2c = Memo::new(move |_| {
        state
            .capture
            .get()
            .is_some_and(|capture| capture.device.is_none())
    });
    let bytes = Signal::derive(move || piece.get().map(|(.., bytes)| bytes).unwrap_or_default());
    let title = move || match piece.get() {
        Some((Kind::Report, ..)) | None => {
            format!("Report {}", state.report.get().unwrap_or(0) + 1)
        }
        Some((kind, len, _)) => format!("{}: {}", counted(len, "byte"), kind.name()),
    };
    let raw = move || {
        let more = piece.get().is_some_and(|(_, len, _)| len > MAX_BYTES_SHOWN);
        view! { <p class="mono">{hex(&bytes.get())} {more.then_some(" …")}</p> }.into_any()
    };
    // The sheet does not describe a USB report's bytes, and Linux events have none.
    let of_device = move || {
        let shown = state.capture.get().zip(state.report.get());
        let fingers = shown.map_or_else(Vec::new, |(capture, index)| {
            capture.contacts(index).collect()
        });
        view! { {(!bytes.with(Vec::is_empty)).then(raw)} {contacts::view(state, fingers, false)} }
            .into_any()
    };
    view! {
        <section class="card">
            <h2>{title}</h2>
            {move || match (is_report.get(), is_i2c.get()) {
                (true, true) => view(state, bytes),
                (true, false) => of_device(),
                (false, _) => raw(),
            }}
        </section>
    }
    .into_any()
}

pub fn view(state: State, bytes: Signal<Vec<u8>>) -> AnyView {
    let layout = state.layout;
    let labelled = Memo::new(move |_| anatomy::label(Report::new(&layout, &bytes.get())));
    let chosen = RwSignal::new(1);
    let cells = (0..layout.wide())
        .map(|at| cell(state, labelled, chosen, at))
        .collect_view();
    let bits = move || {
        labelled.with(|all| {
            Some(bits(
                state,
                chosen.get(),
                all.get(chosen.get()).or(all.first())?,
            ))
        })
    };
    view! {
        <div class="touch-bytes" role="group" aria-label="Bytes">{cells}</div>
        <div class="touch-detail">{bits}</div>
        {move || contents(state, Report::new(&layout, &bytes.get()))}
    }
    .into_any()
}

/// The cells are not rebuilt when the report changes, so they keep the focus.
fn cell(state: State, labelled: Memo<Vec<Byte>>, chosen: RwSignal<usize>, at: usize) -> AnyView {
    let byte = Memo::new(move |_| labelled.with(|all| all.get(at).cloned()));
    let fields = move || byte.get().map(|byte| byte.fields).unwrap_or_default();
    let owner = move || {
        fields()
            .iter()
            .find(|field| field.active && field.width > 1)
            .and_then(|field| field.contact)
    };
    let class = move || {
        let (fields, lit) = (fields(), state.lit.get());
        let mut class = owner().map(colour).unwrap_or_default();
        for (set, name) in [
            (
                fields
                    .iter()
                    .all(|field| field.contact.is_some() && !field.active && field.width > 1),
                " touch-idle",
            ),
            (fields.iter().any(|field| field.wrong), " touch-wrong"),
            (
                lit.is_some() && fields.iter().any(|field| field.contact == lit),
                " touch-lit",
            ),
        ] {
            class += if set { name } else { "" };
        }
        class
    };
    let point = move || {
        chosen.set(at);
        state.lit.set(owner());
    };
    view! {
        <button
            type="button"
            class=class
            hidden=move || byte.with(Option::is_none)
            aria-pressed=move || (chosen.get() == at).to_string()
            on:pointerenter=move |_| point()
            on:focus=move |_| point()
            on:pointerleave=move |_| state.lit.set(None)
            on:blur=move |_| {
                state.lit.try_set(None);
            }
        >
            <small>{(at + 1).to_string()}</small>
            <b>{move || byte.get().map(|byte| hex(&[byte.value]))}</b>
            <small>{move || byte.get().map(|byte| byte.tag)}</small>
        </button>
    }
    .into_any()
}

fn bits(state: State, at: usize, byte: &Byte) -> AnyView {
    let field = |field: &Field| {
        let contact = field.contact.filter(|_| field.active);
        view! {
            <div
                class=contact.map(colour)
                class:touch-wrong=field.wrong
                class:touch-lit=move || contact.is_some() && state.lit.get() == contact
                style:flex-grow=field.width.to_string()
                on:pointerenter=move |_| state.lit.set(contact)
                on:pointerleave=move |_| state.lit.set(None)
            >
                <b>{format!("{:01$b}", field.value, usize::from(field.width))}</b>
                <small>{field.label.clone()} {field.wrong.then_some(": wrong")}</small>
            </div>
        }
    };
    view! {
        <p><strong>{format!("Byte {}. ", at + 1)}</strong> {byte.meaning.clone()}</p>
        <div class="touch-bits">{byte.fields.iter().map(field).collect_view()}</div>
        {byte.assumed.map(|why| view! { <Assumed>{why}</Assumed> })}
    }
    .into_any()
}

fn contents(state: State, report: Report) -> AnyView {
    let buttons: Vec<_> = report.buttons().iter().map(u8::to_string).collect();
    let buttons = if buttons.is_empty() {
        "none".to_owned()
    } else {
        buttons.join(", ")
    };
    let checksum = if report.checksum_ok() {
        "right".to_owned()
    } else {
        format!("wrong, 0x{:02X} expected", report.sum())
    };
    view! {
        <p class="touch-facts">
            <span>"Fingers " <strong>{report.finger_count().to_string()}</strong></span>
            <span>"Buttons " <strong>{buttons}</strong></span>
            <span>"Checksum " <strong>{checksum}</strong> " " {assumed()}</span>
        </p>
        {contacts::view(state, report.contacts().collect(), true)}
    }
    .into_any()
}
