//! A property's value. The accessors give the same result for source and for a blob.

/// An index into `Tree::nodes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId(pub usize);

#[derive(Clone, Debug, PartialEq)]
pub struct Reference {
    /// `&label` or `&{/path}`. A compiled overlay's reference to its own node has `&` and the node's name.
    pub name: String,
    /// `None` if the tree does not contain the node.
    pub target: Option<NodeId>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Number(u32),
    Reference(Reference),
    /// The text of a macro or expression that cannot be evaluated. A macro may stand for several cells.
    Unknown(String),
}

/// One of the comma-separated components of a value.
#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    Cells(Vec<Cell>),
    /// Strings with their terminators, byte strings, `/bits/` arrays and all values of a blob.
    Bytes(Vec<u8>),
    /// A reference outside `<>`, which stands for the node's path.
    Path(Reference),
    /// Source text whose bytes are unknown.
    Unknown(String),
}

/// A boolean property has no parts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Value(pub Vec<Part>);

impl Value {
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let part = (!bytes.is_empty()).then(|| Part::Bytes(bytes.to_vec()));
        Self(Vec::from_iter(part))
    }

    /// Returns `None` if the value contains a reference or anything unknown.
    pub fn to_bytes(&self) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        for part in &self.0 {
            match part {
                Part::Bytes(part) => bytes.extend(part),
                Part::Cells(cells) => {
                    for cell in cells {
                        bytes.extend(cell.to_u32()?.to_be_bytes());
                    }
                }
                Part::Path(_) | Part::Unknown(_) => return None,
            }
        }
        Some(bytes)
    }

    /// Returns `None` if a part is not a whole number of 32-bit cells.
    pub fn to_cells(&self) -> Option<Vec<Cell>> {
        let mut cells = Vec::new();
        for part in &self.0 {
            match part {
                Part::Cells(part) => cells.extend_from_slice(part),
                Part::Bytes(bytes) if bytes.len().is_multiple_of(4) => {
                    let words = bytes.as_chunks().0.iter();
                    cells.extend(words.map(|word| Cell::Number(u32::from_be_bytes(*word))));
                }
                Part::Unknown(text) => cells.push(Cell::Unknown(text.clone())),
                Part::Bytes(_) | Part::Path(_) => return None,
            }
        }
        Some(cells)
    }

    /// Returns the number in cell `index`, unless an unknown cell before it makes the index uncertain.
    pub fn get_u32(&self, index: usize) -> Option<u32> {
        let cells = self.to_cells()?;
        let mut known = cells
            .iter()
            .take_while(|cell| !matches!(cell, Cell::Unknown(_)));
        known.nth(index)?.to_u32()
    }

    /// Returns `None` unless the value is a list of NUL-terminated UTF-8 strings.
    pub fn to_strings(&self) -> Option<Vec<String>> {
        let text = String::from_utf8(self.to_bytes()?).ok()?;
        let strings = text.strip_suffix('\0')?.split('\0');
        Some(strings.map(str::to_owned).collect())
    }

    pub(crate) fn visit_references(&mut self, mut visit: impl FnMut(&mut Reference)) {
        for part in &mut self.0 {
            match part {
                Part::Path(reference) => visit(reference),
                Part::Cells(cells) => {
                    for cell in cells {
                        if let Cell::Reference(reference) = cell {
                            visit(reference);
                        }
                    }
                }
                Part::Bytes(_) | Part::Unknown(_) => {}
            }
        }
    }
}

impl Cell {
    pub fn to_u32(&self) -> Option<u32> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Reference(_) | Self::Unknown(_) => None,
        }
    }
}
