//! What a user wants of a timing, and what their source can do.

use super::TimingError;
use super::model::usable_frequency;
use panelsheet_base::number::parse_frequency;
use panelsheet_base::text::excerpt;
use serde::Deserialize;

pub(super) const MAX_LISTED_CLOCKS: usize = 1000;

/// What is wanted of a timing. Clocks are whole-panel, as a source counts them.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, ts_rs::TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "TimingWant", optional_fields)]
pub struct Want {
    pub frame_rate_hz: Option<f64>,
    /// The one clock that the source can make.
    pub pixel_clock_mhz: Option<f64>,
    pub max_pixel_clock_mhz: Option<f64>,
    /// The source makes only multiples of this.
    pub clock_step_mhz: Option<f64>,
    /// The source divides this clock by a whole number.
    pub parent_clock_mhz: Option<f64>,
    /// The source makes these clocks.
    pub pixel_clocks_mhz: Option<Vec<f64>>,
}

/// One field of [`Want`], as a setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wish {
    FrameRate,
    Clock,
    MaxClock,
    Step,
    Parent,
    Clocks,
}

impl Wish {
    pub fn key(self) -> &'static str {
        match self {
            Self::FrameRate => "rate",
            Self::Clock => "pixelclock",
            Self::MaxClock => "maxclock",
            Self::Step => "step",
            Self::Parent => "parent",
            Self::Clocks => "clocks",
        }
    }
}

impl Want {
    /// Sets one field from its setting's text. An empty text leaves it out.
    pub fn set(&mut self, wish: Wish, text: &str) -> Result<(), String> {
        let text = Some(text).filter(|text| !text.trim().is_empty());
        let (field, unit_hz) = match wish {
            Wish::FrameRate => (&mut self.frame_rate_hz, 1.0),
            Wish::Clock => (&mut self.pixel_clock_mhz, 1e6),
            Wish::MaxClock => (&mut self.max_pixel_clock_mhz, 1e6),
            Wish::Step => (&mut self.clock_step_mhz, 1e6),
            Wish::Parent => (&mut self.parent_clock_mhz, 1e6),
            Wish::Clocks => {
                self.pixel_clocks_mhz = text.map(parse_clocks).transpose()?;
                return Ok(());
            }
        };
        let value = text.map(|text| parse_frequency(text, unit_hz)).transpose();
        *field = value.map_err(|error| error.to_string())?;
        Ok(())
    }

    /// Whether the source can make only a parent clock's fractions, or the clocks of a list.
    pub fn has_clock_choices(&self) -> bool {
        self.parent_clock_mhz.is_some() || self.pixel_clocks_mhz.is_some()
    }

    pub(super) fn validate(&self) -> Result<(), TimingError> {
        let listed = self.pixel_clocks_mhz.as_deref();
        if listed.is_some_and(|clocks| !(1..=MAX_LISTED_CLOCKS).contains(&clocks.len())) {
            return Err(TimingError::ClockList);
        }
        let named = [
            ("The frame rate", self.frame_rate_hz, "Hz"),
            ("The pixel clock", self.pixel_clock_mhz, "MHz"),
            ("The maximum pixel clock", self.max_pixel_clock_mhz, "MHz"),
            ("The clock step", self.clock_step_mhz, "MHz"),
            ("The parent clock", self.parent_clock_mhz, "MHz"),
        ];
        let listed = listed
            .into_iter()
            .flatten()
            .map(|clock| ("Each clock of the list", Some(*clock), "MHz"));
        let mut all = named.into_iter().chain(listed);
        all.try_for_each(|(name, value, unit)| {
            value.map_or(Ok(()), |value| usable_frequency(name, value, unit))
        })
    }

    /// Whether a clock agrees with the source's only clock, its maximum and its step.
    pub(super) fn allows(&self, clock_mhz: f64) -> bool {
        self.pixel_clock_mhz
            .is_none_or(|only| (clock_mhz - only).abs() < 1e-6)
            && self.max_pixel_clock_mhz.is_none_or(|max| clock_mhz <= max)
            && self
                .clock_step_mhz
                .is_none_or(|step| is_multiple(clock_mhz, step))
    }
}

pub(super) fn is_multiple(clock_mhz: f64, step_mhz: f64) -> bool {
    let steps = clock_mhz / step_mhz;
    (steps - steps.round()).abs() <= 1e-6
}

/// Spaces, semicolons or commas part the clocks, but one comma between digits is a decimal comma.
fn parse_clocks(text: &str) -> Result<Vec<f64>, String> {
    let mut items: Vec<String> = Vec::new();
    for word in text
        .split([' ', ';'])
        .map(|word| word.trim_matches(','))
        .filter(|word| !word.is_empty())
    {
        let is_list = word.matches([',', '.']).count() > 1 && word.contains(',');
        if let Some(last) = items
            .last_mut()
            .filter(|_| word.chars().all(char::is_alphabetic))
        {
            last.push_str(word);
        } else if is_list {
            items.extend(word.split(',').map(str::to_owned));
        } else if word
            .split_once(',')
            .is_some_and(|(_, after)| after.len() > 1)
        {
            return Err(format!(
                "“{}” can be one clock or two. Put a space between clocks, and use a decimal point.",
                excerpt(word)
            ));
        } else {
            items.push(word.to_owned());
        }
    }
    let clocks = items
        .iter()
        .map(|item| parse_frequency(item, 1e6).map_err(|error| error.to_string()));
    clocks.collect()
}
