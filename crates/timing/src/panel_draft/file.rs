//! The text of a drafted panel file. Its timing counts per link, as datasheets do.

use super::choice::Candidate;
use super::link::Link;
use super::naming::compatibles;
use crate::Mode;
use crate::read::Bounds;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::show;
use std::ops::RangeInclusive;

/// What a panel file accepts.
const CLOCKS_MHZ: RangeInclusive<f64> = 1.0..=1000.0;
const MAX_COUNT: u32 = 65_535;
const PORCH_KEYS: [&str; 6] = [
    "h-front-porch",
    "h-sync",
    "h-back-porch",
    "v-front-porch",
    "v-sync",
    "v-back-porch",
];
const DELAY_KEYS: [&str; 5] = [
    "prepare-ms",
    "enable-ms",
    "disable-ms",
    "unprepare-ms",
    "t5-ms",
];

type Table = Vec<(&'static str, String)>;

pub fn write(
    candidate: &Candidate,
    model: &str,
    link: &Link,
    findings: &mut Vec<Finding>,
) -> Result<String, String> {
    let (mode, facts) = (candidate.mode(), candidate.facts);
    let quoted = |text: &str| format!("\"{text}\"");
    let mut head = vec![("format", "1".to_owned()), ("model", quoted(model))];
    let compatibles = compatibles(candidate);
    if let Some((vendor, _)) = compatibles.first().and_then(|name| name.split_once(',')) {
        let list: Vec<String> = compatibles.iter().copied().map(quoted).collect();
        head.extend([
            ("vendor", quoted(vendor)),
            ("compatible", format!("[{}]", list.join(", "))),
        ]);
    }
    let mut lvds = vec![
        ("links", link.links.to_string()),
        ("mapping", quoted(link.mapping.name())),
    ];
    if facts.is_mirrored {
        lvds.push(("mirror", "true".to_owned()));
    }
    let size = facts.size_mm.into_iter().flatten().map(|mm| show(mm, 2));
    let delays = DELAY_KEYS.into_iter().zip(facts.delays_ms);
    let tables: [(&str, Table); 6] = [
        ("", head),
        (
            "[display]",
            vec![
                ("width", mode.h_active.to_string()),
                ("height", mode.v_active.to_string()),
            ],
        ),
        ("[lvds]", lvds),
        (
            "[timing] # The clock and the horizontal numbers count one link.",
            timing(candidate, link.links, findings)?,
        ),
        (
            "[mechanical]",
            ["active-width-mm", "active-height-mm"]
                .into_iter()
                .zip(size)
                .collect(),
        ),
        (
            "[sequence]",
            delays
                .filter_map(|(key, ms)| Some((key, ms?.to_string())))
                .collect(),
        ),
    ];
    let mut file = String::new();
    for (heading, table) in tables.iter().filter(|(_, table)| !table.is_empty()) {
        if !heading.is_empty() {
            file.extend(["\n", heading, "\n"]);
        }
        file.extend(
            table
                .iter()
                .map(|(key, value)| format!("{key} = {value}\n")),
        );
    }
    if !link.assumed.is_empty() {
        file.push_str("\n[assumed]\n");
        file.extend(
            link.assumed
                .iter()
                .map(|(key, reason)| format!("\"{key}\" = \"{reason}\"\n")),
        );
    }
    Ok(file)
}

fn timing(candidate: &Candidate, links: u32, findings: &mut Vec<Finding>) -> Result<Table, String> {
    let facts = candidate.facts;
    let mode = with_whole_total(candidate.mode(), facts.h_total, links, findings);
    let links = f64::from(links);
    let clock_mhz = mode.pixel_clock_mhz / links;
    if !CLOCKS_MHZ.contains(&clock_mhz) {
        return Err(format!(
            "The clock is {} MHz per link, and it must be 1 to 1000 MHz. Check its unit.",
            show(clock_mhz, 6)
        ));
    }
    if mode.h_total <= mode.h_active
        || mode.v_total <= mode.v_active
        || mode.h_total.max(mode.v_total) > MAX_COUNT
    {
        return Err(format!(
            "The totals are {} × {}. Each must be more than the active size, {} × {}, and at most 65,535.",
            mode.h_total, mode.v_total, mode.h_active, mode.v_active
        ));
    }
    let counts =
        |active: u32, scale: f64| f64::from(active) / scale + 1.0..=f64::from(MAX_COUNT) / scale;
    let mut writer = Writer {
        table: Vec::new(),
        findings,
    };
    writer.add(
        "clock-mhz",
        clock_mhz,
        divided(facts.clock_mhz, links),
        CLOCKS_MHZ,
    );
    let h_total = rounded_inwards(divided(facts.h_total, links));
    writer.add(
        "h-total",
        f64::from(mode.h_total) / links,
        h_total,
        counts(mode.h_active, links),
    );
    writer.add(
        "v-total",
        mode.v_total.into(),
        facts.v_total,
        counts(mode.v_active, 1.0),
    );
    let rates = writer.limits(
        "frame-rate-hz",
        mode.frame_rate_hz(),
        facts.frame_rate_hz,
        1.0..=1000.0,
    );
    if rates.is_range() {
        writer
            .table
            .push(("frame-rate-hz", inline_table(rates, None)));
    }
    let lengths = mode
        .porches
        .into_iter()
        .flat_map(|porches| [porches.horizontal(), porches.vertical()]);
    for (index, length) in lengths.flatten().enumerate() {
        let scale = if index < 3 { links } else { 1.0 };
        let bounds = divided(facts.porches[index], scale);
        writer.add(
            PORCH_KEYS[index],
            f64::from(length) / scale,
            bounds,
            0.0..=f64::from(MAX_COUNT) / scale,
        );
    }
    let flags = candidate.found.flags;
    for (key, is_positive) in [
        ("hsync-active", flags.h_sync_positive),
        ("vsync-active", flags.v_sync_positive),
    ] {
        let level = is_positive.map(|is_positive| if is_positive { "\"high\"" } else { "\"low\"" });
        writer
            .table
            .extend(level.map(|level| (key, level.to_owned())));
    }
    if facts.is_de_active_low {
        writer.table.push(("de-active", "\"low\"".to_owned()));
    }
    Ok(writer.table)
}

/// Two links cannot share an odd total, so it moves by one pixel, staying inside its limits.
fn with_whole_total(mode: &Mode, limits: Bounds, links: u32, findings: &mut Vec<Finding>) -> Mode {
    let mut even = mode.clone();
    if mode.h_total.is_multiple_of(links) {
        return even;
    }
    let is_at_max = limits.is_range() && limits.max == Some(mode.h_total.into());
    let change = if is_at_max { -1 } else { 1 };
    even.h_total = mode.h_total.saturating_add_signed(change);
    even.porches = mode.porches.and_then(|mut porches| {
        porches.h_front = porches.h_front.checked_add_signed(change)?;
        Some(porches)
    });
    let message = format!(
        "The horizontal total is {} pixels, which two links cannot share. The file uses {}.",
        mode.h_total, even.h_total
    );
    findings.push(Finding::warning(FindingCode::OddTotal, message));
    even
}

fn divided(bounds: Bounds, by: f64) -> Bounds {
    Bounds {
        min: bounds.min.map(|min| min / by),
        max: bounds.max.map(|max| max / by),
    }
}

fn rounded_inwards(bounds: Bounds) -> Bounds {
    Bounds {
        min: bounds.min.map(f64::ceil),
        max: bounds.max.map(f64::floor),
    }
}

struct Writer<'a> {
    table: Table,
    findings: &'a mut Vec<Finding>,
}

