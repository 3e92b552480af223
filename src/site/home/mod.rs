//! The home page's HTML: a search box and a drop target, the jobs, and the panels.
//!
//! js/file-router.js handles the drop target, and src/home filters the panels.

mod jobs;
mod panels;
mod search_box;

pub use panels::enhance;
pub use search_box::connect_search_box;

use leptos::prelude::*;
use panelsheet_host::href;
use panelsheet_routes::Tool;
use panelsheet_sheet::overview::Overview;

pub fn markup(overview: &Overview) -> AnyView {
    view! {
        <div class="stack home">
            <div class="home-lead">
                <h1>"Datasheets you can run"</h1>
                <p>"Look up an LCD panel, and check your design against it. Your files stay in your browser."</p>
                <input type="search" class="home-search" aria-label="Search by model, compatible string or value"
                    placeholder="Model, compatible string or value" autocomplete="off" spellcheck="false" />
                <label class="file-drop home-drop">
                    <input type="file" class="visually-hidden" aria-label="Choose a file" multiple=true />
                    <span class="button primary">"Choose a file"</span>
                    <span>"or drop or paste it here"</span>
                    <span class="muted">"A datasheet PDF, device tree, EDID, modeline, capture, touch log, picture or list of labels"</span>
                </label>
                <p class="home-links">
                    <a href=href("#/manual")>"Read the manual"</a>
                    <a href=href(&Tool::ADD.route(None))>"Type in a panel’s values"</a>
                </p>
            </div>
            <h2>"What you can do"</h2>
            {jobs::render_jobs(overview)}
            {panels::markup(overview)}
        </div>
    }
    .into_any()
}
