//! The workbench's settings, which are the query of its address and the attributes of its widget.

use super::export::check_clock;
use super::patterns::Pattern;
use super::{Fit, Format, FormatError, Options, Receiver, check_frame};
use panelsheet_base::finding::{Finding, FindingCode, Verdict};
use panelsheet_base::{number, setting};
use panelsheet_spec::{Mapping, Panel};
use panelsheet_timing::LinkTiming;

/// Everything that decides a frame, except the picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setup {
    pub options: Options,
    pub format: Format,
    pub clock_mhz: f64,
}

impl Setup {
    pub fn timing(&self) -> LinkTiming {
        LinkTiming {
            clock_mhz: self.clock_mhz,
            h_total: self.format.h_total,
            v_total: self.format.v_total,
        }
    }

    fn with(self, panel: &Panel, key: &str, text: &str) -> Result<Self, String> {
        let (mut options, mut clock_mhz) = (self.options, self.clock_mhz);
        let count = || number::parse_count(text).map_err(|error| error.to_string());
        match key {
            "mapping" => {
                let mappings = Mapping::ALL.map(|mapping| (mapping.name(), mapping));
                options.mapping = Some(setting::choice(key, text, &mappings)?);
            }
            "fit" => options.fit = setting::choice(key, text, &Fit::ALL.map(|f| (f.name(), f)))?,
            "mirror" => options.mirror = Some(setting::switch(key, text)?),
            "syncs" => options.syncs = Some(setting::switch(key, text)?),
            // A number field that was just emptied keeps its typical value.
            _ if text.trim().is_empty() => {}
            "htotal" => options.h_total = Some(count()?),
            "vtotal" => options.v_total = Some(count()?),
            _ => {
                let mhz = number::parse_frequency(text, 1e6).map_err(|error| error.to_string())?;
                clock_mhz = check_clock(mhz).map_err(|error| error.to_string())?;
            }
        }
        Ok(Self {
            options,
            format: Format::new(panel, &options).map_err(|error| error.to_string())?,
            clock_mhz,
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Choices {
    pub setup: Setup,
    pub pattern: Pattern,
    /// Each key that cannot be used, and why. The key then keeps its default.
    pub errors: Vec<(&'static str, String)>,
}

impl Choices {
    /// The syncs come after the totals, because they need room in the blanking.
    const SETUP_KEYS: [&str; 7] = [
        "mapping", "fit", "mirror", "htotal", "vtotal", "syncs", "clock",
    ];

    /// Fails only if the panel's own typical frame cannot be encoded.
    pub fn typical(panel: &Panel) -> Result<Self, FormatError> {
        let options = Options::default();
        Ok(Self {
            setup: Setup {
                options,
                format: Format::new(panel, &options)?,
                clock_mhz: panel.timing.clock.typ,
            },
            pattern: Pattern::Wiring,
            errors: Vec::new(),
        })
    }

    pub fn with_settings(mut self, panel: &Panel, value: impl Fn(&str) -> Option<String>) -> Self {
        let mut refuse = |key, cause| {
            let message = format!("{cause} The default is used.");
            self.errors.push((key, message));
        };
        for key in Self::SETUP_KEYS {
            match value(key).map(|text| self.setup.with(panel, key, &text)) {
                Some(Ok(setup)) => self.setup = setup,
                Some(Err(cause)) => refuse(key, cause),
                None => {}
            }
        }
        let patterns = Pattern::ALL.map(|pattern| (pattern.name(), pattern));
        match value("pattern").map(|text| setting::choice("pattern", &text, &patterns)) {
            Some(Ok(pattern)) => self.pattern = pattern,
            Some(Err(cause)) => refuse("pattern", cause),
            None => {}
        }
        self
    }

    /// The verdict on these settings. A setting that cannot be used rules out a pass.
    pub fn check(&self, panel: &Panel) -> Verdict {
        let Setup {
            options,
            format,
            clock_mhz,
        } = self.setup;
        let receiver = Receiver::from_setting(panel, options.mapping);
        let errors = self.errors.iter();
        let errors =
            errors.map(|(_, message)| Finding::inconclusive(FindingCode::Setting, message));
        check_frame(panel, &format, Some(clock_mhz), receiver).merge(Vec::from_iter(errors).into())
    }

    pub fn error(&self, key: &str) -> Option<String> {
        Some(self.errors.iter().find(|(own, _)| *own == key)?.1.clone())
    }
}
