//! The arithmetic behind the sheet's figures.

pub mod climate;
pub mod colour;
