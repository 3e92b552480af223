//! The clock, the totals and the porches, all counted per link.

use crate::load::Error;
use crate::load::entries::Entries;
use crate::load::entry::Entry;
use crate::{Fact, Level, Limits, PorchLimits, Range, Role, Size, Timing};

/// Wider than any LVDS receiver's range. A clock outside it is in another unit.
const CLOCKS_MHZ: std::ops::RangeInclusive<f64> = 1.0..=1000.0;
const CLOCKS: &str = "T_{c}";
const LINES: &str = "T_{h}";

/// `pixels` and `links` are `None` after a fault. Every row that does not depend on them is still checked.
pub fn resolve(
    entries: &Entries,
    pixels: Option<&Size<u32>>,
    links: Option<u32>,
) -> Option<Timing> {
    let printed_active =
        [("timing.h-active", CLOCKS), ("timing.v-active", LINES)].map(|(key, unit)| {
            entries.optional(key, |entry| entry.whole(entry.range_from_zero(unit)?.typ))
        });
    // A printed active count is used only where the resolution gives no timing. The rule `active-size` reports that.
    let exceeds_total = |active: u32, key, unit| {
        let total = entries.find(key).and_then(|entry| entry.range(unit).ok());
        total.is_some_and(|total| f64::from(active) >= total.typ)
    };
    let h_active = pixels.zip(links).and_then(|(pixels, links)| {
        let is_unusable = !pixels.width.is_multiple_of(links)
            || exceeds_total(pixels.width / links, "timing.h-total", CLOCKS);
        (printed_active[0].filter(|_| is_unusable))
            .or_else(|| entries.accept(divide_width(entries, pixels.width, links)))
    });
    let v_active = pixels.map(|pixels| match printed_active[1] {
        Some(printed) if exceeds_total(pixels.height, "timing.v-total", LINES) => printed,
        _ => pixels.height,
    });
    let clock = entries.read_required("timing.clock", clock);
    let h_total = entries.read_required("timing.h-total", |entry| {
        total(entry, CLOCKS, h_active.unwrap_or(0))
    });
    let v_total = entries.read_required("timing.v-total", |entry| {
        total(entry, LINES, v_active.unwrap_or(0))
    });
    let frame_limits = entries.limits("timing.frame-rate", "Hz");
    let line_limits = entries.limits("timing.line-rate", "kHz");
    let porch_limits = read_porches(entries, links.unwrap_or(2));
    let level = |entry: &Entry| entry.choice(&[("low", Level::Low), ("high", Level::High)]);
    let [hsync_active, vsync_active, de_active] = [
        "timing.hsync-active",
        "timing.vsync-active",
        "timing.de-active",
    ]
    .map(|key| entries.optional(key, level));
    let [jitter, skew, spread] = [
        ("timing.jitter", 0.0),
        ("timing.skew", 0.0),
        ("timing.spread", 1.0),
    ]
    .map(|(key, centre)| entries.optional(key, |entry| fraction(entry, centre)));
    let spread_max_khz = entries.optional("timing.spread-rate", |entry| {
        let max = entry.limits("kHz")?.max.map(|max| entry.fact(max));
        if max.is_none() && !entry.is_unknown_in(Role::Max) {
            return Err(entry.error("needs a max"));
        }
        Ok(max)
    });
    let spread_ceiling_mhz = entries.optional("timing.spread-ceiling", |e| e.value("MHz"));

    let (h_total, v_total, h_active, v_active, links) =
        (h_total?, v_total?, h_active?, v_active?, links?);
    let porches = porch_limits.filter(|porches| {
        let axes = [
            Axis {
                name: 'h',
                total: h_total.typ,
                active: h_active,
                printed_active: printed_active[0],
                scale: links,
            },
            Axis {
                name: 'v',
                total: v_total.typ,
                active: v_active,
                printed_active: printed_active[1],
                scale: 1,
            },
        ];
        axes.map(|axis| check_porch_sum(entries, porches, &axis)) == [true; 2]
    });
    let clock = clock?;
    let line_rate_khz = clock.typ * 1e3 / f64::from(h_total.typ);
    let frame_rate_hz = line_rate_khz * 1e3 / f64::from(v_total.typ);
    let stated_frame_rate = rate(
        entries,
        "timing.frame-rate",
        "Hz",
        frame_limits,
        frame_rate_hz,
    );
    Some(Timing {
        frame_rate_hz: stated_frame_rate.unwrap_or(Range {
            min: None,
            typ: frame_rate_hz,
            max: None,
            source: clock.source.clone(),
        }),
        clock,
        h_total,
        v_total,
        h_active,
        v_active,
        line_rate_khz: rate(
            entries,
            "timing.line-rate",
            "kHz",
            line_limits,
            line_rate_khz,
        ),
        porches,
        hsync_active,
        vsync_active,
        de_active,
        jitter,
        skew,
        spread,
        spread_max_khz: spread_max_khz.flatten(),
        spread_ceiling_mhz,
        last_line_rule: entries.find("timing.last-line").map(|e| e.source.clone()),
    })
}

fn divide_width(entries: &Entries, width: u32, links: u32) -> Result<u32, Error> {
    if width.is_multiple_of(links) {
        return Ok(width / links);
    }
    let entry = entries
        .get("general.pixels")
        .or(entries.get("general.width"))?;
    Err(entry.error("the width must be even, since two links share it"))
}

fn clock(entry: &Entry) -> Result<Range, Error> {
    let clock = entry.range("MHz")?;
    let mut ends = [clock.lowest(), clock.highest()].into_iter();
    match ends.find(|mhz| !CLOCKS_MHZ.contains(mhz)) {
        Some(mhz) => Err(entry.error(format!(
            "is {mhz} MHz; it must be from {} to {} MHz. Check the unit",
            CLOCKS_MHZ.start(),
            CLOCKS_MHZ.end()
        ))),
        None => Ok(clock),
    }
}

