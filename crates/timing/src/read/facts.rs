//! What a source says about a panel beside its mode: names, limits, size, connection and delays.

use super::connection::Connection;
use super::description::Description;
use super::tree::{Node, value};
use super::words::has;

/// The fields that are read here or by a dialect's quirk. The scanner keeps only known names.
pub const FIELD_NAMES: &str = "compatible status native-mode phandle reg label model_name panel \
    width-mm height-mm width height lcd_width lcd_height data-mirror bus_flags de-active dePositive modes timings data \
    prepare enable disable unprepare prepare-delay-ms enable-delay-ms disable-delay-ms unprepare-delay-ms \
    power_on_step power_off_step lcd_used lcd_io_cfg0 lcd_driver_name dtoverlay dtparam IPParameters \
    mdss-dsi-h-left-border mdss-dsi-h-right-border mdss-dsi-v-top-border mdss-dsi-v-bottom-border";

const DELAY_NAMES: [&str; 4] = ["prepare", "enable", "disable", "unprepare"];
/// Parts of the names of nodes that hold a timing, but are not the panel.
const CONTROLLER_NAME_PARTS: [&str; 7] =
    ["bridge", "controller", "lcdif", "lcdc", "ltdc", "ldb", "fb"];
/// Each of Amlogic's power steps has four cells: its type, an index, a level and the delay after it in ms.
const AMLOGIC_PIN_STEPS: [i64; 2] = [0, 1];
const AMLOGIC_SIGNAL_STEP: i64 = 2;
const AMLOGIC_END_STEP: i64 = 0xff;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bounds {
    pub min: Option<f64>,
    pub max: Option<f64>,
}

impl Bounds {
    /// False where there are no limits, or where both only repeat one value.
    pub fn is_range(&self) -> bool {
        self.min != self.max
    }
}

/// Everything is absent unless the source states it. Limits count the whole panel.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PanelFacts {
    pub compatibles: Vec<String>,
    /// Other names, such as a node's or a variable's, the most specific first.
    pub names: Vec<String>,
    /// The product's name, where a field states it.
    pub model: Option<String>,
    pub clock_mhz: Bounds,
    pub h_total: Bounds,
    pub v_total: Bounds,
    pub frame_rate_hz: Bounds,
    /// The front porch, sync and back porch, first horizontal and then vertical.
    pub porches: [Bounds; 6],
    pub size_mm: Option<[f64; 2]>,
    pub connection: Connection,
    /// Linux's prepare, enable, disable and unprepare delays, and then T5: from data off to supply off.
    pub delays_ms: [Option<u32>; 5],
    pub is_mirrored: bool,
    pub is_de_active_low: bool,
    pub is_de_active_high: bool,
}

impl Description<'_, '_> {
    /// Adds what these nodes state to the limits that the timing itself gave.
    pub fn facts(&self, connection: Connection, timing: &PanelFacts) -> PanelFacts {
        let names = self
            .nodes
            .iter()
            .map(|node| node.name.trim_start_matches('&'));
        let is_desc = self.value("modes").or(self.value("timings")).is_some()
            && self.value("geometry").is_none();
        let size = |width, height| Some([self.count(width)?, self.count(height)?].map(f64::from));
        let delay = |name: &str| match is_desc {
            true => self.count(name),
            false => self.count(&format!("{name}-delay-ms")),
        };
        let model = ["model_name", "panel", "label", "PanelName"]
            .iter()
            .find_map(|name| self.text(name));
        let amlogic_delays = self.read_amlogic_delays();
        PanelFacts {
            compatibles: self.list_compatibles(),
            names: names
                .filter(|name| !name.is_empty())
                .map(str::to_owned)
                .collect(),
            model: model.map(str::to_owned),
            size_mm: size("width-mm", "height-mm")
                .or_else(|| size("lcd_width", "lcd_height"))
                .or_else(|| size("width", "height").filter(|_| is_desc)),
            connection,
            delays_ms: std::array::from_fn(|index| {
                let stated = DELAY_NAMES.get(index).and_then(|&name| delay(name));
                stated.or(amlogic_delays[index])
            }),
            is_mirrored: self.value("data-mirror").is_some() || self.has_flag("DATA_LSB_TO_MSB"),
            is_de_active_low: self.number("de-active") == Some(0)
                || self.has_flag("DE_LOW")
                || self.value("dePositive") == Some("false"),
            is_de_active_high: self.number("de-active") == Some(1)
                || self.has_flag("DE_HIGH")
                || self.value("dePositive") == Some("true"),
            ..timing.clone()
        }
    }

    fn has_flag(&self, flag: &str) -> bool {
        ["bus_flags", "flags"]
            .iter()
            .any(|name| self.value(name).is_some_and(|flags| has(flags, flag)))
    }

    /// The compatible strings of the panel. Those of a timing node, a controller or a bridge do not name it.
    fn list_compatibles(&self) -> Vec<String> {
        let is_panel = |node: &Node, names: &str| {
            let is_controller = node.value("reg").is_some()
                || CONTROLLER_NAME_PARTS
                    .iter()
                    .any(|part| has(node.name, part));
            !has(names, "panel-timing")
                && (has(node.name, "panel") || has(names, "panel") || !is_controller)
        };
        let mut nodes = self.nodes.iter();
        let names = nodes.find_map(|node| {
            node.value("compatible")
                .filter(|names| is_panel(node, names))
        });
        names
            .into_iter()
            .flat_map(value::strings)
            .map(str::to_owned)
            .collect()
    }

    /// The type and the delay of each step, and the index of the step that switches the signal.
    fn list_amlogic_steps(&self, field: &str) -> Option<(Vec<(i64, u32)>, usize)> {
        let cells = self.defines.evaluate(self.value(field)?).ok()?;
        let all_steps = cells.as_chunks::<4>().0.iter();
        let steps: Vec<(i64, u32)> = all_steps
            .take_while(|step| step[0] != AMLOGIC_END_STEP)
            .map(|step| Some((step[0], step[3].try_into().ok()?)))
            .collect::<Option<_>>()?;
        let signal_index = steps
            .iter()
            .position(|step| step.0 == AMLOGIC_SIGNAL_STEP)?;
        Some((steps, signal_index))
    }

    /// Amlogic's power steps, in the order of [`PanelFacts::delays_ms`]. The last pin to go off is the supply's.
    fn read_amlogic_delays(&self) -> [Option<u32>; 5] {
        let sum_delays = |steps: &[(i64, u32)]| {
            steps
                .iter()
                .fold(0_u32, |sum, step| sum.saturating_add(step.1))
        };
        let (on_steps, signal_index) = self.list_amlogic_steps("power_on_step").unwrap_or_default();
        let (prepare, enable) = on_steps.split_at(signal_index);
        let (off_steps, signal_index) = self
            .list_amlogic_steps("power_off_step")
            .unwrap_or_default();
        let (disable, remaining) = off_steps.split_at(signal_index);
        let supply_index = remaining
            .iter()
            .rposition(|step| AMLOGIC_PIN_STEPS.contains(&step.0));
        let (supply_off, unprepare) = remaining.split_at(supply_index.unwrap_or(remaining.len()));
        [prepare, enable, disable, unprepare, supply_off]
            .map(|steps| Some(sum_delays(steps)).filter(|&delay_ms| delay_ms > 0))
    }
}
