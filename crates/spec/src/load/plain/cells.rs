//! Turns one TOML value into the cells of a row.

use super::fields::{Field, Kind};
use crate::load::faults::format_suggestion;
use crate::load::table::check_order;
use crate::similar::find_nearest_name;
use crate::{Cell, Role};
use panelsheet_base::text::excerpt;
use toml::Value;

const LIMITS: [(&str, Role); 3] = [("min", Role::Min), ("typ", Role::Typ), ("max", Role::Max)];
/// Far beyond any figure of a panel.
const LARGEST_NUMBER: f64 = 1e9;
const MAX_PINS: usize = 200;

pub type Cells = Vec<(Role, Cell)>;

/// The name, the value or limits, and the unit.
pub fn of_value(field: &Field, value: &Value) -> Result<Cells, String> {
    let values = match (field.kind, value) {
        (Kind::Limits, _) => limits(field, value)?,
        (Kind::Number, _) => vec![(Role::Value, number(field, value)?)],
        (Kind::Switch, Value::Boolean(on)) => {
            vec![(Role::Value, text(if *on { "yes" } else { "no" }))]
        }
        (Kind::Switch, _) => return Err("must be true or false, without quotes".into()),
        (_, Value::String(words)) => vec![(Role::Value, text(words))],
        _ => return Err("must be text in quotes".into()),
    };
    let (name, unit) = (
        (Role::Name, text(field.title)),
        (Role::Unit, text(field.unit)),
    );
    Ok([vec![name], values, vec![unit]].concat())
}

/// The cells and the function of each pin. A pin is written `FUNCTION` or `NAME: FUNCTION`.
pub fn of_pins(value: &Value) -> Result<Vec<(Cells, String)>, String> {
    let form = r#"must be a list of pin functions, such as ["supply", "ground", "O0-"]"#;
    let pins = value
        .as_array()
        .filter(|pins| !pins.is_empty())
        .ok_or(form)?;
    if pins.len() > MAX_PINS {
        return Err(format!("has {} pins; the limit is {MAX_PINS}", pins.len()));
    }
    let pin = |(index, pin): (usize, &Value)| {
        let written = pin.as_str().ok_or(form)?;
        let (name, function) = written.rsplit_once(':').unwrap_or((written, written));
        let cells = vec![
            (Role::Name, text(&(index + 1).to_string())),
            (Role::Symbol, text(name)),
            (Role::Text, text(function)),
        ];
        Ok((cells, function.trim().to_owned()))
    };
    pins.iter().enumerate().map(pin).collect()
}

/// Whether the quantity is itself an upper limit, so that a scalar is its maximum.
fn is_upper_limit(field: &Field) -> bool {
    field.key.starts_with("absolute.") || matches!(field.key, "supply.ripple" | "supply.rush")
}

fn limits(field: &Field, value: &Value) -> Result<Cells, String> {
    let is_limit = |name: &&String| LIMITS.iter().any(|limit| limit.0 == *name);
    let mut names = value.as_table().into_iter().flat_map(|table| table.keys());
    if let Some(name) = names.find(|name| !is_limit(name)) {
        return Err(format!(
            "has {:?}; only min, typ and max are known{}",
            excerpt(name),
            format_suggestion(find_nearest_name(name, LIMITS.map(|limit| limit.0)))
        ));
    }
    let scalar_role = if is_upper_limit(field) {
        Role::Max
    } else {
        Role::Typ
    };
    let cell = |(name, role)| {
        let given = match value {
            Value::Table(table) => table.get(name),
            _ => (role == scalar_role).then_some(value),
        };
        Ok((
            role,
            given.map_or(Ok(Cell::Absent), |value| number(field, value))?,
        ))
    };
    let cells = LIMITS
        .into_iter()
        .map(cell)
        .collect::<Result<Cells, String>>()?;
    check_order(&cells)?;
    Ok(cells)
}

fn number(field: &Field, value: &Value) -> Result<Cell, String> {
    let value = match value {
        Value::String(mark) if mark == "TBD" => return Ok(text(mark)),
        Value::Integer(whole) => *whole as f64,
        Value::Float(number) if number.is_finite() => *number,
        _ if field.kind == Kind::Limits => {
            return Err("must be a number without quotes or a unit, or limits such as { min = 1, typ = 2, max = 3 }".into());
        }
        _ => return Err("must be one number, without quotes or a unit".into()),
    };
    if value.abs() > LARGEST_NUMBER {
        return Err("is too large".into());
    }
    if value < 0.0 && !matches!(field.unit, "°C" | "V") {
        return Err(format!("is {value}; it cannot be below zero"));
    }
    Ok(Cell::Number {
        printed: value.to_string(),
        value,
        preliminary: false,
    })
}

fn text(words: &str) -> Cell {
    match words.trim() {
        "" => Cell::Absent,
        words => Cell::Text(words.into()),
    }
}
