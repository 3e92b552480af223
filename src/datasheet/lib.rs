//! The datasheet tool: a panel's values beside the PDF that they were read from.

mod intake;
mod result;
mod row;
mod state;
mod values;
mod viewer;

use leptos::prelude::*;
use state::State;

pub fn view() -> AnyView {
    let state = State::new();
    let render_draft = move || {
        let reading = state.reading.get()?;
        let viewer =
            (!reading.page_sizes.is_empty()).then(|| viewer::render_viewer(state, &reading));
        Some(view! {
            <div class="datasheet-columns">
                <div class="stack">{values::render_values(state, &reading)} {result::render_result(state)}</div>
                {viewer}
            </div>
        })
    };
    view! { <div class="stack datasheet">{intake::render_intake(state)} {render_draft}</div> }
        .into_any()
}
