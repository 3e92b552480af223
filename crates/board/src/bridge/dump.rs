//! Reads an `i2cdump` of the bridge back into a mode and settings, and reviews them.

use crate::error::{BoardError, MAX_BYTES};
use crate::reference::{CLOCK_KEY, Reference, is_mapping_accepted};
use crate::report::{ChainPart, DisplayReview, PartRole, PartStatus};
use panelsheet_base::finding::{Finding, FindingCode, Outcome, Verdict};
use panelsheet_base::hex_dump::{i2cdump_row, is_i2cdump_header};
use panelsheet_base::number::{counted, show};
use panelsheet_base::signature::detect_format;
use panelsheet_base::text::decode;
use panelsheet_spec::Mapping;
use panelsheet_timing::{Mode, Porches};

/// Registers 0x00 to 0x07 of the whole family.
const DEVICE_ID: &[u8] = b"58ISD   ";
const LAST_REQUIRED_ADDRESS: usize = 0x3c;
const DSI_RANGE_STEP_MHZ: f64 = 5.0;
/// The bits of register 0xe5 that are not reserved.
const ERROR_FLAG_MASK: u8 = 0xfd;

struct Dump {
    registers: [u8; LAST_REQUIRED_ADDRESS + 1],
    error_flags: Option<u8>,
}

/// Returns `None` if `file` is not an i2cdump.
fn parse_dump(file: &[u8]) -> Result<Option<Dump>, BoardError> {
    if file.len() > MAX_BYTES || detect_format(file).is_some() {
        return Ok(None);
    }
    let (mut values, mut has_header, mut has_row) = ([None; 256], false, false);
    for line in decode(file).lines().map(str::trim_start) {
        has_header |= is_i2cdump_header(line);
        if let Some(bytes) = i2cdump_row(line, has_header) {
            has_row = true;
            let offset = usize::from_str_radix(&line[..2], 16).unwrap_or_default();
            values[offset..]
                .iter_mut()
                .zip(bytes)
                .for_each(|(value, byte)| *value = Some(byte));
        }
    }
    if !has_row {
        return Ok(None);
    }
    let mut registers = [0; LAST_REQUIRED_ADDRESS + 1];
    for (address, register) in registers.iter_mut().enumerate() {
        *register = values[address].ok_or_else(|| {
            BoardError::InvalidValue(format!(
                "The i2cdump has no value for register {address:#04x}; expected 0x00 to 0x3c. XX means that the bridge did not answer: check its address and its EN pin."
            ))
        })?;
    }
    if !registers.starts_with(DEVICE_ID) {
        let message = "The i2cdump is not of an SN65DSI83 or 84: registers 0x00 to 0x07 are not 35 38 49 53 44 20 20 20.";
        return Err(BoardError::InvalidValue(message.into()));
    }
    Ok(Some(Dump {
        registers,
        error_flags: values[0xe5],
    }))
}

impl Dump {
    fn get_field(&self, address: usize, shift: u32, width: u32) -> u32 {
        u32::from(self.registers[address]) >> shift & ((1 << width) - 1)
    }

    fn has_bit(&self, address: usize, bit: u32) -> bool {
        self.get_field(address, bit, 1) == 1
    }

    fn get_word(&self, address: usize) -> u32 {
        u16::from_le_bytes([self.registers[address], self.registers[address + 1]]).into()
    }

    fn get_link_count(&self) -> u32 {
        2 - self.get_field(0x18, 4, 1)
    }

    fn get_mapping(&self) -> Mapping {
        match (self.has_bit(0x18, 3), self.has_bit(0x18, 1)) {
            (true, true) => Mapping::Jeida24,
            (true, false) => Mapping::Vesa24,
            (false, _) => Mapping::Jeida18,
        }
    }

    /// The range of link clocks that the DSI clock's range gives. `None` if the clock comes from the REFCLK pin.
    fn get_link_clock_range(&self) -> Option<[f64; 2]> {
        let (step, divider) = (
            f64::from(self.registers[0x12]),
            f64::from(self.get_field(0x0b, 3, 5) + 1),
        );
        self.has_bit(0x0a, 0)
            .then(|| [step, step + 1.0].map(|step| step * DSI_RANGE_STEP_MHZ / divider))
    }

    /// The range that register 0x0a tunes the PLL for.
    fn get_pll_range(&self) -> [f64; 2] {
        let center_mhz = 25.0 + 25.0 * f64::from(self.get_field(0x0a, 1, 3));
        [center_mhz - 12.5, center_mhz + 12.5]
    }

