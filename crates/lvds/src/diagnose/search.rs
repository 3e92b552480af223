//! Tries each way to lay a capture on a picture, and keeps the one that needs the fewest faults.

use super::difference::{self, Comparison};
use super::evidence::{Evidence, Explanation};
use super::lines::{self, Line};
use super::placement::{self, Stretch};
use super::plane::{Meant, Received};
use super::{Diagnosis, LOSSY_TOLERANCE, Words, report};
use crate::faults::wiring::{Slot, Source, Stage, Wiring};
use crate::faults::{Fault, LinkDelay};
use crate::mapping::{CLOCK_WORD, SHORT_CLOCK_WORD};
use crate::{Format, Link, Picture, bits};
use panelsheet_spec::Mapping;

pub struct Search {
    panel: Format,
    received: Received,
    is_bus: bool,
    first_frame: u32,
    /// Whether each link's clock lane carries a clock.
    has_clock: [bool; 2],
}

/// The best placement of the capture on one picture.
pub struct Attempt {
    /// With the picture's size, and the number of links that the source used.
    pub format: Format,
    pub single_link_source: bool,
    /// Empty if nothing explains the capture. A sound capture has one explanation, with no faults.
    pub explanations: Vec<Explanation>,
    pub comparison: Comparison,
    pub difference: Picture,
    /// Lines of the capture that lie below the picture's last row.
    pub extra_lines: usize,
    /// Rows at the bottom of the picture that the first frame lacks.
    pub missing_rows: usize,
    /// Whether the colours change within some captured line.
    pub has_detail: bool,
    /// What wrong slots carry, where nothing explains the capture.
    pub traced_bits: Vec<String>,
    /// The faults in DE, where nothing explains the capture.
    pub control: Option<Diagnosis>,
    /// The picture is the fitted form of the user's picture.
    pub is_fitted: bool,
    /// The pixels were compared with [`LOSSY_TOLERANCE`].
    pub is_approximate: bool,
}

impl Attempt {
    /// Whether the capture has every row of the picture, and no more.
    pub fn has_picture_size(&self) -> bool {
        self.extra_lines == 0 && self.comparison.rows == (0, self.format.height - 1)
    }

    /// Lower is better.
    pub fn rank(&self) -> (bool, bool, usize, u32) {
        let faults = self.explanations.first().map_or(usize::MAX, Vec::len);
        (
            self.explanations.is_empty(),
            self.extra_lines + self.missing_rows > 0,
            faults,
            self.comparison.wrong_pixels,
        )
    }
}

impl Search {
    pub fn new(panel: &Format, words: Words) -> Self {
        let (mut panel, mut received) = (*panel, Received::new(words.lanes, words.clocks));
        // Under JEIDA, lane 3 holds exactly the bits that a 6-bit bus or panel lacks.
        if let Some(mapping) = words.bus_mapping {
            if mapping == Mapping::Vesa24 {
                received = received.into_jeida();
            }
            panel.mirror = false;
            if panel.mapping == Mapping::Vesa24 {
                panel.mapping = Mapping::Jeida24;
            }
        }
        Self {
            panel,
            received,
            is_bus: words.bus_mapping.is_some(),
            first_frame: words.first_frame,
            has_clock: Link::ALL.map(|link| {
                let first_word = bits::word(words.lanes.get(link.clock()).unwrap_or_default(), 0);
                [CLOCK_WORD, SHORT_CLOCK_WORD].contains(&first_word)
            }),
        }
    }

