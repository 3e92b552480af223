//! Signals whose paths differ only in one number, and the ways to read them as links.

use super::names::{parts, split_scope};
use crate::Lane;
use std::collections::BTreeMap;

/// How many of a path's last numbers may be the one that counts lanes.
const NUMBERS_TRIED: usize = 3;
/// What instruments call their inputs. The numbers of such inputs are not lane numbers.
const INPUT_WORDS: [&str; 8] = ["d", "ch", "chan", "channel", "column", "probe", "dio", "v"];

/// What a signal does, measured against a clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    /// It changes as a data lane does.
    Data,
    /// It never changes.
    Quiet,
    /// It changes at most once a clock. Lanes 0 and 1 do that in a black and white picture.
    Slow,
    /// It carries the clock, or it is the − wire of a pair.
    Companion,
    /// It does not follow this clock.
    Foreign,
}

pub struct Family {
    /// The path in lower case, with `#` for the number.
    pub template: String,
    /// Each member's number and its index in the list of paths, in the order of the numbers.
    pub members: Vec<(u32, usize)>,
}

/// For each link, the index of the signal on each of its four data lanes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Layout {
    pub links: [[Option<usize>; 4]; 2],
    /// Lane 3 may be an unused input. It counts only if it carries data somewhere in the capture.
    pub doubtful_lane: bool,
}

impl Layout {
    pub fn single(lanes: &[usize]) -> Self {
        let link = [0, 1, 2, 3].map(|lane| lanes.get(lane).copied());
        Self {
            links: [link, [None; 4]],
            doubtful_lane: false,
        }
    }

    pub fn is_dual(&self) -> bool {
        self.links[1] != [None; 4]
    }

    /// Returns this layout with the lanes of each link in the opposite order.
    pub fn reverse_lanes(mut self) -> Self {
        for lanes in &mut self.links {
            let lane_count = if lanes[3].is_some() { 4 } else { 3 };
            lanes[..lane_count].reverse();
        }
        self
    }

    /// The signal of a data lane.
    pub fn get(&self, lane: Lane) -> Option<usize> {
        self.links[lane.link() as usize][lane.data_index()?]
    }
}

/// `paths` are in lower case.
pub fn families(paths: &[String]) -> Vec<Family> {
    let mut by_template: BTreeMap<String, Vec<(u32, usize)>> = BTreeMap::new();
    for (index, path) in paths.iter().enumerate() {
        let mut rest = path.as_str();
        for _ in 0..NUMBERS_TRIED {
            let Some(end) = rest.rfind(|c: char| c.is_ascii_digit()) else {
                break;
            };
            rest = rest[..=end].trim_end_matches(|c: char| c.is_ascii_digit());
            if let Ok(number) = path[rest.len()..=end].parse() {
                let template = format!("{rest}#{}", &path[end + 1..]);
                by_template
                    .entry(template)
                    .or_default()
                    .push((number, index));
            }
        }
    }
    let family = |(template, mut members): (String, Vec<(u32, usize)>)| {
        members.sort_unstable();
        members.dedup_by_key(|member| member.0);
        (members.len() >= 3).then_some(Family { template, members })
    };
    by_template.into_iter().filter_map(family).collect()
}

impl Family {
    pub fn is_instrument_inputs(&self) -> bool {
        let name = split_scope(&self.template).1;
        !name.contains('[') && parts(name).iter().all(|part| INPUT_WORDS.contains(part))
    }

    /// The same lanes in another family, if it has those numbers.
    pub fn counterpart(
        &self,
        lanes: [Option<usize>; 4],
        other: &Self,
    ) -> Option<[Option<usize>; 4]> {
        let found = lanes.map(|lane| {
            let &(number, _) = self.members.iter().find(|member| Some(member.1) == lane)?;
            Some(other.members.iter().find(|member| member.0 == number)?.1)
        });
        (found.map(|lane| lane.is_some()) == lanes.map(|lane| lane.is_some())).then_some(found)
    }

    /// The ways to read the members as lanes, the likeliest first. `activity` is for each member.
    pub fn layouts(&self, activity: &[Activity]) -> Vec<Layout> {
        let members = self.members.iter().zip(activity);
        let lanes: Vec<_> = members
            .filter(|(_, activity)| **activity != Activity::Companion)
            .map(|(&(number, index), &activity)| (number, index, activity))
            .collect();
        let is_data = |lane: &(u32, usize, Activity)| lane.2 == Activity::Data;
        let (Some(first), Some(last)) = (
            lanes.iter().position(is_data),
            lanes.iter().rposition(is_data),
        ) else {
            return Vec::new();
        };
        let are_inputs = self.is_instrument_inputs();
        if !are_inputs && lanes.len() == self.members.len() && self.lacks_a_lane() {
            let lane = |number| Some(lanes.iter().find(|lane| lane.0 == number)?.1);
            let links = [[0, 1, 2, 3].map(lane), [None; 4]];
            return vec![Layout {
                links,
                doubtful_lane: false,
            }];
        }

        let may_skip = are_inputs || lanes.len() > 4;
        let starts = if may_skip {
            first.saturating_sub(2)..=first
        } else {
            0..=0
        };
        let mut layouts = Vec::new();
        for start in starts {
            for (links, width) in [(1, 4), (1, 3), (2, 4), (2, 3)] {
                let used = start..start + links * width;
                let Some(taken) = lanes.get(used.clone()).filter(|_| last < used.end) else {
                    continue;
                };
                let can_be_lane = |(place, lane): (usize, &(u32, usize, Activity))| match lane.2 {
                    Activity::Slow => place % width < 2,
                    activity => activity != Activity::Foreign,
                };
                if !taken.iter().enumerate().all(can_be_lane) || links == 2 && last < start + width
                {
                    continue;
                }
                let mut layout = Layout::default();
                for (link, lanes) in layout.links.iter_mut().zip(taken.chunks(width)) {
                    *link = [0, 1, 2, 3].map(|lane| Some(lanes.get(lane)?.1));
                }
                let stands_apart = width == 4 && taken[3].0 - taken[2].0 > 1;
                layout.doubtful_lane = taken.len() < lanes.len() || are_inputs && stands_apart;
                let silent_controls = taken.chunks(width).filter(|link| !is_data(&link[2]));
                layouts.push((silent_controls.count(), layout));
            }
        }
        layouts.sort_by_key(|layout| layout.0);
        layouts.into_iter().map(|layout| layout.1).collect()
    }

    /// The numbers are lane numbers, and one before the last is missing.
    fn lacks_a_lane(&self) -> bool {
        let numbers: Vec<_> = self.members.iter().map(|member| member.0).collect();
        let has_our_names = matches!(split_scope(&self.template).1, "o#" | "e#");
        matches!(numbers[..], [0, _, 3]) || has_our_names && numbers == [1, 2, 3]
    }
}
