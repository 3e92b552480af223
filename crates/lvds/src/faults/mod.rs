//! The faults that can lie between a source and a panel, and their names.

mod describe;
mod show;
pub(super) mod wiring;

pub use describe::Description;
pub use show::Shown;

use super::mapping::{self, Bit};
use super::{Format, Lane, Link};
use panelsheet_spec::Mapping;

/// A lane is named by where it arrives. A colour bit is named by the transmitter's input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    None,
    /// JEIDA sent to a VESA panel, or VESA to a JEIDA one.
    OtherMapping,
    SixBitSource,
    Rgb565Source(LowBits),
    RedBlueSwapped,
    SingleLinkSource,
    SwappedLinks,
    DeadLink(Link),
    Dead(Lane),
    Inverted(Lane),
    Crossed(Lane, Lane),
    Slipped(Lane, Slip),
    StuckHigh(Bit),
    StuckLow(Bit),
    Late(Bit, Clock),
    Mirrored,
    /// The colours against DE, by this many link clocks.
    DataShifted(Slip, u8),
    LateLink(Link, LinkDelay),
    /// The data's word starts this many slots after the clock's word.
    ClockShifted(u8),
    /// The data's word of one link starts 1 to 3 slots after its clock's word, or before it.
    LinkClockShifted(Link, Slip, u8),
    /// This data lane and its link's clock.
    CrossedClock(Lane),
}

/// The bits of a link that are one clock late.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkDelay {
    AllBits,
    ColourBits,
}

/// The largest shift of the colours against DE that has a name, in link clocks.
const MAX_DATA_SHIFT: u8 = 4;
/// The slots of [`Fault::ClockShifted`]. The first is the clock word 1111000.
const CLOCK_SHIFTS: [u8; 6] = [5, 1, 2, 3, 4, 6];

/// What a source with fewer than eight bits a colour sends in the bits that it lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LowBits {
    Zero,
    /// Copies of the top bits, so that white stays white.
    Repeated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slip {
    Late,
    Early,
}

/// With two links, one link clock is two pixel clocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clock {
    Link,
    Pixel,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("This panel has no fault “{asked}”. Use a name like these: {examples}.")]
pub struct UnknownFault {
    asked: String,
    examples: String,
}

impl Fault {
    /// Every fault that this panel can have, one kind after another. Each name appears once.
    pub fn all(panel: &Format) -> Vec<Self> {
        let mut lanes = panel.lanes();
        lanes.retain(|lane| lane.data_index().is_some());
        let bits = mapping::colour_bits(panel.mapping);
        let mut faults = vec![Self::None, Self::OtherMapping];
        if panel.mapping != Mapping::Jeida18 {
            faults.push(Self::SixBitSource);
        }
        faults.extend([Self::Rgb565Source(LowBits::Zero), Self::RedBlueSwapped]);
        if panel.links == 2 {
            faults.extend([
                Self::SingleLinkSource,
                Self::SwappedLinks,
                Self::DeadLink(Link::Even),
                Self::DeadLink(Link::Odd),
            ]);
        }
        faults.extend(lanes.iter().copied().map(Self::Dead));
        faults.extend(lanes.iter().copied().map(Self::Inverted));
        for (index, &first) in lanes.iter().enumerate() {
            let later = lanes[index + 1..].iter();
            faults.extend(later.map(|&second| Self::Crossed(first, second)));
        }
        faults.extend(lanes.iter().map(|&lane| Self::Slipped(lane, Slip::Late)));
        faults.extend(bits.iter().copied().map(Self::StuckHigh));
        faults.extend(bits.iter().copied().map(Self::StuckLow));
        faults.extend(bits.iter().map(|&bit| Self::Late(bit, Clock::Link)));
        faults.push(Self::Mirrored);
        for slip in [Slip::Late, Slip::Early] {
            faults.extend((1..=MAX_DATA_SHIFT).map(|clocks| Self::DataShifted(slip, clocks)));
        }
        if panel.links == 2 {
            let links = [Link::Even, Link::Odd];
            faults.extend(links.map(|link| Self::LateLink(link, LinkDelay::AllBits)));
        }
        faults.push(Self::ClockShifted(CLOCK_SHIFTS[0]));
        faults.extend(lanes.iter().copied().map(Self::CrossedClock));
        faults
    }

    /// [`Fault::all`], with one list for each kind.
    pub fn by_kind(panel: &Format) -> Vec<Vec<Self>> {
        let same_kind = |a: &Self, b: &Self| std::mem::discriminant(a) == std::mem::discriminant(b);
        let all = Self::all(panel);
        all.chunk_by(same_kind).map(<[_]>::to_vec).collect()
    }

