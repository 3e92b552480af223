use crate::{CUSTOMER, FACTORY, decoder};
use panelsheet_label::{Column, Order, Shipment, read_list, survey, to_csv};

const CODES: [&str; 8] = [
    CUSTOMER,
    "CMN6K5B1C6TN2NHA53V0001",
    "cm-l5e31-a-6-c-tn-3-np-2-46j-O127",
    "=1+1",
    "CMS0J302CYSC1SH43A5O420",
    FACTORY,
    "CML5E31A",
    "CML5E31A",
];

fn shipment(codes: &[&str]) -> Shipment {
    Shipment::from_text(&codes.join("\n")).unwrap()
}

#[test]
fn duplicates_are_found_however_they_were_typed_but_part_numbers_may_repeat() {
    let shipment = shipment(&CODES);
    let survey = survey(&shipment, Order::default(), decoder());
    let cell = |index, column| {
        survey
            .row(&shipment, index, decoder())
            .unwrap()
            .cell(column)
    };
    let states: Vec<_> = (0..CODES.len())
        .map(|index| cell(index, Column::Status))
        .collect();
    assert_eq!(
        states,
        [
            "Duplicate",
            "OK",
            "Duplicate",
            "Bad",
            "Check",
            "OK",
            "Partial",
            "Partial"
        ]
    );
    assert_eq!((survey.bad, survey.repeats, survey.to_check), (1, 1, 1));
    assert_eq!(cell(0, Column::Remarks), "Row 3 has the same code.");
    assert!(cell(3, Column::Remarks).contains("15 characters"));
}

#[test]
fn counts_leave_out_bad_rows_and_repeats() {
    let survey = survey(&shipment(&CODES[..6]), Order::default(), decoder());
    let counts = |title: &str| {
        let tally = survey
            .tallies
            .iter()
            .find(|tally| tally.title == title)
            .unwrap();
        tally
            .counts
            .iter()
            .map(|count| (count.name.as_str(), count.rows))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        counts("Month"),
        [("2013-10", 1), ("2015-03", 1), ("20?4-06", 2)]
    );
    assert_eq!(
        counts("Source IC"),
        [
            ("Novatec / Novatek", 2),
            ("Himax", 1),
            ("Not in the code", 1)
        ]
    );
    assert_eq!(counts("Model").len(), 4);
    assert_eq!(counts("Cell site")[0].1, 2);
}

#[test]
fn sorting_is_stable_and_puts_empty_cells_last() {
    let sorted = |column, descending| {
        survey(&shipment(&CODES), Order { column, descending }, decoder()).order
    };
    assert_eq!(sorted(Column::Model, false), [0, 2, 6, 7, 1, 4, 3, 5]);
    assert_eq!(sorted(Column::Model, true), [4, 1, 0, 2, 6, 7, 3, 5]);
    assert_eq!(sorted(Column::Status, false), [3, 0, 2, 4, 6, 7, 1, 5]);
    assert_eq!(sorted(Column::Row, true), [7, 6, 5, 4, 3, 2, 1, 0]);
}

#[test]
fn the_export_keeps_leading_zeros_and_lets_no_text_become_a_formula() {
    let codes = [
        "000100246130127",
        "=1+1",
        "@SUM(A1)",
        "+1",
        "-1",
        "\"&cmd|' /c calc'!A0&\"",
    ];
    let csv = to_csv(&shipment(&codes), Order::default(), decoder());
    let mut reader = csv::Reader::from_reader(csv.strip_prefix('\u{feff}').unwrap().as_bytes());
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    assert_eq!(
        (rows.len(), &rows[0][1], &rows[0][16]),
        (6, "'000100246130127", "'0127")
    );
    for cell in rows[1..].iter().flatten() {
        assert!(!cell.starts_with(['=', '+', '-', '@']), "{cell}");
    }
}

#[test]
fn the_export_opens_again_as_the_same_codes() {
    let codes = [CUSTOMER, "000100246130127", FACTORY];
    let csv = to_csv(&shipment(&codes), Order::default(), decoder());
    let again = read_list(csv.as_bytes(), Default::default(), decoder())
        .unwrap()
        .shipment;
    let survey = survey(&again, Order::default(), decoder());
    let read: Vec<_> = (0..again.len())
        .map(|i| survey.row(&again, i, decoder()).unwrap().cell(Column::Code))
        .collect();
    assert_eq!(read, codes);
}
