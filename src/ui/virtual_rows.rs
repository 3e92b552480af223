//! A scrolling list that builds only the rows in view.

use leptos::{html, prelude::*};
use std::ops::Range;

/// Firefox cannot lay out an element much taller. Longer lists scroll in proportion.
const MAX_HEIGHT: f64 = 10_000_000.0;

#[component]
pub fn VirtualRows(
    #[prop(into)] label: String,
    #[prop(into)] count: Signal<usize>,
    /// Builds the rows of a range, each exactly `row_height` tall. It may read signals.
    #[prop(into)]
    rows: Callback<Range<usize>, AnyView>,
    #[prop(default = 12)] visible_rows: usize,
    #[prop(default = 28.0)] row_height: f64,
    /// A row to keep in view.
    #[prop(optional, into)]
    follow: Signal<Option<usize>>,
) -> impl IntoView {
    let scroller = NodeRef::<html::Div>::new();
    let scrolled = RwSignal::new(0.0);
    let window_height = row_height * visible_rows as f64;
    let height = move || (count.get() as f64 * row_height).min(MAX_HEIGHT);
    let hidden_rows = move || count.get().saturating_sub(visible_rows) as f64;
    let pixels_per_row = move || (height() - window_height).max(1.0) / hidden_rows().max(1.0);
    let position = move || (scrolled.get() / pixels_per_row()).min(hidden_rows());
    let range = Memo::new(move |_| {
        let first = position() as usize;
        first..(first + visible_rows + 1).min(count.get())
    });
    Effect::new(move || {
        let (Some(row), Some(scroller)) = (follow.get(), scroller.get()) else {
            return;
        };
        let first = untrack(position).ceil() as usize;
        if !(first..first + visible_rows - 1).contains(&row) {
            scroller.set_scroll_top(
                (row.saturating_sub(visible_rows / 2) as f64 * untrack(pixels_per_row)) as i32,
            );
        }
    });
    view! {
        <div
            class="virtual-rows"
            role="group"
            tabindex="0"
            aria-label=label
            node_ref=scroller
            style:max-height=format!("{window_height}px")
            on:scroll=move |event| scrolled.set(event_target::<web_sys::Element>(&event).scroll_top().into())
        >
            <div style:height=move || format!("{}px", height())>
                <div style:top=move || format!("{}px", scrolled.get() - position().fract() * row_height)>
                    {move || rows.run(range.get())}
                </div>
            </div>
        </div>
    }
}
