//! The verdict on the shipment's table.

use super::batch::{Batch, Surveyed};
use leptos::prelude::*;
use panelsheet_base::finding::{Finding, FindingCode, Verdict};
use panelsheet_base::number::{counted, grouped};
use panelsheet_label::describe_outcome;
use panelsheet_ui::{Findings, SkippedChecks, VerdictLine, get_tone};

/// Returns `None` while the table is empty or its survey is out of date.
fn build_verdict(batch: Batch) -> Option<Verdict> {
    let Surveyed { shipment, survey } = &*batch.surveyed.read();
    let about_rows = survey.verdict.clone().filter(|_| batch.is_surveyed())?;
    let mut about_files = shipment.list_findings.clone();
    let unread_files = batch.unread_files.read();
    if !unread_files.is_empty() {
        let message = format!("The table has no rows from {}.", unread_files.join(", "));
        about_files.push(Finding::inconclusive(FindingCode::Unreadable, message));
    }
    Some(about_rows.merge(about_files.into()))
}

pub fn view(batch: Batch) -> Option<AnyView> {
    let verdict = build_verdict(batch)?;
    let outcome = verdict.outcome();
    Some(
        view! {
            <VerdictLine outcome=outcome text=describe_outcome(outcome) />
            <Findings findings=verdict.findings().to_vec() />
            <SkippedChecks checks=verdict.skipped_checks().to_vec() />
        }
        .into_any(),
    )
}

/// The outcome and the totals, beside the inputs. The table's card can be below the screen.
pub fn render_summary(batch: Batch) -> Option<AnyView> {
    let outcome = build_verdict(batch)?.outcome();
    let class = format!("label-summary verdict {}", get_tone(outcome));
    let (headline, _) = describe_outcome(outcome).split_once('.')?;
    let text = format!("{headline}. {}.", format_totals(&batch.surveyed.read()));
    Some(view! { <p class=class>{text}</p> }.into_any())
}

pub fn format_totals(Surveyed { survey, .. }: &Surveyed) -> String {
    let format_count = |count: u32| grouped(count as usize);
    let mismatches = match survey.mismatches {
        0 => String::new(),
        count => format!("{} of another model, ", format_count(count)),
    };
    let deliveries = survey.reconciliation.as_ref().map(|counts| {
        format!(
            ". {} listed: {} arrived, {} missing, {} not on the list",
            format_count(counts.arrived_count + counts.missing_count),
            format_count(counts.arrived_count),
            format_count(counts.missing_count),
            format_count(counts.not_listed_count),
        )
    });
    format!(
        "{}: {} bad, {}, {mismatches}{} to check{}",
        counted(survey.order.len(), "row"),
        format_count(survey.bad),
        counted(survey.repeats as usize, "repeat"),
        format_count(survey.to_check),
        deliveries.unwrap_or_default(),
    )
}
