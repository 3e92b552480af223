//! A budget as a table: each result beside its arithmetic and its row in the sheet.

use leptos::prelude::*;
use panelsheet_host::href;
use panelsheet_power::BudgetLine;
use panelsheet_routes::anchor_route;
use panelsheet_spec::{Panel, Source};
use panelsheet_ui::{Assumed, Card, rich};

/// A budget with no lines has no card.
pub fn card(
    panel: &Panel,
    title: &'static str,
    lead: &'static str,
    lines: Vec<BudgetLine>,
) -> Option<AnyView> {
    if lines.is_empty() {
        return None;
    }
    let preliminary = lines.iter().any(|line| line.source.preliminary);
    let mut doubted = Vec::new();
    let mut row = |line: &BudgetLine| {
        // Several lines come from one row of the sheet. Its doubts are shown only once.
        let is_new = !doubted.contains(&line.source.anchor);
        doubted.push(line.source.anchor.clone());
        self::row(panel, line, is_new)
    };
    let rows: Vec<_> = lines.iter().map(&mut row).collect();
    let view = view! {
        <Card title=title>
            <p class="muted">{lead} {preliminary.then_some(" The sheet prints some of these figures as preliminary.")}</p>
            <table class="power-budget">
                <thead class="visually-hidden">
                    <tr><th>"Quantity"</th><th>"Result"</th><th>"Calculation"</th><th>"Section"</th></tr>
                </thead>
                <tbody>{rows}</tbody>
            </table>
        </Card>
    };
    Some(view.into_any())
}

fn row(panel: &Panel, line: &BudgetLine, with_doubts: bool) -> AnyView {
    let assumed = line
        .assumed
        .map(|reason| view! { <Assumed>{reason}</Assumed> }.into_any());
    let doubts = line
        .doubts(panel)
        .iter()
        .filter(|_| with_doubts)
        .map(|doubt| {
            let (class, word) = if doubt.danger {
                ("badge error", "danger")
            } else {
                ("badge warning", "doubt")
            };
            view! { <p class="assumed"><span class=class>{word}</span> " " {rich(&doubt.text)}</p> }
                .into_any()
        });
    let remarks: Vec<_> = assumed.into_iter().chain(doubts).collect();
    let is_cited = !line.source.section.is_empty();
    view! {
        <tr>
            <th scope="row">{line.name}</th>
            <td class="number">{line.value.clone().unwrap_or_else(|| "Unknown".into())}</td>
            <td class="power-working">{line.working.clone()}</td>
            <td class="power-source">{is_cited.then(|| source_link(panel, &line.source))}</td>
        </tr>
        {(!remarks.is_empty()).then(|| view! { <tr class="power-remarks"><td colspan="4">{remarks}</td></tr> })}
    }
    .into_any()
}

pub fn source_link(panel: &Panel, source: &Source) -> AnyView {
    let route = anchor_route(panel, &source.anchor);
    view! { <a href=href(&route)>{format!("§{}", source.section)}</a> }.into_any()
}
