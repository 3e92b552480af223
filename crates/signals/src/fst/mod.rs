//! GTKWave's Fast Signal Trace: a list of blocks, each with a type and a length.
//!
//! The `fst-reader` crate, which `wellen` uses too, is not used. It panics on a damaged file and
//! allocates whatever size the file names, and in WebAssembly either one ends the program.

mod bytes;
mod hierarchy;
mod unpack;
mod values;
mod wrapper;

use crate::{Batch, Body, Error, Header, Kind, Recording, Source};
use bytes::{Block, Bytes};
use std::io::{Cursor, Seek, SeekFrom};
use wrapper::WrappedBlocks;

const HEADER: u8 = 0;
const VALUES: u8 = 1;
const GEOMETRY: u8 = 3;
const HIERARCHY_GZIP: u8 = 4;
const VALUES_WITH_ALIASES: u8 = 5;
const HIERARCHY_LZ4: u8 = 6;
const HIERARCHY_LZ4_TWICE: u8 = 7;
const VALUES_WITH_SIGNED_ALIASES: u8 = 8;
const VALUE_KINDS: [u8; 3] = [VALUES, VALUES_WITH_ALIASES, VALUES_WITH_SIGNED_ALIASES];
const GZIP_WRAPPER: u8 = 254;
/// A block that was still being written.
const SKIP: u8 = 255;

const HEADER_LENGTH: u64 = 329;
/// Where the header holds the power of ten of its time unit.
const TIME_EXPONENT_AT: u64 = 64;

pub fn recognise(opening: &[u8]) -> bool {
    match opening {
        [HEADER, rest @ ..] => rest.starts_with(&HEADER_LENGTH.to_be_bytes()),
        [GZIP_WRAPPER, rest @ ..] => rest.get(16..18) == Some(&[0x1f, 0x8b]),
        _ => false,
    }
}

struct Fst<'a> {
    source: Source<'a>,
    /// The blocks of values, or the one block that wraps the whole file.
    blocks: Vec<Block>,
    /// The bytes that each channel takes in a block's first values: one for each bit.
    widths: Vec<u32>,
}

pub fn open(mut source: Source) -> Result<Recording, Error> {
    let mut blocks = list_blocks(&mut source)?;
    let (header, widths) = match find_wrapper(&blocks) {
        Some(wrapper) => {
            let declarations = WrappedBlocks::new(&mut source, wrapper)?.read_declarations()?;
            let mut declarations: Source = Box::new(Cursor::new(declarations));
            let blocks = list_blocks(&mut declarations)?;
            read_header(&mut declarations, &blocks)?
        }
        None => {
            let declarations = read_header(&mut source, &blocks)?;
            blocks.retain(|block| VALUE_KINDS.contains(&block.kind));
            declarations
        }
    };
    let body = Fst {
        source,
        blocks,
        widths,
    };
    Ok(Recording::new(header, body))
}

fn find_wrapper(blocks: &[Block]) -> Option<&Block> {
    blocks.first().filter(|block| block.kind == GZIP_WRAPPER)
}

/// Also returns the width of each channel.
fn read_header(source: &mut Source, blocks: &[Block]) -> Result<(Header, Vec<u32>), Error> {
    let find = |kinds: &[u8], problem| {
        let block = blocks.iter().find(|block| kinds.contains(&block.kind));
        block.ok_or(Error::Fst(problem))
    };
    let mut header = Header::new(Kind::Fst);
    let exponent = find(&[HEADER], "it has no header")?.read(source, TIME_EXPONENT_AT, 1)?;
    header.tick_seconds = Some(10_f64.powi((exponent[0] as i8).into()));

    let geometry = find(&[GEOMETRY], "it has no list of signal widths")?;
    let widths = hierarchy::widths(&geometry.read_all(source)?)?;
    let kinds = [HIERARCHY_GZIP, HIERARCHY_LZ4, HIERARCHY_LZ4_TWICE];
    let names = find(&kinds, "it has no list of signal names")?;
    let packed = names.read_all(source)?;
    hierarchy::declare(names.kind, &packed, &widths, &mut header)?;
    Ok((header, widths))
}

fn list_blocks(source: &mut Source) -> Result<Vec<Block>, Error> {
    let length = source.seek(SeekFrom::End(0))?;
    let file = Block {
        kind: HEADER,
        start: 0,
        length,
    };
    let (mut blocks, mut at) = (Vec::new(), 0);
    while at < file.length {
        let head = file.read(source, at, 9)?;
        // A block's length counts its own eight bytes.
        let (kind, length) = (head[0], Bytes(&head[1..]).fixed()?.checked_sub(8));
        let start = at + 9;
        match length.filter(|&length| length <= file.length - start) {
            None if kind == SKIP => break,
            None => return Err(Error::Fst("it ends inside a block")),
            Some(length) => {
                blocks.push(Block {
                    kind,
                    start,
                    length,
                });
                at = start + length;
            }
        }
    }
    Ok(blocks)
}

impl Body for Fst<'_> {
    fn read(&mut self, wanted: &[bool], batch: &mut Batch) -> Result<u64, Error> {
        let (mut now, widths) = (None, &self.widths);
        if let Some(wrapper) = find_wrapper(&self.blocks) {
            let mut blocks = WrappedBlocks::new(&mut self.source, wrapper)?;
            while !batch.stopped
                && let Some((block, content)) = blocks.read_value_block()?
            {
                let mut source: Source = Box::new(Cursor::new(content));
                let values = values::Values {
                    source: &mut source,
                    block: &block,
                    widths,
                    wanted,
                };
                now = Some(values.read(now, batch)?);
            }
            return Ok(now.unwrap_or(0));
        }
        for block in &self.blocks {
            if !batch.stopped {
                let values = values::Values {
                    source: &mut self.source,
                    block,
                    widths,
                    wanted,
                };
                now = Some(values.read(now, batch)?);
            }
        }
        Ok(now.unwrap_or(0))
    }
}
