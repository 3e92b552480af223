//! The shipment that the page holds, and its latest survey.

use super::{decoder, today};
use leptos::{prelude::*, task::spawn_local};
use panelsheet_host::{Engine, EngineError, Failure, Store};
use panelsheet_jobs::Packed;
use panelsheet_label::{Codebook, Order, Shipment, Survey, TooManyRows, survey};
use panelsheet_label_jobs::{ExportShipment, SurveyShipment, Table};
use panelsheet_spec::Catalog;
use panelsheet_ui::download_js;
use std::sync::Arc;

/// Up to this many rows, the page surveys them itself, so that scanning never waits for the engine.
const MAX_ROWS_ON_PAGE: usize = 500;

/// A survey, and the shipment that it describes. Both are out of date while the engine works.
#[derive(Default)]
pub struct Surveyed {
    pub shipment: Arc<Shipment>,
    pub survey: Survey,
}

const ROWS_KEY: &str = "rows";
/// The findings are stored with the rows, so that a reload cannot improve the verdict.
const FINDINGS_KEY: &str = "list-findings";
const PICTURES_KEY: &str = "has-pictures";

fn load_shipment(store: Store) -> Shipment {
    let mut shipment = Shipment::from_text(&store.get_text(ROWS_KEY)).unwrap_or_default();
    shipment.list_findings = store.get_value(FINDINGS_KEY);
    shipment.has_pictures = store.get_value(PICTURES_KEY);
    shipment
}

#[derive(Clone, Copy)]
pub struct Batch {
    pub codebook: StoredValue<Codebook>,
    pub shipment: RwSignal<Arc<Shipment>>,
    /// The shipment before its last change.
    pub previous: RwSignal<Option<Arc<Shipment>>>,
    /// Counts the changes.
    pub revision: RwSignal<u32>,
    pub order: RwSignal<Order>,
    pub surveyed: RwSignal<Surveyed>,
    /// The index of the entry last added or picked.
    pub current: RwSignal<Option<usize>>,
    pub error: RwSignal<Option<Failure>>,
    pub surveyor: Engine,
    pub exporter: Engine,
    pub export_error: RwSignal<Option<Failure>>,
    /// The files of the last selection that have added no rows: pending, refused or without a barcode.
    pub unread_files: RwSignal<Vec<String>>,
    store: Store,
}

impl Batch {
    pub fn new(codebook: Codebook) -> Self {
        let store = Store::current();
        let batch = Self {
            codebook: StoredValue::new(codebook),
            shipment: RwSignal::new(Arc::new(load_shipment(store))),
            previous: RwSignal::default(),
            revision: RwSignal::default(),
            order: RwSignal::default(),
            surveyed: RwSignal::default(),
            current: RwSignal::default(),
            error: RwSignal::default(),
            surveyor: Engine::new(),
            exporter: Engine::new(),
            export_error: RwSignal::default(),
            unread_files: RwSignal::default(),
            store,
        };
        Effect::new(move || batch.resurvey());
        batch
    }

    /// Returns whether the change was made.
    pub fn change(self, edit: &dyn Fn(&mut Shipment) -> Result<(), TooManyRows>) -> bool {
        let before = self.shipment.get_untracked();
        let mut after = Shipment::clone(&before);
        if let Err(refusal) = edit(&mut after) {
            self.error.set(Some(refusal.to_string().into()));
            return false;
        }
        self.adopt(Arc::new(after), Some(before));
        true
    }

    /// Adds a row for each code in these texts. Returns whether they were added.
    pub fn add_scans(self, origin: &str, texts: &[String], is_picture: bool) -> bool {
        let codebook = self.codebook.read_value();
        let codes = || {
            texts
                .iter()
                .flat_map(|text| decoder(&codebook).codes_in_scan(text))
        };
        self.change(&|shipment| {
            shipment.has_pictures |= is_picture;
            codes().try_for_each(|code| shipment.push(origin, &code))
        })
    }

    pub fn undo(self) {
        if let Some(previous) = self.previous.get_untracked() {
            self.adopt(previous, None);
        }
    }

    pub fn clear(self) {
        self.unread_files.set(Vec::new());
        self.adopt(Arc::default(), Some(self.shipment.get_untracked()));
    }

    /// Whether the table shows the present shipment, so that its indices are valid.
    pub fn is_surveyed(self) -> bool {
        Arc::ptr_eq(&self.surveyed.read().shipment, &self.shipment.read())
    }

    pub fn resurvey(self) {
        let (shipment, order) = (self.shipment.get(), self.order.get());
        self.error.set(None);
        if shipment.len() <= MAX_ROWS_ON_PAGE {
            self.surveyor.cancel();
            let survey = survey(&shipment, order, decoder(&self.codebook.read_value()));
            return self.surveyed.set(Surveyed { shipment, survey });
        }
        let job = SurveyShipment(self.table(&shipment, order));
        spawn_local(async move {
            match self.surveyor.replace(job).await {
                Ok(Packed(survey)) => self.surveyed.set(Surveyed { shipment, survey }),
                Err(failure) => report(self.error, failure),
            }
        });
    }

    pub fn export(self) {
        self.export_error.set(None);
        let table = self.table(&self.shipment.get_untracked(), self.order.get_untracked());
        spawn_local(async move {
            match self.exporter.replace(ExportShipment(table)).await {
                Ok(csv) => download_js(&format!("labels-{}.csv", today()), "text/csv", &csv.0),
                Err(failure) => report(self.export_error, failure),
            }
        });
    }

    pub fn catalog(self) -> Catalog {
        self.codebook.read_value().catalog().clone()
    }

    fn table(self, shipment: &Shipment, order: Order) -> Table {
        Table {
            catalog: Packed(self.catalog()),
            entries: shipment.as_text().to_owned(),
            has_pictures: shipment.has_pictures,
            order,
        }
    }

    fn adopt(self, shipment: Arc<Shipment>, previous: Option<Arc<Shipment>>) {
        self.store.set_text(ROWS_KEY, shipment.as_text());
        self.store.set_value(FINDINGS_KEY, &shipment.list_findings);
        self.store.set_value(PICTURES_KEY, &shipment.has_pictures);
        self.revision.update(|revision| *revision += 1);
        self.current.set(None);
        self.previous.set(previous);
        self.shipment.set(shipment);
    }
}

fn report(error: RwSignal<Option<Failure>>, failure: EngineError) {
    if let EngineError::Failed(failure) = failure {
        error.set(Some(failure));
    }
}
