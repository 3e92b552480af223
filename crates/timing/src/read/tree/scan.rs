//! Walks through a text once, and collects its braces and the fields whose names are known.

use super::{Bound, Field, MAX_DEPTH, Node, Tree, value};
use crate::read::dialect::{Name, Names};
use crate::read::in_force::GAP;
use crate::read::words::{has, is_word_char};

/// A value, or the text that names a node, is looked for within this many bytes.
const REACH: usize = 1000;

struct Scanner<'a> {
    text: &'a str,
    names: &'a Names,
    tree: Tree<'a>,
    /// The nodes around the present place, outermost first. It is never empty.
    open: Vec<usize>,
    /// Where the present statement starts.
    statement: usize,
    /// Where the innermost block starts, until another block opens or closes.
    plain_block: Option<(usize, usize)>,
    line: usize,
    filled_line: usize,
}

/// `device_tree` is the result of parsing `text`. Its blocks are not scanned.
pub fn scan<'a>(
    text: &'a str,
    device_tree: &'a panelsheet_devicetree::Tree,
    names: &'a Names,
) -> Tree<'a> {
    let mut scanner = Scanner {
        text,
        names,
        tree: Tree::from_source(device_tree, text, names),
        open: Vec::new(),
        statement: 0,
        plain_block: None,
        line: 0,
        filled_line: 0,
    };
    scanner.start_over("");
    let has_sections = text.contains("[lcd");
    let mut blocks = device_tree.blocks.iter().peekable();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..text.floor_char_boundary(at + REACH)];
        let block = blocks.next_if(|block| block.span.start <= at);
        let length = if let Some(block) = block {
            scanner.skip_block(block, at)
        } else {
            match first {
                '{' | '}' | ';' | GAP => scanner.punctuation(first, at),
                '[' if has_sections && (at == 0 || text[..at].ends_with('\n')) => {
                    scanner.start_over(rest[1..].split([']', '\n']).next().unwrap_or_default());
                    1
                }
                _ if is_word_char(first) || first == '-' => scanner.word(at, rest),
                _ => first.len_utf8(),
            }
        };
        for (offset, _) in text[at..at + length].match_indices('\n') {
            let before = text[..at + offset].trim_end_matches(' ');
            scanner.line += 1;
            scanner.filled_line += usize::from(!before.ends_with('\n'));
        }
        at += length;
    }
    scanner.tree
}

impl<'a> Scanner<'a> {
    fn node(&self) -> usize {
        self.open[self.open.len() - 1]
    }

    /// Leaves all blocks. A name starts a section of a fex file, such as `[lcd0_para]`.
    fn start_over(&mut self, name: &'a str) {
        self.plain_block = None;
        self.open = vec![self.tree.add_node(Node {
            name,
            is_enclosed: !name.is_empty(),
            ..Node::default()
        })];
    }

    fn punctuation(&mut self, sign: char, at: usize) -> usize {
        match sign {
            '{' if self.open.len() < MAX_DEPTH => {
                let from = self.statement.max(at.saturating_sub(REACH));
                let head = &self.text[self.text.ceil_char_boundary(from)..at];
                self.open.push(self.tree.open(self.node(), head));
                self.plain_block = Some((at, self.line));
            }
            '}' if self.open.len() > 1 => {
                self.add_unnamed_values(at);
                self.open.pop();
            }
            '}' | GAP => self.start_over(""),
            _ => {}
        }
        self.statement = at + 1;
        1
    }

    /// A C initialiser without field names becomes one field, named after the struct's type.
    fn add_unnamed_values(&mut self, end: usize) {
        let Some((start, line)) = self.plain_block.take() else {
            return;
        };
        let body = &self.text[start..=end];
        if body.len() > REACH || body.contains(['=', ';']) {
            return;
        }
        let heads = self.tree.upwards(self.node()).take(2).map(|node| node.head);
        // The head of a function has no `=`, and the types of its parameters say nothing about its body.
        let heads = heads.filter(|head| head.trim_end().ends_with('=') || head.contains("= ("));
        let head_words = heads.flat_map(|head| head.rsplit(|c| !is_word_char(c)).take(12));
        let name = head_words
            .into_iter()
            .find_map(|word| self.names.of_struct(word));
        // Only an fb_videomode starts with a name and also has these flags.
        let has_name = body[1..].trim_start().starts_with(['"', 'N']);
        let by_flags = (has_name && has(body, "FB_VMODE_")).then_some("fb_videomode");
        if let Some(name) = name.or_else(|| self.names.of_struct(by_flags?)) {
            let field = Field {
                line,
                ..self.field(name, '{', body, true)
            };
            self.tree.set(self.node(), field);
        }
    }

    /// Returns the length from `offset` to the end of `block`.
    fn skip_block(&mut self, block: &panelsheet_devicetree::Block, offset: usize) -> usize {
        self.tree.attach_excerpt(block.node, self.node());
        self.plain_block = None;
        self.statement = block.span.end.max(offset);
        self.statement - offset
    }

    /// Reads a field if one starts at this word, and gives the length to skip.
    fn word(&mut self, at: usize, rest: &'a str) -> usize {
        let word_length = rest
            .find(|c| !is_word_char(c) && c != '-')
            .unwrap_or(rest.len());
        let Some((name, name_length)) = self.names.at_start_of(rest) else {
            return word_length;
        };
        let before = self.text[..at].trim_end_matches(' ');
        let previous = before.rsplit(|c: char| !c.is_ascii_alphabetic()).next();
        let is_limit = ["min", "max", "minimum", "maximum"]
            .iter()
            .any(|word| previous.is_some_and(|previous| previous.eq_ignore_ascii_case(word)));
        let (bound, after_name) = value::bound(&rest[name_length..]);
        let is_define = previous == Some("define");
        let found = value::find(after_name, name, is_define).filter(|_| !is_limit);
        let Some((separator, text)) = found else {
            return word_length;
        };
        let is_member = before.ends_with('.') || before.ends_with("->");
        let is_code = is_define || is_member || text.starts_with('<') || separator == '(';
        let field = Field {
            bound,
            ..self.field(name, separator, text, is_code)
        };
        self.tree.set(self.node(), field);
        // The braces of `{ min, typ, max }` open no node.
        match text.starts_with('{') {
            true => rest.find('}').map_or(name_length, |end| end + 1),
            false => name_length,
        }
    }

    fn field(&self, name: &'a Name, separator: char, value: &'a str, is_code: bool) -> Field<'a> {
        Field {
            name,
            bound: Bound::Typical,
            separator,
            value,
            is_code,
            line: self.line,
            filled_line: self.filled_line,
        }
    }
}
