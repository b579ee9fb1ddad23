//! The names of number systems. A name is kept in two parts, since the files and definitions of a
//! family serve both of its directions.

use std::fmt;

use super::direction::Direction;

/// Starts the name of every family that has negative numbers.
const NEGATIVE_PREFIX: &str = "neg_";
/// What `msd` and `lsd` alone stand for.
const DEFAULT_FAMILY: &str = "2";

/// `msd_fib` is the family `fib` in the direction `Msd`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SystemName {
    pub direction: Direction,
    pub family: String,
}

impl SystemName {
    pub fn new(direction: Direction, family: impl ToString) -> SystemName {
        SystemName {
            direction,
            family: family.to_string(),
        }
    }

    /// Reads the full and the short forms: `lsd_3`, `msd5`, `lsd`, `3`, `fib`.
    pub fn parse(text: &str) -> SystemName {
        let (direction, rest) = match text.strip_prefix("lsd") {
            Some(rest) => (Direction::Lsd, rest),
            None => (Direction::Msd, text.strip_prefix("msd").unwrap_or(text)),
        };
        match rest.strip_prefix('_').unwrap_or(rest) {
            "" => SystemName::new(direction, DEFAULT_FAMILY),
            family => SystemName::new(direction, family),
        }
    }

    /// The same family in the other direction.
    pub fn mirrored(&self) -> SystemName {
        SystemName::new(self.direction.opposite(), &self.family)
    }

    pub fn has_negatives(&self) -> bool {
        self.family.starts_with(NEGATIVE_PREFIX)
    }

    /// `msd_2`, for both `msd_2` and `msd_neg_2`.
    pub fn without_negatives(&self) -> SystemName {
        let family = self.family.strip_prefix(NEGATIVE_PREFIX);
        SystemName::new(self.direction, family.unwrap_or(&self.family))
    }

    /// `msd_neg_2`, for both `msd_2` and `msd_neg_2`.
    pub fn with_negatives(&self) -> SystemName {
        let family = self.without_negatives().family;
        SystemName::new(self.direction, format!("{NEGATIVE_PREFIX}{family}"))
    }
}

impl fmt::Display for SystemName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let direction = match self.direction {
            Direction::Msd => "msd",
            Direction::Lsd => "lsd",
        };
        write!(out, "{direction}_{}", self.family)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_forms_are_completed() {
        for (short, full) in [
            ("lsd_3", "lsd_3"),
            ("msd5", "msd_5"),
            ("lsd", "lsd_2"),
            ("3", "msd_3"),
            ("neg_fib", "msd_neg_fib"),
        ] {
            assert_eq!(SystemName::parse(short).to_string(), full);
        }
    }
}
