//! What the logic and the touch sensor draw, and the module's total.

use super::budget::{BudgetLine, amount, at_most, result, span, voltage};
use super::load::{
    Column, Current, CurrentOrigin, Power, compute_backlight_power, compute_logic_power,
    find_logic_current,
};
use panelsheet_spec::{Panel, Source, Touch};

const STEADY_CURRENT: &str = "The sheet gives the current at the typical voltage only. We assume the same current at the highest voltage.";
const STEADY_POWER: &str = "The sheet gives the current at the typical voltage only. We assume the same power at the lowest voltage, as with a switching converter.";
const TOUCH_CURRENT: &str = "The sheet gives one touch current and no maximum. We use it as both the typical and the worst case.";

const ALL_AT_ONCE: &str = "We assume that every part is at its worst case at the same time.";

/// The logic's rail, Vcc. Empty where neither its voltage nor its power is known.
pub fn supply(panel: &Panel) -> Vec<BudgetLine> {
    let supply = &panel.supply;
    let typical_power = Power::build_line(
        "Typical power",
        compute_logic_power(supply, Column::Typical),
        None,
    );
    let worst_power = Power::build_line(
        "Worst-case power",
        compute_logic_power(supply, Column::Maximum),
        Some(STEADY_CURRENT),
    );
    let Some(volts) = &supply.voltage_v else {
        return if supply.power_w.is_known() {
            vec![typical_power, worst_power]
        } else {
            Vec::new()
        };
    };
    let typical = find_logic_current(supply, Column::Typical);
    let worst = find_logic_current(supply, Column::Maximum);
    let line =
        |name, draw: &Option<Current>, work: &dyn Fn(&Current) -> Option<(String, String)>| {
            let source = draw
                .as_ref()
                .map_or(&supply.stripes_a.source, |draw| draw.source);
            BudgetLine::new(name, source, draw.as_ref().and_then(work))
        };
    let typical_volts = amount(volts.typ, "V");
    let current = |draw: &Current| {
        let rate = supply
            .current_at_hz
            .as_ref()
            .map(|hz| format!(" and {}", amount(hz.value, "Hz")));
        let rate = rate.unwrap_or_default();
        let condition = match draw.origin {
            CurrentOrigin::Row(None) => format!("At {typical_volts}{rate}"),
            CurrentOrigin::Row(Some(pattern)) => format!(
                "With the pattern that draws the most ({pattern}), at {typical_volts}{rate}"
            ),
            CurrentOrigin::Power(watts) => format!("{} ÷ {typical_volts}", amount(watts, "W")),
        };
        Some((amount(draw.amps, "A"), condition))
    };
    let at_lowest = |draw: &Current| {
        let lowest = volts.min?;
        let working = format!(
            "{} × {typical_volts} ÷ {}",
            amount(draw.amps, "A"),
            amount(lowest, "V")
        );
        Some((result(draw.amps * volts.typ / lowest, "A"), working))
    };
    let rise = supply.rush_rise_us.as_ref().map_or_else(
        || "At switch-on".into(),
        |us| format!("At switch-on, when Vcc rises in {}", amount(us.value, "µs")),
    );
    let mut lines = vec![
        voltage("Voltage", volts),
        at_most(
            "Absolute maximum",
            &supply.absolute_v,
            "V",
            "A higher voltage may damage the panel",
        ),
        at_most("Ripple, at most", &supply.ripple_mv, "mV", ""),
        line("Typical current", &typical, &current),
        typical_power,
        line("Maximum current", &worst, &current),
        line("Worst-case current", &worst, &at_lowest).assuming(STEADY_POWER),
        worst_power,
        at_most("Rush current, at most", &supply.rush_a, "A", &rise),
    ];
    lines.extend(supply.dip.as_ref().map(|dip| {
        let depth = format!("While Vcc is at {}", span(dip.low_v, dip.high_v, "V"));
        BudgetLine::new(
            "Dip, at most",
            &dip.source,
            Some((amount(dip.max_ms, "ms"), depth)),
        )
    }));
    lines
}

/// The sensor's own rail. Empty for a panel with no touch.
pub fn touch_supply(panel: &Panel) -> Vec<BudgetLine> {
    let Some(touch) = &panel.touch else {
        return Vec::new();
    };
    let own = &touch.supply_v;
    let logic = panel
        .supply
        .voltage_v
        .as_ref()
        .filter(|logic| logic.has_limits());
    let shared = logic.map(|logic| {
        let (low, high) = (
            own.lowest().max(logic.lowest()),
            own.highest().min(logic.highest()),
        );
        let [own, logic] = [own, logic].map(|rail| span(rail.lowest(), rail.highest(), "V"));
        if low <= high {
            (
                span(low, high, "V"),
                format!("The overlap of {own} and Vcc's {logic}"),
            )
        } else {
            (
                "Not possible".into(),
                format!("{own} and Vcc's {logic} do not overlap"),
            )
        }
    });
    let current = &touch.active_ma;
    let power = format!(
        "{} × {}",
        amount(current.value, "mA"),
        amount(own.highest(), "V")
    );
    vec![
        voltage("Voltage", own),
        at_most(
            "Absolute maximum",
            &touch.absolute_v,
            "V",
            "A higher voltage may damage the sensor",
        ),
        BudgetLine::new("One rail for logic and touch", &own.source, shared),
        BudgetLine::new(
            "Current",
            &current.source,
            Some((amount(current.value, "mA"), "While active".into())),
        ),
        BudgetLine::new(
            "Worst-case power",
            &current.source,
            Some((result(touch_watts(touch, own.highest()), "W"), power)),
        )
        .assuming(TOUCH_CURRENT),
    ]
}

/// Logic, backlight and touch together, before the losses of the board's converters.
/// Empty where the supply or the backlight is not known.
pub fn whole_module(panel: &Panel) -> Vec<BudgetLine> {
    let sum = |column: Column| {
        let logic = compute_logic_power(&panel.supply, column)?.watts;
        let light = compute_backlight_power(&panel.backlight, column)?.watts;
        let mut working = format!(
            "{} logic + {} backlight",
            amount(logic, "W"),
            amount(light, "W")
        );
        let mut watts = logic + light;
        if let Some(touch) = &panel.touch {
            let touch = touch_watts(touch, column.get(&touch.supply_v.limits())?);
            working += &format!(" + {} touch", amount(touch, "W"));
            watts += touch;
        }
        Some((result(watts, "W"), working))
    };
    let (typical, worst) = (sum(Column::Typical), sum(Column::Maximum));
    if typical.is_none() && worst.is_none() {
        return Vec::new();
    }
    vec![
        BudgetLine::new("Typical", &Source::default(), typical),
        BudgetLine::new("Worst case", &Source::default(), worst).assuming(ALL_AT_ONCE),
    ]
}

fn touch_watts(touch: &Touch, volts: f64) -> f64 {
    touch.active_ma.value * volts / 1e3
}
