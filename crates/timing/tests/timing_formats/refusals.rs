use crate::support::*;
use panelsheet_timing::read::{MAX_BYTES, MAX_MODES, ReadError, from_bytes, from_text};

#[test]
fn a_refusal_names_its_cause() {
    let tree = |width: &str| {
        format!("t {{ clock-frequency = <1>; hactive = <{width}>; vactive = <1>; }};")
    };
    let refusals = [
        (" \n".into(), "empty"),
        ("Modelines are hard. 你好".into(), "No timing found"),
        (
            "\nModeline \"x\" 148.5 1920 2008".into(),
            "line 2 cannot be read. It has 3 numbers",
        ),
        (CEA_MODELINE.replace("148.50", "NaN"), "NaN"),
        (CEA_MODELINE.replace("148.50", "-148.5"), "-148.5"),
        (CEA_MODELINE.replace("148.50", "0"), "pixel clock"),
        (CEA_MODELINE.replace("1125", "1000000000"), "1,000,000"),
        (CEA_MODELINE.replace("1125", "99999999999"), "1,000,000"),
        (CEA_MODELINE.replace("2200", "2200.5"), "not a whole number"),
        (
            "Modeline \"x\" 148.5 1920 88 44 148 1080 4 5 36".into(),
            "not porch lengths",
        ),
        (
            "geometry 1920 1080 1920 1080 32\ntimings 0 0 0 0 0 0 0".into(),
            "period is 0",
        ),
        ("geometry 1920 1080 1920 1080 32".into(), "no timings"),
        (
            "1920x1080 60 1920 2008 2052 2200 1080 1084 1089 1125 flags: phsync; type: driver"
                .into(),
            "gives no clock",
        ),
        (tree("1920"), "no hfront-porch"),
        (tree("WIDTH"), "not defined"),
        (tree("1 2"), "one number, or three"),
        (tree("(1 / 0)"), "divides by zero"),
        (tree("(-5)"), "outside 0 to"),
        (tree("19.2"), "not a whole number"),
        (tree("(1 << 2)"), "shift"),
        (
            format!("#define A A A\n{}", tree("A")),
            "more than 200 terms",
        ),
        (
            format!("#define A {}1\n{}", "0".repeat(2000), tree("A")),
            "more than 2000 bytes",
        ),
        (
            format!("#define A 1\n#define A 2\n{}", tree("A")),
            "defined twice",
        ),
        (
            "00 ff ff ff ff ff ff 00 0d ae".into(),
            "stops after 10 bytes",
        ),
    ];
    for (text, cause) in refusals {
        let message = from_text(&text).expect_err(&text).to_string();
        assert!(message.contains(cause), "{text}\n{message}");
    }
}

#[test]
fn files_of_the_wrong_kind_or_size_are_named() {
    assert_eq!(
        from_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x91\x92\x93"),
        Err(ReadError::Binary)
    );
    assert_eq!(
        from_bytes(&[0xd0, 0x0d, 0xfe, 0xed, 0, 0]),
        Err(ReadError::DamagedTree)
    );
    assert_eq!(
        from_bytes(&vec![b' '; MAX_BYTES + 1]),
        Err(ReadError::TooLong(MAX_BYTES + 1))
    );
}

#[test]
fn a_flood_of_modes_is_cut_and_says_so() {
    let reading = from_text(&format!("{CEA_MODELINE}\n").repeat(MAX_MODES + 1)).unwrap();
    assert_eq!(
        (reading.modes.len(), codes(&reading.findings)),
        (MAX_MODES, vec!["too-many-modes"])
    );
}
