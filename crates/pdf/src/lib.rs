//! Opens a PDF within fixed limits, extracts its glyphs and rulings, and renders its pages.

mod cmaps;
mod extract;
mod limits;
mod render;

pub use limits::{MAX_CONTENT_BYTES, MAX_PAGE_COUNT, MAX_STREAM_BYTES};
pub use render::Bitmap;

use hayro::hayro_interpret::InterpreterCache;
use hayro::hayro_syntax::object::{Dict, Name, Object};
use hayro::hayro_syntax::page::Page;
use hayro::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use limits::ContentBudget;
use panelsheet_datasheet::layout::{self, PageContent};
use panelsheet_datasheet::{Reading, read_pages};

/// Readers accept a header anywhere in this prefix of the file.
const HEADER_SEARCH_BYTES: usize = 1024;
/// Bit 5 of the encryption dictionary's `P` entry (ISO 32000-1, table 22).
const COPY_PERMISSION: i64 = 1 << 4;

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("The PDF is protected by a password. Give the password to read it.")]
    PasswordMissing,
    #[error("The password does not open this PDF.")]
    PasswordWrong,
    #[error("The PDF uses an unsupported kind of encryption. Print it to a new PDF, and use that.")]
    UnsupportedEncryption,
    #[error("The PDF is damaged or incomplete, and cannot be opened. Download it again.")]
    Damaged,
    #[error("The page number is {page}; expected 1 to {page_count}.")]
    PageOutOfRange { page: u32, page_count: usize },
    #[error("{0}")]
    LimitExceeded(String),
}

pub fn is_pdf(bytes: &[u8]) -> bool {
    let prefix = &bytes[..bytes.len().min(HEADER_SEARCH_BYTES)];
    prefix.windows(5).any(|window| window == b"%PDF-")
}

pub struct Document {
    pdf: Pdf,
    pub is_copy_restricted: bool,
}

impl Document {
    pub fn open(bytes: Vec<u8>, password: Option<&str>) -> Result<Self, Error> {
        limits::check_structure_streams(&bytes)?;
        let password = password.unwrap_or_default();
        let pdf = Pdf::new_with_password(bytes, password).map_err(|error| match error {
            LoadPdfError::Decryption(DecryptionError::PasswordProtected) if password.is_empty() => {
                Error::PasswordMissing
            }
            LoadPdfError::Decryption(DecryptionError::PasswordProtected) => Error::PasswordWrong,
            LoadPdfError::Decryption(_) => Error::UnsupportedEncryption,
            LoadPdfError::Invalid => Error::Damaged,
        })?;
        limits::check_page_count(pdf.pages().len())?;
        let mut is_copy_restricted = false;
        for object in pdf.objects() {
            match object {
                Object::Stream(stream) if !limits::is_image(&stream) => {
                    limits::check_stream(&stream)?
                }
                Object::Dict(dict) => is_copy_restricted |= forbids_copying(&dict),
                _ => {}
            }
        }
        Ok(Self {
            pdf,
            is_copy_restricted,
        })
    }

    pub fn page_count(&self) -> usize {
        self.pdf.pages().len()
    }

    /// `report_progress` gets the fraction of the pages that have been read.
    pub fn read_datasheet(&self, mut report_progress: impl FnMut(f64)) -> Result<Reading, Error> {
        let mut pages = Vec::new();
        self.extract_pages(|content| {
            pages.push(layout::Page::from_content(content));
            report_progress(pages.len() as f64 / self.page_count() as f64);
        })?;
        Ok(read_pages(&pages, self.is_copy_restricted))
    }

    /// Passes each page to `consume` in order, so that only one page's glyphs are in memory.
    pub fn extract_pages(&self, mut consume: impl FnMut(PageContent)) -> Result<(), Error> {
        let cache = InterpreterCache::new();
        let mut budget = ContentBudget::default();
        for page in self.pdf.pages().iter() {
            budget.charge_page(page)?;
            let content = extract::extract_page(page, &cache);
            budget.charge_glyphs(content.glyphs.len())?;
            consume(content);
        }
        Ok(())
    }

    /// `page` counts from 1, and `width` is in pixels.
    pub fn render_page(&self, page: u32, width: u32) -> Result<(Bitmap, PageContent), Error> {
        let page = self.get_page(page)?;
        ContentBudget::default().charge_page(page)?;
        limits::check_images(page)?;
        let content = extract::extract_page(page, &InterpreterCache::new());
        Ok((render::render_page(page, width), content))
    }

    fn get_page(&self, page: u32) -> Result<&Page<'_>, Error> {
        let found = page
            .checked_sub(1)
            .and_then(|index| self.pdf.pages().get(index as usize));
        found.ok_or(Error::PageOutOfRange {
            page,
            page_count: self.page_count(),
        })
    }
}

/// hayro does not expose the trailer, so the encryption dictionary is recognised by its filter.
fn forbids_copying(dict: &Dict) -> bool {
    dict.get::<Name>(b"Filter")
        .is_some_and(|filter| filter.as_str() == "Standard")
        && dict
            .get::<f64>(b"P")
            .is_some_and(|flags| flags as i64 & COPY_PERMISSION == 0)
}
