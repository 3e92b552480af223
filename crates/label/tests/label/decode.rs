use crate::panels::catalog;
use crate::{CUSTOMER, FACTORY, codes, dates, decoder, read};
use panelsheet_base::finding::Severity::{Error, Note, Warning};
use panelsheet_label::{Kind, LabelError, example};
use serde_json::{Value, json};

fn meaning(text: &str, name: &str) -> String {
    read(text)
        .fields()
        .into_iter()
        .find(|field| field.name == name)
        .unwrap()
        .meaning
}

#[test]
fn the_recorded_cases_decode() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../../../tests/cases/labels.json")).unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        let (reading, why) = (read(case["text"].as_str().unwrap()), &case["why"]);
        assert_eq!(json!(reading.kind), case["kind"], "{why}");
        assert_eq!(
            json!(reading.panel.map(|panel| &panel.model)),
            case["model"],
            "{why}"
        );
        assert_eq!(json!(dates(&reading)), case["datesUpTo2026"], "{why}");
        assert_eq!(
            &json!(codes(&reading, Error)),
            case.get("errors").unwrap_or(&json!([])),
            "{why}"
        );
    }
}

#[test]
fn every_field_of_a_customer_code_is_explained() {
    let expected = [
        ("CM", "INX"),
        ("L5E31", "M215HGE-L31"),
        ("A", "A, zero bright dot"),
        ("6", "Himax"),
        ("C", "Novatec"),
        ("TN", "Tainan"),
        ("3", "Line 3"),
        ("NP", "Ningbo"),
        ("2", "Line 2"),
        ("46J", "19 June"),
        ("0127", "0127"),
    ];
    let fields = read(CUSTOMER).fields();
    assert_eq!(fields.len(), expected.len());
    for (field, (text, meaning)) in fields.iter().zip(expected) {
        assert_eq!(field.text, text);
        assert!(field.meaning.contains(meaning), "{field:?}");
    }
    assert!(meaning("CML5E311", "Revision").contains("not zero bright dot"));
}

#[test]
fn layouts_match_the_patterns_that_the_sheets_print() {
    let printed = |pattern: &str| {
        pattern
            .split('-')
            .map(|group| group.trim().len())
            .collect::<Vec<_>>()
    };
    let ours = |kind: Kind| {
        kind.layout()
            .iter()
            .map(|(_, width)| *width)
            .collect::<Vec<_>>()
    };
    for label in catalog()
        .panels()
        .iter()
        .filter_map(|panel| panel.label.as_ref())
    {
        let kind = if label.customer_pattern.starts_with("11S") {
            Kind::ElevenS
        } else {
            Kind::Customer
        };
        assert_eq!(printed(&label.factory_pattern), ours(Kind::Factory));
        assert_eq!(printed(&label.customer_pattern), ours(kind));
    }
}

#[test]
fn each_sheets_example_is_faultless_and_leads_back_to_it() {
    for panel in catalog()
        .panels()
        .iter()
        .filter(|panel| panel.label.is_some())
    {
        let reading = read(&example(panel).unwrap());
        assert_eq!(reading.faults, []);
        assert_eq!(reading.sheet().unwrap().model, panel.model);
    }
}

#[test]
fn separators_and_scanner_framing_change_nothing() {
    for text in [
        "cm–l5e31—a‑6−c tn\u{a0}3\tnp 2 46j\u{200b}0127",
        "*CML5E31A6CTN3NP246J0127*\r\n",
        "]A0*CML5E31A6CTN3NP246J0127*",
        "\u{2}]d1CML5E31A6CTN3NP246J0127\u{3}",
        "ＣＭＬ５Ｅ３１－A6CTN3NP246J0127",
        "=\"CML5E31A6CTN3NP246J0127\"",
    ] {
        let reading = read(text);
        assert_eq!(
            (reading.code().as_str(), reading.findings.len()),
            (CUSTOMER, 0),
            "{text:?}"
        );
    }
}

#[test]
fn a_look_alike_is_used_only_where_the_typed_character_cannot_stand() {
    for (typed, meant) in [
        ("CML5E3IA6CTN3NP246JOI27", CUSTOMER),
        ("71CIA0246J3O127", FACTORY),
        ("LE00", "LEOO"),
    ] {
        assert_eq!(read(typed).code(), meant);
        assert!(codes(&read(typed), Warning).contains(&"look-alike"));
    }
    // I is Sharp, and O is the 24th.
    let reading = read("CML5E31AICTN3NP246O0127");
    assert_eq!(
        (dates(&reading)[0].as_str(), reading.findings.len()),
        ("2004-06-24", 0)
    );
    assert_eq!(meaning("CML5E31AI", "Source IC"), "Sharp");
}

