//! The entries of one sheet, by key. A read that fails records its fault and gives an unknown value.

use super::Error;
use super::entry::Entry;
use super::faults::{Faults, format_suggestion};
use super::keys;
use super::plain::fields;
use crate::{Limits, Range, Role};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

/// In printed order.
pub struct Entries {
    pub file: String,
    pub all: Vec<Entry>,
    faults: Rc<Faults>,
    /// The keys that have a recorded fault. A further fault of one is a consequence, and is not listed.
    faulty_keys: RefCell<BTreeSet<String>>,
}

impl Entries {
    pub fn new(file: &str, faults: Rc<Faults>) -> Self {
        Self {
            file: file.into(),
            all: Vec::new(),
            faults,
            faulty_keys: RefCell::default(),
        }
    }

    /// Marks a key whose fault is recorded already. `key` is a row's key, or the TOML key of a plain value.
    pub fn mark_faulty(&self, key: &str) {
        let plain_key = fields::for_row(key).map(|(group, field)| group.path(field));
        self.faulty_keys
            .borrow_mut()
            .extend(plain_key.into_iter().chain([key.to_owned()]));
    }

    pub fn is_faulty(&self, key: &str) -> bool {
        self.faulty_keys.borrow().contains(key)
    }

    /// Records `error`, unless its key is faulty.
    pub fn report(&self, error: Error) {
        if !error.key.as_deref().is_some_and(|key| self.is_faulty(key)) {
            self.faults.add(error);
        }
    }

    /// Returns the value of `result`, or records its error and marks the error's key as faulty.
    pub fn accept<T>(&self, result: Result<T, Error>) -> Option<T> {
        let record = |error: Error| {
            let key = error.key.clone().unwrap_or_default();
            self.report(error);
            self.mark_faulty(&key);
        };
        result.map_err(record).ok()
    }

    pub fn find(&self, key: &str) -> Option<&Entry> {
        self.all.iter().find(|entry| entry.key == key)
    }

    /// Finds an entry by its row's key, or by the TOML key of its plain value.
    pub fn find_written(&self, key: &str) -> Option<&Entry> {
        let plain = || self.all.iter().find(|entry| entry.written_key() == key);
        self.find(key).or_else(plain)
    }

    pub fn list_written_keys(&self) -> impl Iterator<Item = &str> {
        self.all.iter().map(Entry::written_key)
    }

    pub fn get(&self, key: &str) -> Result<&Entry, Error> {
        self.find(key).ok_or_else(|| self.describe_missing_key(key))
    }

    fn describe_missing_key(&self, key: &str) -> Error {
        // Any prefix is allowed, so a misspelt one shows only when the key is required.
        let free_keys = self
            .list_written_keys()
            .filter(|key| !keys::has_tool_prefix(key));
        let misspelt = self
            .faults
            .suggest_name(key, free_keys)
            .and_then(|key| self.find(key));
        let get_name = |key: &str| key.split_once('.').map(|(_, name)| name.to_owned());
        if let Some(entry) = misspelt.filter(|entry| {
            get_name(&entry.key) == get_name(key) && !entry.key.starts_with("other.")
        }) {
            return entry.error(format!(
                "is not a key that the tools read{}",
                format_suggestion(Some(key))
            ));
        }
        match fields::for_row(key) {
            Some((group, field)) => {
                let (heading, name) = (group.name, field.name);
                let problem = format!(
                    "is missing. Add `{name} = …` under [{heading}], or a table row with the key `{key}`"
                );
                Error::new(&self.file, &group.path(field), problem)
            }
            None => Error::new(
                &self.file,
                key,
                "is missing. Add a row or a printed fact with this key",
            ),
        }
    }

    /// Reads an entry that the sheet must have. `None` means that a fault is recorded.
    pub fn read_required<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Entry) -> Result<T, Error>,
    ) -> Option<T> {
        self.accept(self.get(key).and_then(|entry| {
            if entry.is_unknown() {
                return Err(entry.error("is not determined, but the tools need its value"));
            }
            read(entry)
        }))
    }

    /// Reads an entry that a sheet may lack, or may print as TBD.
    pub fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Entry) -> Result<T, Error>,
    ) -> Option<T> {
        let entry = self.find(key).filter(|entry| !entry.is_unknown())?;
        match read(entry) {
            Err(_) if entry.is_partly_unknown() => None,
            result => self.accept(result),
        }
    }

    /// The limits of a row. They are empty, which means unknown, where the sheet has no such row.
    pub fn limits(&self, key: &str, unit: &str) -> Limits {
        let limits = self.optional(key, |entry| entry.limits(unit));
        limits.unwrap_or_default()
    }

    /// `None` where the sheet has no such row, a row with no number in it, or TBD as its typical value.
    pub fn range(&self, key: &str, unit: &str) -> Option<Range> {
        let is_known =
            self.limits(key, unit).is_known() && !self.find(key)?.is_unknown_in(Role::Typ);
        is_known.then(|| self.optional(key, |entry| entry.range(unit)))?
    }

    pub fn rows_of<'a>(&'a self, table: &'a str) -> impl Iterator<Item = &'a Entry> {
        let all = self.all.iter();
        all.filter(move |entry| entry.table.as_deref() == Some(table))
    }
}
