//! Drawings made from the data.

mod axes;
pub mod bit_window;
mod blocks;
mod climate;
pub mod colour;
mod connector;
mod frame;
pub mod gamut;
mod i2c;
mod optics;
pub mod outline;
pub mod power_sequence;
pub mod slots;
pub mod svg;
mod waveforms;

use frame::{Drawing, captioned};
use leptos::prelude::*;
use panelsheet_sheet::units::Units;
use panelsheet_spec::{Figure, Panel};

/// The view holds no signals. It is empty if the panel has no data for the figure.
pub fn view(figure: Figure, panel: &Panel, units: Units) -> AnyView {
    let mapping = panel.lvds.mapping.value;
    let touch = panel.touch.as_ref();
    let drawing = match figure {
        Figure::Climate => climate::draw(panel, units),
        Figure::Gamut => return gamut::view(&[panel]),
        Figure::ColourTool => return colour::view(mapping),
        Figure::PowerSequence => return power_sequence::view(panel),
        Figure::SlotMap => {
            let syncs = match panel.lvds.sends_syncs() {
                true => "This panel needs HS and VS.",
                false => {
                    "A panel that uses only DE ignores HS and VS. Its datasheet may call them NA."
                }
            };
            let caption = format!(
                "This is one clock period of one link in the {} mapping. Slot 0 is sent first. {syncs}",
                mapping.name()
            );
            return captioned("Slot map", caption, slots::view(mapping, None));
        }
        Figure::Outline => outline::draw(panel, units),
        Figure::BlockDiagram => Some(blocks::draw(panel)),
        Figure::LvdsConnector => panel
            .connector
            .as_ref()
            .map(|plug| connector::draw("LVDS connector", plug)),
        Figure::LightBarConnector => panel
            .backlight
            .connector
            .as_ref()
            .map(|plug| connector::draw("Light-bar connector", plug)),
        Figure::TouchConnector => {
            touch.map(|touch| connector::draw("Touch connector", &touch.connector))
        }
        Figure::LvdsLevels => Some(waveforms::lvds_levels(panel)),
        Figure::PowerDip => panel
            .supply
            .dip
            .as_ref()
            .zip(panel.supply.voltage_v.as_ref())
            .map(|(dip, supply)| waveforms::power_dip(supply, dip)),
        Figure::DeTiming => Some(waveforms::de_timing(panel)),
        Figure::I2cTiming => Some(i2c::draw()),
        Figure::ViewingAngles => panel.optical.viewing.as_ref().map(optics::viewing_angles),
        Figure::LuminancePoints => {
            let points = panel.optical.uniformity_points.as_ref();
            points.and_then(|points| optics::luminance_points(panel, points.value))
        }
    };
    drawing.map(Drawing::view).into_any()
}
