//! What the parts of the tool share.

use leptos::prelude::*;
use panelsheet_host::Settings;
use panelsheet_touch::axes::{Axes, Scale};
use panelsheet_touch::linux::Driver;
use panelsheet_touch::{Capture, Contact, Layout, Sensor, events, settings};
use std::{ops::Range, sync::Arc};

/// A long capture is drawn this many reports at a time.
const REPORTS_DRAWN: usize = 3000;

#[derive(Clone, Copy)]
pub struct State {
    sensor: StoredValue<Arc<Sensor>>,
    pub layout: Layout,
    pub settings: Settings,
    pub capture: RwSignal<Option<Arc<Capture>>>,
    /// The input has changed since `capture` was decoded, so its verdict does not apply.
    pub is_stale: RwSignal<bool>,
    /// What the capture is called.
    pub name: RwSignal<String>,
    /// The piece of the capture that is shown.
    pub cursor: RwSignal<usize>,
    /// The last report at or before the cursor.
    pub report: Memo<Option<usize>>,
    /// The reports around the cursor, and their tracks.
    pub drawn: Memo<Range<usize>>,
    pub tracks: Memo<Vec<Vec<Contact>>>,
    /// The tool makes packets, and does not decode.
    pub making: Memo<bool>,
    pub scale: Memo<Scale>,
    pub axes: Memo<Axes>,
    /// The contact that the pointer is on, on the glass or among the bytes.
    pub lit: RwSignal<Option<u16>>,
}

impl State {
    pub fn new(sensor: Sensor) -> Self {
        let (settings, layout) = (Settings::current(), sensor.layout);
        let capture = RwSignal::new(None::<Arc<Capture>>);
        // A calibration belongs to its device, so another device's capture starts without it.
        Effect::new(move |previous: Option<Option<Driver>>| {
            let driver = capture
                .get()
                .map(|capture| Driver::of(capture.device.as_ref()));
            let previous = previous.flatten();
            if previous.is_some() && driver.is_some() && previous != driver {
                settings.set_many(&settings::clear_calibration());
            }
            driver.or(previous)
        });
        let cursor = RwSignal::new(0);
        let report = Memo::new(move |_| capture.get()?.report_at(cursor.get()));
        let drawn = Memo::new(move |_| {
            let start = report.get().unwrap_or(0) / REPORTS_DRAWN * REPORTS_DRAWN;
            start
                ..capture
                    .get()
                    .map_or(0, |capture| capture.reports.len())
                    .min(start + REPORTS_DRAWN)
        });
        let making =
            Memo::new(move |_| settings::makes_packets(&|key| settings.get(key)) == Ok(true));
        let scale = Memo::new(move |_| {
            let decoded = capture.get().filter(|_| !making.get());
            decoded.map_or(Scale::of(&layout), |capture| capture.scale())
        });
        Self {
            making,
            scale,
            sensor: StoredValue::new(Arc::new(sensor)),
            layout,
            settings,
            capture,
            is_stale: RwSignal::new(true),
            name: RwSignal::default(),
            cursor,
            report,
            drawn,
            tracks: Memo::new(move |_| {
                capture
                    .get()
                    .map(|capture| events::tracks(&capture, drawn.get()))
                    .unwrap_or_default()
            }),
            axes: Memo::new(move |_| settings::read_axes(&scale.get(), &|key| settings.get(key)).0),
            lit: RwSignal::new(None),
        }
    }

    pub fn sensor(self) -> Arc<Sensor> {
        self.sensor.get_value()
    }

    pub fn report_count(self) -> usize {
        self.capture
            .get()
            .map_or(0, |capture| capture.reports.len())
    }

    pub fn go_to_report(self, index: usize) {
        if let Some(piece) = self
            .capture
            .get_untracked()
            .and_then(|capture| capture.reports.get(index).copied())
        {
            self.cursor.set(piece);
        }
    }

    pub fn set_axes(self, axes: Axes) {
        self.settings
            .set_many(&settings::write_axes(&self.scale.get_untracked(), axes));
    }
}
