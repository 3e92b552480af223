//! Compares the modules' sizes and temperature ranges.

use super::swap::{Swap, encloses};
use panelsheet_base::finding::FindingCode;
use panelsheet_base::number::show;
use panelsheet_spec::words::span;
use panelsheet_spec::{Limits, Panel, Range};

/// The width and the height, and the thickness if `with_thickness`.
fn dimensions(panel: &Panel, with_thickness: bool) -> Option<Vec<&Range>> {
    let outline = panel.mechanical.outline_mm.as_ref()?;
    let thickness = panel
        .mechanical
        .thickness_mm
        .as_ref()
        .filter(|_| with_thickness);
    Some(
        [&outline.width, &outline.height]
            .into_iter()
            .chain(thickness)
            .collect(),
    )
}

fn size(millimetres: &[f64]) -> String {
    let numbers: Vec<String> = millimetres.iter().map(|mm| show(*mm, 3)).collect();
    numbers.join(" × ") + " mm"
}

pub fn outline(swap: &mut Swap) {
    let (old, new) = swap.models();
    let with_thickness = swap
        .both("Thickness", |panel| panel.mechanical.thickness_mm.as_ref())
        .is_some();
    let Some((was, is)) = swap.both("Outline", |panel| dimensions(panel, with_thickness)) else {
        return;
    };
    swap.both("Tolerance of the outline", |panel| {
        dimensions(panel, with_thickness).filter(|all| all.iter().all(|range| range.max.is_some()))
    });
    let section = &is[0].source.section;
    let outer = |body: &[&Range]| size(&body.iter().map(|range| range.typ).collect::<Vec<_>>());
    let any = |test: fn(&Range, &Range) -> bool| was.iter().zip(&is).any(|(was, is)| test(was, is));
    let sizes = format!(
        "{new} measures {} (§{section}), and {old} measures {}.",
        outer(&is),
        outer(&was)
    );
    if any(|was, is| is.typ > was.highest()) {
        swap.error(
            FindingCode::Outline,
            format!("{sizes} The new panel needs more room: change the housing."),
        );
    } else if any(|was, is| is.highest() > was.highest() || is.typ < was.lowest()) {
        swap.add_inconclusive(
            FindingCode::Outline,
            format!("{sizes} Check the housing and the mounts."),
        );
    } else {
        swap.matches.push(format!("Outline: {}.", outer(&is)));
    }
}

pub fn active_area(swap: &mut Swap) {
    let (old, new) = swap.models();
    let Some((was, is)) = swap.both("Active area", |panel| panel.mechanical.active_mm.as_ref())
    else {
        return;
    };
    let section = &is.width.source.section;
    // The candidate's outline is at least its active area. Where it is known, `outline` compares it.
    let exceeded_outline = swap
        .fitted
        .mechanical
        .outline_mm
        .as_ref()
        .filter(|outline| {
            swap.candidate.mechanical.outline_mm.is_none()
                && (is.width.value > outline.width.highest()
                    || is.height.value > outline.height.highest())
        });
    let [was, is] = [was, is].map(|area| size(&[area.width.value, area.height.value]));
    if let Some(outline) = exceeded_outline {
        let outer = size(&[outline.width.typ, outline.height.typ]);
        swap.error(FindingCode::Outline, format!("The active area of {new} is {is} (§{section}), and the whole of {old} measures {outer}. The new panel needs more room: change the housing."));
    } else if was != is {
        swap.add_inconclusive(FindingCode::ActiveArea, format!("The active area of {new} is {is} (§{section}), and that of {old} is {was}. Check the window in the housing."));
    }
}

pub fn climate(swap: &mut Swap) {
    temperature(swap, "Operating temperature", |panel| {
        &panel.climate.operating_c
    });
    temperature(swap, "Storage temperature", |panel| {
        &panel.climate.storage_c
    });
}

fn temperature(swap: &mut Swap, topic: &str, row: fn(&Panel) -> &Limits) {
    let (old, new) = swap.models();
    if let Some((was, is)) = swap
        .both_limits(topic, row)
        .filter(|(was, is)| !encloses(is, was))
    {
        let (name, section) = (topic.to_lowercase(), &is.source.section);
        let (was, is) = (span(was, "°C"), span(is, "°C"));
        swap.add_inconclusive(FindingCode::Temperature, format!("The {name} is {is} for {new} (§{section}), and {was} for {old}. Check the product's rating."));
    }
}
