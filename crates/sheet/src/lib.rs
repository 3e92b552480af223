//! Reading a sheet: units, filtering, search and table export.

pub mod figures;
pub mod model_search;
pub mod outline;
pub mod overview;
pub mod panel_filter;
pub mod search;
pub mod shown;
pub mod site_data;
pub mod summary;
pub mod units;
