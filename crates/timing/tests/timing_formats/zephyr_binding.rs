//! Checks the Zephyr export with Zephyr's own `edtlib` and binding, from the checkout that `PANELSHEET_ZEPHYR` names.

use crate::outside::folder;
use crate::support::{exported_text, has_tools, m215, run, timing};
use panelsheet_timing::export::Format;

const CHECK_SCRIPT: &str = r#"
import sys
zephyr = open("zephyr-path").read()
sys.path.insert(0, zephyr + "/scripts/dts/python-devicetree/src")
from devicetree import edtlib
try:
    tree = edtlib.EDT("panel.dts", [zephyr + "/dts/bindings/display/panel"])
    node = tree.get_node("/display-controller/display-timings")
    values = [node.props[name].val for name in ["clock-frequency", "hfront-porch", "hsync-len", "hback-porch"]]
    print(node.matching_compat, values[0], sum(values[1:]))
except edtlib.EDTError as error:
    print("rejected:", error)
"#;

#[test]
fn the_zephyr_export_matches_the_binding() {
    let Some(zephyr) = folder("PANELSHEET_ZEPHYR").filter(|_| has_tools(&["python3"])) else {
        return;
    };
    let check_tree = |tree: &str| {
        let files = [
            ("zephyr-path", zephyr.as_os_str().as_encoded_bytes()),
            ("check.py", CHECK_SCRIPT.as_bytes()),
            ("panel.dts", tree.as_bytes()),
        ];
        run("python3 -B check.py", &files)
    };
    let tree = exported_text(m215(), &timing(74.25, 1100, 1125), Format::Zephyr);
    assert_eq!(check_tree(&tree), "zephyr,panel-timing 148500000 280\n");
    for replacement in [
        "",
        "pixelclk-active = <2>;",
        "pixelclk-active = <0>; hactive = <1920>;",
    ] {
        let report = check_tree(&tree.replace("pixelclk-active = <0>;", replacement));
        assert!(report.starts_with("rejected:"), "{replacement}: {report}");
    }
}
