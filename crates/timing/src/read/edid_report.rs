//! What `edid-decode` prints, for when the hex dump was left out.

use super::flags::Flags;
use super::found::{Axis, FoundModes, RawMode};
use super::words::{
    Line, after, count, count_after, counts, decimal, find, has, number_before, words,
};
use crate::Mode;
use panelsheet_base::finding::{Finding, FindingCode};

const FORMAT: &str = "edid-decode report";

/// Call this after the hex dumps are read. A timing that repeats a dump above it is left out.
pub fn read(lines: &[Line], found: &mut FoundModes) {
    let dumped = found.modes();
    let reports_bad_checksum =
        |line: &Line| has(line.text, "Checksum:") && has(line.text, "should be");
    let checksum_doubt = lines.iter().any(reports_bad_checksum).then(|| {
        let message = "The report shows a wrong checksum, so this timing may be damaged. Give the EDID itself.";
        Finding::inconclusive(FindingCode::EdidChecksum, message)
    });
    for (index, line) in lines.iter().enumerate() {
        let below = |offset: usize| lines.get(index + offset).map_or("", |line| line.text);
        let raw_mode = if !has(line.text, "MHz") {
            continue;
        } else if has(line.text, "Detailed mode") {
            positions(line.text, [below(1), below(2), below(3)])
        } else if has(below(1), "Hfront") {
            // A post may have the same three lines, as `1920 x 720` and `Hfront : 64`.
            let [horizontal, vertical] =
                [below(1), below(2)].map(|text| text.replace([':', '='], " "));
            porches(&line.text.replace(" x ", "x"), &horizontal, &vertical)
        } else if find(line.text, "DTD") == Some(0) && !has(below(1), "mode") {
            Err("It gives no porches, because the option -S leaves them out.".into())
        } else {
            continue;
        };
        let mut above = dumped.iter().filter(|(at, _)| *at < Some(line.number));
        let repeats = match &raw_mode {
            Ok(raw_mode) => above.any(|(_, mode)| is_same(raw_mode, mode)),
            Err(_) => above.next().is_some(),
        };
        if !repeats {
            let raw_mode = raw_mode.map(|mode| RawMode {
                is_list_default: mode.name == "DTD 1",
                findings: Vec::from_iter(checksum_doubt.clone()),
                ..mode
            });
            let is_post =
                has(below(1), "Hfront") && !has(below(1), "Hpol") && !has(line.text, "DTD");
            let format = if is_post {
                "list of named numbers"
            } else {
                FORMAT
            };
            found.add(Some(line.number), format, raw_mode);
        }
    }
}

fn is_same(raw_mode: &RawMode, mode: &Mode) -> bool {
    let ([h_active, .., h_total], [v_active, .., v_total]) =
        (raw_mode.horizontal.0, raw_mode.vertical.0);
    [h_active, h_total, v_active] == [mode.h_active, mode.h_total, mode.v_active]
        && v_total.abs_diff(mode.v_total) <= u32::from(mode.interlaced)
        && (raw_mode.clock_mhz - mode.pixel_clock_mhz).abs() < 0.001
}

/// `DTD 1: 1920x1080 60.000 Hz 16:9 67.500 kHz 148.500 MHz`, then `Hfront …` and `Vfront …`.
fn porches(head: &str, horizontal: &str, vertical: &str) -> Result<RawMode, String> {
    let (name, rest) = head.split_once(": ").unwrap_or(("", head));
    let size = words(rest).find_map(|word| {
        word.split_once(['x', 'X'])
            .filter(|(width, _)| decimal(width).is_some())
    });
    let (width, height) = size.ok_or("It gives no size, such as 1920x1080.")?;
    let interlaced = height.ends_with(['i', 'I']);
    let height = count(height.trim_end_matches(['i', 'I']))?;
    let (h_sync_positive, v_sync_positive) = (
        read_polarity(horizontal, "Hpol"),
        read_polarity(vertical, "Vpol"),
    );
    let vertical = if interlaced {
        let spare = u32::from(!has(vertical, "Both Fields"));
        axis(vertical, 'V', height / 2)?.of_both_fields(spare)
    } else {
        axis(vertical, 'V', height)?
    };
    Ok(RawMode {
        name: words(name).collect::<Vec<_>>().join(" "),
        clock_mhz: clock(head)?,
        horizontal: axis(horizontal, 'H', count(width)?)?,
        vertical,
        flags: Flags {
            interlaced,
            double_scan: false,
            h_sync_positive,
            v_sync_positive,
        },
        ..RawMode::default()
    })
}

/// Whether the word after `key` is `P`, for positive.
fn read_polarity(line: &str, key: &str) -> Option<bool> {
    Some(after(line, key)?.next()? == "P")
}

fn axis(line: &str, letter: char, active: u32) -> Result<Axis, String> {
    let part = |name: &str| count_after(line, &format!("{letter}{name}"));
    let border = part("border").unwrap_or(0);
    let front = part("front")?.saturating_add(border);
    let mut axis = Axis::from_lengths([active, front, part("sync")?, border]);
    // The back porch is negative where the sync overruns the total.
    let back =
        after(line, &format!("{letter}back")).and_then(|mut words| words.next()?.parse().ok());
    axis.0[3] =
        axis.0[3].saturating_add_signed(back.ok_or_else(|| format!("It gives no {letter}back."))?);
    Ok(axis)
}

/// Older versions: `Detailed mode: Clock 148.500 MHz`, two lines of positions, then the flags.
fn positions(head: &str, [horizontal, vertical, flags]: [&str; 3]) -> Result<RawMode, String> {
    let interlaced = has(flags, "interlaced");
    let vertical = Axis(counts(&mut words(vertical))?);
    Ok(RawMode {
        name: String::new(),
        clock_mhz: clock(head)?,
        horizontal: Axis(counts(&mut words(horizontal))?),
        vertical: if interlaced {
            vertical.of_both_fields(1)
        } else {
            vertical
        },
        flags: Flags {
            interlaced,
            ..Flags::named(flags)
        },
        ..RawMode::default()
    })
}

fn clock(head: &str) -> Result<f64, &'static str> {
    number_before(head, "MHz").ok_or("It gives no clock in MHz.")
}
