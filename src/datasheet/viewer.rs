//! One rendered page of the PDF, with the highlighted value and the cells that can be picked.

use crate::state::State;
use leptos::{html, prelude::*, task::spawn_local};
use panelsheet_datasheet::keys::{Key, ValueKind};
use panelsheet_datasheet::{BoundingBox, Candidate, PageSize, Reading, TextCell, merge_cell_text};
use panelsheet_datasheet_jobs::{RenderPage, RenderedPage};
use panelsheet_host::{Engine, EngineError, Failure};
use panelsheet_jobs::JsBytes;
use panelsheet_ui::{Select, Status, context, options};
use web_sys::{
    Element, HtmlCanvasElement, ImageData, ScrollIntoViewOptions, ScrollLogicalPosition,
};

/// About 150 dpi on A4, so that 6-point text stays legible.
const RENDER_WIDTH: u32 = 1240;
/// Indices into min, typ and max.
const LIMIT_OPTIONS: &[(&str, &str)] = &[("0", "Minimum"), ("1", "Typical"), ("2", "Maximum")];

#[derive(Clone, Copy)]
struct Viewer {
    state: State,
    size: Memo<PageSize>,
    cells: RwSignal<Vec<TextCell>>,
    limit_index: RwSignal<usize>,
    failure: RwSignal<Option<Failure>>,
}

pub fn render_viewer(state: State, reading: &Reading) -> AnyView {
    let (sizes, page_count) = (reading.page_sizes.clone(), reading.page_sizes.len() as u32);
    let viewer = Viewer {
        state,
        size: Memo::new(move |_| sizes[state.page.get().clamp(1, page_count) as usize - 1]),
        cells: RwSignal::default(),
        limit_index: RwSignal::new(1),
        failure: RwSignal::default(),
    };
    let (canvas, frame, highlight) = (
        NodeRef::<html::Canvas>::new(),
        NodeRef::<html::Section>::new(),
        NodeRef::<html::Div>::new(),
    );
    let engine = Engine::new();
    let page = Memo::new(move |_| state.page.get());
    Effect::new(move || {
        if let Some(canvas) = canvas.get() {
            viewer.load_page(engine, page.get(), canvas);
        }
    });
    // The first run only subscribes, so that opening the tool does not scroll.
    Effect::new(move |previous: Option<()>| {
        let has_highlight = state.highlight.get().is_some() && state.picking.get().is_none();
        state.picking.track();
        let target: Option<Element> = match has_highlight {
            true => highlight.get_untracked().map(Into::into),
            false => frame.get_untracked().map(Into::into),
        };
        if let Some(target) = target.filter(|_| previous.is_some()) {
            request_animation_frame(move || scroll_into_view(&target));
        }
    });
    let turn_page = move |step: i32| {
        state.show_page(
            page.get().saturating_add_signed(step).clamp(1, page_count),
            None,
        )
    };
    let get_highlight_style = move || {
        state
            .highlight
            .get()
            .map_or("display: none".to_owned(), |area| {
                viewer.format_position(area)
            })
    };
    view! {
        <section class="card datasheet-viewer" aria-label="The PDF" node_ref=frame>
            <div class="row">
                <button type="button" class="small" on:click=move |_| turn_page(-1)>"Previous page"</button>
                <span role="status">{move || format!("Page {} of {page_count}", page.get())}</span>
                <button type="button" class="small" on:click=move |_| turn_page(1)>"Next page"</button>
            </div>
            {move || state.picking.get().map(|key| viewer.render_picking_bar(key))}
            <Status engine=engine error=viewer.failure doing="Drawing the page…" />
            <div class="datasheet-scroll" tabindex="0" role="group" aria-label="The page">
                <div class="datasheet-page" style:aspect-ratio=move || format!("{} / {}", viewer.size.get().width, viewer.size.get().height)>
                    <canvas node_ref=canvas role="img" aria-label=move || format!("Page {} of the PDF", page.get())></canvas>
                    <div class="datasheet-highlight" node_ref=highlight prop:style=get_highlight_style></div>
                    {move || state.picking.get().map(|key| viewer.cells.get().into_iter().map(|cell| viewer.render_cell(key, cell)).collect_view())}
                </div>
            </div>
        </section>
    }
    .into_any()
}

