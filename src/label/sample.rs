//! The sample maker: the user picks the fields, and gets a code and its barcode.

use super::batch::Batch;
use super::entry::Entry;
use super::png::convert_to_png;
use super::today;
use leptos::{prelude::*, task::spawn_local};
use panelsheet_base::setting;
use panelsheet_base::text::excerpt;
use panelsheet_host::{Engine, EngineError, Failure, Settings};
use panelsheet_label::{Date, Kind, Part, choices, compose, described};
use panelsheet_label_jobs::DrawSample;
use panelsheet_spec::{Catalog, Label, Panel};
use panelsheet_ui::{
    self as ui, Assumed, CopyButton, Select, Status, TextField, alert, download, download_js,
    unique_id,
};
use std::sync::Arc;

const SYMBOLOGIES: [(&str, &str); 4] = [
    ("code-128", "Code 128"),
    ("code-39", "Code 39"),
    ("data-matrix", "Data Matrix"),
    ("qr", "QR"),
];
const KINDS: [(&str, &str); 2] = [("customer", "Customer code"), ("factory", "Factory code")];
/// Each part that can be set, its key among the settings, and a typed part's first value.
const SETTABLE: [(Part, &str, &str); 10] = [
    (Part::Revision, "revision", ""),
    (Part::FactoryRevision, "factory-revision", "A0"),
    (Part::SourceIc, "source-ic", ""),
    (Part::GateIc, "gate-ic", ""),
    (Part::CellSite, "cell-site", ""),
    (Part::CellLine, "cell-line", ""),
    (Part::ModuleSite, "module-site", ""),
    (Part::ModuleLine, "module-line", ""),
    (Part::Line, "line", ""),
    (Part::Serial, "serial", "0001"),
];

pub fn view(batch: Batch, entry: Entry) -> AnyView {
    let settings = Settings::current();
    let open = Memo::new(move |_| settings.get("sample").is_some());
    let toggle = move |event: web_sys::Event| {
        let now_open = event_target::<web_sys::HtmlDetailsElement>(&event).open();
        if now_open != open.get_untracked() {
            settings.set("sample", now_open.then(|| KINDS[0].0.to_owned()));
        }
    };
    view! {
        <details class="card label-sample" prop:open=move || open.get() on:toggle=toggle>
            <summary>"Make a sample barcode"</summary>
            {move || open.get().then(|| untrack(|| form(settings, batch, entry)))}
        </details>
    }
    .into_any()
}

fn form(settings: Settings, batch: Batch, entry: Entry) -> AnyView {
    let kind_name = Memo::new(move |_| {
        listed(&ui::options(KINDS), settings.get("sample"))
            .unwrap_or_else(|_| KINDS[0].0.to_owned())
    });
    let kind = Memo::new(move |_| match kind_name.read().as_str() {
        "factory" => Kind::Factory,
        _ => Kind::Customer,
    });
    let model = settings.memo("model");
    // A factory code names no model, so a wrong `model` setting must not block its form.
    let chosen = move || match model
        .get()
        .filter(|model| !model.is_empty() && kind.get() == Kind::Customer)
    {
        Some(model) => batch
            .catalog()
            .find(&model)
            .cloned()
            .map_err(|unknown| unknown.to_string()),
        None => sheets(&batch.catalog(), kind.get())
            .next()
            .cloned()
            .ok_or_else(|| "None of these sheets describes its label.".to_owned()),
    };
    let settable = move || {
        SETTABLE
            .into_iter()
            .filter(move |(part, ..)| kind.get().layout().iter().any(|(own, _)| own == part))
    };
    let date = Signal::derive(move || settings.get("date").unwrap_or_else(|| today().to_string()));
    let code = Memo::new(move |_| {
        let panel = chosen()?;
        let date = Date::parse(&date.read()).ok_or("Choose a date.")?;
        let pick = |(part, key, first): (Part, &str, &str)| {
            let text = settings.get(key).unwrap_or_else(|| first.to_owned());
            // A list that is not set uses its first entry. An empty text field is an error.
            (!text.is_empty() || !first.is_empty()).then_some((part, text))
        };
        let picks: Vec<_> = settable().filter_map(pick).collect();
        compose(&panel, kind.get(), date, &picks, today()).map_err(|refusal| refusal.to_string())
    });
    let parts = move || {
        let panel = chosen().ok()?;
        let label = described(&panel, kind.get())?;
        Some(
            settable()
                .map(|settable| part_field(settings, label, settable))
                .collect_view(),
        )
    };
    let models = move || {
        let catalog = batch.catalog();
        let models = sheets(&catalog, Kind::Customer)
            .map(|panel| (panel.model.clone(), panel.model.clone()));
        (kind.get() == Kind::Customer).then(|| select(settings, "Panel", "model", models.collect()))
    };
    let date_id = unique_id();
    view! {
        <div class="stack">
            <p class="muted">"Use this to test your own scanners and inventory software. The code is made up."</p>
            <div class="label-form">
                <Select label="Kind" options=ui::options(KINDS) value=kind_name on_change=move |kind| settings.set("sample", Some(kind)) />
                {models}
                {parts}
                <div class="field">
                    <label for=date_id.clone()>"Date"</label>
                    <input
                        type="date"
                        id=date_id
                        min=Date::FIRST.to_string()
                        max=today().to_string()
                        value=date.get_untracked()
                        on:input=move |event| settings.set("date", Some(event_target_value(&event)))
                    />
                </div>
                {select(settings, "Symbology", "symbology", ui::options(SYMBOLOGIES))}
            </div>
            {barcode(settings, entry, code)}
            <Assumed>"The sheets do not name the label's symbology, so these four common ones are offered."</Assumed>
        </div>
    }
    .into_any()
}

