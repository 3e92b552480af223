//! Every bit of a report, labelled.

use super::Report;
use super::report::BYTES_PER_CONTACT;

/// Neighbouring bits with one meaning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub label: String,
    pub width: u8,
    /// The value of its bits.
    pub value: u8,
    pub contact: Option<u16>,
    /// Whether its contact is down.
    pub active: bool,
    pub wrong: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Byte {
    pub value: u8,
    /// Two or three characters to stand under the byte.
    pub tag: String,
    pub meaning: String,
    /// From the top bit down.
    pub fields: Vec<Field>,
    /// Why the meaning is only assumed.
    pub assumed: Option<&'static str>,
}

const ASSUMED_CHECKSUM: &str =
    "The sheet gives no formula. Linux's ELAN driver adds up the bytes before it, modulo 256.";
const ASSUMED_SIZES: &str = "The sheet's table stops at the checksum. In Linux's ELAN driver, 4-bit contact sizes follow it.";
const ASSUMED_WIDE: &str = "The sheet's table stops at the checksum. In the 55-byte reports of Linux's ELAN driver, ten widths and ten pressures follow it.";
const ASSUMED_PALM: &str = "The sheet shows bit 0 as 1. Linux's ELAN driver reads 0 as a palm.";
const ASSUMED_SLOTS: &str =
    "The sheet does not tie slots to ids. In Linux's ELAN driver each id keeps its own slot.";

pub fn label(report: Report) -> Vec<Byte> {
    let bytes = report.bytes.iter().enumerate();
    bytes
        .map(|(at, &value)| Byte::new(value).at(report, at))
        .collect()
}

impl Byte {
    fn new(value: u8) -> Self {
        Self {
            value,
            tag: String::new(),
            meaning: String::new(),
            fields: Vec::new(),
            assumed: None,
        }
    }

    fn name(&mut self, tag: &str, meaning: String) {
        (self.tag, self.meaning) = (tag.to_owned(), meaning);
    }

    fn field(&mut self, width: u8, label: &str, contact: Option<u16>) -> &mut Field {
        let used: u8 = self.fields.iter().map(|field| field.width).sum();
        let value = self.value << used >> (8 - width);
        self.fields.push(Field {
            label: label.to_owned(),
            width,
            value,
            contact,
            active: false,
            wrong: false,
        });
        let last = self.fields.len() - 1;
        &mut self.fields[last]
    }

    fn fixed(&mut self, bit: u8) {
        let field = self.field(1, &format!("Always {bit}"), None);
        field.wrong = field.value != bit;
    }

    fn id_bits(&mut self, ids: std::ops::Range<u16>, contacts: u16) {
        for id in ids.rev() {
            if id < contacts {
                self.field(1, &format!("Id {id}"), Some(id));
            } else {
                self.fixed(0);
            }
        }
    }

    fn at(mut self, report: Report, at: usize) -> Self {
        let layout = report.layout;
        let slots = layout.contacts_at
            ..layout.contacts_at + usize::from(layout.contacts) * BYTES_PER_CONTACT;
        if at == 0 {
            self.name("hdr", "Header of a touch report".to_owned());
            self.field(8, "Header", None).wrong = self.value != layout.header;
        } else if at == layout.ids_at {
            self.name("ids", "One bit for each contact that is down".to_owned());
            self.id_bits(0..8, layout.contacts);
        } else if at == layout.ids_at + 1 {
            self.name(
                "n",
                format!(
                    "The last id bits, and a finger count of {}",
                    report.finger_count()
                ),
            );
            self.id_bits(8..12, layout.contacts);
            self.field(4, "Finger count", None).wrong = !report.count_ok();
        } else if slots.contains(&at) {
            self.position(report, at - slots.start);
        } else if at == layout.buttons_at {
            self.name("btn", "Buttons, from the top bit down".to_owned());
            for button in 1..8 {
                let label = if button <= layout.buttons {
                    format!("Button {button}")
                } else {
                    "Unused".to_owned()
                };
                self.field(1, &label, None);
            }
            self.field(1, "1 finger, 0 palm", None);
            self.assumed = Some(ASSUMED_PALM);
        } else if at + 1 == layout.short {
            self.name(
                "sum",
                format!("Checksum; bytes 1–{at} add up to 0x{:02X}", report.sum()),
            );
            self.field(8, "Checksum", None).wrong = !report.checksum_ok();
            self.assumed = Some(ASSUMED_CHECKSUM);
        } else if at >= layout.short && report.is_wide() {
            let offset = (at - layout.short) as u16;
            let id = offset % layout.contacts;
            let (tag, name) = if offset < layout.contacts {
                ("w", "Width")
            } else {
                ("p", "Pressure")
            };
            self.name(&format!("{tag}{id}"), format!("{name} of contact {id}"));
            self.field(8, name, Some(id));
            self.assumed = Some(ASSUMED_WIDE);
        } else if at >= layout.short && (at - layout.short) * 2 < usize::from(layout.contacts) {
            let even = (at - layout.short) as u16 * 2;
            self.name(
                &format!("s{even}{}", even + 1),
                format!("Sizes of contacts {even} and {}", even + 1),
            );
            for id in [even, even + 1] {
                self.field(4, &format!("Size {id}"), Some(id));
            }
            self.assumed = Some(ASSUMED_SIZES);
        } else {
            self.name("?", "Not described in the sheet".to_owned());
            self.field(8, "Unknown", None);
        }
        for field in &mut self.fields {
            field.active = field.contact.is_some_and(|id| report.contact(id).is_some());
        }
        self
    }

    fn position(&mut self, report: Report, offset: usize) {
        let id = (offset / BYTES_PER_CONTACT) as u16;
        let (tag, labels): (_, &[_]) = match offset % BYTES_PER_CONTACT {
            0 => ("hi", &["X bits 11–8", "Y bits 11–8"]),
            1 => ("x", &["X bits 7–0"]),
            _ => ("y", &["Y bits 7–0"]),
        };
        let state = match report.contact(id) {
            Some(contact) => format!(
                "at X {0} (0x{0:03X}), Y {1} (0x{1:03X})",
                contact.x, contact.y
            ),
            None => "is not down".to_owned(),
        };
        self.name(
            &format!("{tag}{id}"),
            format!("Contact {id} (the sheet's X{0}, Y{0}) {state}", id + 1),
        );
        for label in labels {
            self.field(8 / labels.len() as u8, label, Some(id));
        }
        self.assumed = Some(ASSUMED_SLOTS);
    }
}
