//! The waveform as SVG, in CSS pixels.

use crate::encoder::Frame;
use leptos::prelude::*;
use panelsheet_base::number::show;
use panelsheet_figures::slots::tone;
use panelsheet_lvds::inspect::{Position, bit_ns, wire_slots};
use panelsheet_lvds::waveform::{Level, Window, trace};
use panelsheet_lvds::{Format, Lane};
use std::ops::Range;

/// The lanes' names in style/lvds.css have the same heights.
const ROW: f64 = 28.0;
const HEAD: f64 = 20.0;
const AXIS: f64 = 22.0;
const SWING: f64 = 20.0;
/// The least room for a bit's name, a word's label, a word's boundary and a time.
const NAME_PX: f64 = 18.0;
const LABEL_PX: f64 = 70.0;
const BOUNDARY_PX: f64 = 14.0;
const TICK_PX: f64 = 90.0;

fn bottom(format: &Format) -> f64 {
    HEAD + ROW * format.lanes().len() as f64
}

/// The lane nearest to a share of the height.
pub fn lane_at(format: &Format, share: f64) -> Lane {
    let lanes = format.lanes();
    let row = (share * (bottom(format) + AXIS) - HEAD) / ROW;
    lanes[(row as usize).min(lanes.len() - 1)]
}

pub struct Drawing {
    pub frame: Frame,
    pub window: Window,
    pub width: f64,
}

struct Label {
    x: f64,
    y: f64,
    class: &'static str,
    text: String,
}

impl Drawing {
    pub fn view(&self, selected: Position) -> AnyView {
        let format = self.format();
        let bottom = bottom(format);
        let lanes = format.lanes();
        let blanking = self.window.blanking(format);
        let blanking = blanking
            .into_iter()
            .map(|bits| self.block(bits, 0.0, bottom))
            .collect();

        let rows = lanes.len() as f64 / f64::from(format.links);
        let bit = selected.within(format).word(format) * 7;
        let chosen = self.block(
            bit..bit + 7,
            HEAD + ROW * rows * f64::from(selected.link as u8),
            ROW * rows,
        );

        let (mut traces, mut busy, mut rules) = (String::new(), String::new(), String::new());
        let mut labels = Vec::new();
        for (row, &lane) in lanes.iter().enumerate() {
            let top = HEAD + ROW * row as f64 + (ROW - SWING) / 2.0;
            self.add_trace(lane, top, &mut traces, &mut busy);
            self.add_names(lane, top, &mut labels);
        }
        self.add_words(&mut rules, &mut labels);
        self.add_axis(&mut rules, &mut labels);

        let paths = [
            ("blanking", blanking),
            ("chosen", chosen),
            ("rules", rules),
            ("busy", busy),
            ("traces", traces),
        ];
        let path =
            |(class, d): (&str, String)| view! { <path class=format!("lvds-{class}") d=d /> };
        let label = |Label { x, y, class, text }| view! { <text x=pixels(x) y=pixels(y) class=class>{text}</text> };
        view! {
            <svg width="100%" height=pixels(bottom + AXIS) aria-hidden="true">
                {paths.into_iter().map(path).collect_view()}
                {labels.into_iter().map(label).collect_view()}
            </svg>
        }
        .into_any()
    }

    fn format(&self) -> &Format {
        &self.frame.setup.format
    }

    fn bit_px(&self) -> f64 {
        self.width / self.window.span
    }

    /// Whole pixels are sharp and quick to write. What lies far outside is drawn just outside.
    fn x(&self, bit: u32) -> i32 {
        (self.window.share_of(bit.into()).clamp(-1.0, 2.0) * self.width).round() as i32
    }

    fn block(&self, bits: Range<u32>, top: f64, height: f64) -> String {
        let left = self.x(bits.start);
        let right = self.x(bits.end).max(left + 1);
        format!("M{left} {}H{right}v{}H{left}z", top as i32, height as i32)
    }

