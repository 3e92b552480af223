//! Reads the timing: the clock and the totals whose product gives the frame rate.

use super::document::{Document, Position};
use super::geometry::Resolution;
use super::output::{Output, are_compatible, find_doubt, is_close, select_fullest};
use super::rows::Row;
use super::terms::{self, Terms};
use super::tokens::{Unit, parse_unit, scan_numbers};
use crate::keys::PORCH_KEYS;
use crate::value::{Limits, Value};

const RATE_TOLERANCE: f64 = 0.015;
const DEFAULT_FRAME_RATE_HZ: f64 = 60.0;
/// Rows that are further apart, in lines, are in different tables.
const MAX_TABLE_LINES: usize = 45;
/// Bounds the search, whose cost is cubic in this count.
const MAX_CANDIDATES: usize = 12;
const MAX_TOTAL_RATIO: f64 = 2.5;
const RATE_MISMATCH: &str = "The clock and the totals do not give the datasheet's frame rate.";

#[derive(Clone, Copy, PartialEq)]
enum Axis {
    Horizontal,
    Vertical,
}

/// Returns the axis of a row of counts. The unit overrides the label, and the row's own label overrides a merged one.
fn classify_axis(row: &Row) -> Option<Axis> {
    let from_label =
        |label: &terms::Phrase| match (label.has(terms::HORIZONTAL), label.has(terms::VERTICAL)) {
            (true, false) => Some(Axis::Horizontal),
            (false, true) => Some(Axis::Vertical),
            _ => None,
        };
    let labelled = from_label(&row.label).or_else(|| from_label(&row.full_label));
    match row.unit {
        Some(Unit::Lines) => Some(Axis::Vertical),
        Some(Unit::Clocks) => Some(Axis::Horizontal),
        None => labelled,
        Some(_) => None,
    }
}

fn get_distance(a: &Row, b: &Row) -> usize {
    a.position.line_index.abs_diff(b.position.line_index)
}

fn scale_row(row: &Row, factor: f64) -> Row {
    Row {
        limits: row.limits.map(|value| value * factor),
        ..row.clone()
    }
}

fn get_typical(row: &Row) -> f64 {
    row.limits.typ.unwrap_or_default()
}

/// The rows of counts of one axis.
struct AxisRows<'a> {
    rows: Vec<&'a Row>,
    /// Of the whole panel.
    active_count: f64,
    /// The links that share this axis.
    link_count: f64,
}

/// A total per link, and the factor that converted it from the printed count.
struct Total {
    row: Row,
    factor: f64,
    is_derived: bool,
}

impl<'a> AxisRows<'a> {
    fn new(rows: &'a [Row], axis: Axis, active_count: f64, link_count: f64) -> Self {
        let is_count = |row: &&Row| {
            classify_axis(row) == Some(axis) && row.limits.iter().all(|count| count >= 0.0)
        };
        Self {
            rows: rows.iter().filter(is_count).collect(),
            active_count,
            link_count,
        }
    }

