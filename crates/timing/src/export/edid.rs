//! A 128-byte EDID 1.4 with one detailed timing. Sections are those of VESA's E-EDID 1.4.

use super::{ExportError, job::Job};
use crate::read::EDID_HEADER;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_spec::gamut;
use panelsheet_spec::{Panel, Range};

/// The maker's code for a panel whose file gives none. It belongs to The Linux Foundation, and
/// Linux used it for its own generic EDIDs.
const DEFAULT_MAKER: &str = "LNX";
/// The year of EDID 1.4, for a sheet that gives no date.
const FIRST_YEAR: u32 = 2006;
/// The primaries, then D65 white.
const SRGB: [[f64; 2]; 4] = [
    gamut::SRGB[0],
    gamut::SRGB[1],
    gamut::SRGB[2],
    [0.3127, 0.329],
];
const NAME_TAG: u8 = 0xfc;
const UNUSED_TAG: u8 = 0x10;

pub fn write(job: &mut Job) -> Result<Vec<u8>, ExportError> {
    let timing = detailed_timing(job)?;
    let panel = job.panel;
    // §3.6.2: two zeros mean that the size is unknown.
    let [width_cm, height_cm] = match job
        .size_mm()
        .map(|size| size.map(|mm| u64::from(mm.saturating_add(5) / 10)))
    {
        Some([width, height]) => [
            job.field("The width in cm", width, 1..=255)?,
            job.field("The height in cm", height, 1..=255)?,
        ],
        None => [0, 0],
    };
    let measured = panel.optical.chromaticity.as_ref();
    let colours = measured.map_or(SRGB, |c| [c.red, c.green, c.blue, c.white]);
    if measured.is_none() {
        let message = "This panel's chromaticity is not known, so the EDID assumes sRGB.";
        job.changes
            .push(Finding::note(FindingCode::SrgbAssumed, message));
    }

    let mut edid = EDID_HEADER.to_vec();
    // §3.4: no product code, serial number or week.
    edid.extend(maker(panel));
    edid.extend([0, 0, 0, 0, 0, 0, 0, (year(panel) - 1990) as u8, 1, 4]);
    // §3.6: digital input, a gamma of 2.2, and a first timing that is the native one.
    let depth = (panel.lvds.mapping.value.bits_per_colour() - 4) / 2;
    let is_srgb = chromaticity(colours) == chromaticity(SRGB);
    edid.extend([
        0x80 | (depth as u8) << 4,
        width_cm as u8,
        height_cm as u8,
        120,
        0x02 | u8::from(is_srgb) << 2,
    ]);
    edid.extend(chromaticity(colours));
    // §3.8, §3.9: no established or standard timings, because the panel cannot scale.
    edid.extend([0; 3]);
    edid.extend([1; 16]);
    edid.extend(timing);
    edid.extend(descriptor(NAME_TAG, name(panel)));
    edid.extend(descriptor(UNUSED_TAG, [0; 13]));
    edid.extend(descriptor(UNUSED_TAG, [0; 13]));
    edid.push(0);
    edid.push(
        edid.iter()
            .fold(0_u8, |rest, &byte| rest.wrapping_sub(byte)),
    );
    Ok(edid)
}

/// §3.10.2.
fn detailed_timing(job: &mut Job) -> Result<[u8; 18], ExportError> {
    let steps = job.round_clock(10_000)?;
    // edid-decode takes anything under 10 MHz for damage.
    let clock = job.field("The pixel clock in kHz", steps * 10, 10_000..=655_350)? / 10;
    let (mode, porches) = (job.mode(), job.porches);
    let twelve_bits = |what, value: u32, min| job.field(what, value.into(), min..=4095);
    let h_active = twelve_bits("The active width", mode.h_active, 1)?;
    let v_active = twelve_bits("The active height", mode.v_active, 1)?;
    let h_blank = twelve_bits(
        "The whole panel's horizontal blanking",
        porches.h_blank(),
        3,
    )?;
    let v_blank = twelve_bits("The vertical blanking", porches.v_blank(), 3)?;
    let [width, height] = job.size_mm().unwrap_or_default();
    let [h_positive, v_positive] = job.are_syncs_positive().map(u32::from);
    let limits = job.panel.timing.porches.as_ref();
    let h_limits = limits.map(|limits| [&limits.h_front, &limits.h_sync, &limits.h_back]);
    let v_limits = limits.map(|limits| [&limits.v_front, &limits.v_sync, &limits.v_back]);
    let [h_front, h_sync] = fit_porches(job, "horizontal", porches.horizontal(), h_limits, 1022)?;
    let [v_front, v_sync] = fit_porches(job, "vertical", porches.vertical(), v_limits, 63)?;
    let high = |first: u32, second: u32| (first >> 8) << 4 | second >> 8;
    let fields = [
        clock,
        clock >> 8,
        h_active,
        h_blank,
        high(h_active, h_blank),
        v_active,
        v_blank,
        high(v_active, v_blank),
        h_front,
        h_sync,
        (v_front & 15) << 4 | v_sync & 15,
        (h_front >> 8) << 6 | (h_sync >> 8) << 4 | (v_front >> 4) << 2 | v_sync >> 4,
        width,
        height,
        high(width, height),
        0,
        0,
        // Digital separate syncs, and their polarities.
        0x18 | v_positive << 2 | h_positive << 1,
    ];
    Ok(fields.map(|field| field as u8))
}

