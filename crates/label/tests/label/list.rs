use crate::{CUSTOMER, FACTORY, decoder};
use panelsheet_base::finding::Severity;
use panelsheet_label::{
    List, ListError, ListOptions, MAX_ROWS, Shipment, ShipmentReport, is_list, read_list,
};
use proptest::prelude::*;

pub fn list(file: impl AsRef<[u8]>) -> List {
    read_list(file.as_ref(), ListOptions::default(), decoder()).unwrap()
}

pub fn texts(list: &List) -> Vec<&str> {
    list.shipment.entries().map(|entry| entry.text).collect()
}

/// The message of the list's first finding with this code, or nothing.
pub fn said<'a>(list: &'a List, code: &str) -> &'a str {
    let finding = list
        .findings
        .iter()
        .find(|finding| finding.code.as_str() == code);
    finding.map_or("", |finding| &finding.message)
}

pub fn alarms(list: &List) -> Vec<&str> {
    let alarms = list
        .findings
        .iter()
        .filter(|finding| finding.severity != Severity::Note);
    alarms.map(|finding| finding.code.as_str()).collect()
}

/// A code of M236HJK-L5B.
pub fn serial(number: u32) -> String {
    format!("CMN6K5B16CTN2NH453K{number:04}")
}

/// Writes `#381` as the code with that serial number.
pub fn filled(pattern: &str) -> String {
    let mut pieces = pattern.split('#');
    let start = pieces.next().unwrap().to_owned();
    pieces.fold(start, |text, piece| match piece.get(..3).map(str::parse) {
        Some(Ok(number)) => text + &serial(number) + &piece[3..],
        _ => text + "#" + piece,
    })
}

#[test]
fn codes_are_found_in_any_separator_encoding_and_line_end() {
    let table = format!(
        "Delivery 2024-06\n\nBox|Part|Geprüft|Code\n|||\n1|CML5E31A|\"a|b\"|{CUSTOMER}\n\n2|CML5E31A|21.5\" panel|{FACTORY}\n"
    );
    for separator in ["|", ",", ";", "\t"] {
        for line_end in ["\n", "\r\n", "\r"] {
            let text = table.replace('|', separator).replace('\n', line_end);
            let marked = format!("\u{feff}{text}");
            let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let windows: Vec<u8> = text.chars().map(|c| c as u8).collect();
            for file in [text.as_bytes(), marked.as_bytes(), &utf16, &windows] {
                let list = list(file);
                assert_eq!(texts(&list), [CUSTOMER, FACTORY], "{text:?}");
                assert_eq!(list.shipment.get(1).unwrap().origin, "line 7");
                assert!(said(&list, "skipped").contains("CML5E31A") && alarms(&list).is_empty());
            }
        }
    }
}

#[test]
fn codes_are_found_wherever_they_stand() {
    for pattern in [
        "#001 #002 #003",
        "#001#002#003",
        "#001/#002、#003",
        "- #001\n- #002\n- #003",
        "Box,Serials\n1,\"#001\n#002\"\n2,#003",
        "Box;A;B\n1;#001;#002\n2;#003;",
        "1. S/N:#001 (ok)\n2. SN#002\n3. 序列号#003合格",
        "]C0#001\n*#002*\n=\"#003\"",
        "Order 4500012345678: #001, #002 and #003.",
        "Code,Note\n#001,swapped for #002\n#003,",
        "[\"#001\",\"#002\",\"#003\"]",
    ] {
        let list = list(filled(pattern));
        assert_eq!(texts(&list), [1, 2, 3].map(serial), "{pattern}");
        assert_eq!(alarms(&list), [""; 0], "{pattern}");
    }
}

#[test]
fn captions_and_ranges_are_read_in_east_asian_encodings() {
    // A caption, a sign for a range and a remark, as Python's codecs encode them.
    let encodings: [[&[u8]; 3]; 4] = [
        [
            b"\xd0\xf2\xc1\xd0\xba\xc5\xa3\xba",
            b"\xa1\xab",
            b"\xba\xcf\xb8\xf1",
        ],
        [
            b"\xd0\xf2\xc1\xd0\xba\xc5",
            b"\xd6\xc1",
            b"\xba\xcf\xb8\xf1",
        ],
        [
            b"\xa7\xc7\xb8\xb9\xa1\x47",
            b"\xa1\xe3",
            b"\xa6\x58\xae\xe6",
        ],
        [
            b"\x90\xbb\x91\xa2\x94\xd4\x8d\x86\x81\x46",
            b"\x81\x60",
            b"\x8d\x87\x8a\x69",
        ],
    ];
    for [caption, sign, remark] in encodings {
        let (first, last) = (serial(1), serial(3));
        for end in ["0003", &last] {
            let file = [caption, first.as_bytes(), sign, end.as_bytes(), remark].concat();
            assert_eq!(texts(&list(file)), [1, 2, 3].map(serial), "{sign:x?} {end}");
        }
    }
}