fn barcode(settings: Settings, entry: Entry, code: Memo<Result<String, String>>) -> AnyView {
    let engine = Engine::new();
    let symbology = settings.memo("symbology");
    let (drawing, error, retry) = (
        RwSignal::new(None::<String>),
        RwSignal::new(None::<Failure>),
        Trigger::new(),
    );
    Effect::new(move || {
        retry.track();
        error.set(None);
        let Ok(code) = code.get() else {
            return drawing.set(None);
        };
        let symbology =
            listed(&ui::options(SYMBOLOGIES), symbology.get()).unwrap_or_else(|other| other);
        // Drawing is quicker than restarting the worker, so jobs queue and the last one wins.
        spawn_local(async move {
            match engine.run(DrawSample { code, symbology }).await {
                Ok(svg) => drawing.set(Some(svg)),
                Err(EngineError::Failed(failure)) => {
                    drawing.set(None);
                    error.set(Some(failure));
                }
                Err(EngineError::Cancelled) => drop(drawing.try_set(None)),
            }
        });
    });
    let text = Signal::derive(move || code.get().unwrap_or_default());
    let save = move |_| {
        let svg = drawing.get_untracked().unwrap_or_default();
        download(
            &format!("sample-{}.svg", text.get_untracked()),
            "image/svg+xml",
            svg.as_bytes(),
        );
    };
    let save_png = move |_| {
        let svg = drawing.get_untracked().unwrap_or_default();
        let name = format!("sample-{}.png", text.get_untracked());
        spawn_local(async move {
            match convert_to_png(&svg).await {
                Ok(png) => download_js(&name, "image/png", &png),
                Err(_) => {
                    let message =
                        "This browser could not convert the sample to PNG. Download the SVG.";
                    error.try_set(Some(message.to_owned().into()));
                }
            }
        });
    };
    let is_pending = move || engine.busy.get() || drawing.read().is_none();
    view! {
        {move || code.get().err().map(alert)}
        <div class="stack" hidden=move || code.read().is_err()>
            <div class="row label-made">
                <code>{text}</code>
                <span class="badge warning">"sample"</span>
                <CopyButton text=text />
                <button type="button" class="small" on:click=move |_| entry.fill(text.get_untracked())>"Decode it"</button>
                <button type="button" class="small" disabled=is_pending on:click=save>"Download SVG"</button>
                <button type="button" class="small" disabled=is_pending on:click=save_png>"Download PNG"</button>
            </div>
            // The engine's own markup, around a code of letters and digits only.
            <div class="label-barcode" role="img" aria-label="Sample barcode" inner_html=move || drawing.get().unwrap_or_default()></div>
            <Status engine=engine error=error doing="Drawing…" on_retry=move |()| retry.notify() />
        </div>
    }
    .into_any()
}

fn sheets(catalog: &Catalog, kind: Kind) -> impl Iterator<Item = &Arc<Panel>> {
    catalog
        .panels()
        .iter()
        .filter(move |panel| described(panel, kind).is_some())
}

fn part_field(
    settings: Settings,
    label: &Label,
    (part, key, first): (Part, &'static str, &'static str),
) -> AnyView {
    let choices = choices(part, label);
    if choices.is_empty() {
        let value = Signal::derive(move || settings.get(key).unwrap_or_else(|| first.to_owned()));
        return view! { <TextField label=part.name() value=value on_input=move |text| settings.set(key, Some(text)) /> }.into_any();
    }
    select(
        settings,
        part.name(),
        key,
        choices
            .into_iter()
            .map(|choice| (choice.code, choice.meaning.replace("Revision ", "")))
            .collect(),
    )
}

fn select(
    settings: Settings,
    label: &'static str,
    key: &'static str,
    options: Vec<(String, String)>,
) -> AnyView {
    let known = options.clone();
    let chosen = Memo::new(move |_| listed(&known, settings.get(key)));
    let value = Signal::derive(move || chosen.get().unwrap_or_else(|other| other));
    // A value from a link or from another panel's table is listed too.
    // Otherwise, the user could not pick the first entry.
    let options = Signal::derive(move || {
        let other = chosen
            .get()
            .err()
            .map(|other| (other.clone(), excerpt(&other)));
        options.iter().cloned().chain(other).collect::<Vec<_>>()
    });
    view! { <Select label=label options=options value=value on_change=move |value| settings.set(key, Some(value)) /> }.into_any()
}

/// The option that a setting names, or the first option if it is unset. The error is its text.
fn listed(options: &[(String, String)], text: Option<String>) -> Result<String, String> {
    let names = options.iter().map(|(name, _)| (name.as_str(), name));
    let names: Vec<_> = names.collect();
    let text = text.filter(|text| !text.is_empty());
    let text = text
        .or_else(|| Some(names.first()?.1.clone()))
        .unwrap_or_default();
    setting::choice("", &text, &names)
        .cloned()
        .map_err(|_| text)
}
