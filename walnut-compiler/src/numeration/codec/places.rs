//! Visits the places of a number from the most significant down, although what is known of each
//! place follows from the one below it.
//!
//! Keeping that for every place would take memory quadratic in the length. So the way up keeps only
//! checkpoints, and the way down works out one stretch between them at a time.

use crate::base::meter::MeteredResult;

/// About the square root of the digits of the longest constant, which needs the least memory.
const PLACES_PER_CHECKPOINT: usize = 256;

/// Climbs from `lowest` by `higher` while a place `is_needed`. Then lists `digit_at` each of those
/// places, from the top down.
pub(super) fn digits_from_the_top<Place: Clone>(
    lowest: Place,
    higher: impl Fn(&Place) -> MeteredResult<Place>,
    mut is_needed: impl FnMut(&Place) -> bool,
    mut digit_at: impl FnMut(&Place) -> u32,
) -> MeteredResult<Vec<u32>> {
    let mut checkpoints = Vec::new();
    let mut length = 0;
    let mut place = lowest;
    while is_needed(&place) {
        if length % PLACES_PER_CHECKPOINT == 0 {
            checkpoints.push(place.clone());
        }
        place = higher(&place)?;
        length += 1;
    }

    let mut digits = Vec::with_capacity(length);
    while let Some(checkpoint) = checkpoints.pop() {
        let stretch_start = checkpoints.len() * PLACES_PER_CHECKPOINT;
        let stretch_end = length - digits.len();
        let mut stretch = vec![checkpoint];
        for below in 0..stretch_end - stretch_start - 1 {
            stretch.push(higher(&stretch[below])?);
        }
        for place in stretch.iter().rev() {
            digits.push(digit_at(place));
        }
    }
    Ok(digits)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_place_is_visited_once_from_the_top() {
        let stretch = PLACES_PER_CHECKPOINT as u32;
        for length in [0, 1, stretch - 1, stretch, stretch + 1, 2 * stretch + 5] {
            let higher = |place: &u32| Ok(place + 1);
            let visited = digits_from_the_top(0, higher, |&place| place < length, |&place| place);
            assert_eq!(visited.unwrap(), Vec::from_iter((0..length).rev()));
        }
    }
}
