//! Bounds on what a PDF may expand to. hayro has none, so each is checked before hayro decodes the data.

use crate::Error;
use flate2::read::DeflateDecoder;
use hayro::hayro_syntax::Filter;
use hayro::hayro_syntax::content::TypedIter;
use hayro::hayro_syntax::content::ops::TypedInstruction;
use hayro::hayro_syntax::object::{Dict, Name, ObjectIdentifier, Stream};
use hayro::hayro_syntax::page::{Page, Resources};
use panelsheet_base::number::{grouped, show_bytes};
use panelsheet_datasheet::layout::MAX_PAGE_GLYPHS;
use std::collections::HashMap;
use std::io::Read;

pub const MAX_PAGE_COUNT: usize = 500;
/// The decoded size of one stream.
pub const MAX_STREAM_BYTES: usize = 128 << 20;
/// The drawing commands of all pages. A form counts each time that it is drawn.
pub const MAX_CONTENT_BYTES: usize = 256 << 20;
const MAX_GLYPH_COUNT: usize = 5_000_000;
const MAX_IMAGE_PIXELS: f64 = 150e6;
const MAX_FORM_DEPTH: usize = 32;
/// The fixed cost of drawing a form, as bytes of content.
const FORM_OVERHEAD_BYTES: usize = 256;
/// The highest compression ratio of Deflate.
const MAX_DEFLATE_RATIO: usize = 1032;
const MAX_DICTIONARY_BYTES: usize = 512;

pub fn check_page_count(page_count: usize) -> Result<(), Error> {
    match page_count {
        0 => Err(Error::Damaged),
        1..=MAX_PAGE_COUNT => Ok(()),
        _ => Err(Error::LimitExceeded(format!(
            "The PDF has {page_count} pages; the limit is {MAX_PAGE_COUNT}."
        ))),
    }
}

fn format_stream_error() -> Error {
    let limit = show_bytes(MAX_STREAM_BYTES as f64);
    Error::LimitExceeded(format!(
        "A compressed stream in the PDF expands to more than the limit of {limit}."
    ))
}

/// Decodes zlib data up to its end or its first error.
fn inflate(data: &[u8]) -> Result<Vec<u8>, Error> {
    let has_header = matches!(data, [method, flags, ..] if method & 15 == 8 && u16::from_be_bytes([*method, *flags]) % 31 == 0);
    let body = if has_header { &data[2..] } else { data };
    let mut decoded = Vec::new();
    // A damaged stream is used up to its error, so the error itself is irrelevant.
    let _ = DeflateDecoder::new(body)
        .take(MAX_STREAM_BYTES as u64 + 1)
        .read_to_end(&mut decoded);
    if decoded.len() > MAX_STREAM_BYTES {
        return Err(format_stream_error());
    }
    Ok(decoded)
}

/// Checks the object streams and cross-reference streams, which hayro decodes while it opens the file.
pub fn check_structure_streams(bytes: &[u8]) -> Result<(), Error> {
    let mut total_bytes = 0;
    for (index, _) in bytes.iter().enumerate().filter(|(_, byte)| **byte == b'/') {
        let rest = &bytes[index..];
        if !rest.starts_with(b"/ObjStm") && !rest.starts_with(b"/XRef") {
            continue;
        }
        let mut dictionary = rest.windows(6).take(MAX_DICTIONARY_BYTES);
        if let Some(offset) = dictionary.position(|window| window == b"stream") {
            total_bytes += inflate(rest[offset + 6..].trim_ascii_start())?.len();
        }
        if total_bytes > MAX_STREAM_BYTES {
            return Err(format_stream_error());
        }
    }
    Ok(())
}

fn has_subtype(stream: &Stream, subtype: &str) -> bool {
    stream
        .dict()
        .get::<Name>(b"Subtype")
        .is_some_and(|name| name.as_str() == subtype)
}

pub fn is_image(stream: &Stream) -> bool {
    has_subtype(stream, "Image")
}

pub fn check_stream(stream: &Stream) -> Result<(), Error> {
    let filters = stream.filters();
    let is_compression = |filter: &&Filter| {
        matches!(
            filter,
            Filter::FlateDecode | Filter::LzwDecode | Filter::RunLengthDecode
        )
    };
    let compression_count = filters.iter().filter(is_compression).count();
    if compression_count == 0 {
        return Ok(());
    }
    let mut data = stream.raw_data();
    if compression_count == 1 && data.len() < MAX_STREAM_BYTES / MAX_DEFLATE_RATIO {
        return Ok(());
    }
    let deflate_count = filters
        .iter()
        .take_while(|filter| matches!(filter, Filter::FlateDecode))
        .count();
    if deflate_count == compression_count {
        for _ in 0..deflate_count {
            data = inflate(&data)?.into();
        }
        return Ok(());
    }
    if compression_count > 1 {
        return Err(Error::LimitExceeded(
            "A stream in the PDF combines several compression filters; the limit is one.".into(),
        ));
    }
    match stream.decoded_data() {
        Ok(decoded) if decoded.len() > MAX_STREAM_BYTES => Err(format_stream_error()),
        _ => Ok(()),
    }
}

