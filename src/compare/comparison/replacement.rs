//! Can B replace A?

use super::{Choice, change_note};
use leptos::prelude::*;
use panelsheet_compare::{Replacement, check_replacement};
use panelsheet_host::{NotReady, Panels, emit};
use panelsheet_ui::{Card, Select, when_loaded};
use serde::Serialize;

/// The result event while there is no pair to judge. Its `answer` and `outcome` are null.
#[derive(Default, Serialize)]
struct NoVerdict {
    answer: (),
    outcome: (),
    ok: bool,
}

/// Returns both models and the verdict, or `None` if the list holds no valid pair.
fn check_pair(
    choice: Choice,
    store: Panels,
) -> Result<Option<([String; 2], Replacement)>, NotReady> {
    let chosen = choice.get();
    let ([fitted, candidate, ..], true) = (&chosen[..], choice.is_pair_known()) else {
        return Ok(None);
    };
    // The catalogue's panels have no sections, and so no doubts.
    let [fitted, candidate] = [fitted, candidate].map(|panel| store.panel(&panel.model));
    let (fitted, candidate) = (fitted?, candidate?);
    let models = [fitted.model.clone(), candidate.model.clone()];
    Ok(Some((models, check_replacement(&fitted, &candidate))))
}

pub fn view(choice: Choice) -> AnyView {
    let swap = move |_| choice.change(&|chosen| chosen.swap(0, 1));
    let store = Panels::current();
    let checked = Memo::new(move |_| check_pair(choice, store));
    Effect::new(move || match checked.get() {
        Ok(Some((_, replacement))) => emit(&replacement),
        Err(NotReady::Loading) => {}
        Ok(None) | Err(_) => emit(&NoVerdict::default()),
    });
    let result = when_loaded(
        move || checked.get(),
        |checked| match checked {
            Some(([fitted, candidate], replacement)) => {
                change_note::view([&fitted, &candidate], replacement)
            }
            None => view! { <p class="muted">"Choose two panels."</p> }.into_any(),
        },
    );
    let candidate = picker(choice, 1, "B, the candidate");
    view! {
        <Card title="Can B replace A?" class="compare-note">
            <div class="row">
                {picker(choice, 0, "A, fitted now")}
                <div hidden=move || choice.get().is_empty()>{candidate}</div>
                <button type="button" disabled=move || choice.get().get(1).is_none() on:click=swap>"Swap"</button>
            </div>
            <div class="stack compare-result" aria-live="polite">{result}</div>
        </Card>
    }
    .into_any()
}

fn picker(choice: Choice, place: usize, label: &'static str) -> AnyView {
    let model = move || choice.get().get(place).map(|panel| panel.model.clone());
    let options = Signal::derive(move || {
        let prompt = model()
            .is_none()
            .then(|| (String::new(), "Choose a panel".to_owned()));
        // With nothing to swap with, the fitted panel cannot become the candidate.
        let taken = choice.get().first().cloned().filter(|_| prompt.is_some());
        let catalog = choice.catalog.get_value();
        let linux_panels = catalog.list_unshadowed_linux_panels();
        let free = catalog.panels().iter().chain(linux_panels).filter(|panel| {
            taken
                .as_ref()
                .is_none_or(|taken| taken.model != panel.model)
        });
        prompt
            .into_iter()
            .chain(free.map(|panel| (panel.model.clone(), choice.label(panel))))
            .collect()
    });
    let pick = move |model: String| choice.put_panel(place, &model);
    let value = Signal::derive(move || model().unwrap_or_default());
    view! { <Select label=label options=options value=value on_change=pick opens_on_key=true /> }
        .into_any()
}
