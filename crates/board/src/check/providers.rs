//! Follows the phandles to the regulators, the backlight, the PWM and the GPIO controllers that a display's drivers wait for.

use super::log::Log;
use super::subject::Subject;
use crate::board::Board;
use crate::report::PartRole;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_devicetree::NodeId;

/// The providers of these properties have providers of their own.
const CHAINED_PROPERTIES: [&str; 4] = ["backlight", "power-supply", "vin-supply", "vcc-supply"];
const LEAF_PROPERTIES: [&str; 5] = ["pwms", "gpio", "gpios", "enable-gpios", "reset-gpios"];
const MAX_CONSUMERS: usize = 32;
const PWM_BACKLIGHT: &str = "pwm-backlight";

/// One phandle property of `consumer`. `role` is the part that fails without the provider.
pub struct Dependency {
    pub role: PartRole,
    pub consumer: NodeId,
    pub property: &'static str,
    pub provider: Option<NodeId>,
}

pub fn list_dependencies(subject: &Subject) -> Vec<Dependency> {
    let (board, display) = (subject.board, &subject.display);
    let mut consumers = vec![(PartRole::Panel, display.panel)];
    consumers.extend(display.device.map(|id| (PartRole::Transmitter, id)));
    let mut dependencies = Vec::new();
    for index in 0..MAX_CONSUMERS {
        let Some(&(consumer_role, consumer)) = consumers.get(index) else {
            break;
        };
        let properties = CHAINED_PROPERTIES.into_iter().chain(LEAF_PROPERTIES);
        for property in properties.filter(|name| board.has_property(consumer, name)) {
            let role = match (consumer_role, property) {
                (PartRole::Panel, "backlight") => PartRole::Backlight,
                (PartRole::Panel, "power-supply") => PartRole::Supply,
                _ => consumer_role,
            };
            let provider = board.tree.resolve_property(consumer, property);
            let next = provider.filter(|id| {
                CHAINED_PROPERTIES.contains(&property)
                    && consumers.iter().all(|(_, known)| known != id)
            });
            consumers.extend(next.map(|id| (role, id)));
            dependencies.push(Dependency {
                role,
                consumer,
                property,
                provider,
            });
        }
    }
    dependencies
}

pub fn check_providers(subject: &Subject, log: &mut Log) {
    let board = subject.board;
    if !board.is_complete() {
        return;
    }
    let mut checked_providers = Vec::new();
    for dependency in list_dependencies(subject) {
        let role = dependency.role;
        if let Some(finding) = check_phandle(board, &dependency) {
            log.add(board, (role, dependency.consumer), finding, Vec::new());
        }
        if let Some(id) = dependency.provider
            && !checked_providers.contains(&id)
        {
            checked_providers.push(id);
            let findings = [check_fixed_regulator(board, id), check_backlight(board, id)];
            for finding in findings.into_iter().flatten() {
                log.add(board, (role, id), finding, Vec::new());
            }
        }
    }
}

fn check_phandle(board: &Board, dependency: &Dependency) -> Option<Finding> {
    let (consumer, property) = (dependency.consumer, dependency.property);
    let Some(provider) = dependency.provider else {
        // A phandle of 0 is a placeholder.
        let is_dangling = !board.has_unknown_value(consumer, property)
            && board.tree[consumer].get_u32(property) != Some(0);
        let message = format!(
            "{property} points to no node. An overlay that gives an existing node a new label can cause this."
        );
        return is_dangling.then(|| Finding::error(FindingCode::NotConnected, message));
    };
    let is_pwm = board.has_property(provider, "#pwm-cells");
    let is_regulator = board.has_compatible(provider, "regulator-fixed");
    let is_backlight = board.has_compatible(provider, PWM_BACKLIGHT);
    let (expected, is_other_device) = match property {
        "backlight" => ("a backlight", is_regulator),
        "pwms" => ("a PWM controller", !is_pwm),
        _ if property.ends_with("-supply") => ("a regulator", is_backlight),
        _ => return None,
    };
    let path = board.tree.get_path(provider);
    if is_other_device {
        let message = format!("{property} points to {path}, which is not {expected}.");
        return Some(Finding::error(FindingCode::NotConnected, message));
    }
    // A few devices are a PWM controller and a regulator or a backlight at once.
    let message = format!(
        "{property} points to the PWM controller {path}, but the driver waits for {expected}."
    );
    (is_pwm && property != "pwms")
        .then(|| Finding::inconclusive(FindingCode::NotConnected, message))
}

/// Follows `of_get_fixed_voltage_config`, where an absent limit is 0.
fn check_fixed_regulator(board: &Board, id: NodeId) -> Option<Finding> {
    let names = ["regulator-min-microvolt", "regulator-max-microvolt"];
    let [min_uv, max_uv] = names.map(|name| board.tree[id].get_u32(name).unwrap_or(0));
    let is_variable = board.has_compatible(id, "regulator-fixed")
        && min_uv != max_uv
        && !names.iter().any(|name| board.has_unknown_value(id, name));
    let message = format!(
        "regulator-min-microvolt is {min_uv} and regulator-max-microvolt is {max_uv}, so regulator-fixed does not start. Set both to the rail's voltage."
    );
    is_variable.then(|| Finding::error(FindingCode::Supply, message))
}

fn check_backlight(board: &Board, id: NodeId) -> Option<Finding> {
    if !board.has_compatible(id, PWM_BACKLIGHT) {
        return None;
    }
    let node = &board.tree[id];
    let Some(pwms) = node.get_value("pwms") else {
        let message =
            "pwms is absent, so pwm-backlight does not start, and the panel's driver waits for it.";
        return Some(Finding::error(FindingCode::Pwm, message));
    };
    let controller = board.tree.resolve_property(id, "pwms")?;
    let expected_count = board.tree[controller].get_u32("#pwm-cells")? as usize;
    let cell_count = pwms.to_cells()?.len().saturating_sub(1);
    if cell_count < expected_count && !board.has_unknown_value(id, "pwms") {
        let message = format!(
            "The cell count after the phandle in pwms is {cell_count}, but the controller's #pwm-cells is {expected_count}, so pwm-backlight does not start. Give the channel, the period in ns and, for 3 cells, the flags."
        );
        return Some(Finding::error(FindingCode::Pwm, message));
    }
    if pwms.get_u32(board.get_period_index(id)) == Some(0) {
        let message = "The period in pwms is 0, so the PWM cannot be enabled. Give it in ns.";
        return Some(Finding::error(FindingCode::Pwm, message));
    }
    let message = "default-brightness-level is 0, so the screen may stay dark until a program raises the brightness.";
    (node.get_u32("default-brightness-level") == Some(0))
        .then(|| Finding::warning(FindingCode::Setting, message))
}
