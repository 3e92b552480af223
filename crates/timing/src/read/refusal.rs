//! Says why a kind of input holds no timing, and where its timing can be found.

use super::ReadError;
use super::in_force::GAP;
use super::words::has;

pub const DEVICE_TREE: &str = "This device tree has no node with a whole timing. The timing may be in a file that the tree includes, or in the driver that the panel's compatible string selects.";
pub const BINARY_VBT: &str =
    "This is a binary Intel VBT. Run intel_vbt_decode on it, and give the output.";
const SOURCE_CODE: &str = "This source code does not give a pixel clock, an active size and totals under names that are known here.";
const BY_NAME: &str = "This names a mode by its size and frame rate, and the driver works out the rest. Run modetest on the board to see the numbers that it chose.";

/// The first row with a word that occurs in the input gives the explanation.
const EXPLANATIONS: [(&[&str], &str); 6] = [
    (&["static const ", ".compatible ="], SOURCE_CODE),
    (
        &["/dts-v1/", "compatible =", "-timing {", "-timings {", "= <"],
        DEVICE_TREE,
    ),
    (
        &["hdmi_cvt", "hdmi_mode=", "video=", "video-mode="],
        BY_NAME,
    ),
    (
        &["_para]"],
        "This fex file has no LCD section with a timing.",
    ),
    (
        &[" connected ", "*+"],
        "This list gives only sizes and frame rates. Run xrandr --verbose on the board to see each mode's clock and totals.",
    ),
    (&["#define", "struct "], SOURCE_CODE),
];

pub fn explain(text: &str) -> ReadError {
    if text.contains(GAP) {
        return ReadError::NoTiming(
            "The new side of this patch does not hold a whole timing. Apply the patch, and use the file that it changes.",
        );
    }
    let known = EXPLANATIONS
        .iter()
        .find(|(words, _)| words.iter().any(|word| has(text, word)));
    ReadError::NoTiming(known.map_or(
        "A timing needs a pixel clock, the active width and height, and the totals or porches of both directions.",
        |(_, explanation)| explanation,
    ))
}
