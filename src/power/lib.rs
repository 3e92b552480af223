//! The power tool: the on and off sequence, the supply budget and the backlight driver.

mod budget;
mod sequence;

use leptos::prelude::*;
use panelsheet_power as power;
use panelsheet_power::BacklightKind;
use panelsheet_spec::additions::additions;
use panelsheet_spec::{Limits, Panel};
use panelsheet_ui::{supply_dangers, what_to_add};
use std::sync::Arc;

pub fn view(panel: Arc<Panel>) -> AnyView {
    let dangers = supply_dangers(&panel.model);
    let has_sequence = panel.sequence_ms.iter().any(Limits::is_known);
    let sequence = has_sequence.then(|| sequence::card(panel.clone()));
    let missing = missing(&panel);
    let card = |title, lead, lines| budget::card(&panel, title, lead, lines);
    let logic = card(
        "Logic supply",
        "This is Vcc, on the LVDS connector.",
        power::supply(&panel),
    );
    let touch = card(
        "Touch supply",
        "The sensor has a supply pin of its own.",
        power::touch_supply(&panel),
    );
    let backlight_lead = match power::classify_backlight(&panel) {
        Some(BacklightKind::BuiltInDriver) => {
            "The panel has its own LED driver, which needs a supply and control signals."
        }
        Some(BacklightKind::BareStrings) => {
            "These values are for 100 % PWM duty. Drive the strings with a constant current."
        }
        None => {
            "The panel's file does not show whether the LEDs are bare or have a driver. Find out before you connect them: a constant voltage can destroy bare LEDs."
        }
    };
    let backlight = card("Backlight driver", backlight_lead, power::backlight(&panel));
    let waits = card(
        "Linux driver's waits",
        "Each is the shortest time that the driver must wait.",
        power::stated_waits(&panel),
    );
    let module = card(
        "Whole module",
        "This does not include the losses of your converters.",
        power::whole_module(&panel),
    );
    view! {
        <div class="stack power">
            {dangers}
            {sequence}
            <div class="power-budgets">
                <div class="stack">
                    {waits}
                    {logic}
                    {touch}
                </div>
                <div class="stack">
                    {backlight}
                    {module}
                </div>
            </div>
            {missing}
        </div>
    }
    .into_any()
}

/// Says what to add to the panel's file for the parts of this tool that are not shown.
fn missing(panel: &Panel) -> Option<AnyView> {
    let mut groups = additions(panel);
    groups.retain(|addition| matches!(addition.group, "supply" | "sequence" | "backlight"));
    what_to_add(groups, true).map(|list| view! { <div class="card">{list}</div> }.into_any())
}
