//! Decides the drafted panel's links and mapping, and refuses a panel that is not supported.

use super::DraftOptions;
use super::choice::Candidate;
use crate::read::{PixelOrder, USUAL_FRAME_RATES_HZ};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::show;
use panelsheet_spec::Mapping;

/// The usual single-link receivers stop at this clock.
const MAX_SINGLE_LINK_MHZ: f64 = 85.0;
/// Some single-link panels reach this clock. Above it, a node with one port probably hides a second link.
const MAX_SINGLE_PORT_MHZ: f64 = 112.0;
/// Twice these frame rates are the usual ones, 47 to 64 Hz.
const HALVED_FRAME_RATES_HZ: std::ops::RangeInclusive<f64> = 23.5..=32.0;
/// The fastest links run at about half of this, so a faster panel has four or more.
const MAX_DUAL_LINK_MHZ: f64 = 280.0;

pub struct Link {
    pub links: u32,
    pub mapping: Mapping,
    /// The key of each assumed value, with the reason for it.
    pub assumed: Vec<(&'static str, String)>,
}

impl Link {
    pub fn of(
        candidate: &Candidate,
        options: &DraftOptions,
        findings: &mut Vec<Finding>,
    ) -> Result<Self, String> {
        let (mode, facts) = (candidate.mode(), &candidate.facts.connection);
        let clock = show(mode.pixel_clock_mhz, 3);
        if mode.interlaced || candidate.found.flags.double_scan {
            return Err("This mode is interlaced or double-scanned. An LVDS panel takes a plain progressive mode.".into());
        }
        let mut assumed = Vec::new();
        let by_port =
            (facts.has_single_port && mode.pixel_clock_mhz <= MAX_SINGLE_PORT_MHZ).then_some(1);
        let links = match options.links.or(facts.links).or(by_port) {
            Some(links @ (1 | 2)) => links,
            Some(links) => {
                return Err(format!(
                    "A panel with {links} links is not supported. It must have 1 or 2."
                ));
            }
            None if mode.pixel_clock_mhz > MAX_DUAL_LINK_MHZ && facts.has_other_interface => {
                return Err(format!(
                    "The source connects this panel through another interface than LVDS, and two LVDS links cannot carry its clock of {clock} MHz."
                ));
            }
            None if mode.pixel_clock_mhz > MAX_DUAL_LINK_MHZ => {
                return Err(format!(
                    "A clock of {clock} MHz needs four links or more, which are not supported. If the panel really has two, choose 2 links."
                ));
            }
            None => {
                let (links, reason) = match mode.pixel_clock_mhz > MAX_SINGLE_LINK_MHZ {
                    true => (2, "over 85 MHz usually means two links"),
                    false => (1, "up to 85 MHz usually means one link"),
                };
                assumed.push((
                    "lvds.links",
                    format!("The source does not give the number of links. A clock {reason}."),
                ));
                links
            }
        };
        if !mode.h_active.is_multiple_of(links) {
            return Err(format!(
                "The width is {} pixels, which two links cannot share. If the panel has one link, choose 1 link.",
                mode.h_active
            ));
        }
        if links == 2 && facts.pixel_order == PixelOrder::Halves {
            return Err("One link carries the left half of each line and the other the right half. Only links that carry odd and even pixels are supported.".into());
        }
        if links == 2 && facts.pixel_order == PixelOrder::EvenFirst {
            let message = "The source sends the even pixels on the first link, but a panel file always has the odd pixels there. Swap links O and E when you use its bitstreams or exports.";
            findings.push(Finding::inconclusive(FindingCode::PixelOrder, message));
        }
        if HALVED_FRAME_RATES_HZ.contains(&mode.frame_rate_hz()) {
            let message = format!(
                "The source gives only {} Hz. Its clock, {clock} MHz, may be that of one of two links, beside the counts of a whole line. The whole panel's clock would then be {} MHz.",
                show(mode.frame_rate_hz(), 1),
                show(mode.pixel_clock_mhz * 2.0, 3)
            );
            findings.push(Finding::inconclusive(FindingCode::PerLinkNumbers, message));
            assumed.push((
                "timing.clock-mhz",
                "It gives half of a usual frame rate: check it in the datasheet.".to_owned(),
            ));
        }
        if !USUAL_FRAME_RATES_HZ.contains(&mode.frame_rate_hz()) {
            let message = format!(
                "The source's clock, {clock} MHz, gives {} Hz, which is not a panel's frame rate. Check the clock and its unit.",
                show(mode.frame_rate_hz(), 1)
            );
            findings.push(Finding::inconclusive(FindingCode::ClockUnit, message));
            assumed.push((
                "timing.clock-mhz",
                "It gives no usual frame rate: check it in the datasheet.".to_owned(),
            ));
        }
        let mapping = match (options.mapping, facts.mapping, facts.bits_per_colour) {
            (Some(given), ..) => given,
            (_, _, Some(bits)) if bits > 8 => {
                return Err(format!(
                    "This panel has {bits} bits for each colour, which is not supported. If it also takes 8 bits, choose that mapping."
                ));
            }
            (_, Some(stated), _) => stated,
            (_, _, Some(6)) => Mapping::Jeida18,
            _ => {
                let reason = "The source does not give the mapping. vesa-24 is the most common one: check it in the datasheet.";
                assumed.push(("lvds.mapping", reason.to_owned()));
                Mapping::Vesa24
            }
        };
        let told = assumed
            .iter()
            .map(|(key, reason)| format!("The value of {key} is assumed. {reason}"));
        findings.extend(told.map(|message| Finding::warning(FindingCode::Assumed, message)));
        if facts.has_other_interface {
            let message = "The source connects this panel through another interface than LVDS. Its timing is kept, but LVDS bitstreams may not suit it.";
            findings.push(Finding::warning(FindingCode::NotLvds, message));
        }
        Ok(Self {
            links,
            mapping,
            assumed,
        })
    }
}
