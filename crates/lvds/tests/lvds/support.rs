use crate::panels;
use panelsheet_base::finding::Finding;
use panelsheet_lvds::{self as lvds, Format, Lanes, Options};
use panelsheet_spec::{Panel, Size};
use proptest::test_runner::{Config, RngSeed};

pub const MODEL: &str = "M215HGE-L31";

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn full_hd() -> &'static Panel {
    panels::panel(MODEL)
}

pub fn full_format() -> Format {
    Format::new(full_hd(), &Options::default()).unwrap()
}

/// A panel so small that a test can try hundreds of frames.
pub fn tiny(links: u32, h_active: u32, height: u32) -> Panel {
    let mut panel = full_hd().clone();
    panel.sections.clear();
    panel.lvds.links = links;
    panel.display.pixels.value = Size {
        width: h_active * links,
        height,
    };
    (panel.timing.h_active, panel.timing.v_active) = (h_active, height);
    (panel.timing.h_total.typ, panel.timing.v_total.typ) = (h_active + 9, height + 5);
    panel
}

/// 16 × 6 pixels, so that whole frames simulate quickly.
pub fn small_panel(links: u32) -> Panel {
    tiny(links, 16 / links, 6)
}

/// 21 clocks × 9 lines.
pub fn small_format(links: u32, options: Options) -> Format {
    let options = Options {
        h_total: Some(21),
        v_total: Some(9),
        ..options
    };
    Format::new(&small_panel(links), &options).unwrap()
}

/// 40 × 10 pixels on two links, in 29 × 15 clocks: the format, its pixels and its lanes.
pub fn frame() -> (Format, Vec<u8>, Lanes) {
    let format = Format::new(&tiny(2, 20, 10), &Options::default()).unwrap();
    let rgba = picture(&format, 1);
    let lanes = lvds::encode(&format, &rgba).unwrap();
    (format, rgba, lanes)
}

pub fn noise(length: usize, mut state: u32) -> Vec<u8> {
    let next = |_| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 24) as u8
    };
    (0..length).map(next).collect()
}

/// Opaque noise.
pub fn picture(format: &Format, seed: u32) -> Vec<u8> {
    let mut rgba = noise(format.rgba_bytes(), seed);
    rgba.chunks_mut(4).for_each(|pixel| pixel[3] = 255);
    rgba
}

pub fn pixel(rgba: &[u8], width: u32, x: u32, y: u32) -> [u8; 3] {
    *rgba[(y * width + x) as usize * 4..].first_chunk().unwrap()
}

pub fn bits(bytes: &[u8]) -> Vec<bool> {
    let of_byte = |&byte: &u8| (0..8).map(move |index| byte & (0x80 >> index) != 0);
    bytes.iter().flat_map(of_byte).collect()
}

pub fn pack(bits: &[bool]) -> Vec<u8> {
    let byte = |bits: &[bool]| {
        (0..)
            .zip(bits)
            .map(|(index, &bit)| u8::from(bit) << (7 - index))
            .sum()
    };
    bits.chunks(8).map(byte).collect()
}

/// `length` bits from bit `start` of a source that sends this frame for ever.
pub fn capture(format: &Format, lanes: &Lanes, start: usize, length: usize) -> Lanes {
    let cut = |bytes| {
        let frame = bits(bytes).into_iter().take(format.words() * 7);
        pack(&frame.cycle().skip(start).take(length).collect::<Vec<_>>())
    };
    lanes
        .iter()
        .map(|(lane, bytes)| (lane, cut(bytes)))
        .collect()
}

pub fn codes(findings: &[Finding]) -> Vec<&str> {
    findings
        .iter()
        .map(|finding| finding.code.as_str())
        .collect()
}
