//! Findings, errors and progress.

use leptos::prelude::*;
use panelsheet_base::finding::{Finding, Severity};
use panelsheet_host::{Engine, Failure};

/// Errors come first, then warnings, then notes.
#[component]
pub fn Findings(#[prop(into)] findings: Signal<Vec<Finding>>) -> impl IntoView {
    let items = move || {
        let all = findings.get();
        let of = |severity| {
            all.iter()
                .filter(move |finding| finding.severity == severity)
        };
        of(Severity::Error)
            .chain(of(Severity::Warning))
            .chain(of(Severity::Note))
            .map(item)
            .collect_view()
    };
    view! { <ul class="findings">{items}</ul> }
}

fn item(finding: &Finding) -> AnyView {
    let (class, word) = match finding.severity {
        Severity::Error => ("finding error", "Error"),
        Severity::Warning => ("finding warning", "Warning"),
        Severity::Note => ("finding note", "Note"),
    };
    view! {
        <li class=class data-code=finding.code.as_str()>
            <strong>{word}</strong>
            " "
            <span>{render_message(&finding.message)}</span>
        </li>
    }
    .into_any()
}

/// Renders each part of `message` that is between two backticks as code.
pub fn render_message(message: &str) -> AnyView {
    let backtick_count = message.matches('`').count();
    if backtick_count == 0 || backtick_count % 2 == 1 {
        return message.to_owned().into_any();
    }
    let render_part = |(index, part): (usize, &str)| match index % 2 {
        0 => part.to_owned().into_any(),
        _ => leptos::html::code().child(part.to_owned()).into_any(),
    };
    let parts: Vec<_> = message.split('`').enumerate().map(render_part).collect();
    parts.into_any()
}

pub fn alert(message: String) -> AnyView {
    view! { <p class="alert" role="alert">{render_message(&message)}</p> }.into_any()
}

/// The engine's progress with a way to cancel, and the last failure. It offers to try again
/// where that can help.
#[component]
pub fn Status(
    #[prop(optional)] engine: Option<Engine>,
    #[prop(optional, into)] error: Signal<Option<Failure>>,
    #[prop(default = "Working…")] doing: &'static str,
    #[prop(optional, into)] on_retry: Option<Callback<()>>,
) -> impl IntoView {
    let working = move || {
        let engine = engine.filter(|engine| engine.busy.get())?;
        Some(view! {
            <progress aria-label=doing value=move || engine.progress.get()></progress>
            <span>{doing}</span>
            <button type="button" class="small" on:click=move |_| engine.cancel()>"Cancel"</button>
        })
    };
    let failure = move || {
        let Failure { message, retryable } = error.get()?;
        let retry = on_retry.filter(|_| retryable).map(|retry| {
            view! { <button type="button" class="small" on:click=move |_| retry.run(())>"Try again"</button> }
        });
        Some(view! { <p class="alert" role="alert">{render_message(&message)} " " {retry}</p> })
    };
    view! { <div class="status" role="status">{working}</div> {failure} }
}

/// Marks what the datasheet does not say. The children say what is assumed, and why.
#[component]
pub fn Assumed(children: Children) -> impl IntoView {
    view! { <p class="assumed"><span class="badge warning">"assumed"</span> " " {children()}</p> }
}

/// Warnings that a panel can be destroyed. They do not depend on the reader's input.
pub fn dangers(findings: Vec<Finding>) -> AnyView {
    let danger = |finding: Finding| view! { <p class="finding error"><strong>"⚠ Danger"</strong> " " {finding.message}</p> };
    findings.into_iter().map(danger).collect_view().into_any()
}
