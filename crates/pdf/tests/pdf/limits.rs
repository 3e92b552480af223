use crate::generate::*;
use flate2::{Compress, Compression, FlushCompress};
use panelsheet_pdf::{Document, Error, MAX_PAGE_COUNT, MAX_STREAM_BYTES};

fn read_error(bytes: Vec<u8>, password: Option<&str>) -> Error {
    Document::open(bytes, password)
        .and_then(|document| document.read_datasheet(drop))
        .unwrap_err()
}

#[test]
fn a_damaged_file_is_refused() {
    assert_eq!(
        read_error(generate_pdf(SHEET, |content| content)[..40].to_vec(), None),
        Error::Damaged
    );
}

#[test]
fn a_missing_password_differs_from_a_wrong_one() {
    let hash = "ab".repeat(32);
    let encryption = format!("<< /Filter /Standard /V 1 /R 2 /P -4 /O <{hash}> /U <{hash}> >>");
    let pdf = assemble_pdf(
        &[encryption.into()],
        "",
        &[format_stream("", b"")],
        "/Encrypt 3 0 R /ID [<01> <01>]",
    );
    assert_eq!(read_error(pdf.clone(), None), Error::PasswordMissing);
    assert_eq!(read_error(pdf, Some("guess")), Error::PasswordWrong);
}

#[test]
fn too_many_pages_are_refused() {
    let pdf = assemble_pdf(
        &[],
        "",
        &vec![format_stream("", b""); MAX_PAGE_COUNT + 1],
        "",
    );
    assert_eq!(
        read_error(pdf, None).to_string(),
        "The PDF has 501 pages; the limit is 500."
    );
}

#[test]
fn a_stream_that_expands_past_the_limit_is_refused() {
    // A fully flushed Deflate block is independent, so it can be repeated.
    let mut block = Vec::with_capacity(1 << 16);
    Compress::new(Compression::best(), false)
        .compress_vec(&vec![b' '; 1 << 20], &mut block, FlushCompress::Full)
        .unwrap();
    let stream = format_stream(
        "/Filter /FlateDecode",
        &block.repeat((MAX_STREAM_BYTES >> 20) + 1),
    );
    assert!(
        read_error(assemble_pdf(&[], "", &[stream], ""), None)
            .to_string()
            .contains("limit of 128 MB")
    );
}

#[test]
fn forms_that_multiply_are_refused() {
    let format_form = |next: usize| {
        format_stream(
            &format!(
                "/Subtype /Form /BBox [0 0 9 9] /Resources << /XObject << /X {next} 0 R >> >>"
            ),
            &b"/X Do ".repeat(10),
        )
    };
    let read_forms = |forms: &[Vec<u8>]| {
        read_error(
            assemble_pdf(
                forms,
                "/XObject << /X 3 0 R >>",
                &[format_stream("", b"/X Do")],
                "",
            ),
            None,
        )
        .to_string()
    };
    assert!(read_forms(&Vec::from_iter((4..16).map(format_form))).contains("drawing commands"));
    assert!(read_forms(&Vec::from_iter((4..44).map(format_form))).contains("nested"));
}