/// A rate that follows from the clock and the totals. Its row may give the limits alone.
fn rate(entries: &Entries, key: &str, unit: &str, limits: Limits, computed: f64) -> Option<Range> {
    if limits.typ.is_some() || !limits.is_known() {
        return entries.range(key, unit);
    }
    // A printed limit is rounded, so the computed rate may pass it by a hair.
    let typ = computed
        .max(limits.min.unwrap_or(0.0))
        .min(limits.max.unwrap_or(f64::MAX));
    if (typ / computed - 1.0).abs() > 1e-4 || limits.min.is_some_and(|min| min <= 0.0) {
        let problem = format!(
            "needs limits above zero that include {computed:.2} {unit}, which the typical clock and totals give"
        );
        return entries.accept(Err(entries.find(key)?.error(problem)));
    }
    Some(Range {
        min: limits.min,
        typ,
        max: limits.max,
        source: limits.source,
    })
}

fn counts(range: Range, count: impl Fn(f64) -> Result<u32, Error>) -> Result<Range<u32>, Error> {
    Ok(Range {
        min: range.min.map(&count).transpose()?,
        typ: count(range.typ)?,
        max: range.max.map(&count).transpose()?,
        source: range.source,
    })
}

fn total(entry: &Entry, unit: &str, active: u32) -> Result<Range<u32>, Error> {
    let mut range = entry.range(unit)?;
    if entry.scale != 1.0 {
        if range.typ.fract() != 0.0 {
            return Err(
                entry.error("must have an even typical value, since two links share the line")
            );
        }
        // A link has a whole number of clocks, so an odd limit allows only the even total inside it.
        (range.min, range.max) = (range.min.map(f64::ceil), range.max.map(f64::floor));
    }
    let total = counts(range, |value| entry.whole(value))?;
    if total.typ <= active {
        let problem = format!(
            "is {}, but it must be more than the active part, {active}. A total includes the blanking",
            total.typ
        );
        return Err(entry.error(problem));
    }
    Ok(total)
}

/// Horizontal porches are returned in pixels of the whole panel. A TBD among them makes all six unknown.
fn read_porches(entries: &Entries, links: u32) -> Option<PorchLimits> {
    let list_keys =
        |axis| ["front-porch", "sync", "back-porch"].map(|part| format!("timing.{axis}-{part}"));
    let keys = [list_keys('h'), list_keys('v')].concat();
    let rows: Vec<_> = keys.iter().filter_map(|key| entries.find(key)).collect();
    if rows.is_empty() || rows.iter().any(|row| row.is_unknown_in(Role::Typ)) {
        return None;
    }
    let read_axis = |axis, unit, scale: u32| {
        list_keys(axis).map(|key| {
            entries.read_required(&key, |entry| {
                let whole = |value: f64| {
                    if value == 0.0 {
                        Ok(0)
                    } else {
                        entry.whole(value * f64::from(scale))
                    }
                };
                counts(entry.range_from_zero(unit)?, whole)
            })
        })
    };
    let [h_front, h_sync, h_back] = read_axis('h', CLOCKS, links);
    let [v_front, v_sync, v_back] = read_axis('v', LINES, 1);
    Some(PorchLimits {
        h_front: h_front?,
        h_sync: h_sync?,
        h_back: h_back?,
        v_front: v_front?,
        v_sync: v_sync?,
        v_back: v_back?,
    })
}

struct Axis {
    name: char,
    total: u32,
    active: u32,
    printed_active: Option<u32>,
    /// Pixels of the whole panel in one count of `total`.
    scale: u32,
}

/// Returns whether the typical porches add up to the blanking.
fn check_porch_sum(entries: &Entries, porches: &PorchLimits, axis: &Axis) -> bool {
    let sum = match axis.name {
        'h' => porches.h_front.typ + porches.h_sync.typ + porches.h_back.typ,
        _ => porches.v_front.typ + porches.v_sync.typ + porches.v_back.typ,
    };
    let sum = f64::from(sum) / f64::from(axis.scale);
    let compute_blanking = |active: u32| f64::from(axis.total) - f64::from(active);
    let blanking = compute_blanking(axis.active);
    // Porches that fit only a wrong active count are unusable, and the rule `active-pixels` reports that count.
    if sum != blanking && axis.printed_active.map(compute_blanking) != Some(sum) {
        let advice = if axis.scale == 2 {
            ". Name each row that counts the whole line under [counting]"
        } else {
            ""
        };
        let problem = format!(
            "leaves a blanking of {blanking}, but the two porches and the sync add up to {sum}{advice}"
        );
        if let Some(total) = entries.find(&format!("timing.{}-total", axis.name)) {
            entries.report(total.error(problem));
        }
    }
    sum == blanking
}

/// Reads limits that lie evenly about `centre`, written `0.97 × F` or `F - 3 %`.
fn fraction(entry: &Entry, centre: f64) -> Result<Fact, Error> {
    let side = |role| {
        let text = entry.text_in(role)?;
        let number = entry.numbers_in(role).first()?.value;
        let fraction = if text.ends_with('%')
            || entry.text_in(Role::Unit) == Some("%") && !text.contains('×')
        {
            number / 100.0
        } else {
            Some(number - centre).filter(|_| text.contains('×'))?
        };
        // Rounded, since 1.03 - 1 is not 0.03 in binary.
        Some((fraction.abs() * 1e9).round() / 1e9)
    };
    match (side(Role::Min), side(Role::Max)) {
        (Some(below), Some(above)) if below == above => Ok(entry.fact(above)),
        _ => Err(entry.error("needs a min and a max of equal size, as a factor (×) or in %")),
    }
}
