//! Labelled inputs. Each shows a value and reports changes; the caller owns the state.

use super::unique_id;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::KeyboardEvent;

#[wasm_bindgen]
extern "C" {
    type SelectElement;
    #[wasm_bindgen(method, catch, js_name = showPicker)]
    fn show_picker(this: &SelectElement) -> Result<(), JsValue>;
}

/// Values and their wordings, as [`Select`] takes them.
pub fn options<'a>(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Vec<(String, String)> {
    let own = |(value, wording): (&str, &str)| (value.to_owned(), wording.to_owned());
    pairs.into_iter().map(own).collect()
}

/// A field for text or a number. While it has the focus, it shows what was typed and ignores `value`.
#[component]
pub fn TextField(
    #[prop(into)] label: String,
    #[prop(into)] value: Signal<String>,
    #[prop(into)] on_input: Callback<String>,
    #[prop(optional, into)] unit: String,
    #[prop(optional, into)] placeholder: String,
    #[prop(optional, into)] error: Signal<Option<String>>,
    /// Asks phones for their number pad.
    #[prop(optional)]
    numeric: bool,
    /// For a field in a table whose headers already name it.
    #[prop(optional)]
    hide_label: bool,
) -> impl IntoView {
    let typed = RwSignal::new(None::<String>);
    let id = unique_id();
    let error_id = format!("{id}-error");
    view! {
        <div class="field">
            <label for=id.clone() class:visually-hidden=hide_label>{label}</label>
            <span class="field-box">
                <input
                    type="text"
                    id=id
                    autocomplete="off"
                    spellcheck="false"
                    inputmode=numeric.then_some("decimal")
                    placeholder=placeholder
                    aria-describedby=error_id.clone()
                    aria-invalid=move || error.with(Option::is_some).then_some("true")
                    prop:value=move || typed.get().unwrap_or_else(|| value.get())
                    on:input=move |event| {
                        let text = event_target_value(&event);
                        typed.set(Some(text.clone()));
                        on_input.run(text);
                    }
                    on:blur=move |_| {
                        typed.try_set(None);
                    }
                />
                {(!unit.is_empty()).then(|| view! { <span class="field-unit">{unit}</span> })}
            </span>
            <span class="field-error" id=error_id aria-live="polite">{move || error.get()}</span>
        </div>
    }
}

#[component]
pub fn Select(
    #[prop(into)] label: String,
    /// Each is a value and its wording.
    #[prop(into)]
    options: Signal<Vec<(String, String)>>,
    #[prop(into)] value: Signal<String>,
    #[prop(into)] on_change: Callback<String>,
    #[prop(optional)] hide_label: bool,
    /// Keys open the list, so that `on_change` gets only the option that the user confirms.
    #[prop(optional)]
    opens_on_key: bool,
) -> impl IntoView {
    let id = unique_id();
    let open_list = move |event: KeyboardEvent| {
        let key = event.key();
        let has_modifier = event.ctrl_key() || event.meta_key() || event.alt_key();
        let is_navigation = ["Arrow", "Page", "Home", "End"]
            .iter()
            .any(|name| key.starts_with(name));
        let selects_option = !has_modifier && (is_navigation || key.chars().count() == 1);
        if opens_on_key
            && selects_option
            && event_target::<SelectElement>(&event).show_picker().is_ok()
        {
            event.prevent_default();
        }
    };
    let option = move |(key, wording): (String, String)| {
        let own = key.clone();
        view! { <option value=key prop:selected=move || value.get() == own>{wording}</option> }
    };
    view! {
        <div class="field">
            <label for=id.clone() class:visually-hidden=hide_label>{label}</label>
            <select id=id on:keydown=open_list on:change=move |event| on_change.run(event_target_value(&event))>
                {move || options.get().into_iter().map(option).collect_view()}
            </select>
        </div>
    }
}

#[component]
pub fn Check(
    #[prop(into)] label: String,
    #[prop(into)] checked: Signal<bool>,
    #[prop(into)] on_change: Callback<bool>,
) -> impl IntoView {
    view! {
        <label class="check">
            <input
                type="checkbox"
                prop:checked=move || checked.get()
                on:change=move |event| on_change.run(event_target_checked(&event))
            />
            {label}
        </label>
    }
}

/// A row of buttons of which one is pressed. The caller shows what belongs to it.
#[component]
pub fn Tabs(
    #[prop(into)] label: String,
    /// Each is a value and its wording.
    options: &'static [(&'static str, &'static str)],
    #[prop(into)] value: Signal<String>,
    #[prop(into)] on_change: Callback<String>,
) -> impl IntoView {
    let tab = move |&(key, wording): &(&'static str, &'static str)| {
        view! {
            <button
                type="button"
                aria-pressed=move || (value.get() == key).to_string()
                on:click=move |_| on_change.run(key.to_owned())
            >
                {wording}
            </button>
        }
    };
    view! { <div class="tabs" role="group" aria-label=label>{options.iter().map(tab).collect_view()}</div> }
}
