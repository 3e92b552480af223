//! Parses source: a whole file, with or without preprocessing, or an excerpt amid other text.

mod cursor;
mod expression;
mod values;

pub use cursor::GAP;

use crate::error::{Error, MAX_NAME_BYTES, check_size};
use crate::fixups::link_tree;
use crate::tree::{Block, Definition, NodeId, NodeKind, Tree, Unresolved, UnresolvedKind};
use crate::value::{Part, Value};
use cursor::{Cursor, is_identifier_char};
use expression::Macros;
use std::collections::BTreeMap;

/// The number of tokens that may decide whether a block outside `/` and `&label` is source.
const MAX_LOOKAHEAD_TOKENS: usize = 64;
const C_KEYWORDS: [&str; 3] = ["else", "do", "try"];

/// Fails only beyond a limit or on an invalid fixup. What cannot be parsed or resolved is listed in
/// [`Tree::unresolved`], or is unknown in its value.
pub fn parse_source(text: &str) -> Result<Tree, Error> {
    check_size(text.len())?;
    let mut parser = Parser {
        cursor: Cursor::new(text),
        tree: Tree::default(),
        macros: Macros::new(),
        open_nodes: Vec::new(),
        labels_by_node: BTreeMap::new(),
        excerpt: None,
        conditional_depth: 0,
        is_merging: false,
        is_plugin: false,
    };
    while parser.cursor.peek_token().is_some() {
        parser.parse_statement()?;
    }
    parser.close_all_blocks();
    link_tree(parser.tree)
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    tree: Tree,
    macros: Macros<'a>,
    /// The nodes of the open blocks, outermost first.
    open_nodes: Vec<NodeId>,
    labels_by_node: BTreeMap<NodeId, Vec<&'a str>>,
    /// The parent of the statements outside all blocks.
    excerpt: Option<NodeId>,
    conditional_depth: usize,
    /// Whether the outermost open block is `/` or a reference. An excerpt may list one name twice.
    is_merging: bool,
    is_plugin: bool,
}

impl<'a> Parser<'a> {
    fn parse_statement(&mut self) -> Result<(), Error> {
        let start = self.cursor;
        if let Some((name, argument)) = self.cursor.take_directive() {
            self.apply_directive(name, argument, &start);
        } else if self.cursor.take_token("}") {
            self.close_block(&start);
        } else if self.cursor.get_rest().starts_with(GAP) {
            self.close_all_blocks();
            self.cursor.take_char();
        } else if !self.cursor.take_token(";") && !self.parse_command(&start) {
            self.parse_definition(&start)?;
        }
        Ok(())
    }

    /// Records the text from `start` to the cursor.
    fn add_unresolved(&mut self, kind: UnresolvedKind, start: &Cursor) {
        if self
            .tree
            .unresolved
            .last()
            .is_none_or(|last| last.line != start.line)
        {
            self.tree.unresolved.push(Unresolved {
                kind,
                line: start.line,
                text: start.text[start.offset..self.cursor.offset]
                    .trim()
                    .to_owned(),
                overlay_index: None,
            });
        }
    }

    fn apply_directive(&mut self, name: &str, argument: &'a str, start: &Cursor) {
        match name {
            "include" => self.add_unresolved(UnresolvedKind::Include, start),
            "if" | "ifdef" | "ifndef" => {
                self.conditional_depth += 1;
                self.add_unresolved(UnresolvedKind::Conditional, start);
            }
            "endif" => self.conditional_depth = self.conditional_depth.saturating_sub(1),
            "define" | "undef" => {
                let length = argument.find(|c| !is_identifier_char(c));
                let (identifier, body) = argument.split_at(length.unwrap_or(argument.len()));
                if name == "define" && self.conditional_depth == 0 && !body.starts_with('(') {
                    self.macros.insert(identifier, body);
                } else {
                    self.macros.remove(identifier);
                }
            }
            _ => {}
        }
    }

