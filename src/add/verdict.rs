//! Whether the file in the editor is sound and added, and what more it could say.

use super::panel_text::list_lost_lines;
use super::state::{State, Then};
use leptos::prelude::*;
use panelsheet_base::finding::{Finding, FindingCode, Outcome};
use panelsheet_host::href;
use panelsheet_panels_jobs::{FaultLine, FileFault};
use panelsheet_routes::{Tool, sheet_route};
use panelsheet_spec::Panel;
use panelsheet_spec::additions::{self, Addition};
use panelsheet_ui::{Findings, VerdictLine, dom, render_message, what_to_add};
use wasm_bindgen::JsCast;

pub const NOT_KEPT: &str = "Your browser's storage is full or turned off, so this panel lasts only until the page is reloaded or closed. Download its file to keep it.";

pub fn view(state: State, show_line: Callback<u32>, assumptions: AnyView) -> AnyView {
    let verdict = move || {
        if state.is_superseded.get() {
            let check_file = move |_| state.check(Then::Wait);
            return Some(
                view! {
                    <p class="finding note">"This is your earlier file. It is not added."</p>
                    <div><button type="button" on:click=check_file>"Check this file"</button></div>
                }
                .into_any(),
            );
        }
        Some(match state.outcome.get()? {
            Ok(panel) if !panel.implausible_values.is_empty() => render_implausible(state, &panel),
            Ok(panel) => sound(state, &panel),
            Err(fault) => faulty(fault, show_line),
        })
    };
    let panel = move || state.outcome.get()?.ok();
    let findings = Signal::derive(move || {
        let of_file = panel()
            .map(|panel| additions::findings(&panel))
            .unwrap_or_default();
        // The list below says what is incomplete, and the file says what is assumed.
        let mut findings: Vec<Finding> = state.draft_findings.get();
        findings.retain(|finding| {
            of_file.iter().all(|own| own.code != finding.code)
                && finding.code != FindingCode::Assumed
        });
        findings.extend(of_file);
        findings.retain(|finding| finding.code != FindingCode::Incomplete);
        findings
    });
    // The list stays open while a half-typed line makes the file faulty.
    let missing = Memo::new(move |last: Option<&Vec<Addition>>| {
        let now = panel().map(|panel| additions::additions(&panel));
        now.or_else(|| last.cloned()).unwrap_or_default()
    });
    view! {
        <div class="stack add-verdict" role="status" tabindex="-1" on:click=retain_focus>{verdict}</div>
        {assumptions}
        <Findings findings=findings />
        {move || what_to_add(missing.get(), false)}
    }
    .into_any()
}

/// A button that adds or checks the file leaves the page, so its container takes the focus.
fn retain_focus(event: web_sys::MouseEvent) {
    if dom::closest(&event, "button:not(.small)").is_some()
        && let Some(container) = event.current_target()
    {
        let _ = container.unchecked_into::<web_sys::HtmlElement>().focus();
    }
}

/// Shows the lines of the stored panel `model` that the file in the editor lacks.
fn render_lost_lines(state: State, model: &str) -> Option<AnyView> {
    let (stored, file) = (state.stored.find(model)?, state.file.get()?);
    let lines = list_lost_lines(&stored.file, &file).join("\n");
    (!lines.is_empty()).then(|| {
        view! {
            <p>"Replacing it removes or changes these lines:"</p>
            <pre class="add-lost" tabindex="0">{lines}</pre>
        }
        .into_any()
    })
}

fn sound(state: State, panel: &Panel) -> AnyView {
    let model = panel.model.clone();
    let add = move |wording: String| {
        view! { <div><button type="button" class="primary" on:click=move |_| state.check(Then::AddOrReplace)>{wording}</button></div> }
    };
    match state.stored.find(&model) {
        Some(own) if own.problem.is_none() && state.file.with(|file| file.as_ref() == Some(&own.file)) => view! {
            <p class="verdict ok">{format!("{model} is added")}</p>
            {(!own.kept).then(|| view! { <p class="finding warning">{NOT_KEPT}</p> })}
            {links(panel)}
        }
        .into_any(),
        Some(_) => view! {
            <p class="finding warning">{format!("This file has no faults, but it differs from the {model} that you added before. Replace that panel, or change the model in this file.")}</p>
            {render_lost_lines(state, &model)}
            {add(format!("Replace {model}"))}
        }
        .into_any(),
        None => view! { <p class="finding note">"This file has no faults. It is not added yet."</p> {add(format!("Add {model}"))} }.into_any(),
    }
}

/// The findings below the verdict name each value.
fn render_implausible(state: State, panel: &Panel) -> AnyView {
    let model = &panel.model;
    let stored = state.stored.find(model);
    let label = format!(
        "{} {model} anyway",
        if stored.is_some() { "Replace" } else { "Add" }
    );
    let is_added =
        stored.is_some_and(|own| state.file.with(|file| file.as_ref() == Some(&own.file)));
    let status = match is_added {
        true => "It is added, but no check against it passes until you correct it.",
        false => "It is not added. Correct the file first.",
    };
    let add_panel = move |_| state.check(Then::AddConfirmed);
    view! {
        <VerdictLine outcome=Outcome::Fail text=format!("The numbers of {model} cannot be right") />
        <p>{status}</p>
        {render_lost_lines(state, model)}
        {(!is_added).then(|| view! { <div><button type="button" on:click=add_panel>{label}</button></div> })}
    }
    .into_any()
}

fn links(panel: &Panel) -> AnyView {
    let tools = Tool::ON_PANEL
        .into_iter()
        .filter(|tool| *tool != Tool::TOUCH || panel.touch.is_some());
    let routes = tools.map(|tool| (tool.route(Some(&panel.model)), tool.title));
    let link = |(route, wording): (String, &'static str)| view! { <a class="button" href=href(&route)>{wording}</a> };
    let links: Vec<_> = [(sheet_route(&panel.model), "Sheet")]
        .into_iter()
        .chain(routes)
        .map(link)
        .collect();
    view! { <div class="row">{links}</div> }.into_any()
}

fn faulty(fault: FileFault, show_line: Callback<u32>) -> AnyView {
    let way_out = fault
        .family
        .map(|name| view! { <p>{format!("Drop the file {name}.toml on this page too.")}</p> });
    let count = fault.faults.len();
    let summary = (count > 1).then(|| view! { <VerdictLine outcome=Outcome::Fail text=format!("The file has {count} faults") /> });
    let render_fault = |fault: FaultLine| {
        let button = fault.line.map(|line| {
            view! { <button type="button" class="small" on:click=move |_| show_line.run(line)>{format!("Show line {line}")}</button> }
        });
        view! { <p class="alert">{render_message(&fault.message)} " " {button}</p> }
    };
    let faults: Vec<_> = fault.faults.into_iter().map(render_fault).collect();
    view! {
        {summary}
        <div class="stack add-faults" tabindex=(count > 1).then_some("0")>{faults}</div>
        {way_out}
    }
    .into_any()
}
