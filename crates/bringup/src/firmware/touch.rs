//! The parser for the touch report, generated from the decoder's [`Layout`].

use super::writer::HeaderWriter;
use panelsheet_spec::Touch;
use panelsheet_touch::{BYTES_PER_CONTACT, Layout};

/// Reads the macros that [`write_parser`] defines.
const PARSER: &str = include_str!("touch_parser.h");

pub fn write_parser(writer: &mut HeaderWriter, touch: &Touch) {
    let layout = Layout::new(&touch.report);
    let contacts_end = layout.contacts_at + usize::from(layout.contacts) * BYTES_PER_CONTACT;
    // The parser checks only the report's length, so every field must lie before the checksum.
    if contacts_end.max(layout.ids_at + 2) >= layout.short {
        let name = "the layout of the touch report, whose fields extend past its checksum";
        return writer.unknown_values.push(name.into());
    }
    writer.write_heading(&format!(
        "Touch sensor (§{}). Offsets count from 0. Read PANEL_TOUCH_READ_LENGTH bytes for each interrupt.",
        touch.report.source.section
    ));
    writer.write_doubts("Address", &touch.address.source);
    writer.write_doubts("Report", &touch.report.source);
    if layout.long != layout.short {
        writer.write_comment(&format!(
            "Doubted: the datasheet's text gives {} bytes, and its table {}. The parser takes both.",
            layout.long, layout.short
        ));
    }
    writer.define_macro("TOUCH_I2C_ADDRESS", format!("{:#04x}", touch.address.value));
    writer.define_macro("TOUCH_READ_LENGTH", layout.long.max(layout.short));
    writer.define_macro("TOUCH_MIN_LENGTH", layout.short);
    writer.define_macro("TOUCH_HEADER", format!("{:#04x}", layout.header));
    writer.define_macro("TOUCH_MAX_CONTACTS", layout.contacts);
    writer.define_macro("TOUCH_MAX_COORDINATE", layout.max_coordinate);
    writer.define_macro("TOUCH_IDS_OFFSET", layout.ids_at);
    writer.define_macro("TOUCH_CONTACTS_OFFSET", layout.contacts_at);
    writer.define_macro("TOUCH_BYTES_PER_CONTACT", BYTES_PER_CONTACT);
    writer.define_macro("TOUCH_CHECKSUM_OFFSET", layout.short - 1);
    writer.text += PARSER;
}
