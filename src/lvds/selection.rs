//! The place in the frame that every view points at.

use leptos::prelude::*;
use panelsheet_base::number::parse_count;
use panelsheet_host::Settings;
use panelsheet_lvds::Format;
use panelsheet_lvds::inspect::Position;
use panelsheet_lvds::settings::Choices;

#[derive(Clone, Copy)]
pub struct Selection {
    settings: Settings,
    pub format: Memo<Format>,
    /// The position that a click, a key or the link selected.
    pinned: RwSignal<Position>,
    /// The position under the pointer, while the pointer is over a picture.
    pub pointed: RwSignal<Option<Position>>,
    pub position: Memo<Position>,
}

impl Selection {
    pub fn new(settings: Settings, choices: Memo<Choices>) -> Self {
        let format = Memo::new(move |_| choices.read().setup.format);
        let linked = Memo::new(move |_| {
            let format = format.get();
            let coordinate = |key| parse_count(&settings.get(key)?).ok();
            let (x, y) = (coordinate("x"), coordinate("y"));
            Position::of_pixel(
                &format,
                x.unwrap_or(format.width / 2),
                y.unwrap_or(format.height / 2),
            )
        });
        let pinned = RwSignal::new(linked.get_untracked());
        Effect::new(move || pinned.set(linked.get()));
        let pointed = RwSignal::new(None::<Position>);
        let position =
            Memo::new(move |_| pointed.get().unwrap_or(pinned.get()).within(&format.read()));
        Self {
            settings,
            format,
            pinned,
            pointed,
            position,
        }
    }

    pub fn pin(self, position: Position) {
        self.pointed.set(None);
        self.pinned.set(position);
        if let Some((x, y)) = position.pixel(&self.format.get_untracked()) {
            self.settings
                .set_many(&[("x", Some(x.to_string())), ("y", Some(y.to_string()))]);
        }
    }

    pub fn pin_pixel(self, x: u32, y: u32) {
        self.pin(Position::of_pixel(&self.format.get_untracked(), x, y));
    }

    /// The selected pixel. During blanking, this is the nearest one.
    pub fn pixel(self) -> (u32, u32) {
        self.position.get().nearest_pixel(&self.format.read())
    }
}

/// An arrow key's step across and down. Shift makes it ten.
pub fn arrow_step(event: &web_sys::KeyboardEvent) -> Option<(i32, i32)> {
    let size = if event.shift_key() { 10 } else { 1 };
    match event.key().as_str() {
        _ if event.alt_key() || event.meta_key() => None,
        "ArrowLeft" => Some((-size, 0)),
        "ArrowRight" => Some((size, 0)),
        "ArrowUp" => Some((0, -size)),
        "ArrowDown" => Some((0, size)),
        _ => None,
    }
}

/// Where a pointer is, as shares of the width and height of the element that listens.
pub fn shares(event: &web_sys::MouseEvent) -> (f64, f64) {
    use wasm_bindgen::JsCast;
    let Some(target) = event.current_target() else {
        return (0.0, 0.0);
    };
    let area = target
        .unchecked_into::<web_sys::Element>()
        .get_bounding_client_rect();
    let (x, y) = (f64::from(event.client_x()), f64::from(event.client_y()));
    (
        (x - area.left()) / area.width(),
        (y - area.top()) / area.height(),
    )
}
