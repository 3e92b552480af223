//! What the crates' tests and the fuzz targets share.

pub mod outside;
pub mod panels;
