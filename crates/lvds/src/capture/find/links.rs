//! Tries sets of signals as the lanes of one or two links. Serial lanes and words share this.

use super::families::{Activity, Family, Layout};
use super::names::{Kinship, depth, link_pair, split_scope};
use crate::capture::de::{self, Words};
use crate::capture::sample::{LinkOrder, Sampled};
use crate::{Lane, Link};

/// Each trial reads the whole window, so a search makes only this many.
pub const MOST_TRIALS: usize = 24;
const MOST_PARTNERS: usize = 6;
/// DE has been seen for long enough to trust the lanes that were found with it.
const CONVINCING_CLOCKS: usize = 256;

/// What the lanes of a trial carry. The best comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// DE is in its place.
    Convincing,
    /// DE is in its place, but only a little of it was seen.
    Brief,
    /// Something repeats by line, but not where DE belongs.
    Misplaced,
    Nothing,
}

impl Evidence {
    pub fn of(sampled: Option<&Sampled>) -> Self {
        match sampled.and_then(|sampled| de::find(&sampled.words(), false)) {
            None => Self::Nothing,
            Some(found) if !found.de.is_in_place(false) => Self::Misplaced,
            Some(found) if found.active_clocks < CONVINCING_CLOCKS => Self::Brief,
            Some(_) => Self::Convincing,
        }
    }
}

/// Signals that could be lanes, seen against one clock.
pub trait Candidates {
    fn activity(&self, index: usize) -> Activity;
    /// Whether one signal is the − wire of the other.
    fn are_opposite(&self, a: usize, b: usize) -> bool;
    /// Whether both signals are aliases of one net.
    fn is_same_net(&self, a: usize, b: usize) -> bool;
    /// Whether the link of this family has a clock of its own beside that of another link.
    fn has_two_clocks(&self) -> bool;
    fn sample(&self, layout: &Layout) -> Option<Sampled>;

    fn layouts(&self, family: &Family) -> Vec<Layout> {
        let indexes = family.members.iter().map(|member| member.1);
        let mut activity: Vec<_> = indexes.map(|index| self.activity(index)).collect();
        // Pairs on numbered inputs show as neighbours that are always opposite.
        let is_pair = |at: usize| {
            activity[at..at + 2] == [Activity::Data; 2]
                && self.are_opposite(family.members[at].1, family.members[at + 1].1)
        };
        let starts: Vec<_> = (0..activity.len() - 1).filter(|&at| is_pair(at)).collect();
        if starts.len() >= 3 {
            for at in starts {
                activity[at + 1] = Activity::Companion;
            }
        }
        family.layouts(&activity)
    }
}

/// Adds the other link to a layout of one link, if some family carries it. Also returns how it was
/// identified. An identical second instance is not added if one link already has `expected_width` pixels.
pub fn add_partner(
    candidates: &impl Candidates,
    layout: Layout,
    family: &Family,
    families: &[Family],
    expected_width: Option<u32>,
) -> (Layout, LinkOrder) {
    if layout.is_dual() {
        return (layout, LinkOrder::Assumed);
    }
    let own = layout.links[0];
    let (scope, name) = split_scope(&family.template);
    let mut partners: Vec<_> = (families.iter())
        .filter(|other| other.template != family.template)
        .filter(|other| other.members.len().abs_diff(family.members.len()) <= 1)
        .filter_map(|other| {
            let pair = link_pair(&family.template, &other.template);
            let lanes = family.counterpart(own, other)?;
            let is_alias = own.iter().zip(lanes).all(|(own, other)| {
                own.zip(other)
                    .is_none_or(|(a, b)| candidates.is_same_net(a, b))
            });
            let is_peer = !is_alias && depth(&other.template) == depth(&family.template);
            (pair.is_some() || is_peer).then_some((pair, split_scope(&other.template), lanes))
        })
        .collect();
    partners.sort_by_cached_key(|&(pair, (other_scope, _), lanes)| {
        // The unused bits of the lanes' own vectors are named like a second link too.
        let is_idle =
            (lanes.iter().flatten()).all(|&lane| candidates.activity(lane) != Activity::Data);
        (
            pair.is_none(),
            pair.map(|pair| pair.0),
            is_idle,
            other_scope != scope,
        )
    });

    let mut trials = 0..MOST_PARTNERS;
    let mut identical_instance = None;
    for (pair, (other_scope, other_name), lanes) in partners {
        let activity = lanes.map(|lane| lane.map(|index| candidates.activity(index)));
        let has = |wanted| activity.contains(&Some(wanted));
        let is_bus = has(Activity::Foreign) || activity[2..].contains(&Some(Activity::Slow));
        let is_minus = (own[2].zip(lanes[2])).is_some_and(|(a, b)| candidates.are_opposite(a, b));
        let is_first = pair.map_or(own < lanes, |pair| pair.1);
        let both = Layout {
            links: if is_first { [own, lanes] } else { [lanes, own] },
            ..layout
        };
        let is_partner = match pair {
            _ if is_bus => false,
            // A link that is named as one is taken even if it is dead or inverted.
            Some((Kinship::Named, _)) => true,
            Some(_) if candidates.has_two_clocks() => true,
            _ if is_minus || !has(Activity::Data) || trials.next().is_none() => false,
            _ => candidates.sample(&both).is_some_and(|sampled| {
                let words = sampled.words();
                let is_too_narrow = |de: de::Candidate| Some(de.length as u32) != expected_width;
                if other_name == name
                    && words.has_identical_links()
                    && de::find(&words, false).is_some_and(is_too_narrow)
                {
                    identical_instance.get_or_insert(both);
                }
                let is_distinct = || {
                    if other_scope == scope {
                        !words.has_identical_links()
                    } else {
                        have_distinct_lanes(&words)
                    }
                };
                share_de(&words) && (pair.is_some() || is_distinct())
            }),
        };
        if is_partner {
            return (both, pair.map_or(LinkOrder::Assumed, |_| LinkOrder::Named));
        }
    }
    identical_instance.map_or((layout, LinkOrder::Named), |both| {
        (both, LinkOrder::PossibleCopy)
    })
}

fn share_de(words: &Words) -> bool {
    let de = |lane, clock| words.word(lane, clock) >> 6;
    (0..words.clocks).all(|clock| de(Lane::O2, clock) == de(Lane::E2, clock))
}

/// Whether each link has a changing lane that the other lacks. A receiver's copy of a link has
/// none, even if a cable crosses, inverts or cuts its lanes.
fn have_distinct_lanes(words: &Words) -> bool {
    let is_constant =
        |read: &dyn Fn(usize) -> u8| (1..words.clocks).all(|clock| read(clock) == read(0));
    let has_distinct_lane = |own: Link, other: Link| {
        own.data().into_iter().any(|lane| {
            let is_copy =
                |source| is_constant(&|clock| words.word(lane, clock) ^ words.word(source, clock));
            !is_constant(&|clock| words.word(lane, clock)) && !other.data().into_iter().any(is_copy)
        })
    };
    has_distinct_lane(Link::Odd, Link::Even) && has_distinct_lane(Link::Even, Link::Odd)
}
