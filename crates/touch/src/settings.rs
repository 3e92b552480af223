//! The tool's settings, as a link or a widget's attributes give them.

use super::axes::{Axes, Extent, Orientation, Scale, Span};
use super::check_sample_rate;
use super::linux::Driver;
use panelsheet_base::{number, setting};

/// The settings that hold the ends of the X range and of the Y range.
pub const RANGE_KEYS: [[&str; 2]; 2] = [["xmin", "xmax"], ["ymin", "ymax"]];
pub const SAMPLE_RATE: &str = "samplerate";
/// The largest X and Y that the Linux driver announces, and the name of its input device.
pub const DRIVER_KEYS: [&str; 2] = ["driverx", "drivery"];
pub const DEVICE_NAME: &str = "device";
pub const VIEW: &str = "view";
const ORIENTATION_KEYS: [&str; 3] = ["swap", "invertx", "inverty"];

/// Gives the text of a setting, if it is set.
pub type Lookup<'a> = &'a dyn Fn(&str) -> Option<String>;

/// The axes, and a message for each setting that cannot be used. Such a setting keeps its default.
pub fn read_axes(scale: &Scale, get: Lookup) -> (Axes, Vec<String>) {
    let mut axes = Axes::full(scale);
    let mut problems = Vec::new();
    for (axis, span) in [&mut axes.range.x, &mut axes.range.y]
        .into_iter()
        .enumerate()
    {
        match read_span(scale, get, axis) {
            Ok(read) => *span = read,
            Err(problem) => problems.push(format!("{problem} The full range is used for now.")),
        }
    }
    let [swap, invert_x, invert_y] = ORIENTATION_KEYS.map(|key| {
        let read = get(key).map_or(Ok(false), |text| setting::switch(key, &text));
        read.map_err(|problem| problems.push(problem)) == Ok(true)
    });
    axes.orientation = Orientation {
        swap,
        invert_x,
        invert_y,
    };
    (axes, problems)
}

fn read_span(scale: &Scale, get: Lookup, axis: usize) -> Result<Span, String> {
    let end = |key, default: u16| match get(key) {
        Some(text) => number::parse_count(&text)
            .map(f64::from)
            .map_err(|error| error.to_string()),
        None => Ok(default.into()),
    };
    let ([min, max], full) = (RANGE_KEYS[axis], [scale.full.x, scale.full.y][axis]);
    let (min, max) = (end(min, full.min)?, end(max, full.max)?);
    Span::new(scale.limit, ['X', 'Y'][axis], min, max).map_err(|error| error.to_string())
}

/// The settings for these axes. A default value is `None`, which keeps links short.
pub fn write_axes(scale: &Scale, axes: Axes) -> Vec<(&'static str, Option<String>)> {
    let Axes { range, orientation } = axes;
    let end = |value: u16, default| (value != default).then(|| value.to_string());
    let spans = [(range.x, scale.full.x), (range.y, scale.full.y)];
    let ends = RANGE_KEYS
        .into_iter()
        .zip(spans)
        .flat_map(|([min, max], (span, full))| {
            [
                (min, end(span.min, full.min)),
                (max, end(span.max, full.max)),
            ]
        });
    let switches = [orientation.swap, orientation.invert_x, orientation.invert_y];
    let switches = switches.map(|on| on.then(|| "1".to_owned()));
    ends.chain(ORIENTATION_KEYS.into_iter().zip(switches))
        .collect()
}

/// Removes every setting that belongs to one device: its axes, and its driver's range and name.
pub fn clear_calibration() -> Vec<(&'static str, Option<String>)> {
    let keys = RANGE_KEYS
        .into_iter()
        .flatten()
        .chain(ORIENTATION_KEYS)
        .chain(DRIVER_KEYS)
        .chain([DEVICE_NAME]);
    keys.map(|key| (key, None)).collect()
}

/// What the user says about the driver replaces what the capture says.
pub fn read_driver(mut driver: Driver, get: Lookup) -> Result<Driver, String> {
    driver.name = get(DEVICE_NAME).or(driver.name);
    let read = |axis: usize, known: Option<Span>| {
        let Some(text) = get(DRIVER_KEYS[axis]) else {
            return Ok(known);
        };
        let max = number::parse_count(&text).map_err(|error| error.to_string())?;
        let min = known.map_or(0, |span| span.min);
        let span = Span::new(u16::MAX, ['X', 'Y'][axis], min.into(), max.into());
        span.map(Some).map_err(|error| error.to_string())
    };
    let x = read(0, driver.range.map(|range| range.x))?;
    let y = read(1, driver.range.map(|range| range.y))?;
    if x.is_some() != y.is_some() {
        return Err("Enter the driver's largest X and its largest Y.".to_owned());
    }
    driver.range = x.zip(y).map(|(x, y)| Extent { x, y });
    Ok(driver)
}

/// In hertz. A number without a unit is in megahertz.
pub fn read_sample_rate(get: Lookup) -> Result<Option<f64>, String> {
    let parse = |text: String| {
        let hz = number::parse_frequency(&text, 1e6).map_err(|error| error.to_string())? * 1e6;
        check_sample_rate(hz).map_err(|error| error.to_string())
    };
    get(SAMPLE_RATE).map(parse).transpose()
}

/// Whether the tool makes packets, and does not decode them.
pub fn makes_packets(get: Lookup) -> Result<bool, String> {
    let views = [("decode", false), ("make", true)];
    get(VIEW).map_or(Ok(false), |text| setting::choice(VIEW, &text, &views))
}