/// Checks the images in the page's own resources. Only rendering decodes them.
pub fn check_images(page: &Page) -> Result<(), Error> {
    let objects = &page.resources().x_objects;
    for image in objects
        .keys()
        .filter_map(|name| objects.get::<Stream>(&*name))
        .filter(is_image)
    {
        let get_length = |key: &[u8]| image.dict().get::<f64>(key).unwrap_or_default();
        let megapixels = get_length(b"Width") * get_length(b"Height") / 1e6;
        let limit = MAX_IMAGE_PIXELS / 1e6;
        if megapixels > limit {
            return Err(Error::LimitExceeded(format!(
                "An image on this page has {} megapixels; the limit is {limit}.",
                megapixels.ceil()
            )));
        }
        check_stream(&image)?;
    }
    Ok(())
}

/// Counts the work that the pages need, since the interpreter cannot be interrupted.
#[derive(Default)]
pub struct ContentBudget {
    content_bytes: usize,
    glyph_count: usize,
    form_costs: HashMap<ObjectIdentifier, usize>,
}

impl ContentBudget {
    pub fn charge_page(&mut self, page: &Page) -> Result<(), Error> {
        let cost =
            self.measure_content(page.page_stream().unwrap_or_default(), page.resources(), 0)?;
        self.content_bytes = self.content_bytes.saturating_add(cost);
        if self.content_bytes > MAX_CONTENT_BYTES {
            let limit = show_bytes(MAX_CONTENT_BYTES as f64);
            return Err(Error::LimitExceeded(format!(
                "The PDF's drawing commands expand to more than the limit of {limit}."
            )));
        }
        Ok(())
    }

    pub fn charge_glyphs(&mut self, page_glyph_count: usize) -> Result<(), Error> {
        self.glyph_count += page_glyph_count;
        if page_glyph_count <= MAX_PAGE_GLYPHS && self.glyph_count <= MAX_GLYPH_COUNT {
            return Ok(());
        }
        let (page_limit, limit) = (grouped(MAX_PAGE_GLYPHS), grouped(MAX_GLYPH_COUNT));
        Err(Error::LimitExceeded(format!(
            "The PDF has too much text; the limit is {page_limit} characters on a page and {limit} in all."
        )))
    }

    /// Returns the length of `content`, plus the cost of each form that it draws.
    fn measure_content(
        &mut self,
        content: &[u8],
        resources: &Resources,
        depth: usize,
    ) -> Result<usize, Error> {
        if depth > MAX_FORM_DEPTH {
            return Err(Error::LimitExceeded(format!(
                "The PDF's forms are nested deeper than the limit of {MAX_FORM_DEPTH}."
            )));
        }
        let get_form = |name: &Name| {
            resources
                .get_x_object(name)
                .filter(|stream| has_subtype(stream, "Form"))
        };
        let mut cost = content.len();
        if !resources
            .x_objects
            .keys()
            .any(|name| get_form(&name).is_some())
        {
            return Ok(cost);
        }
        let mut instructions = TypedIter::new(content);
        while let Some(instruction) = instructions.next() {
            if let TypedInstruction::XObject(operand) = instruction
                && let Some(form) = get_form(operand.0)
            {
                cost = cost.saturating_add(self.measure_form(&form, resources, depth)?);
            }
            if cost > MAX_CONTENT_BYTES {
                break;
            }
        }
        Ok(cost)
    }

    fn measure_form(
        &mut self,
        form: &Stream,
        inherited: &Resources,
        depth: usize,
    ) -> Result<usize, Error> {
        if let Some(cost) = self.form_costs.get(&form.obj_id()) {
            return Ok(*cost);
        }
        let own = form.dict().get::<Dict>(b"Resources").map(Resources::new);
        let content = form.decoded_data().unwrap_or_default();
        let cost = match &own {
            Some(own) => self.measure_content(&content, own, depth + 1)?,
            None => self.measure_content(&content, inherited, depth + 1)?,
        };
        let cost = cost.saturating_add(FORM_OVERHEAD_BYTES);
        self.form_costs.insert(form.obj_id(), cost);
        Ok(cost)
    }
}
