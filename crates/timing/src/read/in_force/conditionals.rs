//! Applies `#if`, `#elif` and `#else`. Where the source does not decide a condition, it is built
//! once for each branch. Every build is one that a compiler could make, so branches never mix.

use super::condition::Evaluator;
use super::{GAP, directive};
use crate::read::expression::Defines;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

const MAX_BUILDS: usize = 256;
/// All builds together read at most this much text.
const MAX_BUILT_BYTES: usize = 16 << 20;
const MAX_WAITING: usize = 4096;

pub struct Build {
    pub text: String,
    /// The undecided terms that this build takes as true.
    pub assumed: Vec<String>,
    /// The lines of the undecided branches that it takes. Builds are sorted by this.
    branches: Vec<usize>,
}

pub(super) struct Builds {
    pub builds: Vec<Build>,
    /// The lines that are in no build.
    pub never_used: String,
    pub is_cut_short: bool,
}

/// One `#if` with its `#elif`s and `#else`.
#[derive(Default)]
struct Group {
    line: usize,
    is_reached: bool,
    /// The line of the branch that was taken.
    taken: Option<usize>,
    is_active: bool,
    /// The line of each branch. Where there is no `#else`, the last line stands for it.
    branches: Vec<usize>,
    has_else: bool,
    unknowns: Vec<String>,
}

struct Explorer<'a> {
    lines: Vec<&'a str>,
    is_used: Vec<bool>,
    /// For the line of each undecided `#if`, the branches that no build has taken yet.
    untaken: BTreeMap<usize, BTreeSet<usize>>,
    /// The line of an `#if`, and assumptions that may reach another of its branches.
    waiting: VecDeque<(usize, Vec<String>)>,
}

pub(super) fn builds(text: &str) -> Builds {
    let lines: Vec<&str> = text.lines().collect();
    let mut explorer = Explorer {
        is_used: vec![false; lines.len()],
        lines,
        untaken: BTreeMap::new(),
        waiting: VecDeque::new(),
    };
    let max_builds = MAX_BUILDS.min(MAX_BUILT_BYTES / text.len().max(1));
    let mut builds = vec![explorer.build(Vec::new())];
    let mut is_cut_short = false;
    while let Some((group, assumed)) = explorer.waiting.pop_front() {
        let is_built = builds.iter().any(|build| build.assumed == assumed);
        if is_built || explorer.untaken[&group].is_empty() {
            continue;
        }
        if builds.len() >= max_builds {
            is_cut_short = true;
            break;
        }
        builds.push(explorer.build(assumed));
    }
    builds.sort_by(|a, b| a.branches.cmp(&b.branches));
    let lines = explorer.lines.iter().zip(&explorer.is_used);
    let unused = lines.flat_map(|(line, is_used)| [if *is_used { "" } else { *line }, "\n"]);
    Builds {
        builds,
        never_used: unused.collect(),
        is_cut_short,
    }
}

impl Explorer<'_> {
    fn build(&mut self, assumed: Vec<String>) -> Build {
        let mut build = Build {
            text: String::new(),
            assumed,
            branches: Vec::new(),
        };
        let mut defines = Defines::default();
        let mut open: Vec<Group> = Vec::new();
        for number in 0..self.lines.len() {
            let line = self.lines[number];
            let is_active = open.last().is_none_or(|group| group.is_active);
            match directive(line) {
                Some(("endif", _)) if !open.is_empty() => {
                    self.close(open.split_off(open.len() - 1), number, &mut build);
                }
                // The `#if` was not pasted, so the lines above belong to an unknown branch.
                Some(("elif" | "else", _)) if open.is_empty() => build.text.push(GAP),
                Some((name @ ("if" | "ifdef" | "ifndef" | "elif" | "else"), argument)) => {
                    if name.starts_with("if") {
                        open.push(Group {
                            line: number,
                            is_reached: is_active,
                            ..Group::default()
                        });
                    }
                    let group = open.last_mut().expect("a group is open");
                    let mut evaluator = Evaluator {
                        defines: &defines,
                        assumed: &build.assumed,
                        unknowns: &mut group.unknowns,
                    };
                    let is_candidate = group.is_reached && group.taken.is_none();
                    group.is_active = is_candidate
                        && match name {
                            "ifdef" => evaluator.is_defined(argument),
                            "ifndef" if self.is_guard(number, argument) => {
                                defines.is_defined(argument) != Some(true)
                            }
                            "ifndef" => !evaluator.is_defined(argument),
                            "else" => true,
                            _ => evaluator.holds(argument),
                        };
                    group.taken = group.taken.or(group.is_active.then_some(number));
                    group.has_else |= name == "else";
                    group.branches.push(number);
                }
                _ if is_active || line.starts_with(GAP) => {
                    if line.starts_with(GAP) {
                        self.close(std::mem::take(&mut open), number, &mut build);
                    }
                    defines.apply(line);
                    build.text.push_str(line);
                    self.is_used[number] = true;
                }
                _ => {}
            }
            build.text.push('\n');
        }
        self.close(open, self.lines.len(), &mut build);
        build.branches.sort_unstable();
        build
    }

    /// Whether `#ifndef NAME` is followed by `#define NAME`, as in a header's guard or a default.
    fn is_guard(&self, number: usize, name: &str) -> bool {
        let next = self.lines[number + 1..]
            .iter()
            .find(|line| !line.trim().is_empty());
        let defined = next.and_then(|line| directive(line));
        defined.is_some_and(|(kind, rest)| kind == "define" && rest.split(' ').next() == Some(name))
    }

    /// Records which branch each undecided group took, and plans builds for its other branches.
    fn close(&mut self, groups: Vec<Group>, last_line: usize, build: &mut Build) {
        for mut group in groups
            .into_iter()
            .filter(|group| !group.unknowns.is_empty())
        {
            group
                .branches
                .extend((!group.has_else).then_some(last_line));
            let taken = group.taken.unwrap_or(last_line);
            build.branches.push(taken);
            let untaken = self.untaken.entry(group.line);
            let untaken = untaken.or_insert_with(|| group.branches.into_iter().collect());
            untaken.remove(&taken);
            for term in group.unknowns {
                let is_new = !untaken.is_empty() && !build.assumed.contains(&term);
                if is_new && self.waiting.len() < MAX_WAITING {
                    let mut assumed = build.assumed.clone();
                    assumed.push(term);
                    assumed.sort_unstable();
                    self.waiting.push_back((group.line, assumed));
                }
            }
        }
    }
}
