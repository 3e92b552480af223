//! The dialects that give a number an unusual meaning.

use super::Slot;
use super::clock::Clock;
use super::record::{Numbers, Record};
use crate::read::tree::value;
use crate::read::words::has;
use panelsheet_base::finding::{Finding, FindingCode};

type Outcome = Result<Option<Finding>, String>;

/// Keys that only the driver for the A10, A13 and A20 reads.
const ALLWINNER_EARLY_KEYS: [&str; 4] = [
    "lcd_lvds_ch",
    "lcd_lvds_bitwidth",
    "lcd_hv_hspw",
    "lcd_io_cfg0",
];
/// Keys that only the drivers for later chips read.
const ALLWINNER_LATER_KEYS: [&str; 3] = ["lcd_driver_name", "lcd_lvds_if", "lcd_lvds_colordepth"];
const ALLWINNER_CPU_INTERFACE: i64 = 1;
/// Amlogic's driver takes a clock below this as a frame rate, and 0 as 60 Hz.
const AMLOGIC_MAX_RATE_HZ: f64 = 200.0;
/// The front porch, sync and back porch of vc4-kms-dpi-generic, first horizontal and then vertical.
const RASPBERRY_PI_PORCHES: [(&str, f64); 6] = [
    ("hfp", 24.0),
    ("hsync", 72.0),
    ("hbp", 96.0),
    ("vfp", 3.0),
    ("vsync", 10.0),
    ("vbp", 7.0),
];
/// STM32CubeMX saves only the values that differ from these. The order is that of `fill_defaults`.
const CUBEMX_DEFAULTS: [(&str, f64); 8] = [
    ("HFP", 6.0),
    ("HSync", 8.0),
    ("HBP", 7.0),
    ("VFP", 2.0),
    ("VSync", 4.0),
    ("VBP", 2.0),
    ("ActiveW", 640.0),
    ("ActiveH", 480.0),
];
const QUALCOMM_BORDERS: [&str; 4] = ["h-left", "h-right", "v-top", "v-bottom"];
const REALTEK_STRUCT_CELLS: usize = 18;
/// The active and total lines of one field of 1080i, 480i and 576i.
const FIELDS: [(f64, f64); 3] = [(540.0, 562.0), (240.0, 262.0), (288.0, 312.0)];

pub fn allwinner(record: &Record, numbers: &mut Numbers) -> Outcome {
    if record.setting("lcd_if") == Some(ALLWINNER_CPU_INTERFACE) {
        return Err(
            "Its lcd_if is 1, so the display has a CPU bus and takes no video timing.".into(),
        );
    }
    for axis in [&mut numbers.horizontal, &mut numbers.vertical] {
        // The back porch includes the sync, and a sync of 0 lasts one clock or line.
        if let Some((back, sync)) = axis.back.zip(axis.sync) {
            let sync = sync.typical.max(1.0);
            (axis.sync, axis.back) = (Some(sync.into()), Some((back.typical - sync).into()));
        }
    }
    let vertical = &mut numbers.vertical;
    let Some((active, total)) = vertical.active.zip(vertical.total) else {
        return Ok(None);
    };
    let has_any = |keys: &[&str]| keys.iter().any(|key| record.node.value(key).is_some());
    let is_early = has_any(&ALLWINNER_EARLY_KEYS);
    if total.typical < 2.0 * active.typical || !is_early && has_any(&ALLWINNER_LATER_KEYS) {
        return Ok(None);
    }
    let lines = (total.typical / 2.0).floor();
    vertical.total = Some(lines.into());
    let message = format!(
        "On the A10, A13 and A20, lcd_vt is twice the vertical total, so {} is read as {lines} lines.",
        total.typical
    );
    Ok(Some(Finding::note(FindingCode::TotalHalved, message)))
}

pub fn amlogic(_: &Record, numbers: &mut Numbers) -> Outcome {
    let totals = numbers.horizontal.total.zip(numbers.vertical.total);
    let Some((clock, (h_total, v_total))) = numbers.clock.as_mut().zip(totals) else {
        return Ok(None);
    };
    let rate = match clock.value.typical {
        0.0 => 60.0,
        rate if rate < AMLOGIC_MAX_RATE_HZ => rate,
        _ => return Ok(None),
    };
    clock.value.typical = rate * h_total.typical * v_total.typical;
    let message = format!(
        "A clk_attr gives no pixel clock. Amlogic's driver then makes the clock for {rate} Hz, and that clock is listed."
    );
    Ok(Some(Finding::note(FindingCode::ClockDerived, message)))
}

pub fn rockchip(record: &Record, _: &mut Numbers) -> Outcome {
    let clocks = record
        .number(Slot::Clock)
        .zip(record.number(Slot::ClockKhz));
    let differing = clocks.filter(|(asked, real)| asked != real && *real > 0.0);
    Ok(differing.map(|(asked, real)| {
        let message = format!("The mode asks for {asked} kHz, but the controller makes {real} kHz. The real clock is read.");
        Finding::note(FindingCode::RealClock, message)
    }))
}

