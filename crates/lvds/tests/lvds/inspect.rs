use crate::support::full_format;
use panelsheet_lvds::Link;
use panelsheet_lvds::inspect::{Position, bit_ns, wire_slots};
use panelsheet_lvds::waveform::{Level, Window, trace};
use panelsheet_spec::Mapping;

#[test]
fn a_pixel_and_its_bits_find_each_other() {
    let format = full_format();
    let position = Position::of_pixel(&format, 101, 2);
    assert_eq!(
        position,
        Position {
            link: Link::Even,
            line: 2,
            clock: 50
        }
    );
    assert_eq!(position.word(&format), 2250);
    assert_eq!(
        Position::of_bit(&format, Link::Even, 2250 * 7 + 6).pixel(&format),
        Some((101, 2))
    );
    assert_eq!(
        Position::of_bit(&format, Link::Odd, 960 * 7).pixel(&format),
        None
    );
    assert_eq!(
        Position::of_pixel(&format, u32::MAX, u32::MAX).pixel(&format),
        Some((1919, 1079))
    );
}

#[test]
fn mirroring_reverses_the_names() {
    assert_eq!(
        wire_slots(Mapping::Vesa24, true)[2].map(|bit| bit.to_string()),
        ["B2", "B3", "B4", "B5", "HS", "VS", "DE"]
    );
}

#[test]
fn the_window_zooms_about_a_point_and_stays_in_the_frame() {
    let format = full_format();
    let line = Window::line(&format, 1);
    assert_eq!(
        line.zoom(&format, 10.0, 0.5),
        Window {
            start: 11165.0,
            span: 770.0
        }
    );
    assert_eq!(line.zoom(&format, 1e9, 0.0).span, 7.0);
    assert_eq!(line.zoom(&format, 0.1, 0.3), line);
    assert_eq!(line.pan(&format, -5.0).start, 0.0);
    assert_eq!(line.pan(&format, 1e6).bits().end, 1100 * 1125 * 7);
    assert_eq!(
        line.pan(&format, 0.5).blanking(&format).first(),
        Some(&(14420..15400))
    );
    assert_eq!(Window::line(&format, 1080).blanking(&format)[0].len(), 7700);
}

#[test]
fn ticks_are_round_times_from_the_line_s_start() {
    let format = full_format();
    // A line is 14.81 µs.
    let ticks = Window::line(&format, 7).ticks(&format, bit_ns(74.25), 4);
    assert_eq!(
        ticks.iter().map(|tick| tick.0).collect::<Vec<_>>(),
        [0.0, 5000.0, 10000.0]
    );
    assert!((ticks[2].1 - 0.675).abs() < 1e-9);
}

#[test]
fn a_trace_merges_what_is_too_fine_to_draw() {
    use Level::{Busy, High, Low};
    let bytes = [0b1100_0111, 0b1111_0000];
    assert_eq!(
        trace(&bytes, 81..93, 1),
        [(81..82, High), (82..85, Low), (85..92, High), (92..93, Low)]
    );
    assert_eq!(
        trace(&bytes, 80..96, 4),
        [(80..88, Busy), (88..92, High), (92..96, Low)]
    );
}
