//! The file in the editor, what the reader made of it, and adding it.

use super::linked_files::store_dropped_files;
use super::panel_text::{find_top_level_value, select_family};
use leptos::{prelude::*, task::spawn_local};
use panelsheet_base::finding::Finding;
use panelsheet_host::{
    Engine, EngineError, Failure, Families, OwnFile, OwnPanels, Panels, Store, navigation,
};
use panelsheet_jobs::JsBytes;
use panelsheet_panels_jobs::{DecodeText, FileFault, ReadPanelFile};
use panelsheet_routes::sheet_route;
use panelsheet_spec::Panel;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use web_sys::File;

const MAX_UNDO_STEPS: usize = 50;

/// What happens once the file proves to be sound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Then {
    Wait,
    /// For a file that the user did not write, which must not replace a panel by accident.
    AddIfNew,
    AddOrReplace,
    /// Like `AddOrReplace`, for a file whose implausible values the user has seen.
    AddConfirmed,
    /// For a link: like `AddIfNew`, and then the panel's sheet opens. With an implausible value,
    /// this page stays open and shows it.
    Open,
}

/// The files that one action removed or replaced.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct UndoStep {
    pub files: Vec<OwnFile>,
    pub is_removal: bool,
}

#[derive(Clone, Copy)]
pub struct State {
    pub engine: Engine,
    pub stored: OwnPanels,
    pub panels: Panels,
    /// `None` until there is something to edit.
    pub file: RwSignal<Option<String>>,
    /// The user has changed `file` in the editor.
    pub is_edited: RwSignal<bool>,
    /// Every family file that was given. A panel is stored with only the one that it names.
    pub families: RwSignal<Families>,
    pub outcome: RwSignal<Option<Result<Arc<Panel>, FileFault>>>,
    /// What the reader of a timing source said while it drafted the file.
    pub draft_findings: RwSignal<Vec<Finding>>,
    /// The pictures and the PDF that came with `file`. They are stored when it is added.
    pub linked_files: RwSignal<Vec<File>, LocalStorage>,
    pub linked_file_errors: RwSignal<Vec<String>>,
    pub failure: RwSignal<Option<Failure>>,
    /// The most recent step is last.
    pub undo_steps: RwSignal<Vec<UndoStep>>,
    /// Edits that another file displaced from the editor, and versions that Undo displaced.
    pub unsaved_files: RwSignal<Vec<OwnFile>>,
    /// Another input has superseded the file in the editor, so its verdict is withdrawn.
    pub is_superseded: RwSignal<bool>,
    /// The next outcome is scrolled into view.
    pub reveals_outcome: StoredValue<bool>,
    /// Counts checks, so that only the newest one is shown.
    checks: StoredValue<u32>,
}

impl State {
    pub fn new() -> Self {
        let store = Store::current();
        let state = Self {
            engine: Engine::new(),
            stored: OwnPanels::current(),
            panels: Panels::current(),
            file: store.bind_value("file"),
            is_edited: store.bind_value("is-edited"),
            families: store.bind_value("families"),
            outcome: RwSignal::new(None),
            draft_findings: store.bind_value("draft-findings"),
            linked_files: store.bind_files("linked-files"),
            linked_file_errors: RwSignal::new(Vec::new()),
            failure: RwSignal::new(None),
            undo_steps: store.bind_value("undo-steps"),
            unsaved_files: store.bind_value("unsaved-files"),
            is_superseded: store.bind_value("is-superseded"),
            reveals_outcome: StoredValue::new(false),
            checks: StoredValue::new(0),
        };
        if !state.is_superseded.get_untracked() {
            state.check(Then::Wait);
        }
        state
    }

    /// Puts a new file in the editor. Unsaved edits move to `unsaved_files`.
    pub fn open(self, file: String, then: Then) {
        if let Some(edited) = self.get_unsaved_edits().filter(|edited| *edited != file) {
            self.set_aside(OwnFile {
                families: select_family(&edited, &self.families.read_untracked()),
                file: edited,
                ..OwnFile::default()
            });
        }
        self.is_edited.set(false);
        self.outcome.set(None);
        self.draft_findings.set(Vec::new());
        self.file.set(Some(file));
        self.reveals_outcome.set_value(true);
        self.check(then);
    }

    /// Replaces the editor's text. The findings of its draft describe the earlier text.
    pub fn edit_file(self, file: String) {
        self.draft_findings.set(Vec::new());
        self.is_edited.set(true);
        self.file.set(Some(file));
        self.check(Then::Wait);
    }

    /// Removes the verdict when a new input arrives. The editor's text stays unless it is stored.
    pub fn withdraw_verdict(self) {
        self.checks.update_value(|count| *count += 1);
        self.outcome.set(None);
        self.draft_findings.set(Vec::new());
        if self.is_file_added() {
            self.file.set(None);
        }
        (self.is_superseded).set(self.file.read_untracked().is_some());
    }

    pub fn is_file_added(self) -> bool {
        let file = self.file.get_untracked();
        let stored = untrack(|| self.stored.files());
        stored.iter().any(|own| Some(&own.file) == file.as_ref())
    }

