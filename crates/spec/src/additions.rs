//! What a panel's file leaves out, and what adding it would turn on.

use crate::plausibility::list_file_errors;
use crate::words::list;
use crate::{Limits, Panel};
use panelsheet_base::finding::{Finding, FindingCode};

/// A group of values that a file may add.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Addition {
    pub group: &'static str,
    pub title: &'static str,
    /// A sentence that says what the values are used for.
    pub turns_on: &'static str,
    /// TOML lines that show the form. Their numbers are examples, not this panel's.
    pub example: &'static str,
}

type IsGiven = fn(&Panel) -> bool;

#[rustfmt::skip]
const GROUPS: [(Addition, IsGiven); 7] = [
    (Addition {
        group: "limits",
        title: "Timing limits",
        turns_on: "With them, the timing tool can check other timings than the typical one, repair them, and search for new ones.",
        example: "[timing]
clock-mhz = { min = 65, typ = 71.1, max = 80 }
h-total = { min = 1380, typ = 1440, max = 1500 }
v-total = { min = 810, typ = 823, max = 880 }
frame-rate-hz = { min = 50, max = 70 }",
    }, has_timing_limits),
    (Addition {
        group: "size",
        title: "Size",
        turns_on: "With it, the sheet draws the outline, the exports give the size, and a replacement is checked for fit.",
        example: "[mechanical]
active-width-mm = 217
active-height-mm = 135.6
outline-width-mm = { min = 229, typ = 229.5, max = 230 }
outline-height-mm = { min = 148.6, typ = 149.1, max = 149.6 }
thickness-mm = { min = 2.2, typ = 2.5, max = 2.8 }",
    }, |panel| panel.mechanical.active_mm.is_some() && panel.mechanical.outline_mm.is_some()),
    (Addition {
        group: "supply",
        title: "Logic supply",
        turns_on: "With it, the power tool calculates the supply's current and power, and a replacement is checked for a voltage that would damage it.",
        example: "[supply]
voltage-v = { min = 3.0, typ = 3.3, max = 3.6 }
absolute-v = { max = 4.0 }
current-ma = { typ = 250, max = 320 }",
    }, |panel| panel.supply.voltage_v.is_some()),
    (Addition {
        group: "sequence",
        title: "Power sequence",
        turns_on: "With it, the power tool checks your delays, and the Linux export gives the driver's waits.",
        example: "[sequence]
t1-ms = { min = 0.5, max = 10 }  # supply rise
t2-ms = { min = 0, max = 50 }    # supply up to data on
t3-ms = { min = 200 }            # data on to backlight on
t4-ms = { min = 200 }            # backlight off to data off
t5-ms = { min = 0, max = 50 }    # data off to supply down
t6-ms = { min = 0, max = 10 }    # supply fall
t7-ms = { min = 500 }            # supply off time",
    }, |panel| panel.sequence_ms.iter().all(Limits::has_limit)),
    (Addition {
        group: "pins",
        title: "Pins",
        turns_on: "With them, the sheet draws the connector, and a replacement is checked pin by pin.",
        example: r#"[connector]
# In order from pin 1. List every pair that your links and mapping need.
pins = [
  "VDD: supply", "ground", "O0-", "O0+", "O1-", "O1+", "O2-", "O2+",
  "OC-", "OC+", "O3-", "O3+", "ground", "nc", "VLED: backlight-supply",
]"#,
    }, |panel| panel.connector.is_some()),
    (Addition {
        group: "backlight",
        title: "Backlight",
        turns_on: "With it, the power tool calculates the backlight's current and power, and a replacement's backlight is checked.",
        example: "[backlight]
# For a panel with its own LED driver:
supply-v = { min = 10.8, typ = 12, max = 13.2 }
supply-current-ma = { typ = 300, max = 380 }
# For bare LED strings, give strings, voltage-v and current-ma instead.",
    }, |panel| panel.backlight.strings.is_some() || panel.backlight.driver.is_some()),
    (Addition {
        group: "optics",
        title: "Optics",
        turns_on: "With them, the panel's picture can be compared with that of other panels.",
        example: "[optical]
luminance-cd-m2 = { min = 280, typ = 350 }
contrast = { min = 600, typ = 800 }",
    }, |panel| panel.optical.luminance_cd_m2.is_known() || panel.optical.contrast.is_known()),
];

/// The groups that the panel's file leaves out, wholly or in part.
pub fn additions(panel: &Panel) -> Vec<Addition> {
    let missing = GROUPS.iter().filter(|(_, is_given)| !is_given(panel));
    missing.map(|(addition, _)| *addition).collect()
}

/// What someone who adds this panel should know about its file.
pub fn findings(panel: &Panel) -> Vec<Finding> {
    let assumed = panel.assumed.iter().map(|(key, reason)| {
        Finding::warning(
            FindingCode::Assumed,
            format!("The value of `{key}` is assumed. {reason}"),
        )
    });
    let titles: Vec<_> = additions(panel)
        .iter()
        .map(|addition| addition.title.to_lowercase())
        .collect();
    let incomplete = (!titles.is_empty()).then(|| {
        let message = format!("The file leaves out some or all of these: {}. Checks that need them are skipped, and say so.", list(&titles));
        Finding::note(FindingCode::Incomplete, message)
    });
    list_file_errors(panel)
        .chain(assumed)
        .chain(incomplete)
        .collect()
}

/// Both limits of the clock, the frame rate and the two totals are known.
pub fn has_timing_limits(panel: &Panel) -> bool {
    let timing = &panel.timing;
    timing.clock.has_limits()
        && timing.frame_rate_hz.has_limits()
        && timing.h_total.has_limits()
        && timing.v_total.has_limits()
}
