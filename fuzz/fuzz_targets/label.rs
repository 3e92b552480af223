//! One label code, and a list of them through to its survey and CSV.
#![no_main]

use libfuzzer_sys::fuzz_target;
use panelsheet_base::text;
use panelsheet_label::{self as label, Codebook, Column, Date, Decoder, Order, Shipment};
use std::sync::LazyLock;

static CODEBOOK: LazyLock<Codebook> =
    LazyLock::new(|| Codebook::new(panelsheet_fuzz::panels::catalog().clone()));

fn seed() {
    let mut codes = panelsheet_fuzz::cases("labels.json");
    let table = format!(
        "No;Code\r\n1;\"{}\"\r\n2;{}\r\n3;7,1E+14\r\n",
        codes[0], codes[1]
    );
    codes.extend([table, codes.join("\n"), codes[..2].join(",")]);
    codes.push("11S-0123456789-A-BC-46-J-001".to_owned());
    codes.push(format!("Model,From,To\nM215HGE-L31,S/N: {},0130", codes[1]));
    codes.push(format!(
        "<table><tr><td rowspan=2>&#49;<td>{}~0129</table>",
        codes[1]
    ));
    panelsheet_fuzz::seed("label", codes);
}

fuzz_target!(init: seed(), |bytes: &[u8]| {
    let decoder = Decoder::new(&CODEBOOK, Date::new(2026, 6, 1).unwrap());
    let text = text::decode(bytes);
    let readings = [decoder.decode(&text), decoder.decode_unfinished(&text)];
    for reading in readings.iter().flatten() {
        reading.summary();
        reading.all_fields();
        reading.date_reason();
    }
    decoder.codes_in_scan(&text);
    label::is_list(&text, decoder);
    Date::parse(&text).map(Date::in_words);
    if let Ok(list) = label::read_list(bytes, Default::default(), decoder) {
        let shipment = list.shipment;
        assert_eq!(Shipment::from_text(shipment.as_text()).as_ref(), Ok(&shipment));
        let order = Order { column: Column::Date, descending: true };
        label::survey(&shipment, order, decoder);
        label::to_csv(&shipment, order, decoder);
    }
});
