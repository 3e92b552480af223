//! The touch page's jobs.

use crate::Worker;
use panelsheet_jobs::{JobResult, Run};
use panelsheet_jobs::{JsBytes, Packed};
use panelsheet_touch::{self as touch, Input};
use panelsheet_touch_jobs::{DecodeTouch, ExportTouch};
use panelsheet_worker::js;

impl Run<DecodeTouch> for Worker {
    fn run(job: DecodeTouch) -> JobResult<DecodeTouch> {
        let bytes = job.input.read("The capture", touch::MAX_INPUT_BYTES)?;
        let (input, rate) = (Input::Bytes(&bytes), job.sample_rate_hz);
        let capture = touch::decode(&job.sensor.0, input, rate, &mut js::progress)?;
        Ok(Packed(capture))
    }
}

impl Run<ExportTouch> for Worker {
    fn run(job: ExportTouch) -> JobResult<ExportTouch> {
        let (sensor, capture) = (&job.sensor.0, &job.capture.0);
        let text = job.format.write(sensor, capture, &job.axes)?;
        Ok(JsBytes::blob(text.as_bytes()))
    }
}
