//! Lanes to a picture. An input is a byte of options, a lane and how much of its end to cut off,
//! then the ten lanes, a byte of each in turn.
#![no_main]

use libfuzzer_sys::fuzz_target;
use panelsheet_fuzz::{TINY, frame};
use panelsheet_lvds::{self as lvds, Format, Lane, Lanes, Options};
use panelsheet_spec::{Mapping, Panel};

fn setting(bits: u8) -> (&'static Panel, Options) {
    let options = Options {
        mirror: Some(bits & 2 != 0),
        mapping: (bits & 4 != 0).then_some(Mapping::Jeida18),
        ..Options::default()
    };
    (&TINY[usize::from(bits & 1)], options)
}

/// One or two periods, from the middle of a line.
fn capture(bits: u8) -> Vec<u8> {
    let (panel, options) = setting(bits);
    let (format, lanes) = frame(panel, &options);
    let period = format.lane_bytes();
    let byte = |lane, at: usize| lanes.get(lane).map_or(0, |bytes| bytes[(at + 17) % period]);
    let body = (0..period << (bits >> 3)).flat_map(|at| Lane::ALL.map(|lane| byte(lane, at)));
    [bits, 0, 0].into_iter().chain(body).collect()
}

fuzz_target!(init: panelsheet_fuzz::seed("lanes", (0..16).map(capture)), |bytes: &[u8]| {
    let &[bits, short, cut, ref body @ ..] = bytes else {
        return;
    };
    let (panel, options) = setting(bits);
    let format = Format::new(panel, &options).unwrap();
    let of = |lane: Lane| body.iter().copied().skip(lane as usize).step_by(10).collect();
    let mut lanes: Lanes = Lane::ALL.map(|lane| (lane, of(lane))).into_iter().collect();
    let short = lanes.get_mut(Lane::ALL[usize::from(short) % 10]).unwrap();
    short.truncate(short.len().saturating_sub(cut.into()));
    lvds::decode_aligned(&format, &lanes);
    if let Ok(decoded) = lvds::decode(&format, &lanes) {
        assert_eq!(decoded.rgba.len(), format.rgba_bytes());
    }
});
