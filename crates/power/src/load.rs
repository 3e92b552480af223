//! The load on a supply, from the currents or the power that a panel's file states.

use super::budget::{BudgetLine, amount, result};
use panelsheet_spec::{Backlight, Limits, Range, Source, Supply};

/// A stated power within this factor of current × voltage is the same figure, rounded.
const ROUNDING_FACTOR: f64 = 1.05;

/// A column of a datasheet's table. A typical value never stands in for a maximum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Column {
    Typical,
    Maximum,
}

impl Column {
    pub fn get(self, limits: &Limits) -> Option<f64> {
        match self {
            Self::Typical => limits.typ,
            Self::Maximum => limits.max,
        }
    }
}

/// A current at the rail's typical voltage.
pub struct Current<'a> {
    pub amps: f64,
    pub origin: CurrentOrigin,
    pub source: &'a Source,
}

pub enum CurrentOrigin {
    /// A row of currents, with the name of its test pattern if it has one.
    Row(Option<&'static str>),
    /// The stated power in W, divided by the typical voltage.
    Power(f64),
}

/// The highest logic current that the current rows or the stated power give.
pub fn find_logic_current(supply: &Supply, column: Column) -> Option<Current<'_>> {
    let rows = [
        (None, &supply.current_a),
        (Some("white"), &supply.white_a),
        (Some("black"), &supply.black_a),
        (Some("vertical stripes"), &supply.stripes_a),
    ];
    // One pattern without a maximum leaves the overall maximum unknown.
    let is_complete = column == Column::Typical
        || rows
            .iter()
            .all(|(_, row)| row.max.is_some() || !row.is_known());
    let currents = rows.into_iter().filter_map(|(pattern, row)| {
        Some(Current {
            amps: column.get(row)?,
            origin: CurrentOrigin::Row(pattern),
            source: &row.source,
        })
    });
    let highest = currents
        .max_by(|a, b| a.amps.total_cmp(&b.amps))
        .filter(|_| is_complete);
    select_current(highest, &supply.power_w, supply.voltage_v.as_ref(), column)
}

/// The supply current of a built-in LED driver.
pub fn find_driver_current(backlight: &Backlight, column: Column) -> Option<Current<'_>> {
    let driver = backlight.driver.as_ref()?;
    let stated = column.get(&driver.current_ma).map(|ma| Current {
        amps: ma / 1e3,
        origin: CurrentOrigin::Row(None),
        source: &driver.current_ma.source,
    });
    select_current(stated, &backlight.power_w, driver.supply_v.as_ref(), column)
}

/// Returns `stated`, unless it is absent or `power_w` implies a higher current.
fn select_current<'a>(
    stated: Option<Current<'a>>,
    power_w: &'a Limits,
    voltage: Option<&Range>,
    column: Column,
) -> Option<Current<'a>> {
    let Some((watts, voltage)) = column.get(power_w).zip(voltage) else {
        return stated;
    };
    // A maximum power may be stated at the highest voltage.
    let volts = column.get(&voltage.limits()).unwrap_or(voltage.typ);
    let covers_power = |current: &Current| watts <= current.amps * volts * ROUNDING_FACTOR;
    stated.filter(covers_power).or(Some(Current {
        amps: watts / voltage.typ,
        origin: CurrentOrigin::Power(watts),
        source: &power_w.source,
    }))
}

/// A power, with the arithmetic that gives it.
pub struct Power<'a> {
    pub watts: f64,
    /// `None` where the sheet states the power itself.
    pub calculation: Option<String>,
    pub source: &'a Source,
}

impl<'a> Power<'a> {
    /// Returns `computed`, unless it is absent or `stated` is higher in `column`.
    pub fn select(computed: Option<Self>, stated: &'a Limits, column: Column) -> Option<Self> {
        let Some(watts) = column.get(stated) else {
            return computed;
        };
        let computed = computed.filter(|power| watts <= power.watts * ROUNDING_FACTOR);
        computed.or(Some(Self {
            watts,
            calculation: None,
            source: &stated.source,
        }))
    }

    /// The budget line for `power`. `assumption` applies only to a computed power.
    pub fn build_line(
        name: &'static str,
        power: Option<Self>,
        assumption: Option<&'static str>,
    ) -> BudgetLine {
        let Some(Self {
            watts,
            calculation,
            source,
        }) = power
        else {
            return BudgetLine::new(name, &Source::default(), None);
        };
        let assumed = assumption.filter(|_| calculation.is_some());
        let working = calculation.unwrap_or_else(|| "As the sheet states it".into());
        BudgetLine {
            assumed,
            ..BudgetLine::new(name, source, Some((result(watts, "W"), working)))
        }
    }
}

/// The logic power, with the current and the voltage both from `column`.
pub fn compute_logic_power(supply: &Supply, column: Column) -> Option<Power<'_>> {
    let current = find_logic_current(supply, column)
        .filter(|current| matches!(current.origin, CurrentOrigin::Row(_)));
    let volts = supply
        .voltage_v
        .as_ref()
        .and_then(|voltage| column.get(&voltage.limits()));
    let computed = current.zip(volts).map(|(current, volts)| Power {
        watts: current.amps * volts,
        calculation: Some(format!(
            "{} × {}",
            amount(current.amps, "A"),
            amount(volts, "V")
        )),
        source: current.source,
    });
    Power::select(computed, &supply.power_w, column)
}

/// The backlight power, with the current and the voltage both from `column`.
pub fn compute_backlight_power(backlight: &Backlight, column: Column) -> Option<Power<'_>> {
    let computed = match &backlight.driver {
        Some(driver) => {
            let volts = driver
                .supply_v
                .as_ref()
                .and_then(|voltage| column.get(&voltage.limits()));
            column
                .get(&driver.current_ma)
                .zip(volts)
                .map(|(ma, volts)| Power {
                    watts: ma * volts / 1e3,
                    calculation: Some(format!("{} × {}", amount(ma, "mA"), amount(volts, "V"))),
                    source: &driver.current_ma.source,
                })
        }
        None => compute_string_power(backlight, column, column),
    };
    Power::select(computed, &backlight.power_w, column)
}

/// The power of all bare LED strings.
pub fn compute_string_power(
    backlight: &Backlight,
    current_column: Column,
    voltage_column: Column,
) -> Option<Power<'_>> {
    let string_count = backlight.strings?;
    let ma = current_column.get(&backlight.current_ma)?;
    let volts = voltage_column.get(&backlight.voltage_v)?;
    Some(Power {
        watts: f64::from(string_count) * ma * volts / 1e3,
        calculation: Some(format!(
            "{string_count} × {} × {}",
            amount(ma, "mA"),
            amount(volts, "V")
        )),
        source: &backlight.power_w.source,
    })
}
