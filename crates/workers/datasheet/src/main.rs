//! `readDatasheet`, and the datasheet page's jobs. This is the only module that links the PDF reader.

mod api;
mod page;

use panelsheet_base::text;
use panelsheet_datasheet::{self as datasheet, Reading};
use panelsheet_pdf as pdf;
use panelsheet_worker::js;

panelsheet_worker::worker!(declare: api::declare, dispatch: panelsheet_datasheet_jobs::dispatch);

#[derive(Debug, thiserror::Error)]
enum Error {
    #[error(transparent)]
    Pdf(#[from] pdf::Error),
    #[error(transparent)]
    Text(#[from] datasheet::TextError),
}

fn read_file(bytes: Vec<u8>, password: Option<&str>) -> Result<Reading, Error> {
    if pdf::is_pdf(&bytes) {
        return Ok(pdf::Document::open(bytes, password)?.read_datasheet(js::progress)?);
    }
    Ok(datasheet::read_text(&text::decode(&bytes))?)
}
