use crate::panels;
use panelsheet_sheet::site_data::{self, INDEX, Index, PanelData, decode, pack};
use panelsheet_spec::{Catalog, Panel};
use std::collections::BTreeMap;

fn files_of(catalog: &Catalog) -> BTreeMap<String, Vec<u8>> {
    pack(catalog).into_iter().collect()
}

#[test]
fn each_panel_comes_back_whole_with_its_hazards() {
    let files = files_of(panels::catalog());
    let index: Index = decode(&files[INDEX]).unwrap();
    for panel in panels::all() {
        let name = index.file_of(&panel.model.to_lowercase()).unwrap();
        let data: PanelData = decode(&files[&name]).unwrap();
        assert_eq!(*data.panel, *panel);
    }
    let data: PanelData = decode(&files[&index.file_of("M280HKJ-L30").unwrap()]).unwrap();
    assert!(data.hazards[0].message.contains("12 V"));
    let catalog: Catalog = decode(&files[site_data::CATALOG]).unwrap();
    assert_eq!(catalog.panels().len(), 5);
    assert!(catalog.panels().iter().all(|p| p.sections.is_empty()));
}

#[test]
fn a_catalogue_of_200_adds_only_their_names_to_a_sheet() {
    let copies = (0..195).map(|number| Panel {
        model: format!("COPY-{number:03}"),
        ..panels::panel("M215HGE-L31").clone()
    });
    let large = Catalog::new(copies.chain(panels::all().cloned()));
    let download = |catalog: &Catalog| {
        let files = files_of(catalog);
        let index: Index = decode(&files[INDEX]).unwrap();
        files[INDEX].len() + files[&index.file_of("M215HGE-L31").unwrap()].len()
    };
    // A listing is its two names and six bytes of lengths and flags. The count takes one more byte.
    let listing = "COPY-000".len() + "Innolux".len() + 6;
    assert!(download(&large) - download(panels::catalog()) <= 195 * listing + 1);
}

#[test]
fn a_damaged_file_is_refused() {
    let index = &files_of(panels::catalog())[INDEX];
    assert_eq!(decode::<Index>(&index[..index.len() - 1]), None);
    assert_eq!(decode::<Index>(b"<!doctype html><title>Not found"), None);
}
