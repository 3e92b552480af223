//! The jobs that the label page gives its worker.

use super::{decoder, read_list, scan_photo};
use crate::Worker;
use panelsheet_barcodes::{Draw, Grey, Scan, Symbology};
use panelsheet_base::setting;
use panelsheet_jobs::Run;
use panelsheet_jobs::{JsBytes, Packed};
use panelsheet_label::{self as label, Codebook, ListOptions, MAX_LIST_BYTES, Shipment, Survey};
use panelsheet_label_jobs::{
    DrawSample, ExportShipment, FileReply, ListReply, ReadFile, ScanFrame, SurveyShipment,
};
use panelsheet_pictures::compute_luminance;
use panelsheet_worker::{parts, picture};
use wasm_bindgen::JsError;

impl Run<ScanFrame> for Worker {
    fn run(job: ScanFrame) -> Result<Vec<String>, JsError> {
        let rgba = job
            .rgba
            .read("The camera's picture", picture::MAX_FILE_BYTES)?;
        let pixels: Vec<u8> = rgba
            .as_chunks()
            .0
            .iter()
            .copied()
            .map(compute_luminance)
            .collect();
        let width = job.width as usize;
        let height = pixels.len().checked_div(width).unwrap_or(0);
        parts::call(&Scan(Grey {
            width,
            height,
            pixels,
        }))
    }
}

impl Run<ReadFile> for Worker {
    fn run(job: ReadFile) -> Result<FileReply, JsError> {
        let file = job.file.read("The file", MAX_LIST_BYTES)?;
        if label::is_photo(&file, &job.name) {
            return scan_photo(file).map(FileReply::Photo);
        }
        let codebook = Codebook::new(job.catalog.0);
        let options = ListOptions {
            file_name: &job.name,
            only_column: job.only_column,
            is_scan_log: job.is_scan_log,
        };
        let list = read_list(file, options, decoder(&codebook))?;
        Ok(FileReply::List(ListReply {
            entries: list.shipment.as_text().to_owned(),
            columns: list.columns,
            findings: list.findings,
        }))
    }
}

impl Run<SurveyShipment> for Worker {
    fn run(job: SurveyShipment) -> Result<Packed<Survey>, JsError> {
        let SurveyShipment(table) = job;
        let mut shipment = Shipment::from_text(&table.entries)?;
        shipment.has_pictures = table.has_pictures;
        let codebook = Codebook::new(table.catalog.0);
        Ok(label::survey(&shipment, table.order, decoder(&codebook)).into())
    }
}

impl Run<ExportShipment> for Worker {
    fn run(job: ExportShipment) -> Result<JsBytes, JsError> {
        let ExportShipment(table) = job;
        let shipment = Shipment::from_text(&table.entries)?;
        let codebook = Codebook::new(table.catalog.0);
        let csv = label::to_csv(&shipment, table.order, decoder(&codebook));
        Ok(JsBytes::blob(csv.as_bytes()))
    }
}

impl Run<DrawSample> for Worker {
    fn run(job: DrawSample) -> Result<String, JsError> {
        let symbology = setting::choice("symbology", &job.symbology, &Symbology::NAMES)
            .map_err(|refusal| JsError::new(&refusal))?;
        let code = job.code;
        Ok(parts::call(&Draw { code, symbology })??)
    }
}
