use super::{connector, size};
use crate::load::entries::Entries;
use crate::load::entry::Entry;
use crate::load::{Error, cell};
use crate::units::is_known_unit;
use crate::{Cell, I2cLimit, I2cTime, PinRole, Range, Role, Touch, TouchReport};

pub fn resolve(entries: &Entries) -> Option<Touch> {
    let active_ma = entries.read_required("touch.active-current", |current| {
        let limits = current.limits("mA")?;
        let value = limits.max.or(limits.typ).or(limits.min);
        Ok(current.fact(value.ok_or_else(|| current.error("needs a value"))?))
    });
    let address = entries.read_required("touch.address", |entry| {
        Ok(entry.fact(hexadecimal(entry, 0x7F)?))
    });
    if entries.rows_of("touch-pins").next().is_none() {
        entries.report(Error::new(
            &entries.file,
            "table.touch-pins",
            "the touch tool needs this table",
        ));
    }
    let connector = connector::resolve(
        entries,
        "touch-pins",
        "touch-connector",
        PinRole::TouchSupply,
    );
    let supply_v = entries.read_required("touch.supply", |supply| {
        let range = Some(supply.range("V")?).filter(Range::has_limits);
        range.ok_or_else(|| supply.error("needs min, typ and max"))
    });
    let active_mm = entries.read_required("touch.active-area", |entry| size(entry, "mm"));
    let min_report_rate_hz = entries.read_required("touch.report-rate", |entry| entry.value("Hz"));
    Some(Touch {
        absolute_v: entries.limits("absolute.touch-supply", "V"),
        i2c_limits: I2C_ROWS
            .iter()
            .filter_map(|(key, time)| i2c_limit(entries, entries.find(key)?, *time))
            .collect(),
        report: report(entries)?,
        connector: connector?,
        supply_v: supply_v?,
        active_ma: active_ma?,
        active_mm: active_mm?,
        min_report_rate_hz: min_report_rate_hz?,
        address: address?,
    })
}

const I2C_ROWS: [(&str, I2cTime); 9] = [
    ("i2c.clock", I2cTime::ClockPeriod),
    ("i2c.start-hold", I2cTime::StartHold),
    ("i2c.low", I2cTime::Low),
    ("i2c.high", I2cTime::High),
    ("i2c.start-setup", I2cTime::StartSetup),
    ("i2c.data-hold", I2cTime::DataHold),
    ("i2c.data-setup", I2cTime::DataSetup),
    ("i2c.stop-setup", I2cTime::StopSetup),
    ("i2c.bus-free", I2cTime::BusFree),
];

/// The row has its limits for standard mode first, and for fast mode last.
fn i2c_limit(entries: &Entries, entry: &Entry, time: I2cTime) -> Option<I2cLimit> {
    let is_clock = time == I2cTime::ClockPeriod;
    let (role, unit) = if is_clock {
        (Role::Max, "Hz")
    } else {
        (Role::Min, "s")
    };
    let seconds = |(_, cell): &(Role, Cell)| {
        // A limit in words is only shown, but a mistyped number or unit must not drop a limit.
        let is_mistyped = cell::text(cell).is_some_and(cell::is_malformed_number)
            || matches!(cell, Cell::Number { .. })
                && !entry.text_in(Role::Unit).is_none_or(is_known_unit);
        let number = entry.number_of(cell, unit);
        let value = if is_mistyped {
            entries.accept(number)
        } else {
            number.ok()
        }??
        .value;
        Some(if is_clock { value.recip() } else { value }).filter(|seconds| seconds.is_finite())
    };
    let mut cells = entry.cells.iter().filter(|(found, _)| *found == role);
    Some(I2cLimit {
        time,
        standard_s: seconds(cells.clone().next()?)?,
        fast_s: seconds(cells.next_back()?)?,
        source: entry.source.clone(),
    })
}

fn report(entries: &Entries) -> Option<TouchReport> {
    let byte = |entry: &Entry| {
        let number = entry.numbers_in(Role::Name).pop();
        entry.whole(
            number
                .ok_or_else(|| entry.error("needs a byte number"))?
                .value,
        )
    };
    // The rows for coordinates and buttons list bits by number. The highest number gives the count.
    let highest = |entry: &Entry| {
        let numbers = entry.numbers_in(Role::Text).into_iter();
        entry.whole(numbers.map(|number| number.value).fold(0.0, f64::max))
    };
    let header = entries.read_required("touch.header", |entry| hexadecimal(entry, 0xFF));
    let [contacts, long_length] =
        ["touch.points", "touch.packet-length"].map(|key| entries.read_required(key, Entry::count));
    let [id_byte, first_contact_byte, button_byte, checksum_byte] = [
        "report.ids",
        "report.high-1",
        "report.buttons",
        "report.checksum",
    ]
    .map(|key| entries.read_required(key, byte));
    let [highest_bit, buttons] =
        ["report.high-1", "report.buttons"].map(|key| entries.read_required(key, highest));
    Some(TouchReport {
        header: header?,
        contacts: contacts?,
        id_byte: id_byte?,
        first_contact_byte: first_contact_byte?,
        coordinate_bits: highest_bit? + 1,
        button_byte: button_byte?,
        buttons: buttons?,
        checksum_byte: checksum_byte?,
        long_length: long_length?,
        source: entries.find("report.ids")?.source.clone(),
    })
}

fn hexadecimal(entry: &Entry, max: u8) -> Result<u8, Error> {
    let digits = entry.text()?.strip_prefix("0x");
    let value = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
    let wrong = || entry.error(format!("must be written 0x00 to {max:#04X}"));
    value.filter(|value| *value <= max).ok_or_else(wrong)
}
