//! The settings of a session.

use std::path::PathBuf;
use std::time::Duration;

/// How a [`Session`](crate::Session) works. The default reads and writes no files and sets no budget.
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
    /// A Walnut home, whose libraries are read. With this or `output`, `load` reads a script from any path.
    pub home: Option<PathBuf>,
    /// Where definitions and results are written, and names are looked up first. It may be the home.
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

/// A number and what follows it.
fn amount(text: &str) -> Option<(f64, String)> {
    let (number, unit) = text.split_at(
        text.find(|character: char| character.is_ascii_alphabetic())
            .unwrap_or(text.len()),
    );
    Some((
        number.trim().parse().ok().filter(|&number| number > 0.0)?,
        unit.trim().to_lowercase(),
    ))
}

/// Reads `500M`, `2G` or a number of bytes.
pub fn parse_size(text: &str) -> Result<u64, String> {
    let bytes = amount(text).and_then(|(number, unit)| {
        let power = ["", "k", "m", "g", "t"]
            .iter()
            .position(|prefix| *prefix == unit.trim_end_matches('b').trim_end_matches('i'))?;
        Some((number * 1024f64.powi(power as i32)) as u64)
    });
    bytes.ok_or_else(|| "expected a size such as 500M or 2G".to_string())
}

/// Reads `90`, `1.5s`, `500ms`, `10m` or `2h`.
pub fn parse_duration(text: &str) -> Result<Duration, String> {
    let units = [
        ("", 1.0),
        ("s", 1.0),
        ("ms", 1e-3),
        ("m", 60.0),
        ("min", 60.0),
        ("h", 3600.0),
        ("d", 86400.0),
    ];
    let seconds = amount(text)
        .and_then(|(number, unit)| Some(number * units.iter().find(|known| known.0 == unit)?.1));
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or_else(|| "expected a time such as 30, 500ms or 10m".to_string())
}
