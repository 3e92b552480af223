//! What the engine can ask of this part. A refusal crosses as its message.

use crate::{Fitted, Page, Picture, Target};
use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder};
use panelsheet_base::picture::RawFormat;
use panelsheet_wire::Request;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

const PART: &str = "pictures";

/// See [`crate::decode_page`].
#[derive(Serialize, Deserialize)]
pub struct DecodePage(pub ByteBuf, pub usize);

impl Request for DecodePage {
    const PART: &'static str = PART;
    const NAME: &'static str = "decode";
    type Reply = Result<Page, String>;

    fn answer(self) -> Self::Reply {
        crate::decode_page(self.0.into_vec(), self.1).map_err(|error| error.to_string())
    }
}

/// See [`crate::load`].
#[derive(Serialize, Deserialize)]
pub struct FitPicture(pub ByteBuf, pub Target);

impl Request for FitPicture {
    const PART: &'static str = PART;
    const NAME: &'static str = "fit";
    type Reply = Result<Fitted, String>;

    fn answer(self) -> Self::Reply {
        crate::load(self.0.into_vec(), self.1).map_err(|error| error.to_string())
    }
}

/// An RGB PNG with no gamma or colour profile, so that viewers have nothing to correct.
#[derive(Serialize, Deserialize)]
pub struct WritePng(pub Picture);

impl Request for WritePng {
    const PART: &'static str = PART;
    const NAME: &'static str = "write-png";
    type Reply = Result<ByteBuf, String>;

    fn answer(self) -> Self::Reply {
        let (picture, mut file) = (self.0, Vec::new());
        let rgb = RawFormat::Rgb888.write(&picture);
        PngEncoder::new(&mut file)
            .write_image(&rgb, picture.width, picture.height, ExtendedColorType::Rgb8)
            .map_err(|error| format!("The PNG could not be written: {error}."))?;
        Ok(file.into())
    }
}
