//! A control for each value that the draft had to assume.

use super::intake::Intake;
use super::state::Then;
use leptos::prelude::*;
use panelsheet_spec::{Mapping, Panel};
use panelsheet_timing::panel_draft::DraftOptions;
use panelsheet_ui::{Select, options};

pub const LINK_OPTIONS: [(&str, &str); 2] = [("1", "Single link"), ("2", "Dual link")];

pub fn list_mapping_options() -> Vec<(&'static str, &'static str)> {
    (Mapping::ALL.iter())
        .map(|mapping| (mapping.name(), mapping.name()))
        .collect()
}

/// One field of [`DraftOptions`].
struct Assumption {
    /// The key in `Panel::assumed`.
    key: &'static str,
    label: &'static str,
    choices: Vec<(&'static str, &'static str)>,
    get_drafted: fn(&Panel) -> String,
    get_chosen: fn(&DraftOptions) -> Option<String>,
    set_chosen: fn(&mut DraftOptions, &str),
}

pub fn view(intake: Intake) -> AnyView {
    let links = Assumption {
        key: "lvds.links",
        label: "Links of this draft",
        choices: LINK_OPTIONS.to_vec(),
        get_drafted: |panel| panel.lvds.links.to_string(),
        get_chosen: |options| Some(options.links?.to_string()),
        set_chosen: |options, value| options.links = value.parse().ok(),
    };
    let mapping = Assumption {
        key: "lvds.mapping",
        label: "Mapping of this draft",
        choices: list_mapping_options(),
        get_drafted: |panel| panel.lvds.mapping.value.name().to_owned(),
        get_chosen: |options| Some(options.mapping?.name().to_owned()),
        set_chosen: |options, value| {
            options.mapping = (Mapping::ALL.into_iter()).find(|mapping| mapping.name() == value);
        },
    };
    view! { {render_control(intake, links)} {render_control(intake, mapping)} }.into_any()
}

fn render_control(intake: Intake, assumption: Assumption) -> AnyView {
    let Assumption {
        key,
        label,
        choices,
        get_drafted,
        get_chosen,
        set_chosen,
    } = assumption;
    let state = intake.state;
    let chosen = Memo::new(move |_| get_chosen(&intake.options.read()));
    // The assumed value and the reason. They stay while a new draft is read, and so does the focus.
    let assumed =
        Memo::new(
            move |last: Option<&Option<(String, String)>>| match state.outcome.get() {
                Some(Ok(panel)) => Some((get_drafted(&panel), panel.assumed.get(key)?.clone())),
                _ => last.cloned().flatten(),
            },
        );
    let is_shown = Memo::new(move |_| {
        let is_draft = state.file.read().as_ref() == Some(&*intake.drafted_file.read());
        is_draft && (chosen.read().is_some() || assumed.read().is_some())
    });
    let select_options = Signal::derive(move || {
        let value = assumed.get().map(|(value, _)| value);
        let choice = choices
            .iter()
            .find(|(name, _)| Some(*name) == value.as_deref());
        let wording = choice.map_or("Not known".to_owned(), |(_, wording)| {
            format!("Assumed: {wording}")
        });
        options(
            [("", wording.as_str())]
                .into_iter()
                .chain(choices.iter().copied()),
        )
    });
    let choose = move |value: String| {
        intake.options.update(|options| set_chosen(options, &value));
        intake.draft(Some(match state.is_file_added() {
            true => Then::AddOrReplace,
            false => Then::Wait,
        }));
    };
    let control = move || {
        view! {
            <div class="add-assumption">
                <Select label=label options=select_options value=Signal::derive(move || chosen.get().unwrap_or_default()) on_change=choose />
                <p class="muted">{move || assumed.get().map(|(_, reason)| reason)}</p>
            </div>
        }
    };
    (move || is_shown.get().then(control)).into_any()
}
