//! The timing calculator: it checks a timing, and writes the files that light the panel.

mod editor;
mod export;
mod frame_plot;
mod gauges;
mod import;
mod link_budget;
mod region_plot;
mod session;
mod signal;
mod solver;
mod state;
mod verdict;

use leptos::prelude::*;
use panelsheet_base::finding::Outcome;
use panelsheet_spec::Panel;
use panelsheet_timing::describe_outcome;
use panelsheet_ui::get_tone;
use state::State;
use std::sync::Arc;

panelsheet_host::page!(|name, model| match name {
    "power" => panelsheet_ui::on_panel(model, panelsheet_power_view::view),
    _ => panelsheet_ui::on_panel(model, view),
});

pub fn view(panel: Arc<Panel>) -> AnyView {
    let state = State::new(panel);
    view! {
        <div class="timing stack">
            <div class="timing-columns">
                <div class="stack">{import::view(state)} {editor::view(state)}</div>
                <div class="timing-results">
                    {verdict::headline(state)} {verdict::view(state)} {signal::view(state)} {frame_plot::view(state)}
                </div>
                <div class="timing-moves stack">{solver::view(state)} {region_plot::view(state)}</div>
            </div>
            {export::view(state)}
            {link_budget::view(state)}
        </div>
    }
    .into_any()
}

fn badge(outcome: Outcome) -> AnyView {
    view! { <span class=format!("badge {}", get_tone(outcome))>{describe_outcome(outcome)}</span> }
        .into_any()
}

fn button(class: &'static str, wording: impl Into<String>, act: impl Fn() + 'static) -> AnyView {
    let act: Box<dyn Fn()> = Box::new(act);
    view! { <button type="button" class=class on:click=move |_| act()>{wording.into()}</button> }
        .into_any()
}
