//! The logic supply, the backlight and the power delays.

use super::connector;
use crate::load::entries::Entries;
use crate::load::entry::Entry;
use crate::{Backlight, BacklightDriver, Dip, DriverWaits, Limits, PinRole, Role, Supply};

/// An absolute rating has no typical value, so a number in that column is its maximum.
fn read_absolute_rating(entries: &Entries, key: &str, unit: &str) -> Limits {
    if entries
        .find(key)
        .is_some_and(|entry| entry.is_unknown_in(Role::Max))
    {
        return Limits::default();
    }
    let limits = entries.limits(key, unit);
    Limits {
        max: limits.max.or(limits.typ),
        ..limits
    }
}

pub fn supply(entries: &Entries) -> Supply {
    let dip = |time: &Entry| {
        let range = entries.get("supply.dip-range")?;
        if range.is_unknown() || range.is_partly_unknown() {
            return Ok(None);
        }
        let [low_v, high_v] = range.values("V")?.map(|number| number.value);
        if low_v > high_v {
            return Err(range.error("must give the lower voltage first"));
        }
        Ok(Some(Dip {
            low_v,
            high_v,
            max_ms: time.value("ms")?.value,
            source: time.source.clone(),
        }))
    };
    Supply {
        voltage_v: entries.range("supply.voltage", "V"),
        absolute_v: read_absolute_rating(entries, "absolute.supply", "V"),
        ripple_mv: entries.limits("supply.ripple", "mV"),
        rush_a: entries.limits("supply.rush", "A"),
        rush_rise_us: entries.optional("supply.rush-rise", |e| e.value("µs")),
        current_a: entries.limits("supply.current", "A"),
        white_a: entries.limits("supply.white", "A"),
        black_a: entries.limits("supply.black", "A"),
        stripes_a: entries.limits("supply.stripes", "A"),
        current_at_hz: entries.optional("supply.test-rate", |e| e.value("Hz")),
        power_w: entries.limits("supply.power", "W"),
        dip: entries.optional("supply.dip-time", dip).flatten(),
        inputs_while_off: entries.optional("sequence.inputs-off", |entry| {
            Ok(entry.fact(entry.text()?.to_owned()))
        }),
    }
}

pub fn backlight(entries: &Entries) -> Backlight {
    let driver = BacklightDriver {
        supply_v: entries.range("backlight.supply", "V"),
        absolute_v: read_absolute_rating(entries, "absolute.backlight-supply", "V"),
        current_ma: entries.limits("backlight.supply-current", "mA"),
        enable_high_v: entries.limits("backlight.enable-high", "V"),
        enable_low_v: entries.limits("backlight.enable-low", "V"),
        pwm_high_v: entries.limits("backlight.pwm-high", "V"),
        pwm_low_v: entries.limits("backlight.pwm-low", "V"),
        ..BacklightDriver::default()
    };
    // Bare LED strings are dimmed too, so a PWM frequency or duty is no evidence of a driver.
    let mut dimming_hz = entries.limits("backlight.pwm-rate", "Hz");
    let mut dimming_duty_percent = entries.limits("backlight.pwm-duty", "%");
    let driver = (driver != BacklightDriver::default()).then(|| BacklightDriver {
        pwm_hz: std::mem::take(&mut dimming_hz),
        pwm_duty_percent: std::mem::take(&mut dimming_duty_percent),
        ..driver
    });
    Backlight {
        strings: entries.optional("backlight.strings", Entry::count),
        voltage_v: entries.limits("backlight.voltage", "V"),
        current_ma: entries.limits("backlight.current", "mA"),
        absolute_current_ma: read_absolute_rating(entries, "absolute.led-current", "mA"),
        pulse_current_ma: entries.optional("absolute.led-pulse", |e| e.limits("mA")),
        power_w: entries.limits("backlight.power", "W"),
        life_hours: entries.limits("backlight.life", "h"),
        connector: connector::resolve(
            entries,
            "light-bar-pins",
            "light-bar",
            PinRole::BacklightSupply,
        ),
        dimming_hz,
        dimming_duty_percent,
        driver,
    }
}

pub fn sequence(entries: &Entries) -> [Limits; 7] {
    let mut steps: [Limits; 7] = Default::default();
    for (step, number) in steps.iter_mut().zip(1..) {
        *step = entries.limits(&format!("sequence.t{number}"), "ms");
    }
    steps
}

pub fn driver_waits(entries: &Entries) -> DriverWaits {
    let wait = |key| entries.optional(key, |entry| entry.value("ms"));
    DriverWaits {
        prepare: wait("sequence.prepare"),
        enable: wait("sequence.enable"),
        disable: wait("sequence.disable"),
        unprepare: wait("sequence.unprepare"),
    }
}
