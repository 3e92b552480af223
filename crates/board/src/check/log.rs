//! Collects the findings, the skipped checks and the fixes of one display.

use crate::board::Board;
use crate::fix::{Edit, Fix};
use crate::report::{PartRole, PartStatus};
use panelsheet_base::finding::{Finding, Location, Outcome, Severity};
use panelsheet_devicetree::NodeId;

/// A message quotes an edit of at most this many lines. A longer one is only in the overlay.
const MAX_QUOTED_LINES: usize = 4;

#[derive(Default)]
pub struct Log {
    /// With a role, the finding marks that part as wrong or doubtful.
    pub findings: Vec<(Option<PartRole>, Finding)>,
    /// With a role, the check is one that the part needs in order to be marked as right.
    pub skipped_checks: Vec<(Option<PartRole>, String)>,
    pub fixes: Vec<Fix>,
}

impl Log {
    /// Prefixes the message with the path of `node`, and appends the lines of `edits`.
    pub fn add(
        &mut self,
        board: &Board,
        (role, node): (impl Into<Option<PartRole>>, NodeId),
        mut finding: Finding,
        edits: Vec<Edit>,
    ) {
        let path = board.tree.get_path(node);
        finding.message = format!("{path}: {}", finding.message);
        let caveat = match finding.severity {
            Severity::Error => "",
            _ => ", which is a warning: confirm it with the datasheet",
        };
        let comment = format!("Fixes the finding \"{}\"{caveat}.", finding.code);
        for edit in edits {
            if edit.lines.len() <= MAX_QUOTED_LINES {
                let target = match edit.node == node {
                    true => String::new(),
                    false => format!(" in {}", board.tree.get_path(edit.node)),
                };
                finding.message += &format!(" Write{target}: {}", edit.lines.join(" "));
            }
            self.fixes.push((comment.clone(), edit));
        }
        self.findings
            .push((role.into(), finding.with_location(Location::Node(path))));
    }

    pub fn skip(&mut self, role: impl Into<Option<PartRole>>, check: impl Into<String>) {
        self.skipped_checks.push((role.into(), check.into()));
    }

    pub fn get_status(&self, role: PartRole) -> PartStatus {
        let findings = self.findings.iter().filter(|(own, _)| *own == Some(role));
        let is_skipped = self
            .skipped_checks
            .iter()
            .any(|(own, _)| *own == Some(role));
        match Outcome::from_findings(findings.map(|(_, finding)| finding)) {
            Outcome::Fail => PartStatus::Wrong,
            Outcome::Inconclusive => PartStatus::Doubtful,
            Outcome::Pass if is_skipped => PartStatus::Unchecked,
            Outcome::Pass => PartStatus::Right,
        }
    }

    /// Records an open question: the outcome is inconclusive, and the part is unchecked.
    pub fn add_unchecked(
        &mut self,
        board: &Board,
        (role, node): (PartRole, NodeId),
        finding: Finding,
        check: &str,
    ) {
        self.add(board, (None::<PartRole>, node), finding, Vec::new());
        self.skip(role, check);
    }
}
