//! A whole sheet on one page, so that find-in-page and print work.

use super::headlines::headlines;
use super::{Sheet, behaviour, contents, errata, filter, linked_files, section};
use leptos::prelude::*;
use panelsheet_host::{Settings, href};
use panelsheet_routes::anchor_route;
use panelsheet_sheet::outline;
use panelsheet_spec::Panel;
use panelsheet_spec::additions::additions;
use panelsheet_ui::{embed_button, own_mark, render_linux_notice, what_to_add};
use std::sync::Arc;
use web_sys::Element;

/// The topics that a designer looks up most often, and the wording of their links.
const SHORTCUTS: [(&str, &str); 6] = [
    ("pins", "Pinout"),
    ("supply", "Supply"),
    ("timing", "Timing"),
    ("power-sequence", "Power sequence"),
    ("backlight", "Backlight"),
    ("mechanical", "Dimensions"),
];

pub fn enhance(root: &Element, panel: Arc<Panel>) {
    contents::enhance(root, panel.model.clone());
    behaviour::add(root, panel);
}

pub fn markup(panel: &Panel) -> AnyView {
    let (hazards, mark) = (behaviour::known_hazards(panel), own_mark(&panel.model));
    let sheet = Sheet {
        panel,
        units: behaviour::chosen_units(Settings::current()),
        hazards: &hazards,
        own: mark.is_some(),
    };
    let doubts = outline::doubts(panel);
    let vendor = panel.vendor.as_ref().map(|vendor| format!("{vendor} "));
    view! {
        <div class="sheet">
            {contents::list(panel)}
            <div class="sheet-body">
                <div class="page-head">
                    <h1>
                        {panel.model.clone()} " " <span class="muted">{vendor} {panel.linux_version.is_none().then_some("datasheet")}</span> " "
                        {panel.preliminary.then(|| view! { <span class="badge warning">"Preliminary"</span> })}
                    </h1>
                    <div class="row">
                        {mark}
                        {linked_files::render_pdf_link(panel, sheet.own)}
                        <button type="button" class="small" data-action="print">"Print"</button>
                        <button type="button" class="small" data-action="json">"Download JSON"</button>
                        {(!sheet.own).then(|| embed_button("Embed".to_owned()))}
                    </div>
                </div>
                {render_linux_notice(&panel.model)}
                {headlines(panel, sheet.units)}
                <nav class="sheet-shortcuts" aria-label="Main sections">
                    {SHORTCUTS.map(|(topic, wording)| shortcut(panel, topic, wording)).collect_view()}
                    {errata::link(panel, doubts.len())}
                </nav>
                {panel.notice.clone().map(|notice| view! { <p class="muted sheet-source">{notice}</p> })}
                <div class="sheet-toolbar">{contents::menu(panel)}{filter::controls(sheet.units)}</div>
                {filter::outcome()}
                {outline::reading_order(panel).map(|own| section::view(sheet, own, outline::depth(own))).collect_view()}
                {errata::list(panel, doubts)}
                {sheet.own.then(|| what_to_add(additions(panel), false).map(|list| view! { <aside class="card sheet-additions">{list}</aside> }))}
            </div>
        </div>
    }
    .into_any()
}

fn shortcut(panel: &Panel, topic: &str, wording: &'static str) -> Option<AnyView> {
    let section = panel
        .sections
        .iter()
        .find(|section| section.topic == topic)?;
    Some(view! { <a href=href(&anchor_route(panel, &section.id))>{wording}</a> }.into_any())
}
