use crate::support::*;
use panelsheet_lvds::bundle::{self, Bundle, Manifest, ReadError};
use panelsheet_lvds::{Lane, Lanes, MAX_LANE_BYTES};
use proptest::prelude::*;
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

fn encoded() -> (Manifest, Lanes) {
    let (format, _, lanes) = frame();
    (Manifest::new(full_hd(), &format, &lanes), lanes)
}

fn deflated(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn read_zip(zip: &[u8]) -> Result<Bundle, ReadError> {
    bundle::read_files([("frame.zip", zip)])
}

fn read_with_manifest(json: &[u8]) -> Result<Bundle, ReadError> {
    bundle::read_files([
        ("O0.bin", encoded().1.get(Lane::O0).unwrap()),
        ("manifest.json", json),
    ])
}

#[test]
fn the_zip_reads_back() {
    let (manifest, lanes) = encoded();
    let read = read_zip(&bundle::write_zip(&manifest, &lanes).unwrap()).unwrap();
    assert_eq!(
        (read.lanes, read.manifest, read.findings),
        (lanes, Some(manifest), vec![])
    );
}

#[test]
fn a_changed_lane_fails_its_checksum() {
    let (manifest, mut lanes) = encoded();
    lanes.get_mut(Lane::E1).unwrap()[9] ^= 1;
    let read = read_zip(&bundle::write_zip(&manifest, &lanes).unwrap()).unwrap();
    assert_eq!(codes(&read.findings), ["checksum"]);
    assert!(read.findings[0].message.contains("E1"));
}

#[test]
fn files_are_known_as_people_name_and_zip_them() {
    let zip = deflated(&[
        ("run 1/o0.BIN", b"a"),
        ("__MACOSX/run 1/._o0.BIN", b"x"),
        ("run 1\\E2.bin", b"b"),
        ("O1.hex", b"x"),
    ]);
    let files: [(&str, &[u8]); 4] = [
        ("upload", &zip),
        ("O1 (1).bin", b"c"),
        ("tb_rxe3.raw", b"d"),
        ("OCLK", b"e"),
    ];
    let read = bundle::read_files(files).unwrap();
    let found: Vec<_> = read
        .lanes
        .iter()
        .map(|(lane, bytes)| (lane.name(), bytes[0]))
        .collect();
    assert_eq!(
        found,
        [
            ("O0", b'a'),
            ("O1", b'c'),
            ("OC", b'e'),
            ("E2", b'b'),
            ("E3", b'd')
        ]
    );
    assert_eq!(codes(&read.findings), ["file-ignored"]);
}

#[test]
fn a_manifest_is_read_as_utf8_or_reported_as_unreadable() {
    let manifest = encoded().0;
    let json = serde_json::to_string_pretty(&manifest)
        .unwrap()
        .replace('\n', "\r\n");
    let utf16: Vec<_> = format!("\u{feff}{json}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let utf8 = format!("\u{feff}{json}").into_bytes();
    assert_eq!(read_with_manifest(&utf8).unwrap().manifest, Some(manifest));
    assert_eq!(
        codes(&read_with_manifest(&utf16).unwrap().findings),
        ["manifest-unreadable"]
    );
    assert_eq!(
        codes(&read_with_manifest(b"{").unwrap().findings),
        ["manifest-unreadable"]
    );
    assert_eq!(
        read_with_manifest(br#"{"formatVersion":2}"#).unwrap_err(),
        ReadError::Version(2)
    );
}

#[test]
fn unusable_zips_are_refused() {
    let refusal = |files: &[(&str, &[u8])]| read_zip(&deflated(files)).unwrap_err();
    assert_eq!(refusal(&[("photo.png", b"")]), ReadError::NoLanes);
    assert!(matches!(
        refusal(&[("a/O0.bin", b""), ("b/O0.bin", b"")]),
        ReadError::Twice(_, "O0")
    ));
    let names: Vec<_> = (0..1001).map(|index| index.to_string()).collect();
    let many: Vec<_> = names.iter().map(|name| (name.as_str(), &[][..])).collect();
    assert_eq!(refusal(&many), ReadError::TooManyEntries(1001));
    assert!(matches!(
        read_zip(&deflated(&[("O0.bin", b"a")])[..40]),
        Err(ReadError::BadZip(..))
    ));
}

#[test]
fn a_lane_that_unpacks_past_the_limit_is_refused_whatever_size_it_declares() {
    let mut zip = deflated(&[("O0.bin", &vec![0; MAX_LANE_BYTES + 1])]);
    assert!(matches!(read_zip(&zip), Err(ReadError::TooLarge(_, 32))));
    let directory = zip
        .windows(4)
        .rposition(|bytes| bytes == b"PK\x01\x02")
        .unwrap();
    zip[directory + 24..][..4].copy_from_slice(&100u32.to_le_bytes());
    // Unpacking stops at the declared size.
    assert!(matches!(read_zip(&zip), Err(ReadError::BadZip(..))));
}

#[test]
fn an_oversized_manifest_is_refused_as_a_manifest() {
    let zip = deflated(&[("manifest.json", &vec![b' '; (1 << 20) + 1])]);
    let message = read_zip(&zip).unwrap_err().to_string();
    assert!(
        message.contains("limit of 1 MB for a manifest"),
        "{message}"
    );
}

proptest! {
    #![proptest_config(seeded(100))]
    #[test]
    fn the_folded_crc_is_the_plain_one(length in prop_oneof![9590..9640usize, 0..60_000usize], seed: u32) {
        let bytes = noise(length, seed);
        prop_assert_eq!(bundle::crc32(&bytes), crc32fast::hash(&bytes));
    }
}