    /// The fault of a kind that is easiest to see. Among colour bits, that is a top bit.
    pub fn most_visible(kind: &[Self]) -> Self {
        match kind[0] {
            Self::StuckHigh(_) | Self::StuckLow(_) | Self::Late(..) => kind[kind.len() - 1],
            first => first,
        }
    }

    /// Every fault of this name. [`Fault::all`] lists only the first, which `self` must be.
    pub fn list_forms(self) -> Vec<Self> {
        let second_form = match self {
            Self::Rgb565Source(_) => Self::Rgb565Source(LowBits::Repeated),
            Self::Slipped(lane, _) => Self::Slipped(lane, Slip::Early),
            Self::Late(bit, _) => Self::Late(bit, Clock::Pixel),
            Self::LateLink(link, _) => Self::LateLink(link, LinkDelay::ColourBits),
            Self::ClockShifted(_) => return CLOCK_SHIFTS.map(Self::ClockShifted).to_vec(),
            _ => return vec![self],
        };
        vec![self, second_form]
    }

    /// The forms of `clock-shifted` in which only one of two links has it.
    pub(crate) fn list_link_clock_shifts(panel: &Format) -> Vec<Self> {
        let mut faults = Vec::new();
        for link in Link::ALL.into_iter().filter(|_| panel.links == 2) {
            for slip in [Slip::Late, Slip::Early] {
                faults.extend(
                    (1..=3).map(|slot_count| Self::LinkClockShifted(link, slip, slot_count)),
                );
            }
        }
        faults
    }

    /// The name that the API uses.
    pub fn name(self) -> String {
        match self {
            Self::None => "none".into(),
            Self::OtherMapping => "other-mapping".into(),
            Self::SixBitSource => "six-bit-source".into(),
            Self::Rgb565Source(_) => "rgb565-source".into(),
            Self::RedBlueSwapped => "red-blue-swapped".into(),
            Self::SingleLinkSource => "single-link-source".into(),
            Self::SwappedLinks => "swapped-links".into(),
            Self::DeadLink(link) => format!("dead-link-{}", link.letter()),
            Self::Dead(lane) => format!("dead-{lane}"),
            Self::Inverted(lane) => format!("inverted-{lane}"),
            Self::Crossed(first, second) => format!("crossed-{first}-{second}"),
            Self::Slipped(lane, _) => format!("slipped-{lane}"),
            Self::StuckHigh(bit) => format!("stuck-high-{bit}"),
            Self::StuckLow(bit) => format!("stuck-low-{bit}"),
            Self::Late(bit, _) => format!("late-{bit}"),
            Self::Mirrored => "mirrored".into(),
            Self::DataShifted(Slip::Late, clocks) => format!("data-late-{clocks}"),
            Self::DataShifted(Slip::Early, clocks) => format!("data-early-{clocks}"),
            Self::LateLink(link, _) => format!("link-late-{}", link.letter()),
            Self::ClockShifted(_) | Self::LinkClockShifted(..) => "clock-shifted".into(),
            Self::CrossedClock(lane) => Self::Crossed(lane, lane.link().clock()).name(),
        }
    }

    pub fn from_name(panel: &Format, name: &str) -> Result<Self, UnknownFault> {
        let named = |fault: Self| fault.name().eq_ignore_ascii_case(name.trim());
        let found = Self::all(panel).into_iter().find(|&fault| match fault {
            Self::Crossed(first, second) => named(fault) || named(Self::Crossed(second, first)),
            Self::CrossedClock(lane) => {
                named(fault) || named(Self::Crossed(lane.link().clock(), lane))
            }
            _ => named(fault),
        });
        found.ok_or_else(|| {
            let kinds = Self::by_kind(panel);
            let examples: Vec<_> = kinds.iter().map(|kind| kind[0].name()).collect();
            UnknownFault {
                asked: panelsheet_base::text::excerpt(name),
                examples: examples.join(", "),
            }
        })
    }

    /// The link, lanes or bit at fault, where there is a choice.
    pub fn place(self) -> Option<String> {
        match self {
            Self::DeadLink(link) | Self::LateLink(link, _) => {
                Some(format!("Link {}", link.letter()))
            }
            Self::DataShifted(slip, clocks) => {
                let unit = if clocks == 1 { "clock" } else { "clocks" };
                let side = if slip == Slip::Late { "late" } else { "early" };
                Some(format!("{clocks} {unit} {side}"))
            }
            Self::CrossedClock(lane) => Self::Crossed(lane, lane.link().clock()).place(),
            Self::Dead(lane) | Self::Inverted(lane) | Self::Slipped(lane, _) => {
                Some(lane.to_string())
            }
            Self::Crossed(first, second) => Some(format!("{first} and {second}")),
            Self::StuckHigh(bit) | Self::StuckLow(bit) | Self::Late(bit, _) => {
                Some(bit.to_string())
            }
            _ => None,
        }
    }
}
