//! The made-up code that a sheet links to. It is in the first load, so it needs no decoder.

use panelsheet_spec::{Code, Panel};

/// A valid code in the sheet's customer pattern, dated the June after the sheet was first issued.
pub fn example(panel: &Panel) -> Option<String> {
    let label = panel.label.as_ref()?;
    let issued = panel.first_issued.as_ref().and_then(|date| date.get(3..4));
    let year = issued.and_then(|digit| digit.parse::<u8>().ok());
    let year = (year.unwrap_or(3) + 1) % 10;
    let month = label.months.get(5..6)?;
    if label.customer_pattern.starts_with("11S") {
        return Some(format!("11S0123456789A00{year}{month}1001"));
    }
    let nth = |table: &[Code], index: usize| Some(table.get(index).or(table.first())?.code.clone());
    let parts = [
        label.supplier.code.clone(),
        label.model_code.clone()?,
        "A".to_owned(),
        nth(&label.ic_vendors, 5)?,
        nth(&label.ic_vendors, 11)?,
        nth(&label.cell_sites, 0)? + "3",
        nth(&label.module_sites, 1)? + "2",
        format!("{year}{month}{}0001", label.customer_days.get(18..19)?),
    ];
    Some(parts.concat())
}