    pub fn open_stored(self, own: OwnFile, then: Then) {
        self.open(own.file, Then::Wait);
        self.families
            .update(|families| families.extend(own.families));
        self.check(then);
    }

    /// Opens `own`, unless the editor holds unsaved edits of that panel.
    pub fn resume_editing(self, own: OwnFile) {
        let edits = self.get_unsaved_edits().unwrap_or_default();
        match find_top_level_value(&edits, "model") {
            Some(model) if model.eq_ignore_ascii_case(&own.model) => {
                self.reveals_outcome.set_value(true);
                self.check(Then::Wait);
            }
            _ => self.open_stored(own, Then::Wait),
        }
    }

    pub fn check(self, then: Then) {
        let Some(file) = self.file.get_untracked() else {
            return;
        };
        self.checks.update_value(|count| *count += 1);
        let this_check = self.checks.try_get_value();
        let families = self.families.get_untracked();
        self.is_superseded.set(false);
        self.failure.set(None);
        spawn_local(async move {
            if self.checks.try_get_value() != this_check {
                return;
            }
            let reply = self.read_panel(&file, &families).await;
            if self.checks.try_get_value() != this_check {
                return;
            }
            match reply {
                Ok(Ok(panel)) => {
                    self.follow(then, file, &families, &panel);
                    self.outcome.try_set(Some(Ok(Arc::new(panel))));
                }
                Ok(Err(fault)) => self.outcome.set(Some(Err(fault))),
                Err(EngineError::Failed(failure)) => {
                    self.outcome.set(None);
                    self.failure.set(Some(failure));
                }
                Err(EngineError::Cancelled) => {}
            }
        });
    }

    pub async fn read_panel(
        self,
        file: &str,
        families: &Families,
    ) -> Result<Result<Panel, FileFault>, EngineError> {
        let as_bytes =
            |(name, text): (&String, &String)| (name.clone(), JsBytes::from(text.as_bytes()));
        let request = ReadPanelFile {
            file: file.as_bytes().into(),
            families: families.iter().map(as_bytes).collect(),
            index: untrack(|| self.panels.index()).unwrap_or_default().into(),
        };
        Ok(self.engine.run(request).await?.map(|sound| sound.panel.0))
    }

    /// The caller limits the size of `bytes`.
    pub async fn decode_text(self, bytes: &[u8]) -> Result<String, EngineError> {
        let request = DecodeText {
            file: bytes.into(),
            max_bytes: bytes.len(),
        };
        self.engine.run(request).await
    }

    /// Returns the different file that `file` replaced, if any.
    pub fn save_panel(self, file: String, families: &Families, panel: &Panel) -> Option<OwnFile> {
        let own = OwnFile {
            model: panel.model.clone(),
            families: select_family(&file, families),
            file,
            ..OwnFile::default()
        };
        let earlier = untrack(|| self.stored.find(&own.model));
        self.stored.save(&own, panel);
        earlier.filter(|earlier| {
            earlier.file != own.file
                || select_family(&earlier.file, &earlier.families) != own.families
        })
    }

    pub fn remove(self, own: OwnFile) {
        self.stored.remove(&own.model);
        self.record_undo_step(vec![own], true);
    }

    pub fn record_undo_step(self, files: Vec<OwnFile>, is_removal: bool) {
        if !files.is_empty() {
            self.undo_steps.try_update(|steps| {
                steps.push(UndoStep { files, is_removal });
                steps.drain(..steps.len().saturating_sub(MAX_UNDO_STEPS));
            });
        }
    }

    pub fn set_aside(self, own: OwnFile) {
        self.unsaved_files.update(|files| {
            files.retain(|other| other.file != own.file);
            files.push(own);
        });
    }

    fn get_unsaved_edits(self) -> Option<String> {
        let is_unsaved = self.is_edited.get_untracked() && !self.is_file_added();
        (self.file.get_untracked()).filter(|file| is_unsaved && !file.trim().is_empty())
    }

    fn follow(self, then: Then, file: String, families: &Families, panel: &Panel) {
        let earlier = untrack(|| self.stored.find(&panel.model)).filter(|own| own.file != file);
        let is_plausible = panel.implausible_values.is_empty();
        let should_add = match then {
            Then::Wait => false,
            Then::AddIfNew => is_plausible && earlier.is_none(),
            Then::AddOrReplace => is_plausible,
            Then::AddConfirmed => true,
            Then::Open => earlier.is_none(),
        };
        if !should_add {
            return;
        }
        let replaced = self.save_panel(file, families, panel);
        self.record_undo_step(replaced.into_iter().collect(), false);
        self.is_edited.set(false);
        let files = self
            .linked_files
            .try_update(std::mem::take)
            .unwrap_or_default();
        let added_panel = panel.clone();
        spawn_local(async move {
            let errors = store_dropped_files(self.stored, &added_panel, files).await;
            self.linked_file_errors.try_set(errors);
        });
        if then == Then::Open && is_plausible {
            navigation::go(&sheet_route(&panel.model));
        }
    }
}
