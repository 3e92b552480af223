//! Checks that buses are read at the right times, where more than one reading could fit.

use super::buses::{changes_once_in_seven, measure_phase_distance};
use super::window::{Trace, Window, circular_mean, phases};
use crate::Lane;
use crate::capture::sample::{Parallel, Shape, Strobe};
use crate::capture::{CaptureError, Choices, de};
use crate::mapping::DE;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::text::excerpt;
use panelsheet_signals::Bit;
use std::rc::Rc;

/// No LVDS panel has a longer line or a faster pixel clock.
const MAX_LINE_CLOCKS: usize = 4096;
const MAX_PIXEL_CLOCK_HZ: f64 = 200e6;
/// Changes that are this share of a period apart come from different registers. One bit is 0.14.
const MIN_STAGGER: f64 = 0.1;
/// Changes that are this share of a period apart lie on opposite edges of the clock.
const MIN_OPPOSITE_STAGGER: f64 = 0.35;
/// A bit with fewer edges may change only with a reset.
const MIN_EDGE_COUNT: usize = 3;
const MAX_PHASE_TRIALS: usize = 4;

/// Corrects the strobe of `parallel` where another one fits better, and adds each doubt to its findings.
pub fn choose_reading(
    window: &Window,
    parallel: &mut Parallel,
    clocks: &[Bit],
    choices: &Choices,
) -> Result<(), CaptureError> {
    let traces: Vec<_> = parallel
        .list_data_bits()
        .into_iter()
        .map(|bit| window.trace(bit))
        .collect();
    detect_bit_clock(window, parallel, &traces, choices);
    let active: Vec<_> = traces
        .into_iter()
        .filter(|trace| trace.edges >= MIN_EDGE_COUNT)
        .collect();
    choose_phase(window, parallel, &active);
    check_double_rate(window, parallel, clocks, choices)
}

fn measure_line_clocks(window: &Window, parallel: &Parallel) -> Option<usize> {
    Some(de::find(&parallel.sample_window(window)?.words(), false)?.length)
}

/// Whether lines of `clock_count` clocks fit the panel, on all its links or on one bus.
fn is_expected_line(clock_count: usize, choices: &Choices) -> bool {
    [choices.h_active, choices.width].contains(&Some(clock_count as u32))
}

/// In a plain picture, no change shows the length of a pixel. The length of a line decides then.
fn detect_bit_clock(
    window: &Window,
    parallel: &mut Parallel,
    traces: &[Rc<Trace>],
    choices: &Choices,
) {
    let Strobe::Edge {
        clock,
        rising,
        period,
        is_bit_clock: false,
    } = parallel.strobe
    else {
        return;
    };
    if traces
        .iter()
        .any(|trace| (trace.shortest as f64) < 6.5 * period)
    {
        return;
    }
    let times: Vec<_> = traces
        .iter()
        .flat_map(|trace| trace.sample_times())
        .collect();
    if !changes_once_in_seven(&times, &window.edge_times(clock, true)) {
        return;
    }
    let Some(line_clocks) = measure_line_clocks(window, parallel).filter(|&clock_count| {
        clock_count.is_multiple_of(7) && !is_expected_line(clock_count, choices)
    }) else {
        return;
    };
    let is_too_fast =
        (window.header.tick_seconds).is_some_and(|tick| period * tick * MAX_PIXEL_CLOCK_HZ < 1.0);
    if is_too_fast || line_clocks > MAX_LINE_CLOCKS || is_expected_line(line_clocks / 7, choices) {
        parallel.strobe = Strobe::Edge {
            clock,
            rising,
            period,
            is_bit_clock: true,
        };
    } else {
        let message = format!(
            "The buses change only on every seventh edge of “{}”, which is read as the pixel clock. If it is the bit clock, the picture is seven times too wide. Record a picture with finer detail.",
            excerpt(&window.header.path(clock))
        );
        parallel.findings.push(Finding::inconclusive(
            FindingCode::ReadingAmbiguous,
            message,
        ));
    }
}

