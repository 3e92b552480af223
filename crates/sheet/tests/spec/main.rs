//! The panel files, their reader and its rules.

mod datasheets;
mod errata;
mod faults;
mod format;
mod linked_files;
use panelsheet_test_support::panels;
mod plain;
mod printed;
mod rules;
mod sequence_symbols;
mod support;
mod typed;
