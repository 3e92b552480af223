//! The project's panel files, read once for all the tests of one program.

use panelsheet_spec::{Catalog, Panel, load};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

/// The five built-in panels.
pub fn catalog() -> &'static Catalog {
    static CATALOG: LazyLock<Catalog> = LazyLock::new(|| folder("panels"));
    &CATALOG
}

/// The five built-in panels, with Linux's panels as their fallback.
pub fn load_catalog_with_linux() -> Catalog {
    static LINUX_PANELS: LazyLock<Vec<Panel>> =
        LazyLock::new(|| panelsheet_linux::load_panels(|source| from_text(&source)).unwrap());
    catalog()
        .clone()
        .with_linux_panels(Catalog::new(LINUX_PANELS.clone()))
}

pub fn panel(model: &str) -> &'static Panel {
    catalog().find(model).unwrap()
}

/// The five built-in panels, one by one.
pub fn all<'a>() -> impl Iterator<Item = &'a Panel> + Clone {
    catalog().panels().iter().map(Arc::as_ref)
}

/// An invented panel with one link and six bits.
pub fn demo() -> &'static Panel {
    static CATALOG: LazyLock<Catalog> = LazyLock::new(|| folder("tests/fixtures/panels"));
    CATALOG.find("DEMO070-S6").unwrap()
}

/// The text of a file that gives only the seven required values. It ends under `[timing]`.
pub fn short_text() -> String {
    std::fs::read_to_string(in_project("tests/fixtures/short-panel.toml")).unwrap()
}

/// That panel under another name, with more lines at the end of its file.
#[track_caller]
pub fn short(model: &str, more: &str) -> Panel {
    let text = short_text().replace("SHORT-101", model) + more;
    from_text(&text).unwrap_or_else(|error| panic!("{error}"))
}

/// Loads the text of a panel file, which may use the built-in families.
pub fn from_text(source: &str) -> Result<Panel, panelsheet_spec::FileErrors> {
    load::text("", source, families())
}

pub fn families() -> &'static BTreeMap<String, String> {
    static FAMILIES: LazyLock<BTreeMap<String, String>> = LazyLock::new(|| {
        let files = texts("panels/family").into_iter();
        let by_family = files.map(|(name, text)| (name.replace(".toml", ""), text));
        by_family.collect()
    });
    &FAMILIES
}

pub fn in_project(path: &str) -> PathBuf {
    let mut folders = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    let root = folders.find(|folder| folder.join("panels/family").is_dir());
    root.unwrap().join(path)
}

fn folder(path: &str) -> Catalog {
    load::catalog(&texts(path), families()).unwrap_or_else(|error| panic!("{error}"))
}

/// The text of each TOML file in a folder, by its name.
fn texts(folder: &str) -> BTreeMap<String, String> {
    let entries = std::fs::read_dir(in_project(folder)).unwrap().flatten();
    let named = entries.map(|entry| (entry.file_name().into_string().unwrap(), entry.path()));
    named
        .filter(|(name, _)| name.ends_with(".toml"))
        .map(|(name, path)| (name, std::fs::read_to_string(path).unwrap()))
        .collect()
}