/// Other scalers have a struct of this name too, with its values in another order.
pub fn realtek_struct(record: &Record, _: &mut Numbers) -> Outcome {
    let cells = value::cells(record.node.value("PanelType").unwrap_or_default());
    match cells.len() == REALTEK_STRUCT_CELLS && cells[0].contains("_PANEL_") {
        true => Ok(None),
        false => Err("Its values are not in the order that the RTD2660 uses. Write the numbers as a list with their names.".into()),
    }
}

/// For a dialect that does not say whether its lines count one field or both.
pub fn progressive_only(record: &Record, _: &mut Numbers) -> Outcome {
    match record.flags().interlaced {
        true => Err("It is interlaced, and an LVDS panel needs a progressive mode.".into()),
        false => Ok(None),
    }
}

/// Xorg prints one field of an interlaced mode, and does not mark it.
pub fn xorg_log(_: &Record, numbers: &mut Numbers) -> Outcome {
    let lines = numbers.vertical.active.zip(numbers.vertical.total);
    match lines.is_some_and(|(active, total)| FIELDS.contains(&(active.typical, total.typical))) {
        true => Err(
            "It looks like one field of an interlaced mode, which this block does not mark.".into(),
        ),
        false => Ok(None),
    }
}

/// A parameter of vc4-kms-dpi-generic that is left out keeps the overlay's value.
pub fn fill_raspberry_pi_defaults(record: &Record, numbers: &mut Numbers) -> Outcome {
    let mut values = record.node.fields.iter().map(|field| field.value);
    if !values.any(|value| has(value, "vc4-kms-dpi-generic")) {
        return Ok(None);
    }
    Ok(fill_defaults(
        numbers,
        &RASPBERRY_PI_PORCHES,
        "the overlay's values",
    ))
}

pub fn fill_cubemx_defaults(record: &Record, numbers: &mut Numbers) -> Outcome {
    // Other sources share the porches' names, and do not have these defaults.
    let is_project = record.node.has_field("IPParameters");
    Ok(is_project
        .then(|| fill_defaults(numbers, &CUBEMX_DEFAULTS, "STM32CubeMX's defaults"))
        .flatten())
}

/// Fills the front porch, sync and back porch of each axis, and then the active sizes, as far as `defaults` goes.
fn fill_defaults(numbers: &mut Numbers, defaults: &[(&str, f64)], origin: &str) -> Option<Finding> {
    let (h, v) = (&mut numbers.horizontal, &mut numbers.vertical);
    let parts = [
        &mut h.front,
        &mut h.sync,
        &mut h.back,
        &mut v.front,
        &mut v.sync,
        &mut v.back,
        &mut h.active,
        &mut v.active,
    ];
    let mut filled = Vec::new();
    for (part, &(name, default)) in parts
        .into_iter()
        .zip(defaults)
        .filter(|(part, _)| part.is_none())
    {
        *part = Some(default.into());
        filled.push(format!("{name}={default}"));
    }
    let message = format!(
        "The parameters that are not set keep {origin}: {}.",
        filled.join(", ")
    );
    (!filled.is_empty()).then(|| Finding::note(FindingCode::Porch, message))
}

/// Zephyr's binding makes the clock optional, because most drivers take it from a PLL's node.
pub fn require_zephyr_clock(record: &Record, numbers: &mut Numbers) -> Outcome {
    match numbers.clock.is_none() && record.node.is_zephyr_timing() {
        true => Err("It has no clock-frequency, because Zephyr takes this clock from the SoC's clock settings. Add the pixel clock in Hz, as in: clock-frequency = <50000000>;".into()),
        false => Ok(None),
    }
}

/// Qualcomm's driver computes the pixel clock from the totals and the frame rate.
pub fn derive_qualcomm_clock(record: &Record, numbers: &mut Numbers) -> Outcome {
    let has_border = |side| {
        record
            .setting(&format!("mdss-dsi-{side}-border"))
            .is_some_and(|size| size != 0)
    };
    if QUALCOMM_BORDERS.into_iter().any(has_border) {
        return Err("It has a border around its picture. Add each border to the porch beside it, and remove the border.".into());
    }
    let rate = record
        .number(Slot::RefreshHz)
        .ok_or_else(|| record.dialect.missing(Slot::RefreshHz))?;
    let h_total = numbers.horizontal.solve(record.dialect, Slot::H)?.total();
    let v_total = numbers.vertical.solve(record.dialect, Slot::V)?.total();
    numbers.clock = Some(Clock::from_hz(
        rate * f64::from(h_total) * f64::from(v_total),
    ));
    let message = format!(
        "A Qualcomm panel node gives no pixel clock. The listed clock is both totals times its frame rate, {rate} Hz."
    );
    Ok(Some(Finding::note(FindingCode::ClockDerived, message)))
}