    fn find_near(&self, total: &Row, label: Terms) -> Option<&'a Row> {
        let matching = self
            .rows
            .iter()
            .filter(|row| row.label.has(label) && get_distance(row, total) <= MAX_TABLE_LINES);
        matching.min_by_key(|row| get_distance(row, total)).copied()
    }

    fn is_active_row(&self, row: &Row) -> bool {
        [self.active_count, self.active_count / self.link_count].contains(&get_typical(row))
    }

    fn list_totals(&self) -> Vec<Total> {
        let per_link = self.active_count / self.link_count;
        let create_total = |row: &Row, is_derived| {
            let factor = if get_typical(row) > self.active_count {
                1.0 / self.link_count
            } else {
                1.0
            };
            let ratio = get_typical(row) * factor / per_link;
            (ratio > 1.0 && ratio < MAX_TOTAL_RATIO).then(|| Total {
                row: scale_row(row, factor),
                factor,
                is_derived,
            })
        };
        let is_part = |row: &Row| {
            [terms::BLANKING, terms::FRONT_PORCH, terms::BACK_PORCH]
                .iter()
                .any(|part| row.label.has(part))
                && !row.label.has(&["total period", " total th ", " total tv "])
        };
        let is_table_row = |row: &Row| {
            (row.is_plain && row.limits.iter().count() > 1)
                || ((row.unit.is_some() || row.is_plain) && row.full_label.has(terms::TOTAL_PERIOD))
        };
        let printed = self
            .rows
            .iter()
            .filter(|row| !is_part(row) && !self.is_active_row(row) && is_table_row(row));
        let mut totals: Vec<_> = printed
            .filter_map(|row| create_total(row, false))
            .take(MAX_CANDIDATES)
            .collect();
        if totals.is_empty() {
            totals.extend(
                self.derive_totals()
                    .iter()
                    .filter_map(|row| create_total(row, true)),
            );
        }
        totals
    }

    /// Returns the active count plus each possible blanking. Some makers include the sync in the back porch, or call both the blanking.
    fn derive_totals(&self) -> Vec<Row> {
        let Some(active) = self.rows.iter().find(|row| self.is_active_row(row)) else {
            return Vec::new();
        };
        let [blanking, front, sync, back] = [
            terms::BLANKING,
            terms::FRONT_PORCH,
            terms::SYNC_WIDTH,
            terms::BACK_PORCH,
        ]
        .map(|label| {
            self.find_near(active, label)
                .filter(|row| !self.is_active_row(row))
        });
        let from_blanking = blanking.map(|row| Row {
            limits: row.limits.map(|count| count + get_typical(active)),
            ..row.clone()
        });
        let add_parts = |parts: &[Option<&Row>]| {
            let sum: Option<f64> = parts.iter().map(|part| (*part)?.limits.typ).sum();
            Some(Row {
                limits: Limits::from_typical(get_typical(active) + sum?),
                ..parts[0]?.clone()
            })
        };
        let from_porches = [
            add_parts(&[front, sync, back]),
            add_parts(&[front, back.or(blanking)]),
        ];
        from_blanking
            .into_iter()
            .chain(from_porches.into_iter().flatten())
            .collect()
    }

    fn find_doubt(&self, total: &Total) -> Option<&'static str> {
        let per_link = self.active_count / self.link_count;
        let blanking = self
            .find_near(&total.row, terms::BLANKING)
            .filter(|row| row.is_plain);
        let nearby = || {
            self.rows
                .iter()
                .filter(|row| get_distance(row, &total.row) <= MAX_TABLE_LINES)
        };
        let has_active_row = nearby().any(|row| self.is_active_row(row));
        let is_other_active =
            |row: &&Row| row.label.has(terms::ACTIVE_PERIOD) && get_typical(row) > per_link / 4.0;
        find_doubt([
            (
                total.is_derived,
                "It is the active count plus the blanking; no total is printed.",
            ),
            (
                !has_active_row && nearby().any(is_other_active),
                "The timing table is for another resolution.",
            ),
            (
                !has_active_row && !total.row.full_label.has(terms::TOTAL_PERIOD),
                "Its row is not labelled as a total.",
            ),
            (
                total.row.limits.iter().any(|count| count < per_link),
                "One of its limits is below the active count.",
            ),
            (
                blanking.is_some_and(|row| {
                    !are_compatible(
                        row.limits.map(|count| count * total.factor + per_link),
                        total.row.limits,
                    )
                }),
                "It differs from the active count plus the blanking.",
            ),
        ])
    }

    /// Returns the front porch, the sync and the back porch, if they add up to the blanking.
    fn find_porches(&self, total: &Total) -> Option<[Row; 3]> {
        let [front, sync, back] = [terms::FRONT_PORCH, terms::SYNC_WIDTH, terms::BACK_PORCH]
            .map(|label| self.find_near(&total.row, label));
        let porches = [front?, sync?, back?].map(|row| scale_row(row, total.factor));
        let sum: f64 = porches.iter().map(get_typical).sum();
        (porches.iter().all(|row| get_typical(row) > 0.0)
            && sum + self.active_count / self.link_count == get_typical(&total.row))
        .then_some(porches)
    }
}

struct FrameRates<'a> {
    rows: Vec<&'a Row>,
    /// From a frame period in ms, or from a remark.
    indirect: Option<(f64, Position)>,
}

impl<'a> FrameRates<'a> {
    fn find(document: &Document, rows: &'a [Row]) -> Self {
        let is_rate = |hz: f64| (23.0..=250.0).contains(&hz);
        let is_frame_row = |row: &Row, unit| {
            row.unit == Some(unit)
                && row.full_label.has(terms::FRAME_RATE)
                && !row.full_label.has(terms::PWM)
        };
        let from_period = rows
            .iter()
            .filter(|row| is_frame_row(row, Unit::Millisecond))
            .find_map(|row| {
                Some((1e3 / row.limits.typ?, row.position)).filter(|(hz, _)| is_rate(*hz))
            });
        let from_remark = || {
            let remarks = document
                .lines
                .iter()
                .enumerate()
                .filter(|(_, entry)| {
                    entry.phrase.has(&["hz "]) && !entry.phrase.has(terms::NOT_FRAME_RATE)
                })
                .filter_map(|(index, entry)| {
                    let is_labelled = entry.phrase.has(terms::FRAME_RATE)
                        || (entry.line.text.starts_with('=')
                            && document.lines[index.saturating_sub(2)..index]
                                .iter()
                                .any(|above| above.phrase.has(terms::FRAME_RATE)));
                    let is_in_hz = |rest: &str| {
                        rest.split([' ', ',', ')'])
                            .find(|word| !word.is_empty())
                            .and_then(parse_unit)
                            == Some((Unit::Hertz, 1.0))
                    };
                    let (hz, _) = scan_numbers(&entry.line.text)
                        .into_iter()
                        .find(|(hz, rest)| is_labelled && is_rate(*hz) && is_in_hz(rest))?;
                    Some((hz, document.get_position(index)))
                });
            // Remarks also name reduced rates, so the usual one goes first.
            remarks.min_by_key(|(hz, _)| *hz != DEFAULT_FRAME_RATE_HZ)
        };
        let is_rate_row = |row: &&Row| {
            is_frame_row(row, Unit::Hertz)
                && row.limits.iter().all(is_rate)
                && !row.label.has(terms::SUPPLY_CURRENT)
        };
        Self {
            rows: rows
                .iter()
                .filter(is_rate_row)
                .take(MAX_CANDIDATES)
                .collect(),
            indirect: from_period.or_else(from_remark),
        }
    }

