//! Files that people drop on the tool, but that hold nothing it can read. Each is named, so that
//! its bytes are never searched for reports.

use crate::Error;
use panelsheet_base::signature::{FileFormat, detect_format};

type Refusal = (&'static str, &'static str);

const PICTURE: Refusal = (
    "a picture, and not a capture",
    "Export the data itself from the analyser, as text, CSV, VCD or a .sr file.",
);
const ZIP: Refusal = (
    "a zip archive, such as a saved analyser session or a workbook",
    "Unpack it, or export the capture as text, CSV, VCD or a .sr file.",
);
const ARCHIVE: Refusal = (
    "a compressed file or an archive",
    "Unpack it, and give the capture inside.",
);
const DOCUMENT: Refusal = (
    "a document, and not a capture",
    "Save the capture as plain text or CSV.",
);
const PROGRAM: Refusal = (
    "a program, and not a capture",
    "Give the log that it prints.",
);
const RECORDING: Refusal = ("a sound or video file, and not a capture", PICTURE.1);
const SALEAE: Refusal = (
    "a binary export of Saleae Logic",
    "Export the digital channels as CSV, or the I²C analyser's table.",
);
const RECORD_USB: &str = "USB touch reports can be read only with the device's report descriptor. Record them with hid-recorder, or with “usbhid-dump -e all”.";
const PACKETS: Refusal = (
    "a packet capture of Wireshark or tcpdump, such as a USB trace",
    RECORD_USB,
);
const USBMON: Refusal = ("a USB log from usbmon", RECORD_USB);
const USB_TEXT: Refusal = ("a log of USB traffic", RECORD_USB);
const LIBINPUT: Refusal = (
    "the output of “libinput debug-events”, which has no raw counts",
    "Record the Linux events with “libinput record” or evtest.",
);

/// A phrase, in lower case, near the start of a text.
const PHRASES: [(&str, Refusal); 5] = [
    ("<svg", PICTURE),
    ("urb_interrupt", USB_TEXT),
    ("urb_function_", USB_TEXT),
    ("usb urb", USB_TEXT),
    (" touch_frame ", LIBINPUT),
];

fn refuse(found: Option<Refusal>) -> Result<(), Error> {
    found.map_or(Ok(()), |(what, advice)| {
        Err(Error::Foreign { what, advice })
    })
}

pub fn refuse_by_signature(bytes: &[u8]) -> Result<(), Error> {
    refuse(detect_format(bytes).and_then(|format| match format {
        // Two bytes are too weak a signature: raw bus data can start with them.
        FileFormat::JpegXl if bytes.starts_with(&[0xff]) => None,
        _ if format.is_picture() => Some(PICTURE),
        FileFormat::Media => Some(RECORDING),
        FileFormat::Zip => Some(ZIP),
        FileFormat::Gzip | FileFormat::OtherArchive => Some(ARCHIVE),
        FileFormat::Pdf | FileFormat::CompoundFile => Some(DOCUMENT),
        FileFormat::Executable => Some(PROGRAM),
        FileFormat::SaleaeBinary => Some(SALEAE),
        FileFormat::PacketCapture => Some(PACKETS),
        _ => None,
    }))
}

/// `head` is the start of the text, in lower case.
pub fn refuse_by_text(head: &str) -> Result<(), Error> {
    let mut phrases = PHRASES.into_iter();
    let known = phrases.find_map(|(phrase, refusal)| head.contains(phrase).then_some(refusal));
    let is_usbmon = head.split(['\n', '\r']).any(is_usbmon_line);
    refuse(known.or(is_usbmon.then_some(USBMON)))
}

/// `ffff9a0c41d2e300 1204000 C Ii:1:007:1 …`: an event, then the kind and direction of a transfer.
fn is_usbmon_line(line: &str) -> bool {
    let words = || line.split_ascii_whitespace().take(5);
    words().zip(words().skip(1)).any(|(event, pipe)| {
        matches!(event, "s" | "c" | "e")
            && matches!(
                pipe.as_bytes(),
                [
                    b'c' | b'z' | b'i' | b'b',
                    b'i' | b'o',
                    b':',
                    b'0'..=b'9',
                    ..
                ]
            )
    })
}