    fn add_trace(&self, lane: Lane, top: f64, traces: &mut String, busy: &mut String) {
        let bits = self.window.bits();
        // Where a bit is under two pixels wide, whole words are drawn as one level or as busy.
        let grain = if self.bit_px() >= 2.0 {
            1
        } else {
            7 * (2.0 / (7.0 * self.bit_px())).ceil() as u32
        };
        let mut joined = false;
        for (bits, level) in trace(&self.frame.bytes(lane, bits.clone()), bits, grain) {
            if level == Level::Busy {
                *busy += &self.block(bits, top, SWING);
            } else {
                let y = (if level == Level::High {
                    top
                } else {
                    top + SWING
                }) as i32;
                let (pen, from, to) = (
                    if joined { 'L' } else { 'M' },
                    self.x(bits.start),
                    self.x(bits.end),
                );
                *traces += &format!("{pen}{from} {y}H{to}");
            }
            joined = level != Level::Busy;
        }
    }

    fn add_names(&self, lane: Lane, top: f64, labels: &mut Vec<Label>) {
        let Some(index) = lane.data_index().filter(|_| self.bit_px() >= NAME_PX) else {
            return;
        };
        let slots = wire_slots(self.format().mapping, self.format().mirror)[index];
        labels.extend(self.window.bits().map(|bit| {
            let name = slots[bit as usize % 7];
            let x = f64::from(self.x(bit)) + self.bit_px() / 2.0;
            Label {
                x,
                y: top + 14.0,
                class: tone(name),
                text: name.to_string(),
            }
        }));
    }

    /// Labels the blanking. Where there is room, it also draws word boundaries and names each word's pixels.
    fn add_words(&self, rules: &mut String, labels: &mut Vec<Label>) {
        let (format, bits, word_px) = (self.format(), self.window.bits(), 7.0 * self.bit_px());
        let mut label = |bits: Range<u32>, text: String| {
            let (left, right) = (
                f64::from(self.x(bits.start)).max(0.0),
                f64::from(self.x(bits.end)).min(self.width),
            );
            if right - left >= 7.0 * text.len() as f64 {
                labels.push(Label {
                    x: (left + right) / 2.0,
                    y: 13.0,
                    class: "",
                    text,
                });
            }
        };
        for bits in self.window.blanking(format) {
            label(bits, "blanking".into());
        }
        if word_px < BOUNDARY_PX {
            return;
        }
        for bit in (bits.start / 7 * 7..bits.end).step_by(7) {
            *rules += &format!("M{} {}V{}", self.x(bit), HEAD as i32, bottom(format) as i32);
            let pixels = format
                .used_links()
                .iter()
                .filter_map(|&link| Position::of_bit(format, link, bit).pixel(format));
            let xs: Vec<_> = pixels.map(|(x, _)| x.to_string()).collect();
            if word_px >= LABEL_PX && !xs.is_empty() {
                label(bit..bit + 7, format!("x {}", xs.join(", ")));
            }
        }
    }

    fn add_axis(&self, rules: &mut String, labels: &mut Vec<Label>) {
        let bottom = bottom(self.format());
        *rules += &format!("M0 {}H{}", bottom as i32, self.width as i32);
        let most = (self.width / TICK_PX) as u32;
        for (ns, share) in self.window.ticks(
            self.format(),
            bit_ns(self.frame.setup.clock_mhz),
            most.max(2),
        ) {
            let x = share * self.width;
            *rules += &format!("M{} {}v6", x as i32, bottom as i32);
            let text = format!("{} µs", show(ns / 1e3, 5));
            let half = 3.3 * text.len() as f64;
            labels.push(Label {
                x: x.min(self.width - half).max(half),
                y: bottom + 18.0,
                class: "",
                text,
            });
        }
    }
}

fn pixels(length: f64) -> String {
    (length.round() as i32).to_string()
}
