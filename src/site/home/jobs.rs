//! One card for each job that the tools do, with an example that opens in one click.

use leptos::prelude::*;
use panelsheet_host::{Panels, href};
use panelsheet_routes::Tool;
use panelsheet_sheet::overview::{COLUMNS, Overview, PanelRow};
use panelsheet_sheet::site_data::Index;

/// A code in the label format of this model.
const LABEL_EXAMPLE: (&str, &str) = ("M215HGE-L31", "CML5E31A6CTN3NP246J0127");

struct Job {
    tool_name: &'static str,
    title: &'static str,
    example: &'static str,
    picture: &'static str,
}

macro_rules! job {
    ($tool_name:literal, $title:literal, $example:literal) => {
        Job {
            tool_name: $tool_name,
            title: $title,
            example: $example,
            picture: include_str!(concat!("pictures/", $tool_name, ".svg")),
        }
    };
}

#[rustfmt::skip]
const JOBS: [Job; 8] = [
    job!("board", "Find out why a Linux board’s screen is dark", "a device tree with faults"),
    job!("timing", "Check a video mode, and export it", "a clock that is too fast"),
    job!("datasheet", "Turn a PDF into a panel that you can test", "a short datasheet"),
    job!("compare", "See whether one panel can replace another", "two panels side by side"),
    job!("lvds", "Make or decode LVDS bitstreams", "colour bars on each lane"),
    job!("power", "Check a power sequence and size the supply", "a backlight that starts too early"),
    job!("touch", "Decode what a touch controller sends", "a recorded gesture"),
    job!("label", "Read a label, or check a shipment", "one label’s code"),
];

pub fn render_jobs(overview: &Overview) -> AnyView {
    let index = Panels::current().site_index();
    let cards = JOBS.iter().map(|job| render_card(job, overview, &index));
    view! { <div class="home-tools">{cards.collect_view()}</div> }.into_any()
}

/// A tool that needs a panel opens on the first one that suits it.
fn render_card(job: &Job, overview: &Overview, index: &Index) -> Option<AnyView> {
    let find_tool = |tools: &[Tool]| {
        tools
            .iter()
            .copied()
            .find(|tool| tool.name == job.tool_name)
    };
    let on_panel = find_tool(&Tool::ON_PANEL).and_then(|tool| {
        let listing = index
            .listings()
            .iter()
            .find(|listing| tool.suits(listing))?;
        Some((tool, Some(listing.model.as_str())))
    });
    let standalone_tools: Vec<_> = Tool::list_standalone(index).collect();
    let (tool, model) = on_panel.or(find_tool(&standalone_tools).zip(Some(None)))?;
    let route = tool.route(model);
    let example = build_example_query(tool, model, overview).map(|query| {
        view! { <a class="home-example" href=href(&format!("{route}?{query}"))>"Example: " {job.example}</a> }
    });
    let card = view! {
        <section class="card">
            <div class="home-picture" inner_html=job.picture></div>
            <h3><a href=href(&route)>{job.title}</a></h3>
            {example}
        </section>
    };
    Some(card.into_any())
}

fn build_example_query(tool: Tool, model: Option<&str>, overview: &Overview) -> Option<String> {
    let rows = || overview.rows.iter().filter(|row| !row.own);
    Some(match tool.name {
        "timing" => {
            let row = rows().find(|row| Some(row.model.as_str()) == model)?;
            let column = COLUMNS.iter().position(|(key, _)| *key == "clock")?;
            format!("clock={}", (row.cells[column].as_ref()?.value * 1.5) as u32)
        }
        "compare" => {
            let is_unusual = |row: &&PanelRow| !row.hazards.is_empty();
            let candidate = rows().find(is_unusual).or(rows().nth(1))?;
            let fitted = rows().find(|row| row.model != candidate.model)?;
            format!("panels={},{}", fitted.model, candidate.model)
        }
        "label" if rows().any(|row| row.model == LABEL_EXAMPLE.0) => {
            format!("code={}", LABEL_EXAMPLE.1)
        }
        "label" => return None,
        "lvds" => "pattern=bars".to_owned(),
        "power" => "t1=2&t2=20&t3=50".to_owned(),
        _ => "example=1".to_owned(),
    })
}