/// If the bits change at different points of a pixel's time, they are read where DE and the colours agree.
fn choose_phase(window: &Window, parallel: &mut Parallel, traces: &[Rc<Trace>]) {
    let first_strobe = parallel.strobe;
    let (alternatives, is_ambiguous) = match first_strobe {
        Strobe::Edge {
            clock,
            rising,
            period,
            is_bit_clock,
        } => {
            let stagger = measure_stagger(window, clock, first_strobe, traces);
            let other_edge = Strobe::Edge {
                clock,
                rising: !rising,
                period,
                is_bit_clock,
            };
            let threshold = if is_bit_clock {
                MIN_STAGGER
            } else {
                MIN_OPPOSITE_STAGGER
            };
            (
                Vec::from_iter((stagger > MIN_STAGGER && !is_bit_clock).then_some(other_edge)),
                stagger > threshold,
            )
        }
        Strobe::Every { ticks, .. } => {
            let first_times = traces
                .iter()
                .filter_map(|trace| trace.sample_times().first().copied());
            let mut offsets: Vec<_> = first_times.map(|time| time % ticks).collect();
            offsets.sort_unstable();
            offsets.dedup();
            let is_staggered = offsets.len() > 1;
            let strobes = offsets
                .into_iter()
                .map(|phase| Strobe::Every { ticks, phase });
            (
                strobes
                    .take(MAX_PHASE_TRIALS)
                    .filter(|_| is_staggered)
                    .collect(),
                is_staggered,
            )
        }
    };
    let mut best_index = 0;
    if !alternatives.is_empty() {
        let strobes = [vec![first_strobe], alternatives].concat();
        let measure = |&index: &usize| {
            parallel.strobe = strobes[index];
            measure_incoherence(window, parallel)
        };
        best_index = (0..strobes.len()).min_by_key(measure).unwrap_or(0);
        parallel.strobe = strobes[best_index];
    }
    if is_ambiguous || best_index > 0 {
        parallel.findings.push(Finding::inconclusive(
            FindingCode::ReadingAmbiguous,
            "The buses do not change together: DE or some words change one bit later than the others, or on the other clock edge. They are read where DE and the colours agree best. On the pins, the picture may be shifted by a pixel, depending on when the serialiser loads them. Register all of them on one edge, or record the pins.",
        ));
    }
}

/// The largest distance between the points at which two bits change, as a share of a pixel's time.
fn measure_stagger(window: &Window, clock: Bit, strobe: Strobe, traces: &[Rc<Trace>]) -> f64 {
    let rises = window.edge_times(clock, true).into_iter();
    let rises: Vec<_> = rises.step_by(strobe.edges_per_pixel() as usize).collect();
    let means: Vec<_> = (traces.iter())
        .map(|trace| {
            circular_mean(phases(&trace.sample_times(), &rises, strobe.period()).into_iter())
        })
        .filter_map(|(mean, gathering)| (gathering > 0.8).then_some(mean))
        .collect();
    let pairs = means
        .iter()
        .flat_map(|&first| means.iter().map(move |&second| (first, second)));
    pairs
        .map(|(first, second)| measure_phase_distance(first, second))
        .fold(0.0, f64::max)
}

/// Lower is better: the clocks in which the links' DE differs, and then [`de::misfit`].
fn measure_incoherence(window: &Window, parallel: &Parallel) -> (usize, (u8, usize)) {
    let Some(sampled) = parallel.sample_window(window) else {
        return (usize::MAX, (u8::MAX, 0));
    };
    let words = sampled.words();
    let has_two_links = sampled.lanes.get(Lane::E2).is_some();
    let differs =
        |&clock: &usize| (words.word(Lane::O2, clock) ^ words.word(Lane::E2, clock)) & DE != 0;
    let mismatch_count = if has_two_links {
        (0..words.clocks).filter(differs).count()
    } else {
        0
    };
    (mismatch_count, de::misfit(&words, false))
}

/// Words that change twice in each period of a clock may be two pixels of one link, or one of each link.
fn check_double_rate(
    window: &Window,
    parallel: &mut Parallel,
    clocks: &[Bit],
    choices: &Choices,
) -> Result<(), CaptureError> {
    let (Strobe::Every { ticks, .. }, Shape::Words(_)) = (parallel.strobe, &parallel.shape) else {
        return Ok(());
    };
    let is_half_rate = |&&clock: &&Bit| {
        (window.trace(clock).pace)
            .is_some_and(|pace| (pace.period / ticks as f64 - 2.0).abs() < 0.1)
    };
    let Some(&clock) = clocks
        .iter()
        .find(is_half_rate)
        .filter(|_| !window.header.clocked)
    else {
        return Ok(());
    };
    let path = excerpt(&window.header.path(clock));
    let line_clocks = measure_line_clocks(window, parallel).unwrap_or(0) as u32;
    match choices.h_active {
        Some(h_active) if line_clocks == h_active => {}
        Some(h_active) if line_clocks == 2 * h_active => {
            return Err(CaptureError::WordsOnBothEdges(path));
        }
        _ => {
            let message = format!(
                "The words change on both edges of “{path}”, and each edge is read as one clock. If they carry two links in turn, record each link's words, or the pins."
            );
            parallel.findings.push(Finding::inconclusive(
                FindingCode::ReadingAmbiguous,
                message,
            ));
        }
    }
    Ok(())
}
