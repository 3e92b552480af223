//! Draws the chain from the controller to the panel, with the supply and the backlight below it.

use leptos::prelude::*;
use panelsheet_board::{ChainPart, PartRole, PartStatus};

pub fn view(chain: &[ChainPart]) -> AnyView {
    let is_power = |part: &&ChainPart| matches!(part.role, PartRole::Supply | PartRole::Backlight);
    let (power, signal): (Vec<_>, Vec<_>) = chain.iter().partition(is_power);
    let power = (!power.is_empty()).then(|| {
        view! { <ul class="board-power" aria-label="The panel's power">{power.into_iter().map(render_part).collect_view()}</ul> }
    });
    view! {
        <div class="board-chain">
            <ol class="board-signal" aria-label="From the controller to the panel">{signal.into_iter().map(render_part).collect_view()}</ol>
            {power}
        </div>
    }
    .into_any()
}

fn render_part(part: &ChainPart) -> AnyView {
    let role = match part.role {
        PartRole::Controller => "Controller",
        PartRole::DsiHost => "DSI host",
        PartRole::Transmitter => "Transmitter",
        PartRole::Panel => "Panel",
        PartRole::Supply => "Supply",
        PartRole::Backlight => "Backlight",
    };
    let (status, text) = match part.status {
        PartStatus::Right => ("right", "✓ Right"),
        PartStatus::Unchecked => ("unchecked", "Unchecked"),
        PartStatus::Doubtful => ("doubtful", "! Doubtful"),
        PartStatus::Wrong => ("wrong", "✕ Wrong"),
    };
    view! {
        <li class="board-part" data-status=status data-role=role>
            <div><strong>{role}</strong> <span class="board-status">{text}</span></div>
            <span>{part.summary.clone()}</span>
            {part.node.clone().map(|node| view! { <code>{node}</code> })}
        </li>
    }
    .into_any()
}
