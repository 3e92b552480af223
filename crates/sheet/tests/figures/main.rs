//! The arithmetic behind the figures, against outside references.

use panelsheet_test_support::panels;

use crate::panels::{all, panel};
use panelsheet_sheet::figures::climate::{envelope, humidity_percent};
use panelsheet_sheet::figures::colour;
use panelsheet_spec::gamut::{
    NTSC, Point, SRGB, Triangle, area_percent, coverage_percent, primaries,
};
use panelsheet_spec::viewing::{sides, totals};

#[track_caller]
fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!(
        (actual - expected).abs() <= tolerance,
        "{actual} is not {expected}"
    );
}

/// By barycentric coordinates, which the code under test does not use.
fn inside([a, b, c]: &Triangle, [x, y]: Point) -> bool {
    let whole = (b[1] - c[1]) * (a[0] - c[0]) + (c[0] - b[0]) * (a[1] - c[1]);
    let u = ((b[1] - c[1]) * (x - c[0]) + (c[0] - b[0]) * (y - c[1])) / whole;
    let v = ((c[1] - a[1]) * (x - c[0]) + (a[0] - c[0]) * (y - c[1])) / whole;
    u >= 0.0 && v >= 0.0 && u + v <= 1.0
}

#[test]
fn srgb_has_its_known_share_of_ntsc() {
    // The triangles' areas are 0.11205 and 0.1582.
    assert_near(area_percent(&SRGB, &NTSC), 70.83, 0.01);
}

#[test]
fn a_gamut_covers_itself_and_nothing_apart_from_it() {
    assert_near(coverage_percent(&SRGB, &SRGB), 100.0, 1e-9);
    assert_near(
        coverage_percent(&SRGB.map(|[x, y]| [x + 1.0, y]), &SRGB),
        0.0,
        1e-9,
    );
}

#[test]
fn area_and_coverage_agree_with_counting_points() {
    let grid = || {
        (0..400).flat_map(|x| (0..400).map(move |y| [x, y].map(|n| (f64::from(n) + 0.37) / 500.0)))
    };
    let gamuts: Vec<_> = all()
        .filter_map(|panel| panel.optical.chromaticity.as_ref())
        .map(primaries)
        .collect();
    assert!(gamuts.len() >= 4);
    for gamut in &gamuts {
        for reference in [&SRGB, &NTSC] {
            let count = |a, b| {
                grid()
                    .filter(|point| inside(a, *point) && inside(b, *point))
                    .count() as f64
            };
            let whole = count(reference, reference);
            assert_near(
                coverage_percent(gamut, reference),
                100.0 * count(gamut, reference) / whole,
                0.2,
            );
            assert_near(
                area_percent(gamut, reference),
                100.0 * count(gamut, gamut) / whole,
                0.2,
            );
        }
    }
}

#[test]
fn humidity_agrees_with_psychrolib() {
    // PsychroLib 2.5.0: GetRelHumFromTWetBulb(dry bulb, 39, 101325).
    for (dry_bulb, expected) in [(40.0, 93.92), (45.0, 68.96), (50.0, 50.98), (60.0, 28.37)] {
        assert_near(humidity_percent(dry_bulb, 39.0), expected, 0.1);
    }
}

#[test]
fn the_envelope_is_flat_until_the_wet_bulb_limit_takes_over() {
    let climate = &panel("M215HGE-L31").climate;
    let edge = envelope(climate, &climate.storage_c).unwrap();
    assert_eq!(edge[0], (-20.0, 90.0));
    for (celsius, humidity) in &edge {
        assert_eq!(
            *humidity < 90.0,
            *celsius > 40.7,
            "{humidity} % at {celsius} °C"
        );
    }
    assert_near(edge.last().unwrap().1, 28.37, 0.1);
}

#[test]
fn angles_convert_between_sides_and_totals() {
    let [horizontal, _] = totals(panel("M280HKJ-L30").optical.viewing.as_ref().unwrap());
    assert_eq!((horizontal.min, horizontal.typ), (Some(160.0), Some(178.0)));
    let [_, [up, down]] = sides(panel("M200FGE-L23").optical.viewing.as_ref().unwrap());
    assert_eq!((up.min, up.typ, down.typ), (None, Some(32.5), Some(32.5)));
}

#[test]
fn colours_are_read_in_their_usual_forms_or_refused() {
    for text in [
        "#ff8800",
        " FF8800 ",
        "0xFF8800",
        "#f80",
        "255, 136, 0",
        "RGB(255 136 0)",
    ] {
        assert_eq!(colour::parse(text), Ok([255, 136, 0]), "{text}");
    }
    for text in [
        "",
        "255",
        "#ff88",
        "#ff88000",
        "256, 0, 0",
        "-1, 0, 0",
        "1, 2, 3, 4",
        "NaN",
        "ffé00",
        "0.5 0 0",
    ] {
        assert!(colour::parse(text).is_err(), "{text}");
    }
    assert_eq!(colour::hex([1, 171, 0]), "#01ab00");
}
