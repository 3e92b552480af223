//! Outside tools and folders that tests need. Rust's test runner cannot skip while it runs, so a
//! test that lacks one prints a `SKIPPED` line and returns. `./dev test` counts it as skipped.

use std::io::Write;
use std::path::PathBuf;
use std::{env, thread};

/// Whether every command is on the path. Under CI, a missing one fails the test.
#[must_use]
pub fn has_tools(commands: &[&str]) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    let is_there = |command: &str| env::split_paths(&path).any(|dir| dir.join(command).is_file());
    let Some(missing) = commands.iter().find(|command| !is_there(command)) else {
        return true;
    };
    let under_ci = env::var_os("CI").is_some_and(|value| !value.is_empty());
    assert!(!under_ci, "{missing} is not installed");
    skip(&format!("{missing} is not installed"));
    false
}

/// The folder of other people's files that a variable such as `PANELSHEET_CORPUS` names.
pub fn folder(variable: &str) -> Option<PathBuf> {
    let Some(folder) = env::var_os(variable).filter(|value| !value.is_empty()) else {
        skip(&format!("{variable} is not set"));
        return None;
    };
    let folder = PathBuf::from(folder);
    assert!(folder.is_dir(), "{variable} does not name a folder");
    Some(folder)
}

fn skip(reason: &str) {
    let test = thread::current().name().unwrap_or_default().to_owned();
    // The runner hides what `println!` writes, but not this.
    let line = format!("\nSKIPPED {test}: {reason}\n");
    std::io::stdout().write_all(line.as_bytes()).unwrap();
}
