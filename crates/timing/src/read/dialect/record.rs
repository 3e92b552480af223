//! The fields of one timing in one dialect, and the mode that they give.

use super::axis::AxisNumbers;
use super::clock::Clock;
use super::{Dialect, Slot};
use crate::read::expression::Defines;
use crate::read::facts::{Bounds, PanelFacts};
use crate::read::flags::Flags;
use crate::read::found::RawMode;
use crate::read::tree::{Bound, Field, Node, value};
use crate::read::words::{cite, quoted};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::parse_count;

/// One value of a field.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub slot: Slot,
    pub spelling: &'static str,
    pub text: &'a str,
    pub field: &'a Field<'a>,
}

#[derive(Clone)]
pub struct Record<'a> {
    pub(super) dialect: &'static Dialect,
    pub node: &'a Node<'a>,
    pub defines: &'a Defines<'a>,
    pub cells: Vec<Cell<'a>>,
}

/// A typical value, with the limits that the source gives.
#[derive(Clone, Copy)]
pub struct Triplet {
    pub typical: f64,
    pub bounds: Bounds,
}

impl From<f64> for Triplet {
    fn from(typical: f64) -> Self {
        Self {
            typical,
            bounds: Bounds::default(),
        }
    }
}

/// A record's numbers, before its dialect's quirk is applied.
pub struct Numbers {
    pub clock: Option<Clock>,
    pub horizontal: AxisNumbers,
    pub vertical: AxisNumbers,
}

