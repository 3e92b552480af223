//! The transmitters that an export can target, and the timings that each can make.

use crate::bridge::MAX_PIXEL_MHZ;
use crate::error::BoardError;
use crate::transmitter::{BITS_PER_CLOCK, FSL_LDB_MAX_LINK_MHZ, IMX_LDB_MAX_LINK_MHZ};
use panelsheet_spec::Panel;
use panelsheet_timing::{ClockChoice, LinkTiming, Want, clock_choices, solve};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// The rate of the video PLL in imx8mp.dtsi.
pub const DEFAULT_PLL_MHZ: f64 = 1039.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
#[ts(rename = "BoardTransmitter")]
pub enum Target {
    Imx6Ldb,
    Imx8mpLdb,
    Sn65dsi84,
    LvdsEncoder,
}

impl Target {
    pub const ALL: [Self; 4] = [
        Self::Imx6Ldb,
        Self::Imx8mpLdb,
        Self::Sn65dsi84,
        Self::LvdsEncoder,
    ];

    /// The name in the API and in links.
    pub fn get_name(self) -> &'static str {
        match self {
            Self::Imx6Ldb => "imx6-ldb",
            Self::Imx8mpLdb => "imx8mp-ldb",
            Self::Sn65dsi84 => "sn65dsi84",
            Self::LvdsEncoder => "lvds-encoder",
        }
    }

    pub fn get_title(self) -> &'static str {
        match self {
            Self::Imx6Ldb => "i.MX6 LDB",
            Self::Imx8mpLdb => "i.MX8MP LDB",
            Self::Sn65dsi84 => "SN65DSI84 on an i.MX8MM or 8MN",
            Self::LvdsEncoder => "LVDS encoder on an i.MX6UL",
        }
    }

    pub(crate) fn get_max_pixel_mhz(self, panel: &Panel) -> Option<f64> {
        let link_count = f64::from(panel.lvds.links);
        match self {
            Self::Imx6Ldb => Some(IMX_LDB_MAX_LINK_MHZ * link_count),
            Self::Imx8mpLdb => Some(FSL_LDB_MAX_LINK_MHZ * link_count),
            Self::Sn65dsi84 => Some(MAX_PIXEL_MHZ),
            Self::LvdsEncoder => None,
        }
    }

    /// On the i.MX8MP, `parent_clock_mhz` is the video PLL, which must be 7n times the pixel clock.
    fn constrain(self, panel: &Panel, constraints: &Want) -> Want {
        let limits = [
            self.get_max_pixel_mhz(panel),
            constraints.max_pixel_clock_mhz,
        ];
        let divider = if self == Self::Imx8mpLdb {
            BITS_PER_CLOCK
        } else {
            1.0
        };
        Want {
            max_pixel_clock_mhz: limits.into_iter().flatten().reduce(f64::min),
            parent_clock_mhz: constraints.parent_clock_mhz.map(|mhz| mhz / divider),
            ..constraints.clone()
        }
    }
}

/// Returns the timing within spec that is nearest to typical, among those that `target` can send.
pub fn solve_board_timing(
    panel: &Panel,
    constraints: &Want,
    target: Target,
) -> Result<LinkTiming, BoardError> {
    solve(panel, &target.constrain(panel, constraints)).map_err(|error| {
        match constraints.parent_clock_mhz {
            Some(pll_mhz) if target == Target::Imx8mpLdb => create_pll_error(pll_mhz, &error),
            _ => error.into(),
        }
    })
}

/// Lists the timings within spec that an i.MX8MP makes with its video PLL at `pll_mhz`. Each `divider` divides the PLL.
pub fn list_pll_timings(panel: &Panel, pll_mhz: f64) -> Result<Vec<ClockChoice>, BoardError> {
    let constraints = Want {
        parent_clock_mhz: Some(pll_mhz),
        ..Want::default()
    };
    let choices = clock_choices(panel, &Target::Imx8mpLdb.constrain(panel, &constraints));
    let mut choices = choices.map_err(|error| create_pll_error(pll_mhz, &error))?;
    for choice in &mut choices {
        choice.divider = choice
            .divider
            .map(|divider| divider * BITS_PER_CLOCK as u32);
    }
    Ok(choices)
}

fn create_pll_error(pll_mhz: f64, cause: &impl std::fmt::Display) -> BoardError {
    BoardError::InvalidValue(format!(
        "A video PLL of {pll_mhz} MHz gives no timing, because it must be a multiple of 7 × the pixel clock. Leave the PLL's rate open, and the overlay sets it. {cause}"
    ))
}