    /// Returns the relative distance from `hz` to the nearest typical rate.
    fn measure_error(&self, hz: f64) -> f64 {
        let get_error = |expected: f64| (hz / expected - 1.0).abs();
        let printed = self
            .rows
            .iter()
            .filter_map(|row| row.limits.typ)
            .map(get_error)
            .reduce(f64::min);
        printed
            .unwrap_or_else(|| get_error(self.indirect.map_or(DEFAULT_FRAME_RATE_HZ, |(hz, _)| hz)))
    }
}

fn list_clocks(rows: &[Row]) -> Vec<&Row> {
    let is_clock = |row: &&Row| {
        row.unit == Some(Unit::Megahertz)
            && row.limits.iter().all(|mhz| (5.0..=700.0).contains(&mhz))
            && !row.label.has(terms::NOT_CLOCK)
    };
    let is_labelled =
        |row: &&Row| row.full_label.has(terms::CLOCK) || row.full_label.has(&["frequency"]);
    // Rows with other labels count only where no row has a known one. The frame rate still has to confirm them.
    let has_labelled = rows.iter().filter(is_clock).any(|row| is_labelled(&row));
    rows.iter()
        .filter(is_clock)
        .filter(|row| is_labelled(row) || (!has_labelled && row.limits.iter().count() > 1))
        .take(MAX_CANDIDATES)
        .collect()
}

struct Solution<'a> {
    clock: Row,
    clock_factor: f64,
    totals: [&'a Total; 2],
    rate_error: f64,
}

/// Returns every combination of a clock and two totals, best first.
fn list_solutions<'a>(
    clocks: &[&Row],
    totals: &'a [Vec<Total>; 2],
    link_count: f64,
    rates: &FrameRates,
) -> Vec<Solution<'a>> {
    let mut solutions = Vec::new();
    for (horizontal, vertical) in totals[0]
        .iter()
        .flat_map(|horizontal| totals[1].iter().map(move |vertical| (horizontal, vertical)))
    {
        for clock in clocks.iter().filter(|clock| clock.limits.typ.is_some()) {
            let get_error = |factor: f64| {
                rates.measure_error(
                    get_typical(clock) * factor * 1e6
                        / (get_typical(&horizontal.row) * get_typical(&vertical.row)),
                )
            };
            let clock_factor = if get_error(1.0 / link_count) < get_error(1.0) {
                1.0 / link_count
            } else {
                1.0
            };
            solutions.push(Solution {
                clock: scale_row(clock, clock_factor),
                clock_factor,
                totals: [horizontal, vertical],
                rate_error: get_error(clock_factor),
            });
        }
    }
    solutions.sort_by_key(|solution| {
        let [horizontal, vertical] = solution.totals.map(|total| &total.row);
        let error_rank = if solution.rate_error <= RATE_TOLERANCE {
            0
        } else {
            (solution.rate_error * 10.0) as usize + 1
        };
        let limit_count: usize = [&solution.clock, horizontal, vertical]
            .iter()
            .map(|row| row.limits.iter().count())
            .sum();
        (
            get_distance(horizontal, vertical) > MAX_TABLE_LINES,
            error_rank,
            get_distance(&solution.clock, horizontal) > MAX_TABLE_LINES,
            9 - limit_count,
            get_distance(horizontal, vertical),
            get_distance(&solution.clock, horizontal),
        )
    });
    solutions
}