#[test]
fn gbk_and_big5_lists_equal_their_utf8_copies() {
    let simplified = "箱号,起始序列号,结束序列号\n1,#001,#004\n2,#005至0007,\n";
    let traditional = "箱號,起始序號,結束序號\n1,#001,#004\n2,#005～0007,\n";
    for (encoding, pattern) in [
        (encoding_rs::GBK, simplified),
        (encoding_rs::BIG5, traditional),
    ] {
        let text = filled(pattern);
        let actual = list(encoding.encode(&text).0);
        assert_eq!(
            texts(&actual),
            [1, 2, 3, 4, 5, 6, 7].map(serial),
            "{pattern}"
        );
        assert_eq!(actual, list(&text), "{pattern}");
    }
}

#[test]
fn a_damaged_code_is_a_bad_row() {
    let rows = [
        "71C1A0246J3012",
        "7,1E+14",
        FACTORY,
        "71 C1 A 02 46U 3 0127",
        "CML5E31A6C",
        "cm l5e31 a 6 c xx 3 np 2 46j 0127",
    ];
    assert_eq!(texts(&list(rows.join("\n"))), rows);
    assert_eq!(
        texts(&list(format!("1,{FACTORY}\n2,torn"))),
        [FACTORY, "torn"]
    );
    let cut = &CUSTOMER[..21];
    assert_eq!(
        texts(&list(format!("1;{CUSTOMER}, {cut}, {CUSTOMER}9"))),
        [CUSTOMER, cut, &format!("{CUSTOMER}9")]
    );
    assert_eq!(
        texts(&list("Part,Code\nCML5E31,7.1E+14\nCML5E31,7.1E+14")),
        ["7.1E+14"; 2]
    );
    assert_eq!(
        texts(&list("Part,Stock\nCML5E31A,4\nCMK0E23,2")),
        ["CML5E31A", "CMK0E23"]
    );
}

#[test]
fn what_may_be_a_lost_code_is_named() {
    let missing = list(format!("1,{FACTORY}\n2,\n3,{CUSTOMER}"));
    assert!(said(&missing, "no-code").contains("line 2"));
    for first in ["", "torn"] {
        let missing = list(format!("No,Serial\n1,{first}\n2,{CUSTOMER}"));
        assert!(said(&missing, "no-code").contains("line 2"), "{first}");
    }
    assert_eq!(alarms(&list(format!("{CUSTOMER};1.2E+03"))), [""; 0]);
    let beside = list(format!("{CUSTOMER};7.1E+14"));
    assert!(said(&beside, "skipped").contains("7.1E+14") && alarms(&beside) == ["skipped"]);
    let grid = list(filled("1;#001;#002\n2;torn;#004"));
    assert!(said(&grid, "skipped").contains("line 2, “torn”"));
    assert!(said(&list(filled("1;#381, 0382, 0383")), "skipped").contains("0382, 0383"));
}

#[test]
fn titles_page_headers_and_subtotals_are_not_rows() {
    for pattern in [
        "ACME,Page 1 of 2\nNo,Serial\n1,#001\n2,#002\nSubtotal,2\n\u{c}ACME,Page 2 of 2\nNo,Serial\n3,#003\n,Total: 3 pcs",
        "State;Serial\nok;#001\nok;#002\nZwischensumme;2 Stück\nState;Serial\nok;#003\n合计;3",
        "CMI module labels\nCarton 1\n#001\n#002\n2\nOrder no. 2024-000123456\nCarton 2\n#003\n2024-06-18 10:30\nSigned: ______",
        "Exported: 2024-06-18\nModel,Serial\nM236HJK-L5B,#001\nM236HJK-L5B,#002\nM236HJK-L5B,#003",
        "Box,Serial,Qty\nA1,#001,1\nA1,#002,1\nA1 total,,2\nA2,#003,1",
    ] {
        let list = list(filled(pattern));
        assert_eq!(texts(&list), [1, 2, 3].map(serial), "{pattern}");
        assert_eq!(alarms(&list), [""; 0], "{pattern}");
    }
    for title in ["Serial number list", "Shipment 2024-06-18", "M215HGE-L31"] {
        assert!(said(&list(format!("{title}\n{FACTORY}")), "title").contains(title));
    }
}

