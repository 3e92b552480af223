//! A made-up kernel log to show at first: a pinch, after an L that shows which way is up.

use super::axes::{Axes, Scale};
use super::compose::Recording;
use super::{Sensor, hex};

const STEPS: u32 = 60;
const PERIOD_S: f64 = 0.008;
const PAUSE_S: f64 = 0.25;
/// The interrupt for this report is served late, so that there is a fault to look at.
const LATE_REPORT: usize = 40;

/// For each gesture and finger, three points of its path, as fractions of the glass.
const GESTURES: [&[[[f64; 2]; 3]]; 2] = [
    &[[[0.12, 0.15], [0.12, 0.82], [0.34, 0.82]]],
    &[
        [[0.66, 0.55], [0.60, 0.70], [0.50, 0.80]],
        [[0.72, 0.44], [0.79, 0.27], [0.90, 0.18]],
    ],
];

pub fn log(sensor: &Sensor) -> String {
    let (layout, axes) = (&sensor.layout, Axes::full(&Scale::of(&sensor.layout)));
    let mut recording = Recording::default();
    let mut frames = Vec::new();
    for fingers in GESTURES {
        for [start, ..] in fingers {
            recording.press(layout, axes.counts(*start));
        }
        for step in 0..=STEPS {
            let along = f64::from(step) * 2.0 / f64::from(STEPS);
            for (id, corners) in (0..).zip(fingers) {
                let leg = usize::from(along > 1.0);
                let (from, to, part) = (corners[leg], corners[leg + 1], along - leg as f64);
                recording.drag(
                    id,
                    axes.counts([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * part)),
                );
            }
            frames.push(recording.now.clone());
        }
        recording.lift(None);
        frames.push(recording.now.clone());
    }
    let mut time = 12.0;
    let mut log = format!("[{:12.6}] touch: 55 55 55 55\n", time - PAUSE_S);
    for (index, frame) in frames.iter().enumerate() {
        time += if index == LATE_REPORT {
            4.0 * PERIOD_S
        } else {
            0.0
        };
        log += &format!(
            "[{time:12.6}] touch: {}\n",
            hex(&layout.encode(frame, layout.long).unwrap_or_default())
        );
        time += if frame.contacts.is_empty() {
            PAUSE_S
        } else {
            PERIOD_S
        };
    }
    log
}
