//! The values side by side.

use super::Choice;
use leptos::prelude::*;
use panelsheet_base::text::escape;
use panelsheet_compare::{ComparedLine, ComparedValue, Group, check_replacement, csv, table};
use panelsheet_host::{Panels, href};
use panelsheet_routes::{anchor_route, sheet_route};
use panelsheet_spec::markup::plain;
use panelsheet_spec::{DoubtKind, Panel};
use panelsheet_ui::{Check, download, when_loaded};
use std::sync::Arc;

pub fn view(choice: Choice) -> AnyView {
    let settings = choice.settings;
    let only = Signal::derive(move || {
        settings
            .get("only")
            .is_some_and(|value| value.eq_ignore_ascii_case("differences"))
    });
    let groups = move |panels: &[&Panel]| {
        let mut groups = table(panels);
        if only.get() && panels.len() > 1 {
            groups
                .iter_mut()
                .for_each(|group| group.lines.retain(|line| line.differs));
        }
        groups
    };
    let store = Panels::current();
    let sheets = move || {
        let chosen = choice.get();
        let whole = chosen.iter().map(|panel| store.panel(&panel.model));
        whole.collect::<Result<Vec<_>, _>>()
    };
    let save = move |_| {
        let Ok(sheets) = sheets() else {
            return;
        };
        let panels: Vec<&Panel> = sheets.iter().map(Arc::as_ref).collect();
        let models: Vec<&str> = panels.iter().map(|panel| panel.model.as_str()).collect();
        let replacement = match panels[..] {
            [fitted, candidate, ..] if untrack(|| choice.is_pair_known()) => {
                Some(check_replacement(fitted, candidate))
            }
            _ => None,
        };
        let text = csv(&panels, &untrack(|| groups(&panels)), replacement.as_ref());
        download(
            &format!("{}.csv", models.join("-vs-")),
            "text/csv",
            text.as_bytes(),
        );
    };
    let values = when_loaded(sheets, move |sheets: Vec<Arc<Panel>>| {
        let shown = move || {
            let panels: Vec<&Panel> = sheets.iter().map(Arc::as_ref).collect();
            markup(&panels, &groups(&panels), |panel| choice.is_own(panel))
        };
        view! { <div class="scroll compare-table" tabindex="0" role="group" aria-label="Values side by side" inner_html=shown></div> }.into_any()
    });
    let filter = move |on: bool| settings.set("only", on.then(|| "differences".to_owned()));
    view! {
        <div class="stack" hidden=move || choice.get().is_empty()>
            <div class="row compare-tools">
                <p class="muted">"Three values in a cell are min / typ / max. A value in parentheses is preliminary, and ≠ marks a difference."</p>
                <Check label="Differences only" checked=only on_change=filter />
                <button type="button" disabled=move || sheets().is_err() on:click=save>"Download CSV"</button>
            </div>
            {values}
        </div>
    }
    .into_any()
}

fn markup(panels: &[&Panel], groups: &[Group], is_own: impl Fn(&Panel) -> bool) -> String {
    let mut html = r#"<table><thead><tr><th scope="col">Item</th>"#.to_owned();
    for panel in panels {
        let sheet = link(&sheet_route(&panel.model), &panel.model);
        let mark = if is_own(panel) {
            r#" <span class="badge own">Your panel</span>"#
        } else {
            ""
        };
        html += &format!(r#"<th scope="col">{sheet}{mark}</th>"#);
    }
    html += "</tr></thead>";
    for group in groups.iter().filter(|group| !group.lines.is_empty()) {
        let columns = panels.len() + 1;
        html += &format!(
            r#"<tbody><tr><th scope="rowgroup" colspan="{columns}">{}</th></tr>"#,
            group.title
        );
        html.extend(group.lines.iter().map(|line| row(panels, line)));
        html += "</tbody>";
    }
    html + "</table>"
}

fn row(panels: &[&Panel], line: &ComparedLine) -> String {
    let mark = match (line.comparable, line.differs) {
        (false, _) => r#" <span class="badge warning">not comparable</span>"#,
        (true, true) => r#" <b role="img" aria-label="differs">≠</b>"#,
        (true, false) => "",
    };
    let class = if line.differs { "compare-differs" } else { "" };
    let (key, label) = (&line.key, &line.label);
    let unit = if line.unit.is_empty() {
        String::new()
    } else {
        format!("[{}]", plain(line.unit))
    };
    let mut html = format!(
        r#"<tr class="{class}" data-key="{key}"><th scope="row">{label} <span class="muted">{unit}</span>{mark}</th>"#
    );
    for (panel, entry) in panels.iter().zip(&line.entries) {
        let content = entry
            .as_ref()
            .map_or("not given".to_owned(), |entry| cell(panel, entry));
        html += &format!("<td>{content}</td>");
    }
    html + "</tr>"
}

fn cell(panel: &Panel, entry: &ComparedValue) -> String {
    let mut html = escape(&plain(&entry.text()));
    for remark in &entry.remarks {
        html += &format!("<small>{}</small>", escape(&plain(remark)));
    }
    for doubt in &entry.doubts {
        let kind = match doubt.kind {
            _ if doubt.danger => "Danger",
            DoubtKind::Caution => "Note",
            _ => "Doubt",
        };
        let source = link(&anchor_route(panel, &entry.anchor), "See the sheet");
        html += &format!(
            "<details><summary>{kind}</summary>{} {source}</details>",
            escape(&plain(&doubt.text))
        );
    }
    html
}

fn link(route: &str, text: &str) -> String {
    format!(r#"<a href="{}">{}</a>"#, escape(&href(route)), escape(text))
}
