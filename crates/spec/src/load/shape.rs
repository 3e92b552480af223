//! Every TOML key of a panel file, with its type.
//!
//! The reader checks a file against this table, and `public/panel.schema.json` is generated from it.

use super::counting;
use super::plain::fields::GROUPS;
pub use super::plain::fields::{Field, Kind};

pub enum Shape {
    Text,
    Boolean,
    /// One of these strings.
    Choice(&'static [&'static str]),
    List(Box<Shape>),
    /// A table with any keys.
    Map(Box<Shape>),
    /// A table with only these keys.
    Record(Vec<Property>),
    /// A table with exactly one of these keys.
    Variant(Vec<Property>),
    /// A value that the stage which reads it also checks.
    Deferred(Deferred),
}

pub enum Deferred {
    Format,
    Compatible,
    Assumptions,
    Pages,
    Plain(&'static Field),
}

pub struct Property {
    pub name: &'static str,
    pub description: &'static str,
    pub shape: Shape,
    pub is_required: bool,
}

#[rustfmt::skip]
const FIGURES: &[&str] = &[
    "outline", "climate", "block-diagram", "lvds-connector", "light-bar-connector", "touch-connector",
    "lvds-levels", "power-dip", "slot-map", "colour-tool", "de-timing", "power-sequence", "i2c-timing",
    "gamut", "viewing-angles", "luminance-points",
];

fn define_key(name: &'static str, shape: Shape, description: &'static str) -> Property {
    Property {
        name,
        description,
        shape,
        is_required: false,
    }
}

fn require_key(name: &'static str, shape: Shape, description: &'static str) -> Property {
    Property {
        is_required: true,
        ..define_key(name, shape, description)
    }
}

fn define_list(item: Shape) -> Shape {
    Shape::List(Box::new(item))
}

fn define_map(value: Shape) -> Shape {
    Shape::Map(Box::new(value))
}

#[rustfmt::skip]
pub fn define_file() -> Shape {
    let mut properties = vec![
        require_key("format", Shape::Deferred(Deferred::Format), "The version of the file format"),
        define_key("model", Shape::Text, "The panel's name"),
        define_key("family", Shape::Text, "The name of a file in family/ that holds shared content"),
        define_key("vendor", Shape::Text, "The maker's name"),
        define_key("pdf", Shape::Text, "The PDF datasheet: a path or an http(s) URL"),
        define_key("notice", Shape::Text, "A remark at the top of the sheet"),
        define_key("preliminary", Shape::Boolean, "The whole sheet is preliminary"),
        define_key("compatible", Shape::Deferred(Deferred::Compatible), "Device-tree compatible strings"),
        define_key("edid-maker", Shape::Text, "The maker's three letters in an EDID"),
        define_key("contents", Shape::Text, "The number and topic of each section, in printed order"),
        define_key("facts", define_map(Shape::Text), "Values that ${name} prints in a sentence"),
        define_key("section", define_map(define_section()), "Sections, by topic"),
        define_key("table", define_map(define_table()), "Tables, by name"),
        define_key("doubt", define_list(define_doubt()), "Remarks on values that may be wrong"),
        define_key("counting", define_counting(), "What each timing row of a two-link panel counts"),
        define_key("assumed", Shape::Deferred(Deferred::Assumptions), "The reason for each assumed value"),
        define_key("pages", Shape::Deferred(Deferred::Pages), "The PDF page of each value"),
    ];
    properties.extend(GROUPS.iter().map(|group| {
        let fields = group.fields.iter();
        let fields = fields.map(|field| define_key(field.name, Shape::Deferred(Deferred::Plain(field)), field.title));
        define_key(group.name, Shape::Record(fields.collect()), group.title)
    }));
    Shape::Record(properties)
}

#[rustfmt::skip]
fn define_section() -> Shape {
    Shape::Record(vec![
        define_key("title", Shape::Text, "The heading"),
        define_key("blocks", define_list(define_block()), "The content, in order"),
        define_key("more", define_list(define_block()), "Blocks that follow the family's"),
        define_key("notes", define_map(Shape::Text), "Notes, by label"),
    ])
}

#[rustfmt::skip]
fn define_block() -> Shape {
    Shape::Variant(vec![
        define_key("text", Shape::Text, "A paragraph"),
        define_key("list", define_list(Shape::Text), "A list"),
        define_key("table", Shape::Text, "The name of a table"),
        define_key("figure", Shape::Choice(FIGURES), "A figure that is drawn from the values"),
        define_key("picture", define_picture(), "A drawing or a photo"),
        define_key("missing", Shape::Text, "What the source lacks"),
        define_key("colours", Shape::Text, "The caption of the generated colour table"),
    ])
}

#[rustfmt::skip]
fn define_picture() -> Shape {
    Shape::Record(vec![
        require_key("file", Shape::Text, "A path below the panel file's directory"),
        require_key("caption", Shape::Text, "The text below the picture"),
    ])
}

#[rustfmt::skip]
fn define_table() -> Shape {
    Shape::Record(vec![
        define_key("caption", Shape::Text, "The caption"),
        define_key("columns", Shape::Text, "Title:role | Title:role"),
        define_key("rows", Shape::Text, "One row on each line: key | cell | cell"),
        define_key("changes", Shape::Text, "Rows that replace the family's, by key"),
        define_key("more", Shape::Text, "Rows that follow the family's"),
    ])
}

#[rustfmt::skip]
fn define_doubt() -> Shape {
    Shape::Record(vec![
        require_key("on", Shape::Text, "A row, a fact or a section's topic"),
        define_key("erratum", Shape::Text, "The vendor's error"),
        define_key("illegible", Shape::Text, "Damage in the source"),
        define_key("caution", Shape::Text, "Right, but easy to misread"),
        define_key("danger", Shape::Boolean, "Overlooking it can damage the panel"),
        define_key("acknowledges", define_list(Shape::Text), "The rules that fail here"),
    ])
}

fn define_counting() -> Shape {
    let define_row = |name| {
        define_key(
            name,
            Shape::Choice(&counting::CHOICES),
            "The default is one-link",
        )
    };
    Shape::Record(counting::ROWS.into_iter().map(define_row).collect())
}
