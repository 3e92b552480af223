//! A dump, a table or a sigrok session, through to its picture and verdict.
#![no_main]

use libfuzzer_sys::fuzz_target;
use panelsheet_fuzz::{TINY, frame, read_capture};
use panelsheet_lvds::Options;
use panelsheet_lvds::export::Export;

const VECTORS: &str = "$timescale 10 ps $end $scope module tb $end $var real 64 ~ gain $end \
    $var reg 4 ! odd_data [3:0] $end $var wire 1 c odd_clk $end $var reg 4 e even_data[0:3] $end \
    $upscope $end $enddefinitions $end $dumpvars bx ! xc r0.5 ~ $end $comment idle $end \
    #0 0c #5 1c b101 ! #9 0c #12 1c bz1 e #16 0c #19 1c b0 ! #23 0c #26 1c #30 0c #33 1c #40\n";

fn seed() {
    let dumps = TINY.each_ref().map(|panel| {
        let (format, lanes) = frame(panel, &Options::default());
        let export = Export::new(&panel.model, format, 74.25, &lanes).unwrap();
        export.vcd(0, 2, &mut drop).unwrap()
    });
    let cases = panelsheet_fuzz::files("tests/cases/lvds-captures");
    let cases = cases.into_iter().filter(|file| file.len() < 50_000);
    panelsheet_fuzz::seed(
        "vcd",
        dumps.into_iter().chain([VECTORS.into()]).chain(cases),
    );
}

fuzz_target!(init: seed(), |bytes: &[u8]| {
    read_capture(&[("dump.vcd".to_owned(), bytes.to_vec())]);
});
