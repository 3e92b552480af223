//! Comparison and replacement. Expected values are read from the datasheets.

use panelsheet_test_support::panels;
mod partial;
mod ranking;
mod replacement;
mod table;
mod verdicts;

use crate::panels::panel;
use panelsheet_spec::Panel;

const M200FGE: &str = "M200FGE-L23";
const M200HJJ: &str = "M200HJJ-L20";
const M215: &str = "M215HGE-L31";
const M236: &str = "M236HJK-L5B";
const M280: &str = "M280HKJ-L30";

fn get(model: &str) -> &'static Panel {
    panel(model)
}
