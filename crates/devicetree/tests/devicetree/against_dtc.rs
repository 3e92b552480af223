use panelsheet_devicetree::*;
use panelsheet_test_support::outside::has_tools;
use std::collections::BTreeMap;
use std::{fs, path::Path, process::Command};

const BOARD: &str = r#"/dts-v1/;
/memreserve/ 0x1000 0x100;
/ {
    #address-cells = <1>;
    numbers = <010 0x10 'a' (1 << 4 | 3) (-1) (2 + 3 * 4) (7 > 2 ? 5 : 6) (~0 >> 40)>, <9U>;
    sized = /bits/ 16 <1 0xffff>, /bits/ 8 <7>, /bits/ 64 <0x123456789>;
    mixed = "a;}\"\n\x41\101", [00 1aff], "// text"; /* } */
    lvds: bridge@2c {
        status = "disabled"; obsolete;
        ports { port@2 { reg = <2>; out: endpoint { remote-endpoint = <&in>; }; }; };
    };
    panel: panel { port { in: endpoint { remote-endpoint = <&out>; }; }; };
    first { stale; child { }; };
    unused: second { };
};
&lvds { status = "okay"; /delete-property/ obsolete; };
/ { /delete-node/ first; };
/ { first { fresh = <&{/panel} 1>; }; };
/delete-node/ &unused;
&{/panel/port} { marker; };
"#;

const OVERLAY: &str = r#"/dts-v1/;
/plugin/;
&{/} { light: backlight { pwms = <&lvds 0 50000>; }; };
&panel { backlight = <&light>; port { extra = <1 &light &out>; }; };
&light { level = <3>; };
"#;

/// Runs `script` in a new directory with `board.dts` and `overlay.dts`, and returns its stdout.
fn run_script(name: &str, script: &str) -> Vec<u8> {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("devicetree-{name}"));
    fs::create_dir_all(&directory).unwrap();
    fs::write(directory.join("board.dts"), BOARD).unwrap();
    fs::write(directory.join("overlay.dts"), OVERLAY).unwrap();
    let output = Command::new("sh")
        .args(["-ec", script])
        .current_dir(directory)
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.stdout
}

fn list_properties(tree: &Tree) -> BTreeMap<String, Vec<&str>> {
    let list_names = |id: NodeId| {
        let names = tree[id].properties.keys().map(String::as_str);
        (
            tree.get_path(id),
            names.filter(|name| *name != "phandle").collect::<Vec<_>>(),
        )
    };
    tree.iter_nodes()
        .map(list_names)
        .filter(|(path, _)| !path.starts_with("/__"))
        .collect()
}

/// `expected` is a blob. References are compared by the path of their target.
fn assert_same_tree(actual: &Tree, expected: &Tree) {
    let properties = list_properties(actual);
    assert_eq!(properties, list_properties(expected));
    for (path, names) in properties {
        for name in names {
            let [left, right] = [actual, expected].map(|tree| {
                tree[tree.find_path(&path).unwrap()]
                    .get_value(name)
                    .unwrap()
            });
            match (left.to_bytes(), left.0.as_slice()) {
                (Some(bytes), _) => assert_eq!(Some(bytes), right.to_bytes(), "{path} {name}"),
                (_, [Part::Path(reference)]) => {
                    assert_eq!(
                        Some(vec![actual.get_path(reference.target.unwrap())]),
                        right.to_strings()
                    );
                }
                _ => {
                    let (left, right) = (left.to_cells().unwrap(), right.to_cells().unwrap());
                    assert_eq!(left.len(), right.len(), "{path} {name}");
                    for (left, right) in left
                        .iter()
                        .zip(&right)
                        .filter(|(left, right)| left != right)
                    {
                        assert!(matches!(left, Cell::Reference(_)), "{path} {name} {left:?}");
                        let target = actual.get_path(actual.resolve_cell(left).unwrap());
                        assert_eq!(
                            target,
                            expected.get_path(expected.resolve_cell(right).unwrap())
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn source_and_decompiled_source_equal_the_blob() {
    if !has_tools(&["dtc"]) {
        return;
    }
    let blob = run_script("source", "dtc -q -@ -O dtb board.dts");
    let compiled = parse_blob(&blob).unwrap();
    let decompiled = run_script(
        "source",
        "dtc -q -@ -O dtb board.dts | dtc -q -I dtb -O dts",
    );
    for text in [BOARD, str::from_utf8(&decompiled).unwrap()] {
        let tree = parse_source(text).unwrap();
        assert_eq!(tree.unresolved, []);
        assert_same_tree(&tree, &compiled);
        let [endpoint] = tree.list_endpoints(tree.find_reference("&panel").unwrap())[..] else {
            panic!("expected one endpoint");
        };
        let remote = tree.find_remote_endpoint(endpoint.node).unwrap();
        assert_eq!(
            (remote.port_index, remote.device),
            (Some(2), tree.find_path("/bridge@2c"))
        );
    }
    for length in 0..blob.len() {
        assert!(parse_blob(&blob[..length]).is_err(), "{length}");
    }
}

#[test]
fn overlays_of_both_forms_apply_like_fdtoverlay() {
    if !has_tools(&["dtc", "fdtoverlay"]) {
        return;
    }
    let compile = |script| parse_blob(&run_script("overlay", script)).unwrap();
    let bases = [
        parse_source(BOARD).unwrap(),
        compile("dtc -q -@ -O dtb board.dts | tee board.dtb"),
    ];
    let overlays = [
        parse_source(OVERLAY).unwrap(),
        compile("dtc -q -@ -O dtb overlay.dts | tee overlay.dtbo"),
    ];
    let expected = compile("fdtoverlay -i board.dtb -o merged.dtb overlay.dtbo; cat merged.dtb");
    let without_symbols = compile("dtc -q -O dtb board.dts");
    for overlay in &overlays {
        for base in &bases {
            assert_same_tree(&base.apply_overlay(overlay).unwrap(), &expected);
        }
        assert_eq!(
            without_symbols.apply_overlay(overlay),
            Err(Error::MissingTarget("&panel".into()))
        );
    }
    assert_eq!(bases[0].apply_overlay(&bases[1]), Err(Error::NotAnOverlay));
}

/// The directory holds pairs of preprocessed `NAME.dts` and compiled `NAME.dtb`.
#[test]
fn real_boards_equal_their_blobs() {
    let Some(directory) = panelsheet_test_support::outside::folder("PANELSHEET_DEVICE_TREES")
    else {
        return;
    };
    for entry in fs::read_dir(directory).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "dtb") {
            println!("{}", path.display());
            let tree =
                parse_source(&fs::read_to_string(path.with_extension("dts")).unwrap()).unwrap();
            assert_same_tree(&tree, &parse_blob(&fs::read(path).unwrap()).unwrap());
        }
    }
}