    /// Looks for explanations of at most `most` faults. `None` if no line has the picture's width.
    pub fn attempt(&self, picture: &Picture, most: usize, is_lossy: bool) -> Option<Attempt> {
        let mut best: Option<Attempt> = None;
        for format in self.formats(picture.width, picture.height) {
            let framings = lines::candidates(&self.received, &format);
            if framings.is_empty() {
                continue;
            }
            let meant = Meant::new(picture, format.links as usize);
            let suspects = self.suspects(&format);
            for lines in &framings {
                for placement in placement::candidates(
                    &self.received,
                    &meant,
                    &format,
                    lines,
                    self.first_frame,
                    is_lossy,
                ) {
                    let most = match best.as_ref().and_then(|best| best.explanations.first()) {
                        Some(faults) if faults.is_empty() => return best,
                        Some(faults) => faults.len() - 1,
                        None => most,
                    };
                    let evidence = Evidence::new(
                        &self.received,
                        Some(&meant),
                        format,
                        lines,
                        placement.stretches,
                    );
                    let found = evidence.explain(&suspects, most);
                    let is_exact = found.first().is_some_and(Vec::is_empty);
                    let approximate = (is_lossy && !is_exact)
                        .then(|| self.match_within_tolerance(&evidence, &meant, picture))
                        .flatten();
                    let attempt = approximate.or_else(|| {
                        let is_approximate = is_lossy && found.is_empty();
                        (best.is_none() || !found.is_empty()).then(|| {
                            self.describe(&evidence, &meant, picture, found, is_approximate)
                        })
                    });
                    if let Some(attempt) = attempt {
                        best = Some(Attempt {
                            extra_lines: placement.extra_lines,
                            missing_rows: placement.missing_rows,
                            ..attempt
                        });
                    }
                }
            }
        }
        best
    }

    /// Returns an attempt without faults if DE is right and every level is within the tolerance.
    fn match_within_tolerance(
        &self,
        evidence: &Evidence,
        meant: &Meant,
        picture: &Picture,
    ) -> Option<Attempt> {
        if !evidence.has_right_controls() || difference::has_stuck_bit(evidence, meant) {
            return None;
        }
        let attempt = self.describe(evidence, meant, picture, vec![Vec::new()], true);
        (attempt.comparison.wrong_pixels == 0).then_some(attempt)
    }

    fn describe(
        &self,
        evidence: &Evidence,
        meant: &Meant,
        picture: &Picture,
        explanations: Vec<Explanation>,
        is_approximate: bool,
    ) -> Attempt {
        // The tolerance would hide a stuck low bit.
        let is_approximate = is_approximate && !difference::has_stuck_bit(evidence, meant);
        let tolerance = if is_approximate { LOSSY_TOLERANCE } else { 0 };
        let (comparison, difference) = difference::compare(evidence, meant, picture, tolerance);
        let changes = |slot| {
            let plane = self.received.plane(slot);
            let mut parts = evidence.stretches.iter();
            parts.any(|part| plane.fingerprint(part.clocks.clone()).is_some())
        };
        Attempt {
            format: evidence.format,
            single_link_source: self.lacks_a_link(&evidence.format),
            traced_bits: match explanations.is_empty() {
                true => difference::trace_bits(evidence),
                false => Vec::new(),
            },
            explanations,
            comparison,
            difference,
            extra_lines: 0,
            missing_rows: 0,
            has_detail: Slot::all(&evidence.format).any(changes),
            control: None,
            is_fitted: false,
            is_approximate,
        }
    }

    /// The faults that DE and the constant slots show by themselves, whatever the picture is.
    pub fn control_faults(&self) -> Diagnosis {
        let formats = self.formats(self.panel.width, self.panel.height);
        let explained = formats.filter_map(|format| Some((format, self.explain_controls(format)?)));
        let Some((format, mut found)) = explained.min_by_key(|(_, found)| found[0].len()) else {
            let faults = [self.list_crossed_clocks(), self.dead_control_lanes()].concat();
            return report::of_faults(&self.panel, false, vec![faults]);
        };
        // If a whole link is low, the link is dead, and not only its lane 2.
        let low_slots = |faults: &Explanation| {
            let wiring = Wiring::new(&format, faults);
            let slots = Slot::all(&format);
            slots
                .filter(|&slot| wiring.get(slot).source == Source::Low)
                .count()
        };
        let most = found.iter().map(low_slots).max();
        found.retain(|faults| Some(low_slots(faults)) == most);
        for fault in self.list_crossed_clocks() {
            for faults in found.iter_mut().filter(|faults| !faults.contains(&fault)) {
                faults.push(fault);
            }
        }
        report::of_faults(&format, self.lacks_a_link(&format), found)
    }

