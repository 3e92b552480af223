//! The pictures and the PDF that a panel file names. Their paths become file reads and URLs, so their form is checked.

use super::Error;
use super::file::Files;
use crate::{Picture, parse_url_host};
use panelsheet_base::text::excerpt;

const MAX_PATH_BYTES: usize = 200;
const MAX_URL_BYTES: usize = 2000;
const PICTURE_EXTENSIONS: [&str; 5] = ["svg", "png", "jpg", "jpeg", "webp"];

/// Accepts only a path below the panel file's directory, so that a picture causes no request to another origin.
pub fn check_picture(picture: &Picture) -> Result<(), String> {
    check_path(&picture.file, &PICTURE_EXTENSIONS)?;
    if picture.caption.trim().is_empty() {
        return Err(format!("{:?} needs a caption", excerpt(&picture.file)));
    }
    Ok(())
}

fn check_path(path: &str, extensions: &[&str]) -> Result<(), String> {
    let quoted_path = excerpt(path);
    let is_valid_segment = |segment: &str| {
        !segment.is_empty()
            && !segment.starts_with('.')
            && !segment.contains(|c: char| c.is_control() || matches!(c, '\\' | ':'))
    };
    if !path.split('/').all(is_valid_segment) {
        return Err(format!(
            "{quoted_path:?} must be a path below the panel file's directory, such as \"drawings/outline.{}\"",
            extensions[0]
        ));
    }
    if path.len() > MAX_PATH_BYTES {
        return Err(format!(
            "{quoted_path:?} has {} bytes; the limit for a path is {MAX_PATH_BYTES}",
            path.len()
        ));
    }
    let (_, extension) = path.rsplit_once('.').unwrap_or_default();
    if !extensions.contains(&extension.to_ascii_lowercase().as_str()) {
        return Err(format!(
            "{quoted_path:?} must end in .{}",
            extensions.join(", .")
        ));
    }
    Ok(())
}

fn check_pdf_location(location: &str) -> Result<(), String> {
    if !location.contains(':') {
        return check_path(location, &["pdf"]);
    }
    let is_valid_host = |host: &str| !host.is_empty() && !host.contains(['@', '\\', ' ']);
    if !parse_url_host(location).is_some_and(is_valid_host) || location.contains(char::is_control) {
        return Err(format!(
            "{:?} must be an https:// or http:// URL without a user name, or the path of a PDF file",
            excerpt(location)
        ));
    }
    if location.len() > MAX_URL_BYTES {
        return Err(format!(
            "has {} bytes; the limit for a URL is {MAX_URL_BYTES}",
            location.len()
        ));
    }
    Ok(())
}

/// Returns the value of `pdf`. An empty one overrides the family's.
pub fn resolve_pdf(files: &Files) -> Result<Option<String>, Error> {
    let found = files.pick(|file| file.pdf.as_deref().map(str::trim));
    let Some((location, file)) = found.filter(|(location, _)| !location.is_empty()) else {
        return Ok(None);
    };
    let location = location.replace("${model}", &files.model);
    check_pdf_location(&location).map_err(|problem| file.error("pdf", problem))?;
    Ok(Some(location))
}
