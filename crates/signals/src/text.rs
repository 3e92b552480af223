//! A text file as UTF-8, however it was saved.

use crate::{OPENING_BYTES, Source};
use encoding_rs::{Decoder, UTF_8};
use panelsheet_base::text::detect_encoding;
use std::io::{self, Cursor, Read, Seek, SeekFrom};

const CHUNK_BYTES: u64 = 1 << 16;

pub struct Text<'a> {
    source: Source<'a>,
    decoder: Decoder,
    bom_length: usize,
    decoded: Cursor<String>,
}

impl<'a> Text<'a> {
    pub fn new(mut source: Source<'a>) -> io::Result<Self> {
        let mut prefix = Vec::new();
        (&mut source)
            .take(OPENING_BYTES as u64)
            .read_to_end(&mut prefix)?;
        let (encoding, bom_length) = detect_encoding(&prefix, false);
        let mut text = Self {
            source,
            decoder: encoding.new_decoder_without_bom_handling(),
            bom_length,
            decoded: Cursor::default(),
        };
        text.restart()?;
        Ok(text)
    }

    pub fn restart(&mut self) -> io::Result<()> {
        self.decoder = self.decoder.encoding().new_decoder_without_bom_handling();
        self.decoded = Cursor::default();
        let start = SeekFrom::Start(self.bom_length as u64);
        self.source.seek(start).map(drop)
    }

    /// The line that holds a byte, from 1. This reads the file again, so it is only for errors.
    pub fn line_at(&mut self, offset: u64) -> io::Result<u64> {
        self.restart()?;
        let (mut before, mut piece) = (self.take(offset), vec![0; 1 << 16]);
        let mut line = 1;
        loop {
            match before.read(&mut piece)? {
                0 => return Ok(line),
                count => {
                    line += piece[..count].iter().filter(|&&byte| byte == b'\n').count() as u64
                }
            }
        }
    }
}

impl Read for Text<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.decoder.encoding() == UTF_8 {
            return self.source.read(out);
        }
        if self.decoded.position() == self.decoded.get_ref().len() as u64 {
            let mut chunk = Vec::new();
            (&mut self.source)
                .take(CHUNK_BYTES)
                .read_to_end(&mut chunk)?;
            let capacity = self.decoder.max_utf8_buffer_length(chunk.len());
            let mut decoded = String::with_capacity(capacity.ok_or(io::ErrorKind::OutOfMemory)?);
            // `capacity` covers the worst case, so the decoder consumes the whole chunk.
            let _ = self.decoder.decode_to_string(&chunk, &mut decoded, false);
            self.decoded = Cursor::new(decoded);
        }
        self.decoded.read(out)
    }
}

/// The length of a unit of time, such as `ns` or `nanoseconds`.
pub fn unit_seconds(unit: &str) -> Option<f64> {
    panelsheet_base::timestamp::parse_unit(unit).map(f64::recip)
}

/// Splits `10 ps` or `400MHz` into a number above zero and its unit.
pub fn quantity(text: &str) -> Option<(f64, &str)> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let number: f64 = number.trim().parse().ok()?;
    (number > 0.0 && number.is_finite()).then_some((number, unit.trim()))
}

/// A sample rate as sigrok writes it.
pub fn hertz(text: &str) -> Option<f64> {
    let (number, unit) = quantity(text)?;
    let scale = match unit.to_lowercase().trim_end_matches("hz") {
        "" => 1.0,
        "k" => 1e3,
        "m" => 1e6,
        "g" => 1e9,
        _ => return None,
    };
    Some(number * scale)
}
