//! What a file is, from its first bytes and never from its name.

use super::PictureError;
use image::ImageFormat;
use panelsheet_base::signature::{FileFormat, detect_format};

const SAVE: &str = "Save it as PNG or JPEG.";

/// A format that can be read, with its name.
pub fn format(file: &[u8]) -> Result<(ImageFormat, &'static str), PictureError> {
    let (kind, advice) = match detect_format(file) {
        Some(FileFormat::Png) => return Ok((ImageFormat::Png, "PNG")),
        Some(FileFormat::Jpeg) => return Ok((ImageFormat::Jpeg, "JPEG")),
        Some(FileFormat::Bmp) => return Ok((ImageFormat::Bmp, "BMP")),
        Some(FileFormat::Gif) => return Ok((ImageFormat::Gif, "GIF")),
        Some(FileFormat::WebP) => return Ok((ImageFormat::WebP, "WebP")),
        Some(FileFormat::Tiff) => return Ok((ImageFormat::Tiff, "TIFF")),
        Some(FileFormat::Pnm) => return Ok((ImageFormat::Pnm, "PNM")),
        Some(FileFormat::Avif) => ("an AVIF picture", SAVE),
        Some(FileFormat::Heic) => (
            "a HEIC picture",
            "Save it as JPEG or PNG. An iPhone takes JPEG with Settings > Camera > Formats > Most Compatible.",
        ),
        Some(FileFormat::Zip) => ("a zip archive", "Unpack it and choose a picture."),
        Some(FileFormat::Photoshop) => ("a Photoshop document", SAVE),
        Some(FileFormat::JpegXl) => ("a JPEG XL picture", SAVE),
        Some(FileFormat::Pdf) => ("a PDF document", "Export the page as PNG."),
        _ if file.is_empty() => return Err(PictureError::Empty),
        _ if is_svg(file) => ("an SVG drawing", "Export it as PNG, at the size you need."),
        _ => return Err(PictureError::Unknown),
    };
    Err(PictureError::OtherKind { kind, advice })
}

fn is_svg(file: &[u8]) -> bool {
    let text = String::from_utf8_lossy(&file[..file.len().min(4096)]);
    let text = panelsheet_base::text::normalise(&text);
    text.trim_start().starts_with('<') && text.contains("<svg")
}
