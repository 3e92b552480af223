//! The datasheet page's jobs.

use crate::{Error, Worker, read_file};
use panelsheet_datasheet::MAX_FILE_BYTES;
use panelsheet_datasheet::layout::Page;
use panelsheet_datasheet_jobs::{ReadDatasheet, ReadReply, RenderPage, RenderedPage};
use panelsheet_jobs::{JobResult, Packed, Run};
use panelsheet_pdf::Document;
use panelsheet_pdf::Error::{PasswordMissing, PasswordWrong};

const FILE_LABEL: &str = "The datasheet";

impl Run<ReadDatasheet> for Worker {
    fn run(job: ReadDatasheet) -> JobResult<ReadDatasheet> {
        let bytes = job.file.read(FILE_LABEL, MAX_FILE_BYTES)?;
        Ok(Packed(match read_file(bytes, job.password.as_deref()) {
            Err(Error::Pdf(error @ (PasswordMissing | PasswordWrong))) => {
                ReadReply::PasswordRequired(error.to_string())
            }
            result => ReadReply::Reading(Box::new(result?)),
        }))
    }
}

impl Run<RenderPage> for Worker {
    fn run(job: RenderPage) -> JobResult<RenderPage> {
        let document = Document::open(
            job.file.read(FILE_LABEL, MAX_FILE_BYTES)?,
            job.password.as_deref(),
        )?;
        let (bitmap, content) = document.render_page(job.page, job.width)?;
        Ok(RenderedPage {
            width: bitmap.width,
            height: bitmap.height,
            pixels: bitmap.pixels[..].into(),
            cells: Packed(Page::from_content(content).list_cells(document.is_copy_restricted)),
        })
    }
}
