//! One section: its heading, blocks and notes.

use super::linked_files::render_picture;
use super::{Sheet, errata, table};
use leptos::{html, prelude::*};
use panelsheet_base::finding::Finding;
use panelsheet_host::href;
use panelsheet_label as label;
use panelsheet_routes::{Tool, anchor_route};
use panelsheet_sheet::outline;
use panelsheet_spec::{Block, Note, Panel, Section};
use panelsheet_ui::{dangers, embed_button, rich};

pub fn view(sheet: Sheet, section: &Section, depth: usize) -> AnyView {
    let panel = sheet.panel;
    let title = view! {
        <a href=href(&anchor_route(panel, &section.id))>
            <span class="sheet-number">{section.number.clone()}</span> " " {section.title.clone()}
        </a>
    };
    let heading = match depth {
        1 => html::h2().child(title).into_any(),
        2 => html::h3().child(title).into_any(),
        _ => html::h4().child(title).into_any(),
    };
    if outline::is_missing(section) {
        return missing(sheet, section, heading);
    }
    let embed = (!sheet.own).then(|| embed_button(format!("Embed {}", outline::heading(section))));
    let tool = tool_link(panel, section).map(
        |(route, wording)| view! { <a class="sheet-tool" href=href(&route)>{wording} " →"</a> },
    );
    let hazards = (section.topic == "pins").then(|| hazards(sheet.hazards.to_vec()));
    view! {
        <section class=format!("sheet-section depth-{depth} height-{}", height_class(section)) id=section.id.clone() data-anchor=section.id.clone()>
            <div class="sheet-heading">
                {heading}
                {tool}
                {embed}
            </div>
            {hazards}
            {render_content(sheet, section)}
            {section.notes.iter().map(|own| note(sheet, own)).collect_view()}
            {section.doubts.iter().map(errata::doubt).collect_view()}
        </section>
    }
    .into_any()
}

/// Returns the blocks and the pictures, in the order of the panel file.
fn render_content(sheet: Sheet, section: &Section) -> Vec<AnyView> {
    let mut pictures = section.pictures.iter().peekable();
    let mut views = Vec::new();
    for (index, own) in section.blocks.iter().enumerate() {
        while let Some(picture) = pictures.next_if(|picture| picture.block_index <= index) {
            views.push(render_picture(picture));
        }
        views.push(block(sheet, section, own));
    }
    views.extend(pictures.map(render_picture));
    views
}

/// One quiet line. The top of the sheet says why, and the list of errata holds the doubts.
fn missing(sheet: Sheet, section: &Section, heading: AnyView) -> AnyView {
    let dangers = section.doubts.iter().filter(|doubt| doubt.danger);
    view! {
        <section class="sheet-section sheet-gap" id=section.id.clone() data-anchor=section.id.clone()>
            <div class="sheet-heading">{heading}{section.blocks.iter().map(|own| block(sheet, section, own)).collect_view()}</div>
            {dangers.map(errata::doubt).collect_view()}
        </section>
    }
    .into_any()
}

/// Chooses the height that style/sheet.css reserves until the browser lays the section out.
/// Class 0 is about two lines, and each class is twice as tall as the one before.
fn height_class(section: &Section) -> u32 {
    let lines = |block: &Block| match block {
        Block::Table(table) => table.rows.len() + 2,
        Block::List(items) => items.len(),
        Block::Figure(_) => 10,
        Block::Text(_) | Block::Missing(_) => 1,
    };
    let lines = 1 + section.notes.len() + section.blocks.iter().map(lines).sum::<usize>();
    (lines + 10 * section.pictures.len()).ilog2().min(5)
}

pub fn hazards(findings: Vec<Finding>) -> AnyView {
    view! { <div class="sheet-hazards">{dangers(findings)}</div> }.into_any()
}

/// An item that starts with its printed number, such as "(12) " or "3. ", needs no bullet.
fn is_numbered(item: &str) -> bool {
    let (mark, _) = item.split_once(' ').unwrap_or_default();
    let number = mark.trim_start_matches('(').strip_suffix([')', '.']);
    number.is_some_and(|number| number.parse::<u32>().is_ok())
}

fn block(sheet: Sheet, section: &Section, block: &Block) -> AnyView {
    match block {
        Block::Text(text) => html::p().child(prose(sheet, text)).into_any(),
        Block::List(items) => html::ul()
            .class(
                items
                    .iter()
                    .all(|item| is_numbered(item))
                    .then_some("sheet-numbered"),
            )
            .child(
                items
                    .iter()
                    .map(|item| html::li().child(prose(sheet, item)))
                    .collect_view(),
            )
            .into_any(),
        Block::Table(own) => table::view(sheet, section, own),
        Block::Figure(figure) => panelsheet_figures::view(*figure, sheet.panel, sheet.units),
        Block::Missing(what) => {
            view! { <p class="sheet-missing">{rich(what)} ": not available."</p> }.into_any()
        }
    }
}

pub fn note(sheet: Sheet, note: &Note) -> AnyView {
    let label = if note.label.is_empty() {
        "Note".to_owned()
    } else {
        format!("({})", note.label)
    };
    view! { <p class="sheet-note"><span>{label}</span> " " <span>{prose(sheet, &note.text)}</span></p> }.into_any()
}

fn prose(sheet: Sheet, text: &str) -> AnyView {
    rich(&sheet.units.annotate(text))
}

fn tool_link(panel: &Panel, section: &Section) -> Option<(String, &'static str)> {
    let (tool, wording) = match section.topic.as_str() {
        "timing" => (Tool::TIMING, "Check a timing"),
        "lvds-mapping" => (Tool::LVDS, "Encode a picture"),
        "power-sequence" => (Tool::POWER, "Check your delays"),
        "touch-report" => (Tool::TOUCH, "Decode a capture"),
        "label" => {
            return Some((
                format!("#/label?code={}", label::example(panel)?),
                "Decode an example code",
            ));
        }
        _ => return None,
    };
    Some((tool.route(Some(&panel.model)), wording))
}
