//! The timing that the page shows. It lives in the settings, so that a link reproduces it.

use leptos::prelude::*;
use panelsheet_host::{Settings, emit};
use panelsheet_routes::Tool;
use panelsheet_spec::Panel;
use panelsheet_timing::{Draft, LinkTiming, Mode, TimingVerdict, check_mode};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// What became of the latest pasted text or dropped file.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Import {
    Pending,
    Unreadable,
    Mode(Box<Mode>),
}

#[derive(Clone, Copy)]
pub struct State {
    panel: StoredValue<Arc<Panel>>,
    pub settings: Settings,
    pub draft: Memo<Draft>,
    /// The latest import, with the draft beside which it applies.
    pub latest_import: RwSignal<Option<(Import, Draft)>>,
    /// That import, while the page shows that draft.
    pub import: Memo<Option<Import>>,
    /// The imported mode being judged.
    pub mode: Memo<Option<Mode>>,
    /// A field of the editor holds text that cannot be used.
    pub has_invalid_field: RwSignal<bool>,
    /// The verdict on that mode, or else on the draft. Absent while the input is unread or invalid.
    pub verdict: Memo<Option<TimingVerdict>>,
}

#[derive(Serialize)]
struct ResultEvent {
    /// Absent for an imported mode that has no per-link form.
    timing: Option<LinkTiming>,
    mode: Mode,
    verdict: Option<TimingVerdict>,
}

impl State {
    pub fn new(panel: Arc<Panel>) -> Self {
        let panel = StoredValue::new(panel);
        let settings = Settings::current();
        let read =
            Memo::new(move |_| Draft::from_settings(&panel.get_value(), |key| settings.get(key)));
        let draft = Memo::new(move |_| read.get().0);
        let latest_import = RwSignal::new(None::<(Import, Draft)>);
        let import = Memo::new(move |_| {
            let (import, shown) = latest_import.get()?;
            (shown == draft.get()).then_some(import)
        });
        let mode = Memo::new(move |_| match import.get()? {
            Import::Mode(mode) => Some(*mode),
            Import::Pending | Import::Unreadable => None,
        });
        let has_invalid_field = RwSignal::new(false);
        let verdict = Memo::new(move |_| match import.get() {
            _ if has_invalid_field.get() => None,
            Some(Import::Mode(mode)) => check_mode(&panel.get_value(), &mode).ok(),
            Some(Import::Pending | Import::Unreadable) => None,
            None => {
                let (draft, ignored_settings) = read.get();
                let mut result = draft.check(&panel.get_value()).ok()?;
                result.verdict = result.verdict.merge(ignored_settings.into());
                Some(result)
            }
        });
        Effect::new(move || {
            let panel = &panel.get_value();
            let mode = mode
                .get()
                .unwrap_or_else(|| draft.get().timing.to_mode(panel));
            emit(&ResultEvent {
                timing: mode.to_link(panel),
                mode,
                verdict: verdict.get(),
            });
        });
        Self {
            panel,
            settings,
            draft,
            latest_import,
            import,
            mode,
            has_invalid_field,
            verdict,
        }
    }

    pub fn panel(self) -> Arc<Panel> {
        self.panel.get_value()
    }

    pub fn timing(self) -> LinkTiming {
        self.draft.get().timing
    }

    /// Judges `draft`. An import that belongs to another draft is kept for the Back button.
    pub fn set(self, draft: Draft) {
        self.has_invalid_field.set(false);
        self.show_draft(draft);
        if self.import.with_untracked(Option::is_some) {
            self.forget_import();
        }
    }

    /// Shows `draft` without ending the import that belongs to it.
    pub fn show_draft(self, draft: Draft) {
        self.settings.set_many(&draft.settings(&self.panel()));
    }

    pub fn move_to(self, timing: LinkTiming) {
        self.set(self.draft.get_untracked().moved_to(&self.panel(), timing));
    }

    /// Judges an imported mode, and loads it if it has a per-link form.
    pub fn pick(self, mode: Mode) {
        if let Some(draft) = Draft::from_mode(&self.panel(), &mode) {
            self.show_draft(draft);
        }
        self.set_import(Import::Mode(Box::new(mode)));
    }

    pub fn set_import(self, import: Import) {
        self.has_invalid_field.set(false);
        self.latest_import
            .set(Some((import, self.draft.get_untracked())));
    }

    pub fn forget_import(self) {
        self.latest_import.set(None);
    }

    /// Whether the mode being judged could not be loaded, so that the draft is another timing.
    pub fn is_detached(self) -> bool {
        self.mode
            .get()
            .is_some_and(|mode| mode.to_link(&self.panel()).is_none())
    }

    /// The bring-up tool, with this timing and its porches.
    pub fn build_bringup_route(self) -> String {
        let draft = self.draft.get();
        let porches = draft.porches_text().map(|text| ("porches", text));
        let settings = draft
            .timing_settings(&self.panel())
            .into_iter()
            .chain(porches);
        let pairs: Vec<_> = settings
            .map(|(key, value)| format!("{key}={value}"))
            .collect();
        format!(
            "{}?{}",
            Tool::BRINGUP.route(Some(&self.panel().model)),
            pairs.join("&")
        )
    }

    pub fn lvds_route(self) -> String {
        let pairs = self
            .draft
            .get()
            .timing_settings(&self.panel())
            .map(|(key, value)| format!("{key}={value}"));
        format!("#/{}/lvds?{}", self.panel().model, pairs.join("&"))
    }
}
