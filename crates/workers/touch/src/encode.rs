use js_sys::Array;
use panelsheet_touch::{Error, Frame, Layout};
use panelsheet_worker::js;
use serde::Deserialize;
use ts_rs::TS;
use wasm_bindgen::prelude::*;

const MAX_PACKETS: u32 = 2_000_000;

// Numbers stay unchecked here, so that a refusal can name the field and its limits.
#[derive(Deserialize, TS)]
#[ts(rename = "TouchPacketInput", optional_fields)]
pub struct Packet {
    #[ts(as = "Vec<super::decode::Position>")]
    contacts: Vec<Position>,
    #[ts(optional = nullable)]
    sizes: Option<Vec<f64>>,
    buttons: Option<Vec<f64>>,
    length: Option<usize>,
}

#[derive(Deserialize)]
struct Position {
    id: f64,
    x: f64,
    y: f64,
}

#[wasm_bindgen(js_name = encodeTouch)]
pub fn encode_touch(packets: JsValue, model: JsValue) -> Result<Vec<u8>, JsError> {
    let layout = super::sensor(&model)?.layout;
    let packets = packets
        .dyn_ref::<Array>()
        .filter(|packets| packets.length() <= MAX_PACKETS);
    let packets = packets.ok_or_else(|| {
        JsError::new(&format!(
            "packets must be an array of at most {MAX_PACKETS} packets."
        ))
    })?;
    let mut bytes = Vec::new();
    for (index, packet) in packets.iter().enumerate() {
        let name = format!("packets[{index}]");
        let report = encode(&layout, js::object(&packet, &name)?);
        bytes.extend(report.map_err(|error| JsError::new(&format!("{name}: {error}")))?);
    }
    Ok(bytes)
}

fn encode(layout: &Layout, packet: Packet) -> Result<Vec<u8>, Error> {
    let sizes = packet
        .sizes
        .into_iter()
        .flatten()
        .chain(std::iter::repeat(0.0));
    let contacts = packet
        .contacts
        .iter()
        .zip(sizes)
        .map(|(at, size)| layout.contact(at.id, at.x, at.y, size));
    let buttons = packet
        .buttons
        .into_iter()
        .flatten()
        .map(|number| layout.button(number));
    let frame = Frame {
        contacts: contacts.collect::<Result<_, _>>()?,
        buttons: buttons.collect::<Result<_, _>>()?,
    };
    layout.encode(&frame, packet.length.unwrap_or(layout.long))
}
