//! An FST file inside one gzip stream, as GHDL and nvc write it. Only one block is in memory at a time.

use super::bytes::{Block, Bytes};
use super::unpack::{self, CANNOT_UNPACK};
use super::{SKIP, VALUE_KINDS};
use crate::{Error, Source};
use flate2::read::GzDecoder;
use std::io::{self, Read, Seek, SeekFrom};

/// The limit of a file that is not wrapped. It bounds the time that unpacking takes.
const MAX_FILE_BYTES: u64 = 16 << 30;
/// A block's type and length.
const HEAD_BYTES: u64 = 9;

/// The blocks of the wrapped file, in order.
pub struct WrappedBlocks<R> {
    decoder: GzDecoder<R>,
    remaining_bytes: u64,
}

impl<'a, 's> WrappedBlocks<&'a mut Source<'s>> {
    pub fn new(source: &'a mut Source<'s>, wrapper: &Block) -> Result<Self, Error> {
        let remaining_bytes = Bytes(&wrapper.read(source, 0, 8)?).fixed()?;
        if remaining_bytes > MAX_FILE_BYTES {
            return Err(Error::LargeFst(MAX_FILE_BYTES >> 30));
        }
        source.seek(SeekFrom::Start(wrapper.start + 8))?;
        Ok(Self {
            decoder: GzDecoder::new(source),
            remaining_bytes,
        })
    }
}

impl<R: Read> WrappedBlocks<R> {
    /// Returns a file of all blocks that hold no values. This tests the checksum too.
    pub fn read_declarations(mut self) -> Result<Vec<u8>, Error> {
        let mut file = Vec::new();
        while let Some((kind, length)) = self.read_head()? {
            if VALUE_KINDS.contains(&kind) {
                self.copy_bytes(length, &mut io::sink())?;
            } else {
                unpack::allowed(file.len() as u64 + HEAD_BYTES + length)?;
                file.push(kind);
                file.extend((length + 8).to_be_bytes());
                self.copy_bytes(length, &mut file)?;
            }
        }
        self.copy_bytes(self.remaining_bytes, &mut io::sink())?;
        match self.decoder.read(&mut [0]) {
            Ok(0) => Ok(file),
            _ => Err(CANNOT_UNPACK),
        }
    }

    /// Returns the next block of values, and its content.
    pub fn read_value_block(&mut self) -> Result<Option<(Block, Vec<u8>)>, Error> {
        while let Some((kind, length)) = self.read_head()? {
            if VALUE_KINDS.contains(&kind) {
                let mut content = Vec::with_capacity(unpack::allowed(length)?);
                self.copy_bytes(length, &mut content)?;
                return Ok(Some((
                    Block {
                        kind,
                        start: 0,
                        length,
                    },
                    content,
                )));
            }
            self.copy_bytes(length, &mut io::sink())?;
        }
        Ok(None)
    }

    /// Returns the type of the next block, and the length of its content.
    fn read_head(&mut self) -> Result<Option<(u8, u64)>, Error> {
        if self.remaining_bytes == 0 {
            return Ok(None);
        }
        let mut head = Vec::new();
        self.copy_bytes(HEAD_BYTES, &mut head)?;
        // A block's length counts its own eight bytes.
        let length = Bytes(&head[1..]).fixed()?.checked_sub(8);
        match length.filter(|&length| length <= self.remaining_bytes) {
            Some(length) => Ok(Some((head[0], length))),
            None if head[0] == SKIP => Ok(None),
            None => Err(Error::Fst("it ends inside a block")),
        }
    }

    fn copy_bytes(&mut self, byte_count: u64, output: &mut dyn io::Write) -> Result<(), Error> {
        self.remaining_bytes = self
            .remaining_bytes
            .checked_sub(byte_count)
            .ok_or(CANNOT_UNPACK)?;
        match io::copy(&mut (&mut self.decoder).take(byte_count), output) {
            Ok(copied) if copied == byte_count => Ok(()),
            _ => Err(CANNOT_UNPACK),
        }
    }
}
