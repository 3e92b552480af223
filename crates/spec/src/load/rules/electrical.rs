use super::{COLUMNS, Check, Printed};
use crate::{Backlight, Limits, PinFunction, Role};

/// A test condition, the row that rates it, and their unit.
const CONDITIONS: [(&str, &str, &str); 6] = [
    ("supply.nominal", "supply.voltage", "V"),
    ("supply.test-rate", "timing.frame-rate", "Hz"),
    ("backlight.test-current", "backlight.current", "mA"),
    ("backlight.life-current", "backlight.current", "mA"),
    ("test.supply", "supply.voltage", "V"),
    ("test.led-current", "backlight.current", "mA"),
];

/// An operating range, its absolute rating, and their unit.
const RATINGS: [(&str, &str, &str); 4] = [
    ("backlight.supply", "absolute.backlight-supply", "V"),
    ("supply.voltage", "absolute.supply", "V"),
    ("backlight.current", "absolute.led-current", "mA"),
    ("touch.supply", "absolute.touch-supply", "V"),
];

pub fn cell_power(check: &mut Check) {
    let Some(volts) = &check.values.supply.voltage_v else {
        return;
    };
    for (part, role) in COLUMNS {
        let patterns = ["supply.white", "supply.black", "supply.stripes"].into_iter();
        let currents = patterns.filter_map(|key| check.limit(key, role, "A"));
        let current = currents.max_by(|a, b| a.value.total_cmp(&b.value));
        if let Some((power, current)) = check.limit("supply.power", role, "W").zip(current) {
            let computed = current.times(volts.typ);
            check.agree(
                "supply.power",
                part,
                power,
                computed,
                "supply × highest current",
            );
        }
    }
}

/// The rules for bare strings refuse a file, so they apply only where no key hints at a driver.
fn may_have_driver(backlight: &Backlight) -> bool {
    backlight.driver.is_some()
        || backlight.dimming_hz.is_known()
        || backlight.dimming_duty_percent.is_known()
}

pub fn backlight_power(check: &mut Check) {
    let backlight = &check.values.backlight;
    // The power of a backlight with its own driver includes the driver's losses.
    let strings = backlight.strings.filter(|_| !may_have_driver(backlight));
    let Some((current_ma, strings)) = backlight.current_ma.typ.zip(strings) else {
        return;
    };
    for (part, role) in COLUMNS {
        let power = check.limit("backlight.power", role, "W");
        if let Some((power, voltage)) = power.zip(check.limit("backlight.voltage", role, "V")) {
            let computed = voltage.times(current_ma / 1e3 * f64::from(strings));
            let working = "voltage × typical current × strings";
            check.agree("backlight.power", part, power, computed, working);
        }
    }
}

/// The headline lists the total, the cell, the backlight and then anything else.
pub fn total_power(check: &mut Check) {
    let key = "general.power";
    let headline = check
        .entries
        .find(key)
        .filter(|entry| !entry.is_partly_unknown());
    let numbers = headline.map(|entry| entry.numbers_in(Role::Value));
    let Some([total, parts @ ..]) = numbers.as_deref().filter(|all| all.len() > 2) else {
        return;
    };
    let sum = Printed {
        value: parts.iter().map(|part| part.value).sum(),
        slack: parts.iter().map(|part| part.slack).sum(),
    };
    check.agree(key, "sum", *total, sum, "the sum of its parts");
    let rows = [("cell", "supply.power"), ("backlight", "backlight.power")];
    for (figure, (part, row)) in parts.iter().zip(rows) {
        let rated = COLUMNS.map(|(_, role)| check.limit(row, role, "W"));
        if !rated
            .into_iter()
            .flatten()
            .any(|rated| rated.meets(*figure))
        {
            let watts = figure.value;
            check.fail(
                key,
                part,
                format!("gives the {part} {watts} W, but `{row}` has no such value"),
            );
        }
    }
}

pub fn led_strings(check: &mut Check) {
    let backlight = &check.values.backlight;
    let (Some(strings), Some(connector), false) = (
        backlight.strings,
        &backlight.connector,
        may_have_driver(backlight),
    ) else {
        return;
    };
    // Many makers join several strings on one pin. A printed sheet says so in a doubt.
    if check.is_plain("backlight.strings") {
        return;
    }
    let pins = connector.pins.iter();
    let cathodes = pins.filter(|pin| pin.function == PinFunction::LedCathode);
    let cathodes = cathodes.count();
    if usize::try_from(strings) != Ok(cathodes) {
        let problem = format!("is {strings}, but the light bar has {cathodes} cathode pins");
        check.fail("backlight.strings", "", problem);
    }
}

pub fn absolute_rating(check: &mut Check) {
    for (key, rating, unit) in RATINGS {
        // Format 1 accepts any scalar rating. The replacement check still applies it.
        if check
            .entries
            .find(rating)
            .is_some_and(|entry| entry.is_scalar)
        {
            continue;
        }
        for (part, role) in COLUMNS {
            if let Some(figure) = check.limit(key, role, unit) {
                require_within(check, (key, part), figure.value, rating, unit);
            }
        }
    }
}

pub fn test_condition(check: &mut Check) {
    for (key, rating, unit) in CONDITIONS {
        if let Some(value) = check.read(key, |entry| entry.nominal(unit)) {
            require_within(check, (key, ""), value, rating, unit);
        }
    }
}

fn require_within(check: &mut Check, at: (&str, &str), value: f64, rating: &str, unit: &str) {
    let limits = check.read(rating, |entry| entry.limits(unit));
    let Limits { min, max, .. } = limits.unwrap_or_default();
    let below = min.filter(|min| value < *min).map(|min| ("min", min));
    let above = max.filter(|max| value > *max).map(|max| ("max", max));
    if let Some((side, limit)) = below.or(above) {
        let problem = format!("is {value} {unit}, but the {side} of `{rating}` is {limit} {unit}");
        check.fail(at.0, at.1, problem);
    }
}
