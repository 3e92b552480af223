//! Layouts in which a panel could be invented or missed.

use crate::list::{alarms, filled, list, serial, texts};
use crate::{FACTORY, decoder};
use panelsheet_label::{ListOptions, Order, Sheet, SheetRow, Shipment, read_sheets, survey};

fn count_bad_rows(shipment: &Shipment) -> u32 {
    survey(shipment, Order::default(), decoder()).bad
}

/// Asserts the serial numbers that `pattern` gives, and the codes of its errors and warnings.
#[track_caller]
fn assert_list(pattern: &str, expected_serials: &[u32], expected_alarms: &[&str]) {
    let list = list(filled(pattern));
    let expected: Vec<_> = expected_serials.iter().copied().map(serial).collect();
    assert_eq!(texts(&list), expected, "{pattern}");
    assert_eq!(
        alarms(&list),
        expected_alarms,
        "{pattern}: {:?}",
        list.findings
    );
}

#[test]
fn range_titles_apply_only_inside_their_table() {
    for letterhead in [
        "From: ACME,To: Works",
        "From,To\nACME,Works",
        "From ACME,To Works",
        "From,ACME,To,Works",
    ] {
        assert_list(
            &format!("{letterhead}\nSerial,Carton\n#001,3\n#010,14"),
            &[1, 10],
            &[],
        );
        assert_list(&format!("{letterhead}\n#001,3\n#010,14"), &[1, 10], &[]);
    }
    assert_list("From,To\n#001,#002\nSerial,Carton\n#005,9", &[1, 2, 5], &[]);
    assert_list("Serial,Ship to\n#001,12\n#005,12", &[1, 5], &[]);
    assert_list("#001 to 12 Main Street", &[1], &[]);
}

#[test]
fn range_columns_are_expanded() {
    for pattern in [
        "From,To\n#001,#004",
        "From,To\n#001,4",
        "To,Qty,From\n#004,4,#001",
        "Box,Serial number,,Qty\n,From,To,\n1,#001,#004,4",
        "From,Qty,To\n#001,3,#003\nPallet B,fragile\n#004,1,",
        "S/N from,S/N to,S/N from,S/N to\n#001,#002,#003,#004",
        "Carton from,Carton to,Start S/N,Ship to,End S/N\n1,2,#001,7,#004",
        "Von;Bis;Menge\n#001;#004;4",
        "箱号,起,止,数量\n1,#001,#004,4",
        "Primeiro,Último,Qty\n#001,#004,4",
        "From:,#001,To:,#004",
        "From,To\n=\"#001\",=\"#004\"",
        "1,\"#001~\n0004\"",
    ] {
        assert_list(pattern, &[1, 2, 3, 4], &[]);
    }
    assert_list("Box,Serial range,\n1,#001,#004", &[1, 2, 3, 4], &["range"]);
    assert_list("Unit 1,Unit 2,Qty\n#001,#004,2", &[1, 4], &[]);
}

#[test]
fn stated_quantities_are_compared_with_the_codes() {
    // `@` stands for a quantity that is right if it is 3.
    for pattern in [
        "Serial,Qty\n#001~0003,@",
        "Serial,Q'ty (pcs)\n#001,@\n#002,\n#003,",
        "Serial,Qty\n#001,@\n#002,@\n#003,@",
        "Item,Qty,Serial\nLCD panel,@,\n,,#001\n,,#002\n,,#003\nCable,10,",
        "Serial,Qty,kg\n#001,1,2\n#002~0003,2,4\nTotal,@,6",
        "Box,Serial\n1,#001~0003\nTotal,@",
        "Packing list (@ pcs)\n#001\n#002\n#003",
        "Quantity:,@\nBox,Serial\n1,#001~0003",
        "#001~0003\nTotal: @",
        "#001~0003 (@ pcs)",
        "#001~0003\n合计：@片",
    ] {
        assert_list(&pattern.replace('@', "3"), &[1, 2, 3], &[]);
        for wrong in ["2", "4"] {
            assert_list(&pattern.replace('@', wrong), &[1, 2, 3], &["quantity"]);
        }
    }
    for pattern in [
        "20 pcs per carton\n#001~0003\nTotal cartons: 1\nTotal weight: 12",
        "Serial,Weight,Carton qty,Qty ordered\n#001~0003,12,1,50\nTotal,12,1,50",
        "Carton 1 (2 pcs)\n#001\n#002\nCarton 2 (1 pc)\n#003\nTotal 3 pcs",
    ] {
        assert_list(pattern, &[1, 2, 3], &[]);
    }
}

