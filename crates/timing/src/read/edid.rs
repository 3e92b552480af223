//! The detailed timings of a binary EDID: its base block, and its CTA-861 and DisplayID extensions.
//! Most real EDIDs break some rule of the standard, so only what spoils a timing is reported.

use super::facts::{Bounds, PanelFacts};
use super::flags::Flags;
use super::found::{Axis, FoundModes, RawMode};
use panelsheet_base::finding::{Finding, FindingCode};

pub const HEADER: [u8; 8] = [0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0];
const FORMAT: &str = "EDID";
const BLOCK: usize = 128;
const VERSION: usize = 18;
const EXTENSION_COUNT: usize = 126;
const CTA: u8 = 0x02;
const DISPLAY_ID: u8 = 0x70;
const REMEMBERED: usize = 16;
const FIRST_DESCRIPTOR: usize = 54;
const NAME_TAG: u8 = 0xfc;
const RANGE_LIMITS_TAG: u8 = 0xfd;

type Block = [u8; BLOCK];

/// Reads every EDID in `bytes`.
pub fn read(bytes: &[u8], line: Option<usize>, found: &mut FoundModes) {
    let header_in = |bytes: &[u8]| {
        bytes
            .windows(HEADER.len())
            .position(|window| window == HEADER)
    };
    let Some(start) = header_in(bytes) else {
        return;
    };
    let mut rest = &bytes[start..];
    while let Some(body) = rest.strip_prefix(&HEADER) {
        let edid;
        (edid, rest) = rest.split_at(HEADER.len() + header_in(body).unwrap_or(body.len()));
        if may_be_edid(edid) {
            read_one(edid, line, found);
        } else if edid.as_ptr() == bytes.as_ptr() {
            let cause =
                "Its version and its checksum are both wrong. It is damaged, or it is not an EDID.";
            found.add(line, FORMAT, Err(cause.into()));
        }
    }
}

/// Tables of register values hold the header by chance. So the version, 1.0 to 1.4, or the checksum must be right too.
fn may_be_edid(bytes: &[u8]) -> bool {
    matches!(bytes.get(VERSION..VERSION + 2), None | Some([1, 0..=4]))
        || bytes.get(..BLOCK).is_some_and(passes_checksum)
}

fn passes_checksum(block: &[u8]) -> bool {
    block.iter().fold(0_u8, |sum, &byte| sum.wrapping_add(byte)) == 0
}

fn check_block(block: &Block, index: usize) -> Option<Finding> {
    (!passes_checksum(block)).then(|| {
        let message = format!(
            "Block {index} of the EDID fails its checksum, so its numbers may be damaged and Linux may discard it. Read it from the display again, or correct its last byte."
        );
        Finding::error(FindingCode::EdidChecksum, message)
    })
}

fn read_one(bytes: &[u8], line: Option<usize>, found: &mut FoundModes) {
    let [base, extensions @ ..] = bytes.as_chunks::<BLOCK>().0 else {
        let cause = format!(
            "It stops after {} bytes; an EDID has at least 128.",
            bytes.len()
        );
        return found.add(line, FORMAT, Err(cause));
    };
    let announced = usize::from(base[EXTENSION_COUNT]);
    let extensions = extensions.get(..announced).unwrap_or(extensions);
    let whole = &bytes[..BLOCK * (1 + extensions.len())];
    if found.edids.iter().any(|known| known.starts_with(whole)) {
        return;
    }
    found.edids.insert(0, whole.to_vec());
    found.edids.truncate(REMEMBERED);

    if extensions.len() < announced {
        let message = format!(
            "The EDID announces {announced} extension blocks and holds {}. Modes in the missing ones are not listed.",
            extensions.len()
        );
        found.remark(Finding::warning(FindingCode::EdidTruncated, message));
    }
    let base_fault = check_block(base, 0);
    let mut modes: Vec<RawMode> = descriptors(&base[FIRST_DESCRIPTOR..EXTENSION_COUNT]).collect();
    base_fault
        .iter()
        .for_each(|fault| found.remark(fault.clone()));
    for (index, block) in extensions.iter().enumerate() {
        let start = modes.len();
        match block[0] {
            // Byte 2 says where the descriptors start; 0 means that there are none.
            CTA if block[2] >= 4 => modes.extend(descriptors(
                block
                    .get(usize::from(block[2])..BLOCK - 1)
                    .unwrap_or_default(),
            )),
            DISPLAY_ID => display_id(block, &mut modes),
            _ => {}
        }
        if let Some(fault) = check_block(block, index + 1) {
            modes[start..]
                .iter_mut()
                .for_each(|mode| mode.findings.push(fault.clone()));
            found.remark(fault);
        }
    }
    if modes.is_empty() {
        found.add(line, FORMAT, Err("It holds no detailed timing.".into()));
    }
    for (index, mut raw_mode) in modes.into_iter().enumerate() {
        raw_mode.name = format!("DTD {}", index + 1);
        // The first detailed timing is the preferred one (E-EDID 1.4, §3.10.1).
        raw_mode.is_list_default = index == 0;
        // Linux discards the whole EDID if its base block is damaged.
        raw_mode.findings.extend(base_fault.clone());
        add_facts(base, &mut raw_mode.facts);
        found.add(line, FORMAT, Ok(raw_mode));
    }
}

