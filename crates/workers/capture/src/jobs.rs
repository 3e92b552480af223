//! The page's jobs on a capture.

use crate::Worker;
use crate::pictures::load_expected_pictures;
use panelsheet_jobs::JsReader;
use panelsheet_jobs::Run;
use panelsheet_lvds::capture::{Capture, Choices, Report};
use panelsheet_lvds::diagnose::{Segment, Words, diagnose_segments};
use panelsheet_lvds_jobs::{
    CapturedSegment, CapturedWords, ComparePicture, ComparedPicture, DecodeFiles, DecodedFiles,
};
use panelsheet_worker::{js, picture};
use std::io::{self, Read, Seek, SeekFrom};
use wasm_bindgen::JsError;

/// Tells the page how far into a file the reading is.
struct WithProgress {
    reader: JsReader,
    size: u64,
    percent: u64,
}

impl Read for WithProgress {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let percent = self.reader.stream_position()? * 100 / self.size.max(1);
        if std::mem::replace(&mut self.percent, percent) != percent {
            js::progress(percent as f64 / 100.0);
        }
        self.reader.read(out)
    }
}

impl Seek for WithProgress {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.reader.seek(to)
    }
}

impl Run<DecodeFiles> for Worker {
    fn run(job: DecodeFiles) -> Result<DecodedFiles, JsError> {
        let choices = Choices {
            skip_frames: job.skip_frames,
            ..Choices::for_panel(&job.panel, job.receiver, job.assigned)
        };
        let files = job.files.into_iter().map(|(name, file)| {
            let reader = WithProgress {
                reader: file.reader(),
                size: file.size(),
                percent: 0,
            };
            (name, reader)
        });
        let capture = Capture::read_files(files.collect(), &choices)?;
        let segments = capture
            .list_segments()
            .into_iter()
            .filter(|segment| segment.clocks > 0);
        let segments = segments.map(|segment| CapturedSegment {
            lanes: (&segment.lanes).into(),
            clocks: segment.clocks,
            first_frame: segment.first_frame,
            frames: (segment.list_frame_clocks().into_iter())
                .map(|clocks| (clocks.start, clocks.end))
                .collect(),
        });
        Ok(DecodedFiles {
            rgba: (capture.height() > 0).then(|| capture.rgba().as_slice().into()),
            report: Report::new(&job.panel, &capture, job.receiver).into(),
            words: CapturedWords {
                segments: segments.collect(),
                bus_mapping: capture.bus_mapping,
                receiver: capture.receiver(job.receiver),
            },
        })
    }
}

impl Run<ComparePicture> for Worker {
    fn run(job: ComparePicture) -> Result<ComparedPicture, JsError> {
        let format = job.words.receiver.format(&job.panel)?;
        let files =
            (job.expected.iter()).map(|file| Ok(file.read("The file", picture::MAX_FILE_BYTES)?));
        let pictures = load_expected_pictures(files, &format, job.fit)?;
        let segments = &job.words.segments;
        let lanes = segments.iter().map(|segment| segment.lanes.read());
        let lanes = lanes.collect::<io::Result<Vec<_>>>()?;
        let segments = segments.iter().zip(&lanes).map(|(segment, lanes)| Segment {
            words: Words {
                lanes,
                clocks: segment.clocks,
                bus_mapping: job.words.bus_mapping,
                first_frame: segment.first_frame,
            },
            frames: segment
                .frames
                .iter()
                .map(|&(start, end)| start..end)
                .collect(),
        });
        let mut diagnosis = diagnose_segments(&format, &segments.collect::<Vec<_>>(), &pictures);
        diagnosis.add_pin_numbers(&job.panel);
        let difference = diagnosis.difference;
        Ok(ComparedPicture {
            difference_position: (diagnosis.comparison.as_ref())
                .map_or((0, 0), |comparison| comparison.difference_position),
            comparison: diagnosis.comparison.into(),
            difference: difference.map(|picture| (picture.rgba[..].into(), picture.width)),
            findings: diagnosis.findings,
        })
    }
}
