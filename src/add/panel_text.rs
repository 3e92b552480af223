//! What the page needs to know about the text of a panel file, which may be half edited.

use panelsheet_host::Families;
use std::collections::HashSet;

/// Returns the string value of a top-level `key`.
pub fn find_top_level_value<'a>(file: &'a str, key: &str) -> Option<&'a str> {
    const QUOTES: [char; 2] = ['"', '\''];
    let lines = file.lines().map(str::trim);
    let (_, value) = (lines.take_while(|line| !line.starts_with('[')))
        .filter_map(|line| line.split_once('='))
        .find(|(name, _)| name.trim().trim_matches(QUOTES) == key)?;
    value.split(QUOTES).find(|part| !part.trim().is_empty())
}

/// Returns the entry of `families` that `file` names, if any.
pub fn select_family(file: &str, families: &Families) -> Families {
    let family = find_top_level_value(file, "family").and_then(|name| families.get_key_value(name));
    (family.into_iter())
        .map(|(name, text)| (name.clone(), text.clone()))
        .collect()
}

/// Returns the lines of `old_file` that `new_file` lacks, each group below its table header.
pub fn list_lost_lines<'a>(old_file: &'a str, new_file: &str) -> Vec<&'a str> {
    let kept: HashSet<_> = list_lines(new_file).collect();
    let mut lost = Vec::new();
    let mut last_header = "";
    for (header, line) in list_lines(old_file).filter(|entry| !kept.contains(entry)) {
        if std::mem::replace(&mut last_header, header) != header {
            lost.push(header);
        }
        lost.push(line);
    }
    lost
}

/// Yields each line that holds a value, with the header of its table.
fn list_lines(file: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut header = "";
    file.lines().filter_map(move |raw_line| {
        let line = raw_line.trim();
        if raw_line.starts_with('[') {
            header = line;
            return None;
        }
        (!line.is_empty() && !line.starts_with('#')).then_some((header, line))
    })
}
