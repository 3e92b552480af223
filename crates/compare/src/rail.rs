//! One supply of a panel, and what another voltage would do to it.

use super::pins::pins_on;
use panelsheet_spec::words::amount;
use panelsheet_spec::{Limits, Panel, PinRole, Range};

/// Where a limit is not known, a voltage this far from the typical one is a different supply.
/// Panel supplies usually allow ±10 %.
const USUAL_TOLERANCE: f64 = 0.1;
/// Where the absolute maximum is not known, this multiple of the highest voltage is a danger.
const DANGEROUS_FACTOR: f64 = 1.25;

#[derive(Clone, Copy)]
pub struct Rail<'a> {
    pub panel: &'a Panel,
    pub role: PinRole,
    pub range: &'a Range,
    pub absolute: &'a Limits,
}

impl<'a> Rail<'a> {
    pub fn logic(panel: &'a Panel) -> Option<Self> {
        Some(Self {
            panel,
            role: PinRole::LogicSupply,
            range: panel.supply.voltage_v.as_ref()?,
            absolute: &panel.supply.absolute_v,
        })
    }

    /// The supply of the panel's own LED driver.
    pub fn backlight(panel: &'a Panel) -> Option<Self> {
        let driver = panel.backlight.driver.as_ref()?;
        Some(Self {
            panel,
            role: PinRole::BacklightSupply,
            range: driver.supply_v.as_ref()?,
            absolute: &driver.absolute_v,
        })
    }

    pub fn touch(panel: &'a Panel) -> Option<Self> {
        let touch = panel.touch.as_ref()?;
        Some(Self {
            panel,
            role: PinRole::TouchSupply,
            range: &touch.supply_v,
            absolute: &touch.absolute_v,
        })
    }

    /// `5 V`
    pub fn volts(&self) -> String {
        amount(self.range.typ, "V")
    }

    /// `5 V on pins 28–30`, or the voltage alone where the pins are not known.
    pub fn volts_on_pins(&self) -> String {
        let connectors = [&self.panel.connector, &self.panel.backlight.connector];
        match connectors
            .into_iter()
            .flatten()
            .find_map(|plug| pins_on(plug, self.role))
        {
            Some(pins) => format!("{} on {pins}", self.volts()),
            None => self.volts(),
        }
    }

    /// Whether the typical voltage of `board` is wrong for this rail.
    pub fn refuses(&self, board: &Rail) -> bool {
        let Range { min, typ, max, .. } = *self.range;
        let lowest = min.unwrap_or(typ * (1.0 - USUAL_TOLERANCE));
        let highest = max.unwrap_or(typ * (1.0 + USUAL_TOLERANCE));
        !(lowest..=highest).contains(&board.range.typ) || board.destroys(self)
    }

    /// Whether a board that supplies this rail's typical voltage endangers `victim`.
    pub fn destroys(&self, victim: &Rail) -> bool {
        self.range.typ
            > victim
                .absolute
                .max
                .unwrap_or(victim.range.highest() * DANGEROUS_FACTOR)
    }

    /// The verb for a voltage that is too high: `destroys`, or `may destroy` if the limit is unknown.
    pub fn damage(&self) -> &'static str {
        if self.absolute.max.is_some() {
            "destroys"
        } else {
            "may destroy"
        }
    }
}
