//! The panel's other names. They go into exported source code, so their form is checked.

use crate::load::Error;
use crate::load::file::Files;
use panelsheet_base::text::excerpt;
use toml::Value;

const MAX_VENDOR_CHARS: usize = 200;

pub fn vendor(files: &Files) -> Result<Option<String>, Error> {
    let Some((vendor, file)) = files.pick(|file| file.vendor.as_ref()) else {
        return Ok(None);
    };
    let one_line = vendor.split_whitespace().collect::<Vec<_>>().join(" ");
    if one_line.chars().count() > MAX_VENDOR_CHARS || one_line.contains(char::is_control) {
        return Err(file.error(
            "vendor",
            format!("must be a name of at most {MAX_VENDOR_CHARS} printable characters"),
        ));
    }
    Ok(Some(one_line).filter(|name| !name.is_empty()))
}

/// One string, or a list of them.
pub fn compatible(files: &Files) -> Result<Vec<String>, Error> {
    let Some((value, file)) = files.pick(|file| file.compatible.as_ref()) else {
        return Ok(Vec::new());
    };
    let read = |item: &Value| {
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || ",._+-".contains(c);
        let text = item.as_str().unwrap_or_default();
        if !text.is_empty() && text.chars().all(is_allowed) {
            return Ok(text.to_owned());
        }
        Err(file.error(
            "compatible",
            format!(
                "{:?} is not a device-tree name such as \"acme,panel-101\"",
                excerpt(text)
            ),
        ))
    };
    let items = value
        .as_array()
        .map_or(std::slice::from_ref(value), Vec::as_slice);
    items.iter().map(read).collect()
}

pub fn edid_maker(files: &Files) -> Result<Option<String>, Error> {
    let Some((code, file)) = files.pick(|file| file.edid_maker.as_ref()) else {
        return Ok(None);
    };
    if code.len() != 3 || !code.bytes().all(|letter| letter.is_ascii_uppercase()) {
        return Err(file.error(
            "edid-maker",
            "must be three capital letters, such as \"CMN\"",
        ));
    }
    Ok(Some(code.clone()))
}

/// An empty `notice` overrides the family's.
pub fn resolve_notice(files: &Files) -> Option<String> {
    let (notice, _) = files.pick(|file| file.notice.as_deref().map(str::trim))?;
    (!notice.is_empty()).then(|| notice.to_owned())
}
