//! The logic supply, the backlight and the power delays.

use crate::{Connector, Fact, Limits, Range, Source};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "PanelSupply")]
pub struct Supply {
    pub voltage_v: Option<Range>,
    pub absolute_v: Limits,
    pub ripple_mv: Limits,
    pub rush_a: Limits,
    /// The rise time at which the rush current is measured.
    pub rush_rise_us: Option<Fact>,
    /// The current, where it is given for no particular test pattern.
    #[ts(as = "Option<_>", optional)]
    pub current_a: Limits,
    pub white_a: Limits,
    pub black_a: Limits,
    pub stripes_a: Limits,
    /// The frame rate at which the currents are measured.
    pub current_at_hz: Option<Fact>,
    pub power_w: Limits,
    pub dip: Option<Dip>,
    /// The state that the inputs must be in while the supply is off, such as "low or at high impedance".
    #[ts(optional = nullable)]
    pub inputs_while_off: Option<Fact<String>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "SupplyDip")]
pub struct Dip {
    pub low_v: f64,
    pub high_v: f64,
    pub max_ms: f64,
    pub source: Source,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "PanelBacklight")]
pub struct Backlight {
    pub strings: Option<u32>,
    /// The voltage and the currents are those of one string.
    pub voltage_v: Limits,
    pub current_ma: Limits,
    pub absolute_current_ma: Limits,
    pub pulse_current_ma: Option<Limits>,
    pub power_w: Limits,
    pub life_hours: Limits,
    /// The PWM dimming that an external driver may apply. A built-in driver has its own limits.
    #[ts(as = "Option<_>", optional)]
    pub dimming_hz: Limits,
    #[ts(as = "Option<_>", optional)]
    pub dimming_duty_percent: Limits,
    pub connector: Option<Connector>,
    #[ts(optional = nullable)]
    pub driver: Option<BacklightDriver>,
}

/// The inputs of an LED driver that is built into the panel.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct BacklightDriver {
    pub supply_v: Option<Range>,
    pub absolute_v: Limits,
    pub current_ma: Limits,
    pub enable_high_v: Limits,
    pub enable_low_v: Limits,
    pub pwm_high_v: Limits,
    pub pwm_low_v: Limits,
    pub pwm_hz: Limits,
    pub pwm_duty_percent: Limits,
}

/// The four waits of Linux's `panel-simple` driver, where the panel's file states them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct DriverWaits {
    pub prepare: Option<Fact>,
    pub enable: Option<Fact>,
    pub disable: Option<Fact>,
    pub unprepare: Option<Fact>,
}
