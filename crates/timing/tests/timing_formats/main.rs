//! Reading and exporting timings, checked with edid-decode, dtc, dt-validate, cvt, cc and Icarus Verilog.

mod dialects;
mod draft_cases;
mod edid_export;
mod edid_reading;
mod exports;
mod files;
mod implausible_panels;
mod in_force;
mod linux_source;
use panelsheet_test_support::outside;
mod panel_draft;
use panelsheet_test_support::panels;
mod partial_exports;
mod properties;
mod refusals;
mod round_trip;
mod support;
mod text_reading;
mod verdicts;
mod verilog;
mod zephyr_binding;
