//! What the backlight needs: a constant-current driver, or a supply for its own driver.

use super::budget::{BudgetLine, amount, at_most, result, span, voltage};
use super::load::{
    Column, CurrentOrigin, Power, compute_backlight_power, compute_string_power,
    find_driver_current,
};
use panelsheet_spec::words;
use panelsheet_spec::{Backlight, BacklightDriver, Limits, Panel, PinFunction, PinRole};

const STEADY_VOLTAGE: &str = "The sheet gives the string voltage at one test current. We assume that its maximum also holds at the maximum current.";
const STEADY_CURRENT: &str =
    "We assume that the driver draws its maximum current at the highest voltage too.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BacklightKind {
    /// The board must drive the LEDs with a constant current.
    BareStrings,
    /// The board must supply a constant voltage.
    BuiltInDriver,
}

/// Returns `None` where the file has no evidence for either kind, or conflicting evidence.
/// A wrong guess would put a constant voltage on bare LEDs.
pub fn classify_backlight(panel: &Panel) -> Option<BacklightKind> {
    let backlight = &panel.backlight;
    let pins = || {
        [&panel.connector, &backlight.connector]
            .into_iter()
            .flatten()
            .flat_map(|connector| &connector.pins)
    };
    let has_led_pins = pins().any(|pin| {
        matches!(
            pin.function,
            PinFunction::LedAnode | PinFunction::LedCathode
        )
    });
    let has_supply_pin = pins().any(|pin| pin.role == Some(PinRole::BacklightSupply));
    let has_strings = backlight.strings.is_some()
        || backlight.current_ma.is_known()
        || backlight.voltage_v.is_known();
    match &backlight.driver {
        Some(driver) => {
            let has_supply = driver.supply_v.is_some() || has_supply_pin;
            (!has_led_pins && (has_supply || !has_strings)).then_some(BacklightKind::BuiltInDriver)
        }
        None => {
            (has_led_pins || (has_strings && !has_supply_pin)).then_some(BacklightKind::BareStrings)
        }
    }
}

/// Empty where the backlight is not known.
pub fn backlight(panel: &Panel) -> Vec<BudgetLine> {
    let light = &panel.backlight;
    let mut lines = match (&light.driver, light.strings) {
        (Some(driver), _) => own_driver(light, driver),
        (None, Some(strings)) => bare_strings(light, strings),
        (None, None) if light.power_w.is_known() => {
            Vec::from(build_power_lines(light, STEADY_VOLTAGE))
        }
        (None, None) => Vec::new(),
    };
    lines.extend(build_limit_lines([
        ("PWM frequency", &light.dimming_hz, "Hz"),
        ("PWM duty", &light.dimming_duty_percent, "%"),
    ]));
    lines
}

/// The typical and the worst-case power. `assumption` is that of a computed worst case.
fn build_power_lines(light: &Backlight, assumption: &'static str) -> [BudgetLine; 2] {
    let compute = |column| compute_backlight_power(light, column);
    [
        Power::build_line("Typical power", compute(Column::Typical), None),
        Power::build_line(
            "Worst-case power",
            compute(Column::Maximum),
            Some(assumption),
        ),
    ]
}

/// One line for each (name, limits, unit) whose limits are known.
fn build_limit_lines<const N: usize>(
    rows: [(&'static str, &Limits, &str); N],
) -> impl Iterator<Item = BudgetLine> {
    let known = rows.into_iter().filter(|(_, limits, _)| limits.is_known());
    known.map(|(name, limits, unit)| {
        BudgetLine::new(
            name,
            &limits.source,
            Some((words::span(limits, unit), String::new())),
        )
    })
}

fn own_driver(light: &Backlight, driver: &BacklightDriver) -> Vec<BudgetLine> {
    let volts = driver.supply_v.as_ref();
    let build_current_line = |name, column| {
        let current = find_driver_current(light, column);
        let source = current
            .as_ref()
            .map_or(&driver.current_ma.source, |current| current.source);
        let work = current.as_ref().map(|current| {
            let working = match (&current.origin, volts) {
                (CurrentOrigin::Power(watts), Some(volts)) => {
                    format!("{} ÷ {}", amount(*watts, "W"), amount(volts.typ, "V"))
                }
                _ => String::new(),
            };
            (result(current.amps * 1e3, "mA"), working)
        });
        BudgetLine::new(name, source, work)
    };
    let unknown_voltage = || BudgetLine::new("Supply voltage", &Default::default(), None);
    let mut lines = vec![
        volts.map_or_else(unknown_voltage, |volts| voltage("Supply voltage", volts)),
        at_most(
            "Absolute maximum",
            &driver.absolute_v,
            "V",
            "A higher voltage may damage the driver",
        ),
        build_current_line("Typical current", Column::Typical),
        build_current_line("Maximum current", Column::Maximum),
    ];
    lines.extend(build_power_lines(light, STEADY_CURRENT));
    let inputs = [
        ("Enable, high level", &driver.enable_high_v, "V"),
        ("Enable, low level", &driver.enable_low_v, "V"),
        ("PWM, high level", &driver.pwm_high_v, "V"),
        ("PWM, low level", &driver.pwm_low_v, "V"),
        ("PWM frequency", &driver.pwm_hz, "Hz"),
        ("PWM duty", &driver.pwm_duty_percent, "%"),
    ];
    lines.extend(build_limit_lines(inputs));
    lines
}

fn bare_strings(light: &Backlight, strings: u32) -> Vec<BudgetLine> {
    let (current, voltage) = (&light.current_ma, &light.voltage_v);
    let total_current = current.typ.map(|ma| {
        (
            result(f64::from(strings) * ma, "mA"),
            format!("{strings} × {}", amount(ma, "mA")),
        )
    });
    let [typical_power, worst_power] = build_power_lines(light, STEADY_VOLTAGE);
    let power_at_highest_voltage = compute_string_power(light, Column::Typical, Column::Maximum);
    let set_current = current.typ.map(|ma| {
        let allowed = range(current, "mA").map(|range| format!("Allowed: {range}"));
        (amount(ma, "mA"), allowed.unwrap_or_default())
    });
    let compliance = range(voltage, "V").map(|range| {
        let typical = voltage
            .typ
            .map(|volts| format!("Typically {}. ", amount(volts, "V")));
        let unknown = if voltage.min.is_none() {
            "The sheet gives no minimum. "
        } else {
            ""
        };
        (
            range,
            format!(
                "{}{unknown}Add the voltage that the driver itself needs",
                typical.unwrap_or_default()
            ),
        )
    });
    let compliance = compliance.or_else(|| {
        Some((
            amount(voltage.typ?, "V"),
            "Typical. The sheet gives no maximum".into(),
        ))
    });
    let channels = (
        strings.to_string(),
        "Each string needs its own constant-current channel".into(),
    );
    vec![
        BudgetLine::new(
            "Strings",
            light
                .connector
                .as_ref()
                .map_or(&current.source, |plug| &plug.source),
            Some(channels),
        ),
        BudgetLine::new("Current per string", &current.source, set_current),
        BudgetLine::new("Total current", &current.source, total_current),
        BudgetLine::new("String voltage", &voltage.source, compliance),
        typical_power,
        Power::build_line(
            "Power at the highest voltage",
            power_at_highest_voltage,
            None,
        ),
        worst_power,
    ]
}

fn range(limits: &Limits, unit: &str) -> Option<String> {
    let max = limits.max?;
    Some(limits.min.map_or_else(
        || format!("up to {}", amount(max, unit)),
        |min| span(min, max, unit),
    ))
}
