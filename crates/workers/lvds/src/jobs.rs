//! A picture's frame, its files, and what a panel shows of it with a fault.

use crate::Worker;
use panelsheet_jobs::JsBytes;
use panelsheet_jobs::Run;
use panelsheet_lvds::bundle::{self, Manifest};
use panelsheet_lvds::export::Export;
use panelsheet_lvds::faults::Fault;
use panelsheet_lvds::{self as lvds, Format, Options, Picture};
use panelsheet_lvds_jobs::{
    EncodeFrame, EncodedFrame, FrameFile, PictureFile, PictureSource, Sending, ShowFault,
    ShownFault, WriteFrame, WritePicture,
};
use panelsheet_lvds_worker as values;
use panelsheet_worker::js::progress;
use panelsheet_worker::picture;
use wasm_bindgen::prelude::*;

impl Run<EncodeFrame> for Worker {
    fn run(job: EncodeFrame) -> Result<EncodedFrame, JsError> {
        let (panel, options) = (&job.sending.panel, job.sending.options);
        let format = Format::new(panel, &options)?;
        let (rgba, notes) = match &job.source {
            PictureSource::Pattern(pattern) => (pattern.draw(format.width, format.height), vec![]),
            PictureSource::Fitted(rgba) => (rgba.read("rgba", format.rgba_bytes())?, vec![]),
            PictureSource::File(file) => {
                let file = file.read("The file", picture::MAX_FILE_BYTES)?;
                let fitted = picture::load(file, values::target(&format, options.fit))?;
                (fitted.picture.rgba, fitted.notes)
            }
        };
        let lanes = lvds::encode(&format, &rgba)?;
        let mut manifest = Manifest::new(panel, &format, &lanes);
        manifest.timing.clock_mhz = job.sending.clock_mhz;
        let page_has_it = matches!(job.source, PictureSource::Fitted(_));
        Ok(EncodedFrame {
            rgba: (!page_has_it).then(|| rgba[..].into()),
            lanes: (&lanes).into(),
            manifest,
            notes,
        })
    }
}

impl Run<WritePicture> for Worker {
    fn run(job: WritePicture) -> Result<JsBytes, JsError> {
        let picture = Picture {
            width: job.width,
            height: job.height,
            rgba: job.rgba.read("rgba", picture::MAX_FILE_BYTES)?,
        };
        Ok(JsBytes::blob(&match job.file {
            PictureFile::Png => picture::write_png(picture)?,
            PictureFile::Raw(format) => format.write(&picture),
        }))
    }
}

impl Run<ShowFault> for Worker {
    fn run(job: ShowFault) -> Result<ShownFault, JsError> {
        let format = Format::new(&job.panel, &Options::default())?;
        let rgba = job.rgba.read("rgba", format.rgba_bytes())?;
        let shown = Fault::from_name(&format, &job.fault)?.show(&format, &rgba)?;
        Ok(ShownFault {
            rgba: shown.rgba[..].into(),
            locks: shown.locks,
        })
    }
}

impl Run<WriteFrame> for Worker {
    fn run(job: WriteFrame) -> Result<JsBytes, JsError> {
        let Sending {
            panel,
            options,
            clock_mhz,
        } = job.sending;
        let (format, lanes) = (Format::new(&panel, &options)?, job.lanes.read()?);
        let bytes = match job.file {
            FrameFile::Bitstreams => {
                let mut manifest = Manifest::new(&panel, &format, &lanes);
                manifest.timing.clock_mhz = clock_mhz;
                bundle::write_zip(&manifest, &lanes)?
            }
            FrameFile::Export(kind) => {
                Export::new(&panel.model, format, clock_mhz, &lanes)?.write(kind, &mut progress)?
            }
        };
        Ok(JsBytes::blob(&bytes))
    }
}
