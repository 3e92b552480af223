//! The label decoder: one code explained, a shipment in a table, and sample barcodes.

mod batch;
mod camera;
mod entry;
mod feedback;
mod intake;
mod keyboard;
mod png;
mod reading;
mod sample;
mod state;
mod table;
mod tallies;
mod verdict;
mod video;

use batch::Batch;
use camera::Camera;
use entry::Entry;
use feedback::Feedback;
use intake::Intake;
use leptos::prelude::*;
use panelsheet_label::{Codebook, Date, Decoder};
use panelsheet_spec::Catalog;

panelsheet_host::page!(|_, _| panelsheet_ui::on_catalog(view));

pub fn view(catalog: Catalog) -> AnyView {
    let batch = Batch::new(Codebook::new(catalog));
    let entry = Entry::new(batch, Feedback::new(batch));
    keyboard::listen_for_scans(entry);
    let intake = Intake::new(batch, entry);
    let camera = Camera::new(batch, entry);
    view! {
        // Focusable, so that a click on bare background keeps a scanner's keys inside the tool.
        <div
            class="stack label-tool"
            tabindex="-1"
            on:paste=move |event| intake.catch_paste(&event)
        >
            <section class="card">
                <h2 class="visually-hidden">"Decode"</h2>
                <div class="label-ways">{entry.view()} <div class="label-pickers">{intake.pickers()} {camera.button()} {entry.feedback.render_sound_switch()}</div></div>
                {camera.view()}
                {move || verdict::render_summary(batch)}
                {intake.report()}
                {reading::view(batch, entry)}
            </section>
            {table::view(batch, entry)}
            {sample::view(batch, entry)}
            {entry.feedback.render_banner()}
        </div>
    }
    .into_any()
}

fn decoder(codebook: &Codebook) -> Decoder<'_> {
    Decoder::new(codebook, today())
}

fn today() -> Date {
    Date::from_unix_ms(js_sys::Date::now())
}