#[test]
fn a_truncated_code_or_an_invalid_range_is_one_bad_row() {
    for text in [
        "CMN6K5B16CTN2NH453K000",
        "CMN6K5B16CTN",
        "#005~0002",
        "#005~#002",
        "#005~",
        "#005~00X",
    ] {
        let shipment = list(filled(&format!("1,#001\n2,{text}"))).shipment;
        assert_eq!(
            (shipment.len(), count_bad_rows(&shipment)),
            (2, 1),
            "{text}"
        );
    }
    for text in ["CMN6K5B16CTN2NH453K000", "#005~#002"] {
        let scans = decoder().codes_in_scan(&filled(text)).join("\n");
        let shipment = Shipment::from_text(&scans).unwrap();
        assert_eq!(
            (shipment.len(), count_bad_rows(&shipment)),
            (1, 1),
            "{text}"
        );
    }
    assert_list("CMN6K5B1\n#001", &[1], &["skipped"]);
}

#[test]
fn a_wrong_model_is_found_in_each_layout() {
    for (pattern, expected_count) in [
        ("Packing list M215HGE-L31, page 1 of 2\n#001", 1),
        ("M215HGE-L31, total 1 pc\n#001", 1),
        ("Packing list M215HGE-L31\nPart,Serial\nCMN6K5B1,#001", 1),
        ("Model,Part,Serial\nM215HGE-L31,CMN6K5B1,#001\n,,#002", 2),
        ("Model,Part,Serial\nM236HJK-L5B,CML5E31A,#001", 1),
        ("M236HJK-L5B,M215HGE-L31\n#001,#002", 1),
        ("M236HJK-L5B,#001,M215HGE-L31,#002", 1),
        ("M236HJK-L5B,#001,M215HGE-L31,CML5E31A6CTN3NP246J0127", 0),
        (
            "Model,Serial,Remarks\nM236HJK-L5B,#001,replaces M215HGE-L31",
            0,
        ),
        ("M236HJK-L5B\nM215HGE-L31\n#001", 0),
        (
            "<Workbook><Worksheet ss:Name='M215HGE-L31'><Row><Cell>#001</Cell></Row>",
            1,
        ),
    ] {
        let shipment = list(filled(pattern)).shipment;
        let actual_count = survey(&shipment, Order::default(), decoder()).mismatches;
        assert_eq!(actual_count, expected_count, "{pattern}");
    }
}

#[test]
fn reference_numbers_and_copies_are_not_panels() {
    for pattern in [
        "Stock no.,Serial\nSTK202411250017,#001\nSTK202411250018,#002",
        "SKU,Serial\nSTK202411250017,#001\nSTK202411250018,#002",
        "ORD202411250017,#001\nORD202411250017,#002",
        "Order no.: ORD202411250017\n#001\n#002",
        "Invoice number,INV202411250017\nBox,Serial\n1,#001\n1,#002",
        "Serial,Photo\n#001,#001.jpg\n#002,https://example.com/#001",
        "Serial,Barcode\n#001,*#001*\n#002,*#002*",
    ] {
        assert_list(pattern, &[1, 2], &[]);
    }
    assert_list("#001,#001,#001\n#001,#001,#001", &[1; 6], &[]);
    assert_list("#001,#001\n#002,#003", &[1, 1, 2, 3], &[]);
    assert_eq!(texts(&list(format!("Stock\n{FACTORY}"))), [FACTORY]);
}

#[test]
fn hidden_rows_and_formulas_without_a_result_rule_out_a_pass() {
    assert_list(
        "<table><tr><td>#001<tr style='display: none'><td>#002</table>",
        &[1, 2],
        &["hidden-rows"],
    );
    assert_list("Serial\n#001\n#REF!", &[1], &["formula"]);
    assert_list(
        "<Workbook><Row><Cell><Data>#001</Data></Cell></Row><Row><Cell ss:Formula='=A'/></Row>",
        &[1],
        &["formula"],
    );
    let rows = (1..).zip([serial(1), "0".to_owned()]);
    let sheet = Sheet {
        rows: rows
            .map(|(number, cell)| SheetRow {
                number,
                cells: vec![(0, cell)],
            })
            .collect(),
        zero_formulas: vec![(2, 0)],
        ..Sheet::default()
    };
    let list = read_sheets(&[sheet], ListOptions::default(), decoder()).unwrap();
    assert_eq!(alarms(&list), ["formula"]);
}