impl Writer<'_> {
    fn add(
        &mut self,
        key: &'static str,
        typical: f64,
        stated: Bounds,
        possible: RangeInclusive<f64>,
    ) {
        let limits = self.limits(key, typical, stated, possible);
        let value = match limits.is_range() {
            true => inline_table(limits, Some(typical)),
            false => number(typical),
        };
        self.table.push((key, value));
    }

    /// The limits that can be kept. Two limits that repeat the typical value say nothing.
    fn limits(
        &mut self,
        key: &str,
        typical: f64,
        stated: Bounds,
        possible: RangeInclusive<f64>,
    ) -> Bounds {
        if !stated.is_range() {
            return Bounds::default();
        }
        let kept = Bounds {
            min: stated
                .min
                .filter(|min| *min <= typical && possible.contains(min)),
            max: stated
                .max
                .filter(|max| *max >= typical && possible.contains(max)),
        };
        if kept != stated {
            let message = format!(
                "The source gives a limit for {key} that does not fit its typical value, {}. The file leaves that limit out.",
                number(typical)
            );
            self.findings
                .push(Finding::warning(FindingCode::LimitDropped, message));
        }
        kept
    }
}

fn inline_table(limits: Bounds, typical: Option<f64>) -> String {
    let named = [("min", limits.min), ("typ", typical), ("max", limits.max)];
    let parts = named
        .into_iter()
        .filter_map(|(name, value)| Some(format!("{name} = {}", number(value?))));
    format!("{{ {} }}", parts.collect::<Vec<_>>().join(", "))
}

/// Seven decimals hold half a hertz, which is the step of a halved clock in MHz.
fn number(value: f64) -> String {
    show(value, 7)
}
