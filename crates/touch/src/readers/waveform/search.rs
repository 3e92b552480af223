//! Finds SCL and SDA by trying every pair of signals as a bus. Names only break ties.

use super::decoder::{Decoder, Levels, Seen, levels};
use crate::Error;
use crate::bits::set_bits;
use panelsheet_signals::{Bit, Recording};
use std::ops::ControlFlow;

/// `signals` follows this many bits in one pass.
const BITS_PER_PASS: usize = 64;
const MAX_PASSES: usize = 8;
/// A wider vector is data or a counter, and not a bundle of probes.
const WIDEST_VECTOR: u32 = 32;
/// The search ends when a pair has this many bytes from the controller, or ten times as many in all.
const ENOUGH_BYTES: usize = 400;
/// A pair with this many broken transfers, and few good ones, is no longer followed.
const ENOUGH_FAULTS: usize = 64;
/// The score of an address byte with its ACK.
const ADDRESS_SCORE: usize = 2;
/// An address with its NAK, a spare pulse that some masters add, and the pulse before the next START.
const PULSES_OF_PADDED_POLL: usize = 11;
/// No device has the general call's address, or one from 0x7C (NXP UM10204, §3.1.12).
const DEVICE_ADDRESS_BYTES: std::ops::Range<u8> = 0x01..0xF8;

pub struct Found {
    /// SCL, then SDA.
    pub wires: [Bit; 2],
    /// Two other signals also carry I²C.
    pub has_rival: bool,
    /// The evidence is enough to judge these wires by the rules of I²C.
    pub is_certain: bool,
}

#[derive(Clone, Default)]
struct OpenTransfer {
    address_byte: Option<u8>,
    /// One for each byte, and one for each ACK.
    score: usize,
    has_ones: bool,
    /// The address byte was acknowledged.
    is_acknowledged: bool,
    byte_count: usize,
    /// A NAK has ended the transfer. A master may still clock bytes in after a read address, and acknowledge them.
    has_final_nak: bool,
    has_ack_after_nak: bool,
    /// The last clock pulse is an ACK of the target, which holds SDA low until SCL falls.
    is_in_target_ack: bool,
}

impl OpenTransfer {
    fn take(&mut self, seen: Seen) {
        let is_write = self.address_byte.is_some_and(|address| address & 1 == 0);
        self.is_in_target_ack = false;
        match seen {
            Seen::Byte(value) => {
                self.address_byte.get_or_insert(value);
                self.byte_count += 1;
                self.score += 1;
                self.has_ones |= value != 0;
            }
            Seen::Ack(true) => {
                self.is_acknowledged |= self.byte_count == 1;
                self.is_in_target_ack = is_write || self.byte_count == 1;
                self.has_ack_after_nak |= self.has_final_nak;
                self.score += 1;
            }
            Seen::Ack(false) => self.has_final_nak |= is_write || self.byte_count > 1,
            Seen::FirstBit | Seen::Start { .. } | Seen::Stop { .. } => {}
        }
    }
}

/// One pair of signals, and how well it has behaved as SCL and SDA.
#[derive(Clone, Default)]
struct Trial {
    scl: usize,
    sda: usize,
    decoder: Decoder,
    open: Option<OpenTransfer>,
    transfers: usize,
    faults: usize,
    score: usize,
    from_controller: usize,
    /// Transfers with a START, an acknowledged address, at least one data byte, and a STOP or a repeated START.
    framed_transfers: usize,
    /// The faults with no clock pulse after the START, as when both wires rise at power-up.
    empty_transfers: usize,
    is_scl_high: bool,
    /// The rising edges of SCL since the last START or STOP.
    pulse_count: usize,
    has_stop: bool,
}

impl Trial {
    fn step(&mut self, bits: u64, controller: u8) {
        let levels = Levels::of(bits, self.scl, self.sda);
        if levels.scl && !self.is_scl_high {
            self.pulse_count += 1;
            // SCL stays high between a STOP and the next START, though some masters pulse it once.
            self.faults +=
                usize::from(self.has_stop && self.open.is_none() && self.pulse_count == 2);
        }
        self.is_scl_high = levels.scl;
        match (self.decoder.step(levels), &mut self.open) {
            (Some(Seen::Start { broken }), _) => {
                // A repeated START needs a clock pulse of its own, after the ninth.
                self.close(broken || self.pulse_count.is_multiple_of(9), controller);
                self.open = Some(OpenTransfer::default());
                self.pulse_count = 0;
            }
            (Some(Seen::Stop { broken }), open) => {
                let is_impossible = open.as_ref().is_some_and(|open| open.is_in_target_ack);
                self.close(broken || is_impossible, controller);
                (self.has_stop, self.pulse_count) = (true, 0);
            }
            (Some(seen), Some(open)) => open.take(seen),
            _ => {}
        }
    }

