//! Finds the timing within spec that is nearest to typical, or says which limits conflict.

use super::clocks::{self, ClockChoice};
use super::limits::SLACK;
use super::region::{UNKNOWN_REACH, h_totals, v_totals};
use super::search::{Aim, nearest};
use super::want::is_multiple;
use super::wording::{from_to, links};
use super::{
    LinkTiming, Span, TimingError, Want, clocks_at, frame_rates_at, is_region_known, legal_region,
};
use panelsheet_base::number::show;
use panelsheet_spec::{Panel, Range};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SolveError {
    #[error(transparent)]
    Unusable(#[from] TimingError),
    #[error("There is no such timing within spec. {0}")]
    Collision(String),
}

pub fn solve(panel: &Panel, want: &Want) -> Result<LinkTiming, SolveError> {
    check_each_wish(panel, want)?;
    let best = if want.has_clock_choices() {
        let choices = clocks::ranked_choices(panel, want).into_iter();
        let best = choices.reduce(|best, other| if other.0 < best.0 { other } else { best });
        best.map(|(_, choice)| choice.timing)
    } else {
        nearest(panel, want, Aim::near(panel, &LinkTiming::typical(panel)))
    };
    best.ok_or_else(|| SolveError::Collision(collision(panel, want)))
}

/// Each clock of the parent or the list that gives a timing within spec, the slowest first.
pub fn clock_choices(panel: &Panel, want: &Want) -> Result<Vec<ClockChoice>, SolveError> {
    check_each_wish(panel, want)?;
    if !want.has_clock_choices() {
        return Err(TimingError::NoClocks.into());
    }
    let choices = clocks::ranked_choices(panel, want);
    if choices.is_empty() {
        return Err(SolveError::Collision(collision(panel, want)));
    }
    Ok(choices.into_iter().map(|(_, choice)| choice).collect())
}

fn check_each_wish(panel: &Panel, want: &Want) -> Result<(), SolveError> {
    want.validate()?;
    let reason = beyond_source(want).or_else(|| beyond_one_limit(panel, want));
    reason.map_or(Ok(()), |reason| Err(SolveError::Collision(reason)))
}

/// Names a range after the words "is outside". `scale` turns a link's clock into the whole panel's.
fn allowed(range: &Range, scale: f64) -> String {
    let span = from_to(Span::of(range).times(scale));
    match range.has_limits() {
        true => format!("§{}, which allows {span}", range.source.section),
        false => format!(
            "the search, which goes {} % from typical where no limit is known. It covers {span}",
            UNKNOWN_REACH * 100.0
        ),
    }
}

fn beyond_source(want: &Want) -> Option<String> {
    let clock = want.pixel_clock_mhz?;
    let given = format!("The pixel clock of {} MHz", show(clock, 4));
    if let Some(max) = want.max_pixel_clock_mhz.filter(|max| clock > *max) {
        return Some(format!(
            "{given} is over the source's maximum of {} MHz.",
            show(max, 4)
        ));
    }
    let step = want.clock_step_mhz?;
    let steps = clock / step;
    (!is_multiple(clock, step)).then(|| {
        format!(
            "{given} is not a multiple of the {} MHz step. The next one up is {} MHz.",
            show(step, 4),
            show(steps.ceil() * step, 4)
        )
    })
}

fn beyond_one_limit(panel: &Panel, want: &Want) -> Option<String> {
    let limits = &panel.timing;
    let rates = Span::of(&limits.frame_rate_hz);
    if let Some(rate) = want.frame_rate_hz
        && !rates.widened(SLACK).contains(rate)
    {
        return Some(format!(
            "A frame rate of {} Hz is outside {} Hz.",
            show(rate, 3),
            allowed(&limits.frame_rate_hz, 1.0)
        ));
    }
    let clocks = Span::of(&limits.clock).times(links(panel));
    let clock = want.pixel_clock_mhz?;
    if clocks.widened(SLACK).contains(clock) {
        return None;
    }
    let whole = clock * links(panel);
    let hint = if clocks.contains(whole) {
        format!(" If that is a link's clock, give {} MHz.", show(whole, 4))
    } else {
        String::new()
    };
    Some(format!(
        "A pixel clock of {} MHz is outside {} MHz for the whole panel.{hint}",
        show(clock, 4),
        allowed(&limits.clock, links(panel))
    ))
}

/// Explains why the wishes cannot be met together, although each one is in range.
fn collision(panel: &Panel, want: &Want) -> String {
    let limits = &panel.timing;
    let limiter = match is_region_known(panel) {
        true => format!("§{}", limits.clock.source.section),
        false => "Not all of the panel's limits are known. The search".to_owned(),
    };
    let line_rate = limits
        .line_rate_khz
        .as_ref()
        .map_or(String::new(), |range| {
            format!(", and the line rate ({} kHz)", from_to(Span::of(range)))
        });
    let totals = format!(
        "{limiter} limits the horizontal total ({} clocks per link) and the vertical total ({} lines){line_rate}",
        from_to(h_totals(panel)),
        from_to(v_totals(panel))
    );
    let (subject, needed) = match want.frame_rate_hz {
        Some(rate) => (
            format!("a frame rate of {} Hz", show(rate, 3)),
            clocks_at(panel, rate),
        ),
        None => (
            format!(
                "a frame rate of {} Hz",
                from_to(Span::of(&limits.frame_rate_hz))
            ),
            every_clock(panel),
        ),
    };
    let Some(needed) = needed.map(|clocks| clocks.times(links(panel))) else {
        let clocks = from_to(Span::of(&limits.clock));
        return format!("{totals}, so {subject} needs a clock outside its {clocks} MHz per link.");
    };
    let needs = format!(
        "{totals}, so {subject} needs a pixel clock of {} MHz.",
        from_to(needed)
    );
    format!("{needs} {}", source_reach(panel, want, needed))
}

/// Says which frame rates the source can reach instead.
fn source_reach(panel: &Panel, want: &Want, needed: Span) -> String {
    let gives = |clock: f64| match frame_rates_at(panel, clock / links(panel)) {
        Some(rates) => format!("{} MHz gives {} Hz.", show(clock, 4), from_to(rates)),
        None => format!("{} MHz gives no frame rate within spec.", show(clock, 4)),
    };
    if want.has_clock_choices() {
        let offered = clocks::offered(want, needed.min)
            .into_iter()
            .map(|(clock, _)| clock);
        let (below, above): (Vec<f64>, Vec<f64>) = offered
            .filter(|clock| want.allows(*clock))
            .partition(|clock| *clock < needed.min);
        let nearest = [
            below.into_iter().reduce(f64::max),
            above.into_iter().reduce(f64::min),
        ];
        let nearest: Vec<String> = nearest.into_iter().flatten().map(gives).collect();
        return format!(
            "None of the source's clocks gives that. {}",
            nearest.join(" ")
        )
        .trim_end()
        .to_owned();
    }
    match (
        want.pixel_clock_mhz,
        want.max_pixel_clock_mhz,
        want.clock_step_mhz,
    ) {
        (Some(clock), ..) => gives(clock),
        (_, Some(max), _) if max < needed.min => format!("The source's maximum of {}", gives(max)),
        (_, max, Some(step)) => format!(
            "No multiple of the {} MHz step{} gives it.",
            show(step, 4),
            max.map_or(String::new(), |max| format!(" up to {} MHz", show(max, 4)))
        ),
        _ => "No whole totals give it.".to_owned(),
    }
}

fn every_clock(panel: &Panel) -> Option<Span> {
    let region = legal_region(panel);
    let clocks = || region.iter().map(|(_, clock)| *clock);
    Some(Span {
        min: clocks().reduce(f64::min)?,
        max: clocks().reduce(f64::max)?,
    })
}
