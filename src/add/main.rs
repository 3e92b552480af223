//! The page where users add a panel of their own, and the page of all stored data.

mod archive;
mod assumptions;
mod editor;
mod form;
mod history;
mod import;
mod intake;
mod linked_files;
mod list;
mod panel_text;
mod state;
mod storage;
mod verdict;

use leptos::prelude::*;
use panelsheet_base::text::excerpt;
use panelsheet_host::{Failure, Settings};
use panelsheet_spec::own_panel::link;
use panelsheet_ui::Status;
use state::{State, Then};

panelsheet_host::page!(|name, _| match name {
    "datasheet" => panelsheet_datasheet_view::view(),
    "storage" => storage::view(),
    _ => view(),
});

pub fn view() -> AnyView {
    let state = State::new();
    let intake = intake::Intake::new(state);
    follow_settings(state);
    view! {
        <div class="stack add">
            <div class="columns">{intake::view(intake)} {form::view(state)}</div>
            <Status engine=state.engine error=state.failure doing="Reading…" on_retry=move |()| state.check(Then::Wait) />
            {editor::view(intake)}
            {list::view(state)}
        </div>
    }
    .into_any()
}

/// `file` carries a panel, and `edit` names a stored one. Each is used once, and leaves the address.
fn follow_settings(state: State) {
    let settings = Settings::current();
    let (carried, edited) = (settings.memo("file"), settings.memo("edit"));
    let refuse = move |message: String| {
        untrack(|| state.withdraw_verdict());
        state.failure.set(Some(Failure::from(message)));
    };
    Effect::new(move || match (carried.get(), edited.get()) {
        (Some(setting), _) => match link::read(&setting) {
            Ok(file) => {
                settings.set("file", None);
                untrack(|| state.open(file, Then::Open));
            }
            Err(message) => refuse(message),
        },
        (None, Some(model)) => match untrack(|| state.stored.find(&model)) {
            Some(own) => {
                settings.set("edit", None);
                untrack(|| state.resume_editing(own));
            }
            None => refuse(format!(
                "This browser holds no panel “{}”.",
                excerpt(&model)
            )),
        },
        (None, None) => {}
    });
}