#[test]
fn both_codes_of_a_panel_are_read_unless_one_column_is_chosen() {
    let file = format!("{FACTORY};{CUSTOMER}\n").repeat(2);
    let both = list(&file);
    assert_eq!(
        (texts(&both), both.columns.len()),
        ([FACTORY, CUSTOMER].repeat(2), 2)
    );
    assert!(said(&both, "columns").contains("counted twice"));
    let options = ListOptions {
        only_column: Some(0),
        ..ListOptions::default()
    };
    assert_eq!(
        texts(&read_list(file.as_bytes(), options, decoder()).unwrap()),
        [FACTORY; 2]
    );
}

#[test]
fn a_stray_quotation_mark_loses_no_row() {
    let stray = list(format!("{FACTORY},ok\n{FACTORY},\"dented\n{CUSTOMER},ok\n"));
    assert_eq!(texts(&stray), [FACTORY, FACTORY, CUSTOMER]);
    assert!(said(&stray, "quote").contains("line 2"));
    let proper = list(format!(
        "{CUSTOMER},ok\n{FACTORY},\"dented,\n21.5\"\" returned\"\n"
    ));
    assert_eq!(
        (texts(&proper), proper.findings.len()),
        (vec![CUSTOMER, FACTORY], 0)
    );
}

#[test]
fn tables_saved_as_xls_are_read() {
    for pattern in [
        "<!DOCTYPE html><style>td{}</style><!-- #009 --><TABLE><TR><TD>#001<TD x:str=\"#001\"><b>S/N</b>&nbsp;#002<br>#003</TABLE>",
        "<table><tr><td>#001</td></tr></table><p>2 < 3</p><table><tr><td><div>#002</div><div>#003</div>",
        "<table><tr><td>#001&#10;#002<td>CMN6K5B16C<span>TN2NH453K000</span>&#x33;",
        "<?xml version=\"1.0\"?><Workbook><Worksheet ss:Name=\"A\"><Table><Row><Cell><Data>#001</Data></Cell><Cell/><Cell><Data>#002</Data></Cell></Row></Table></Worksheet><Worksheet ss:Name=\"B\"><Table><Row ss:Index=\"5\"><Cell><Data><![CDATA[#003]]></Data></Cell></Row></Table></Worksheet></Workbook>",
        "<html><script>if (a<b) f('#009')</script><table><tr><td>#001&nbsp;&ndash;&nbsp;0003</table>",
        "<?xml version=\"1.0\"?><ss:Workbook><ss:Style ss:ID=\"a\"/><ss:Style><ss:Font/></ss:Style><ss:Row><ss:Cell><![CDATA[#001 -> 0003]]></ss:Cell></ss:Row></ss:Workbook>",
        "MIME-Version: 1.0\nContent-Transfer-Encoding: quoted-printable\n\n<table><tr><td class=3Dx>#001<td>#002<td>CMN6K5B16CT=\nN2NH453K0003</table>",
    ] {
        assert_eq!(
            texts(&list(filled(pattern))),
            [1, 2, 3].map(serial),
            "{pattern}"
        );
    }
}

#[test]
fn what_is_no_list_is_refused() {
    let refusal = |file: &[u8]| read_list(file, ListOptions::default(), decoder()).unwrap_err();
    assert_eq!(refusal(b" \r\n"), ListError::Empty);
    assert_eq!(refusal(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), ListError::Binary);
    for others in [
        "EAN\n5901234123457\n4006381333931",
        "Invoice\nUCCI2031070203D\nUCCI2031070204S",
        "Part\n5901234123457\nPump-X730021845KB\nRelay-4410RT20771\nFan-FB0812HH-2201",
    ] {
        assert_eq!(refusal(others.as_bytes()), ListError::NoCodes, "{others}");
    }
    assert_eq!(refusal(b"name,price\npanel,12.50\n"), ListError::NoCodes);
}

