//! Collects the faults of one run, so that the reader can continue after each.

use super::Error;
use crate::FileErrors;
use crate::similar::find_nearest_name;
use std::cell::{Cell, RefCell};

const MAX_FAULTS: usize = 200;

#[derive(Default)]
pub struct Faults {
    errors: RefCell<Vec<Error>>,
    /// The file and line of each syntax error. Any other fault on such a line is a consequence of it.
    invalid_lines: RefCell<Vec<(String, Option<u32>)>>,
    is_full: Cell<bool>,
}

impl Faults {
    pub fn add(&self, error: Error) {
        let mut errors = self.errors.borrow_mut();
        let is_same_line =
            |(file, line): &(String, Option<u32>)| *line == error.line && *file == error.file;
        if self.is_full()
            || self.invalid_lines.borrow().iter().any(is_same_line)
            || errors.contains(&error)
        {
            return;
        }
        if errors.len() == MAX_FAULTS {
            self.is_full.set(true);
        } else {
            errors.push(error);
        }
    }

    pub fn add_syntax_error(&self, error: Error) {
        let location = (error.file.clone(), error.line);
        self.add(error);
        self.invalid_lines.borrow_mut().push(location);
    }

    /// Returns the value of `result`, or records its error.
    pub fn accept<T>(&self, result: Result<T, Error>) -> Option<T> {
        result.map_err(|error| self.add(error)).ok()
    }

    pub fn is_empty(&self) -> bool {
        self.errors.borrow().is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.is_full.get()
    }

    /// Returns the candidate that `name` most likely misspells. The search is skipped once no further fault is listed.
    pub fn suggest_name<'a>(
        &self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Option<&'a str> {
        (!self.is_full()).then(|| find_nearest_name(name, candidates))?
    }

    /// Returns the faults in line order, those of `file_name` first. `locate` adds a missing line.
    pub fn take_sorted(&self, file_name: &str, locate: impl Fn(Error) -> Error) -> FileErrors {
        let mut errors: Vec<Error> = Vec::new();
        let get_position =
            |error: &Error| (error.file != file_name, error.line.unwrap_or(u32::MAX));
        for error in self.errors.take().into_iter().map(locate) {
            let index = errors.partition_point(|other| get_position(other) <= get_position(&error));
            errors.insert(index, error);
        }
        if self.is_full() {
            let problem = format!("There are more faults. Only {MAX_FAULTS} are listed");
            errors.push(Error::whole(file_name, problem));
        }
        FileErrors(errors)
    }
}

/// The sentence that follows a problem, or nothing.
pub fn format_suggestion(nearest: Option<&str>) -> String {
    nearest.map_or(String::new(), |name| format!(". Did you mean `{name}`?"))
}

/// Joins two sentences of a problem. `first` may end in a suggestion.
pub fn join_sentences(first: &str, second: &str) -> String {
    let stop = if first.ends_with('?') { "" } else { "." };
    format!("{first}{stop} {second}")
}
