//! A timing being edited: any one number may change, and the others follow.

use super::model::usable_frequency;
use super::wording::links;
use super::{
    LinkTiming, Mode, Porches, TimingError, TimingVerdict, check_timing, miscount, repair,
    repair_mode,
};
use panelsheet_base::number::{self, NumberError};
use panelsheet_spec::Panel;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counting {
    PerLink,
    WholePanel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Total,
    Blanking,
    FrontPorch,
    Sync,
    BackPorch,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Clock(Counting),
    FrameRate,
    Horizontal(Part, Counting),
    Vertical(Part),
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum EditError {
    #[error(transparent)]
    Number(#[from] NumberError),
    #[error(transparent)]
    Timing(#[from] TimingError),
    #[error("That makes a line of {0} pixels, which does not divide between two links.")]
    OddTotal(u32),
    #[error("Porches are six whole numbers that add up to the blanking, such as 88-44-148-4-5-36.")]
    Porches,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Draft {
    pub timing: LinkTiming,
    /// The user's own split of the blanking. It always adds up.
    own_porches: Option<Porches>,
}

impl From<LinkTiming> for Draft {
    fn from(timing: LinkTiming) -> Self {
        Self {
            timing,
            own_porches: None,
        }
    }
}

impl Draft {
    /// Keeps the porches if they add up and differ from the usual split.
    fn new(panel: &Panel, timing: LinkTiming, porches: Option<Porches>) -> Self {
        let usual = Porches::split(panel, &timing).ok();
        let own = |porches: &Porches| porches.fit(panel, &timing) && Some(*porches) != usual;
        Self {
            timing,
            own_porches: porches.filter(own),
        }
    }

    /// Absent for a mode that has no per-link form; see [`Mode::to_link`].
    pub fn from_mode(panel: &Panel, mode: &Mode) -> Option<Self> {
        Some(Self::new(panel, mode.to_link(panel)?, mode.porches))
    }

    /// A draft within spec for any mode, with as many of its porches as still fit.
    pub fn repaired_from(panel: &Panel, mode: &Mode) -> Self {
        let timing = repair_mode(panel, mode);
        let meant = Self::from_mode(panel, &miscount::meant(panel, mode));
        meant
            .map_or(timing.into(), |draft| draft.moved_to(panel, timing))
            .repair_porches(panel)
    }

    /// The nearest draft that is within spec.
    pub fn repair(&self, panel: &Panel) -> Self {
        self.moved_to(panel, repair(panel, &self.timing))
            .repair_porches(panel)
    }

    /// Falls back to the usual split, and then to the typical timing, until the porches pass too.
    fn repair_porches(self, panel: &Panel) -> Self {
        let passes = |draft: &Self| {
            draft
                .check(panel)
                .is_ok_and(|result| result.verdict.is_pass())
        };
        [self, self.timing.into()]
            .into_iter()
            .find(passes)
            .unwrap_or_else(|| LinkTiming::typical(panel).into())
    }

    /// Absent where the totals leave no room for porches.
    pub fn porches(&self, panel: &Panel) -> Option<Porches> {
        self.own_porches
            .or_else(|| Porches::split(panel, &self.timing).ok())
    }

    /// The verdict on the timing, and on the porches where the panel's file limits them.
    pub fn check(&self, panel: &Panel) -> Result<TimingVerdict, TimingError> {
        let mut result = check_timing(panel, &self.timing)?;
        let mut findings = Vec::new();
        if let Some(porches) = self.porches(panel) {
            findings.extend(porches.warnings(panel));
        }
        if let Some(porches) = self.own_porches {
            findings.extend(porches.check_unknown_limits(panel));
        }
        result.verdict = result.verdict.merge(findings.into());
        Ok(result)
    }

    /// An axis whose total stays keeps its porches; the other is split again.
    pub fn moved_to(&self, panel: &Panel, timing: LinkTiming) -> Self {
        let mut porches = Porches::split(panel, &timing).ok();
        if let (Some(new), Some(own)) = (&mut porches, self.own_porches) {
            if timing.h_total == self.timing.h_total {
                [new.h_front, new.h_sync, new.h_back] = own.horizontal();
            }
            if timing.v_total == self.timing.v_total {
                [new.v_front, new.v_sync, new.v_back] = own.vertical();
            }
        }
        Self::new(panel, timing, porches)
    }

    pub fn value(&self, panel: &Panel, field: Field) -> Option<f64> {
        let (mode, porches) = (self.timing.to_mode(panel), self.porches(panel));
        let part_of = |part, total: u32, active: u32, split: Option<[u32; 3]>| match part {
            Part::Total => Some(f64::from(total)),
            Part::Blanking => Some(f64::from(total) - f64::from(active)),
            Part::FrontPorch => Some(split?[0].into()),
            Part::Sync => Some(split?[1].into()),
            Part::BackPorch => Some(split?[2].into()),
        };
        let counted = |whole: f64, counting| match counting {
            Counting::PerLink => whole / links(panel),
            Counting::WholePanel => whole,
        };
        match field {
            Field::Clock(counting) => Some(counted(mode.pixel_clock_mhz, counting)),
            Field::FrameRate => Some(self.timing.frame_rate_hz()),
            Field::Horizontal(part, counting) => {
                let split = porches.map(|porches| porches.horizontal());
                Some(counted(
                    part_of(part, mode.h_total, mode.h_active, split)?,
                    counting,
                ))
            }
            Field::Vertical(part) => {
                let split = porches.map(|porches| porches.vertical());
                part_of(part, mode.v_total, mode.v_active, split)
            }
        }
    }

    /// A new frame rate changes the clock. Any other edit changes the frame rate.
    pub fn edited(&self, panel: &Panel, field: Field, text: &str) -> Result<Self, EditError> {
        let (mut timing, mut porches) = (self.timing, None);
        let count = panel.lvds.links;
        match field {
            Field::Clock(counting) => {
                let share = if counting == Counting::PerLink {
                    1.0
                } else {
                    links(panel)
                };
                timing.clock_mhz = number::parse_frequency(text, 1e6)? / share;
            }
            Field::FrameRate => {
                let rate = number::parse_frequency(text, 1.0)?;
                usable_frequency("The frame rate", rate, "Hz")?;
                timing = timing.at_frame_rate(rate);
            }
            Field::Horizontal(part, counting) => {
                let scale = if counting == Counting::PerLink {
                    count
                } else {
                    1
                };
                let pixels = number::parse_count(text)?.saturating_mul(scale);
                let split = self.porches(panel).unwrap_or_default();
                let mut axis = split.horizontal();
                let total = new_total(part, pixels, panel.timing.h_active * count, &mut axis);
                timing.h_total = total.div_ceil(count);
                timing.validate()?;
                if !total.is_multiple_of(count) {
                    return Err(EditError::OddTotal(total));
                }
                porches = Some(Porches::from_axes(axis, split.vertical()));
            }
            Field::Vertical(part) => {
                let lines = number::parse_count(text)?;
                let split = self.porches(panel).unwrap_or_default();
                let mut axis = split.vertical();
                timing.v_total = new_total(part, lines, panel.timing.v_active, &mut axis);
                porches = Some(Porches::from_axes(split.horizontal(), axis));
            }
        }
        timing.validate()?;
        Ok(match porches {
            Some(porches) if porches.fit(panel, &timing) => Self::new(panel, timing, Some(porches)),
            _ => self.moved_to(panel, timing),
        })
    }

    /// The user's own porches, as an address holds them.
    pub fn porches_text(&self) -> Option<String> {
        let porches = self.own_porches?;
        let ([a, b, c], [d, e, f]) = (porches.horizontal(), porches.vertical());
        Some(format!("{a}-{b}-{c}-{d}-{e}-{f}"))
    }

    pub fn with_porches_text(&self, panel: &Panel, text: &str) -> Result<Self, EditError> {
        let numbers: Result<Vec<u32>, _> = text.split('-').map(str::parse).collect();
        let Ok(&[a, b, c, d, e, f]) = numbers.as_deref() else {
            return Err(EditError::Porches);
        };
        let porches = Porches::from_axes([a, b, c], [d, e, f]);
        if !porches.fit(panel, &self.timing) {
            return Err(EditError::Porches);
        }
        Ok(Self::new(panel, self.timing, Some(porches)))
    }
}

/// Sets one part of an axis, and gives the total that follows.
fn new_total(part: Part, value: u32, active: u32, split: &mut [u32; 3]) -> u32 {
    match part {
        Part::Total => return value,
        Part::Blanking => return active.saturating_add(value),
        Part::FrontPorch => split[0] = value,
        Part::Sync => split[1] = value,
        Part::BackPorch => split[2] = value,
    }
    split.iter().copied().fold(active, u32::saturating_add)
}
