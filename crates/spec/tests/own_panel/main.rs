use panelsheet_spec::own_panel::{Field, Form, SourceKind, kind_of, link};
use panelsheet_spec::{Mapping, load};
use proptest::prelude::*;

fn filled() -> Form {
    let mut form = Form::default();
    for (field, text) in [
        (Field::Model, " ACME-7 "),
        (Field::Width, "1,024"),
        (Field::Height, "600"),
        (Field::Links, "1"),
        (Field::Mapping, "jeida-18"),
        (Field::Clock, "51200 kHz"),
        (Field::HTotal, "1344"),
        (Field::VTotal, "635"),
    ] {
        form.set(field, text.to_owned());
    }
    form
}

#[test]
fn the_form_writes_a_file_that_loads_with_its_values() {
    let panel = load::text("", &filled().file().unwrap(), &Default::default()).unwrap();
    let (size, timing) = (&panel.display.pixels.value, &panel.timing);
    assert_eq!(panel.model, "ACME-7");
    assert_eq!((size.width, size.height), (1024, 600));
    assert_eq!(
        (panel.lvds.links, panel.lvds.mapping.value),
        (1, Mapping::Jeida18)
    );
    assert_eq!(
        (timing.clock.typ, timing.h_total.typ, timing.v_total.typ),
        (51.2, 1344, 635)
    );
    assert_eq!((timing.clock.min, timing.clock.max), (None, None));
}

#[test]
fn the_form_names_every_unusable_field() {
    let mut form = filled();
    form.set(Field::Model, "a\"\nvendor = \"b".to_owned());
    form.set(Field::Links, String::new());
    form.set(Field::VTotal, "63.5".to_owned());
    let faulty: Vec<_> = form
        .file()
        .unwrap_err()
        .iter()
        .map(|error| error.field)
        .collect();
    assert_eq!(faulty, [Field::Model, Field::Links, Field::VTotal]);
}

#[test]
fn the_form_asks_about_a_clock_with_two_readings() {
    let mut form = filled();
    form.set(Field::Clock, "1,000".to_owned());
    let errors = form.file().unwrap_err();
    assert!(errors[0].message.contains("1.000 or 1000"), "{errors:?}");
    form.set(Field::Clock, "51,200".to_owned());
    assert!(form.file().unwrap().contains("clock-mhz = 51.2\n"));
}

#[test]
fn panel_files_are_told_from_families_and_from_timing_sources() {
    let short = filled().file().unwrap();
    for text in [
        &short,
        &short.replace("format = 1", ""),
        &short.replace("model =", "modle ="),
        include_str!("../../../../panels/M215HGE-L31.toml"),
    ] {
        assert_eq!(kind_of(text), SourceKind::PanelFile, "{text}");
    }
    assert_eq!(
        kind_of(include_str!("../../../../panels/family/innolux.toml")),
        SourceKind::FamilyFile
    );
    for text in [
        "/ {\n  model = \"Acme board\";\n  format = 1;\n};",
        "[lcd0_para]\nlcd_x = 1024\n",
        "",
    ] {
        assert_eq!(kind_of(text), SourceKind::Other, "{text}");
    }
}

/// The setting is what `base64` of GNU coreutils prints, in the URL alphabet and without padding.
#[test]
fn a_stored_link_still_opens() {
    assert_eq!(link::read("12.Zm9ybWF0ID0gMQo_").unwrap(), "format = 1\n?");
}

#[test]
fn a_link_omits_comments_and_keeps_strings() {
    let long_comment = format!("#{}\na = 1", "x".repeat(7000));
    for (file, expected) in [
        (
            "# private\n  # µ\na = 1 # it's private\n\n# end",
            "a = 1\n\n",
        ),
        ("\u{feff}# private\r\na = 1\t# private\r\n", "a = 1\r\n"),
        ("a = [ # x\n  1, # y\n  # z\n]", "a = [\n  1,\n]"),
        (r##"a = "pin \"#1\" #2" # x"##, r##"a = "pin \"#1\" #2""##),
        (r"'#a' = 'C:\' # x", r"'#a' = 'C:\'"),
        (
            "a = \"\"\"\n# text\n\"\"\"\" # x",
            "a = \"\"\"\n# text\n\"\"\"\"",
        ),
        ("a = '''\n# text\n'''# x", "a = '''\n# text\n'''"),
        (&long_comment, "a = 1"),
    ] {
        assert_eq!(link::read(&link::write(file).unwrap()).unwrap(), expected);
    }
}

#[test]
fn a_link_has_a_limit() {
    assert!(link::write(&"a".repeat(6000)).is_ok());
    assert!(
        link::write(&"a".repeat(6001))
            .unwrap_err()
            .contains("at most 6,000")
    );
    assert!(link::read("6001.").unwrap_err().contains("at most 6,000"));
}

proptest! {
    #[test]
    fn a_link_gives_its_file_back_and_a_cut_one_is_refused(file in "[^\\pC#]{1,200}", cut in any::<prop::sample::Index>()) {
        let setting = link::write(&file).unwrap();
        prop_assert!(link::read(&setting[..cut.index(setting.len())]).is_err());
        prop_assert_eq!(link::read(&setting), Ok(file));
    }
}
