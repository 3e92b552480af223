//! Stores the latest import. The address holds only the draft, whose verdict may differ.

use super::state::{Import, State};
use leptos::prelude::*;
use panelsheet_host::Store;
use panelsheet_timing::Draft;

const IMPORT_KEY: &str = "import";

/// An import, and the settings of the draft beside which it applies.
type StoredImport = Option<(Import, Vec<(String, String)>)>;

/// Restores the stored import, and then stores each change.
pub fn persist_import(state: State, store: Store) {
    if let Some((import, settings)) = store.get_value::<StoredImport>(IMPORT_KEY) {
        let get_setting =
            |key: &str| Some(settings.iter().find(|(name, _)| name == key)?.1.clone());
        let (draft, _) = Draft::from_settings(&state.panel(), get_setting);
        state.latest_import.set(Some((import, draft)));
    }
    Effect::new(move || store.set_value(IMPORT_KEY, &get_import(state)));
}

fn get_import(state: State) -> StoredImport {
    let (import, draft) = state.latest_import.get()?;
    let settings = draft.settings(&state.panel()).into_iter();
    let settings = settings.filter_map(|(key, value)| Some((key.to_owned(), value?)));
    Some((import, settings.collect()))
}
