//! One clock of one link: which bit travels in which slot (§4.4.1).

use leptos::prelude::*;
use panelsheet_lvds::mapping::{self, Bit, CLOCK_WORD};
use panelsheet_spec::Mapping;

/// Names each slot. If a colour is given, it also shows the bits of an active pixel of that colour.
pub fn view(mapping: Mapping, colour: Option<[u8; 3]>) -> AnyView {
    let words = colour.map(|rgb| mapping::words(mapping, rgb));
    grid(mapping::slots(mapping), words, "Lane ")
}

/// A row's title is `prefix` and its number. A word's bit 6 is slot 0.
pub fn grid(rows: &[[Bit; 7]], words: Option<[u8; 4]>, prefix: &str) -> AnyView {
    let level = |word: u8, slot: usize| word >> (6 - slot) & 1;
    let data = rows.iter().enumerate().map(|(lane, bits)| {
        let cells = bits.iter().enumerate().map(|(slot, &bit)| {
            let level = words.map(|words| level(words[lane], slot));
            cell(tone(bit), bit.to_string(), level)
        });
        row(format!("{prefix}{lane}"), cells.collect())
    });
    let clock = (0..7).map(|slot| {
        cell(
            "slots-control",
            String::new(),
            Some(level(CLOCK_WORD, slot)),
        )
    });
    let heads = (0..7).map(|slot| view! { <th scope="col">{slot.to_string()}</th> });
    view! {
        <table class="slots" aria-label="Bits by lane and slot. Slot 0 is sent first.">
            <thead><tr><th scope="col">"Slot"</th>{heads.collect_view()}</tr></thead>
            <tbody>{data.chain([row("Clock".into(), clock.collect())]).collect_view()}</tbody>
        </table>
    }
    .into_any()
}

/// The class that sets `--bit` to a bit's colour.
pub fn tone(bit: Bit) -> &'static str {
    match bit {
        Bit::Red(_) => "slots-red",
        Bit::Green(_) => "slots-green",
        Bit::Blue(_) => "slots-blue",
        _ => "slots-control",
    }
}

fn row(title: String, cells: Vec<AnyView>) -> AnyView {
    view! { <tr><th scope="row">{title}</th>{cells}</tr> }.into_any()
}

fn cell(tone: &str, name: String, level: Option<u8>) -> AnyView {
    let class = format!(
        "{tone}{}",
        if level == Some(1) { " slots-high" } else { "" }
    );
    let level = level.map_or(String::new(), |level| level.to_string());
    view! { <td class=class><span>{name}</span>" "<b>{level}</b></td> }.into_any()
}
