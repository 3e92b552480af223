//! What the product's user will notice. It never changes the answer.

use super::swap::Swap;
use panelsheet_base::finding::FindingCode;
use panelsheet_base::number::show;
use panelsheet_power::{Column, compute_backlight_power};
use panelsheet_spec::viewing::totals;
use panelsheet_spec::words::list;
use panelsheet_spec::{Limits, Panel};
use serde::Serialize;
use ts_rs::TS;

const BACKLIGHT_POWER: &str = "Backlight power";

/// A typical value that differs between the two panels.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "ReplacementEffect")]
pub struct UserEffect {
    pub name: &'static str,
    /// With its unit.
    pub fitted: String,
    pub candidate: String,
    pub is_worse: bool,
}

struct Quality {
    name: &'static str,
    unit: &'static str,
    is_higher_better: bool,
    /// Returns the typical value and its measuring condition. Only equal conditions compare.
    get_value: fn(&Panel) -> Option<(f64, f64)>,
}

const fn define_quality(
    name: &'static str,
    unit: &'static str,
    is_higher_better: bool,
    get_value: fn(&Panel) -> Option<(f64, f64)>,
) -> Quality {
    Quality {
        name,
        unit,
        is_higher_better,
        get_value,
    }
}

const QUALITIES: [Quality; 10] = [
    define_quality("Diagonal", "inches", true, |panel| {
        Some((panel.display.diagonal_inch.as_ref()?.value, 0.0))
    }),
    define_quality("Luminance", "cd/m²", true, |panel| {
        get_typical(&panel.optical.luminance_cd_m2)
    }),
    define_quality("Contrast", "to 1", true, |panel| {
        get_typical(&panel.optical.contrast)
    }),
    define_quality("Colour gamut", "% of NTSC", true, |panel| {
        Some((panel.display.ntsc_percent.as_ref()?.value, 0.0))
    }),
    define_quality("Horizontal viewing angle", "degrees", true, |panel| {
        get_viewing_angle(panel, 0)
    }),
    define_quality("Vertical viewing angle", "degrees", true, |panel| {
        get_viewing_angle(panel, 1)
    }),
    define_quality("Response time (rise and fall)", "ms", false, |panel| {
        let (rise, fall) = (
            panel.optical.rise_ms.as_ref()?,
            panel.optical.fall_ms.as_ref()?,
        );
        Some((rise.typ? + fall.typ?, 0.0))
    }),
    define_quality("Response time (grey to grey)", "ms", false, |panel| {
        get_typical(panel.optical.grey_to_grey_ms.as_ref()?)
    }),
    define_quality(BACKLIGHT_POWER, "W", false, |panel| {
        Some((
            compute_backlight_power(&panel.backlight, Column::Typical)?.watts,
            0.0,
        ))
    }),
    define_quality("Colour depth", "bits", true, |panel| {
        Some((panel.lvds.mapping.value.bits_per_colour().into(), 0.0))
    }),
];

fn get_typical(limits: &Limits) -> Option<(f64, f64)> {
    Some((limits.typ?, 0.0))
}

fn get_viewing_angle(panel: &Panel, axis: usize) -> Option<(f64, f64)> {
    let viewing = panel.optical.viewing.as_ref()?;
    Some((totals(viewing)[axis].typ?, viewing.min_contrast))
}

/// Returns the differences, and adds a note for those that are worse.
pub fn compare_effects(swap: &mut Swap) -> Vec<UserEffect> {
    let mut effects = Vec::new();
    let mut incomparable_names = Vec::new();
    for quality in QUALITIES {
        match [swap.fitted, swap.candidate].map(quality.get_value) {
            [Some(fitted), Some(candidate)] if fitted.1 == candidate.1 => {
                effects.extend(build_effect(&quality, fitted.0, candidate.0));
            }
            [None, None] => {}
            _ => incomparable_names.push(quality.name.to_ascii_lowercase()),
        }
    }
    if !incomparable_names.is_empty() {
        swap.skipped_checks.push(format!(
            "The change in {}: the two files do not give comparable values.",
            list(&incomparable_names)
        ));
    }
    add_notes(swap, &effects);
    effects
}

fn build_effect(quality: &Quality, fitted: f64, candidate: f64) -> Option<UserEffect> {
    let is_worse = (candidate < fitted) == quality.is_higher_better;
    let [fitted, candidate] =
        [fitted, candidate].map(|value| format!("{} {}", show(value, 2), quality.unit));
    (fitted != candidate).then_some(UserEffect {
        name: quality.name,
        fitted,
        candidate,
        is_worse,
    })
}

fn add_notes(swap: &mut Swap, effects: &[UserEffect]) {
    let (old, new) = swap.models();
    let losses = effects.iter().filter(|effect| effect.is_worse);
    let (power, picture): (Vec<_>, Vec<_>) =
        losses.partition(|effect| effect.name == BACKLIGHT_POWER);
    let describe = |effect: &&UserEffect| {
        let name = effect.name.to_ascii_lowercase();
        format!("{name} {} instead of {}", effect.candidate, effect.fitted)
    };
    if !picture.is_empty() {
        let losses = picture.iter().map(describe).collect::<Vec<_>>().join("; ");
        let message =
            format!("The typical picture of {new} is worse than that of {old}: {losses}.");
        swap.note(FindingCode::Picture, message);
    }
    for effect in power {
        let message = format!(
            "The backlight of {new} typically draws {}, and that of {old} {}. The product uses more power and runs warmer.",
            effect.candidate, effect.fitted
        );
        swap.note(FindingCode::SupplyPower, message);
    }
}
