//! The compression methods of FST. The file always states the unpacked length.

use super::bytes::Bytes;
use crate::Error;
use flate2::bufread::{GzDecoder, ZlibDecoder};
use std::io::Read;

/// The usual writer closes a block when its buffer holds 128 MB.
pub const MAX_UNPACKED_BYTES: usize = 160 << 20;
pub const CANNOT_UNPACK: Error = Error::Fst("a block cannot be unpacked");

pub fn allowed(length: u64) -> Result<usize, Error> {
    let length = usize::try_from(length).ok();
    let length = length.filter(|&length| length <= MAX_UNPACKED_BYTES);
    length.ok_or(Error::LargeFstBlock(MAX_UNPACKED_BYTES >> 20))
}

fn inflate(mut decoder: impl Read, length: u64) -> Result<Vec<u8>, Error> {
    let mut bytes = vec![0; allowed(length)?];
    decoder.read_exact(&mut bytes).or(Err(CANNOT_UNPACK))?;
    // Reading on to the end tests the checksum.
    match decoder.read(&mut [0]) {
        Ok(0) => Ok(bytes),
        _ => Err(CANNOT_UNPACK),
    }
}

pub fn gzip(packed: &[u8], length: u64) -> Result<Vec<u8>, Error> {
    inflate(GzDecoder::new(packed), length)
}

pub fn zlib(packed: &[u8], length: u64) -> Result<Vec<u8>, Error> {
    inflate(ZlibDecoder::new(packed), length)
}

/// A table is stored as it is where packing would not make it shorter.
pub fn table(packed: &[u8], length: u64) -> Result<Vec<u8>, Error> {
    if packed.len() as u64 == length {
        return Ok(packed.to_vec());
    }
    zlib(packed, length)
}

pub fn lz4(packed: &[u8], length: u64) -> Result<Vec<u8>, Error> {
    let mut bytes = vec![0; allowed(length)?];
    match lz4_flex::block::decompress_into(packed, &mut bytes) {
        Ok(count) if count == bytes.len() => Ok(bytes),
        _ => Err(CANNOT_UNPACK),
    }
}

/// FastLZ, levels 1 and 2: each instruction copies new bytes, or repeats earlier ones.
pub fn fastlz(packed: &[u8], length: u64) -> Result<Vec<u8>, Error> {
    const FARTHEST_SHORT_DISTANCE: usize = 8191;
    let length = allowed(length)?;
    let (mut packed, mut bytes) = (Bytes(packed), Vec::with_capacity(length));
    let first = packed.byte()?;
    let (level_two, mut instruction) = (first >> 5 == 1, usize::from(first & 31));
    loop {
        let (mut count, low_bits) = (instruction >> 5, instruction & 31);
        if count == 0 {
            bytes.extend(packed.take(low_bits + 1)?);
        } else {
            let mut is_longer = count == 7;
            while is_longer && count <= length {
                let more = packed.byte()?;
                count += usize::from(more);
                is_longer = level_two && more == 255;
            }
            let mut distance = low_bits << 8 | usize::from(packed.byte()?);
            if level_two && distance == FARTHEST_SHORT_DISTANCE {
                distance += usize::from(packed.byte()?) << 8 | usize::from(packed.byte()?);
            }
            let from = bytes.len().checked_sub(distance + 1);
            let from = from.filter(|_| bytes.len() + count <= length);
            let from = from.ok_or(CANNOT_UNPACK)?;
            for at in from..from + count + 2 {
                bytes.push(bytes[at]);
            }
        }
        if bytes.len() >= length {
            return (bytes.len() == length)
                .then_some(bytes)
                .ok_or(CANNOT_UNPACK);
        }
        instruction = packed.byte()?.into();
    }
}