    /// The data lanes that repeat the clock's word throughout, while their link's clock lane does not.
    fn list_crossed_clocks(&self) -> Explanation {
        let clocks = 0..self.received.clocks;
        let is_certain = |&fault: &Fault| {
            let Fault::CrossedClock(lane) = fault else {
                return false;
            };
            let wiring = Wiring::new(&self.panel, &[fault]);
            let mut slots = Slot::all(&self.panel).filter(|slot| slot.lane() == lane);
            !self.has_clock[lane.link() as usize]
                && !clocks.is_empty()
                && slots.all(|slot| {
                    self.received
                        .plane(slot)
                        .stays(clocks.clone(), wiring.get(slot).inverted)
                })
        };
        Fault::all(&self.panel)
            .into_iter()
            .filter(is_certain)
            .collect()
    }

    /// With no picture to compare, only a line of the full width shows that a bit is DE.
    fn explain_controls(&self, format: Format) -> Option<Vec<Explanation>> {
        let suspects = self.suspects(&format);
        let explain = |lines: &Vec<Line>| {
            let stretch = |line| Stretch::new(line, 0, &format, self.received.clocks);
            let stretches = lines.iter().map(stretch).collect();
            Evidence::new(&self.received, None, format, lines, stretches).explain(&suspects, 2)
        };
        let is_whole = |line: &Line| line.active.len() == format.h_active() as usize;
        (lines::candidates(&self.received, &format).iter())
            .filter(|lines| lines.iter().any(is_whole))
            .map(explain)
            .filter(|found| !found.is_empty())
            .min_by_key(|found| found[0].len())
    }

    /// With no lines at all, the capture may hold only blanking. So a low lane 2 is blamed only if
    /// its link carries data, and silent links only if they are silent for over half a frame.
    fn dead_control_lanes(&self) -> Explanation {
        let whole = 0..self.received.clocks;
        let planes =
            |link, lane| (0..7).map(move |at| self.received.plane(Slot::new(link, lane, at)));
        let is_low = |link, lane| planes(link, lane).all(|plane| plane.stays(whole.clone(), false));
        let changes =
            |link| planes(link, 0).any(|plane| plane.fingerprint(whole.clone()).is_some());
        let is_long = whole.len() > self.panel.words() / 2;
        let is_silent =
            |link| is_long && self.panel.links == 2 && (0..4).all(|lane| is_low(link, lane));
        let all_silent = Link::ALL.into_iter().all(is_silent);
        let fault = |&link: &Link| match all_silent {
            true => Some(Fault::DeadLink(link)),
            false => (is_low(link, 2) && changes(link)).then(|| Fault::Dead(link.control())),
        };
        let links = self.panel.used_links().iter().filter(|_| !self.is_bus);
        links.filter_map(fault).collect()
    }

    /// The source may use another number of links than the panel does.
    fn formats(&self, width: u32, height: u32) -> impl Iterator<Item = Format> {
        let mut even_planes = self.received.lanes().skip(Link::Odd.data().len()).flatten();
        let uses_even = even_planes.any(|plane| !plane.stays(0..self.received.clocks, false));
        let counts = match (self.panel.links, uses_even) {
            (2, false) if !self.is_bus => &[2, 1][..],
            (_, false) => &[1],
            (1, true) => &[1, 2],
            (_, true) => &[2, 1],
        };
        let counts = counts
            .iter()
            .filter(move |&&links| width.is_multiple_of(links));
        counts.map(move |&links| Format {
            width,
            height,
            links,
            ..self.panel
        })
    }

    fn lacks_a_link(&self, format: &Format) -> bool {
        !self.is_bus && format.links < self.panel.links
    }

    fn suspects(&self, format: &Format) -> Vec<Fault> {
        let is_possible = |fault: &Fault| match fault {
            Fault::None | Fault::SingleLinkSource => false,
            Fault::SixBitSource | Fault::SwappedLinks => true,
            Fault::LateLink(_, LinkDelay::ColourBits) => true,
            Fault::CrossedClock(lane) => !self.has_clock[lane.link() as usize],
            _ => !self.is_bus || fault.stage() <= Stage::Input,
        };
        let forms = Fault::all(format).into_iter().flat_map(Fault::list_forms);
        (forms.chain(Fault::list_link_clock_shifts(format)))
            .filter(is_possible)
            .collect()
    }
}
