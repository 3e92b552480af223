//! The keys that the tools and rules look for.
//!
//! Most are optional, so a misspelt key would silently drop a limit or a check.

use super::faults::{Faults, format_suggestion, join_sentences};

const KNOWN: [(&str, &str); 13] = [
    (
        "general",
        "width height size diagonal driver pixels pitch arrangement colours mode surface luminance gamut \
         orientation compliance power touch touch-method touch-points touch-interface cover-glass",
    ),
    (
        "mechanical",
        "outline-width outline-height thickness bezel-width bezel-height touch-width \
         touch-height active-width active-height weight",
    ),
    ("climate", "storage operating humidity wet-bulb surface"),
    (
        "absolute",
        "supply logic led-current led-pulse touch-supply backlight-supply",
    ),
    ("connector", "maker parts mating mating-ffc"),
    ("light-bar", "maker parts mating type housing"),
    (
        "supply",
        "voltage nominal ripple rush rush-rise off-rush white black stripes test-rate power \
         dip-range dip-time current",
    ),
    (
        "lvds",
        "links mapping select-low select-high needs-syncs differential common high-threshold \
         low-threshold mirror",
    ),
    (
        "backlight",
        "strings voltage current test-current life life-current power supply supply-current \
         enable-high enable-low pwm-high pwm-low pwm-rate pwm-duty",
    ),
    (
        "timing",
        "clock period jitter skew spread spread-rate spread-ceiling frame-rate v-total v-active \
         v-blank h-total h-active h-blank line-rate last-line h-front-porch h-sync h-back-porch \
         v-front-porch v-sync v-back-porch hsync-active vsync-active de-active",
    ),
    (
        "sequence",
        "t1 t2 t3 t4 t5 t6 t7 discharged inputs-off meanings prepare enable disable unprepare",
    ),
    (
        "test",
        "temperature humidity supply signal led-current duty converter",
    ),
    (
        "optical",
        "red-x red-y green-x green-y blue-x blue-y white-x white-y luminance contrast rise fall \
         grey-to-grey grey-levels overdrive overdrive-range uniformity points view-horizontal \
         view-vertical view-x-plus view-x-minus view-y-plus view-y-minus view-contrast",
    ),
];

/// The tools read rows with these prefixes too, but any name may follow them.
const OPEN_PREFIXES: [&str; 2] = ["touch", "i2c"];

/// Rows in which a lone limit means that the other side has none, and in which both sides are checked.
#[rustfmt::skip]
const TWO_SIDED: [&str; 8] = [
    "sequence.", "climate.", "lvds.differential", "lvds.common", "backlight.enable-", "backlight.pwm-",
    "backlight.voltage", "backlight.current",
];

pub fn has_tool_prefix(key: &str) -> bool {
    let (prefix, _) = key.split_once('.').unwrap_or_default();
    OPEN_PREFIXES.contains(&prefix) || KNOWN.iter().any(|known| known.0 == prefix)
}

pub fn is_two_sided(key: &str) -> bool {
    TWO_SIDED.iter().any(|start| key.starts_with(start))
}

pub struct UnknownKey {
    pub problem: String,
    pub nearest: Option<String>,
}

/// Keys with any other prefix are free.
pub fn check(key: &str, faults: &Faults) -> Result<(), UnknownKey> {
    let (prefix, name) = key.split_once('.').unwrap_or_default();
    let known = KNOWN.iter().find(|known| known.0 == prefix);
    let Some((_, names)) = known.filter(|(_, names)| !names.split(' ').any(|known| known == name))
    else {
        return Ok(());
    };
    let nearest = faults.suggest_name(name, names.split(' '));
    let nearest = nearest.map(|name| format!("{prefix}.{name}"));
    let problem = match &nearest {
        Some(nearest) => format!("is not a known key{}", format_suggestion(Some(nearest))),
        None => format!("is not a known key. After `{prefix}.` comes one of: {names}"),
    };
    let advice = format!("Give anything else another prefix, such as `other.{name}`");
    Err(UnknownKey {
        problem: join_sentences(&problem, &advice),
        nearest,
    })
}
