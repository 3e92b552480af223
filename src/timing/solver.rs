//! Takes what the source can do, and offers the timings that it reaches.

use super::{State, badge, button};
use leptos::prelude::*;
use panelsheet_base::number::show;
use panelsheet_timing::{
    ClockChoice, SolveError, Want, Wish, clock_choices, describe, grade, solve,
};
use panelsheet_ui::{Card, TextField};

/// Each field's label and unit.
const FIELDS: [(Wish, &str, &str); 6] = [
    (Wish::FrameRate, "Wanted frame rate", "Hz"),
    (Wish::Clock, "Source’s only pixel clock", "MHz"),
    (Wish::MaxClock, "Source’s maximum", "MHz"),
    (Wish::Step, "Source’s clock step", "MHz"),
    (Wish::Parent, "Parent clock, to be divided", "MHz"),
    (Wish::Clocks, "List of possible clocks", "MHz"),
];

pub fn view(state: State) -> AnyView {
    let want = Memo::new(move |_| {
        let mut want = Want::default();
        FIELDS
            .iter()
            .try_for_each(|(wish, ..)| want.set(*wish, &text(state, *wish)))
            .ok()?;
        Some(want).filter(|want| *want != Want::default())
    });
    let answer = move || {
        let refusal = |error: SolveError| {
            view! { <p class="finding error">{error.to_string()}</p> }.into_any()
        };
        Some(answer(state, &want.get()?).unwrap_or_else(refusal))
    };
    view! {
        <Card title="Solve">
            <p class="muted">
                "Fill in any of these to find the timing that is nearest to typical. Clocks count the whole panel. A parent clock is divided by a whole number."
            </p>
            <div class="timing-wishes">{FIELDS.map(|(wish, label, unit)| field(state, wish, label, unit))}</div>
            <div class="timing-answer" role="status">{answer}</div>
        </Card>
    }
    .into_any()
}

fn answer(state: State, want: &Want) -> Result<AnyView, SolveError> {
    let panel = state.panel();
    if want.has_clock_choices() {
        let rows: Vec<_> = clock_choices(&panel, want)?
            .into_iter()
            .map(|choice| row(state, choice))
            .collect();
        return Ok(view! {
            <p class="muted">"The source can make these clocks. Choose one to load its timing."</p>
            <ul class="timing-modes timing-choices">{rows}</ul>
        }
        .into_any());
    }
    let timing = solve(&panel, want)?;
    Ok(view! {
        <p>{badge(grade(&panel, &timing))} " " {describe(&panel, &timing)}</p>
        {button("primary", "Use this timing", move || state.move_to(timing))}
    }
    .into_any())
}

fn row(state: State, choice: ClockChoice) -> AnyView {
    let (panel, timing) = (state.panel(), choice.timing);
    let divider = choice
        .divider
        .map_or(String::new(), |divider| format!(" (÷ {divider})"));
    let clock = format!(" {} MHz{divider} ", show(choice.pixel_clock_mhz, 4));
    let mode = timing.to_mode(&panel);
    let result = format!(
        "gives {} Hz, total {} × {}",
        show(choice.frame_rate_hz, 2),
        mode.h_total,
        mode.v_total
    );
    view! {
        <li>
            <button type="button" on:click=move |_| state.move_to(timing)>
                {badge(grade(&panel, &timing))} <strong>{clock}</strong> {result}
            </button>
        </li>
    }
    .into_any()
}

fn text(state: State, wish: Wish) -> String {
    state.settings.get(wish.key()).unwrap_or_default()
}

fn field(state: State, wish: Wish, label: &'static str, unit: &'static str) -> AnyView {
    view! {
        <TextField
            label=label
            unit=unit
            numeric=wish != Wish::Clocks
            value=Signal::derive(move || text(state, wish))
            error=Signal::derive(move || Want::default().set(wish, &text(state, wish)).err())
            on_input=move |text: String| state.settings.set(wish.key(), Some(text).filter(|text| !text.is_empty()))
        />
    }
    .into_any()
}
