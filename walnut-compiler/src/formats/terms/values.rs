//! A list of integers that takes 8 bytes for each, unless one needs more.

use num_bigint::BigInt;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Values {
    Short(Vec<i64>),
    Long(Vec<BigInt>),
}

impl Default for Values {
    fn default() -> Self {
        Values::Short(Vec::new())
    }
}

impl Values {
    pub fn len(&self) -> usize {
        match self {
            Values::Short(values) => values.len(),
            Values::Long(values) => values.len(),
        }
    }

    pub fn push(&mut self, value: BigInt) {
        match self {
            Values::Long(values) => values.push(value),
            Values::Short(values) => match i64::try_from(&value) {
                Ok(short) => values.push(short),
                Err(_) => {
                    let earlier = values.iter().map(|&value| value.into());
                    *self = Values::Long(earlier.chain([value]).collect());
                }
            },
        }
    }

    pub fn get(&self, position: usize) -> BigInt {
        match self {
            Values::Short(values) => values[position].into(),
            Values::Long(values) => values[position].clone(),
        }
    }

    /// The least and the greatest of those at these positions, or zeros if there are none.
    pub fn extremes(&self, positions: std::ops::Range<usize>) -> [BigInt; 2] {
        fn of<T: Ord + Clone + Into<BigInt>>(values: &[T]) -> [BigInt; 2] {
            let extremes = [values.iter().min(), values.iter().max()];
            extremes.map(|value| value.cloned().map(Into::into).unwrap_or_default())
        }
        match self {
            Values::Short(values) => of(&values[positions]),
            Values::Long(values) => of(&values[positions]),
        }
    }

    pub(super) fn reverse(&mut self) {
        match self {
            Values::Short(values) => values.reverse(),
            Values::Long(values) => values.reverse(),
        }
    }

    pub(super) fn drop_first(&mut self, count: usize) {
        let dropped = ..count.min(self.len());
        match self {
            Values::Short(values) => drop(values.drain(dropped)),
            Values::Long(values) => drop(values.drain(dropped)),
        }
    }
}

impl FromIterator<BigInt> for Values {
    fn from_iter<I: IntoIterator<Item = BigInt>>(numbers: I) -> Self {
        let mut values = Values::default();
        numbers.into_iter().for_each(|number| values.push(number));
        values
    }
}
