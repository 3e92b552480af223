//! The table of file signatures: which binary format a file has, from its first bytes.

use FileFormat::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileFormat {
    Png,
    Jpeg,
    Bmp,
    Gif,
    WebP,
    Tiff,
    Pnm,
    Qoi,
    Avif,
    Heic,
    JpegXl,
    Photoshop,
    /// A RIFF or ISO media container that holds no still picture.
    Media,
    /// Also xlsx, ods, sigrok sessions and bitstream archives.
    Zip,
    Gzip,
    /// xz, 7z, zstd, bzip2, rar or tar.
    OtherArchive,
    Pdf,
    /// Microsoft's compound file: xls, doc, or xlsx with a password.
    CompoundFile,
    Executable,
    DeviceTreeBlob,
    SaleaeBinary,
    /// pcap or pcapng.
    PacketCapture,
}

/// An offset, the bytes at that offset, and the format. The first match wins.
const SIGNATURES: &[(usize, &[u8], FileFormat)] = &[
    (0, b"\x89PNG", Png),
    // A PNG file that was decoded as UTF-8.
    (0, "\u{FFFD}PNG".as_bytes(), Png),
    (0, b"\xFF\xD8\xFF", Jpeg),
    (0, b"GIF8", Gif),
    (0, b"II*\0", Tiff),
    (0, b"MM\0*", Tiff),
    (0, b"II+\0", Tiff),
    (0, b"MM\0+", Tiff),
    (0, b"qoif", Qoi),
    (0, b"\xFF\x0A", JpegXl),
    (0, b"\0\0\0\x0CJXL", JpegXl),
    (0, b"8BPS", Photoshop),
    (4, b"ftyp", Media),
    (0, b"RIFF", Media),
    (0, b"PK\x03\x04", Zip),
    // An archive with no entries.
    (0, b"PK\x05\x06", Zip),
    (0, b"\x1F\x8B\x08", Gzip),
    (0, b"\xFD7zXZ", OtherArchive),
    (0, b"7z\xBC\xAF", OtherArchive),
    (0, b"\x28\xB5\x2F\xFD", OtherArchive),
    (0, b"BZh", OtherArchive),
    (0, b"Rar!", OtherArchive),
    (0, b"\xD0\xCF\x11\xE0", CompoundFile),
    (0, b"\x7FELF", Executable),
    (0, b"MZ\x90\0", Executable),
    (0, b"\xD0\x0D\xFE\xED", DeviceTreeBlob),
    (0, b"<SALEAE>", SaleaeBinary),
    (0, b"\xD4\xC3\xB2\xA1", PacketCapture),
    (0, b"\xA1\xB2\xC3\xD4", PacketCapture),
    (0, b"\x4D\x3C\xB2\xA1", PacketCapture),
    (8, b"\x4D\x3C\x2B\x1A", PacketCapture),
    (257, b"ustar", OtherArchive),
];

/// `detect_format` reads at most this many bytes.
const HEAD_BYTES: usize = 4096;

impl FileFormat {
    pub fn is_picture(self) -> bool {
        matches!(
            self,
            Png | Jpeg | Bmp | Gif | WebP | Tiff | Pnm | Qoi | Avif | Heic | JpegXl | Photoshop
        )
    }
}

/// Returns the format whose signature `file` has, or `None` for text and unknown formats.
pub fn detect_format(file: &[u8]) -> Option<FileFormat> {
    let head = &file[..file.len().min(HEAD_BYTES)];
    let mut signatures = SIGNATURES.iter();
    match signatures.find(|(offset, bytes, _)| has_bytes_at(head, *offset, bytes)) {
        Some((_, _, Media)) => Some(classify_container(head)),
        Some(&(_, _, format)) => Some(format),
        None if is_pdf(head) => Some(Pdf),
        None if is_bmp(head) => Some(Bmp),
        None => is_pnm(head).then_some(Pnm),
    }
}

fn has_bytes_at(head: &[u8], offset: usize, bytes: &[u8]) -> bool {
    head.get(offset..)
        .is_some_and(|rest| rest.starts_with(bytes))
}

/// Reads the form type of a RIFF file, or the brands in the `ftyp` box of an ISO media file.
fn classify_container(head: &[u8]) -> FileFormat {
    let brands = match head.as_chunks::<4>().0 {
        [[b'R', b'I', b'F', b'F'], _, [b'W', b'E', b'B', b'P'], ..] => return WebP,
        [length, [b'f', b't', b'y', b'p'], rest @ ..] => {
            let brand_count = (u32::from_be_bytes(*length) as usize / 4).saturating_sub(2);
            &rest[..brand_count.max(1).min(rest.len())]
        }
        _ => return Media,
    };
    let has_brand = |names: &[&[u8; 4]]| brands.iter().any(|brand| names.contains(&brand));
    if has_brand(&[b"avif", b"avis"]) {
        Avif
    } else if has_brand(&[
        b"heic", b"heix", b"heim", b"heis", b"hevc", b"mif1", b"msf1",
    ]) {
        Heic
    } else {
        Media
    }
}

/// A byte order mark and whitespace may precede the PDF header.
fn is_pdf(head: &[u8]) -> bool {
    let head = head.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(head);
    head.trim_ascii_start().starts_with(b"%PDF")
}

/// Text can start with `BM`, so the reserved field or the high bytes of the header size must be zero.
fn is_bmp(head: &[u8]) -> bool {
    head.starts_with(b"BM") && (has_bytes_at(head, 6, &[0; 4]) || has_bytes_at(head, 15, &[0; 3]))
}

/// Text can start with `P1`, so the width and the height must follow.
fn is_pnm(head: &[u8]) -> bool {
    const MAX_DIMENSION_DIGITS: usize = 11;
    let [
        b'P',
        kind @ b'1'..=b'7',
        b'\n' | b'\r' | b'\t' | b' ' | b'#',
        ..,
    ] = head
    else {
        return false;
    };
    let mut words = head[2..]
        .split(|byte| matches!(byte, b'\n' | b'\r'))
        .filter_map(|line| line.split(|&byte| byte == b'#').next())
        .flat_map(|line| line.split(u8::is_ascii_whitespace))
        .filter(|word| !word.is_empty());
    match kind {
        b'7' => words.any(|word| word == b"WIDTH"),
        _ => words
            .take(2)
            .all(|word| word.len() <= MAX_DIMENSION_DIGITS && word.iter().all(u8::is_ascii_digit)),
    }
}
