//! A position in source text, with its line.

/// Marks omitted lines, such as those between the hunks of a patch. It closes all open blocks.
pub const GAP: char = '\u{1}';

const DIRECTIVES: [&str; 12] = [
    "include", "define", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif", "line",
    "pragma", "error",
];

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub text: &'a str,
    pub offset: usize,
    pub line: usize,
    /// The offset of the last `*/`. A `/*` after it opens no comment.
    last_comment_end: usize,
}

pub fn is_identifier_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

pub fn is_name_char(c: char) -> bool {
    is_identifier_char(c) || ",.+-@#?".contains(c)
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            offset: 0,
            line: 1,
            last_comment_end: text.rfind("*/").unwrap_or(0),
        }
    }

    pub fn get_rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    pub fn take_bytes(&mut self, length: usize) -> &'a str {
        let taken = &self.get_rest()[..length];
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count();
        self.offset += length;
        taken
    }

    pub fn take_char(&mut self) -> Option<char> {
        let first = self.get_rest().chars().next()?;
        self.take_bytes(first.len_utf8());
        Some(first)
    }

    pub fn take_while(&mut self, predicate: impl Fn(char) -> bool) -> &'a str {
        let rest = self.get_rest();
        self.take_bytes(rest.find(|c| !predicate(c)).unwrap_or(rest.len()))
    }

    /// Skips white space and comments, and returns the next character without consuming it.
    pub fn peek_token(&mut self) -> Option<char> {
        loop {
            self.take_while(|c| c.is_whitespace() || c == '\u{feff}');
            let rest = self.get_rest();
            if rest.starts_with("//") {
                self.take_while(|c| c != '\n' && c != GAP);
            } else if rest.starts_with("/*") && self.offset + 2 <= self.last_comment_end {
                self.take_bytes(rest[2..].find("*/").map_or(2, |end| end + 4));
            } else {
                return rest.chars().next();
            }
        }
    }

    /// Consumes `token` if it is next. Otherwise the cursor does not move.
    pub fn take_token(&mut self, token: &str) -> bool {
        let mut next = *self;
        next.peek_token();
        let is_match = next.get_rest().starts_with(token);
        if is_match {
            next.take_bytes(token.len());
            *self = next;
        }
        is_match
    }

    /// Consumes `label:` if it is next.
    pub fn take_label(&mut self) -> Option<&'a str> {
        let mut next = *self;
        next.peek_token();
        let label = next.take_while(is_identifier_char);
        next.take_while(|c| c == ' ');
        if label.is_empty() || next.take_char() != Some(':') {
            return None;
        }
        *self = next;
        Some(label)
    }

    /// Consumes `&label`, `&{/path}`, `/` or a node or property name. The result may be empty.
    pub fn take_name(&mut self) -> &'a str {
        self.peek_token();
        let start = self.offset;
        if self.take_token("&{") {
            self.take_while(|c| is_name_char(c) || c == '/');
            self.take_token("}");
        } else if self.take_token("&") {
            self.take_while(|c| is_identifier_char(c) || c == '-');
        } else if !self.take_token("/") {
            self.take_while(is_name_char);
        }
        &self.text[start..self.offset]
    }

    /// Consumes a preprocessor line, and returns its name and argument. A line marker has no name.
    pub fn take_directive(&mut self) -> Option<(&'a str, &'a str)> {
        let mut next = *self;
        next.take_char().filter(|&first| first == '#')?;
        let has_space = !next.take_while(|c| c == ' ' || c == '\t').is_empty();
        let name = next.take_while(|c| c.is_ascii_alphabetic() || c == '-');
        if !(DIRECTIVES.contains(&name) || name.is_empty() && has_space) {
            return None;
        }
        let start = next.offset;
        while next.take_while(|c| c != '\n').trim_end().ends_with('\\') {
            next.take_char();
        }
        *self = next;
        Some((name, self.text[start..self.offset].trim()))
    }
}
