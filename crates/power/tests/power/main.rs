//! The power sequence and budgets, against the sheets' own figures and sums worked out apart.

mod budget;
use panelsheet_test_support::panels;
mod sequence;
