//! The texts that a pickle holds.

use pyo3::prelude::*;
use walnut_compiler::internal::values;

/// A dictionary in Python. Its keys are stored, so they are permanent.
#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub struct Stored {
    text: String,
    systems: Vec<StoredSystem>,
}

#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
struct StoredSystem {
    name: String,
    valid: String,
    adder: String,
    less: String,
}

impl From<values::Stored> for Stored {
    fn from(stored: values::Stored) -> Stored {
        let systems = stored.systems.into_iter().map(|system| StoredSystem {
            name: system.name,
            valid: system.valid,
            adder: system.adder,
            less: system.less,
        });
        Stored {
            text: stored.text,
            systems: systems.collect(),
        }
    }
}

impl From<Stored> for values::Stored {
    fn from(stored: Stored) -> values::Stored {
        let systems = stored
            .systems
            .into_iter()
            .map(|system| values::StoredSystem {
                name: system.name,
                valid: system.valid,
                adder: system.adder,
                less: system.less,
            });
        values::Stored {
            text: stored.text,
            systems: systems.collect(),
        }
    }
}
