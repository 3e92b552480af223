//! The codes on a module's label: reading one, making a sample, and checking a shipment.

mod among_words;
mod check;
mod clean;
mod codebook;
mod compose;
mod date;
mod decode;
mod delivery;
mod example;
mod field;
mod find;
mod kind;
mod list;
mod model;
mod model_name;
mod part;
mod photo;
mod reconcile;
mod remarks;
mod report;
mod row;
mod shipment;
mod survey;
mod verdict;
mod words;

pub use codebook::Codebook;
pub use compose::{ComposeError, choices, compose, described};
pub use date::Date;
pub use decode::{Decoder, Fault, Reading};
pub use delivery::Delivery;
pub use example::example;
pub use field::{Field, Summary};
pub use kind::{Kind, LabelError};
pub use list::{
    CodeColumn, List, ListError, ListOptions, MAX_LIST_BYTES, MAX_RANGE, Sheet, SheetRow, is_list,
    read_list, read_sheets,
};
pub use part::Part;
pub use photo::is_photo;
pub use reconcile::Reconciliation;
pub use report::{ShipmentReport, ShipmentRow};
pub use row::{Column, Row, State};
pub use shipment::{Entry, MAX_ROWS, Shipment, TooManyRows};
pub use survey::{Count, Order, Survey, Tally, survey, to_csv};
pub use verdict::describe_outcome;
