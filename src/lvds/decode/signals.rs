//! Which signal was taken for each role and why, with a way to choose another.

use super::Captured;
use leptos::prelude::*;
use panelsheet_lvds::capture::{Assignment, Form};
use panelsheet_ui::{self as ui, Card, Select, TextField};

/// Ten longer lists would stall the page.
const MOST_OPTIONS: usize = 100;

pub fn view(captured: Captured) -> AnyView {
    let filter = RwSignal::new(String::new());
    let matches = Memo::new(move |_| {
        let (decoded, filter) = (
            captured.last_decoded.read(),
            filter.read().to_ascii_lowercase(),
        );
        let all = decoded.iter().flat_map(|decoded| &decoded.report.signals);
        let found = all.filter(|path| path.to_ascii_lowercase().contains(filter.trim()));
        found.take(MOST_OPTIONS + 1).cloned().collect::<Vec<_>>()
    });
    let found_form = Memo::new(move |_| captured.last_decoded.read().as_ref()?.report.form);
    // The user may look at another form's roles before choosing a signal for one of them.
    let asked_form = RwSignal::new(None);
    let form = Memo::new(move |_| {
        asked_form
            .get()
            .or(found_form.get())
            .unwrap_or(Form::Serial)
    });
    Effect::new(move || {
        found_form.track();
        asked_form.set(None);
    });
    let choice = move |role: &'static str| {
        let found = Memo::new(move |_| {
            let decoded = captured.last_decoded.read();
            let report = &decoded.as_ref()?.report;
            let found = report.assigned.iter().find(|found| found.role == role);
            found.filter(|_| report.form == Some(form.get())).cloned()
        });
        role_view(role, found, matches, move |path| {
            assign(captured, form.get_untracked(), role, path)
        })
    };
    let too_many = move || {
        (matches.read().len() > MOST_OPTIONS).then(|| {
            format!(" Each list holds the first {MOST_OPTIONS} signals. Type part of a name to find others.")
        })
    };
    let forms = ui::options(Form::ALL.map(|form| (form.name(), form.name())));
    let form_name = Signal::derive(move || form.get().name().to_owned());
    let choose_form =
        move |name: String| asked_form.set(Form::ALL.into_iter().find(|form| form.name() == name));
    let has_choices = move || !captured.input.read().assigned.is_empty();
    let forget_choices = move |_| captured.input.update(|input| input.assigned.clear());
    view! {
        <Card title="Signals">
            <p class="muted">"These signals were found by what they do. You can choose others. For a pair, choose its + wire." {too_many}</p>
            <div class="row">
                <Select label="Kind of signals" options=forms value=form_name on_change=choose_form />
                <TextField label="Filter signals" value=filter on_input=move |text| filter.set(text) />
                {move || has_choices().then(|| view! { <button type="button" on:click=forget_choices>"Find them again"</button> })}
            </div>
            <div class="lvds-signals">{move || form.get().roles().iter().map(|role| choice(role)).collect_view()}</div>
        </Card>
    }
    .into_any()
}

fn role_view(
    role: &'static str,
    found: Memo<Option<Assignment>>,
    matches: Memo<Vec<String>>,
    assign: impl Fn(String) + Send + Sync + 'static,
) -> AnyView {
    let value = Memo::new(move |_| found.get().map(|found| found.path).unwrap_or_default());
    let options = Signal::derive(move || {
        let (value, mut paths) = (value.get(), matches.get());
        paths.truncate(MOST_OPTIONS);
        if !value.is_empty() && !paths.contains(&value) {
            paths.insert(0, value);
        }
        let paths = paths.into_iter().map(|path| (path.clone(), path));
        let none = (String::new(), "None".to_owned());
        [none].into_iter().chain(paths).collect::<Vec<_>>()
    });
    view! {
        <div>
            <Select label=role options=options value=value on_change=assign />
            <p class="muted">{move || found.get().map(|found| found.reason)}</p>
        </div>
    }
    .into_any()
}

fn assign(captured: Captured, form: Form, role: &str, path: String) {
    let Some(shown) = captured.last_decoded.get_untracked() else {
        return;
    };
    // The last choice may have been refused, so the choice adds to what is on show.
    let mut input = shown.input;
    if captured.failure.read_untracked().is_none()
        && captured.input.read_untracked().files == input.files
    {
        input = captured.input.get_untracked();
    }
    let is_same_form = shown.report.form == Some(form);
    input
        .assigned
        .retain(|(other, _)| is_same_form && other != role);
    input.assigned.push((role.to_owned(), path));
    captured.input.set(input);
}
