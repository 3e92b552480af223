use crate::panels::{catalog, panel};
use crate::{CUSTOMER, date, decoder, read, today};
use panelsheet_label::{ComposeError, Date, Kind, Part, choices, compose, read_list};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

pub fn seeded() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn composed(
    model: &str,
    kind: Kind,
    day: &str,
    picks: &[(Part, &str)],
) -> Result<String, ComposeError> {
    let picks: Vec<_> = picks
        .iter()
        .map(|&(part, text)| (part, text.to_owned()))
        .collect();
    compose(panel(model), kind, date(day), &picks, today())
}

#[test]
fn fields_make_the_code() {
    let picks = [
        (Part::Revision, "A"),
        (Part::SourceIc, "6"),
        (Part::GateIc, "c"),
        (Part::CellSite, "TN"),
        (Part::CellLine, "3"),
        (Part::ModuleSite, "NP"),
        (Part::ModuleLine, "2"),
        (Part::Serial, "127"),
    ];
    assert_eq!(
        composed("M215HGE-L31", Kind::Customer, "2014-06-19", &picks).unwrap(),
        CUSTOMER
    );
    assert_eq!(
        composed("M200HJJ-L20", Kind::Factory, "2014-06-18", &picks).unwrap(),
        "00A000046J10127"
    );
}

#[test]
fn what_cannot_be_written_is_refused() {
    let refusal = |model, day, picks: &[_]| {
        composed(model, Kind::Customer, day, picks)
            .unwrap_err()
            .to_string()
    };
    assert!(refusal("M200HJJ-L20", "2015-01-01", &[]).contains("does not say how"));
    assert!(refusal("M215HGE-L31", "2000-12-31", &[]).contains("2001-01-01"));
    assert!(refusal("M215HGE-L31", "2027-01-01", &[]).contains("to today"));
    assert_eq!(
        refusal("M215HGE-L31", "2015-01-01", &[(Part::Serial, "12345")]),
        "Serial takes up to 4 digits."
    );
    assert_eq!(
        refusal("M200FGE-L23", "2015-01-01", &[(Part::ModuleSite, "NH")]),
        "Module site takes TN, NP or SH."
    );
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn decoding_gives_back_what_was_composed(
        which: Index, factory: bool, indices: [Index; 11],
        (year, month, day) in (2001..=2026u32, 1..=12u32, 1..=31u32), serial in "[0-9]{4}",
    ) {
        let panel = which.get(catalog().panels());
        let (Some(date), Some(label)) = (Date::new(year, month, day), &panel.label) else { return Ok(()) };
        let kind = if factory || label.model_code.is_none() { Kind::Factory } else { Kind::Customer };
        let picked: Vec<_> = kind.layout().iter().zip(indices).filter_map(|(&(part, _), index)| {
            let choices = choices(part, label);
            (!choices.is_empty()).then(|| (part, index.get(&choices).clone()))
        }).collect();
        let mut picks: Vec<_> = picked.iter().map(|(part, choice)| (*part, choice.code.clone())).collect();
        picks.push((Part::Serial, serial.clone()));

        let reading = read(&compose(panel, kind, date, &picks, today()).unwrap());
        let fields = reading.fields();
        prop_assert_eq!((reading.kind, reading.faults.len()), (kind, 0));
        prop_assert_eq!(reading.panel.map(|panel| &panel.model), (kind == Kind::Customer).then_some(&panel.model));
        prop_assert!(reading.dates.contains(&date));
        prop_assert_eq!(&fields.last().unwrap().text, &serial);
        for (part, choice) in picked {
            let field = fields.iter().find(|field| field.name == part.name()).unwrap();
            prop_assert_eq!((&field.text, &field.meaning), (&choice.code, &choice.meaning));
        }
    }

    #[test]
    fn any_text_is_refused_or_split_whole(text in "(CM|CMK0E23|11S|\\]C0)?[0-9A-Zé€*\\] -]{0,24}") {
        for reading in [decoder().decode(&text), decoder().decode_unfinished(&text)].into_iter().flatten() {
            let joined: String = reading.fields().into_iter().map(|field| field.text).collect();
            prop_assert_eq!(joined, reading.code());
            prop_assert!(reading.faults.iter().all(|fault| fault.span.end <= reading.characters.len()));
        }
    }

    #[test]
    fn any_list_is_refused_or_has_a_row(text in "(71C1A0246J30127|GEMN|[\",;\t\n\r é\\x00]|x){0,30}") {
        if let Ok(list) = read_list(text.as_bytes(), Default::default(), decoder()) {
            prop_assert!(!list.shipment.is_empty());
        }
    }
}
