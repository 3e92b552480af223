//! Looks up a field among several nodes.

use super::expression::Defines;
use super::tree::{Node, value};

/// The nodes that describe one panel, the nearest first.
pub struct Description<'d, 'a> {
    pub nodes: Vec<&'d Node<'a>>,
    pub defines: &'d Defines<'a>,
}

impl<'a> Description<'_, 'a> {
    pub fn value(&self, name: &str) -> Option<&'a str> {
        self.nodes.iter().find_map(|node| node.value(name))
    }

    pub fn text(&self, name: &str) -> Option<&'a str> {
        value::strings(self.value(name)?).next()
    }

    pub fn cell(&self, name: &str, index: usize) -> Option<i64> {
        self.defines
            .evaluate(self.value(name)?)
            .ok()?
            .get(index)
            .copied()
    }

    pub fn number(&self, name: &str) -> Option<i64> {
        self.cell(name, 0)
    }

    pub fn count(&self, name: &str) -> Option<u32> {
        u32::try_from(self.number(name)?)
            .ok()
            .filter(|count| *count > 0)
    }
}
