//! Decides whether a file is read as a photo or as a list.

use panelsheet_base::signature::detect_format;

const PICTURE_EXTENSIONS: [&str; 15] = [
    "avif", "bmp", "gif", "heic", "heif", "jpeg", "jpg", "pbm", "pgm", "png", "pnm", "ppm", "tif",
    "tiff", "webp",
];

/// The signature of `file` decides. Without one, the extension of `file_name` decides, so that a
/// damaged picture is reported as a picture.
pub fn is_photo(file: &[u8], file_name: &str) -> bool {
    match detect_format(file) {
        Some(format) => format.is_picture(),
        None => file_name.rsplit_once('.').is_some_and(|(_, extension)| {
            PICTURE_EXTENSIONS.contains(&extension.to_ascii_lowercase().as_str())
        }),
    }
}