/// E-EDID 1.4, §3.6.1 and §3.10.3: the colour depth, the product's name and the range limits.
fn add_facts(base: &Block, facts: &mut PanelFacts) {
    let (is_digital, revision, depth) = (base[20] & 0x80 != 0, base[19], base[20] >> 4 & 7);
    if is_digital && revision >= 4 && (1..=6).contains(&depth) {
        facts.connection.bits_per_colour = Some(4 + 2 * u32::from(depth));
    }
    for descriptor in base[FIRST_DESCRIPTOR..EXTENSION_COUNT].as_chunks::<18>().0 {
        match descriptor {
            [0, 0, 0, NAME_TAG, _, text @ ..] => {
                let letters = text.iter().take_while(|byte| (32..127).contains(*byte));
                facts.model = Some(letters.copied().map(char::from).collect());
            }
            [
                0,
                0,
                0,
                RANGE_LIMITS_TAG,
                0,
                min_hz,
                max_hz,
                _,
                _,
                max_clock,
                ..,
            ] => {
                facts.frame_rate_hz = Bounds {
                    min: Some(f64::from(*min_hz)),
                    max: Some(f64::from(*max_hz)),
                };
                facts.clock_mhz.max = Some(f64::from(*max_clock) * 10.0);
            }
            _ => {}
        }
    }
}

fn descriptors(bytes: &[u8]) -> impl Iterator<Item = RawMode> {
    bytes.as_chunks().0.iter().filter_map(detailed_timing)
}

/// E-EDID 1.4, §3.10.2. A clock of 0 marks a descriptor of another kind.
fn detailed_timing(bytes: &[u8; 18]) -> Option<RawMode> {
    let b = bytes.map(u32::from);
    let clock = b[0] | b[1] << 8;
    let axis = |active: u32, blank: u32, border: u32, front: u32, sync: u32| {
        let start = active + border + front;
        Axis([active, start, start + sync, active + blank])
    };
    let horizontal = axis(
        b[2] | (b[4] >> 4) << 8,
        b[3] | (b[4] & 15) << 8,
        b[15],
        b[8] | (b[11] >> 6) << 8,
        b[9] | (b[11] >> 4 & 3) << 8,
    );
    let vertical = axis(
        b[5] | (b[7] >> 4) << 8,
        b[6] | (b[7] & 15) << 8,
        b[16],
        b[10] >> 4 | (b[11] >> 2 & 3) << 4,
        b[10] & 15 | (b[11] & 3) << 4,
    );
    let interlaced = b[17] & 0x80 != 0;
    // Only digital separate syncs have a polarity of their own.
    let polarity = |bit: u32| (b[17] & 0x18 == 0x18).then_some(b[17] & bit != 0);
    let size_mm = [b[12] | (b[14] >> 4) << 8, b[13] | (b[14] & 15) << 8];
    (clock != 0).then(|| RawMode {
        clock_mhz: f64::from(clock) / 100.0,
        horizontal,
        vertical: if interlaced {
            vertical.of_both_fields(1)
        } else {
            vertical
        },
        flags: Flags {
            interlaced,
            double_scan: false,
            h_sync_positive: polarity(0x02),
            v_sync_positive: polarity(0x04),
        },
        facts: PanelFacts {
            // Some makers put the aspect ratio here, such as 16 × 9.
            size_mm: Some(size_mm.map(f64::from)).filter(|size| size[0] > 20.0 && size[1] > 20.0),
            ..PanelFacts::default()
        },
        ..RawMode::default()
    })
}

/// Type I and type VII timings, which differ in the unit of the clock.
fn display_id(block: &Block, modes: &mut Vec<RawMode>) {
    let mut rest = &block[5..(5 + usize::from(block[2])).min(BLOCK - 2)];
    while let [tag, _revision, length, body @ ..] = rest {
        let Some((payload, next)) = body.split_at_checked(usize::from(*length)) else {
            break;
        };
        rest = next;
        let steps_per_mhz = match tag {
            0x03 => 100.0,
            0x22 => 1000.0,
            _ => continue,
        };
        for bytes in payload.as_chunks::<20>().0 {
            // Every field holds its value less one. The top bit of a front porch is the polarity.
            let b = bytes.map(u32::from);
            let field = |at: usize, mask: u32| ((b[at] | b[at + 1] << 8) & mask) + 1;
            let axis = |at: usize| {
                let active = field(at, 0xffff);
                let start = active + field(at + 4, 0x7fff);
                Axis([
                    active,
                    start,
                    start + field(at + 6, 0xffff),
                    active + field(at + 2, 0xffff),
                ])
            };
            modes.push(RawMode {
                clock_mhz: f64::from((b[0] | b[1] << 8 | b[2] << 16) + 1) / steps_per_mhz,
                horizontal: axis(4),
                vertical: axis(12),
                flags: Flags {
                    interlaced: b[3] & 0x10 != 0,
                    double_scan: false,
                    h_sync_positive: Some(b[9] & 0x80 != 0),
                    v_sync_positive: Some(b[17] & 0x80 != 0),
                },
                ..RawMode::default()
            });
        }
    }
}
