use crate::support::*;
use panelsheet_timing::Mode;
use panelsheet_timing::export::Format;
use panelsheet_timing::read::{from_bytes, from_text};
use std::collections::BTreeMap;

const INTERLACED: [u8; 18] = [
    0x01, 0x1d, 0x80, 0x18, 0x71, 0x1c, 0x16, 0x20, 0x58, 0x2c, 0x25, 0, 0, 0, 0, 0, 0, 0x9e,
];

/// Our own EDID, then these extensions, each padded and given its checksum.
fn edid_with(extensions: &[&[u8]]) -> Vec<u8> {
    let mut base = exported(m215(), &timing(74.25, 1100, 1125), Format::Edid);
    base[126] = extensions.len() as u8;
    let seal = |start: &[u8]| {
        let mut block = start.to_vec();
        block.resize(127, 0);
        block.push(
            block
                .iter()
                .fold(0_u8, |rest, byte| rest.wrapping_sub(*byte)),
        );
        block
    };
    [base.as_slice()]
        .iter()
        .chain(extensions)
        .flat_map(|block| seal(block))
        .collect()
}

fn cta_edid() -> Vec<u8> {
    edid_with(&[&[&[2, 3, 4, 0], INTERLACED.as_slice()].concat()])
}

fn essentials(modes: &[Mode]) -> Vec<(Numbers, bool)> {
    modes
        .iter()
        .map(|mode| (numbers(mode), mode.interlaced))
        .collect()
}

#[test]
fn every_kind_of_dump_reads_as_the_binary_does() {
    if !has_tools(&["edid-decode"]) {
        return;
    }
    let edid = cta_edid();
    let expected = [(CEA, false), ((74.25, 1920, 2200, 1080, 1125), true)];
    assert_eq!(essentials(&from_bytes(&edid).unwrap().modes), expected);
    let rows = |write: &dyn Fn(usize, Vec<String>) -> String| -> String {
        let hex = |row: &[u8]| row.iter().map(|byte| format!("{byte:02x}")).collect();
        edid.chunks(16)
            .enumerate()
            .map(|(index, row)| write(16 * index, hex(row)) + "\n")
            .collect()
    };
    let mut dumps = vec![
        rows(&|_, row| format!("\t\t{}", row.concat())),
        rows(&|_, row| row.concat().to_uppercase()).replace('\n', ""),
        rows(&|_, row| row.join("\n")),
        rows(&|at, row| format!("{at:02x}: {}    20 ....??", row.join(" "))),
        rows(&|at, row| {
            format!(
                "{at:08x}: {}  ..-@X,",
                row.chunks(2)
                    .map(<[_]>::concat)
                    .collect::<Vec<_>>()
                    .join(" ")
            )
        }),
        rows(&|at, row| format!("[    3.14] \t[{:02x}] GOOD {}", at / 128, row.join(" "))),
        rows(&|at, row| {
            format!(
                "{}{},\\",
                if at == 0 { "\"EDID\"=hex:" } else { "  " },
                row.join(",")
            )
        }),
    ];
    let scripts = [
        "od -Ax -tx1z edid.bin",
        "od -Ax -tx2 edid.bin",
        "od -v -An -tx1 edid.bin",
        "edid-decode edid.bin",
        "edid-decode -s edid.bin",
        "edid-decode -S edid.bin",
        "edid-decode -o carray edid.bin -",
        "edid-decode -o xml edid.bin -",
    ];
    dumps.extend(scripts.map(|script| run(script, &[("edid.bin", &edid)])));
    for dump in dumps {
        let reading = from_text(&dump).unwrap_or_else(|error| panic!("{error}\n{dump}"));
        assert_eq!(
            (essentials(&reading.modes), reading.findings),
            (expected.to_vec(), vec![]),
            "{dump}"
        );
    }
}

#[test]
fn display_id_timings_agree_with_edid_decode() {
    if !has_tools(&["edid-decode"]) {
        return;
    }
    let payload = [
        0x9f, 0x8c, 0, 0x04, 0x7f, 0x07, 0x9f, 0, 0x2f, 0x80, 0x1f, 0, 0x37, 0x04, 0x2c, 0, 0x02,
        0x80, 0x04, 0,
    ];
    for (version, tag, clock) in [(0x12, 0x03, 360.0), (0x20, 0x22, 36.0)] {
        let edid =
            edid_with(&[&[&[0x70, version, 23, 0, 0, tag, 0, 20], payload.as_slice()].concat()]);
        let ours = from_bytes(&edid).unwrap().modes.remove(1);
        let theirs = modes(&edid_decode("-s", &edid)).remove(1);
        assert_eq!(numbers(&ours), (clock, 1920, 2080, 1080, 1125));
        assert_eq!(
            (numbers(&ours), ours.porches),
            (numbers(&theirs), theirs.porches)
        );
    }
}

#[test]
fn damage_is_reported_and_the_rest_is_read() {
    let mut edid = cta_edid();
    let cut = from_bytes(&edid[..200]).unwrap();
    assert_eq!(
        (codes(&cut.findings), cut.modes.len()),
        (vec!["edid-truncated"], 1)
    );
    edid[20] ^= 1;
    let damaged = from_bytes(&edid).unwrap();
    assert_eq!(
        (codes(&damaged.findings), damaged.modes.len()),
        (vec!["edid-checksum"], 2)
    );
}

#[test]
fn a_register_table_that_holds_the_header_by_chance_is_no_edid() {
    let mut values = vec![0x0000_0007_u32, 0x00ff_ffff, 0xffff_ff00];
    values.extend((1..100).map(|index| index * 0x0103_0507));
    let define = |(index, value)| format!("#define DDR_REG_{index} 0x{value:08X}\n");
    let table: String = values.iter().enumerate().map(define).collect();
    assert!(from_text(&table).is_err());

    let mut edid = edid_with(&[]);
    edid[18] = 7;
    let refusal = from_bytes(&edid).unwrap_err().to_string();
    assert!(refusal.contains("version and its checksum"), "{refusal}");
    edid[127] = edid[127].wrapping_sub(6);
    assert_eq!(from_bytes(&edid).unwrap().modes.len(), 1);
}

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
struct Expected {
    first_mode: Mode,
}

/// Each file holds a hex dump, and edid-decode's report of it.
#[test]
fn the_corpus_reads_as_edid_decode_read_it() {
    let Some(corpus) = crate::outside::folder("PANELSHEET_CORPUS") else {
        return;
    };
    let read = |name: &str| std::fs::read_to_string(corpus.join("edid").join(name)).unwrap();
    let expected: BTreeMap<String, Expected> =
        serde_json::from_str(&read("expected.json")).unwrap();
    assert!(!expected.is_empty());
    for (name, Expected { first_mode }) in expected {
        let text = read(&name);
        let (dump, report) = text.split_once("Block 0").unwrap();
        let whole = from_text(&text).unwrap();
        assert_eq!(numbers(&whole.modes[0]), numbers(&first_mode), "{name}");
        assert_eq!(
            (&whole.modes, whole.findings),
            (&modes(dump), vec![]),
            "{name}"
        );

        // Some dumps hold the EDID twice over, and their reports then list a timing again.
        let mut reported = modes(report);
        let again = reported.split_off(whole.modes.len());
        assert_eq!(essentials(&reported), essentials(&whole.modes), "{name}");
        assert!(
            reported
                .iter()
                .zip(&whole.modes)
                .all(|(a, b)| a.porches == b.porches),
            "{name}"
        );
        assert!(
            essentials(&again)
                .iter()
                .all(|mode| essentials(&reported).contains(mode)),
            "{name}"
        );
    }
}
