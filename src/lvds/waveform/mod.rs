//! Every lane against time, to zoom, pan and select in.

mod drawing;

use super::Bench;
use super::selection::{Selection, arrow_step, shares};
use drawing::Drawing;
use leptos::{html, prelude::*};
use panelsheet_base::number::show;
use panelsheet_lvds::Format;
use panelsheet_lvds::inspect::{Position, bit_ns};
use panelsheet_lvds::waveform::Window;
use panelsheet_ui::{Card, use_width};
use wasm_bindgen::JsCast;
use web_sys::{KeyboardEvent, PointerEvent, WheelEvent};

/// A bit of this width has room for its name.
const NAMED_BIT_PX: f64 = 26.0;
/// A pointer that moves less than this is a click.
const DRAG_PX: f64 = 4.0;

#[derive(Clone, Copy)]
struct Scope {
    selection: Selection,
    window: RwSignal<Window>,
    width: Signal<f64>,
    /// Each pointer that is down, and its share of the width.
    pointers: StoredValue<Vec<(i32, f64)>>,
    dragged: StoredValue<bool>,
}

impl Scope {
    fn change(self, change: impl FnOnce(Window, &Format) -> Window) {
        self.window.set(change(
            self.window.get_untracked(),
            &self.selection.format.get_untracked(),
        ));
    }

    /// Zooms around the selection if that is in view, and otherwise around the middle.
    fn zoom(self, factor: f64) {
        self.change(|window, format| {
            let bit = f64::from(self.selection.position.get_untracked().word(format)) * 7.0 + 3.5;
            let share = Some(window.share_of(bit)).filter(|share| (0.0..=1.0).contains(share));
            window.zoom(format, factor, share.unwrap_or(0.5))
        });
    }

    fn show_span(self, span: f64) {
        let position = self.selection.position.get_untracked();
        self.change(|_, format| Window::around(format, position.word(format), span));
    }

    fn show_bits(self) {
        self.show_span(self.width.get_untracked() / NAMED_BIT_PX);
    }

    fn press(self, event: &PointerEvent) {
        if event.button() != 0 {
            return;
        }
        if let Some(target) = event.current_target() {
            // The browser refuses this only for a pointer that has already gone.
            let _ = target
                .unchecked_into::<web_sys::Element>()
                .set_pointer_capture(event.pointer_id());
        }
        self.dragged
            .set_value(!self.pointers.read_value().is_empty());
        self.pointers
            .write_value()
            .push((event.pointer_id(), shares(event).0));
    }

    /// One pointer pans; two pinch.
    fn drag(self, event: &PointerEvent) {
        let mut pointers = self.pointers.write_value();
        let Some(index) = pointers
            .iter()
            .position(|&(id, _)| id == event.pointer_id())
        else {
            return;
        };
        let (before, now) = (pointers[index].1, shares(event).0);
        if !self.dragged.get_value() && (now - before).abs() * self.width.get_untracked() < DRAG_PX
        {
            return;
        }
        self.dragged.set_value(true);
        pointers[index].1 = now;
        match pointers.iter().find(|&&(id, _)| id != event.pointer_id()) {
            Some(&(_, other)) => {
                let apart = |share: f64| (share - other).abs().max(0.02);
                self.change(|window, format| {
                    window.zoom(format, apart(now) / apart(before), other)
                });
            }
            None => self.change(|window, format| window.pan(format, before - now)),
        }
    }

    /// Says whether the pointer was down.
    fn lift(self, event: &PointerEvent) -> bool {
        let mut pointers = self.pointers.write_value();
        let count = pointers.len();
        pointers.retain(|&(id, _)| id != event.pointer_id());
        pointers.len() < count
    }

    fn release(self, event: &PointerEvent) {
        if self.lift(event) && !self.dragged.get_value() {
            let (format, (across, down)) = (self.selection.format.get_untracked(), shares(event));
            let link = drawing::lane_at(&format, down).link();
            self.selection.pin(Position::of_bit(
                &format,
                link,
                self.window.get_untracked().bit_at(across) as u32,
            ));
        }
    }