impl<'a> Record<'a> {
    pub fn cell(&self, slot: Slot, bound: Bound) -> Option<&Cell<'a>> {
        self.cells
            .iter()
            .find(|cell| cell.slot == slot && cell.field.bound == bound)
    }

    pub fn text(&self, slot: Slot) -> Option<&'a str> {
        Some(self.cell(slot, Bound::Typical)?.text)
    }

    pub fn timing_cells(&self) -> impl Iterator<Item = &Cell<'a>> {
        let is_typical = |cell: &&Cell| cell.field.bound == Bound::Typical;
        self.cells
            .iter()
            .filter(|cell| cell.slot.is_timing())
            .filter(is_typical)
    }

    /// The value of a slot that only adds detail, so that a fault in it does not spoil the mode.
    pub fn number(&self, slot: Slot) -> Option<f64> {
        Some(self.triplet(slot).ok()??.typical)
    }

    /// The value of another field of the same node, such as `lcd_used`.
    pub fn setting(&self, name: &str) -> Option<i64> {
        self.defines
            .evaluate(self.node.value(name)?)
            .ok()?
            .first()
            .copied()
    }

    pub fn triplet(&self, slot: Slot) -> Result<Option<Triplet>, String> {
        let Some(cell) = self.cell(slot, Bound::Typical) else {
            return Ok(None);
        };
        let mut triplet = self.evaluate(cell).map_err(|cause| cell.fault(&cause))?;
        let limit = |bound| Some(self.evaluate(self.cell(slot, bound)?).ok()?.typical);
        triplet.bounds.min = limit(Bound::Min).or(triplet.bounds.min);
        triplet.bounds.max = limit(Bound::Max).or(triplet.bounds.max);
        Ok(Some(triplet))
    }

    pub fn evaluate(&self, cell: &Cell<'a>) -> Result<Triplet, String> {
        let text = cell.text.trim_matches('"');
        if !cell.field.is_code {
            let digits = text.trim_end_matches("px");
            if let Some(count) = parse_count(digits.trim_end_matches(".0"))
                .ok()
                .filter(|_| !digits.contains(' '))
            {
                return Ok(f64::from(count).into());
            }
            // In prose, `60/88/100` and `100-20` are not arithmetic.
            if cell.field.separator == ':' && text.contains(['/', '-', ',']) {
                return Err("must be one number".into());
            }
        }
        let single = |text: &'a str| match self.defines.evaluate(text)?[..] {
            [value] => in_range(value),
            _ => Err("must be one number".to_owned()),
        };
        if text.contains('=') {
            let items = text
                .trim_matches(['{', '}'])
                .split(',')
                .map(|item| value::bound(item.trim()));
            let part = |wanted| {
                let mut named = items.clone().filter(|(bound, _)| *bound == wanted);
                named
                    .find_map(|(_, rest)| rest.trim_start().strip_prefix('='))
                    .map(single)
                    .transpose()
            };
            let bounds = Bounds {
                min: part(Bound::Min)?,
                max: part(Bound::Max)?,
            };
            let typical = part(Bound::Typical)?.ok_or("has no typical value")?;
            return Ok(Triplet { typical, bounds });
        }
        match self.defines.evaluate(text)?[..] {
            [value] => Ok(in_range(value)?.into()),
            [min, typical, max] if cell.field.is_code || [min, typical, max].is_sorted() => {
                Ok(Triplet {
                    typical: in_range(typical)?,
                    bounds: Bounds {
                        min: in_range(min).ok(),
                        max: in_range(max).ok(),
                    },
                })
            }
            _ => Err("must be one number, or three".into()),
        }
    }

    /// The mode, and what the user should know about how it was read.
    pub fn mode(&self) -> Result<(RawMode, Vec<Finding>), String> {
        let mut numbers = Numbers {
            clock: Clock::read(self)?,
            horizontal: AxisNumbers::read(self, Slot::H)?,
            vertical: AxisNumbers::read(self, Slot::V)?,
        };
        let quirk = self.dialect.quirk.map(|quirk| quirk(self, &mut numbers));
        let mut findings = Vec::from_iter(quirk.transpose()?.flatten());
        let clock = numbers
            .clock
            .ok_or_else(|| self.dialect.missing(Slot::Clock))?;
        let mut horizontal = numbers.horizontal.solve(self.dialect, Slot::H)?;
        let mut vertical = numbers.vertical.solve(self.dialect, Slot::V)?;
        if !(numbers.horizontal.is_split() && numbers.vertical.is_split()) {
            (horizontal, vertical) = (horizontal.without_porches(), vertical.without_porches());
        }
        let pixels = f64::from(horizontal.total()) * f64::from(vertical.total());
        let clock_mhz = clock.in_mhz(self, pixels, &mut findings)?;
        let stated = |min, max, derived: Bounds| Bounds {
            min: self.number(min).or(derived.min),
            max: self.number(max).or(derived.max),
        };
        let (h, v) = (&numbers.horizontal, &numbers.vertical);
        let (h_total, v_total) = (h.total_bounds(), v.total_bounds());
        if [clock_mhz.bounds, h_total, v_total]
            .iter()
            .any(Bounds::is_range)
            && self.text(Slot::ClockMax).is_none()
        {
            let message = "The source gives minimum, typical and maximum values. The typical ones are read, as Linux does.";
            findings.push(Finding::note(FindingCode::Triplet, message));
        }
        let mode = RawMode {
            name: self
                .text(Slot::Title)
                .and_then(quoted)
                .unwrap_or(self.node.name)
                .to_owned(),
            clock_mhz: clock_mhz.typical,
            horizontal,
            vertical,
            flags: self.flags(),
            facts: PanelFacts {
                clock_mhz: clock_mhz.bounds,
                h_total: stated(Slot::HTotalMin, Slot::HTotalMax, h_total),
                v_total: stated(Slot::VTotalMin, Slot::VTotalMax, v_total),
                porches: [h.front, h.sync, h.back, v.front, v.sync, v.back]
                    .map(|part| part.map(|part| part.bounds).unwrap_or_default()),
                ..PanelFacts::default()
            },
            ..RawMode::default()
        };
        Ok((mode, findings))
    }

    pub fn flags(&self) -> Flags {
        let mut flags = Flags::default();
        for cell in &self.cells {
            let bits = || self.evaluate(cell).ok().map(|value| value.typical as u32);
            let switch = || match cell.text.trim_matches('"').to_ascii_lowercase().as_str() {
                "true" | "high" | "yes" => Some(true),
                "false" | "low" | "no" => Some(false),
                _ => bits().map(|bits| bits != 0),
            };
            match cell.slot {
                Slot::DrmFlags => flags.add_drm(cell.text, bits().unwrap_or(0)),
                Slot::DrmFlagsInHex => {
                    flags.add_drm("", u32::from_str_radix(cell.text, 16).unwrap_or(0))
                }
                Slot::NamedFlags => flags.add_names(cell.text),
                Slot::FbSync => flags.add_fb_sync(cell.text, bits().unwrap_or(0)),
                Slot::FbMode => flags.add_fb_mode(cell.text, bits().unwrap_or(0)),
                Slot::Interlaced => flags.interlaced |= switch() == Some(true),
                Slot::DoubleScan => flags.double_scan |= switch() == Some(true),
                Slot::HSyncPositive => flags.h_sync_positive = switch(),
                Slot::VSyncPositive => flags.v_sync_positive = switch(),
                _ => {}
            }
        }
        flags
    }
}

impl Cell<'_> {
    pub fn fault(&self, cause: &str) -> String {
        format!("Its {}, {}, {cause}.", self.spelling, cite(self.text))
    }
}

fn in_range(value: i64) -> Result<f64, String> {
    let value = u32::try_from(value).map_err(|_| format!("is {value}, outside 0 to 4,294,967,295"));
    value.map(f64::from)
}
