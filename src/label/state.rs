//! The badge that shows a row's state.

use super::batch::{Batch, Surveyed};
use super::decoder;
use leptos::prelude::*;
use panelsheet_label::State;

/// The current row's state. It is shown beside the box, because someone who scans may not see the table.
pub fn latest(batch: Batch) -> Option<AnyView> {
    let Surveyed { shipment, survey } = &*batch.surveyed.read();
    let codebook = batch.codebook.read_value();
    let row = survey.row(shipment, batch.current.get()?, decoder(&codebook))?;
    let words = format!("Row {}: {}", row.index + 1, row.state().name());
    Some(view! { <span class=badge(row.state())>{words}</span> }.into_any())
}

pub fn badge(state: State) -> &'static str {
    match state {
        State::Bad | State::Duplicate | State::Mismatch | State::NotListed => "badge error",
        State::Check | State::Missing => "badge warning",
        State::Partial => "badge note",
        State::Good | State::Arrived => "badge ok",
    }
}
