//! The seven values that make a panel, typed in.

use super::assumptions::{LINK_OPTIONS, list_mapping_options};
use super::state::{State, Then};
use leptos::{ev::SubmitEvent, prelude::*};
use panelsheet_host::Store;
use panelsheet_spec::own_panel::{Field, Form, FormError};
use panelsheet_ui::{Card, Select, TextField, options};

const FIELDS: [Field; 8] = [
    Field::Model,
    Field::Width,
    Field::Height,
    Field::Links,
    Field::Mapping,
    Field::Clock,
    Field::HTotal,
    Field::VTotal,
];

fn bind_form(store: Store) -> RwSignal<Form> {
    const FORM_KEY: &str = "form";
    let mut form = Form::default();
    for (field, text) in FIELDS
        .into_iter()
        .zip(store.get_value::<[String; 8]>(FORM_KEY))
    {
        form.set(field, text);
    }
    let form = RwSignal::new(form);
    Effect::new(move || {
        store.set_value(
            FORM_KEY,
            &FIELDS.map(|field| form.read().get(field).to_owned()),
        )
    });
    form
}

pub fn view(state: State) -> AnyView {
    let form = bind_form(Store::current());
    let errors = RwSignal::new(Vec::<FormError>::new());
    let value = move |field| Signal::derive(move || form.with(|form| form.get(field).to_owned()));
    let error = move |field| {
        let find = move |errors: &Vec<FormError>| {
            Some(
                errors
                    .iter()
                    .find(|error| error.field == field)?
                    .message
                    .clone(),
            )
        };
        Signal::derive(move || errors.with(find))
    };
    let setter = move |field| {
        Callback::new(move |text: String| {
            form.update(|form| form.set(field, text));
            errors.update(|errors| errors.retain(|error| error.field != field));
        })
    };
    let text = move |field, label: &'static str, unit: &'static str| {
        view! { <TextField label=label unit=unit numeric=field != Field::Model value=value(field) error=error(field) on_input=setter(field) /> }.into_any()
    };
    // Nothing is chosen for the user: a wrong number of links or a wrong mapping looks like a fact.
    let choice = move |field, label: &'static str, choices: &[(&str, &str)]| {
        let choices = options([("", "Choose…")].into_iter().chain(choices.iter().copied()));
        view! {
            <div>
                <Select label=label options=choices value=value(field) on_change=setter(field) />
                <span class="field-error" aria-live="polite">{error(field)}</span>
            </div>
        }
        .into_any()
    };
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        match form.with_untracked(Form::file) {
            Ok(file) => state.open(file, Then::AddIfNew),
            Err(faults) => {
                state.withdraw_verdict();
                errors.set(faults);
            }
        }
    };
    view! {
        <Card title="From seven values">
            <form class="stack" on:submit=submit>
                <div class="add-fields">
                    {text(Field::Model, "Model", "")}
                    {text(Field::Width, "Width", "pixels")}
                    {text(Field::Height, "Height", "pixels")}
                    {choice(Field::Links, "Links", &LINK_OPTIONS)}
                    {choice(Field::Mapping, "Mapping", &list_mapping_options())}
                    {text(Field::Clock, "Clock per link", "MHz")}
                    {text(Field::HTotal, "Horizontal total", "clocks")}
                    {text(Field::VTotal, "Vertical total", "lines")}
                </div>
                <p class="muted">
                    "Datasheets count the clock and the horizontal total for one link. With two links, these are half the values of a Linux mode. "
                    "Four links and 10-bit colour are not supported."
                </p>
                <div><button type="submit">"Add from these values"</button></div>
            </form>
        </Card>
    }
    .into_any()
}