    /// A plain turn of the wheel is left to scroll the page.
    fn wheel(self, event: &WheelEvent) {
        // Firefox may give the distance in lines.
        let unit = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL {
            1.0
        } else {
            30.0
        };
        let (across, down) = (event.delta_x() * unit, event.delta_y() * unit);
        if event.ctrl_key() || event.meta_key() {
            self.change(|window, format| {
                window.zoom(format, (-down / 150.0).exp(), shares(event).0)
            });
        } else if across.abs() > down.abs() {
            self.change(|window, format| window.pan(format, across / self.width.get_untracked()));
        } else {
            return;
        }
        event.prevent_default();
    }

    fn key(self, event: &KeyboardEvent) {
        match (event.key().as_str(), arrow_step(event)) {
            _ if event.ctrl_key() || event.meta_key() => return,
            (_, Some((clocks, lines))) => {
                let format = self.selection.format.get_untracked();
                self.selection.pin(
                    self.selection
                        .position
                        .get_untracked()
                        .step(&format, clocks, lines),
                );
            }
            ("+" | "=", _) => self.zoom(2.0),
            ("-", _) => self.zoom(0.5),
            ("PageUp", _) => self.change(|window, format| window.pan(format, -0.8)),
            ("PageDown", _) => self.change(|window, format| window.pan(format, 0.8)),
            _ => return,
        }
        event.prevent_default();
    }
}

pub fn view(
    Bench {
        encoder, selection, ..
    }: Bench,
) -> AnyView {
    let area = NodeRef::<html::Div>::new();
    let scope = Scope {
        selection,
        window: RwSignal::new(Window::line(&selection.format.get_untracked(), 0)),
        width: use_width(area),
        pointers: StoredValue::new(Vec::new()),
        dragged: StoredValue::new(false),
    };
    // Stays true, so that being hidden for a while does not reset the zoom.
    let laid_out = Memo::new(move |was| was == Some(&true) || scope.width.get() > 0.0);
    Effect::new(move || {
        if laid_out.get() {
            scope.show_bits();
        }
    });
    Effect::new(move || {
        let word = selection.position.get().word(&selection.format.get());
        scope.change(|window, format| window.within(format).reveal(format, word));
    });
    let drawing = move || {
        let frame = encoder.frame.get().filter(|_| scope.width.get() > 0.0)?;
        let window = scope.window.get().within(&frame.setup.format);
        Some(
            Drawing {
                frame,
                window,
                width: scope.width.get(),
            }
            .view(selection.position.get()),
        )
    };
    let legend = move || {
        let setup = encoder.frame.read().as_ref()?.setup;
        let line = scope.window.get().middle_line(&setup.format);
        Some(format!(
            "Time from the start of line {line}. A bit lasts {} ns.",
            show(bit_ns(setup.clock_mhz), 3)
        ))
    };
    let names = move || {
        selection
            .format
            .get()
            .lanes()
            .into_iter()
            .map(|lane| view! { <span>{lane.name()}</span> })
            .collect_view()
    };
    let button = move |wording: &'static str, action: fn(Scope)| {
        view! { <button type="button" class="small" on:click=move |_| action(scope)>{wording}</button> }
    };
    view! {
        <Card title="Waveform">
            <div class="lvds-bar">
                <div class="row">
                    {button("Zoom in", |scope| scope.zoom(2.0))}
                    {button("Zoom out", |scope| scope.zoom(0.5))}
                    {button("Single bits", Scope::show_bits)}
                    {button("Whole line", |scope| scope.show_span(f64::INFINITY))}
                </div>
                <span class="muted">{legend}</span>
            </div>
            <div class="lvds-wave">
                <div class="lvds-lanes" aria-hidden="true">{names}</div>
                <div
                    node_ref=area
                    role="group"
                    tabindex="0"
                    aria-label="Waveform of the lanes"
                    on:pointerdown=move |event| scope.press(&event)
                    on:pointermove=move |event| scope.drag(&event)
                    on:pointerup=move |event| scope.release(&event)
                    on:pointercancel=move |event| { scope.lift(&event); }
                    on:wheel=move |event| scope.wheel(&event)
                    on:keydown=move |event| scope.key(&event)
                >
                    {drawing}
                </div>
            </div>
            <p class="muted">
                "Click to select, and drag to pan. To zoom, pinch or hold Ctrl and turn the wheel. On the keyboard, the arrows select, + and − zoom, and Page Up and Page Down pan."
            </p>
        </Card>
    }
    .into_any()
}
