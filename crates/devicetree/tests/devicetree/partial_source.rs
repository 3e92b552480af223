use panelsheet_devicetree::*;

#[test]
fn unresolved_macros_includes_and_conditionals_stay_unknown() {
    let text = "#include \"soc.dtsi\"\n#define PERIOD (25 * 2000)\n&light {\n\
        pwms = <&pwm 0 PERIOD FLAGS(1, 2) 4>;\n#ifdef DIM\nlevel = <1>;\n#endif\n};";
    let tree = parse_source(text).unwrap();
    let unresolved: Vec<_> = tree
        .unresolved
        .iter()
        .map(|entry| (entry.kind, entry.line))
        .collect();
    assert_eq!(
        unresolved,
        [
            (UnresolvedKind::Include, 1),
            (UnresolvedKind::Conditional, 5)
        ]
    );
    let light = tree.find_reference("&light").unwrap();
    let pwms = &tree[light].properties["pwms"];
    assert_eq!(pwms.definitions[0].line, 4);
    assert_eq!(
        [2, 3, 4].map(|index| pwms.value.get_u32(index)),
        [Some(50_000), None, None]
    );
    assert_eq!(
        pwms.value.to_cells().unwrap()[3],
        Cell::Unknown("FLAGS(1, 2)".into())
    );
    assert_eq!(tree.resolve_property(light, "pwms"), None);
    assert_eq!(
        (tree[light].get_u32("level"), tree.is_enabled(light)),
        (None, None)
    );
}

#[test]
fn an_excerpt_is_found_amid_prose_and_c() {
    let text = "It's dark.\nstruct mode m = { .clock = 1 };\nlcd: panel { a = <1>\n t { b = <2>; }; }\nThanks";
    let tree = parse_source(text).unwrap();
    let spans: Vec<_> = tree
        .blocks
        .iter()
        .map(|block| &text[block.span.clone()])
        .collect();
    assert_eq!(spans, ["lcd: panel { a = <1>\n t { b = <2>; }; }"]);
    let child = tree.find_child(tree.blocks[0].node, "t").unwrap();
    assert_eq!(
        (tree.get_path(child), tree[child].get_u32("b")),
        ("panel/t".into(), Some(2))
    );
}

#[test]
fn entries_become_nodes_and_properties() {
    let entries: [(&str, &[u8]); 4] = [
        ("./panel/power-supply", &[0, 0, 0, 7]),
        ("soc/regulator/phandle", &[0, 0, 0, 7]),
        ("soc/regulator/status", b"disabled\0"),
        ("empty/", b""),
    ];
    let tree = parse_entries(entries).unwrap();
    let supply = tree
        .resolve_property(tree.find_path("/panel").unwrap(), "power-supply")
        .unwrap();
    assert_eq!(
        (tree.get_path(supply), tree.is_enabled(supply)),
        ("/soc/regulator".into(), Some(false))
    );
    assert!(tree.find_path("/empty").is_some());
}

#[test]
fn limits_are_enforced() {
    let parse_nested = |depth: usize| parse_source(&format!("/ {{{}", "a {".repeat(depth)));
    assert!(parse_nested(MAX_DEPTH).is_ok());
    assert_eq!(parse_nested(MAX_DEPTH + 1), Err(Error::TooDeep));
    assert_eq!(
        parse_blob(&vec![0; MAX_BYTES + 1]),
        Err(Error::TooLarge(MAX_BYTES + 1))
    );
    let tree = parse_source("#define A A\n/ { a = <A>; b = <0x100000000>; };").unwrap();
    assert_eq!(
        ["a", "b"].map(|name| tree[tree.root.unwrap()].get_u32(name)),
        [None, None]
    );
}