/// Fits the front porch and the sync into fields of 1 to `max`, and leaves the rest to the back porch.
/// Refuses a change that the panel is not known to accept.
fn fit_porches(
    job: &mut Job,
    direction: &str,
    lengths: [u32; 3],
    limits: Option<[&Range<u32>; 3]>,
    max: u32,
) -> Result<[u32; 2], ExportError> {
    let [front, sync, back] = lengths;
    let blank = front + sync + back;
    let new_front = front.clamp(1, max.min(blank - 2));
    let new_sync = sync.clamp(1, max.min(blank - new_front - 1));
    let new_back = blank - new_front - new_sync;
    let fitted = [new_front, new_sync, new_back];
    if fitted == lengths {
        return Ok([front, sync]);
    }
    let is_accepted = match limits {
        Some(limits) => (0..3).all(|index| {
            let known = limits[index].lowest()..=limits[index].highest();
            fitted[index] == lengths[index] || known.contains(&fitted[index])
        }),
        None => !job.panel.lvds.sends_syncs(),
    };
    let change = format!(
        "An EDID needs a {direction} front porch and sync of 1 to {max} and a back porch, so {front}/{sync}/{back} becomes {new_front}/{new_sync}/{new_back}."
    );
    if !is_accepted {
        return Err(ExportError::DiffersFromPanel(format!(
            "{change} The panel's file does not allow these porches. Choose another format."
        )));
    }
    let message = format!("{change} The total is unchanged.");
    job.changes
        .push(Finding::note(FindingCode::PorchesMoved, message));
    Ok([new_front, new_sync])
}

/// §3.7: each coordinate has ten bits. The first two bytes hold the two low bits of all eight.
fn chromaticity(colours: [[f64; 2]; 4]) -> [u8; 10] {
    let mut bytes = [0; 10];
    for (index, coordinate) in colours.as_flattened().iter().enumerate() {
        let value = ((coordinate * 1024.0).round() as u16).min(1023);
        bytes[index / 4] |= ((value & 3) as u8) << (6 - index % 4 * 2);
        bytes[2 + index] = (value >> 2) as u8;
    }
    bytes
}

/// §3.4.1: three letters of five bits each.
fn maker(panel: &Panel) -> [u8; 2] {
    let letters = panel.edid_maker.as_deref().unwrap_or(DEFAULT_MAKER).bytes();
    letters
        .fold(0_u16, |code, letter| code << 5 | u16::from(letter & 0x1f))
        .to_be_bytes()
}

fn year(panel: &Panel) -> u32 {
    let issued = panel
        .first_issued
        .as_deref()
        .and_then(|date| date.get(..4)?.parse().ok());
    issued.unwrap_or(FIRST_YEAR).clamp(FIRST_YEAR, 2245)
}

/// §3.10.3.4: a short name ends with a line feed, then spaces.
fn name(panel: &Panel) -> [u8; 13] {
    let mut letters = panel
        .model
        .bytes()
        .filter(u8::is_ascii_graphic)
        .chain([b'\n']);
    std::array::from_fn(|_| letters.next().unwrap_or(b' '))
}

fn descriptor(tag: u8, body: [u8; 13]) -> impl Iterator<Item = u8> {
    [0, 0, 0, tag, 0].into_iter().chain(body)
}
