//! Scans checked against a packing list.

use crate::list::{filled, list, texts};
use crate::{FACTORY, decoder};
use panelsheet_base::finding::Outcome;
use panelsheet_label::{Column, Order, Shipment, survey, to_csv};

fn build_shipment(packing_list: &str, scans: &[&str]) -> Shipment {
    let mut shipment = list(filled(packing_list)).shipment;
    for scan in scans {
        shipment.push("Scan", &filled(scan)).unwrap();
    }
    shipment
}

/// Returns the table's statuses; the arrived, missing and unlisted counts; and the outcome.
fn check_scans(packing_list: &str, scans: &[&str]) -> (String, [u32; 3], Outcome) {
    let shipment = build_shipment(packing_list, scans);
    let survey = survey(&shipment, Order::default(), decoder());
    let rows = (survey.order.iter())
        .map(|&index| survey.row(&shipment, index as usize, decoder()).unwrap());
    let statuses: Vec<_> = rows.map(|row| row.cell(Column::Status)).collect();
    let counts = survey.reconciliation.unwrap();
    (
        statuses.join(", "),
        [
            counts.arrived_count,
            counts.missing_count,
            counts.not_listed_count,
        ],
        survey.verdict.unwrap().outcome(),
    )
}

#[test]
fn each_panel_is_arrived_missing_or_not_listed() {
    use Outcome::{Fail, Inconclusive, Pass};
    let both_codes = format!("{FACTORY},#001");
    for (packing_list, scans, statuses, counts, outcome) in [
        (
            "#001~0002",
            &["#002", "]C0#001"][..],
            "Arrived, Arrived",
            [2, 0, 0],
            Pass,
        ),
        ("#001~0002", &["#002"], "Missing, Arrived", [1, 1, 0], Fail),
        (
            "#001",
            &["#001", "#009"],
            "Arrived, Not listed",
            [1, 0, 1],
            Fail,
        ),
        (
            "#001~0002",
            &["#001", "#001"],
            "Arrived, Missing, Duplicate",
            [1, 1, 0],
            Fail,
        ),
        (
            "#001",
            &["#001", FACTORY],
            "Arrived, Check",
            [1, 0, 0],
            Inconclusive,
        ),
        (&both_codes, &["#001"], "Arrived, Arrived", [1, 0, 0], Pass),
    ] {
        assert_eq!(
            check_scans(packing_list, scans),
            (statuses.to_owned(), counts, outcome),
            "{scans:?}"
        );
    }
}

#[test]
fn the_report_has_one_line_for_each_panel_and_opens_again() {
    let shipment = build_shipment("#001~0002", &["#002", "#009"]);
    let csv = to_csv(&shipment, Order::default(), decoder());
    let deliveries: Vec<_> = csv
        .lines()
        .filter_map(|line| line.rsplit(',').next())
        .collect();
    assert_eq!(
        deliveries,
        ["Delivery", "Missing", "Arrived", "Not on the list"]
    );
    assert_eq!(texts(&list(csv)), ["#001", "#002", "#009"].map(filled));
}
