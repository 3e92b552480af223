//! The axes as Linux takes them. Each form does the whole job, so only one should be used.

use super::axes::{Axes, Extent, Scale, Span};
use super::device::{Device, Protocol};
use panelsheet_base::number::show;

pub const RULE_FILE: &str = "/etc/udev/rules.d/99-touchscreen-calibration.rules";
/// The name of the input device that Linux's `elants_i2c` driver makes.
pub const ELANTS_NAME: &str = "Elan Touchscreen";
/// What `elants_i2c` announces for an eKTF3624. For other chips, it asks the chip for its range.
pub const ELANTS_RANGE: Extent = Extent {
    x: Span { min: 0, max: 2239 },
    y: Span { min: 0, max: 1407 },
};
const BUS_USB: u16 = 3;

/// What a rule needs to know about the driver, from the capture or from the user.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Driver {
    /// The range that it announces. libinput divides each count by this before it uses the matrix.
    pub range: Option<Extent>,
    pub name: Option<String>,
    /// The vendor and the product.
    pub ids: Option<[u16; 2]>,
}

impl Driver {
    /// An I²C capture says nothing about the driver, so its name is assumed and its range unknown.
    pub fn of(device: Option<&Device>) -> Self {
        let Some(device) = device else {
            return Self {
                name: Some(ELANTS_NAME.to_owned()),
                ..Self::default()
            };
        };
        let ids = device
            .identity
            .ids
            .map(|[_, vendor, product]| [vendor, product]);
        Self {
            range: device.range,
            // Linux may add a word to a HID device's name, so that name cannot be matched.
            name: device
                .identity
                .name
                .clone()
                .filter(|_| device.protocol == Protocol::Events),
            ids: ids.filter(|[vendor, _]| *vendor != 0),
        }
    }

    /// The udev keys that select this device alone.
    fn matcher(&self) -> Option<String> {
        // udev reads these as quoting or as a pattern. A `?` matches any one character.
        let is_special = |c: char| c.is_control() || "\"\\*[]|".contains(c);
        let name = self
            .name
            .as_ref()
            .map(|name| format!("ATTRS{{name}}==\"{}\"", name.replace(is_special, "?")));
        let ids = self.ids.map(|[vendor, product]| {
            format!("ATTRS{{id/vendor}}==\"{vendor:04x}\", ATTRS{{id/product}}==\"{product:04x}\"")
        });
        name.or(ids)
    }
}

/// A USB or HID device has no `touchscreen-*` properties.
pub fn has_device_tree(device: Option<&Device>) -> bool {
    device.is_none_or(|device| {
        let on_usb = matches!(device.identity.ids, Some([BUS_USB, ..]));
        device.protocol == Protocol::Events && !on_usb
    })
}

/// Properties for the controller's node. Linux takes a size as the largest count plus one.
pub fn device_tree(axes: &Axes) -> String {
    let mut lines = String::new();
    for (name, span) in [('x', axes.range.x), ('y', axes.range.y)] {
        if span.min > 0 {
            lines += &format!("touchscreen-min-{name} = <{}>;\n", span.min);
        }
        lines += &format!("touchscreen-size-{name} = <{}>;\n", u32::from(span.max) + 1);
    }
    let turn = axes.orientation;
    for (set, name) in [
        (turn.invert_x, "inverted-x"),
        (turn.invert_y, "inverted-y"),
        (turn.swap, "swapped-x-y"),
    ] {
        if set {
            lines += &format!("touchscreen-{name};\n");
        }
    }
    lines
}

pub fn device_tree_warning(axes: &Axes) -> Option<&'static str> {
    (axes.range.x.min > 0 || axes.range.y.min > 0).then_some(
        "The binding of Linux's ELAN driver (elan,elants_i2c.yaml) does not allow touchscreen-min-x or touchscreen-min-y. \
         The driver reads them, but “make dtbs_check” fails. To avoid that, use the udev rule.",
    )
}

/// The top two rows of libinput's matrix, for a driver that announces this range.
pub fn calibration_matrix(axes: &Axes, announced: Extent) -> [f64; 6] {
    let Extent { x, y } = announced;
    let origin = axes.fraction(x.min, y.min);
    let (x, y) = (axes.fraction(x.max, y.min), axes.fraction(x.min, y.max));
    let [[a, b, c], [d, e, f]] =
        [0, 1].map(|row| [x[row] - origin[row], y[row] - origin[row], origin[row]]);
    [a, b, c, d, e, f]
}

/// The rule, or what the user must still give. Until a range is set, the matrix only turns the
/// picture, and that is the same for every driver.
pub fn udev_rule(scale: &Scale, axes: &Axes, driver: &Driver) -> Result<String, &'static str> {
    let only_turns = (axes.range == scale.full).then_some(scale.full);
    let announced = only_turns.or(driver.range).ok_or(
        "The matrix depends on the range that the driver announces. Enter it above, or open an evtest log of the device.",
    )?;
    let device = driver.matcher().ok_or(
        "The capture does not name the device. Enter its name above, so that the rule changes no other touchscreen.",
    )?;
    let matrix = calibration_matrix(axes, announced).map(|value| show(value + 0.0, 6));
    Ok(format!(
        "# {RULE_FILE}\nENV{{ID_INPUT_TOUCHSCREEN}}==\"1\", {device}, ENV{{LIBINPUT_CALIBRATION_MATRIX}}=\"{}\"\n",
        matrix.join(" ")
    ))
}
