//! Touch reports: from a capture to fingers on the glass, and back.
//!
//! `readers` turn a file into I²C transfers, which `framing` cuts into named pieces, or into the
//! frames of a USB or Linux `device`. Then `checks` judges the result.

mod address;
pub mod anatomy;
pub mod axes;
mod bits;
mod bus;
pub mod bus_timing;
mod capture;
mod checks;
pub mod compose;
pub mod device;
mod error;
pub mod events;
mod evidence;
pub mod export;
mod extent;
mod framing;
pub mod linux;
mod piece;
pub mod rate;
mod readers;
mod report;
pub mod sample;
mod sensor;
pub mod settings;
mod verdict;

pub use capture::Capture;
pub use error::Error;
pub use piece::{Faults, Kind, Piece};
pub use report::{BYTES_PER_CONTACT, Contact, Frame, Layout, Report};
pub use sensor::Sensor;
pub use verdict::{build_verdict, describe_outcome};

/// Holds an hour of Saleae's one row a byte, within a 32-bit address space.
pub const MAX_INPUT_BYTES: usize = 750 << 20;

#[derive(Clone, Copy)]
pub enum Input<'a> {
    Text(&'a str),
    Bytes(&'a [u8]),
}

pub fn check_sample_rate(hz: f64) -> Result<f64, Error> {
    (1.0..=1e12)
        .contains(&hz)
        .then_some(hz)
        .ok_or(Error::SampleRate)
}

/// `sample_rate_hz` turns the sample numbers of sigrok and PulseView, or of a waveform, into times.
pub fn decode(
    sensor: &Sensor,
    input: Input,
    sample_rate_hz: Option<f64>,
    progress: &mut dyn FnMut(f64),
) -> Result<Capture, Error> {
    sample_rate_hz.map(check_sample_rate).transpose()?;
    let contents = readers::read(sensor, input, &mut |done| progress(done * 0.9))?;
    let (format, mut bus) = (contents.format, contents.bus);
    bus.convert_samples(sample_rate_hz);
    let mut findings = bus.findings();
    let mut capture = match contents.log {
        Some(mut log) => {
            findings.append(&mut log.findings);
            let mut capture = Capture::new(sensor.layout, format, log.bytes, log.pieces);
            capture.device = Some(log.device);
            capture
        }
        None => {
            let (address, about_address) = address::resolve(sensor, &mut bus);
            findings.splice(0..0, about_address);
            let pieces = framing::cut(sensor, &bus, address)?;
            Capture::new(sensor.layout, format, bus.bytes, pieces)
        }
    };
    if format == readers::RAW && capture.reports.is_empty() {
        return Err(Error::NotACapture);
    }
    capture.counts_samples = bus.counts_samples;
    if let Some(measured) = &bus.timing {
        let (rows, about_timing) = bus_timing::check(sensor, measured);
        capture.bus_timing = rows;
        findings.extend(about_timing);
    }
    findings.extend(checks::check(sensor, &mut capture));
    findings.sort_by_key(|finding| finding.severity);
    capture.findings = findings;
    progress(1.0);
    Ok(capture)
}

/// `62 01 B0`
pub fn hex(bytes: &[u8]) -> String {
    let pairs: Vec<_> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    pairs.join(" ")
}
