//! Calendar dates, and the ones that a one-digit year can mean.

use chrono::{DateTime, Datelike, Month, NaiveDate};
use serde::{Serialize, Serializer};
use std::fmt;

/// The sheets count years from here: 2001 is `1`, 2010 is `0`.
pub(super) const FIRST_YEAR: u32 = 2001;

/// ISO 8601 has four digits for the year.
const MAX_YEAR: u32 = 9999;
const UTC_OFFSET_MS: f64 = 8.0 * 3_600_000.0;

/// A day that exists. It prints as ISO 8601.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Date(NaiveDate);

impl Date {
    /// The first day that a label can name.
    pub const FIRST: Self = Self(NaiveDate::from_ymd_opt(FIRST_YEAR as i32, 1, 1).unwrap());

    pub fn new(year: u32, month: u32, day: u32) -> Option<Self> {
        let year = (year <= MAX_YEAR).then_some(year as i32)?;
        NaiveDate::from_ymd_opt(year, month, day).map(Self)
    }

    /// The day in UTC+8, where the panels are built, at a JavaScript time.
    pub fn from_unix_ms(ms: f64) -> Self {
        DateTime::from_timestamp_millis((ms + UTC_OFFSET_MS).max(0.0) as i64)
            .map_or(Self::FIRST, |time| Self(time.naive_utc().date()))
    }

    pub(super) fn year(self) -> u32 {
        self.0.year().unsigned_abs()
    }

    pub(super) fn month(self) -> u32 {
        self.0.month()
    }

    pub(super) fn day(self) -> u32 {
        self.0.day()
    }

    /// Reads `2014-08-05`, or `2014-08` as the first of that month.
    pub fn parse(text: &str) -> Option<Self> {
        let mut parts = text.trim().splitn(3, '-').map(|part| part.parse().ok());
        Self::new(
            parts.next()??,
            parts.next()??,
            parts.next().unwrap_or(Some(1))?,
        )
    }

    /// `18 June 2014`.
    pub fn in_words(self) -> String {
        format!(
            "{} {} {}",
            self.day(),
            month_name(self.month()),
            self.year()
        )
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl Serialize for Date {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A date as a label holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stamp {
    pub year_digit: u32,
    pub month: u32,
    pub day: u32,
}

impl Stamp {
    /// Every real date up to today, oldest first.
    pub fn dates(self, today: Date) -> Vec<Date> {
        let first_year = FIRST_YEAR + (self.year_digit + 10 - FIRST_YEAR % 10) % 10;
        (first_year..=today.year())
            .step_by(10)
            .filter_map(|year| Date::new(year, self.month, self.day))
            .filter(|&date| date <= today)
            .collect()
    }
}

impl fmt::Display for Stamp {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let month = month_name(self.month);
        write!(
            f,
            "{} {month} of a year ending in {}",
            self.day, self.year_digit
        )
    }
}

fn month_name(month: u32) -> &'static str {
    Month::try_from(month as u8).map_or("", |month| month.name())
}
