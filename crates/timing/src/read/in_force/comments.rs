//! Removes the comments of C, device trees, shell scripts and configuration files.

use super::{Divided, GAP, directive};
use crate::read::words::has;

pub(super) fn remove(text: &str) -> Divided {
    let mut slashed = Divided::default();
    for piece in text.split_inclusive(GAP) {
        remove_slash_comments(piece, &mut slashed);
    }
    let syntax = Syntax {
        has_conditionals: text.contains("endif"),
        is_fex: text.contains("[lcd"),
    };
    let mut divided = Divided::default();
    for (line, slash_comment) in slashed.kept.lines().zip(slashed.aside.lines()) {
        let (code, comment) = line.split_at(syntax.comment_start(line).unwrap_or(line.len()));
        let comment = comment.trim_start_matches(['#', ';']);
        divided.push_line(code, &[comment, slash_comment].join(" "));
    }
    divided
}

fn remove_slash_comments(text: &str, out: &mut Divided) {
    let mut push = |code: &str, comment: &str| {
        out.kept.push_str(code);
        out.aside.extend(code.matches('\n'));
        if !comment.is_empty() {
            out.kept.push(' ');
            out.kept.extend(comment.matches('\n'));
            out.aside.extend([comment.trim_matches(['/', '*']), " "]);
        }
    };
    let last_close = text.rfind("*/").unwrap_or(0);
    let (mut copied, mut at) = (0, 0);
    while let Some(slash) = text[at..].find('/').map(|found| at + found) {
        let (before, rest) = text.split_at(slash);
        let is_url = before.ends_with(':');
        // As in /sys/class/drm/*/edid.
        let is_path =
            rest.starts_with("/*/") && before.ends_with(|c: char| c.is_ascii_alphanumeric());
        let length = if rest.starts_with("//") && !is_url {
            rest.find(['\n', GAP]).unwrap_or(rest.len())
        } else if rest.starts_with("/*") && !is_path && slash + 2 <= last_close {
            rest[2..].find("*/").map_or(rest.len(), |close| close + 4)
        } else {
            at = slash + 1;
            continue;
        };
        push(&text[copied..slash], &rest[..length]);
        at = slash + length;
        copied = at;
    }
    push(&text[copied..], "");
}

struct Syntax {
    has_conditionals: bool,
    /// In Allwinner's fex files, `;` starts a comment.
    is_fex: bool,
}

impl Syntax {
    /// Where a comment that starts with `#` or `;` begins.
    fn comment_start(&self, line: &str) -> Option<usize> {
        let code = line.trim_start();
        let is_fex_line = self.is_fex && !line.contains('<');
        if code.starts_with(';') && !code.contains('}') || is_fex_line && line.contains(';') {
            return line.find(';');
        }
        // A shell comment can also begin "# if" or "# define".
        if directive(line).is_some() && (self.has_conditionals || !code.starts_with("# ")) {
            return None;
        }
        let mut marks = line.match_indices('#').map(|(at, _)| at).take(8);
        marks.find(|&at| {
            let (before, after) = (&line[..at], &line[at + 1..]);
            let word = after.split([' ', '=']).next().unwrap_or_default();
            // modetest numbers its rows `#0`, and device trees have `#address-cells`.
            let is_name = word.parse::<u8>().is_ok() || has(word, "-cells");
            (before.is_empty() || before.ends_with([' ', ';'])) && !is_name && !is_prompt(before)
        })
    }
}

/// Whether this text, followed by `#`, is root's prompt, as in `/ # fbset`.
fn is_prompt(text: &str) -> bool {
    let is_short = text.split_whitespace().nth(2).is_none();
    is_short && text.contains(['/', '~', '@']) && !text.contains(['=', '{', ';'])
}
