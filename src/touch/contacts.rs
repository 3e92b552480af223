//! The table of the fingers in one report.

use super::{State, glass::colour};
use leptos::prelude::*;
use panelsheet_touch::Contact;

pub fn assumed() -> AnyView {
    view! { <span class="badge warning">"assumed"</span> }.into_any()
}

/// Only I²C reports have a column of sizes.
pub fn view(state: State, contacts: Vec<Contact>, with_sizes: bool) -> AnyView {
    let axes = state.axes.get();
    let row = |contact: Contact| {
        let place = axes.place(&state.sensor(), contact);
        let outside = if axes.holds(contact) {
            ""
        } else {
            " (out of range)"
        };
        let cells = [
            format!("{}, {}{outside}", contact.x, contact.y),
            format!("{}, {}", place.pixels[0], place.pixels[1]),
            format!("{:.1}, {:.1}", place.mm[0], place.mm[1]),
        ];
        let size =
            with_sizes.then(|| contact.size.map_or("–".to_owned(), |size| size.to_string()));
        view! {
            <tr
                class:lit=move || state.lit.get() == Some(contact.id)
                on:pointerenter=move |_| state.lit.set(Some(contact.id))
                on:pointerleave=move |_| state.lit.set(None)
            >
                <th scope="row"><span class=format!("touch-chip {}", colour(contact.id))>{contact.id.to_string()}</span></th>
                {cells.into_iter().chain(size).map(|text| view! { <td>{text}</td> }).collect_view()}
            </tr>
        }
    };
    view! {
        <table class="touch-contacts" aria-label="Contacts">
            <thead>
                <tr>
                    <th scope="col">"Id"</th>
                    <th scope="col">"Counts"</th>
                    <th scope="col">"Pixels"</th>
                    <th scope="col">"mm"</th>
                    {with_sizes.then(|| view! { <th scope="col">"Size " {assumed()}</th> })}
                </tr>
            </thead>
            <tbody>{contacts.into_iter().map(row).collect_view()}</tbody>
        </table>
    }
    .into_any()
}
