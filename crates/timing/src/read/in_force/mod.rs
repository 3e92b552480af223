//! Reduces a source to the text that is in force, before any reader sees it.
//! Every step keeps the line breaks, so line numbers still match the input.

mod comments;
mod condition;
mod conditionals;
mod patch;
mod wraps;

pub use conditionals::Build;
pub use wraps::unwrapped;

/// Marks a place where lines are missing, such as the start of a patch's hunk.
/// A timing never continues across it.
pub const GAP: char = panelsheet_devicetree::GAP;

/// Why a part of the source is not in force.
#[derive(Clone, Copy, PartialEq)]
pub enum Reason {
    RemovedByPatch,
    Comment,
    SwitchedOff,
}

impl Reason {
    /// Completes the sentence "Line 5 holds timing values, but …".
    pub fn clause(self) -> &'static str {
        match self {
            Self::RemovedByPatch => "the patch removes them",
            Self::Comment => "they are commented out",
            Self::SwitchedOff => "an #if switches them off",
        }
    }
}

pub struct InForce {
    /// One text, or one for each `#if` branch that the source leaves undecided.
    pub builds: Vec<Build>,
    /// There were more undecided branches than could be read.
    pub is_cut_short: bool,
    pub set_aside: [(Reason, String); 3],
}

pub fn reduce(text: &str) -> InForce {
    let patched = patch::new_side(text);
    let uncommented = comments::remove(&patched.kept);
    let built = conditionals::builds(&uncommented.kept);
    InForce {
        builds: built.builds,
        is_cut_short: built.is_cut_short,
        set_aside: [
            (Reason::RemovedByPatch, patched.aside),
            (Reason::Comment, uncommented.aside),
            (Reason::SwitchedOff, built.never_used),
        ],
    }
}

/// A text divided in two. Both parts have all of its line breaks.
#[derive(Default)]
struct Divided {
    kept: String,
    aside: String,
}

impl Divided {
    fn push_line(&mut self, kept: &str, aside: &str) {
        self.kept.extend([kept, "\n"]);
        self.aside.extend([aside, "\n"]);
    }
}

/// The name and the argument of a line such as `#ifdef WIDE` or `# endif`.
pub fn directive(line: &str) -> Option<(&str, &str)> {
    const NAMES: [&str; 8] = [
        "define", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif",
    ];
    let rest = line.trim_start().strip_prefix('#')?.trim_start();
    let end = rest.find(|c| !super::words::is_word_char(c));
    let (name, argument) = rest.split_at(end.unwrap_or(rest.len()));
    NAMES.contains(&name).then_some((name, argument.trim()))
}
