//! Why a capture or a report cannot be used at all.

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("{0} has no touch sensor.")]
    NoSensor(String),
    #[error("No panel in this build has a touch sensor.")]
    NoPanel,
    #[error("The capture is empty. Paste hex, or choose a file.")]
    Empty,
    #[error("{what} is over the limit of {megabytes} MB. Split it, or export a shorter time span.")]
    TooLarge {
        what: &'static str,
        megabytes: usize,
    },
    #[error(
        "The capture has more than the limit of {} {what}. Split it, or export a shorter time span.",
        panelsheet_base::number::grouped(*.limit)
    )]
    TooMany { what: &'static str, limit: usize },
    #[error("The row at line {line} is over the limit of {megabytes} MB.")]
    LongRow { line: usize, megabytes: usize },
    #[error(
        "The repeated lines that this dump shows as “*” are more than the limit of {megabytes} MB. Dump it with -v, or give the binary file."
    )]
    Squeezed { megabytes: usize },
    #[error(
        "No touch report or I²C transfer was found. Give a waveform of SCL and SDA, the export of an \
         I²C analyser or sniffer, a log with the bytes in hex, a USB HID recording, or a Linux event log."
    )]
    NotACapture,
    #[error(
        "No touch report was found in the first {0} MB. If this is a capture, cut off what comes before the first one."
    )]
    NothingNearStart(usize),
    #[error("This is {what}. {advice}")]
    Foreign {
        what: &'static str,
        advice: &'static str,
    },
    #[error("The waveform cannot be read. {0}")]
    Waveform(String),
    #[error(
        "No two signals in this waveform behave like SCL and SDA. Capture both wires from before a START, at four or more samples for each clock period."
    )]
    NoBus,
    #[error("The USB HID report descriptor cannot be used: {0}.")]
    Descriptor(&'static str),
    #[error(
        "The device reports the position {0}. Only positions from 0 to 65,535 can be shown, so this does not seem to be a touchscreen."
    )]
    Position(i64),
    #[error(
        "This looks like {format}, but line {line} cannot be read: “{quote}”. Save the file again without changes. In an analyser, set the radix to hex before you export."
    )]
    Unreadable {
        format: &'static str,
        line: usize,
        quote: String,
    },
    #[error("The sample rate must be from 1 Hz to 1000 GHz.")]
    SampleRate,
    #[error("{what} is {value}; it must be a whole number from {min} to {max}.")]
    OutOfRange {
        what: String,
        value: String,
        min: usize,
        max: usize,
    },
    #[error("Contact {0} appears twice in one report. Give each finger its own id.")]
    RepeatedContact(u16),
    #[error("A report is {short} or {long} bytes long, not {asked}.")]
    Length {
        asked: usize,
        short: usize,
        long: usize,
    },
    #[error("The {axis} range is {min} to {max}; its end must be above its start.")]
    EmptyRange { axis: char, min: u16, max: u16 },
}

impl Error {
    pub(super) fn too_large(what: &'static str, bytes: usize) -> Self {
        let megabytes = bytes >> 20;
        Self::TooLarge { what, megabytes }
    }

    /// Passes a whole number within its limits.
    pub fn check_whole(what: &str, value: f64, min: usize, max: usize) -> Result<usize, Self> {
        if value.fract() == 0.0 && (min as f64..=max as f64).contains(&value) {
            return Ok(value as usize);
        }
        Err(Self::OutOfRange {
            what: what.to_owned(),
            value: panelsheet_base::number::show(value, 6),
            min,
            max,
        })
    }
}
