//! Downloads a result, or copies it to the clipboard.

use gloo::timers::callback::Timeout;
use leptos::{prelude::*, task::spawn_local};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;

const URL_LIFETIME_MS: u32 = 60_000;
const CONFIRMATION_MS: u32 = 1500;

pub fn download(name: &str, mime: &str, bytes: &[u8]) {
    download_js(name, mime, &js_sys::Uint8Array::from(bytes));
}

/// `data` is a Uint8Array, a Blob or a string, as the engine gave it.
pub fn download_js(name: &str, mime: &str, data: &JsValue) {
    let options = web_sys::BlobPropertyBag::new();
    options.set_type(mime);
    let blob =
        web_sys::Blob::new_with_u8_array_sequence_and_options(&js_sys::Array::of1(data), &options);
    let Ok(url) = blob.and_then(|blob| web_sys::Url::create_object_url_with_blob(&blob)) else {
        return;
    };
    let safe_name = name.replace(|c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c), "_");
    if let Ok(link) = document()
        .create_element("a")
        .map(JsCast::unchecked_into::<web_sys::HtmlAnchorElement>)
    {
        link.set_href(&url);
        link.set_download(&safe_name);
        link.click();
    }
    Timeout::new(URL_LIFETIME_MS, move || {
        drop(web_sys::Url::revoke_object_url(&url))
    })
    .forget();
}

#[component]
pub fn CopyButton(
    /// It is read only when the button is clicked.
    #[prop(into)]
    text: Signal<String>,
    #[prop(default = "Copy")] label: &'static str,
) -> impl IntoView {
    let copy =
        move |event: web_sys::MouseEvent| copy_from(event_target(&event), text.get_untracked());
    view! { <button type="button" class="small" aria-live="polite" on:click=copy>{label}</button> }
}

/// Copies `text`, and shows the outcome on the button for a moment.
pub fn copy_from(button: web_sys::Element, text: String) {
    const LABEL: &str = "data-label";
    let label = (button.get_attribute(LABEL)).or_else(|| button.text_content());
    super::dom::set_attribute(&button, LABEL, label.as_deref());
    spawn_local(async move {
        // Plain HTTP pages have no clipboard, and a frame may not be allowed to use it.
        let clipboard = window().navigator().clipboard();
        let copied =
            !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(&text)).await.is_ok();
        if !copied {
            show_for_manual_copy(&button, &text);
        }
        button.set_text_content(Some(if copied {
            "Copied"
        } else {
            "The browser refused to copy"
        }));
        Timeout::new(CONFIRMATION_MS, move || {
            button.set_text_content(label.as_deref())
        })
        .forget();
    });
}

/// Shows `text`, selected, in a field after `button`.
fn show_for_manual_copy(button: &web_sys::Element, text: &str) -> Option<()> {
    const CLASS: &str = "manual-copy";
    if let Some(previous) =
        (button.next_element_sibling()).filter(|next| next.class_name() == CLASS)
    {
        previous.remove();
    }
    let field: web_sys::HtmlTextAreaElement =
        document().create_element("textarea").ok()?.unchecked_into();
    for (name, value) in [
        ("class", CLASS),
        ("readonly", ""),
        ("aria-label", "Text to copy"),
    ] {
        field.set_attribute(name, value).ok()?;
    }
    field.set_value(text);
    button.after_with_node_1(&field).ok()?;
    field.select();
    field.focus().ok()
}