#[test]
fn a_bad_character_is_located_with_what_may_stand_there() {
    for (text, span, hint) in [
        (
            "CML5E31ANCTN3NP246J0127",
            8..9,
            "Source IC: expected 1–9, A–M, Q, Y or Z",
        ),
        (
            "CML5E31A6CXX3NP246J0127",
            10..12,
            "Cell site: expected TN, CN or SC",
        ),
        (
            "CML5E31A6CTN3NP24DJ0127",
            17..18,
            "Month: expected 1–9 or A–C",
        ),
        (
            "71C1A0246U30127",
            9..10,
            "Day: expected 1–9, A–H, J–N, P–T or V–Y",
        ),
        ("7éC1A0246J30127", 1..2, "Internal: expected 0–9 or A–Z"),
        (
            "CML5E31A6CTN3NP246J0127XY",
            23..25,
            "The code ends after 23 characters",
        ),
    ] {
        let faults = read(text).faults;
        assert_eq!(faults.len(), 1, "{text}");
        assert_eq!(
            (&faults[0].span, faults[0].hint.as_str(), faults[0].severity),
            (&span, hint, Error)
        );
    }
}

#[test]
fn an_alphabet_that_we_only_assume_gives_a_warning() {
    assert_eq!(read("7101A0246J30127").code(), "7101A0246J30127");
    let reading = read("71C1A0246J3A127");
    assert_eq!(
        (codes(&reading, Error), codes(&reading, Warning)),
        (vec![], vec!["character"])
    );
}

#[test]
fn a_panel_is_held_to_its_own_tables() {
    assert_eq!(
        codes(&read("CMK0E23A6CTN3NH246J0127"), Error),
        ["character"]
    );
    assert!(meaning("CML5E31A6CTN3NH246J0127", "Module site").contains("Nanhai"));
    assert_eq!(meaning("CMN6K5BAC", "Source IC"), "Novatek");
}

#[test]
fn an_11s_code_is_split_and_nothing_is_invented() {
    let reading = read("11S-0123456789-A-BC-46-J-001");
    let texts: Vec<_> = reading
        .fields()
        .into_iter()
        .map(|field| field.text)
        .collect();
    assert_eq!(texts, ["11S", "0123456789", "A", "BC", "46", "J", "001"]);
    assert!(reading.kind == Kind::ElevenS && reading.panel.is_none() && reading.dates.is_empty());
    assert!(reading.findings[0].message.contains("M200HJJ-L20"));
    // The code in that sheet's table is another model's.
    let copied = read("CMN6E20A6CTN3NP246J0127");
    assert!(copied.panel.is_none());
    assert_eq!(codes(&copied, Note), ["model"]);
    assert!(copied.findings[0].message.contains("M236HGE-L20"));
    assert!(read("CMN6K30").findings[0].message.contains("N6K5B"));
}

#[test]
fn fifteen_characters_can_be_either_kind() {
    assert_eq!(read(&CUSTOMER[..15]).kind, Kind::Partial);
    assert_eq!(read("CMZZZZZA6CTN3NP").kind, Kind::Partial);
    assert_eq!(read("CMC1A0246J30127").kind, Kind::Factory);
    assert_eq!(read("11S1A0246J30127").kind, Kind::Factory);
}

#[test]
fn a_ul_id_names_each_region_with_the_sheets_that_print_it() {
    let regions = meaning("gemn", "UL factory ID");
    assert!(
        regions.contains("TWCM1 (M200FGE-L23)") && regions.contains("TWINX (M200HJJ-L20, "),
        "{regions}"
    );
}

#[test]
fn every_beginning_of_a_code_reads_without_a_fault_while_typing() {
    for code in [FACTORY, CUSTOMER, "11S0123456789A00461001"] {
        for end in 1..=code.len() {
            let reading = decoder().decode_unfinished(&code[..end]).unwrap();
            assert!(
                reading.faults.is_empty() && codes(&reading, Error).is_empty(),
                "{}",
                &code[..end]
            );
        }
    }
    assert_eq!(
        decoder().decode_unfinished("71C1A024D").unwrap().faults[0].span,
        8..9
    );
}

#[test]
fn what_is_no_code_is_refused_with_the_cause() {
    let refusal = |text: &str| decoder().decode(text).err().unwrap();
    assert_eq!(refusal(" - \n"), LabelError::Empty);
    assert_eq!(refusal(&"7".repeat(100_000)), LabelError::TooLong);
    assert_eq!(refusal(&FACTORY[..14]), LabelError::Length(14));
    assert_eq!(refusal("CML5E3"), LabelError::Length(6));
    assert_eq!(refusal("71010246130127"), LabelError::LostZeros(14));
    assert!(refusal("ABCD").to_string().contains("GEMN"));
    for number in [
        "7.1E+14",
        "7,10125E+14",
        "7E+14",
        "7.1e14",
        "7.101024613E+14",
    ] {
        assert_eq!(refusal(number), LabelError::Scientific(number.to_owned()));
    }
    assert_eq!(read("71E102461130127").kind, Kind::Factory);
}
