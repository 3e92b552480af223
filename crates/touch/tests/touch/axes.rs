use crate::*;
use touch::axes::{Axes, Extent, Orientation, Scale, Span};
use touch::export;
use touch::linux::{self, Driver};

fn scale() -> Scale {
    Scale::of(&sensor().layout)
}

fn axes(x: [u16; 2], y: [u16; 2], orientation: Orientation) -> Axes {
    let span = |[min, max]: [u16; 2]| Span { min, max };
    Axes {
        range: Extent {
            x: span(x),
            y: span(y),
        },
        orientation,
    }
}

#[test]
fn the_far_corner_is_the_last_pixel_and_the_active_area() {
    let place = Axes::full(&scale()).place(
        &sensor(),
        Contact {
            x: 4095,
            y: 4095,
            ..Contact::default()
        },
    );
    assert_eq!((place.pixels, place.mm), ([1919, 1079], [521.28, 293.22]));
}

#[test]
fn rotations_give_libinputs_documented_matrices() {
    let turned = |swap, invert_x, invert_y| {
        linux::udev_rule(
            &scale(),
            &axes(
                [0, 4095],
                [0, 4095],
                Orientation {
                    swap,
                    invert_x,
                    invert_y,
                },
            ),
            &Driver::of(None),
        )
        .unwrap()
    };
    assert!(turned(false, false, false).contains("\"1 0 0 0 1 0\""));
    assert!(
        turned(true, false, true).contains("\"0 -1 1 1 0 0\""),
        "90° clockwise"
    );
    assert!(
        turned(false, true, true).contains("\"-1 0 1 0 -1 1\""),
        "180°"
    );
    assert!(
        turned(true, true, false).contains("\"0 1 0 -1 0 1\""),
        "270° clockwise"
    );
}

/// What a kernel does with the properties: it inverts, then swaps, and announces a range to match.
fn kernel(properties: &str, x: f64, y: f64) -> [f64; 2] {
    let number = |name: String| {
        properties.split_once(&name).map_or(0.0, |(_, rest)| {
            rest.split('>').next().unwrap().parse().unwrap()
        })
    };
    let along = |axis: char, value: f64| {
        let (min, max) = (
            number(format!("min-{axis} = <")),
            number(format!("size-{axis} = <")) - 1.0,
        );
        let inverted = properties.contains(&format!("inverted-{axis}"));
        (if inverted { max - value } else { value - min }) / (max - min)
    };
    let (x, y) = (along('x', x), along('y', y));
    if properties.contains("swapped-x-y") {
        [y, x]
    } else {
        [x, y]
    }
}

#[test]
fn the_page_the_device_tree_and_the_matrix_agree() {
    for orientation in Orientation::all() {
        let axes = axes([100, 3300], [0, 1900], orientation);
        let shown = axes.fraction(900, 1500);
        let [a, b, c, d, e, f] = linux::calibration_matrix(&axes, linux::ELANTS_RANGE);
        // libinput divides by the range that the driver announces, and then uses the matrix.
        let (x, y) = (900.0 / 2239.0, 1500.0 / 1407.0);
        for other in [
            kernel(&linux::device_tree(&axes), 900.0, 1500.0),
            [a * x + b * y + c, d * x + e * y + f],
        ] {
            assert!(
                (other[0] - shown[0]).abs() + (other[1] - shown[1]).abs() < 1e-9,
                "{orientation:?}"
            );
        }
        assert_eq!(axes.counts(shown), (900, 1500));
    }
}

#[test]
fn findings_follow_the_axes() {
    let corners = |x, y| {
        decode(hex_lines(&[
            report_of(&[(0, 20, 30)]),
            report_of(&[(0, x, y)]),
            report_of(&[]),
        ]))
    };
    let found = |axes: Axes, capture: &Capture| {
        axes.findings(&sensor(), capture)
            .into_iter()
            .map(|finding| finding.code.to_string())
            .collect::<Vec<_>>()
    };
    let (full, narrow) = (
        Axes::full(&scale()),
        axes([0, 3328], [0, 1888], Orientation::default()),
    );
    let (upright, on_end) = (corners(3300, 1850), corners(1850, 3300));
    assert!(found(full, &upright).is_empty() && found(narrow, &upright).is_empty());
    assert_eq!(found(narrow, &corners(3400, 1850)), ["out-of-range"]);
    assert_eq!(found(full, &on_end), ["axes-swapped"]);
    assert_eq!(found(narrow, &on_end), ["out-of-range", "axes-swapped"]);
    assert!(found(narrow.with_swap(&on_end), &on_end).is_empty());
}

#[test]
fn both_exports_hold_every_event() {
    let (capture, axes) = (decode(case("dmesg_ph.txt")), Axes::full(&scale()));
    let csv = export::csv(&sensor(), &capture, &axes).unwrap();
    // 1664 / 4095 of 1919 pixels and 521.28 mm; 944 / 4095 of 1079 and 293.22.
    assert_eq!(
        csv.lines().nth(1),
        Some("1,1.000023,down,0,1664,944,3,780,249,211.82,67.59,,true")
    );
    let json: Vec<serde_json::Value> =
        serde_json::from_str(&export::json(&sensor(), &capture, &axes).unwrap()).unwrap();
    assert_eq!((json.len(), csv.lines().count()), (6, 7));
    assert_eq!(
        (&json[5]["event"], &json[5]["x"]),
        (&"up".into(), &3000.into())
    );
}

#[test]
fn a_switch_that_is_off_is_off_and_nonsense_is_named() {
    let read = |text: &str| {
        let get = |key: &str| (key == "swap").then(|| text.to_owned());
        let (axes, problems) = touch::settings::read_axes(&scale(), &get);
        (axes.orientation.swap, problems.len())
    };
    assert_eq!(["off", "0", "no"].map(read), [(false, 0); 3]);
    assert_eq!(["on", "1"].map(read), [(true, 0); 2]);
    assert_eq!(read("sideways"), (false, 1));
}

#[test]
fn a_rule_for_a_range_waits_for_the_drivers_range_and_matches_one_device() {
    let measured = axes([0, 2239], [0, 1407], Orientation::default());
    let rule = |settings: &[(&str, &str)]| {
        let get = |key: &str| Some(settings.iter().find(|(name, _)| *name == key)?.1.to_owned());
        let driver = touch::settings::read_driver(Driver::of(None), &get).unwrap();
        linux::udev_rule(&scale(), &measured, &driver)
    };
    assert!(
        rule(&[])
            .unwrap_err()
            .contains("range that the driver announces")
    );
    let elants = rule(&[("driverx", "2239"), ("drivery", "1407")]).unwrap();
    assert!(elants.starts_with("# /etc/udev/rules.d/"));
    assert!(elants.contains(
        r#"ATTRS{name}=="Elan Touchscreen", ENV{LIBINPUT_CALIBRATION_MATRIX}="1 0 0 0 1 0""#
    ));
    let other = rule(&[
        ("driverx", "4478"),
        ("drivery", "1407"),
        ("device", "a\", b\n"),
    ])
    .unwrap();
    assert!(other.contains(r#"=="a?, b?", ENV{LIBINPUT_CALIBRATION_MATRIX}="2 0 0 0 1 0""#));
}

#[test]
fn a_minimum_in_the_device_tree_comes_with_a_warning() {
    let warning =
        |min| linux::device_tree_warning(&axes([min, 3000], [0, 2000], Orientation::default()));
    assert!(warning(20).unwrap().contains("touchscreen-min-x"));
    assert_eq!(warning(0), None);
}
