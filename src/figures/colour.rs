//! The colour table as a tool: a colour, its bits, and its place on the lanes.

use super::frame::captioned;
use super::slots;
use leptos::prelude::*;
use panelsheet_lvds::mapping::{slots, words};
use panelsheet_sheet::figures::colour::{hex, parse};
use panelsheet_spec::Mapping;
use panelsheet_ui::dom;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlInputElement};

/// Its channels differ, so that each can be followed onto the lanes.
const EXAMPLE: [u8; 3] = [0xe0, 0x7a, 0x1f];

/// [`enhance`] makes it follow its two fields.
pub fn view(mapping: Mapping) -> AnyView {
    let written = hex(EXAMPLE);
    let body = view! {
        <div class="figures-picker">
            <input type="color" aria-label="Pick a colour" value=written.clone() />
            <div class="field">
                <label for="colour-field">"Colour, as hex or R, G, B"</label>
                <input type="text" id="colour-field" autocomplete="off" spellcheck="false" aria-describedby="colour-error" value=written />
                <span class="field-error" id="colour-error" aria-live="polite"></span>
            </div>
        </div>
        {outcome(mapping, EXAMPLE)}
    };
    let caption =
        "The bits of one colour, highest first, and the word that each lane carries for it."
            .to_owned();
    captioned("Colour to bits", caption, body.into_any())
}

pub fn enhance(root: &Element, mapping: Mapping) {
    dom::listen(root, "input", move |event| {
        if let Some(field) = dom::closest(event, ".figures-picker input") {
            follow(field.unchecked_ref(), mapping);
        }
    });
    // The reader may have changed a field before the script ran.
    for field in dom::all(root, ".figures-picker input") {
        let field: &HtmlInputElement = field.unchecked_ref();
        if field.value() != field.default_value() {
            follow(field, mapping);
        }
    }
}

fn follow(changed: &HtmlInputElement, mapping: Mapping) -> Option<()> {
    let figure = changed.closest("figure").ok()??;
    let parsed = parse(&changed.value());
    let error = parsed.as_ref().err().map(ToString::to_string);
    dom::first(&figure, ".field-error")?.set_text_content(error.as_deref());
    let text_field = dom::first(&figure, "input[type=text]")?;
    dom::set_attribute(&text_field, "aria-invalid", error.map(|_| "true"));
    let rgb = parsed.ok()?;
    for field in dom::all(&figure, "input") {
        if !field.is_same_node(Some(changed)) {
            field
                .unchecked_ref::<HtmlInputElement>()
                .set_value(&hex(rgb));
        }
    }
    dom::replace(
        &dom::first(&figure, ".figures-colour")?,
        outcome(mapping, rgb),
    );
    Some(())
}

fn outcome(mapping: Mapping, rgb: [u8; 3]) -> AnyView {
    view! {
        <div class="figures-colour">
            <div class="figures-bits" inner_html=bits(mapping, rgb)></div>
            {slots::view(mapping, Some(rgb))}
            <p class="figures-words">{lane_words(mapping, rgb)}</p>
        </div>
    }
    .into_any()
}

fn bits(mapping: Mapping, rgb: [u8; 3]) -> String {
    let depth = mapping.bits_per_colour();
    let channel = |(name, level): (&str, u8)| {
        let letter = &name[..1];
        let digits: String = (8 - depth..8)
            .rev()
            .map(|bit| {
                format!(
                    "<span><small>{letter}{bit}</small>{}</span>",
                    (level >> bit) & 1
                )
            })
            .collect();
        format!("<p><strong>{name} {level}</strong>{digits}</p>")
    };
    ["Red", "Green", "Blue"]
        .into_iter()
        .zip(rgb)
        .map(channel)
        .collect()
}

fn lane_words(mapping: Mapping, rgb: [u8; 3]) -> String {
    let words = &words(mapping, rgb)[..slots(mapping).len()];
    let written: Vec<String> = words.iter().map(|word| format!("0x{word:02x}")).collect();
    format!("Lane words, with slot 0 as bit 6: {}", written.join(", "))
}
