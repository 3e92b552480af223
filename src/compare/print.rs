//! The button that prints a page's document.

use leptos::prelude::*;

/// style/widget.css hides it in a widget, where the browser would print the host's whole page.
pub fn build_print_button(label: &'static str) -> AnyView {
    view! { <button type="button" class="print-button" on:click=|_| drop(window().print())>{label}</button> }.into_any()
}
