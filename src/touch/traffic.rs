//! The capture as a list: everything on the bus, the fingers' events, or only the problems.

use super::{State, input::Loader};
use leptos::prelude::*;
use panelsheet_base::number::counted;
use panelsheet_touch::export::Format;
use panelsheet_touch::{Capture, Contact, Kind, hex};
use panelsheet_ui::{Card, Status, Tabs, VirtualRows};
use std::ops::Range;

const LISTS: &[(&str, &str)] = &[
    ("all", "All"),
    ("events", "Down and up"),
    ("problems", "Problems"),
];
const BYTES_IN_A_ROW: usize = 12;

pub fn view(state: State, loader: Loader) -> AnyView {
    let list = RwSignal::new("all".to_owned());
    // The piece of each row, in order.
    let pieces = Memo::new(move |_| {
        let Some(capture) = state.capture.get() else {
            return Vec::new();
        };
        let all = 0..capture.pieces.len();
        match list.get().as_str() {
            "events" => capture
                .events
                .iter()
                .map(|event| capture.reports[event.report])
                .collect(),
            "problems" => all.filter(|&at| capture.pieces[at].is_problem()).collect(),
            _ => all.collect(),
        }
    });
    let rows = move |range: Range<usize>| {
        let (capture, events) = (state.capture.get(), list.get() == "events");
        let row = |index: usize| {
            let (capture, at) = (
                capture.as_ref()?,
                pieces.with(|pieces| pieces.get(index).copied())?,
            );
            let text = match capture.events.get(index).filter(|_| events) {
                Some(event) => format!("{} {}", event.action.name(), position(event.contact)),
                None => describe(capture, at),
            };
            Some(row(state, capture, at, text))
        };
        range.filter_map(row).collect_view().into_any()
    };
    let count = Signal::derive(move || pieces.with(Vec::len));
    let follow = Signal::derive(move || {
        pieces.with(|pieces| pieces.binary_search(&state.cursor.get()).ok())
    });
    view! {
        <Card title="Traffic">
            <Tabs label="Show" options=LISTS value=list on_change=move |choice| list.set(choice) />
            <VirtualRows label="Traffic" count=count rows=rows follow=follow visible_rows=11 />
            {move || (count.get() == 0).then(|| view! { <p class="muted">"This list is empty for this capture."</p> })}
            <div class="row">
                <button type="button" on:click=move |_| loader.export(Format::Csv)>"Export events as CSV"</button>
                <button type="button" on:click=move |_| loader.export(Format::Json)>"Export events as JSON"</button>
            </div>
            <Status engine=loader.exporter error=loader.export_error doing="Exporting…" />
        </Card>
    }
    .into_any()
}

fn row(state: State, capture: &Capture, at: usize, text: String) -> AnyView {
    let piece = &capture.pieces[at];
    let number = capture.report_at(at).filter(|_| piece.kind == Kind::Report);
    let faults = piece.faults.names().join(", ");
    view! {
        <button
            type="button"
            class="touch-row"
            class:warning=piece.is_problem()
            aria-current=move || (state.cursor.get() == at).then_some("true")
            on:click=move |_| state.cursor.set(at)
        >
            <span>{number.map(|index| (index + 1).to_string())}</span>
            <span>{piece.time.map(|seconds| format!("{seconds:.4} s"))}</span>
            {(!faults.is_empty()).then(|| view! { <strong>{faults}</strong> })}
            <span>{text}</span>
        </button>
    }
    .into_any()
}

fn position(contact: Contact) -> String {
    format!("id {} at {}, {}", contact.id, contact.x, contact.y)
}

fn describe(capture: &Capture, at: usize) -> String {
    let piece = &capture.pieces[at];
    if let Some(index) = capture.report_at(at).filter(|_| piece.kind == Kind::Report) {
        let contacts: Vec<_> = capture.contacts(index).map(position).collect();
        return if contacts.is_empty() {
            "no fingers".to_owned()
        } else {
            contacts.join(" · ")
        };
    }
    let assumed = if piece.kind.is_assumed() {
        " (assumed)"
    } else {
        ""
    };
    let direction = if piece.write { "write to" } else { "read from" };
    let address = piece
        .address
        .map(|address| format!(", {direction} 0x{address:02X}"))
        .unwrap_or_default();
    let more = if piece.len > BYTES_IN_A_ROW {
        format!(" … {}", counted(piece.len, "byte"))
    } else {
        String::new()
    };
    let bytes = hex(&capture.data(piece)[..piece.len.min(BYTES_IN_A_ROW)]);
    format!("{}{assumed}{address}  {bytes}{more}", piece.kind.name())
}
