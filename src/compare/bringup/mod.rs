//! The bring-up tool: the firmware header, the wiring list and the checklist of one panel.
//!
//! Settings: `clock`, `htotal`, `vtotal` and `porches`, as in the timing calculator.

mod checklist;

use leptos::prelude::*;
use panelsheet_base::finding::Outcome;
use panelsheet_base::number::{counted, show};
use panelsheet_bringup::{export_firmware_header, export_wiring, list_connectors};
use panelsheet_host::{Settings, href};
use panelsheet_routes::Tool;
use panelsheet_spec::Panel;
use panelsheet_timing::export::identifier;
use panelsheet_timing::{Draft, Mode, describe_outcome};
use panelsheet_ui::{Card, CopyButton, Findings, alert, download, get_tone};
use std::sync::Arc;

pub fn view(panel: Arc<Panel>) -> AnyView {
    let settings = Settings::current();
    let wiring = build_wiring_card(&panel);
    let panel = StoredValue::new(panel);
    let parsed =
        Memo::new(move |_| Draft::from_settings(&panel.get_value(), |key| settings.get(key)));
    let mode = Memo::new(move |_| {
        let (panel, draft) = (panel.get_value(), parsed.get().0);
        Mode {
            porches: draft.porches(&panel),
            ..draft.timing.to_mode(&panel)
        }
    });
    let timing = move || describe_timing(&panel.get_value(), &parsed.get().0);
    let header = move || build_header_download(&panel.get_value(), &mode.get());
    view! {
        <div class="stack bringup">
            <Findings findings=Signal::derive(move || parsed.get().1) />
            <div class="columns bringup-files">
                <Card title="Firmware header">{timing}{header}</Card>
                {wiring}
            </div>
            {checklist::view(panel.get_value(), mode)}
        </div>
    }
    .into_any()
}

fn describe_timing(panel: &Panel, draft: &Draft) -> AnyView {
    let outcome = draft
        .check(panel)
        .map_or(Outcome::Fail, |result| result.verdict.outcome());
    let mode = draft.timing.to_mode(panel);
    let text = format!(
        "Timing: {} MHz and {} × {} in total for the whole panel, at {} Hz. ",
        show(mode.pixel_clock_mhz, 3),
        mode.h_total,
        mode.v_total,
        show(mode.frame_rate_hz(), 2)
    );
    let calculator = href(&Tool::TIMING.route(Some(&panel.model)));
    view! {
        <p>{text}<span class=format!("badge {}", get_tone(outcome))>{describe_outcome(outcome)}</span></p>
        <p class="muted">"For another timing, set it in the " <a href=calculator>"timing calculator"</a> " and follow the link under Export."</p>
    }
    .into_any()
}

fn build_header_download(panel: &Panel, mode: &Mode) -> AnyView {
    let text = match export_firmware_header(panel, mode) {
        Ok(text) => text,
        Err(error) => return alert(error.to_string()),
    };
    let file_name = format!("{}_panel.h", identifier(&panel.model, '_'));
    let button = build_download_button(file_name.clone(), "text/plain;charset=utf-8", text.clone());
    let copy = view! { <CopyButton text=text.clone() /> };
    view! {
        <div class="row">{button}{copy}</div>
        <details>
            <summary>"Show the header"</summary>
            <pre tabindex="0" role="group" aria-label=file_name>{text}</pre>
        </details>
    }
    .into_any()
}

fn build_wiring_card(panel: &Panel) -> AnyView {
    let content = match export_wiring(panel) {
        Ok(csv) => {
            let items = list_connectors(panel).into_iter().map(|(name, connector)| {
                let parts = match connector.parts.join(" or ") {
                    parts if parts.is_empty() => "part not known".to_owned(),
                    parts => parts,
                };
                view! { <li>{format!("{name}: {}, {parts}", counted(connector.pins.len(), "pin"))}</li> }
            });
            let items = items.collect_view();
            let file_name = format!("{}_wiring.csv", identifier(&panel.model, '_'));
            view! {
                <p>"One row for each pin, with the part, the mating part, the function and the differential pair."</p>
                <ul>{items}</ul>
                <div class="row">{build_download_button(file_name, "text/csv", csv)}</div>
            }
            .into_any()
        }
        Err(error) => view! { <p>{error.to_string()}</p> }.into_any(),
    };
    view! { <Card title="Wiring list">{content}</Card> }.into_any()
}

fn build_download_button(file_name: String, mime: &'static str, text: String) -> AnyView {
    let label = format!("Download {file_name}");
    let save_file = move |_| download(&file_name, mime, text.as_bytes());
    view! { <button type="button" class="small primary" on:click=save_file>{label}</button> }
        .into_any()
}
