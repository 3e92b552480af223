//! Expected trees come from dtc and fdtoverlay.

mod against_dtc;
mod partial_source;
