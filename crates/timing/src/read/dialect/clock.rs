//! Reads a record's clock, in its dialect's unit or in the unit that is written beside it.

use super::record::{Record, Triplet};
use super::{ClockUnit, Slot};
use crate::read::facts::Bounds;
use crate::read::found::USUAL_FRAME_RATES_HZ;
use crate::read::tree::Bound;
use crate::read::words::has;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::{parse, parse_frequency, show};

/// A period longer than this, which is 1 MHz, is a frequency in the wrong field.
const MAX_PERIOD_PS: f64 = 1e6;
/// How far a stated refresh rate may differ from the real one before the clock is doubted.
const REFRESH_TOLERANCE: f64 = 0.25;

#[derive(Clone, Copy)]
pub struct Clock {
    pub value: Triplet,
    unit: ClockUnit,
    /// A person wrote the list, and may have used another unit than its names suggest.
    is_unit_open: bool,
}

impl Clock {
    pub fn from_hz(clock_hz: f64) -> Self {
        Self {
            value: clock_hz.into(),
            unit: ClockUnit::Hz,
            is_unit_open: false,
        }
    }

    pub fn read(record: &Record) -> Result<Option<Self>, String> {
        // U-Boot leaves the clock in kHz at 0 where it gives only the period.
        let has_khz =
            record.text(Slot::ClockKhz).is_some() && record.number(Slot::ClockKhz) != Some(0.0);
        let (slot, mut unit) = match has_khz {
            true => (Slot::ClockKhz, ClockUnit::Khz),
            false => (Slot::Clock, record.dialect.unit),
        };
        let Some(cell) = record.cell(slot, Bound::Typical) else {
            return Ok(None);
        };
        let text = cell.text.trim_matches('"');
        // C writes a float as `148.5f`.
        let text = text
            .strip_suffix('f')
            .filter(|number| number.contains('.'))
            .unwrap_or(text);
        let has_unit = has(text, "hz")
            && text.starts_with(|c: char| c.is_ascii_digit())
            && !text.contains('*');
        let mut value: Triplet = if has_unit {
            unit = ClockUnit::Mhz;
            parse_frequency(text, 1e6)
                .map_err(|_| cell.fault("is not a frequency"))?
                .into()
        } else if let Some(number) = parse(text)
            .ok()
            .filter(|_| text.contains(['.', ',']) || !cell.field.is_code)
        {
            number.into()
        } else if let Some(period) = text
            .strip_suffix("ps")
            .and_then(|number| parse(number).ok())
        {
            unit = ClockUnit::Period;
            period.into()
        } else {
            record
                .triplet(slot)?
                .ok_or_else(|| record.dialect.missing(slot))?
        };
        // Amlogic writes 0 for a limit that it does not have.
        let stated = |slot| record.number(slot).filter(|limit| *limit > 0.0);
        value.bounds.min = stated(Slot::ClockMin).or(value.bounds.min);
        value.bounds.max = stated(Slot::ClockMax).or(value.bounds.max);
        let is_unit_open =
            !has_unit && !cell.field.is_code && matches!(unit, ClockUnit::Hz | ClockUnit::Khz);
        Ok(Some(Self {
            value,
            unit,
            is_unit_open,
        }))
    }

    /// `pixels` is the product of the two totals.
    pub fn in_mhz(
        self,
        record: &Record,
        pixels: f64,
        findings: &mut Vec<Finding>,
    ) -> Result<Triplet, String> {
        let Triplet { typical, bounds } = self.value;
        let is_usual =
            |per_mhz: &f64| USUAL_FRAME_RATES_HZ.contains(&(typical / per_mhz * 1e6 / pixels));
        let fitting = [1e6, 1e3, 1.0].into_iter().find(is_usual);
        let per_mhz = match (self.unit, fitting) {
            (ClockUnit::Period, _) => return from_period(record, typical, pixels, findings),
            (ClockUnit::Unstated, None) => {
                return Err(format!(
                    "Its clock, {typical}, gives no usual frame rate in Hz, kHz or MHz. Write the unit after it."
                ));
            }
            (ClockUnit::Unstated, Some(fitting)) => fitting,
            (_, Some(fitting)) if self.is_unit_open => fitting,
            (ClockUnit::Hz, _) => 1e6,
            (ClockUnit::Khz, _) => 1e3,
            (ClockUnit::Mhz, _) => 1.0,
        };
        Ok(Triplet {
            typical: typical / per_mhz,
            bounds: Bounds {
                min: bounds.min.map(|min| min / per_mhz),
                max: bounds.max.map(|max| max / per_mhz),
            },
        })
    }
}

fn from_period(
    record: &Record,
    period_ps: f64,
    pixels: f64,
    findings: &mut Vec<Finding>,
) -> Result<Triplet, String> {
    if period_ps == 0.0 {
        return Err("Its clock period is 0, so the driver chooses the clock. Under a DRM driver, modetest shows that clock.".into());
    }
    if period_ps > MAX_PERIOD_PS {
        return Err(format!(
            "Its clock is {period_ps}, which is too large for a period in picoseconds. If it is in Hz, write Hz after it."
        ));
    }
    let clock_mhz = (1e9 / period_ps).round() / 1e3;
    let rate = clock_mhz * 1e6 / pixels;
    let rate_if_khz = period_ps * 1e3 / pixels;
    // Only a maker's own struct can give Linux's field names another unit.
    let is_own_struct =
        record.dialect.format == "fb_videomode" && !has(record.node.head, "fb_videomode");
    if is_own_struct
        && rate < *USUAL_FRAME_RATES_HZ.start()
        && USUAL_FRAME_RATES_HZ.contains(&rate_if_khz)
    {
        let message = format!(
            "As a period in ps, the clock {period_ps} gives only {} Hz. It is read in kHz, which gives {} Hz. Check which unit its driver uses.",
            show(rate, 1),
            show(rate_if_khz, 1)
        );
        findings.push(Finding::inconclusive(FindingCode::ClockUnit, message));
        return Ok((period_ps / 1e3).into());
    }
    let stated = record
        .number(Slot::RefreshHz)
        .filter(|stated| *stated > 0.0);
    if let Some(stated) = stated.filter(|stated| (rate / stated - 1.0).abs() > REFRESH_TOLERANCE)
        && !record.flags().interlaced
    {
        let message = format!(
            "A clock period of {period_ps} ps gives {} Hz, but the mode says {stated} Hz. Check whether its driver uses another unit.",
            show(rate, 1)
        );
        findings.push(Finding::inconclusive(FindingCode::ClockUnit, message));
    }
    Ok(clock_mhz.into())
}
