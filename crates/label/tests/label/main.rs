//! The label decoder. Every code here is made up.

mod among_words;
mod compose;
mod dates;
mod decode;
mod list;
mod list_claims;
mod list_layouts;
mod reconcile;
use panelsheet_test_support::panels;
mod survey;
mod verdict;

use panelsheet_base::finding::Severity;
use panelsheet_label::{Codebook, Date, Decoder, Reading};
use std::sync::LazyLock;

const FACTORY: &str = "71C1A0246J30127";
const CUSTOMER: &str = "CML5E31A6CTN3NP246J0127";

fn date(iso: &str) -> Date {
    Date::parse(iso).unwrap()
}

fn today() -> Date {
    date("2026-12-31")
}

fn decoder() -> Decoder<'static> {
    static CODEBOOK: LazyLock<Codebook> =
        LazyLock::new(|| Codebook::new(panels::catalog().clone()));
    Decoder::new(&CODEBOOK, today())
}

fn read(text: &str) -> Reading<'static> {
    decoder()
        .decode(text)
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn dates(reading: &Reading) -> Vec<String> {
    reading.dates.iter().map(Date::to_string).collect()
}

fn codes<'a>(reading: &'a Reading, severity: Severity) -> Vec<&'a str> {
    let findings = reading
        .findings
        .iter()
        .filter(|finding| finding.severity == severity);
    findings.map(|finding| finding.code.as_str()).collect()
}
