//! The settings of a session.

use std::path::PathBuf;
use std::time::Duration;

/// How a [`Session`](crate::Session) works. The default reads and writes no files and sets no
/// budget.
///
/// ```
/// let mut options = walnut_compiler::Options::default();
/// options.timeout = Some(std::time::Duration::from_secs(10));
/// let mut session = walnut_compiler::Session::new(options);
/// assert_eq!(session.run(r#"eval "An T[n]<2";"#)[0].verdict(), Some(true));
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// A Walnut home, whose libraries are read. With this or `output`, `load` reads a script from
    /// any path.
    pub home: Option<PathBuf>,
    /// Where definitions and results are written, and names are looked up first. It may be the
    /// home.
    pub output: Option<PathBuf>,
    /// Reads the `output` folder, but writes nothing.
    pub read_only: bool,
    /// The time that one command may take.
    pub timeout: Option<Duration>,
    /// The bytes that the whole process may hold while a command runs.
    pub max_memory: Option<u64>,
    /// The threads to use; by default one for each core.
    pub threads: Option<usize>,
    /// Follows each formula as it is written, with no planner and no learner.
    pub literal: bool,
}

const BYTE_PREFIXES: [(&str, u64); 5] = [
    ("", 1),
    ("k", 1 << 10),
    ("m", 1 << 20),
    ("g", 1 << 30),
    ("t", 1 << 40),
];

const SECONDS_IN: [(&str, f64); 7] = [
    ("", 1.0),
    ("ms", 1e-3),
    ("s", 1.0),
    ("m", 60.0),
    ("min", 60.0),
    ("h", 3600.0),
    ("d", 86400.0),
];

/// Reads `500M`, `2G` or a number of bytes.
pub fn parse_size(text: &str) -> Result<u64, String> {
    bytes(text).ok_or_else(|| "expected a size such as 500M or 2G".to_string())
}

/// Reads `90`, `1.5s`, `500ms`, `10m` or `2h`.
pub fn parse_duration(text: &str) -> Result<Duration, String> {
    duration(text).ok_or_else(|| "expected a time such as 30, 500ms or 10m".to_string())
}

#[expect(
    clippy::cast_possible_truncation,
    clippy::cast_sign_loss,
    reason = "the amount is positive, and the cast saturates"
)]
fn bytes(text: &str) -> Option<u64> {
    let (number, unit) = amount(text)?;
    // `M`, `MB` and `MiB` are the same.
    let prefix = unit.trim_end_matches('b').trim_end_matches('i');
    let (_, bytes) = BYTE_PREFIXES
        .into_iter()
        .find(|&(known, _)| known == prefix)?;
    Some((number * bytes as f64) as u64)
}

fn duration(text: &str) -> Option<Duration> {
    let (number, unit) = amount(text)?;
    let (_, seconds) = SECONDS_IN.into_iter().find(|&(known, _)| known == unit)?;
    Duration::try_from_secs_f64(number * seconds).ok()
}

/// A positive number, and the unit after it in lower case.
fn amount(text: &str) -> Option<(f64, String)> {
    let unit_start = text.find(|character: char| character.is_ascii_alphabetic());
    let (number, unit) = text.split_at(unit_start.unwrap_or(text.len()));
    let number: f64 = number.trim().parse().ok()?;
    (number > 0.0).then(|| (number, unit.trim().to_lowercase()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_have_units() {
        let sizes = ["7", "1.5k", "2 MiB", "1GB", "0", "3x"].map(bytes);
        assert_eq!(
            sizes,
            [
                Some(7),
                Some(1536),
                Some(2 << 20),
                Some(1 << 30),
                None,
                None
            ]
        );
        assert_eq!(duration("1.5m"), Some(Duration::from_secs(90)));
        assert_eq!(duration("250ms"), Some(Duration::from_millis(250)));
        assert_eq!(duration("-1"), None);
    }
}
