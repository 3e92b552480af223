//! The dialog that gives the code to embed a view, as an element and as an iframe.

use super::{dialog, head};
use leptos::prelude::*;
use panelsheet_base::text::escape;
use panelsheet_host::{Host, Panels, query_string};
use panelsheet_ui::{CopyButton, Embedding, alert};

type Pairs = Vec<(String, String)>;

/// The offline file does not know where the site is hosted.
const PLACEHOLDER_HOST: &str = "https://YOUR-HOST/panelsheet/";

/// Views have Embed buttons only if the site's settings turn them on.
pub fn provide_embedding() -> Embedding {
    let embedding = Embedding(RwSignal::new(None));
    if head::get_site_setting("embed-buttons") == "true" {
        provide_context(embedding);
    }
    embedding
}

pub fn provide_dialog() -> AnyView {
    let Embedding(showing) = provide_embedding();
    let home = Host::current().runtime.with_value(|runtime| runtime.home());
    let home = if home.is_empty() {
        PLACEHOLDER_HOST.to_owned()
    } else {
        home
    };
    let panels = Panels::current();
    let snippets = move || {
        let (name, settings) = showing.get()?;
        Some(view! {
            <h2>"Embed this in your own page"</h2>
            {render_own_panel_warning(panels, &settings)}
            {snippet("As a custom element", "Copy element", element(&home, name, &settings))}
            {snippet("As an iframe, for a page that allows no scripts", "Copy iframe", iframe(&home, name, &settings))}
        })
    };
    let is_open = Signal::derive(move || showing.with(Option::is_some));
    dialog::view(
        "Embed",
        is_open,
        Callback::new(move |()| showing.set(None)),
        snippets.into_any(),
    )
}

/// Another page cannot reach a panel that is stored in this browser.
fn render_own_panel_warning(panels: Panels, settings: &Pairs) -> Option<AnyView> {
    let names = || settings.iter().flat_map(|(_, value)| value.split(','));
    let own_panels = panels.own();
    let panel = (own_panels.iter()).find(|panel| names().any(|name| panel.has_model(name)))?;
    Some(alert(format!(
        "{} exists only in this browser. In another page, this code says that the panel is missing and gives no verdict.",
        panel.model
    )))
}

fn snippet(title: &'static str, copy: &'static str, code: String) -> AnyView {
    view! {
        <div class="embed-snippet">
            <h3>{title}</h3>
            <CopyButton label=copy text=code.clone() />
            <pre>{code}</pre>
        </div>
    }
    .into_any()
}

fn element(home: &str, name: &str, settings: &Pairs) -> String {
    // A link can carry any setting. None of them may become an event handler in someone's page.
    let is_safe = |key: &str| {
        key.starts_with(|c: char| c.is_ascii_lowercase())
            && key
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
            && !key.starts_with("on")
            && !["style", "site", "src", "persist", "class", "id"].contains(&key)
    };
    let attributes = settings.iter().filter(|(key, _)| is_safe(key));
    let attributes: Vec<_> = attributes
        .map(|(key, value)| format!(" {key}=\"{}\"", escape(value)))
        .collect();
    format!(
        "<script type=\"module\" src=\"{}embed.js\"></script>\n<panelsheet-{name}{}></panelsheet-{name}>",
        escape(home),
        attributes.concat()
    )
}

fn iframe(home: &str, name: &str, settings: &Pairs) -> String {
    let address = escape(&format!(
        "{home}index.html#/embed/{name}?{}",
        query_string(settings)
    ));
    format!(
        "<iframe src=\"{address}\" title=\"panelsheet {name}\" width=\"100%\" height=\"720\" allow=\"clipboard-write; fullscreen\"></iframe>"
    )
}
