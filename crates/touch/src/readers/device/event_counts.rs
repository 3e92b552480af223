//! The irregularities of one device's input events, and their findings.

use crate::Error;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::counted;

#[derive(Default)]
pub struct EventCounts {
    pub drops: usize,
    pub reports_without_position: usize,
    pub palm_reports: usize,
    /// New tracking ids in a slot that was not lifted.
    pub replacements: usize,
    /// BTN_TOUCH was set and cleared before one SYN_REPORT.
    pub lifts_in_same_report: usize,
    /// The log has a finger's position, and no SYN_REPORT.
    pub lacks_sync: bool,
}

impl EventCounts {
    pub fn list_findings(&self) -> Vec<Finding> {
        let mut findings = Vec::new();
        if self.drops > 0 {
            let message = format!(
                "Linux dropped events {} (SYN_DROPPED), because the recorder did not read them in time. After that, a finger may be shown at an old position, or not be lifted.",
                counted(self.drops, "time")
            );
            findings.push(Finding::inconclusive(FindingCode::EventsDropped, message));
        }
        if self.lifts_in_same_report > 0 {
            let message = format!(
                "The driver sets and clears BTN_TOUCH within one report {}, so no program sees those touches. Check that the right driver is bound to the device.",
                counted(self.lifts_in_same_report, "time")
            );
            findings.push(Finding::error(FindingCode::LiftedInReport, message));
        }
        if self.replacements > 0 {
            let message = format!(
                "A slot gets a new tracking id with no -1 before it {}. Each is read as a new finger, as Linux defines it.",
                counted(self.replacements, "time")
            );
            findings.push(Finding::note(FindingCode::FingerReplaced, message));
        }
        if self.palm_reports > 0 {
            let message = format!(
                "The driver marks a contact as a palm in {}. It is not shown as a finger.",
                counted(self.palm_reports, "report")
            );
            findings.push(Finding::note(FindingCode::Palm, message));
        }
        if self.reports_without_position > 0 {
            let message = format!(
                "A finger is left out of {}, because the log had not yet given both its X and its Y. Linux sends only the values that change.",
                counted(self.reports_without_position, "report")
            );
            findings.push(Finding::note(FindingCode::NoPosition, message));
        }
        findings
    }

    /// The refusal for a log that shows touches, but yields no contact.
    pub fn explain_missing_touches(&self) -> Option<Error> {
        if self.lifts_in_same_report > 0 {
            return Some(Error::Foreign {
                what: "a log in which the driver sets and clears BTN_TOUCH within one report, so that no program sees a touch",
                advice: "Check that the right driver is bound to the device, such as hid-multitouch in place of hid-generic.",
            });
        }
        if self.lacks_sync {
            return Some(Error::Foreign {
                what: "a log of touch events with no SYN_REPORT, so that no report is complete",
                advice: "Give a longer part of the log, with its SYN_REPORT lines.",
            });
        }
        (self.reports_without_position > 0).then_some(Error::Foreign {
            what: "a log of touches that never gives their position",
            advice: "Linux sends only the values that change. Record again while a finger moves; if there is still no position, check the driver's range and the controller.",
        })
    }
}