#[test]
fn the_report_gives_each_row_its_clean_code_and_findings() {
    let report = ShipmentReport::new(
        list(format!(
            "{CUSTOMER}\n7.1E+14\ncm-l5e31-a-6-c-tn-3-np-2-46j-0127"
        )),
        decoder(),
    );
    let rows = report
        .rows
        .iter()
        .map(|row| (row.code.as_str(), row.findings[0].code.as_str()));
    assert_eq!(
        rows.collect::<Vec<_>>(),
        [
            (CUSTOMER, "duplicate"),
            ("7.1E+14", "unreadable"),
            (CUSTOMER, "duplicate")
        ]
    );
}

#[test]
fn a_shipment_keeps_its_entries_apart_and_has_a_limit() {
    let mut shipment = Shipment::default();
    for text in ["one\ttwo\nthree", "", "é"] {
        shipment.push("Scan", text).unwrap();
    }
    shipment.remove(1);
    let texts: Vec<_> = shipment.entries().map(|entry| entry.text).collect();
    assert_eq!(texts, ["one two three", "é"]);
    assert_eq!(
        (shipment.position("ONE-two-three"), shipment.position("one")),
        (Some(0), None)
    );
    assert_eq!(Shipment::from_text(shipment.as_text()).unwrap(), shipment);
    assert!(shipment.append(&"\n".repeat(MAX_ROWS - 1)).is_err());
    assert_eq!(shipment.len(), 2);
}

#[test]
fn a_paste_is_a_list_only_if_it_is_more_than_one_code() {
    for one in [
        CUSTOMER,
        "CM L5E31 A 6 C XX 3 NP 2 46J 0127",
        "71C1A0246J30127\r\n",
        "LCD panel, S/N: 71C1A0246J30127, new",
    ] {
        assert!(!is_list(one, decoder()), "{one}");
    }
    for between in ["\n", "\t", ", ", "|"] {
        assert!(is_list(&[FACTORY; 2].join(between), decoder()));
    }
    assert!(is_list(&filled("#301~0303"), decoder()));
}

/// A code with its fields apart, or joined, with a caption or a remark beside it.
fn written(code: &str, style: usize) -> String {
    let starts: &[usize] = if code.len() == 15 {
        &[2, 4, 5, 7, 10, 11]
    } else {
        &[2, 7, 8, 9, 10, 12, 13, 15, 16, 19]
    };
    let apart = |between: &str| {
        let characters = code.char_indices();
        characters
            .map(|(at, c)| format!("{}{c}", if starts.contains(&at) { between } else { "" }))
            .collect()
    };
    match style {
        0 => apart("-"),
        1 => apart(" "),
        2 => code.to_lowercase(),
        3 => format!("S/N: {code}"),
        4 => format!("CMN6K5B1 {code} (2 dots)"),
        _ => code.to_owned(),
    }
}

proptest! {
    #![proptest_config(crate::compose::seeded())]

    #[test]
    fn each_code_put_into_a_list_comes_out_once(
        places in prop::collection::vec((0..3usize, 0..8usize, 0..8usize), 1..30),
        separator in "[,;\t|]",
        extra in "(Box 7|12|2024-06-18|4500012345678|21\\.5\"|Subtotal|)",
    ) {
        let (mut file, mut codes) = (format!("Packing list\nItem{separator}Serial\n\""), Vec::new());
        let extra = extra.replace('"', "\"\"");
        for (number, (kind, style, step)) in (1..).zip(places) {
            let code = [serial(number), format!("71C1A0246J3{number:04}"), format!("CM19A1706CTN3CN2735{number:04}")][kind].clone();
            file += &written(&code, style);
            file += &match step {
                0 => ", ".to_owned(),
                1 => "\n".to_owned(),
                2 => " ".to_owned(),
                3 => format!("\"{separator}\""),
                4 => format!("\"{separator}\"{extra}\"{separator}\""),
                5 => format!("\"\n\"{extra}\"{separator}\""),
                6 => format!("\"\nItem{separator}Serial\n\""),
                _ => "\"\n\"".to_owned(),
            };
            codes.push(code);
        }
        file.push('"');
        let rows = ShipmentReport::new(list(&file), decoder()).rows;
        let read: Vec<_> = rows.into_iter().map(|row| row.code).filter(|code| codes.contains(code)).collect();
        prop_assert_eq!(read, codes, "{}", file);
    }
}
