//! Why a system could not be made, or a number could not be written in one.

use crate::meter::Stop;

pub(super) type Result<T, E = Error> = std::result::Result<T, E>;

/// The compiler turns it into a diagnostic, and adds the place in the user's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// A budget ran out.
    Stopped(Stop),
    /// A name such as `msd_1` gives a base that is out of range. This is that base, as written.
    UnsupportedBase(String),
    /// There is not one number for each track.
    WrongArity { tracks: usize, numbers: usize },
    /// The mathematics or a limit rules it out.
    Refused {
        reason: String,
        hint: Option<&'static str>,
    },
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Error::Stopped(stop)
    }
}

/// Returns an [`Error::Refused`], whose reason is formatted from the arguments.
macro_rules! refuse {
    ($($reason:tt)+) => {
        return Err($crate::numeration::Error::Refused {
            reason: format!($($reason)+),
            hint: None,
        })
    };
}
pub(super) use refuse;
