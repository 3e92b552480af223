//! A zip of lanes, or a manifest beside sound lanes, which no zip checksum then guards.
#![no_main]

use libfuzzer_sys::fuzz_target;
use panelsheet_fuzz::{TINY, frame, read_capture};
use panelsheet_lvds::Options;
use panelsheet_lvds::bundle::{Manifest, write_zip};

fn seed() {
    let options = Options {
        syncs: Some(true),
        ..Options::default()
    };
    let (format, lanes) = frame(&TINY[1], &options);
    let manifest = Manifest::new(&TINY[1], &format, &lanes);
    let zip = write_zip(&manifest, &lanes).unwrap();
    panelsheet_fuzz::seed("bundle", [zip, serde_json::to_vec(&manifest).unwrap()]);
}

fuzz_target!(init: seed(), |bytes: &[u8]| {
    if bytes.starts_with(b"{") {
        let (_, lanes) = frame(&TINY[1], &Options::default());
        let lanes = lanes.iter().map(|(lane, bits)| (lane.file_name(), bits.to_vec()));
        let manifest = ("manifest.json".to_owned(), bytes.to_vec());
        read_capture(&lanes.chain([manifest]).collect::<Vec<_>>());
    } else {
        read_capture(&[("frame.zip".to_owned(), bytes.to_vec())]);
    }
});