    /// Parses a `/command/`, and returns whether there was one.
    fn parse_command(&mut self, start: &Cursor) -> bool {
        if self.cursor.take_token("/dts-v1/") {
            self.tree.root = None;
        } else if self.cursor.take_token("/plugin/") {
            self.is_plugin = true;
        } else if self.cursor.take_token("/memreserve/") {
            self.cursor.take_while(|c| c != ';' && c != '\n');
        } else if self.cursor.take_token("/include/") {
            self.cursor.take_while(|c| c != '\n');
            self.add_unresolved(UnresolvedKind::Include, start);
        } else if self.cursor.take_token("/delete-node/") {
            self.delete_node(start);
        } else if self.cursor.take_token("/delete-property/") {
            self.delete_property(start);
        } else {
            return self.cursor.take_token("/omit-if-no-ref/");
        }
        true
    }

    fn delete_node(&mut self, start: &Cursor) {
        let name = self.cursor.take_name();
        let parent = self.open_nodes.last().copied().or(self.excerpt);
        let target = (self.tree.find_reference(name))
            .or_else(|| self.tree.find_child(parent?, name))
            .filter(|_| self.conditional_depth == 0);
        if target.is_none_or(|id| self.is_external(id)) {
            self.add_unresolved(UnresolvedKind::Deletion, start);
        }
        let Some(id) = target else { return };
        self.tree.delete_node(id, start.line);
        for label in self.labels_by_node.remove(&id).unwrap_or_default() {
            if self.tree.labels.get(label) == Some(&id) {
                self.tree.labels.remove(label);
            }
        }
    }

    fn delete_property(&mut self, start: &Cursor) {
        let name = self.cursor.take_name();
        let node = self.open_nodes.last().copied().or(self.excerpt);
        let node = node.filter(|_| self.conditional_depth == 0);
        if node.is_none_or(|id| self.is_external(id)) {
            self.add_unresolved(UnresolvedKind::Deletion, start);
        }
        if let Some(id) = node {
            self.tree.nodes[id.0].properties.remove(name);
        }
    }

    fn is_external(&self, id: NodeId) -> bool {
        self.tree
            .iter_ancestors(id)
            .any(|id| self.tree[id].kind == NodeKind::External)
    }

    /// Parses a node's head or a property. It consumes at least one character.
    fn parse_definition(&mut self, start: &Cursor) -> Result<(), Error> {
        let labels: Vec<_> = std::iter::from_fn(|| self.cursor.take_label()).collect();
        let name = self.cursor.take_name();
        let is_nested = !self.open_nodes.is_empty();
        let is_property_name = !name.is_empty() && !name.starts_with(['&', '/']);
        let mut next = self.cursor;
        if next.take_token("{") && (is_nested || is_source_block(name, next)) {
            self.cursor = next;
            return self.open_block(name, labels, start);
        }
        let mut next = self.cursor;
        let is_boolean = next.peek_token() == Some(';');
        let is_assignment = next.take_token("=") && (is_nested || starts_value(next));
        if is_property_name && (is_boolean || is_assignment) {
            self.cursor = next;
            return self.parse_property(name, is_boolean, start.line);
        }
        if self.cursor.offset == start.offset {
            self.cursor.take_char();
        }
        self.add_unresolved(UnresolvedKind::Syntax, start);
        Ok(())
    }

    fn parse_property(&mut self, name: &str, is_boolean: bool, line: usize) -> Result<(), Error> {
        self.cursor.peek_token();
        let start = self.cursor.offset;
        let mut value = match is_boolean {
            true => Value::default(),
            false => values::parse_value(&mut self.cursor, &self.macros),
        };
        let span = start..self.cursor.offset;
        if self.conditional_depth > 0 {
            value = Value(vec![Part::Unknown(
                self.cursor.text[span.clone()].to_owned(),
            )]);
        }
        let id = self.get_current_node()?;
        let is_merged = self.is_merging && !self.open_nodes.is_empty();
        let property = self.tree.set_property(id, name, value);
        property.definitions.push(Definition {
            line,
            span,
            is_merged,
        });
        Ok(())
    }

    fn get_current_node(&mut self) -> Result<NodeId, Error> {
        if let Some(id) = self.open_nodes.last().copied().or(self.excerpt) {
            return Ok(id);
        }
        let id = self
            .tree
            .add_node(NodeKind::Excerpt, "", Some(self.cursor.line))?;
        Ok(*self.excerpt.insert(id))
    }