/// Whether the horizontal counts are those of half a line, which proves two links.
pub fn find_half_line_count(rows: &[Row], resolution: Resolution) -> Option<Position> {
    let horizontal = AxisRows::new(rows, Axis::Horizontal, resolution.width, 2.0);
    let is_half_active = |row: &&&Row| {
        get_typical(row) == resolution.width / 2.0 && row.full_label.has(terms::ACTIVE_PERIOD)
    };
    let find_half_total = || {
        let totals = horizontal.list_totals();
        let is_half = |total: &Total| {
            total.factor == 1.0
                && get_typical(&total.row) < resolution.width
                && total.row.full_label.has(terms::TOTAL_PERIOD)
        };
        totals
            .first()
            .filter(|_| totals.iter().all(is_half))
            .map(|total| total.row.position)
    };
    horizontal
        .rows
        .iter()
        .find(is_half_active)
        .map(|row| row.position)
        .or_else(find_half_total)
}

pub fn read_timing(
    output: &mut Output,
    rows: &[Row],
    resolution: Resolution,
    link_count: f64,
    link_doubt: Option<&'static str>,
) {
    let axes = [
        AxisRows::new(rows, Axis::Horizontal, resolution.width, link_count),
        AxisRows::new(rows, Axis::Vertical, resolution.height, 1.0),
    ];
    let totals = axes.each_ref().map(AxisRows::list_totals);
    let rates = FrameRates::find(output.document, rows);
    let clocks = list_clocks(rows);
    let solutions = list_solutions(&clocks, &totals, link_count, &rates);
    let best = solutions.first();
    let doubt = find_doubt([
        (
            best.is_none(),
            "The clock or a total is missing, so the frame rate cannot confirm it.",
        ),
        (
            best.is_some_and(|best| best.rate_error > RATE_TOLERANCE),
            RATE_MISMATCH,
        ),
        (
            best.is_some_and(|best| best.clock_factor < 1.0)
                && rates.rows.is_empty()
                && rates.indirect.is_none(),
            "No frame rate is printed to show whether the clock is that of one link.",
        ),
    ]);

    if let Some(clock) = best
        .map(|best| &best.clock)
        .or_else(|| select_fullest(&clocks))
    {
        let factor = best.map_or(1.0, |best| best.clock_factor);
        let is_same_clock = |other: &Row| {
            [1.0, 1.0 / link_count]
                .iter()
                .any(|factor| are_compatible(scale_row(other, *factor).limits, clock.limits))
        };
        let others: Vec<_> = clocks
            .iter()
            .filter(|other| !is_same_clock(other))
            .map(|other| scale_row(other, factor))
            .collect();
        output.insert_row(
            "timing.clock-mhz",
            clock,
            &Vec::from_iter(&others),
            doubt.or(link_doubt),
        );
    }
    let mut porches = Vec::new();
    for (index, key) in ["timing.h-total", "timing.v-total"].into_iter().enumerate() {
        let Some(total) = best
            .map(|best| best.totals[index])
            .or(totals[index].first())
        else {
            continue;
        };
        let doubt = axes[index]
            .find_doubt(total)
            .or(doubt)
            .or(link_doubt.filter(|_| index == 0));
        output.insert_row(
            key,
            &total.row,
            &Vec::from_iter(totals[index].iter().map(|other| &other.row)),
            doubt,
        );
        let doubt = doubt
            .or((totals[index].len() > 1)
                .then_some("The datasheet has more than one timing table."));
        porches.extend(
            axes[index]
                .find_porches(total)
                .into_iter()
                .flatten()
                .map(|row| (row, doubt)),
        );
    }
    if porches.len() == PORCH_KEYS.len() {
        for (key, (row, doubt)) in PORCH_KEYS.into_iter().zip(&porches) {
            output.insert_row(key, row, &[], *doubt);
        }
    }
    read_frame_rate(output, &rates, best, doubt);
}

fn read_frame_rate(
    output: &mut Output,
    rates: &FrameRates,
    best: Option<&Solution>,
    doubt: Option<&'static str>,
) {
    const KEY: &str = "timing.frame-rate-hz";
    let computed_hz = best.map(|best| {
        get_typical(&best.clock) * 1e6
            / best
                .totals
                .iter()
                .map(|total| get_typical(&total.row))
                .product::<f64>()
    });
    let fits = |row: &&Row| {
        computed_hz
            .zip(row.limits.typ)
            .is_some_and(|(computed, typ)| is_close(computed, typ, RATE_TOLERANCE))
    };
    let fitting: Vec<_> = rates.rows.iter().copied().filter(fits).collect();
    if let Some(row) = select_fullest(&fitting).or_else(|| select_fullest(&rates.rows)) {
        output.insert_row(KEY, row, &rates.rows, doubt);
    } else if let Some((hz, position)) = rates.indirect {
        output.insert(
            KEY,
            Value::Limits(Limits::from_typical(hz.round())),
            position,
            Some("It is printed only as a period or in a remark."),
        );
    }
}
