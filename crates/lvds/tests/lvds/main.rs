//! The encoder, the decoder, their files and the workbench's rules.
//! The SIMD kernel runs only in wasm: see tests/api/lvds.test.js.

mod bundle;
mod capture_cases;
mod captures;
mod checks;
mod damage;
mod decode;
mod diagnose;
mod dumps;
mod encode;
mod faults;
mod finding_signals;
mod inspect;
mod logic;
use panelsheet_test_support::panels;
mod patterns;
mod readings;
mod receiver;
mod recordings;
mod simulators;
mod support;
mod verdicts;
