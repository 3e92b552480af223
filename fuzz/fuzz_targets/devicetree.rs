//! The device-tree parsers, then overlays and the port graph on what they read.
#![no_main]

use libfuzzer_sys::fuzz_target;
use panelsheet_devicetree::{parse_blob, parse_source};

const SEEDS: [&[u8]; 2] = [
    include_bytes!("../../tests/cases/timing-files/compiled-tree.dtb"),
    b"#define A (1 << 2)\n/ { a: b { port { e: endpoint { remote-endpoint = <&e A>; }; }; }; };\n\
      &c { d = \"x\\n\", [00], /bits/ 8 <1>; /delete-node/ f; };",
];

fuzz_target!(init: panelsheet_fuzz::seed("devicetree", SEEDS), |bytes: &[u8]| {
    let parsed = parse_blob(bytes).or_else(|_| parse_source(&String::from_utf8_lossy(bytes)));
    let Ok(tree) = parsed else {
        return;
    };
    let tree = tree.apply_overlay(&tree).unwrap_or(tree);
    for id in tree.iter_nodes() {
        tree.get_path(id);
        for endpoint in tree.list_endpoints(id) {
            tree.find_remote_endpoint(endpoint.node);
        }
    }
});