    /// The clock is the middle of its range. Only Linux's driver and the test pattern set all the registers that a mode needs.
    fn read_mode(&self) -> Option<Mode> {
        let (link_count, [min_mhz, max_mhz]) =
            (self.get_link_count(), self.get_link_clock_range()?);
        let get_byte = |address| self.get_field(address, 0, 8);
        let porches = Porches::from_axes(
            [get_byte(0x38), self.get_word(0x2c), get_byte(0x34)].map(|count| count * link_count),
            [get_byte(0x3a), self.get_word(0x30), get_byte(0x36)],
        );
        let (h_active, v_active) = (self.get_word(0x20), self.get_word(0x24));
        let mode = Mode {
            pixel_clock_mhz: (min_mhz + max_mhz) / 2.0 * f64::from(link_count),
            h_active,
            h_total: h_active + porches.h_blank(),
            v_active,
            v_total: v_active + porches.v_blank(),
            porches: Some(porches),
            de_positive: Some(!self.has_bit(0x18, 7)),
            h_sync_positive: Some(!self.has_bit(0x18, 6)),
            v_sync_positive: Some(!self.has_bit(0x18, 5)),
            ..Mode::default()
        };
        mode.validate().is_ok().then_some(mode)
    }
}

fn check_bridge_state(dump: &Dump) -> Vec<Finding> {
    let mut findings = Vec::new();
    if !dump.has_bit(0x0d, 0) {
        findings.push(Finding::error(
            FindingCode::Disabled,
            "Bit 0 of register 0x0d is 0, so the PLL is off. Set it after the other registers.",
        ));
    } else if !dump.has_bit(0x0a, 7) {
        findings.push(Finding::error(FindingCode::ClockLost, "Bit 7 of register 0x0a is 0, so the PLL has not started. Check that its input clock runs."));
    }
    let [pll_min, pll_max] = dump.get_pll_range();
    if let Some([min_mhz, max_mhz]) = dump
        .get_link_clock_range()
        .filter(|[min, max]| *max < pll_min || *min > pll_max)
    {
        let message = format!(
            "Registers 0x0b and 0x12 give a link clock of {} to {} MHz, but register 0x0a selects {pll_min} to {pll_max} MHz. Compute the registers again.",
            show(min_mhz, 2),
            show(max_mhz, 2)
        );
        findings.push(Finding::error(FindingCode::BridgeLimit, message));
    }
    if dump.get_link_count() == 2
        && [3, 1]
            .iter()
            .any(|&bit| dump.has_bit(0x18, bit) != dump.has_bit(0x18, bit - 1))
    {
        findings.push(Finding::error(FindingCode::Mapping, "Register 0x18 gives the two links different mappings. Copy bits 3 and 1 to bits 2 and 0."));
    }
    if dump.has_bit(0x3c, 4) {
        findings.push(Finding::inconclusive(FindingCode::Setting, "Bit 4 of register 0x3c is set, so the bridge sends its test pattern and ignores the DSI data."));
    }
    if let Some(flags) = dump
        .error_flags
        .filter(|flags| flags & ERROR_FLAG_MASK != 0)
    {
        let message = format!(
            "Register 0xe5 is {flags:#04x}: the bridge has seen a DSI error or a PLL unlock, perhaps only at start-up. Write 0xff to it, and dump it again."
        );
        findings.push(Finding::inconclusive(FindingCode::Fault, message));
    }
    findings
}

