//! A shipment's counts by model, month, site and IC vendor.

use leptos::prelude::*;
use panelsheet_base::number::grouped;
use panelsheet_label::{Count, Survey, Tally};

pub fn view(survey: &Survey) -> Option<AnyView> {
    survey.tallies.first()?.counts.first()?;
    let view = view! {
        <div class="label-tallies">{survey.tallies.iter().map(tally).collect_view()}</div>
        <p class="muted">
            "Counts leave out bad rows and repeats, and include listed panels that are missing. Months use the most likely date. A year such as 20?4 means that the decade is unknown."
        </p>
    };
    Some(view.into_any())
}

fn tally(tally: &Tally) -> AnyView {
    let most = tally
        .counts
        .iter()
        .map(|count| count.rows)
        .max()
        .unwrap_or(1);
    let line = |count: &Count| {
        view! {
            <li style:background-size=format!("{}% 100%", u64::from(count.rows) * 100 / u64::from(most))>
                <span>{count.name.clone()}</span>
                " "
                <b>{grouped(count.rows as usize)}</b>
            </li>
        }
    };
    view! {
        <div>
            <h3>{tally.title.clone()}</h3>
            <ul tabindex="0" aria-label=format!("Count by {}", tally.title)>{tally.counts.iter().map(line).collect_view()}</ul>
        </div>
    }
    .into_any()
}
