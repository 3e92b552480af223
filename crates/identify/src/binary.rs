//! Files that have a signature.

use crate::ToolName::*;
use crate::{Context, Head, Identification, MAX_HEAD_BYTES, archive, contains_bytes, readers};
use panelsheet_base::signature::FileFormat;
use std::io::{Read, Seek};

const TAR_MAGIC_OFFSET: usize = 257;
/// The start of the UTF-16 name of an xls file's main stream.
const XLS_STREAM_NAME: &[u8] = b"W\0o\0r\0k\0b\0o\0o\0k\0";

pub fn identify_by_signature(
    format: FileFormat,
    head: &Head,
    source: impl Read + Seek,
    context: Context,
) -> Identification {
    let (name, tools): (&str, &[_]) = match format {
        FileFormat::Zip => return archive::identify_zip(head, source, context),
        FileFormat::DeviceTreeBlob => {
            let tree = Identification::new("compiled device tree", &[Board]);
            return readers::merge([Some(tree), readers::recognize_timing(head, context)])
                .expect("the first is given");
        }
        FileFormat::Jpeg => ("JPEG picture", &[Label, Picture]),
        FileFormat::Png => ("PNG picture", &[Picture, Label]),
        FileFormat::Bmp => ("BMP picture", &[Picture, Label]),
        FileFormat::Gif => ("GIF picture", &[Picture, Label]),
        FileFormat::WebP => ("WebP picture", &[Picture, Label]),
        FileFormat::Tiff => ("TIFF picture", &[Picture, Label]),
        FileFormat::Pnm => ("Netpbm picture", &[Picture, Label]),
        FileFormat::Qoi => ("QOI picture", &[]),
        FileFormat::Avif => ("AVIF picture", &[]),
        FileFormat::Heic => ("HEIC picture", &[]),
        FileFormat::JpegXl => ("JPEG XL picture", &[]),
        FileFormat::Photoshop => ("Photoshop picture", &[]),
        FileFormat::Pdf => ("PDF document", &[Datasheet]),
        // The directory of a large compound file can lie beyond the head.
        FileFormat::CompoundFile
            if !head.is_whole_file() || contains_bytes(&head.bytes, XLS_STREAM_NAME) =>
        {
            ("xls workbook", &[Label])
        }
        FileFormat::CompoundFile => ("Microsoft Office document", &[]),
        FileFormat::OtherArchive if is_tree_tar(&head.bytes) => {
            ("tar of /proc/device-tree", &[Board])
        }
        FileFormat::Gzip if is_tree_tar(&decompress_head(head)) => {
            ("tar.gz of /proc/device-tree", &[Board])
        }
        FileFormat::OtherArchive => ("archive", &[]),
        FileFormat::Gzip => ("gzip archive", &[]),
        FileFormat::Media => ("sound or video file", &[]),
        FileFormat::Executable => ("executable program", &[]),
        FileFormat::SaleaeBinary => ("binary export of Saleae Logic", &[]),
        FileFormat::PacketCapture => ("pcap packet capture", &[]),
    };
    Identification::new(name, tools)
}

fn is_tree_tar(bytes: &[u8]) -> bool {
    let magic = bytes.get(TAR_MAGIC_OFFSET..).unwrap_or_default();
    magic.starts_with(b"ustar") && contains_bytes(bytes, b"#address-cells\0")
}

fn decompress_head(head: &Head) -> Vec<u8> {
    let mut bytes = Vec::new();
    let decoder = flate2::read::GzDecoder::new(&head.bytes[..]);
    // The head of a large file ends within the stream. What was decompressed before that error is kept.
    let _ = decoder.take(MAX_HEAD_BYTES as u64).read_to_end(&mut bytes);
    bytes
}
