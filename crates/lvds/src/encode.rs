//! One picture to one frame on every lane.

use super::kernel::{self, Kernel};
use super::mapping::{CLOCK_WORD, DE};
use super::{Format, Lanes, Link, bits};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "The pixels are {given} bytes; {width} × {height} RGBA needs exactly {needed}. Scale the picture to the panel first, or encode it from its file."
)]
pub struct PixelCountError {
    given: usize,
    needed: usize,
    width: u32,
    height: u32,
}

impl Format {
    pub fn check_rgba(&self, bytes: usize) -> Result<(), PixelCountError> {
        let error = PixelCountError {
            given: bytes,
            needed: self.rgba_bytes(),
            width: self.width,
            height: self.height,
        };
        if bytes == error.needed {
            Ok(())
        } else {
            Err(error)
        }
    }
}

/// Encodes RGBA of the panel's own size. Alpha is ignored.
pub fn encode(format: &Format, rgba: &[u8]) -> Result<Lanes, PixelCountError> {
    let mut lanes = Lanes::default();
    encode_into(Kernel::Fastest, format, rgba, &mut lanes)?;
    Ok(lanes)
}

/// As [`encode`], with a choice of kernel, and into the buffers of an earlier frame.
/// Returns whether every pixel is opaque.
pub fn encode_into(
    kernel: Kernel,
    format: &Format,
    rgba: &[u8],
    lanes: &mut Lanes,
) -> Result<bool, PixelCountError> {
    format.check_rgba(rgba.len())?;
    let mut old = std::mem::take(lanes);
    let mut buffer = |lane| {
        let mut bytes = old.remove(lane).unwrap_or_default();
        let room = format.lane_bytes() + kernel::SLACK;
        bytes.reserve_exact(room.saturating_sub(bytes.len()));
        bytes.resize(room, 0);
        bytes
    };
    let links = format.used_links();
    let mut data: Vec<_> = links
        .iter()
        .map(|link| link.data().map(&mut buffer))
        .collect();
    let is_opaque = kernel.pack(format, rgba, &mut data);

    let used = format.lanes();
    for (link, mut data) in Link::ALL.into_iter().zip(data) {
        add_syncs(format, &mut data[2]);
        if format.de_active_low {
            bits::invert_slots(&mut data[2], format.on_wire(DE));
        }
        let mut clock = buffer(link.clock());
        fill_clock(&mut clock);
        for (lane, mut bytes) in link
            .data()
            .into_iter()
            .zip(data)
            .chain([(link.clock(), clock)])
        {
            if used.contains(&lane) {
                bits::truncate(&mut bytes, format.words() * 7);
                lanes.insert(lane, bytes);
            }
        }
    }
    Ok(is_opaque)
}

/// Eight clock words are seven bytes, which are then copied in growing runs.
fn fill_clock(lane: &mut [u8]) {
    // A run is short enough that its source stays in the first-level cache.
    const LONGEST_RUN: usize = 7 * 2048;
    lane[..7].copy_from_slice(&bits::repeated(CLOCK_WORD).to_be_bytes()[1..]);
    let mut filled = 7;
    while filled < lane.len() {
        let run = filled.min(LONGEST_RUN).min(lane.len() - filled);
        lane.copy_within(..run, filled);
        filled += run;
    }
}

fn add_syncs(format: &Format, control: &mut [u8]) {
    let Some(syncs) = format.syncs else {
        return;
    };
    for line in 0..format.v_total {
        let clocks = if syncs.lines().contains(&line) {
            0..format.h_total
        } else {
            syncs.clocks()
        };
        for clock in clocks {
            let index = (line * format.h_total + clock) as usize;
            bits::set(control, index, format.on_wire(syncs.pulses(clock, line)));
        }
    }
    if syncs.inverted() != 0 {
        bits::invert_slots(control, format.on_wire(syncs.inverted()));
    }
}
