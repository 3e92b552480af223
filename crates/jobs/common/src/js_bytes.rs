use js_sys::{Array, ArrayBuffer, Uint8Array};
use panelsheet_base::number::format_size_and_limit;
use serde::{Deserialize, Serialize};
use std::io::{self, Read, Seek, SeekFrom};
use wasm_bindgen::prelude::*;

/// Each read of a file has a fixed cost, so a file is read in pieces of at least this size.
const PIECE_BYTES: u64 = 4 << 20;

#[wasm_bindgen]
extern "C" {
    type Blob;
    #[wasm_bindgen(constructor)]
    fn new(parts: &Array) -> Blob;
    #[wasm_bindgen(method, getter)]
    fn size(this: &Blob) -> f64;
    #[wasm_bindgen(method)]
    fn slice(this: &Blob, start: f64, end: f64) -> Blob;

    /// `{ size, read(offset, length) }`, which lets Node stream a file.
    type PieceSource;
    #[wasm_bindgen(method, getter, js_name = read)]
    fn read_function(this: &PieceSource) -> JsValue;
    #[wasm_bindgen(method, catch)]
    fn read(this: &PieceSource, offset: f64, length: f64) -> Result<JsValue, JsValue>;

    type FileReaderSync;
    #[wasm_bindgen(constructor, catch)]
    fn new() -> Result<FileReaderSync, JsValue>;
    #[wasm_bindgen(method, catch, js_name = readAsArrayBuffer)]
    fn read(this: &FileReaderSync, blob: &Blob) -> Result<ArrayBuffer, JsValue>;
}

/// A `Uint8Array`, `File`, `Blob` or `{ size, read }` that stays in JavaScript's memory until it is read.
/// Only a worker can read a file. It cannot lie inside [`crate::Packed`] or a flattened struct.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct JsBytes(#[serde(with = "serde_wasm_bindgen::preserve")] pub JsValue);

impl From<&[u8]> for JsBytes {
    fn from(bytes: &[u8]) -> Self {
        Self(Uint8Array::from(bytes).into())
    }
}

impl JsBytes {
    pub fn new(array_or_file: impl Into<JsValue>) -> Self {
        Self(array_or_file.into())
    }

    /// For downloads: making a Blob of many megabytes would stall the page, so the worker does it.
    pub fn blob(bytes: &[u8]) -> Self {
        Self::new(Blob::new(&Array::of1(&Uint8Array::from(bytes))))
    }

    pub fn size(&self) -> u64 {
        match self.array() {
            Some(array) => array.length().into(),
            None => self.0.unchecked_ref::<Blob>().size() as u64,
        }
    }

    /// `None` for a file.
    pub fn array(&self) -> Option<&Uint8Array> {
        ArrayBuffer::is_view(&self.0).then(|| self.0.unchecked_ref())
    }

    /// All of the bytes. Past `max_len`, it refuses before reading any; `name` begins that message.
    pub fn read(&self, name: &str, max_len: usize) -> io::Result<Vec<u8>> {
        let size = self.size();
        if size > max_len as u64 {
            let size_and_limit = format_size_and_limit(size as f64, max_len as f64);
            let message = format!("{name} is {size_and_limit}.");
            return Err(io::Error::other(message));
        }
        Ok(self.piece(0, size)?.to_vec())
    }

    /// Reads piece by piece, for files that do not fit in wasm's memory.
    pub fn reader(&self) -> JsReader {
        JsReader {
            source: self.clone(),
            size: self.size(),
            position: 0,
            piece: Uint8Array::new_with_length(0),
            piece_start: 0,
        }
    }

    fn piece(&self, start: u64, end: u64) -> io::Result<Uint8Array> {
        if let Some(array) = self.array() {
            return Ok(array.subarray(start as u32, end as u32));
        }
        let source: &PieceSource = self.0.unchecked_ref();
        if source.read_function().is_function() {
            return read_piece(source, start, end - start);
        }
        let blob: &Blob = self.0.unchecked_ref();
        let slice = blob.slice(start as f64, end as f64);
        match FileReaderSync::new().and_then(|reader| reader.read(&slice)) {
            Ok(buffer) => Ok(Uint8Array::new(&buffer)),
            Err(_) => Err(io::Error::other(
                "The file could not be read. It may have been moved or changed. Choose it again.",
            )),
        }
    }
}

fn read_piece(source: &PieceSource, offset: u64, length: u64) -> io::Result<Uint8Array> {
    let problem = match source.read(offset as f64, length as f64) {
        Ok(piece) if ArrayBuffer::is_view(&piece) => return Ok(piece.unchecked_into()),
        Ok(_) => "file.read must return a Uint8Array.".to_owned(),
        Err(thrown) => {
            let cause = thrown
                .dyn_ref::<js_sys::Error>()
                .map(|error| error.message().into());
            format!(
                "The file could not be read. {}",
                cause.or(thrown.as_string()).unwrap_or_default()
            )
        }
    };
    Err(io::Error::other(problem))
}

/// Each read calls JavaScript, so ask for large blocks or wrap this in a `BufReader`.
pub struct JsReader {
    source: JsBytes,
    size: u64,
    position: u64,
    piece: Uint8Array,
    piece_start: u64,
}

impl Read for JsReader {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.position >= self.size {
            return Ok(0);
        }
        let held = self.piece_start..self.piece_start + u64::from(self.piece.length());
        if !held.contains(&self.position) {
            let end = self.size.min(self.position + PIECE_BYTES);
            self.piece = self.source.piece(self.position, end)?;
            self.piece_start = self.position;
        }
        let start = (self.position - self.piece_start) as u32;
        let count = (self.piece.length() - start).min(out.len() as u32);
        let wanted = self.piece.subarray(start, start + count);
        wanted.copy_to(&mut out[..count as usize]);
        self.position += u64::from(count);
        Ok(count as usize)
    }
}

impl Seek for JsReader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => self.size.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
