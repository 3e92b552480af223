//! Each fault in words.

use super::{Fault, LinkDelay, Slip};
use crate::mapping::CLOCK_WORD;
use crate::{Format, Lane, Link};
use panelsheet_spec::{Mapping, Panel, PinFunction};

pub struct Description {
    /// A heading for this kind of fault.
    pub title: &'static str,
    /// What the panel shows.
    pub symptom: &'static str,
    /// Empty for no fault.
    pub fix: &'static str,
}

impl Fault {
    pub fn describe(self, panel: &Format) -> Description {
        const FALSE_COLOURS: &str =
            "Colours are false and smooth areas get bands. Black and white look right.";
        const STUCK_FIX: &str =
            "Check that bit's wire, pin assignment and solder joint at the transmitter's input.";
        let is_vesa = panel.mapping == Mapping::Vesa24;
        let [title, symptom, fix] = match self {
            Self::None => ["No fault", "This is how the picture should look.", ""],
            Self::OtherMapping if is_vesa => [
                "JEIDA sent to a VESA panel",
                FALSE_COLOURS,
                "Set the source's data mapping to vesa-24.",
            ],
            Self::OtherMapping => [
                "VESA sent to a JEIDA panel",
                FALSE_COLOURS,
                "Set the source's data mapping to JEIDA.",
            ],
            Self::SixBitSource => [
                "6-bit source, lane 3 idle",
                if is_vesa {
                    "The picture is right but dark: every level is a quarter of its value."
                } else {
                    "The picture is right, but smooth ramps have steps."
                },
                "Set the source to 24 bits and connect lane 3.",
            ],
            Self::Rgb565Source(_) => [
                "RGB565 source",
                "Smooth ramps have coarse steps, and greys have a green or purple tint.",
                "Set the framebuffer and the pixel bus to 24 or 32 bits per pixel.",
            ],
            Self::RedBlueSwapped => [
                "Red and blue swapped",
                "Red is blue, yellow is cyan, and faces look blue. Greys look right.",
                "Change the source's pixel order between RGB and BGR, or swap the red and blue buses.",
            ],
            Self::SingleLinkSource => [
                "Single-link source",
                "The left half of the picture is stretched over the panel, and every second column is black.",
                "Enable dual-link output, so that each link runs at half the pixel clock.",
            ],
            Self::SwappedLinks => [
                "Odd and even links swapped",
                "Edges are jagged and text is fuzzy.",
                "Swap the links. The leftmost pixel must go on link O.",
            ],
            Self::DeadLink(_) => [
                "One link dead",
                "Every second column is wrong.",
                "Enable dual-link output, and check that link's cable and clock.",
            ],
            Self::Dead(_) => [
                "One pair dead",
                "That lane's colour bits are 0, so the picture is tinted. Lane 2 also carries DE.",
                "Check that the source drives that pair, and check its two wires and its termination.",
            ],
            Self::Inverted(_) => [
                "A pair's + and − swapped",
                "That lane's colour bits are inverted. Lane 2 also carries DE.",
                "Swap the pair's wires, or invert the lane at the source.",
            ],
            Self::Crossed(..) => [
                "Two lanes crossed",
                "The two lanes exchange their bits, so colours are false. Lane 2 also carries DE.",
                "Check the lane order against the pin table.",
            ],
            Self::Slipped(..) => [
                "One lane slipped by a bit",
                "That lane's bits arrive in the next slot, so colours are false and edges have fringes. Lane 2 also carries DE.",
                "Reset and load all serialisers together, and match that pair's length to the clock pair's.",
            ],
            Self::StuckHigh(_) => [
                "A colour bit stuck high",
                "Black is tinted, and that colour's ramp has bands.",
                STUCK_FIX,
            ],
            Self::StuckLow(_) => [
                "A colour bit stuck low",
                "White is tinted, and that colour's ramp has bands.",
                STUCK_FIX,
            ],
            Self::Late(..) => [
                "A colour bit a clock late",
                "Thin coloured lines appear at edges and in ramps. Flat areas look right.",
                "Give every bit the same number of registers, and check which clock edge the transmitter samples on.",
            ],
            Self::Mirrored => [
                "Mirrored slots",
                "A colour bit arrives in DE's slot, so there is usually no picture.",
                "Reverse the source's bit order, so that slot 0 is sent first. In Linux, add or remove data-mirror.",
            ],
            Self::DataShifted(..) => [
                "Colours late or early against DE",
                "The picture is shifted sideways, with wrong columns at one edge.",
                "Give DE and the colours the same number of registers.",
            ],
            Self::LateLink(..) => [
                "One link a clock behind",
                "Every second column is shifted by two pixels, so edges are jagged. DE may differ between the links.",
                "Give both links the same number of registers, and load their serialisers on the same clock.",
            ],
            Self::ClockShifted(_) | Self::LinkClockShifted(..) => [
                "Clock word in the wrong slot",
                "Every word is cut in the wrong slot, so DE is lost.",
                "Send 1100011 on the clock lane, through the same kind of serialiser as the data and with the same load pulse.",
            ],
            Self::CrossedClock(_) => [
                "A lane crossed with its clock",
                "The link has no clock, so there is no picture.",
                "Swap the two pairs, in the pin constraints or in the cable.",
            ],
        };
        Description {
            title,
            symptom,
            fix,
        }
    }

