//! Takes pasted text or dropped files: panel files, or a source to draft one from.

use super::archive::MAX_ARCHIVE_BYTES;
use super::import::{ImportReport, import_archive};
use super::linked_files::split_off_linked_files;
use super::panel_text::select_family;
use super::state::{State, Then};
use leptos::{prelude::*, task::spawn_local};
use panelsheet_base::number::format_size_and_limit;
use panelsheet_base::signature::{FileFormat, detect_format};
use panelsheet_base::text::{self, excerpt};
use panelsheet_host::{EngineError, Store, field};
use panelsheet_jobs::JsBytes;
use panelsheet_spec::own_panel::{SourceKind, kind_of};
use panelsheet_timing::panel_draft::DraftOptions;
use panelsheet_timing::read::MAX_BYTES;
use panelsheet_timing_jobs::DraftPanel;
use panelsheet_ui::{Card, FileDrop, alert};
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, HtmlTextAreaElement};

const PLACEHOLDER: &str =
    "Paste a device-tree node, an entry of panel-simple.c, a modeline, an EDID or a panel file";

#[derive(Clone, Copy)]
pub struct Intake {
    pub state: State,
    text: RwSignal<String>,
    /// The dropped source. While there is one, it takes precedence over `text`.
    source_file: RwSignal<Vec<File>, LocalStorage>,
    pub options: RwSignal<DraftOptions>,
    /// The text of the last draft.
    pub drafted_file: RwSignal<String>,
    /// The name and the summary of each panel, where the source holds several.
    choices: RwSignal<Vec<(String, String)>>,
    message: RwSignal<Option<String>>,
    import_report: RwSignal<Option<ImportReport>>,
    /// Identifies the latest input, so that a reply to an earlier one is dropped.
    revision: StoredValue<u32>,
}

pub fn view(intake: Intake) -> AnyView {
    // Only a text that arrives whole is added. Otherwise each half-typed name would become a panel.
    let replaces_text = StoredValue::new(true);
    let on_before_input = move |event: web_sys::InputEvent| {
        let area: HtmlTextAreaElement = event_target(&event);
        let selection = (area.selection_start(), area.selection_end());
        replaces_text.set_value(selection == (Ok(Some(0)), Ok(Some(area.text_length()))));
    };
    let on_text = move |event: web_sys::Event| {
        let text = event_target_value(&event);
        // A browser can send one event for each line of an insertion.
        if text != *intake.text.read_untracked() || !intake.source_file.read_untracked().is_empty()
        {
            let is_whole = replaces_text.get_value() && !field(&event, "isComposing").is_truthy();
            intake.take_text(text, is_whole);
        }
    };
    let on_files = move |files: Vec<File>| spawn_local(intake.take_files(files));
    let import_report = move || {
        let ImportReport { summary, errors } = intake.import_report.get()?;
        let errors: Vec<_> = errors.into_iter().map(alert).collect();
        Some(view! { <p role="status">{summary}</p> {errors} })
    };
    view! {
        <Card title="From a file or a driver" class="add-intake">
            <textarea
                rows="7"
                aria-label="Paste a panel's description"
                placeholder=PLACEHOLDER
                spellcheck="false"
                autocomplete="off"
                prop:value=intake.text
                on:beforeinput=on_before_input
                on:input=on_text
            ></textarea>
            <FileDrop label="Choose a file" hint="or drop it here. It stays in your browser." multiple=true whole_tool=true on_files=on_files />
            {move || intake.message.get().map(alert)}
            {move || intake.state.linked_file_errors.get().into_iter().map(alert).collect_view()}
            {import_report}
            {move || choices(intake)}
        </Card>
    }
    .into_any()
}

