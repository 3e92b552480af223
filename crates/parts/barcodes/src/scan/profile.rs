//! From the brightness along a line to the edges on it.

/// A change of fewer grey levels is never an edge. It is about a sensor's grain.
const MIN_SWING_LEVELS: f32 = 6.0;
/// This many peaks and troughs, about one character of a barcode, show how light and dark it is.
const NEAR_TURNS: usize = 8;
/// How much of the two samples beside it is taken from each sample, to sharpen a line.
const SHARPENING: f32 = 0.8;

/// Undoes some blur, so that narrow bars reach the depth of wide ones.
pub fn sharpened(profile: &[f32], reach: usize) -> Vec<f32> {
    let last = profile.len().saturating_sub(1);
    let beside = |i: usize| profile[i.saturating_sub(reach)] + profile[(i + reach).min(last)];
    (0..profile.len())
        .map(|i| profile[i] + SHARPENING * (2.0 * profile[i] - beside(i)))
        .collect()
}

/// The places of the edges, the first from light to dark. Each is halfway between a peak and a
/// trough, so uneven light does not matter. `min_swing` is a share of the line's range: a smaller
/// change is noise.
pub fn edges(profile: &[f32], min_swing: f32) -> Vec<f32> {
    find_edges(profile, min_swing, 0.0)
}

/// Like [`edges`], but each edge's threshold moves towards the mean of the nearby peaks and troughs,
/// by at most `max_shift` of the edge's own swing. That suits narrow bars that blur has made shallow.
pub fn find_edges(profile: &[f32], min_swing: f32, max_shift: f32) -> Vec<f32> {
    let (low, high) = range(profile);
    let turns = turns(profile, ((high - low) * min_swing).max(MIN_SWING_LEVELS));
    let extremes: Vec<f32> = turns.iter().map(|&turn| profile[turn]).collect();
    // A quiet zone may lead on to something far lighter or darker, which must not move its edge.
    let clamp_level = |(index, &own): (usize, &f32)| {
        if extremes.len() <= NEAR_TURNS {
            return own;
        }
        let window = index.saturating_sub(NEAR_TURNS)..(index + NEAR_TURNS + 1).min(extremes.len());
        let others = || {
            window
                .clone()
                .filter(|&other| other != index)
                .map(|other| extremes[other])
        };
        // Most turns lie within the range of their neighbours, which the first few of them show.
        if others().any(|other| other <= own) && others().any(|other| other >= own) {
            return own;
        }
        let compute_distance = |other: &f32| (other - own).abs();
        others()
            .min_by(|a, b| compute_distance(a).total_cmp(&compute_distance(b)))
            .unwrap_or(own)
    };
    let levels: Vec<f32> = extremes.iter().enumerate().map(clamp_level).collect();
    let find_edge = |index: usize| {
        let mut threshold = (levels[index - 1] + levels[index]) / 2.0;
        if max_shift > 0.0 {
            let nearby =
                &levels[index.saturating_sub(NEAR_TURNS)..(index + NEAR_TURNS).min(levels.len())];
            let mean = nearby.iter().sum::<f32>() / nearby.len() as f32;
            let limit = max_shift * (levels[index] - levels[index - 1]).abs();
            threshold += (mean - threshold).min(limit).max(-limit);
        }
        let (from, to) = (turns[index - 1], turns[index]);
        from as f32 + crossing(&profile[from..=to], threshold)
    };
    (1..turns.len()).map(find_edge).collect()
}

pub fn range(profile: &[f32]) -> (f32, f32) {
    profile
        .iter()
        .fold((f32::MAX, f32::MIN), |(low, high), &v| {
            // Unlike `f32::min`, a comparison needs no library call in wasm.
            (
                if v < low { v } else { low },
                if v > high { v } else { high },
            )
        })
}

/// The places of alternate peaks and troughs at least `swing` apart, starting with a peak.
pub fn turns(profile: &[f32], swing: f32) -> Vec<usize> {
    let mut turns = Vec::new();
    let (mut extreme, mut sign) = (0, 1.0);
    let mut extreme_level = profile.first().copied().unwrap_or_default();
    for (i, &value) in profile.iter().enumerate() {
        let beyond = (value - extreme_level) * sign;
        if beyond > 0.0 {
            (extreme, extreme_level) = (i, value);
        } else if beyond < -swing {
            turns.push(extreme);
            (extreme, extreme_level, sign) = (i, value, -sign);
        }
    }
    turns.push(extreme);
    turns
}

fn crossing(slope: &[f32], middle: f32) -> f32 {
    let mut steps = slope.windows(2).enumerate();
    let step = steps.find(|(_, pair)| (pair[0] < middle) != (pair[1] < middle));
    step.map_or(0.0, |(i, pair)| {
        i as f32 + (middle - pair[0]) / (pair[1] - pair[0])
    })
}
