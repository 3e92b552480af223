//! The API of replacements and of a board's bring-up.

mod bringup;

use panelsheet_bringup::Checklist;
use panelsheet_compare::{self as compare, RankedReplacement, Replacement};
use panelsheet_timing::{LinkTiming, Mode};
use panelsheet_worker::js;
use panelsheet_worker::types::{Api, Either};
use std::sync::Arc;
use wasm_bindgen::prelude::*;

panelsheet_worker::worker!(declare: declare);

fn declare(api: &mut Api) {
    api.function(
        "checkReplacement",
        "Whether `candidate` works in a product that was designed for `fitted`.",
    )
    .arg::<String>("fitted")
    .arg::<String>("candidate")
    .returns::<Replacement>();
    api.function(
        "rankReplacements",
        "Every other panel of `allPanels` and `listLinuxPanels` as a replacement for `model`, with the fewest and cheapest changes first. Those with `unchecked` entries come last.",
    )
    .arg::<String>("model")
    .returns::<Vec<RankedReplacement>>();
    api.function(
        "exportComparison",
        "A CSV with the verdict of `checkReplacement`, and then both panels' values side by side.",
    )
    .arg::<String>("fitted")
    .arg::<String>("candidate")
    .returns::<String>();
    api.function(
        "exportFirmwareHeader",
        "A C99 header with the timing, the mapping, the limits of T1 to T7 and a parser for the touch report. The default timing is the typical one.",
    )
    .arg::<String>("model")
    .optional::<Either<LinkTiming, Mode>>("timing")
    .returns::<String>();
    api.function(
        "exportWiring",
        "A CSV of every pin of every connector. Throws if the panel's file has no pinout.",
    )
    .arg::<String>("model")
    .returns::<String>();
    api.function(
        "buildChecklist",
        "What to measure on a new board, in order. The default timing is the typical one.",
    )
    .arg::<String>("model")
    .optional::<Either<LinkTiming, Mode>>("timing")
    .returns::<Checklist>();
}

#[wasm_bindgen(js_name = checkReplacement)]
pub fn check_replacement(fitted: &JsValue, candidate: &JsValue) -> Result<JsValue, JsError> {
    let (fitted, candidate) = (js::panel(fitted)?, js::panel(candidate)?);
    js::to_value(&compare::check_replacement(&fitted, &candidate))
}

#[wasm_bindgen(js_name = rankReplacements)]
pub fn rank_replacements(model: &JsValue) -> Result<JsValue, JsError> {
    let (fitted, catalog) = (js::panel(model)?, js::catalog()?);
    let linux_panels = catalog.list_unshadowed_linux_panels();
    let panels = catalog.panels().iter().chain(linux_panels).map(Arc::as_ref);
    js::to_value(&compare::rank_replacements(&fitted, panels))
}

#[wasm_bindgen(js_name = exportComparison)]
pub fn export_comparison(fitted: &JsValue, candidate: &JsValue) -> Result<String, JsError> {
    let (fitted, candidate) = (js::panel(fitted)?, js::panel(candidate)?);
    let panels = [fitted.as_ref(), candidate.as_ref()];
    let replacement = compare::check_replacement(&fitted, &candidate);
    Ok(compare::csv(
        &panels,
        &compare::table(&panels),
        Some(&replacement),
    ))
}
