//! Photos and lists, chosen, dropped or pasted. The engine reads them.

use super::batch::Batch;
use super::decoder;
use super::entry::Entry;
use super::keyboard::find_field;
use leptos::{prelude::*, task::spawn_local};
use panelsheet_base::finding::{Finding, FindingCode, Outcome};
use panelsheet_base::number::counted;
use panelsheet_host::{Engine, EngineError, Failure};
use panelsheet_jobs::{JsBytes, Packed};
use panelsheet_label::{CodeColumn, MAX_LIST_BYTES, Shipment, is_list};
use panelsheet_label_jobs::{FileReply, ListReply, ReadFile};
use panelsheet_ui::{FileDrop, Findings, Status, alert};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, File};

const NO_BARCODE: &str = "Move closer so that the code fills a third of the picture or more, hold the \
    camera square to the label, keep glare off it, and leave a margin around the code. Or type the \
    characters printed beside it.";

#[derive(Clone)]
struct Source {
    name: String,
    content: JsBytes,
    column: Option<usize>,
    is_scan_log: bool,
}

#[derive(Clone, Copy)]
pub struct Intake {
    batch: Batch,
    entry: Entry,
    engine: Engine,
    findings: RwSignal<Vec<Finding>>,
    refusals: RwSignal<Vec<String>>,
    /// Why the engine failed, and the sources that it did not read. The user can try those again.
    breakdown: RwSignal<Option<Failure>>,
    failed: StoredValue<Vec<Source>, LocalStorage>,
    /// The batch's revision after the last list, that list, and its columns of codes.
    other_columns: RwSignal<Option<(u32, Source, Vec<CodeColumn>)>, LocalStorage>,
}

impl Intake {
    pub fn new(batch: Batch, entry: Entry) -> Self {
        let intake = Self {
            batch,
            entry,
            engine: Engine::new(),
            findings: RwSignal::default(),
            refusals: RwSignal::default(),
            breakdown: RwSignal::default(),
            failed: StoredValue::new_local(Vec::new()),
            other_columns: RwSignal::new_local(None),
        };
        // The messages about a file are removed when its rows are cleared.
        Effect::new(move || {
            if batch.shipment.read().is_empty() {
                intake.findings.set(Vec::new());
            }
        });
        intake
    }

    pub fn pickers(self) -> AnyView {
        let open =
            move |files: Vec<File>| self.read_all(files.into_iter().map(Source::from).collect());
        view! {
            <FileDrop label="Open photos or a list" hint="A list can be a workbook, a CSV or text." on_files=open max_bytes=MAX_LIST_BYTES multiple=true whole_tool=true />
            <div class="label-camera">
                <FileDrop label="Take a photo" hint="" accept="image/*" capture="environment" on_files=open max_bytes=MAX_LIST_BYTES />
            </div>
        }
        .into_any()
    }

    pub fn report(self) -> AnyView {
        let other_column = move |source: &Source, column: CodeColumn| {
            let source = Source {
                column: Some(column.index),
                ..source.clone()
            };
            let read_instead = move |_| {
                self.batch.undo();
                self.read_all(vec![source.clone()]);
            };
            let wording = format!(
                "Read only column {} ({})",
                column.index + 1,
                column.first_code
            );
            view! { <button type="button" class="small" on:click=read_instead>{wording}</button> }
        };
        let other_columns = move || {
            // Reading one column alone undoes the list, so it must still be the last change.
            let is_last = |(revision, ..): &(u32, _, _)| *revision == self.batch.revision.get();
            let (_, source, columns) = self.other_columns.get().filter(is_last)?;
            let buttons = columns
                .into_iter()
                .map(|column| other_column(&source, column))
                .collect_view();
            Some(view! { <div class="row">{buttons}</div> })
        };
        let retry = move |()| self.read_all(self.failed.get_value());
        let breakdown = move || {
            self.breakdown.read().as_ref()?;
            Some(view! { <Status error=self.breakdown on_retry=retry /> })
        };
        let has_list = Memo::new(move |_| {
            self.batch
                .shipment
                .read()
                .entries()
                .any(|entry| entry.is_listed)
        });
        let open_scan_logs = move |files: Vec<File>| {
            let sources = files.into_iter().map(|file| Source {
                is_scan_log: true,
                ..Source::from(file)
            });
            self.read_all(sources.collect());
        };
        let scan_log_picker = move || {
            has_list.get().then(|| view! {
                <FileDrop label="Open a scanner's log" hint="or scan the panels, to check them against the list." on_files=open_scan_logs max_bytes=MAX_LIST_BYTES multiple=true />
            })
        };
        view! {
            <Status engine=self.engine doing="Reading…" />
            {move || self.refusals.get().into_iter().map(alert).collect_view()}
            {breakdown}
            <div class="label-report" aria-live="polite"><Findings findings=self.findings /></div>
            {other_columns}
            {scan_log_picker}
        }
        .into_any()
    }

