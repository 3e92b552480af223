//! Ways to get the chosen picture onto a real panel, and what to check if that stays black.

use super::Bench;
use super::downloads::Download;
use super::js::Picture;
use gloo::events::EventListener;
use leptos::{html, prelude::*};
use panelsheet_host::{field, href};
use panelsheet_lvds::RawFormat;
use panelsheet_lvds::patterns::screen_warning;
use panelsheet_lvds_jobs::PictureFile;
use panelsheet_routes::Tool;
use panelsheet_ui::{Card, Select, context, options};

pub fn send_picture(bench: Bench) -> AnyView {
    let raw = RwSignal::new(RawFormat::Xrgb8888);
    let names = options(RawFormat::ALL.map(|format| (format.name(), format.name())));
    let choose = move |name: String| {
        let chosen = RawFormat::ALL
            .into_iter()
            .find(|format| format.name() == name);
        raw.set(chosen.unwrap_or(RawFormat::Xrgb8888));
    };
    let download = move |file| bench.downloads.ask(Download::Picture(file));
    view! {
        <Card title="Send it to your panel">
            <p>
                "Show " <strong>{move || bench.encoder.source().title()}</strong>
                " on your panel with no scaling. To send another pattern, choose it under Picture."
            </p>
            <div class="row">
                <button type="button" on:click=move |_| download(PictureFile::Png)>"Download PNG"</button>
                {full_screen(bench)}
            </div>
            <div class="row lvds-raw">
                <Select
                    label="Framebuffer layout"
                    options=names
                    value=Signal::derive(move || raw.get().name().to_owned())
                    on_change=choose
                />
                <button type="button" on:click=move |_| download(PictureFile::Raw(raw.get_untracked()))>
                    "Download raw framebuffer"
                </button>
            </div>
            <p class="muted">
                {move || format!("The raw file has {}. ", raw.get().layout())}
                "On Linux, " <code>"cat FILE > /dev/fb0"</code>
                " shows it, if the framebuffer has that layout and no padding after its rows."
            </p>
            {bench.downloads.status(|download| matches!(download, Download::Picture(_)))}
        </Card>
    }
    .into_any()
}

/// The screen's size in its own pixels, and how many of those make one CSS pixel.
fn measure_screen() -> ((f64, f64), f64) {
    let (screen, ratio) = (field(&window(), "screen"), window().device_pixel_ratio());
    let side = |name| field(&screen, name).as_f64().unwrap_or_default() * ratio;
    ((side("width"), side("height")), ratio)
}

fn full_screen(bench: Bench) -> AnyView {
    let format = bench.selection.format.get_untracked();
    let (dialog, stage) = (NodeRef::<html::Dialog>::new(), NodeRef::<html::Div>::new());
    let canvas = NodeRef::<html::Canvas>::new();
    let screen = RwSignal::new(measure_screen());
    // The window may move to another screen, such as the panel.
    let resizing = EventListener::new(&window(), "resize", move |_| screen.set(measure_screen()));
    StoredValue::new_local(resizing);
    let warning = move || {
        let (size, ratio) = screen.get();
        let message = screen_warning(size, ratio, (format.width, format.height))?;
        Some(view! { <p class="finding warning"><strong>"Warning"</strong> " " {message}</p> })
    };
    let open = move |picture: Picture| {
        screen.set(measure_screen());
        let context = context(&canvas.get_untracked()?)?;
        context.put_image_data(picture.image(), 0.0, 0.0).ok()?;
        dialog.get_untracked()?.show_modal().ok()?;
        // Where full screen is refused, as in some frames, the dialog still fills the window.
        document().fullscreen_enabled().then_some(())?;
        stage.get_untracked()?.request_fullscreen().ok()
    };
    let close = move || {
        if document().fullscreen_element().is_some() {
            document().exit_fullscreen();
        }
        dialog.get_untracked().inspect(|dialog| dialog.close());
    };
    let left_full_screen = move |_: web_sys::Event| {
        if document().fullscreen_element().is_none() {
            close();
        }
    };
    let length = move |pixels: u32| format!("{}px", f64::from(pixels) / screen.get().1);
    view! {
        <button
            type="button"
            disabled=move || bench.encoder.current().is_none()
            on:click=move |_| { untrack(|| bench.encoder.current()).and_then(|frame| open(frame.picture)); }
        >
            "Show full screen"
        </button>
        {warning}
        <dialog class="lvds-screen" node_ref=dialog aria-label="The picture at its true size. Click or press Escape to close it." on:click=move |_| close()>
            <div node_ref=stage on:fullscreenchange=left_full_screen>
                <canvas
                    node_ref=canvas
                    width=format.width
                    height=format.height
                    style:width=move || length(format.width)
                    style:height=move || length(format.height)
                ></canvas>
                {warning}
            </div>
        </dialog>
    }
    .into_any()
}

pub fn checklist(bench: Bench) -> AnyView {
    let model = bench.panel.read_value().model.clone();
    let link = move |tool: Tool, words: &'static str| view! { <a href=href(&tool.route(Some(&model)))>{words}</a> };
    view! {
        <Card title="Black or unstable picture">
            <ol class="lvds-checklist">
                <li><strong>"Backlight. "</strong>"Shine a lamp on the panel. If you can see a faint picture, only the backlight is off."</li>
                <li>
                    <strong>"Supply. "</strong>
                    "Measure the voltage at the panel's connector while it runs. Check it, and the order in which supply, signal and backlight start, with the "
                    {link(Tool::POWER, "power tool")} "."
                </li>
                <li>
                    <strong>"Timing. "</strong>
                    "Paste the mode that the source really uses into the " {link(Tool::TIMING, "timing calculator")}
                    ". Many sources round the clock that they are asked for."
                </li>
                <li><strong>"Clock. "</strong>"Check that each link's clock pair runs at the clock per link, and that its + and − are not swapped."</li>
                <li><strong>"DE. "</strong>"It travels on lane 2 and must be high during the picture. If that lane is dead, inverted, crossed or slipped, there is no picture."</li>
                <li><strong>"Cable. "</strong>"Flicker or sparkles that change when you move the cable point to a bad contact, a missing ground or pairs that are not twisted."</li>
            </ol>
        </Card>
    }
    .into_any()
}
