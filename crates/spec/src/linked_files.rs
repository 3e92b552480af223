//! The files that a sheet refers to: its pictures and its PDF.

use crate::Panel;
use std::collections::BTreeSet;

/// Returns the authority of an `https://` or `http://` URL, and `None` for any other `location`.
pub fn parse_url_host(location: &str) -> Option<&str> {
    let (scheme, rest) = location.split_once("://")?;
    let is_http = scheme.eq_ignore_ascii_case("https") || scheme.eq_ignore_ascii_case("http");
    rest.split(['/', '?', '#']).next().filter(|_| is_http)
}

/// Returns the paths of the pictures and of a local PDF, relative to the panel file.
pub fn list_linked_files(panel: &Panel) -> BTreeSet<&str> {
    let pictures = panel.sections.iter().flat_map(|section| &section.pictures);
    let pdf = (panel.pdf.as_deref()).filter(|location| parse_url_host(location).is_none());
    pictures
        .map(|picture| picture.file.as_str())
        .chain(pdf)
        .collect()
}
