//! Writes small PDFs. In a page's source, a line with `|` is a ruled table row, and `^` merges a cell with the one above.

use panelsheet_datasheet::{Confidence, Reading};
use panelsheet_pdf::Document;

const COLUMN_EDGES: [f32; 8] = [20.0, 120.0, 270.0, 330.0, 390.0, 450.0, 510.0, 570.0];
const ROW_HEIGHT: f32 = 14.0;

/// Three pages of an invented panel, separated by form feeds.
pub const SHEET: &str = "Model: AB101XY-L01
1. General description
This TFT LCD module has an LVDS interface and an LED backlight.
Resolution|1280 x 800
Active area|216.96 x 135.6|mm
Pixel pitch|0.1695 x 0.1695|mm
Outline|229.5 x 149.1|mm
2. Absolute maximum ratings
Item|Symbol|Min.|Typ.|Max.|Unit
Supply voltage|VCC|-0.3|-|4.0|V
3. Electrical characteristics
Item|Symbol|Min.|Typ.|Max.|Unit
LED supply voltage|VLED|10.8|12|13.2|V
Supply voltage|VCC|3.0|3.3|3.6|V
Supply current|ICC|-|250|320|mA
PWM frequency|FPWM|0.2|-|20|kHz
4. Optical characteristics
Item|Symbol|Min.|Typ.|Max.|Unit
Luminance|L|280|350|-|cd/m2
Contrast ratio|CR|600|800|-|-
\u{c}5. Pin assignment
Pin|Symbol|Function
1~2|VCC|+3.3V
3|GND|Ground
4|RX0-|LVDS
5|RX0+|LVDS
6|RX1-|LVDS
7|RX1+|LVDS
8|RX2-|LVDS
9|RX2+|LVDS
10|RXCLK-|LVDS
11|RXCLK+|LVDS
\u{c}12|RX3-|LVDS
13|RX3+|LVDS
14~19|NC|None
20|VLED|+12V
6. Data mapping
Lane 3|R6, R7, G6, G7, B6, B7
7. Timing
Signal|Item|Min.|Typ.|Max.|Unit
Clock|Frequency|65|71.1|80|MHz
Horizontal|Total|1380|1440|1500|clocks
^|Active|-|1280|-|^
^|Blanking|100|160|220|^
Vertical|Total|810|823|880|lines
^|Active|-|800|-|^
Frame rate|fV|50|60|70|Hz
8. Power sequence";

pub fn draw_page(source: &str) -> String {
    let mut content = String::new();
    for (index, line) in source.lines().enumerate() {
        let top = 800.0 - ROW_HEIGHT * index as f32;
        let bottom = top - ROW_HEIGHT;
        let is_merged_below = |column| {
            source
                .lines()
                .nth(index + 1)
                .and_then(|next| next.split('|').nth(column))
                == Some("^")
        };
        for (column, text) in line.split('|').enumerate() {
            let (left, right) = (COLUMN_EDGES[column], COLUMN_EDGES[column + 1]);
            if line.contains('|') {
                content += &format!(
                    "{left} {top} m {left} {bottom} l {right} {top} m {right} {bottom} l S\n"
                );
                let edges = [(top, text == "^"), (bottom, is_merged_below(column))];
                for (y, _) in edges.into_iter().filter(|(_, is_merged)| !is_merged) {
                    content += &format!("{left} {y} m {right} {y} l S\n");
                }
            }
            if text != "^" {
                content += &format!(
                    "BT /F 9 Tf {} {} Td ({text}) Tj ET\n",
                    left + 4.0,
                    bottom + 4.0
                );
            }
        }
    }
    content
}

pub fn format_stream(entries: &str, data: &[u8]) -> Vec<u8> {
    [
        format!("<< {entries} /Length {} >>\nstream\n", data.len()).as_bytes(),
        data,
        b"\nendstream",
    ]
    .concat()
}

/// `shared` holds the objects from number 3. Every page gets `resources`.
pub fn assemble_pdf(
    shared: &[Vec<u8>],
    resources: &str,
    contents: &[Vec<u8>],
    trailer: &str,
) -> Vec<u8> {
    let page_numbers = (0..contents.len()).map(|index| 3 + shared.len() + 2 * index);
    let kids: String = page_numbers
        .clone()
        .map(|number| format!("{number} 0 R "))
        .collect();
    let mut objects = vec![
        b"<< /Type /Catalog /Pages 2 0 R >>".to_vec(),
        format!(
            "<< /Type /Pages /Kids [{kids}] /Count {} >>",
            contents.len()
        )
        .into(),
    ];
    objects.extend_from_slice(shared);
    for (number, content) in page_numbers.zip(contents) {
        let font = "/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >> >>";
        objects.push(format!("<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Resources << {font} {resources} >> /Contents {} 0 R >>", number + 1).into());
        objects.push(content.clone());
    }
    let mut pdf = b"%PDF-1.4\n".to_vec();
    let mut table = format!("xref\n0 {}\n0000000000 65535 f \n", objects.len() + 1);
    for (object, number) in objects.iter().zip(1..) {
        table += &format!("{:010} 00000 n \n", pdf.len());
        pdf.extend(
            [
                format!("{number} 0 obj\n").as_bytes(),
                object,
                b"\nendobj\n",
            ]
            .concat(),
        );
    }
    table += &format!(
        "trailer\n<< /Size {} /Root 1 0 R {trailer} >>\nstartxref\n{}\n%%EOF\n",
        objects.len() + 1,
        pdf.len()
    );
    [pdf, table.into()].concat()
}

/// `transform` can change each page's drawing commands.
pub fn generate_pdf(source: &str, transform: impl Fn(String) -> String) -> Vec<u8> {
    let contents: Vec<_> = source
        .split('\u{c}')
        .map(|page| format_stream("", transform(draw_page(page)).as_bytes()))
        .collect();
    assemble_pdf(&[], "", &contents, "")
}

pub fn read_pdf(bytes: Vec<u8>) -> Reading {
    Document::open(bytes, None)
        .unwrap()
        .read_datasheet(drop)
        .unwrap()
}

/// Returns the value as text, with `?` appended for low confidence.
pub fn describe_value(reading: &Reading, key: &str) -> String {
    reading.values.get(key).map_or("missing".into(), |read| {
        format!(
            "{}{}",
            read.best.value,
            if read.confidence == Confidence::High {
                ""
            } else {
                "?"
            }
        )
    })
}

/// Reads [`SHEET`] after each replacement of an old text by a new one.
pub fn read_changed(replacements: &[(&str, &str)]) -> Reading {
    let source = replacements
        .iter()
        .fold(SHEET.to_owned(), |source, (old, new)| {
            assert!(source.contains(old), "{old}");
            source.replace(old, new)
        });
    read_pdf(generate_pdf(&source, std::convert::identity))
}
