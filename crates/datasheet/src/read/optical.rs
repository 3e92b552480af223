//! Reads the luminance and the contrast ratio.

use super::output::{Output, select_fullest};
use super::rows::Row;
use super::terms;
use super::tokens::Unit;

pub fn read_optics(output: &mut Output, rows: &[Row]) {
    let is_luminance = |row: &&Row| {
        matches!(row.unit, Some(Unit::Candela) | None)
            && row.full_label.has(terms::LUMINANCE)
            && !row.full_label.has(terms::NOT_LUMINANCE)
            && (row.unit.is_some() || row.limits.iter().count() > 1)
            && row
                .limits
                .iter()
                .all(|candela| (80.0..=10_000.0).contains(&candela))
    };
    let is_contrast = |row: &&Row| {
        row.unit.is_none()
            && row.label.has(terms::CONTRAST)
            && !row.label.has(terms::NOT_CONTRAST)
            && row
                .limits
                .iter()
                .all(|ratio| (100.0..=20_000.0).contains(&ratio))
    };
    let candidates: [Vec<_>; 2] = [
        rows.iter().filter(is_luminance).collect(),
        rows.iter().filter(is_contrast).collect(),
    ];
    for (key, rows) in ["optical.luminance-cd-m2", "optical.contrast"]
        .into_iter()
        .zip(candidates)
    {
        if let Some(best) = select_fullest(&rows) {
            let doubt = (best.limits.iter().count() == 1)
                .then_some("Its row has one number, which could be a minimum or a typical value.");
            output.insert_row(key, best, &rows, doubt);
        }
    }
}
