//! The widgets that show a part of a sheet.

use super::{Sheet, behaviour, filter, linked_files, section};
use leptos::prelude::*;
use panelsheet_base::text::excerpt;
use panelsheet_host::{Settings, emit};
use panelsheet_sheet::outline;
use panelsheet_spec::{Panel, Section};
use panelsheet_ui::{alert, dom};
use std::sync::Arc;

/// `<panelsheet-specs>`: the whole sheet, or the branch that `section` names.
pub fn specs(panel: Arc<Panel>) -> AnyView {
    let wanted = Settings::current().memo("section");
    let branch = move || {
        let name = wanted.get().filter(|name| !name.trim().is_empty());
        let sections = match &name {
            Some(name) => outline::branch(&panel, name),
            None => Some(panel.sections.as_slice()),
        };
        dom::with_new_elements(match sections {
            Some(sections) => untrack(|| view(&panel, sections.iter().collect())),
            None => no_such_section(&panel, &name.unwrap_or_default()),
        })
    };
    branch.into_any()
}

/// `<panelsheet-pinout>`: every connector.
pub fn pinout(panel: Arc<Panel>) -> AnyView {
    view(&panel, outline::pin_sections(&panel).collect())
}

fn no_such_section(panel: &Panel, name: &str) -> AnyView {
    let ids: Vec<_> = panel.sections.iter().map(|own| own.id.as_str()).collect();
    alert(format!(
        "{} has no section “{}”. Choose one of {}.",
        panel.model,
        excerpt(name),
        ids.join(", ")
    ))
}

fn view(panel: &Arc<Panel>, sections: Vec<&Section>) -> AnyView {
    #[derive(serde::Serialize)]
    struct Shown<'a> {
        model: &'a str,
        sections: Vec<&'a str>,
    }
    emit(&Shown {
        model: &panel.model,
        sections: sections.iter().map(|own| own.id.as_str()).collect(),
    });
    let hazards = behaviour::known_hazards(panel);
    let sheet = Sheet {
        panel,
        units: behaviour::chosen_units(Settings::current()),
        hazards: &hazards,
        own: false,
    };
    let top = sections.iter().map(|own| outline::depth(own)).min();
    let show =
        |own: &&Section| section::view(sheet, own, outline::depth(own) + 1 - top.unwrap_or(1));
    let markup = view! {
        <div class="sheet-body">
            <div class="sheet-toolbar"><strong>{panel.model.clone()}</strong>{linked_files::render_pdf_link(panel, false)}{filter::controls(sheet.units)}</div>
            {filter::outcome()}
            {sections.iter().map(show).collect_view()}
        </div>
    };
    let panel = panel.clone();
    dom::enhanced(markup.into_any(), move |root| behaviour::add(&root, panel))
}