fn choices(intake: Intake) -> Option<AnyView> {
    let choices = Some(intake.choices.get()).filter(|choices| choices.len() > 1)?;
    let heading = format!("This source holds {} panels. Choose yours.", choices.len());
    let row = move |(pick, summary): (String, String)| {
        let (own, name) = (Some(pick.clone()), pick.clone());
        let choose = move |_| {
            intake.options.set(DraftOptions {
                pick: Some(pick.clone()),
                ..DraftOptions::default()
            });
            intake.draft(Some(Then::AddIfNew));
        };
        view! {
            <li>
                <button type="button" aria-pressed=move || (intake.options.read().pick == own).to_string() on:click=choose>
                    <strong>{name}</strong> " " <span class="muted">{summary}</span>
                </button>
            </li>
        }
    };
    let rows: Vec<_> = choices.into_iter().map(row).collect();
    Some(view! { <p role="status">{heading}</p> <ul class="add-choices">{rows}</ul> }.into_any())
}

async fn read_file(file: &File) -> Result<Vec<u8>, String> {
    let name = excerpt(&file.name());
    let is_zip = file.name().to_ascii_lowercase().ends_with(".zip");
    let max_bytes = if is_zip { MAX_ARCHIVE_BYTES } else { MAX_BYTES };
    if file.size() > max_bytes as f64 {
        let size_and_limit = format_size_and_limit(file.size(), max_bytes as f64);
        return Err(format!("{name} is {size_and_limit}."));
    }
    let buffer = (JsFuture::from(file.array_buffer()).await).map_err(|_| {
        format!("The browser could not read {name}. Choose a file, not a directory.")
    })?;
    let bytes = js_sys::Uint8Array::new(&buffer).to_vec();
    // Only a zip may exceed `MAX_BYTES`, and it is not text.
    if bytes.len() > MAX_BYTES && detect_format(&bytes) != Some(FileFormat::Zip) {
        return Err(format!("{name} is not a zip."));
    }
    Ok(bytes)
}

impl Intake {
    pub fn new(state: State) -> Self {
        let store = Store::current();
        let intake = Self {
            state,
            text: store.bind_text("text"),
            source_file: store.bind_files("source-file"),
            options: store.bind_value("draft-options"),
            drafted_file: store.bind_text("drafted-file"),
            choices: RwSignal::new(Vec::new()),
            message: RwSignal::new(None),
            import_report: RwSignal::new(None),
            revision: StoredValue::new(0),
        };
        let text = intake.text.get_untracked();
        let is_source = !text.trim().is_empty() && kind_of(&text) == SourceKind::Other;
        if is_source || !intake.source_file.read_untracked().is_empty() {
            intake.draft(None);
        }
        intake
    }

    /// Removes what the page shows about the previous input.
    fn start_input(self) {
        self.revision.update_value(|revision| *revision += 1);
        self.state.withdraw_verdict();
        self.source_file.set(Vec::new());
        self.options.set(DraftOptions::default());
        self.drafted_file.set(String::new());
        self.choices.set(Vec::new());
        self.message.set(None);
        self.import_report.set(None);
        self.state.linked_file_errors.set(Vec::new());
    }

    fn take_text(self, text: String, is_whole: bool) {
        self.start_input();
        self.state.linked_files.set(Vec::new());
        self.text.set(text.clone());
        let content = text::normalise(&text).into_owned();
        let select_action = |then: Then| if is_whole { then } else { Then::Wait };
        match kind_of(&content) {
            _ if content.trim().is_empty() => {}
            SourceKind::Other => self.draft(Some(select_action(Then::AddIfNew))),
            _ => self.open(content, select_action(Then::AddOrReplace)),
        }
    }

    /// While the user types, the page must not scroll away from the text box.
    fn open(self, file: String, then: Then) {
        self.state.open(file, then);
        self.state.reveals_outcome.set_value(then != Then::Wait);
    }

