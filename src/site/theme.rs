//! Light or dark: the reader's choice, or else the system's.

use gloo::events::EventListener;
use leptos::prelude::*;
use panelsheet_host::Settings;
use panelsheet_routes::Page;

/// public/boot.js reads this too, so that the first paint has the right theme.
const STORAGE_KEY: &str = "panelsheet-theme";

/// Keeps `dark` up to date, and gives the action of the theme button.
pub fn follow(dark: RwSignal<bool>, page: Memo<Page>) -> Callback<()> {
    let storage = || window().local_storage().ok().flatten();
    let chosen = RwSignal::new(storage().and_then(|storage| storage.get_item(STORAGE_KEY).ok()?));
    let system_dark = RwSignal::new(false);
    if let Ok(Some(query)) = window().match_media("(prefers-color-scheme: dark)") {
        system_dark.set(query.matches());
        EventListener::new(&query.clone(), "change", move |_| {
            system_dark.set(query.matches())
        })
        .forget();
    }
    // Canvases have no print styles, so they are drawn again for paper.
    let printing = RwSignal::new(false);
    EventListener::new(&window(), "beforeprint", move |_| printing.set(true)).forget();
    EventListener::new(&window(), "afterprint", move |_| printing.set(false)).forget();
    let asked = Settings::current().memo("theme");
    let apply = move || {
        let wish = if matches!(page.get(), Page::Embed(_)) {
            asked.get()
        } else {
            chosen.get()
        };
        let is_dark = match wish.as_deref() {
            _ if printing.get() => false,
            Some("dark") => true,
            Some("light") => false,
            _ => system_dark.get(),
        };
        if let Some(root) = document().document_element() {
            let _ = root.set_attribute("data-theme", name(is_dark));
        }
        if dark.get_untracked() != is_dark {
            dark.set(is_dark);
        }
    };
    untrack(apply);
    Effect::new(apply);
    Callback::new(move |()| {
        let wanted = name(!dark.get_untracked());
        chosen.set(Some(wanted.to_owned()));
        // Private windows may refuse storage; the choice then lasts for the visit.
        let _ = storage().map(|storage| storage.set_item(STORAGE_KEY, wanted));
    })
}

fn name(dark: bool) -> &'static str {
    if dark { "dark" } else { "light" }
}
