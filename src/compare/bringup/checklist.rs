//! The bring-up checklist, laid out to print on one page.

use crate::print::build_print_button;
use leptos::prelude::*;
use panelsheet_base::text::escape;
use panelsheet_bringup::{Checklist, ChecklistItem, build_checklist};
use panelsheet_host::{NotReady, Panels, emit};
use panelsheet_spec::Panel;
use panelsheet_spec::words::list;
use panelsheet_timing::Mode;
use panelsheet_ui::{Card, Findings, when_loaded};
use std::sync::Arc;

pub fn view(panel: Arc<Panel>, mode: Memo<Mode>) -> AnyView {
    let store = Panels::current();
    let title = format!("Bring-up checklist: {}", panel.model);
    let checklist = Memo::new(move |_| {
        let hazards = store.hazards(&panel.model)?;
        build_checklist(&panel, &mode.get(), &hazards)
            .map_err(|error| NotReady::Unusable(error.to_string()))
    });
    Effect::new(move || match checklist.get() {
        Ok(checklist) => emit(&checklist),
        Err(_) => emit(&NoChecklist {}),
    });
    let content = when_loaded(move || checklist.get(), build_sheet);
    view! {
        <Card title="Checklist" class="bringup-checklist">
            <p class="print-title">{title}<span>"Board ______________ Date __________ Checked by ______________"</span></p>
            <div>{build_print_button("Print the checklist")}</div>
            {content}
        </Card>
    }
    .into_any()
}

fn build_sheet(checklist: Checklist) -> AnyView {
    let format_items = |texts: &[String], prefix: &str| -> String {
        texts
            .iter()
            .map(|text| format!("{prefix}{}</li>", escape(text)))
            .collect()
    };
    let dangers = format_items(
        &checklist.dangers,
        r#"<li class="finding error"><strong>⚠ Danger</strong> "#,
    );
    let notes = format_items(&checklist.notes, "<li>");
    let table = format_table(&checklist);
    let unknown = (!checklist.unknown_values.is_empty()).then(|| {
        let names = list(&checklist.unknown_values);
        view! { <p><strong>"Not known, and so not listed: "</strong>{names}"."</p> }
    });
    view! {
        <ul class="findings" inner_html=dangers></ul>
        <Findings findings=checklist.findings />
        <table inner_html=table></table>
        {unknown}
        <ol class="bringup-notes" inner_html=notes></ol>
    }
    .into_any()
}

fn format_table(checklist: &Checklist) -> String {
    let mut html = r#"<thead><tr><th scope="col">Check</th><th scope="col">Expected</th><th scope="col">Section</th><th scope="col" class="bringup-blank">Measured</th></tr></thead>"#.to_owned();
    for (group, number) in checklist.groups.iter().zip(1..) {
        let rows: String = group.items.iter().map(format_row).collect();
        html += &format!(
            r#"<tbody><tr><th scope="rowgroup" colspan="4">{number}. {}</th></tr>{rows}</tbody>"#,
            group.title
        );
    }
    html
}

fn format_row(item: &ChecklistItem) -> String {
    let notes: String = item
        .note_numbers
        .iter()
        .map(|number| format!(" <small>note&nbsp;{number}</small>"))
        .collect();
    format!(
        r#"<tr><th scope="row">{}</th><td>{}{notes}</td><td>§{}</td><td class="bringup-blank"></td></tr>"#,
        escape(&item.name),
        escape(&item.expected),
        escape(&item.section)
    )
}

/// The result event while there is no checklist. It is an object, as every widget's result is.
#[derive(serde::Serialize)]
struct NoChecklist {}