    pub fn catch_paste(self, event: &web_sys::Event) {
        let clipboard = event.unchecked_ref::<ClipboardEvent>().clipboard_data();
        let Some(text) = clipboard.and_then(|data| data.get_data("text/plain").ok()) else {
            return;
        };
        if is_list(&text, decoder(&self.batch.codebook.read_value())) {
            event.prevent_default();
            let name = "Pasted list".to_owned();
            self.read_all(vec![Source {
                name,
                content: JsBytes::from(text.as_bytes()),
                column: None,
                is_scan_log: false,
            }]);
        } else if !text.is_empty() && find_field(event).is_none() {
            self.entry.fill(text);
        }
    }

    fn read_all(self, sources: Vec<Source>) {
        self.findings.set(Vec::new());
        self.refusals.set(Vec::new());
        self.breakdown.set(None);
        self.failed.set_value(Vec::new());
        self.entry.clear_reading();
        self.batch
            .unread_files
            .set(sources.iter().map(|source| source.name.clone()).collect());
        spawn_local(async move {
            for source in sources {
                let job = ReadFile {
                    catalog: Packed(self.batch.catalog()),
                    file: source.content.clone(),
                    name: source.name.clone(),
                    only_column: source.column,
                    is_scan_log: source.is_scan_log,
                };
                match self.engine.run(job).await {
                    Ok(FileReply::Photo(texts)) => self.add_photo(&source, &texts),
                    Ok(FileReply::List(list)) => self.add_list(&source, list),
                    Err(EngineError::Cancelled) => return,
                    Err(EngineError::Failed(cause)) => self.fail(source, &cause),
                }
            }
        });
    }

    fn add_photo(self, source: &Source, texts: &[String]) {
        let name = &source.name;
        let barcodes = counted(texts.len(), "barcode");
        let codes: Vec<_> = texts
            .iter()
            .flat_map(|text| decoder(&self.batch.codebook.read_value()).codes_in_scan(text))
            .collect();
        if codes.is_empty() {
            self.entry.clear_reading();
            self.say(Finding::warning(
                FindingCode::NoBarcode,
                format!("No barcode was found in {name}. {NO_BARCODE}"),
            ));
        } else if self.batch.add_scans(name, &codes, true) {
            self.mark_as_read(source);
            self.say(Finding::note(
                FindingCode::Read,
                format!("Read {barcodes} in {name}. Symbols with the same text count once."),
            ));
            // A label has several barcodes. Explain the one that says most.
            let codebook = self.batch.codebook.read_value();
            let detail = |code: &String| {
                decoder(&codebook)
                    .decode(code)
                    .map_or(0, |reading| reading.fields().len())
            };
            if let Some((index, code)) = codes
                .iter()
                .enumerate()
                .rev()
                .max_by_key(|(_, code)| detail(code))
            {
                let row = self.batch.shipment.read_untracked().len() - codes.len() + index;
                self.batch.current.set(Some(row));
                self.entry.show_row(code.clone());
            }
        }
    }

    fn add_list(self, source: &Source, list: ListReply) {
        let before = self.batch.shipment.read_untracked().len();
        let (advice, blocking): (Vec<_>, Vec<_>) = list
            .findings
            .into_iter()
            .partition(|finding| finding.outcome() == Outcome::Pass);
        let append_list = |shipment: &mut Shipment| {
            shipment.list_findings.extend_from_slice(&blocking);
            shipment.append(&list.entries)
        };
        if self.batch.change(&append_list) {
            self.mark_as_read(source);
            let added = counted(
                self.batch.shipment.read_untracked().len() - before,
                if source.is_scan_log { "scan" } else { "row" },
            );
            self.say(Finding::note(
                FindingCode::Read,
                format!("{}: added {added}.", source.name),
            ));
            self.findings.update(|all| all.extend(advice));
            if list.columns.len() > 1 {
                let revision = self.batch.revision.get_untracked();
                self.other_columns
                    .set(Some((revision, source.clone(), list.columns)));
            }
        }
    }

    fn mark_as_read(self, source: &Source) {
        self.batch.unread_files.update(|names| {
            if let Some(index) = names.iter().position(|name| *name == source.name) {
                names.remove(index);
            }
        });
    }

    fn fail(self, source: Source, failure: &Failure) {
        self.entry.clear_reading();
        let cause = &failure.message;
        if !failure.retryable {
            let refusal = format!("{}: {cause}", source.name);
            return self.refusals.update(|refusals| refusals.push(refusal));
        }
        let mut failed = self.failed.write_value();
        failed.push(source);
        let names: Vec<_> = failed.iter().map(|source| source.name.as_str()).collect();
        self.breakdown.set(Some(Failure {
            message: format!("{}: {cause}", names.join(", ")),
            retryable: true,
        }));
    }

    fn say(self, finding: Finding) {
        self.findings.update(|findings| findings.push(finding));
    }
}

impl From<File> for Source {
    fn from(file: File) -> Self {
        let name = file.name();
        Self {
            name,
            content: JsBytes::new(file),
            column: None,
            is_scan_log: false,
        }
    }
}
