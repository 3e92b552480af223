//! Drawing and scanning symbols.

use panelsheet_barcodes::{Draw, DrawError, Grey, Scan, Symbology};
use panelsheet_wire::Request;

const CODE: &str = "71C1A0246J30127";
const MARGIN_PIXELS: usize = 30;

fn draw_svg(code: &str, symbology: Symbology) -> Result<String, DrawError> {
    let code = code.to_owned();
    Draw { code, symbology }.answer()
}

/// Rasterises the SVG's path, whose subpaths have the form `M{left} {row}H{right}v1H{left}z`.
fn rasterise_symbol(svg: &str) -> Grey {
    let path = svg
        .split(" d=\"")
        .nth(1)
        .unwrap()
        .split('"')
        .next()
        .unwrap();
    let parse_run = |subpath: &str| -> Vec<usize> {
        let numbers = subpath.split(['M', ' ', 'H', 'v']).skip(1).take(3);
        numbers.map(|number| number.parse().unwrap()).collect()
    };
    let runs: Vec<_> = path.split_terminator('z').map(parse_run).collect();
    let column_count = runs.iter().map(|run| run[2]).max().unwrap();
    let row_count = runs.last().unwrap()[1] + 1;
    let (module_width, module_height) = if row_count == 1 { (2, 40) } else { (4, 4) };
    let width = column_count * module_width + 2 * MARGIN_PIXELS;
    let height = row_count * module_height + 2 * MARGIN_PIXELS;
    let mut pixels = vec![255; width * height];
    for run in runs {
        for y in run[1] * module_height..(run[1] + 1) * module_height {
            let origin = (y + MARGIN_PIXELS) * width + MARGIN_PIXELS;
            pixels[origin + run[0] * module_width..origin + run[2] * module_width].fill(0);
        }
    }
    Grey {
        width,
        height,
        pixels,
    }
}

#[test]
fn every_symbology_round_trips_upright_and_rotated() {
    for (name, symbology) in Symbology::NAMES {
        let upright = rasterise_symbol(&draw_svg(CODE, symbology).unwrap());
        let rotated = Grey::draw(upright.height, upright.width, |x, y| {
            upright.pixels[(upright.height - 1 - x) * upright.width + y]
        });
        assert_eq!(Scan(upright).answer(), [CODE], "{name}");
        assert_eq!(Scan(rotated).answer(), [CODE], "{name}, rotated");
    }
}

#[test]
fn a_picture_without_a_symbol_gives_no_text() {
    for (width, height) in [(0, 0), (1, 1), (1, 60), (60, 1), (48, 48)] {
        let stripes = Grey::draw(width, height, |x, _| if x % 6 < 3 { 0 } else { 255 });
        assert_eq!(Scan(stripes).answer(), [""; 0], "{width} × {height}");
    }
}

#[test]
fn only_a_valid_code_is_drawn_and_it_is_marked_as_a_sample() {
    for (name, symbology) in Symbology::NAMES {
        assert!(
            draw_svg(CODE, symbology).unwrap().contains("SAMPLE"),
            "{name}"
        );
        for code in ["", "lower", "<A>", &"A".repeat(65)] {
            assert!(draw_svg(code, symbology).is_err(), "{name}: {code}");
        }
    }
}