fn scroll_into_view(target: &Element) {
    let options = ScrollIntoViewOptions::new();
    options.set_block(ScrollLogicalPosition::Nearest);
    options.set_inline(ScrollLogicalPosition::Nearest);
    target.scroll_into_view_with_scroll_into_view_options(&options);
}

fn paint_page(canvas: &HtmlCanvasElement, page: &RenderedPage) -> Option<()> {
    let pixels = page.pixels.array()?.to_vec();
    let image =
        ImageData::new_with_u8_clamped_array(wasm_bindgen::Clamped(&pixels), page.width).ok()?;
    canvas.set_width(page.width);
    canvas.set_height(page.height);
    context(canvas)?.put_image_data(&image, 0.0, 0.0).ok()
}

impl Viewer {
    fn load_page(self, engine: Engine, page: u32, canvas: HtmlCanvasElement) {
        let Some(file) = untrack(|| self.state.get_file()) else {
            return;
        };
        let request = RenderPage {
            file: JsBytes::new(file),
            password: self.state.password.get_untracked(),
            page,
            width: RENDER_WIDTH,
        };
        // A highlight must never lie over the previous page.
        canvas.set_width(0);
        self.cells.set(Vec::new());
        self.failure.set(None);
        spawn_local(async move {
            match engine.replace(request).await {
                Ok(rendered) => {
                    paint_page(&canvas, &rendered);
                    self.cells.set(rendered.cells.0);
                }
                Err(EngineError::Failed(failure)) => self.failure.set(Some(failure)),
                Err(EngineError::Cancelled) => {}
            }
        });
    }

    /// CSS declarations. They are set through the CSSOM, which the Content-Security-Policy allows.
    fn format_position(self, area: BoundingBox) -> String {
        let PageSize { width, height } = self.size.get();
        let [left, top, width, height] = [
            area.x / width,
            area.y / height,
            area.width / width,
            area.height / height,
        ]
        .map(|fraction| fraction * 100.0);
        format!("left: {left:.2}%; top: {top:.2}%; width: {width:.2}%; height: {height:.2}%")
    }

    fn render_picking_bar(self, key: &'static Key) -> AnyView {
        let limit_select = (key.kind == ValueKind::Limits).then(|| view! {
            <Select label="Take it as" options=options(LIMIT_OPTIONS.iter().copied()) value=Signal::derive(move || self.limit_index.get().to_string())
                on_change=move |index: String| self.limit_index.set(index.parse().unwrap_or(1)) />
        });
        let get_value = move || {
            self.state
                .resolve_key(key)
                .map_or("not set".to_owned(), |(candidate, _)| {
                    candidate.value.to_string()
                })
        };
        view! {
            <div class="row">
                <p role="status">{move || format!("Choose a cell for {}, which is {}.", key.label, get_value())}</p>
                {limit_select}
                <button type="button" class="small" on:click=move |_| self.finish_picking(key)>"Done"</button>
            </div>
        }
        .into_any()
    }

    fn finish_picking(self, key: &Key) {
        self.state.picking.set(None);
        let field = document()
            .query_selector(&format!("[data-key='{}'] input", key.name))
            .ok()
            .flatten();
        if let Some(field) = field
            .and_then(|field| wasm_bindgen::JsCast::dyn_into::<web_sys::HtmlElement>(field).ok())
        {
            // This runs after the viewer has scrolled for the change.
            set_timeout(
                move || _ = field.focus(),
                std::time::Duration::from_millis(50),
            );
        }
    }

    fn render_cell(self, key: &'static Key, cell: TextCell) -> AnyView {
        let (label, style) = (cell.text.clone(), self.format_position(cell.bounding_box));
        let pick = move |_| {
            let current = self
                .state
                .resolve_key(key)
                .map(|(candidate, _)| candidate.value);
            let merged = merge_cell_text(key, current.as_ref(), &cell.text, self.limit_index.get());
            self.failure
                .set(merged.as_ref().err().map(|message| message.clone().into()));
            if let Ok(value) = merged {
                let (page, bounding_box) = (Some(self.state.page.get()), Some(cell.bounding_box));
                self.state.accept_candidate(
                    key,
                    Candidate {
                        value,
                        page,
                        bounding_box,
                    },
                );
            }
        };
        view! { <button type="button" class="datasheet-cell" aria-label=label prop:style=style on:click=pick></button> }.into_any()
    }
}
