//! Finds the models or names that are near a mistyped or unknown one.

const MAX_MATCHES: usize = 5;
/// A shorter name is part of too many models.
const MIN_NAME_LENGTH: usize = 3;
/// Bounds the quadratic edit distance.
const MAX_NAME_LENGTH: usize = 64;

/// Returns the `models` that are nearest to `name`, the nearest first. `name` may be a compatible string.
pub fn find_similar_models<'a>(
    name: &str,
    models: impl IntoIterator<Item = &'a str>,
) -> Vec<&'a str> {
    let name = normalize_model(name.rsplit(',').next().unwrap_or(name));
    if !(MIN_NAME_LENGTH..=MAX_NAME_LENGTH).contains(&name.len()) {
        return Vec::new();
    }
    let mut nearest: Vec<(usize, &str)> = Vec::new();
    for model in models {
        let candidate = normalize_model(model);
        let is_substring = contains(&candidate, &name) || contains(&name, &candidate);
        let distance = compute_edit_distance(&name, &candidate);
        let distance = if is_substring {
            distance.min(1)
        } else {
            distance
        };
        if distance <= name.len() / 3 {
            let index = nearest.partition_point(|(other, _)| *other <= distance);
            nearest.insert(index, (distance, model));
            nearest.truncate(MAX_MATCHES);
        }
    }
    nearest.into_iter().map(|(_, model)| model).collect()
}

/// Returns the candidate that `name` most likely misspells, abbreviates or spells out.
#[cfg(feature = "load")]
pub fn find_nearest_name<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    const MAX_CANDIDATES: usize = 1000;
    let name = normalize_model(name);
    if !(1..=MAX_NAME_LENGTH).contains(&name.len()) {
        return None;
    }
    let max_distance = ((name.len() + 1) / 3).clamp(1, 3);
    let rank = |candidate: &'a str| {
        let other = normalize_model(candidate);
        if other.len() > MAX_NAME_LENGTH {
            return None;
        }
        let distance = compute_edit_distance(&name, &other);
        let is_prefix = name.len().min(other.len()) >= MIN_NAME_LENGTH
            && (other.starts_with(&name) || name.starts_with(&other));
        (is_prefix || distance <= max_distance && distance < name.len())
            .then_some((distance, candidate))
    };
    let ranked = candidates.into_iter().take(MAX_CANDIDATES).filter_map(rank);
    ranked
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

fn normalize_model(model: &str) -> Vec<u8> {
    let characters = model.bytes().filter(u8::is_ascii_alphanumeric);
    characters.map(|byte| byte.to_ascii_uppercase()).collect()
}

fn contains(text: &[u8], part: &[u8]) -> bool {
    part.len() >= MIN_NAME_LENGTH && text.windows(part.len()).any(|window| window == part)
}

/// The Levenshtein distance.
fn compute_edit_distance(left: &[u8], right: &[u8]) -> usize {
    let mut row: Vec<usize> = (0..=right.len()).collect();
    for left_byte in left {
        let mut diagonal = row[0];
        row[0] += 1;
        for (index, right_byte) in right.iter().enumerate() {
            let substitution = diagonal + usize::from(left_byte != right_byte);
            diagonal = row[index + 1];
            row[index + 1] = substitution.min(diagonal + 1).min(row[index] + 1);
        }
    }
    row[right.len()]
}
