//! The table builder and the datasheet reader, from text and from positioned glyphs, through to the panel file.
#![no_main]

use libfuzzer_sys::fuzz_target;
use panelsheet_datasheet::layout::{Glyph, Page, PageContent, Ruling};
use panelsheet_datasheet::{Edits, PageSize, read_pages, read_text, write_panel_file};
use panelsheet_fuzz::seed;

const SEED: &str = include_str!("../../tests/cases/datasheets/copied-text.txt");
const LINE_HEIGHT: f32 = 12.0;
const COLUMN_WIDTH: f32 = 90.0;

/// Lays out `text` as ruled table rows. A control character moves the pen and changes the font size.
fn lay_out_page(text: &str) -> PageContent {
    let size = PageSize {
        width: 595.0,
        height: 842.0,
    };
    let mut page = PageContent {
        size,
        glyphs: Vec::new(),
        horizontal_rulings: Vec::new(),
        vertical_rulings: Vec::new(),
    };
    let (mut x, mut baseline, mut size) = (0.0, LINE_HEIGHT, 9.0);
    for character in text.chars() {
        match character {
            '\n' => {
                page.horizontal_rulings.push(Ruling {
                    position: baseline + 2.0,
                    start: 0.0,
                    end: x + COLUMN_WIDTH,
                });
                (x, baseline) = (0.0, baseline + LINE_HEIGHT);
            }
            '\t' => {
                x = (x / COLUMN_WIDTH + 1.0).floor() * COLUMN_WIDTH;
                page.vertical_rulings.push(Ruling {
                    position: x - 2.0,
                    start: baseline - 10.0,
                    end: baseline + 2.0,
                });
            }
            '\0'..' ' => {
                (x, baseline, size) = (
                    x - 5.0,
                    baseline + f32::from(character as u8) - 16.0,
                    f32::from(character as u8),
                )
            }
            _ => {
                page.glyphs.push(Glyph {
                    character,
                    x,
                    baseline,
                    width: size / 2.0,
                    size,
                });
                x += size / 2.0;
            }
        }
    }
    page
}

fuzz_target!(init: seed("datasheet", [SEED]), |bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let pages: Vec<_> = text.split('\u{c}').map(lay_out_page).map(Page::from_content).collect();
    for reading in read_text(&text).into_iter().chain([read_pages(&pages, false)]) {
        write_panel_file(&reading, &Edits::new());
    }
});
