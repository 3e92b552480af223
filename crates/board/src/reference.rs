//! The panel that a display is checked against, and how far its values are trusted.

use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::show;
use panelsheet_spec::{Catalog, Limits, Mapping, Panel};
use panelsheet_timing::export::get_compatible;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A clock within this fraction of another counts as equal.
pub const CLOCK_TOLERANCE: f64 = 0.005;
/// Absorbs the truncation of a clock to whole kHz.
const CLOCK_ROUNDING_MHZ: f64 = 1e-3;
pub const CLOCK_KEY: &str = "timing.clock";
/// An export uses this rate where the panel's file gives none.
pub const DEFAULT_PWM_HZ: f64 = 1000.0;

#[derive(Clone)]
pub struct Reference {
    pub panel: Arc<Panel>,
    /// Its values come only from Linux's table, which omits select pins and can be wrong.
    pub is_from_linux: bool,
}

/// The catalogue's panels by their compatible strings, in lower case.
pub struct PanelIndex(BTreeMap<String, Reference>);

fn list_compatibles(panel: &Panel) -> Vec<String> {
    let names = panel
        .compatible
        .iter()
        .cloned()
        .chain([get_compatible(panel)]);
    // "panel-lvds" and "simple-panel" identify no panel.
    names
        .filter(|name| name.contains(','))
        .map(|name| name.to_ascii_lowercase())
        .collect()
}

impl PanelIndex {
    /// A panel with a file replaces Linux's entry for the same string.
    pub fn new(catalog: &Catalog) -> Self {
        let mut references = BTreeMap::new();
        for panel in catalog.linux_panels().iter().chain(catalog.panels()) {
            let names = list_compatibles(panel).into_iter();
            references.extend(names.map(|name| (name, Reference::new(panel.clone()))));
        }
        Self(references)
    }

    pub fn find_reference(&self, compatibles: &[String]) -> Option<Reference> {
        let matches = compatibles
            .iter()
            .filter_map(|name| self.0.get(&name.to_ascii_lowercase()));
        matches
            .min_by_key(|reference| reference.is_from_linux)
            .cloned()
    }
}

impl Reference {
    pub fn new(panel: Arc<Panel>) -> Self {
        Self {
            is_from_linux: panel.linux_version.is_some(),
            panel,
        }
    }

    pub fn matches(&self, compatibles: &[String]) -> bool {
        let own = list_compatibles(&self.panel);
        compatibles
            .iter()
            .any(|name| own.contains(&name.to_ascii_lowercase()))
    }

    pub fn is_assumed(&self, key: &str) -> bool {
        self.panel.assumed.contains_key(key)
    }

    /// Returns an error, or an inconclusive warning if the panel's value for `key` is not certain.
    /// `key` is a row key, without its unit, or is empty for a value that cannot be assumed.
    pub fn report_conflict(&self, key: &str, code: FindingCode, message: String) -> Finding {
        if self.is_from_linux {
            Finding::inconclusive(
                code,
                format!(
                    "{message} The panel's values come only from Linux's table, so confirm them with the datasheet."
                ),
            )
        } else if self.is_assumed(key) {
            Finding::inconclusive(
                code,
                format!(
                    "{message} The panel's file only assumes this value, so confirm it with the datasheet."
                ),
            )
        } else {
            Finding::error(code, message)
        }
    }

    /// States the panel's mapping, and the level of the select pin that gives `sent`, if there is one.
    pub fn describe_mapping(&self, sent: Mapping) -> String {
        let lvds = &self.panel.lvds;
        let mut levels = lvds
            .mapping_select
            .iter()
            .flat_map(|select| [("low", select.low), ("high", select.high)]);
        let alternative = levels
            .find(|&(_, mapping)| mapping == sent)
            .map(|(level, _)| {
                format!(
                    " It takes {} only with its select pin {level}.",
                    sent.name()
                )
            });
        format!(
            "{} takes {}.{}",
            self.panel.model,
            lvds.mapping.value.name(),
            alternative.unwrap_or_default()
        )
    }

    /// States the limit that `pixel_mhz` breaks, if it breaks one.
    pub fn describe_clock_violation(&self, pixel_mhz: f64) -> Option<String> {
        let (clock, link_count) = (&self.panel.timing.clock, f64::from(self.panel.lvds.links));
        let (demand, limit_mhz) =
            match [clock.min, clock.max].map(|limit| limit.map(|mhz| mhz * link_count)) {
                [Some(min), _] if pixel_mhz < min - CLOCK_ROUNDING_MHZ => ("needs at least", min),
                [_, Some(max)] if pixel_mhz > max + CLOCK_ROUNDING_MHZ => ("allows at most", max),
                _ => return None,
            };
        Some(format!(
            "{} {demand} {} MHz.",
            self.panel.model,
            show(limit_mhz, 3)
        ))
    }

    /// Whether `pixel_mhz` is within the stated limits, or typical where there are none.
    pub fn is_clock_known_good(&self, pixel_mhz: f64) -> bool {
        let (clock, link_mhz) = (
            &self.panel.timing.clock,
            pixel_mhz / f64::from(self.panel.lvds.links),
        );
        (clock.lowest()..=clock.highest()).contains(&link_mhz)
            || (link_mhz / clock.typ - 1.0).abs() <= CLOCK_TOLERANCE
    }
}

/// The first three lanes of `jeida-24` are those of `jeida-18`.
pub fn is_mapping_accepted(expected: Mapping, sent: Mapping) -> bool {
    sent == expected || (expected, sent) == (Mapping::Jeida18, Mapping::Jeida24)
}

/// The limits of the built-in LED driver's PWM input, or else those for an external driver.
pub fn get_pwm_limits(panel: &Panel) -> Option<&Limits> {
    let built_in = panel.backlight.driver.as_ref().map(|driver| &driver.pwm_hz);
    built_in
        .into_iter()
        .chain([&panel.backlight.dimming_hz])
        .find(|limits| limits.has_limit())
}

/// The typical rate, or else the geometric mean of the limits, or else the one limit.
pub fn choose_pwm_hz(limits: &Limits) -> f64 {
    let mean = limits
        .min
        .zip(limits.max)
        .map(|(min, max)| (min * max).sqrt());
    let candidates = [limits.typ, mean, limits.min, limits.max];
    candidates
        .into_iter()
        .flatten()
        .find(|&hz| hz >= 1.0)
        .unwrap_or(DEFAULT_PWM_HZ)
}