    fn open_block(
        &mut self,
        name: &'a str,
        labels: Vec<&'a str>,
        start: &Cursor,
    ) -> Result<(), Error> {
        let is_outermost = self.open_nodes.is_empty();
        let is_absolute = name.starts_with(['/', '&']);
        self.is_merging = is_absolute || self.is_merging && !is_outermost;
        let node = self.open_node(name, Some(start.line))?;
        for label in labels {
            self.tree.labels.insert(label.to_owned(), node);
            self.labels_by_node.entry(node).or_default().push(label);
        }
        if is_outermost {
            self.tree.blocks.push(Block {
                node,
                span: start.offset..start.offset,
            });
        }
        self.open_nodes.push(node);
        Ok(())
    }

    fn open_node(&mut self, name: &str, line: Option<usize>) -> Result<NodeId, Error> {
        if name == "/" {
            return match self.tree.root.filter(|&root| !self.tree[root].is_deleted) {
                Some(root) => Ok(root),
                None => self.tree.add_node(NodeKind::Root, name, line),
            };
        }
        if let Some(label) = name.strip_prefix('&') {
            // A path in an overlay names a node of the base tree.
            let is_base_path = self.is_plugin && label.starts_with('{');
            if let Some(id) = self.tree.find_reference(name).filter(|_| !is_base_path) {
                return Ok(id);
            }
            let id = self.tree.add_node(NodeKind::External, name, line)?;
            self.tree
                .labels
                .insert(label.trim_matches(['{', '}']).to_owned(), id);
            return Ok(id);
        }
        let parent = self.get_current_node()?;
        if name == "__overlay__"
            && let Some(target) = self.find_fragment_target(parent)
        {
            return Ok(target);
        }
        match self.is_merging && !name.is_empty() {
            true => self.tree.open_child(parent, name, line),
            false => self.tree.add_node(NodeKind::Child(parent), name, line),
        }
    }

    /// Finds the target of `fragment`, if earlier source defines it.
    fn find_fragment_target(&self, fragment: NodeId) -> Option<NodeId> {
        let span = self.tree[fragment]
            .properties
            .get("target")?
            .definitions
            .last()?
            .span
            .clone();
        let mut cursor =
            Cursor::new(Some(&self.cursor.text[span]).filter(|text| text.len() <= MAX_NAME_BYTES)?);
        cursor.take_token("<");
        self.tree.find_reference(cursor.take_name())
    }

    fn close_block(&mut self, start: &Cursor) {
        if self.open_nodes.pop().is_none() {
            self.excerpt = None;
            self.add_unresolved(UnresolvedKind::Syntax, start);
        } else if let Some(block) = self.tree.blocks.last_mut() {
            block.span.end = self.cursor.offset;
        }
    }

    fn close_all_blocks(&mut self) {
        let end = self.cursor;
        while !self.open_nodes.is_empty() {
            self.add_unresolved(UnresolvedKind::Syntax, &end);
            self.close_block(&end);
        }
        self.excerpt = None;
    }
}

fn starts_value(mut cursor: Cursor) -> bool {
    matches!(cursor.peek_token(), Some('<' | '"' | '[' | '&' | '/'))
}

/// Whether the outermost block `name` is source and not C or JSON. `body` is after its `{`.
fn is_source_block(name: &str, mut body: Cursor) -> bool {
    if name.starts_with(['/', '&']) {
        return name != "&";
    }
    if name.is_empty() || name.ends_with(',') || C_KEYWORDS.contains(&name) {
        return false;
    }
    let mut is_statement_start = true;
    for _ in 0..MAX_LOOKAHEAD_TOKENS {
        body.peek_token();
        if body.take_directive().is_some() {
            continue;
        }
        let word = body.take_name();
        if word.starts_with('.') {
            return false;
        }
        if !word.is_empty() {
            is_statement_start = false;
            continue;
        }
        match body.take_char() {
            Some('=') => return starts_value(body),
            Some('}') => return is_statement_start,
            Some(';' | '{' | ':') => is_statement_start = true,
            _ => return false,
        }
    }
    true
}
