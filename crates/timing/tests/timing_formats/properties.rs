use crate::support::*;
use crate::text_reading::cases;
use panelsheet_timing::export::{Format, export};
use panelsheet_timing::read::{ReadError, Reading, from_bytes, from_text};
use panelsheet_timing::{LinkTiming, Porches};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

/// Words that the readers act on, and numbers at the edges of their types.
const FRAGMENTS: &str = "Modeline|--newmode |\"|'|{|}|<|>|(|)|;|,|=|/*|*/|//|*|\n|\n*\n| |#define A |A|-|+|/|0|0x|1920 |4294967295 |\
    9223372036854775807|é|\u{1f600}|.clock =|hactive = <|DRM_MODE(\"|interlaced|MHz|DTD 1: |Hfront |Hback |Detailed mode |\
    geometry |timings |h: width |\"pixelClockMhz\":|00 ff ff ff ff ff ff 00 |ffffffff: |\
    \n#if A\n|\n#else\n|\n#endif\n|\n@@ -1,2 +1,2 @@\n|\n-|\n+|\n> |&a {|&{/|/delete-node/ |[lcd0_para]\n|lcd_x = |x:|\\\n";

fn samples() -> Vec<String> {
    let typical = LinkTiming::typical(m215());
    let mut samples: Vec<String> = cases().into_iter().map(|case| case.text).collect();
    samples.extend(
        [Format::Dts, Format::Drm, Format::Json]
            .map(|format| exported_text(m215(), &typical, format)),
    );
    let files = crate::files::cases().into_iter();
    samples.extend(files.filter_map(|case| String::from_utf8(case.bytes()).ok()));
    samples.push(
        "DTD 1: 1920x1080 60 Hz 148.5 MHz\nHfront 88 Hsync 44 Hback 148\nVfront 4 Vsync 5 Vback 36"
            .into(),
    );
    samples
}

/// Damaged input may be refused. What matters here is that nothing panics.
fn assert_usable(result: Result<Reading, ReadError>) {
    if let Ok(reading) = result {
        assert!(!reading.modes.is_empty());
        assert!(
            reading
                .modes
                .iter()
                .all(|mode| mode.validate().is_ok() && mode.h_total >= mode.h_active)
        );
    }
}

fn fragment() -> impl Strategy<Value = &'static str> {
    select(FRAGMENTS.split('|').collect::<Vec<_>>())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_text_makes_a_reader_panic(parts in prop::collection::vec(fragment(), 0..60), noise in ".{0,40}") {
        assert_usable(from_text(&(parts.concat() + &noise)));
    }

    #[test]
    fn no_damaged_sample_makes_a_reader_panic(
        mut text in select(samples()),
        edits in prop::collection::vec((any::<Index>(), 0..12_usize, fragment()), 1..6),
    ) {
        for (at, length, fragment) in edits {
            let start = text.floor_char_boundary(at.index(text.len()));
            text.replace_range(start..text.floor_char_boundary(start + length), fragment);
        }
        assert_usable(from_text(&text));
    }

    #[test]
    fn no_edid_makes_the_reader_panic(mut bytes in prop::collection::vec(any::<u8>(), 8..400), tag in select(vec![2_u8, 0x70])) {
        assert_usable(from_bytes(&bytes));
        bytes[..8].copy_from_slice(&[0, 255, 255, 255, 255, 255, 255, 0]);
        bytes.iter_mut().skip(128).step_by(128).for_each(|first| *first = tag);
        assert_usable(from_bytes(&bytes));
    }

    #[test]
    fn no_damaged_compiled_tree_makes_the_reader_panic(edits in prop::collection::vec((any::<Index>(), any::<u8>()), 1..4)) {
        let mut blob = include_bytes!("../../../../tests/cases/timing-files/compiled-tree.dtb").to_vec();
        for (at, byte) in edits {
            *at.get_mut(&mut blob) = byte;
        }
        assert_usable(from_bytes(&blob));
    }

    #[test]
    fn the_framebuffer_exports_read_back_to_within_one_picosecond(
        format in select(vec![Format::FbVideomode, Format::Fbset]),
        clock_mhz in 5.0..150.0,
        (h_total, v_total) in (963..2000_u32, 1083..2000_u32),
    ) {
        let given = timing(clock_mhz, h_total, v_total);
        let reading = from_bytes(&exported(m215(), &given, format))?;
        let mode = &reading.modes[0];
        prop_assert_eq!((mode.h_total, mode.v_total, mode.porches), (2 * h_total, v_total, Porches::split(m215(), &given).ok()));
        let one_step_mhz = (2.0 * clock_mhz).powi(2) / 1e6 + 0.002;
        prop_assert!((mode.pixel_clock_mhz - 2.0 * clock_mhz).abs() <= one_step_mhz);
    }

    #[test]
    fn exports_round_trip(
        panel in any::<Index>(),
        format in select(vec![Format::Dts, Format::Drm, Format::Modeline, Format::Edid, Format::Json]),
        steps in 1000..65_536_u32,
        h_blank in 3..2048_u32,
        v_blank in 3..4096_u32,
    ) {
        let panel = panel.get(catalog().panels());
        let given = timing(f64::from(steps) / 200.0, panel.timing.h_active + h_blank, panel.timing.v_active + v_blank);
        let reading = from_bytes(&export(panel, &given, None, format).unwrap().bytes).unwrap();
        prop_assert_eq!((reading.modes.len(), reading.findings), (1, vec![]));
        prop_assert_eq!(numbers(&reading.modes[0]), numbers(&given.to_mode(panel)));
        if format != Format::Edid {
            prop_assert_eq!(reading.modes[0].porches, Porches::split(panel, &given).ok());
        }
    }
}
