//! A modal dialog. The browser holds the focus in it and closes it on Escape.

use leptos::{html, prelude::*};

pub fn view(
    label: &'static str,
    is_open: Signal<bool>,
    on_close: Callback<()>,
    content: AnyView,
) -> AnyView {
    let dialog = NodeRef::<html::Dialog>::new();
    Effect::new(move || match (dialog.get(), is_open.get()) {
        (Some(dialog), true) if !dialog.open() => drop(dialog.show_modal()),
        (Some(dialog), false) => dialog.close(),
        _ => (),
    });
    let close_on_backdrop = move |event: web_sys::MouseEvent| {
        if event.target() == event.current_target() {
            on_close.run(());
        }
    };
    view! {
        <dialog aria-label=label node_ref=dialog on:close=move |_: web_sys::Event| on_close.run(()) on:click=close_on_backdrop>
            <div class="stack">
                {content}
                <button type="button" class="small dialog-close" on:click=move |_| on_close.run(())>"Close"</button>
            </div>
        </dialog>
    }
    .into_any()
}
