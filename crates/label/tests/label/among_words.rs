//! Codes with other text around them, model names, and models whose sheet we lack.

use crate::{CUSTOMER, FACTORY, codes, decoder, read};
use panelsheet_base::finding::Severity::{Error, Warning};
use panelsheet_label::LabelError;

#[test]
fn a_code_is_found_among_words() {
    for code in [CUSTOMER, FACTORY, "CML5E31A", "CM19A17"] {
        for pattern in [
            "S/N: #",
            "LCD panel 21.5\" (#), new",
            "# replacement screen",
            "序列号：#",
        ] {
            let reading = read(&pattern.replace('#', code));
            assert_eq!(
                (reading.code().as_str(), reading.faults.len()),
                (code, 0),
                "{pattern}"
            );
        }
    }
    assert_eq!(
        read("S/N: CM L5E31 A 6 C TN 3 NP 2 46J 0127 ok").code(),
        CUSTOMER
    );
    assert_eq!(
        codes(&read("S/N: CML5E31A6CXX3NP246J0127"), Error),
        ["character"]
    );
    assert_eq!(codes(&read("CML5E31A6C XX 3"), Error), ["character"]);
    let both = read(&format!("{FACTORY} {CUSTOMER}"));
    assert_eq!(
        (both.code().as_str(), codes(&both, Warning)),
        (CUSTOMER, vec!["several-codes"])
    );
}

#[test]
fn a_model_name_leads_to_its_sheet_unless_there_is_a_code() {
    let refusal = |text| decoder().decode(text).err();
    for text in [
        "M200FGE-L23 Rev.B2",
        "m200fge l23 rev b2",
        "M200FGEL23",
        "Model: M200FGE–L23",
    ] {
        assert_eq!(
            refusal(text),
            Some(LabelError::ModelName("M200FGE-L23".into())),
            "{text}"
        );
        assert_eq!(decoder().decode_unfinished(text).err(), refusal(text));
    }
    assert_eq!(
        refusal("M190A1-L07 Rev. C1"),
        Some(LabelError::UnknownModelName("M190A1-L07".into()))
    );
    for code in [CUSTOMER, FACTORY, "CML5E31A"] {
        for text in [
            format!("M215HGE-L31 Rev.C1 {code}"),
            format!("{code} M215HGE-L31"),
            format!("M215HGE-L31 {code}"),
        ] {
            assert_eq!(
                (read(&text).code().as_str(), codes(&read(&text), Warning)),
                (code, vec![]),
                "{text}"
            );
        }
    }
    let other = read("M200FGE-L23 CML5E31");
    assert_eq!(
        (other.panel.unwrap().model.as_str(), codes(&other, Error)),
        ("M215HGE-L31", vec!["model-mismatch"])
    );
}

#[test]
fn an_edid_id_gets_a_warning() {
    for text in ["CMN14C3", "cmo 1590", "Monitor: CMN-15DB", "CMN 0x15e7"] {
        assert_eq!(codes(&read(text), Warning), ["edid"], "{text}");
    }
    for text in ["CMN6K5B", "CMN14C3A", "CML14C3"] {
        assert_eq!(codes(&read(text), Warning), [""; 0], "{text}");
    }
}

#[test]
fn other_models_tables_change_nothing_and_prove_nothing() {
    for code in [
        "CM19A1706CTN3TN27A50412",
        "CM19A1726CTN3CN27350218",
        "CM19A172ONXX0ZZ07350O18",
        "CM19A1726CTN3TN273W0218",
        "CM19A1726CTN3TN274V0218",
        "CM19A1726CTN3TN2735021801",
    ] {
        let reading = read(code);
        assert_eq!(
            (reading.code().as_str(), codes(&reading, Error)),
            (code, vec![])
        );
        assert!(!codes(&reading, Warning).is_empty(), "{code}");
        assert!(
            reading
                .fields()
                .iter()
                .all(|field| !field.meaning.contains("bright dot"))
        );
    }
}
