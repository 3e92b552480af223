//! The calculator's settings, which are the query of its address and the attributes of its widget.

use super::{Counting, Draft, Field, LinkTiming, Part};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::show;
use panelsheet_spec::Panel;

const TIMING_KEYS: [(&str, Field); 3] = [
    ("clock", Field::Clock(Counting::PerLink)),
    ("htotal", Field::Horizontal(Part::Total, Counting::PerLink)),
    ("vtotal", Field::Vertical(Part::Total)),
];
const PORCHES_KEY: &str = "porches";

impl Draft {
    /// The timing that the settings describe, and a finding for each setting that cannot be used.
    pub fn from_settings(
        panel: &Panel,
        setting: impl Fn(&str) -> Option<String>,
    ) -> (Self, Vec<Finding>) {
        let mut draft = Self::from(LinkTiming::typical(panel));
        let mut ignored = Vec::new();
        let fields = TIMING_KEYS.map(|(key, field)| (key, Some(field)));
        for (key, field) in fields.into_iter().chain([(PORCHES_KEY, None)]) {
            let Some(text) = setting(key) else {
                continue;
            };
            let edited = match field {
                Some(field) => draft.edited(panel, field, &text),
                None => draft.with_porches_text(panel, &text),
            };
            match edited {
                Ok(edited) => draft = edited,
                Err(error) => {
                    let message = format!(
                        "The setting “{key}” cannot be used, so the page uses its default. {error}"
                    );
                    ignored.push(Finding::inconclusive(FindingCode::Setting, message));
                }
            }
        }
        (draft, ignored)
    }

    /// The clock and the two totals as settings. The LVDS tool takes the same three.
    pub fn timing_settings(&self, panel: &Panel) -> [(&'static str, String); 3] {
        TIMING_KEYS.map(|(key, field)| (key, show(self.value(panel, field).unwrap_or_default(), 7)))
    }

    /// Every setting of this draft. A setting that has its default value is `None`.
    pub fn settings(&self, panel: &Panel) -> Vec<(&'static str, Option<String>)> {
        let is_typical = self.timing == LinkTiming::typical(panel);
        let timing = self
            .timing_settings(panel)
            .map(|(key, value)| (key, (!is_typical).then_some(value)));
        let porches = (PORCHES_KEY, self.porches_text());
        timing.into_iter().chain([porches]).collect()
    }
}
