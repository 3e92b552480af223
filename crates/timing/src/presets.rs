//! Timings to start from: the panel's own, then the standard ones.

use super::repair::legal_near;
use super::search::Aim;
use super::{Draft, LinkTiming, standard_modes};
use panelsheet_spec::Panel;

#[derive(Clone, Debug, PartialEq)]
pub struct Preset {
    pub name: String,
    pub draft: Draft,
}

/// The printed minima seldom hold together, and neither do the maxima. So each corner is the
/// timing within spec that is nearest to them.
pub fn presets(panel: &Panel) -> Vec<Preset> {
    let limits = &panel.timing;
    let typical = LinkTiming::typical(panel);
    let corner = |clock_mhz, h_total, v_total, stated_rate: Option<f64>| {
        let reached = LinkTiming {
            clock_mhz,
            h_total,
            v_total,
        };
        let frame_rate_hz = stated_rate.unwrap_or(reached.frame_rate_hz());
        // A panel with no limits on this side has no such corner.
        (reached != typical || stated_rate.is_some()).then(|| {
            legal_near(
                panel,
                Aim {
                    h_total,
                    v_total,
                    frame_rate_hz,
                },
            )
        })
    };
    let (clock, h, v, rate) = (
        &limits.clock,
        &limits.h_total,
        &limits.v_total,
        &limits.frame_rate_hz,
    );
    let own = [
        ("Typical", Some(typical)),
        (
            "Minimum corner",
            corner(clock.lowest(), h.lowest(), v.lowest(), rate.min),
        ),
        (
            "Maximum corner",
            corner(clock.highest(), h.highest(), v.highest(), rate.max),
        ),
    ];
    let own = own.into_iter().filter_map(|(name, timing)| {
        Some(Preset {
            name: name.to_owned(),
            draft: timing?.into(),
        })
    });
    let size = &panel.display.pixels.value;
    let standard = standard_modes(size.width, size.height, limits.frame_rate_hz.typ);
    let standard = standard.into_iter().filter_map(|mode| {
        Some(Preset {
            draft: Draft::from_mode(panel, &mode)?,
            name: mode.name?,
        })
    });
    own.chain(standard).collect()
}