    fn close(&mut self, broken: bool, controller: u8) {
        let Some(open) = self.open.take() else {
            return;
        };
        self.empty_transfers += usize::from(self.pulse_count == 0);
        let is_poll = !open.is_acknowledged && self.pulse_count == PULSES_OF_PADDED_POLL;
        let is_valid = open.has_ones && (!broken || is_poll) && !open.has_ack_after_nak;
        // An interrupt or a chip select stays low through a transfer, which reads as zeros. A few
        // devices do answer at address 0, so such a transfer counts a little if it has a 1 in it.
        let Some(address) = open.address_byte.filter(|_| is_valid) else {
            self.faults += 1;
            return;
        };
        self.transfers += 1;
        self.framed_transfers += usize::from(
            open.is_acknowledged
                && open.score > ADDRESS_SCORE
                && DEVICE_ADDRESS_BYTES.contains(&address),
        );
        self.score += if address == 0 { 1 } else { open.score };
        if address >> 1 == controller {
            self.from_controller += open.score;
        }
    }

    fn is_bus(&self) -> bool {
        self.transfers > 0 && self.score > self.faults && self.transfers * 4 > self.faults
    }

    /// Says whether the pair is a bus, now that the waveform has ended. Two wires of SPI can look
    /// like one endless transfer, so a cut transfer counts only if it has the controller's address.
    fn finish(&mut self, controller: u8) -> bool {
        // Without the controller's address, other protocols are told apart by their broken framing.
        let is_framed =
            self.framed_transfers + self.empty_transfers > self.faults && self.framed_transfers > 0;
        let was_bus = self.is_bus() && (is_framed || self.is_certain());
        self.close(false, controller);
        was_bus || self.is_bus() && self.has_controller()
    }

    /// One byte in 128 has the controller's address by chance, so its transfers must outweigh the faults.
    fn has_controller(&self) -> bool {
        self.from_controller > ADDRESS_SCORE * self.faults
    }

    /// Other protocols can look like a few transfers, or like many transfers of which some break.
    fn is_certain(&self) -> bool {
        self.has_controller() || self.transfers > 2 + self.faults * 8
    }
}

pub fn find(recording: &mut Recording, controller: u8) -> Result<Found, Error> {
    let header = &recording.header;
    let mut bits = header.bits(WIDEST_VECTOR);
    let is_named = |bit: &Bit| {
        let name = header.path(*bit).to_ascii_lowercase();
        name.contains("scl") || name.contains("sda")
    };
    bits.sort_by_cached_key(|bit| !is_named(bit));
    for bits in bits.chunks(BITS_PER_PASS).take(MAX_PASSES) {
        let buses = try_pairs(recording, bits, controller)?;
        // Of equal pairs, the first is taken, and named signals come first.
        let best = buses
            .iter()
            .rev()
            .max_by_key(|trial| (trial.from_controller, trial.score));
        if let Some(best) = best {
            let is_apart = |trial: &Trial| {
                ![trial.scl, trial.sda]
                    .iter()
                    .any(|wire| [best.scl, best.sda].contains(wire))
            };
            return Ok(Found {
                wires: [bits[best.scl], bits[best.sda]],
                is_certain: best.is_certain(),
                has_rival: buses
                    .iter()
                    .any(|trial| is_apart(trial) && trial.score != best.score),
            });
        }
    }
    Err(Error::NoBus)
}

/// The pairs that behave as a bus.
fn try_pairs(recording: &mut Recording, bits: &[Bit], controller: u8) -> Result<Vec<Trial>, Error> {
    let (mut trials, mut before) = (Vec::<Trial>::new(), None);
    // For each signal, the clocks that it has been tried against. A pair is first followed at a START.
    let mut tried = vec![0u64; bits.len()];
    recording.steps(bits, |step| {
        let now = levels(&step);
        let Some(before) = before.replace(now) else {
            return ControlFlow::Continue(());
        };
        let all = u64::MAX >> (64 - bits.len());
        for sda in set_bits(before & !now & all) {
            for scl in set_bits(now & all & !tried[sda]) {
                let mut trial = Trial {
                    scl,
                    sda,
                    ..Trial::default()
                };
                trial.step(before, controller);
                trials.push(trial);
            }
            tried[sda] |= now;
        }
        let (changed, mut enough) = (before ^ now, false);
        trials.retain_mut(|trial| {
            if (changed >> trial.scl | changed >> trial.sda) & 1 == 1 {
                trial.step(now, controller);
                enough |= trial.is_bus()
                    && (trial.from_controller > ENOUGH_BYTES || trial.score > 10 * ENOUGH_BYTES);
            }
            trial.faults < ENOUGH_FAULTS || trial.is_bus()
        });
        if enough {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    })?;
    trials.retain_mut(|trial| trial.finish(controller));
    trials.sort_by_key(|trial| trial.scl + trial.sda);
    Ok(trials)
}
