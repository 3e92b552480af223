//! The panel file, editable, with each fault marked at its line.

use super::intake::Intake;
use super::{assumptions, verdict};
use leptos::{html, prelude::*};
use panelsheet_ui::{Card, download};
use web_sys::{HtmlTextAreaElement, ScrollIntoViewOptions, ScrollLogicalPosition};

/// Past this, the gutter would cost more than it helps. The message still gives the line.
const MAX_NUMBERED_LINES: usize = 5000;

pub fn view(intake: Intake) -> AnyView {
    let state = intake.state;
    let frame = NodeRef::<html::Div>::new();
    // The result of a new file can lie below the screen, above all on a phone.
    Effect::new(move || {
        if state.outcome.with(Option::is_some)
            && state.reveals_outcome.try_update_value(std::mem::take) == Some(true)
            && let Some(frame) = frame.get_untracked()
        {
            // The card may not be in the page before the next frame.
            request_animation_frame(move || {
                if let Ok(Some(verdict)) = frame.query_selector(".add-verdict") {
                    let options = ScrollIntoViewOptions::new();
                    options.set_block(ScrollLogicalPosition::Nearest);
                    verdict.scroll_into_view_with_scroll_into_view_options(&options);
                }
            });
        }
    });
    let has_file = Memo::new(move |_| state.file.with(Option::is_some));
    view! { <div class="add-file" node_ref=frame>{move || has_file.get().then(|| card(intake))}</div> }.into_any()
}

fn card(intake: Intake) -> AnyView {
    let state = intake.state;
    let area = NodeRef::<html::Textarea>::new();
    let text = move || state.file.get().unwrap_or_default();
    let lines = Memo::new(move |_| text().split('\n').count().min(MAX_NUMBERED_LINES));
    // In ascending order, as the reader lists them.
    let faulty_lines = Memo::new(move |_| {
        let faults = state
            .outcome
            .get()
            .and_then(Result::err)
            .into_iter()
            .flat_map(|error| error.faults);
        let mut lines: Vec<usize> = faults
            .filter_map(|fault| Some(fault.line? as usize))
            .collect();
        lines.dedup();
        lines
    });
    let numbers = move || {
        let numbered = |range: std::ops::RangeInclusive<usize>| {
            range.map(|line| format!("{line}\n")).collect::<String>()
        };
        let count = lines.get();
        let mut next_line = 1;
        let marked = faulty_lines.get().into_iter().filter(|line| *line <= count);
        let marked = marked.map(|line| {
            let before = numbered(std::mem::replace(&mut next_line, line + 1)..=line - 1);
            view! { {before}<mark data-line=line>{numbered(line..=line)}</mark> }
        });
        let marked: Vec<_> = marked.collect();
        view! { {marked}{numbered(next_line..=count)} }.into_any()
    };
    let on_input = move |event| state.edit_file(event_target_value(&event));
    let show_line = Callback::new(move |line: u32| {
        if let Some(area) = area.get_untracked() {
            select_line(&area, line);
        }
    });
    let save = move |_| {
        let model = state
            .outcome
            .get_untracked()
            .and_then(Result::ok)
            .map(|panel| panel.model.clone());
        let name = format!("{}.toml", model.as_deref().unwrap_or("panel"));
        download(&name, "application/toml", untrack(text).as_bytes());
    };
    view! {
        <Card title="Panel file">
            <div class="columns">
                <div class="stack">{verdict::view(state, show_line, assumptions::view(intake))}</div>
                <div class="stack">
                    <div class="add-editor">
                        <pre aria-hidden="true">{numbers}</pre>
                        <textarea
                            node_ref=area
                            aria-label="The panel file's text"
                            aria-invalid=move || matches!(state.outcome.get(), Some(Err(_))).then_some("true")
                            wrap="off"
                            spellcheck="false"
                            autocomplete="off"
                            rows=move || lines.get() + 1
                            prop:value=text
                            on:input=on_input
                        ></textarea>
                    </div>
                    <div><button type="button" on:click=save>"Download"</button></div>
                </div>
            </div>
        </Card>
    }
    .into_any()
}

fn select_line(area: &HtmlTextAreaElement, line: u32) {
    let text = area.value();
    let mut lengths = text
        .split('\n')
        .map(|line| line.encode_utf16().count() as u32);
    let start: u32 = lengths
        .by_ref()
        .take(line as usize - 1)
        .map(|length| length + 1)
        .sum();
    let _ = area.set_selection_range(start, start + lengths.next().unwrap_or(0));
    let _ = area.focus();
    if let Some(Ok(Some(mark))) = area
        .parent_element()
        .map(|editor| editor.query_selector(&format!("mark[data-line='{line}']")))
    {
        let options = ScrollIntoViewOptions::new();
        options.set_block(ScrollLogicalPosition::Center);
        mark.scroll_into_view_with_scroll_into_view_options(&options);
    }
}
