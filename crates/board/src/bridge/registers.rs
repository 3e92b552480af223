//! Computes the registers for a mode, and checks the bridge's limits.

use crate::error::BoardError;
use panelsheet_base::finding::{Finding, FindingCode, Verdict};
use panelsheet_base::number::{counted, show};
use panelsheet_spec::Mapping;
use panelsheet_timing::{Mode, Porches};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

const MIN_PIXEL_MHZ: f64 = 25.0;
pub const MAX_PIXEL_MHZ: f64 = 154.0;
const MIN_DSI_KHZ: u64 = 40_000;
const MAX_DSI_KHZ: u64 = 500_000;
/// A pixel has 24 bits, and a DSI lane carries two in one clock.
const DSI_CLOCKS_PER_PIXEL: u32 = 12;
const SYNC_DELAY: u32 = 33;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct BridgeOptions {
    #[ts(type = "1 | 2")]
    pub links: u32,
    pub mapping: Mapping,
    pub dsi_lanes: u32,
    /// With two links, sends the even pixels on channel A.
    #[serde(default)]
    #[ts(as = "Option<bool>", optional)]
    pub even_first: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct BridgeRegister {
    pub address: u8,
    pub value: u8,
    pub meaning: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct BridgeRegisters {
    /// In the order of their addresses. The writes that start the PLL and reset the bridge are only in `script`.
    pub registers: Vec<BridgeRegister>,
    /// A shell script that programs the bridge with `i2cset`.
    pub script: String,
    #[serde(flatten)]
    pub verdict: Verdict,
}

/// Returns the bit rate of one DSI lane, in Hz.
pub fn compute_burst_hz(pixel_mhz: f64, lane_count: u32) -> f64 {
    (pixel_mhz * 1e6 * f64::from(2 * DSI_CLOCKS_PER_PIXEL) / f64::from(lane_count)).round()
}

/// DRM truncates the clock to whole kHz.
fn get_pixel_khz(mode: &Mode) -> u64 {
    (mode.pixel_clock_mhz * 1e3 + 1e-6) as u64
}

fn compute_dsi_khz(mode: &Mode, lane_count: u32) -> u64 {
    get_pixel_khz(mode) * u64::from(DSI_CLOCKS_PER_PIXEL) / u64::from(lane_count)
}

pub fn check_bridge_limits(mode: &Mode, link_count: u32, lane_count: Option<u32>) -> Vec<Finding> {
    let mut messages = Vec::new();
    if !(MIN_PIXEL_MHZ..=MAX_PIXEL_MHZ).contains(&mode.pixel_clock_mhz) {
        messages.push(format!(
            "The pixel clock is {} MHz; the bridge's driver accepts {MIN_PIXEL_MHZ} to {MAX_PIXEL_MHZ} MHz. Choose a clock-frequency in that range.",
            show(mode.pixel_clock_mhz, 3)
        ));
    } else if mode.pixel_clock_mhz / f64::from(link_count) < MIN_PIXEL_MHZ {
        messages.push(format!(
            "The link clock is {} MHz; the bridge needs at least {MIN_PIXEL_MHZ} MHz. Raise the clock.",
            show(mode.pixel_clock_mhz / f64::from(link_count), 3)
        ));
    }
    if let Some(lane_count) = lane_count {
        let dsi_khz = compute_dsi_khz(mode, lane_count);
        if !(MIN_DSI_KHZ..=MAX_DSI_KHZ).contains(&dsi_khz) {
            messages.push(format!(
                "With {}, the DSI clock is {} MHz; the bridge accepts 40 to 500 MHz. Change the lane count or the clock.",
                counted(lane_count as usize, "data lane"),
                show(dsi_khz as f64 / 1e3, 3)
            ));
        }
    }
    let max_back_porch = u32::from(u8::MAX) * link_count + link_count - 1;
    if let Some(porches) = mode
        .porches
        .filter(|porches| porches.h_back > max_back_porch)
    {
        messages.push(format!(
            "hback-porch is {}, but register 0x34 holds at most {max_back_porch}. Move the excess to hfront-porch.",
            porches.h_back
        ));
    }
    messages
        .into_iter()
        .map(|message| Finding::error(FindingCode::BridgeLimit, message))
        .collect()
}

pub fn compute_bridge_registers(
    mode: &Mode,
    options: BridgeOptions,
) -> Result<BridgeRegisters, BoardError> {
    mode.validate()?;
    let reject = |message: String| Err(BoardError::InvalidValue(message));
    if !(1..=2).contains(&options.links) {
        return reject(format!("links is {}; expected 1 or 2.", options.links));
    }
    if !(1..=4).contains(&options.dsi_lanes) {
        return reject(format!(
            "dsiLanes is {}; expected 1 to 4.",
            options.dsi_lanes
        ));
    }
    let Some(porches) = mode.porches else {
        return reject("mode.porches is absent, but the bridge's registers hold the porches and the sync widths.".into());
    };
    let mut findings = check_bridge_limits(mode, options.links, Some(options.dsi_lanes));
    findings.extend(check_mode_format(mode, porches, options.links));
    let mut registers = list_link_registers(mode, options);
    registers.extend(list_video_registers(mode, porches, options.links));
    Ok(BridgeRegisters {
        script: write_script(&registers),
        registers,
        verdict: findings.into(),
    })
}

fn check_mode_format(mode: &Mode, porches: Porches, link_count: u32) -> Vec<Finding> {
    let problems = [
        (
            mode.interlaced || mode.double_scan,
            "The mode is interlaced or double-scan; the bridge sends only progressive modes.",
        ),
        (
            mode.de_positive == Some(false),
            "DE is active low, but Linux's driver leaves it active high. Set bit 7 of register 0x18 as well.",
        ),
        (
            mode.h_active.max(mode.v_active) > 0xfff,
            "The active size exceeds 4095, the limit of registers 0x20 to 0x25.",
        ),
        (
            (porches.h_sync / link_count).max(porches.v_sync) > 0x3ff,
            "A sync width exceeds 1023, the limit of registers 0x2c to 0x31.",
        ),
    ];
    let problems = problems.into_iter().filter(|(applies, _)| *applies);
    let mut findings: Vec<_> = problems
        .map(|(_, message)| Finding::error(FindingCode::BridgeLimit, message))
        .collect();
    if porches
        .horizontal()
        .iter()
        .any(|count| !count.is_multiple_of(link_count))
    {
        let message = "A horizontal porch or the sync width is odd. With two links, its register holds half of it, rounded down.";
        findings.push(Finding::warning(FindingCode::Porch, message));
    }
    findings
}

/// Keeps the low byte of `value`, as the driver's write does.
fn create_register(address: u8, value: u32, meaning: impl Into<String>) -> BridgeRegister {
    BridgeRegister {
        address,
        value: value as u8,
        meaning: meaning.into(),
    }
}

fn list_link_registers(mode: &Mode, options: BridgeOptions) -> Vec<BridgeRegister> {
    let BridgeOptions {
        links,
        mapping,
        dsi_lanes,
        even_first,
    } = options;
    let link_khz = get_pixel_khz(mode) / u64::from(links);
    let link_range = (link_khz.saturating_sub(12_500) / 25_000 % 8) as u32;
    let divider = DSI_CLOCKS_PER_PIXEL * links / dsi_lanes;
    let dsi_khz = compute_dsi_khz(mode, dsi_lanes);
    let dsi_range = (dsi_khz.clamp(MIN_DSI_KHZ, MAX_DSI_KHZ) / 5000) as u32;
    let [is_h_negative, is_v_negative] =
        [mode.h_sync_positive, mode.v_sync_positive].map(|level| level == Some(false));
    let channel_a =
        u32::from(mapping != Mapping::Jeida18) << 3 | u32::from(mapping != Mapping::Vesa24) << 1;
    let channel_b = if links == 2 { channel_a >> 1 } else { 1 << 4 };
    let format =
        u32::from(is_h_negative) << 6 | u32::from(is_v_negative) << 5 | channel_a | channel_b;
    let [h_level, v_level] =
        [is_h_negative, is_v_negative].map(|is_negative| if is_negative { "low" } else { "high" });
    let is_swapped = even_first && links == 2;
    let swap = if is_swapped {
        "; even pixels on channel A"
    } else {
        ""
    };
    let format_mhz = |khz: u64| show(khz as f64 / 1e3, 3);
    vec![
        create_register(
            0x0a,
            link_range << 1 | 1,
            format!(
                "LVDS clock range for {} MHz, derived from the DSI clock",
                format_mhz(link_khz)
            ),
        ),
        create_register(
            0x0b,
            (divider - 1) << 3,
            format!("The DSI clock is divided by {divider}"),
        ),
        create_register(
            0x10,
            0x26 | (4 - dsi_lanes) << 3,
            format!(
                "One DSI channel with {}",
                counted(dsi_lanes as usize, "data lane")
            ),
        ),
        create_register(0x11, 0, "No DSI equalization"),
        create_register(
            0x12,
            dsi_range,
            format!("DSI clock range for {} MHz", format_mhz(dsi_khz)),
        ),
        create_register(
            0x18,
            format,
            format!(
                "{}, {}, Hsync active {h_level}, Vsync active {v_level}",
                counted(links as usize, "link"),
                mapping.name()
            ),
        ),
        create_register(0x19, 5, "Default LVDS common-mode voltage and swing"),
        create_register(
            0x1a,
            u32::from(is_swapped) << 6 | 3,
            format!("200 ohm LVDS termination{swap}"),
        ),
        create_register(0x1b, 0, "No common-mode adjustment"),
    ]
}

fn list_video_registers(mode: &Mode, porches: Porches, link_count: u32) -> Vec<BridgeRegister> {
    let words = [
        (0x20, mode.h_active, "Active pixels in a line"),
        (0x24, mode.v_active, "Active lines"),
        (0x28, SYNC_DELAY, "Sync delay in clocks"),
        (
            0x2c,
            porches.h_sync / link_count,
            "Hsync width in link clocks",
        ),
        (0x30, porches.v_sync, "Vsync width in lines"),
    ];
    let bytes = [
        (
            0x34,
            porches.h_back / link_count,
            "Horizontal back porch in link clocks",
        ),
        (
            0x36,
            porches.v_back,
            "Vertical back porch in lines, for the test pattern",
        ),
        (
            0x38,
            porches.h_front / link_count,
            "Horizontal front porch in link clocks, for the test pattern",
        ),
        (
            0x3a,
            porches.v_front,
            "Vertical front porch in lines, for the test pattern",
        ),
    ];
    let words = words.into_iter().flat_map(|(address, value, name)| {
        [
            create_register(address, value, format!("{name}: {value}, low byte")),
            create_register(
                address + 1,
                value >> 8,
                format!("{name}: {value}, high byte"),
            ),
        ]
    });
    let bytes = bytes
        .map(|(address, value, name)| create_register(address, value, format!("{name}: {value}")));
    words
        .chain(bytes)
        .chain([create_register(0x3c, 0, "The test pattern is off")])
        .collect()
}

fn write_script(registers: &[BridgeRegister]) -> String {
    let format_write = |address: u8, value: u8, meaning: &str| {
        format!("i2cset -y \"$BUS\" \"$ADDRESS\" {address:#04x} {value:#04x}  # {meaning}\n")
    };
    let writes: String = registers
        .iter()
        .map(|register| format_write(register.address, register.value, &register.meaning))
        .collect();
    [
        "#!/bin/sh\n# Programs an SN65DSI83 or 84. Its EN pin must be high, and the DSI clock must run.\nset -e\n",
        "BUS=${1:?Usage: $0 I2C_BUS [ADDRESS]}\nADDRESS=${2:-0x2c}\n\n",
        &format_write(0x09, 0, "Clear the soft reset"),
        &format_write(0x0d, 0, "Stop the PLL"),
        &writes,
        &format_write(0x0d, 1, "Start the PLL"),
        "sleep 0.01\n",
        &format_write(0x09, 1, "Apply the registers with a soft reset"),
        "sleep 0.01\n",
        &format_write(0xe5, 0xff, "Clear the error flags"),
    ]
    .concat()
}
