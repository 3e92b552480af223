use panelsheet_identify::ToolName::*;
use panelsheet_identify::{Context, Identification, ToolName, identify_file};
use panelsheet_label::Date;
use panelsheet_test_support::panels::load_catalog_with_linux;
use std::io::{Cursor, Read};
use std::path::Path;

fn identify_bytes(bytes: &[u8]) -> Identification {
    let context = Context {
        catalog: &load_catalog_with_linux(),
        today: Date::from_unix_ms(1.8e12),
    };
    identify_file(Cursor::new(bytes), context).unwrap()
}

fn read_project_file(path: &str) -> Vec<u8> {
    std::fs::read(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("../..")
            .join(path),
    )
    .unwrap()
}

#[test]
fn each_kind_of_file_gets_its_tools() {
    let cases: [(&str, &[ToolName]); 18] = [
        ("label-inputs/ink-spread.jpg", &[Label, Picture]),
        ("label-inputs/list-xlsx.xlsx", &[Label]),
        ("label-inputs/list-grid.csv", &[Label]),
        ("lvds-captures/single-link.vcd", &[Capture]),
        ("lvds-captures/fst-dump.fst", &[Capture]),
        ("lvds-captures/sigrok-archive.sr", &[Capture]),
        ("lvds-captures/vivado-ila.csv", &[Capture]),
        ("lvds-captures/single-link.ppm", &[Picture, Label]),
        ("timing-files/compiled-tree.dtb", &[Board, Timing, Panel]),
        ("timing-files/native-mode.dts", &[Board, Timing, Panel]),
        ("timing-files/modetest-wrapped.txt", &[Timing, Panel]),
        ("touch-captures/waveform-vcd.vcd", &[Touch]),
        ("touch-captures/waveform-sr.sr", &[Touch]),
        ("touch-captures/waveform-csv.csv", &[Touch]),
        ("touch-captures/evtest.txt", &[Touch]),
        ("touch/dmesg_hexdump.txt", &[Touch]),
        ("verdicts/control.zip", &[Capture]),
        ("verdicts/SMALL.toml", &[Panel]),
    ];
    for (path, expected) in cases {
        let file = read_project_file(&format!("tests/cases/{path}"));
        assert_eq!(identify_bytes(&file).tools, expected, "{path}");
    }
}

#[test]
fn a_file_that_no_tool_reads_is_named() {
    let cases: [(&[u8], &str); 6] = [
        (b"", "empty file"),
        (
            b"Dear supplier,\nplease send 20 panels by 12 May.\n",
            "text",
        ),
        (
            b"item,price,count,total,tax\nbolt,2,3,6,1\nnut,1,4,4,1\n",
            "text",
        ),
        (b"\x7FELF\x02\x01\x01\0", "executable program"),
        (b"PK\x03\x04\x14\0", "damaged zip archive"),
        (b"\x01\0\0\0\x09\x88\0\0\0\xFE\x03", "unknown binary data"),
    ];
    for (bytes, format) in cases {
        let found = identify_bytes(bytes);
        assert_eq!((found.format.as_str(), found.tools), (format, vec![]));
    }
}

#[test]
fn a_tree_without_a_timing_is_only_for_the_board_review() {
    let tree = "&{/} { panel { compatible = \"innolux,g121x1-l03\"; }; };";
    let utf16: Vec<u8> = format!("\u{FEFF}{tree}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_eq!(identify_bytes(tree.as_bytes()).tools, [Board]);
    assert_eq!(identify_bytes(&utf16).tools, [Board]);
}

#[test]
fn the_resolution_selects_the_panels() {
    let modeline = b"Modeline \"1600x900\" 97.75 1600 1648 1680 1760 900 903 908 926 +hsync -vsync";
    assert_eq!(identify_bytes(modeline).models.unwrap(), ["M200FGE-L23"]);
    let framebuffer = identify_bytes(&vec![0; 1280 * 1024 * 4]);
    assert_eq!(framebuffer.tools, [Picture]);
    assert!(
        framebuffer
            .models
            .unwrap()
            .contains(&"G190EAN01".to_owned())
    );
}

#[test]
fn a_compressed_tree_and_a_bridge_dump_are_for_the_board_review() {
    let compress = |bytes: &[u8]| {
        let mut compressed = Vec::new();
        flate2::read::GzEncoder::new(bytes, Default::default())
            .read_to_end(&mut compressed)
            .unwrap();
        compressed
    };
    let mut tar = vec![0; 1024];
    tar[..19].copy_from_slice(b"base/#address-cells");
    tar[257..262].copy_from_slice(b"ustar");
    assert_eq!(identify_bytes(&tar).tools, [Board]);
    assert_eq!(identify_bytes(&compress(&tar)).tools, [Board]);
    assert_eq!(identify_bytes(&compress(b"notes")).tools, []);
    let dump = b"00: 35 38 49 53 44 20 20 20 01 00 85 10 00 01 00 00    58ISD   ?.??.?..";
    assert_eq!(identify_bytes(dump).tools, [Board]);
}