    /// A panel file may come together with its family's file, or before it.
    async fn take_files(self, files: Vec<File>) {
        let (files, linked_files) = split_off_linked_files(files);
        let mut sources = Vec::new();
        for file in files {
            let bytes = match read_file(&file).await {
                Ok(bytes) => bytes,
                Err(message) => return self.refuse(&message),
            };
            if detect_format(&bytes) == Some(FileFormat::Zip) {
                sources.push((file, bytes, String::new()));
                continue;
            }
            let content = match self.state.decode_text(&bytes).await {
                Ok(content) => content,
                Err(EngineError::Failed(failure)) => return self.refuse(&failure.message),
                Err(EngineError::Cancelled) => return,
            };
            if content.trim().is_empty() {
                return self.refuse(&format!("{} is empty.", excerpt(&file.name())));
            }
            if kind_of(&content) == SourceKind::FamilyFile {
                let name = file.name().trim_end_matches(".toml").to_owned();
                (self.state.families).try_update(|families| families.insert(name, content));
            } else {
                sources.push((file, bytes, content));
            }
        }
        if self.message.try_set(None).is_some() {
            return;
        }
        if !sources.is_empty() || !linked_files.is_empty() {
            self.state.linked_files.set(linked_files);
        }
        let edited_file = self.state.file.get_untracked().unwrap_or_default();
        let has_family =
            !select_family(&edited_file, &self.state.families.read_untracked()).is_empty();
        match <[_; 1]>::try_from(sources) {
            Ok([(file, bytes, content)]) => self.take_file(file, &bytes, content).await,
            Err(sources) if !sources.is_empty() => self.refuse(
                "Add one panel at a time, or a zip of panel files. Only its family's file, its pictures and its PDF can come with a panel.",
            ),
            Err(_) if has_family => self.state.check(Then::AddOrReplace),
            Err(_) => self.refuse(
                "That is a family's file. It is kept. Now add the panel file that names it.",
            ),
        }
    }

    async fn take_file(self, file: File, bytes: &[u8], content: String) {
        self.start_input();
        if detect_format(bytes) == Some(FileFormat::Zip) {
            return match import_archive(self.state, bytes).await {
                Ok(report) => drop(self.import_report.try_set(Some(report))),
                Err(message) => self.refuse(&message),
            };
        }
        if kind_of(&content) == SourceKind::Other {
            self.source_file.set(vec![file]);
            self.draft(Some(Then::AddIfNew));
        } else {
            self.open(content, Then::AddOrReplace);
        }
    }

    /// Drafts a panel from the source. Without `then`, it only lists the choices or shows the error.
    pub fn draft(self, then: Option<Then>) {
        self.message.set(None);
        self.revision.update_value(|revision| *revision += 1);
        let revision = self.revision.try_get_value();
        let request = DraftPanel {
            source: match self.source_file.read_untracked().first() {
                Some(file) => JsBytes::new(file),
                None => self.text.read_untracked().as_bytes().into(),
            },
            options: self.options.get_untracked(),
        };
        let show_error = move |message: &str| match then {
            Some(_) => self.refuse(message),
            None => self.message.set(Some(message.to_owned())),
        };
        spawn_local(async move {
            let reply = self.state.engine.run(request).await;
            if self.revision.try_get_value() != revision {
                return;
            }
            let drafts = match reply {
                Ok(drafts) => drafts,
                Err(EngineError::Failed(failure)) => return show_error(&failure.message),
                Err(EngineError::Cancelled) => return,
            };
            let choices: Vec<_> = (drafts.choices.into_iter())
                .map(|choice| (choice.pick, choice.summary))
                .collect();
            if self.choices.with_untracked(|shown| *shown != choices) {
                self.choices.set(choices);
            }
            match (drafts.drafted, then) {
                (Some(Ok(drafted)), Some(then)) => {
                    self.drafted_file.set(drafted.file.clone());
                    self.open(drafted.file, then);
                    self.state.draft_findings.set(drafted.findings);
                }
                (Some(Err(message)), _) => show_error(&message),
                _ => {}
            }
        });
    }

    fn refuse(self, message: &str) {
        if self.message.is_disposed() {
            return;
        }
        self.state.withdraw_verdict();
        self.import_report.set(None);
        self.message.set(Some(message.to_owned()));
    }
}