    /// The cause as a sentence, with its place.
    pub fn cause(self, panel: &Format) -> String {
        let place = self.place().unwrap_or_default();
        match self {
            Self::None => "There is no fault.".into(),
            Self::OtherMapping => {
                let sent = match panel.mapping {
                    Mapping::Vesa24 => "JEIDA",
                    _ => "VESA",
                };
                let needed = panel.mapping.name();
                format!("The source sends the {sent} mapping, but the panel needs {needed}.")
            }
            Self::SixBitSource => "The source sends only the top six bits of each colour.".into(),
            Self::Rgb565Source(_) => {
                "The source sends only 5 bits of red, 6 of green and 5 of blue.".into()
            }
            Self::RedBlueSwapped => "Red and blue are swapped.".into(),
            Self::SingleLinkSource => {
                "The source sends every pixel on one link, but the panel needs two links.".into()
            }
            Self::SwappedLinks => "The odd and even links are swapped.".into(),
            Self::DeadLink(_) => format!("{place} stays low, or it is missing from the capture."),
            Self::Dead(_) => format!("Lane {place} stays low, or it is missing from the capture."),
            Self::Inverted(_) => format!("Lane {place} is inverted."),
            Self::Crossed(..) => format!("Lanes {place} are crossed."),
            Self::Slipped(_, Slip::Late) => format!("Lane {place} arrives one bit late."),
            Self::Slipped(_, Slip::Early) => format!("Lane {place} arrives one bit early."),
            Self::StuckHigh(_) => format!("Colour bit {place} is always high."),
            Self::StuckLow(_) => format!("Colour bit {place} is always low."),
            Self::Late(..) => format!("Colour bit {place} is one clock late."),
            Self::Mirrored => "The seven slots of each data lane arrive in reverse order.".into(),
            Self::DataShifted(..) => format!("The colours are {place} against DE."),
            Self::LateLink(_, LinkDelay::AllBits) => {
                format!("{place} is one clock behind the other link.")
            }
            Self::LateLink(_, LinkDelay::ColourBits) => {
                format!(
                    "{place} has its colours one clock behind the other link's, and its DE on time."
                )
            }
            Self::ClockShifted(slot_count) => {
                let word = ((CLOCK_WORD << slot_count) | (CLOCK_WORD >> (7 - slot_count))) & 0x7f;
                format!("The clock reads {word:07b} during each data word, not {CLOCK_WORD:07b}.")
            }
            Self::LinkClockShifted(link, slip, slot_count) => {
                let rotation = if slip == Slip::Late {
                    slot_count
                } else {
                    7 - slot_count
                };
                let cause = Self::ClockShifted(rotation).cause(panel);
                format!("{cause} This applies to link {} only.", link.letter())
            }
            Self::CrossedClock(_) => {
                format!("Lanes {place} are crossed, so the clock arrives on a data pair.")
            }
        }
    }

    /// The fix for exactly this fault. [`Description::fix`] covers its whole kind.
    pub fn format_fix(self, panel: &Format) -> String {
        let format_registers = |count: u8| match count {
            1 => "one more register".to_owned(),
            _ => format!("{count} more registers"),
        };
        match self {
            Self::DataShifted(Slip::Late, clocks) => format!(
                "Delay DE by {} on the link clock, and HS and VS with it.",
                format_registers(clocks)
            ),
            Self::DataShifted(Slip::Early, clocks) => {
                format!(
                    "Delay the colours by {} on the link clock.",
                    format_registers(clocks)
                )
            }
            Self::LateLink(link, LinkDelay::AllBits) => format!(
                "Remove one register from link {}, or delay the other link by one more register.",
                link.letter()
            ),
            Self::LateLink(link, LinkDelay::ColourBits) => {
                format!(
                    "Remove one register from the colours of link {}.",
                    link.letter()
                )
            }
            _ => self.describe(panel).fix.to_owned(),
        }
    }

    /// A sentence with the connector's pins of a wiring fault. `None` if `panel` lacks one of them.
    pub fn format_pins(self, panel: &Panel) -> Option<String> {
        let lanes = match self {
            Self::Dead(lane) | Self::Inverted(lane) | Self::Slipped(lane, _) => vec![lane],
            Self::Crossed(first, second) => vec![first, second],
            Self::CrossedClock(lane) => vec![lane, lane.link().clock()],
            Self::DeadLink(link) => vec![link.data()[0], link.clock()],
            Self::SwappedLinks => Link::ALL.map(|link| link.data()[0]).to_vec(),
            _ => return None,
        };
        let pins = &panel.connector.as_ref()?.pins;
        let find_pin = |lane: Lane, is_positive: bool| {
            let pin = pins.iter().find(|pin| {
                matches!(&pin.function, PinFunction::Pair { lane: name, positive }
                    if name == lane.name() && *positive == is_positive)
            })?;
            Some(pin.number)
        };
        let format_pair = |lane: Lane| {
            let (negative, positive) = (find_pin(lane, false)?, find_pin(lane, true)?);
            Some(format!(
                "{lane} is on pins {negative} (−) and {positive} (+)"
            ))
        };
        let pairs: Vec<_> = lanes.into_iter().map(format_pair).collect::<Option<_>>()?;
        Some(format!(
            "At the panel's connector, {}.",
            pairs.join(", and ")
        ))
    }
}
