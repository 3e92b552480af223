//! The signals that the user has chosen.

use super::{Finder, buses, rgb, serial, words};
use crate::Lane;
use crate::capture::CaptureError;
use crate::capture::roles::{COLOUR_ROLES, DE_ROLE, Form, PIXEL_CLOCK_ROLE};
use panelsheet_base::text::excerpt;
use panelsheet_signals::{Bit, Header};

#[derive(Default)]
pub struct Forced {
    /// The form that the choices imply.
    pub form: Option<Form>,
    pub pins: serial::Forced,
    pub words: words::Forced,
    pub video: rgb::Forced,
    /// The pixel clock of words or of an RGB bus. `Some(None)` says that there is none.
    pub clock: Option<Option<Bit>>,
}

impl Forced {
    pub fn allows(&self, form: Form) -> bool {
        self.form.is_none_or(|chosen| chosen == form)
    }

    /// Each choice is a role and a path. An empty path leaves the role out.
    pub fn resolve(
        finder: &Finder,
        header: &Header,
        assigned: &[(String, String)],
        serial_only: bool,
    ) -> Result<Self, CaptureError> {
        let mut forced = Self {
            form: serial_only.then_some(Form::Serial),
            ..Self::default()
        };
        for (role, path) in assigned {
            let role = role.to_ascii_uppercase();
            let pin = (finder.pins.bits.iter().copied()).find(|&bit| header.path(bit) == *path);
            let bus = buses::named(&finder.buses, path);
            if !path.is_empty() && pin.is_none() && bus.is_none() {
                return Err(CaptureError::NoSuchSignal(excerpt(path)));
            }
            let width = pin.map_or(bus.as_ref().map_or(0, |bus| bus.bits.len()), |_| 1);
            let wrong_width = |needed| CaptureError::WrongWidth {
                role: role.clone(),
                path: excerpt(path),
                width,
                needed,
            };
            let colour = COLOUR_ROLES.iter().position(|known| *known == role);
            let form = match (Lane::from_name(&role), colour, width) {
                (Some(lane), _, 0) => {
                    forced.pins[lane as usize] = Some(None);
                    forced.words[lane as usize] = Some(None);
                    None
                }
                (Some(lane), _, 1) => {
                    forced.pins[lane as usize] = Some(pin);
                    Some(Form::Serial)
                }
                (Some(lane), _, 7) if lane.data_index().is_some() && !serial_only => {
                    forced.words[lane as usize] = Some(bus);
                    Some(Form::Words)
                }
                (Some(_), ..) => {
                    return Err(wrong_width("one wire, or a word of 7 bits for a data lane"));
                }
                // The even pixel's buses follow from the odd pixel's.
                (_, Some(3..), _) => None,
                (_, Some(colour), 2..=10) => {
                    forced.video.colours[colour] = bus;
                    Some(Form::Rgb)
                }
                (_, Some(_), _) => return Err(wrong_width("2 to 10 bits")),
                (.., 1) if role == DE_ROLE => {
                    forced.video.de = pin.map(|bit| buses::Bus {
                        path: path.clone(),
                        bits: vec![bit],
                    });
                    Some(Form::Rgb)
                }
                (.., 0 | 1) if role == PIXEL_CLOCK_ROLE => {
                    forced.clock = Some(pin);
                    None
                }
                _ if role == DE_ROLE || role == PIXEL_CLOCK_ROLE => {
                    return Err(wrong_width("one wire"));
                }
                _ => return Err(CaptureError::NoSuchRole(excerpt(&role))),
            };
            if form.is_some_and(|form| *forced.form.get_or_insert(form) != form) {
                return Err(CaptureError::MixedForms);
            }
        }
        Ok(forced)
    }
}
