//! Pictures, the PDF and the notice.

use crate::panels::{demo, from_text, panel, short_text};
use crate::support::{DEMO, M215, edited, refused};
use panelsheet_spec::{Block, list_linked_files};

const FIGURE: &str = r#"{ figure = "outline" }"#;
const VENDOR: &str = r#"vendor = "Made up""#;

fn format_picture(file: &str, caption: &str) -> String {
    format!("{{ picture = {{ file = '{file}', caption = '{caption}' }} }}")
}

#[test]
fn a_picture_keeps_its_position_between_two_lists() {
    let picture = format_picture("drawings/${model} rear.SVG", "Rear view");
    let blocks = format!("{{ list = ['a'] }}, {picture}, {{ list = ['b'] }}");
    let panel = edited(DEMO, FIGURE, &blocks).unwrap();
    let section = &panel.sections[1];
    assert_eq!(section.pictures[0].block_index, 2);
    assert_eq!(section.blocks[2], Block::List(vec!["b".into()]));
    assert_eq!(
        Vec::from_iter(list_linked_files(&panel)),
        ["drawings/DEMO070-S6 rear.SVG"]
    );
}

#[test]
fn a_file_of_plain_values_can_have_a_picture() {
    let picture = format_picture("outline.png", "Outline");
    let text = short_text().replace("format = 1", "format = 1\ncontents = 'drawing'")
        + &format!("[section.drawing]\ntitle = 'Drawing'\nblocks = [{picture}]");
    let panel = from_text(&text).unwrap();
    assert_eq!(Vec::from_iter(list_linked_files(&panel)), ["outline.png"]);
}

#[test]
fn a_picture_needs_a_caption_and_a_path_below_the_panel_file() {
    let assert_refused = |file: &str, caption: &str, expected: &str| {
        let picture = format_picture(file, caption);
        refused(DEMO, (FIGURE, &picture), "section.mechanical", expected);
    };
    for file in [
        "https://example.com/a.png",
        "//example.com/a.png",
        "/a.png",
        "../a.png",
        "a/../../b.png",
        "\\\\example.com\\a.png",
        "C:a.png",
        "data:image/png;base64,a.png",
        "",
    ] {
        assert_refused(file, "Outline", "below the panel file's directory");
    }
    assert_refused("a.html", "Outline", "must end in .svg, .png");
    assert_refused(&format!("{}.png", "a".repeat(197)), "Outline", "is 200");
    assert_refused("a.png", " ", "needs a caption");
}

#[test]
fn the_pdf_is_a_path_or_an_http_url() {
    let format_keys = |pdf: &str| format!("{VENDOR}\npdf = '{pdf}'");
    let local = edited(DEMO, VENDOR, &format_keys("pdf/${model}.pdf")).unwrap();
    assert_eq!(
        Vec::from_iter(list_linked_files(&local)),
        ["pdf/DEMO070-S6.pdf"]
    );
    let remote = edited(DEMO, VENDOR, &format_keys("https://example.com/get?id=7")).unwrap();
    assert_eq!(remote.pdf.as_deref(), Some("https://example.com/get?id=7"));
    assert!(list_linked_files(&remote).is_empty());
    for pdf in [
        "javascript:alert(1)//a.pdf",
        "javascript://example.com/%0aalert(1)",
        "data:text/html,a.pdf",
        "file:///a.pdf",
        "https://example.com@example.org/a.pdf",
        "https:///a.pdf",
    ] {
        refused(DEMO, (VENDOR, &format_keys(pdf)), "pdf", "https://");
    }
    refused(
        DEMO,
        (VENDOR, &format_keys("//example.com/a.pdf")),
        "pdf",
        "below",
    );
}

#[test]
fn the_notice_comes_from_the_files() {
    let get_notice = |model| panel(model).notice.clone().unwrap();
    assert!(get_notice("M280HKJ-L30").contains("Its drawings were not available"));
    assert!(get_notice("M215HGE-L31").contains("revision history"));
    assert_eq!(demo().notice, None);
    let cleared = edited(M215, "notice = \"This", "notice = '' # ").unwrap();
    assert_eq!(cleared.notice, None);
}