fn check_against_panel(dump: &Dump, reference: &Reference) -> Vec<Finding> {
    let (panel, link_count, mapping) =
        (&reference.panel, dump.get_link_count(), dump.get_mapping());
    let mut findings = Vec::new();
    let mut report =
        |key, code, message| findings.push(reference.report_conflict(key, code, message));
    if link_count != panel.lvds.links && !reference.is_from_linux {
        let sent = counted(link_count as usize, "link");
        report(
            "lvds.links",
            FindingCode::Links,
            format!(
                "Bit 4 of register 0x18 selects {sent}, but {} has {}. Invert that bit.",
                panel.model, panel.lvds.links
            ),
        );
    }
    if !is_mapping_accepted(panel.lvds.mapping.value, mapping) {
        let message = format!(
            "Bits 3 and 1 of register 0x18 select {}, but {}",
            mapping.name(),
            reference.describe_mapping(mapping)
        );
        report("lvds.mapping", FindingCode::Mapping, message);
    }
    let (size, width, height) = (
        &panel.display.pixels.value,
        dump.get_word(0x20),
        dump.get_word(0x24),
    );
    // The test pattern counts the width for one link, and only the test pattern needs the height.
    let is_width_valid =
        width == size.width || dump.has_bit(0x3c, 4) && width * link_count == size.width;
    if !is_width_valid || height != 0 && height != size.height {
        let message = format!(
            "Registers 0x20 to 0x25 give {width} × {height} pixels, but {} has {} × {}.",
            panel.model, size.width, size.height
        );
        report("", FindingCode::Resolution, message);
    }
    if dump.has_bit(0x18, 7) != panel.timing.is_de_active_low() {
        report("", FindingCode::DeInverted, "Bit 7 of register 0x18 gives DE the opposite polarity to the panel's. Invert that bit.".into());
    }
    let [min_mhz, max_mhz] = dump
        .get_link_clock_range()
        .unwrap_or(dump.get_pll_range())
        .map(|mhz| mhz * f64::from(link_count));
    let nearest_mhz =
        (panel.timing.clock.typ * f64::from(panel.lvds.links)).clamp(min_mhz, max_mhz);
    if let Some(violation) = reference.describe_clock_violation(nearest_mhz) {
        let message = format!(
            "The clock registers give a pixel clock of {} to {} MHz. {violation}",
            show(min_mhz, 2),
            show(max_mhz, 2)
        );
        report(CLOCK_KEY, FindingCode::Clock, message);
    } else if !reference.is_clock_known_good(nearest_mhz) {
        let message = format!(
            "The clock registers give a pixel clock of {} to {} MHz, which is not typical, and no limit is known.",
            show(min_mhz, 2),
            show(max_mhz, 2)
        );
        findings.push(Finding::inconclusive(FindingCode::LimitsUnknown, message));
    }
    findings
}

/// Returns `None` if `file` is not an i2cdump.
pub fn review_dump(
    file: &[u8],
    reference: Option<&Reference>,
) -> Result<Option<DisplayReview>, BoardError> {
    let Some(dump) = parse_dump(file)? else {
        return Ok(None);
    };
    let mut findings = check_bridge_state(&dump);
    match reference {
        Some(reference) => findings.extend(check_against_panel(&dump, reference)),
        None => findings.push(Finding::inconclusive(FindingCode::UnknownPanel, "A register dump does not identify the panel. Name the panel to check the settings against it.")),
    }
    let skipped_checks = [
        "The exact pixel clock: the registers hold only a range, and the mode shows its middle.",
        "The totals and the frame rate: the DSI host sets them, and the porch registers may be zero or truncated.",
        "The pixel order, the supply and the backlight.",
    ];
    let verdict = Verdict::new(findings, skipped_checks.map(str::to_owned).into());
    let (link_count, mapping, lane_count) = (
        dump.get_link_count(),
        dump.get_mapping(),
        4 - dump.get_field(0x10, 3, 2),
    );
    let status = match verdict.outcome() {
        Outcome::Pass => PartStatus::Right,
        Outcome::Inconclusive if reference.is_none() => PartStatus::Unchecked,
        Outcome::Inconclusive => PartStatus::Doubtful,
        Outcome::Fail => PartStatus::Wrong,
    };
    let model = reference.map(|reference| reference.panel.model.clone());
    let parts = [
        (
            PartRole::DsiHost,
            counted(lane_count as usize, "data lane"),
            PartStatus::Unchecked,
        ),
        (
            PartRole::Transmitter,
            format!(
                "SN65DSI8x · {} · {}",
                counted(link_count as usize, "link"),
                mapping.name()
            ),
            status,
        ),
        (
            PartRole::Panel,
            model.clone().unwrap_or_else(|| "Unknown".to_owned()),
            PartStatus::Unchecked,
        ),
    ];
    Ok(Some(DisplayReview {
        node: "i2cdump".to_owned(),
        model,
        transmitter: Some(
            if link_count == 2 {
                "ti,sn65dsi84"
            } else {
                "ti,sn65dsi83"
            }
            .to_owned(),
        ),
        links: Some(link_count),
        mapping: Some(mapping),
        mode: dump.read_mode(),
        supply_v: None,
        pwm_hz: None,
        chain: parts
            .map(|(role, summary, status)| ChainPart {
                role,
                node: None,
                summary,
                status,
            })
            .into(),
        verdict,
    }))
}
