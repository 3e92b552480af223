//! A panel's name in the forms that C, Verilog, device trees and file names accept.

use panelsheet_spec::Panel;

/// Stands in a compatible string where the panel's file names no vendor.
const VENDOR_PLACEHOLDER: &str = "vendor";

/// Lower-case letters and digits, with `joiner` for anything else.
pub fn identifier(name: &str, joiner: char) -> String {
    let safe = |c: char| {
        if c.is_ascii_alphanumeric() {
            c.to_ascii_lowercase()
        } else {
            joiner
        }
    };
    name.chars().map(safe).collect()
}

/// A name that C and Verilog accept, whatever the vendor and the model start with.
pub fn symbol(panel: &Panel) -> String {
    let name = identifier(
        &format!("{} {}", vendor(panel).unwrap_or("panel"), panel.model),
        '_',
    );
    match name.starts_with(|c: char| c.is_ascii_digit()) {
        true => format!("panel_{name}"),
        false => name,
    }
}

/// `vendor,model`, as device trees name a panel. The panel's file may give its own.
pub fn compatible(panel: &Panel) -> String {
    let stated = panel.compatible.iter().find(|name| name.contains(','));
    stated.cloned().unwrap_or_else(|| {
        let vendor = vendor(panel).unwrap_or(VENDOR_PLACEHOLDER);
        format!(
            "{},{}",
            identifier(vendor, '-'),
            identifier(&panel.model, '-')
        )
    })
}

/// The first word of the vendor's name, if it can start a compatible string.
fn vendor(panel: &Panel) -> Option<&str> {
    let first = panel.vendor.as_deref()?.split(' ').next()?;
    Some(first).filter(|word| word.starts_with(|c: char| c.is_ascii_alphanumeric()))
}
