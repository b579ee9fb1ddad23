//! Pieces of messages.

/// A longer name is compared by its start, since the comparison is quadratic.
const MOST_COMPARED: usize = 100;
/// A misspelling has at most one slip in this many characters.
const CHARACTERS_PER_SLIP: usize = 3;
/// A quotation of more would bury the message.
const MOST_QUOTED: usize = 120;
const MEGABYTE: u64 = 1 << 20;

/// The candidate that `name` most probably misspells.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let start: String = name.chars().take(MOST_COMPARED).collect();
    let lower = start.to_lowercase();
    let distance = |candidate: &str| strsim::osa_distance(&lower, &candidate.to_lowercase());
    let others = candidates
        .into_iter()
        .filter(|&candidate| candidate != name);
    let (slips, best) = others
        .map(|candidate| (distance(candidate), candidate))
        .min()?;
    (slips <= (lower.len() + 1) / CHARACTERS_PER_SLIP).then_some(best)
}

/// `1 state`, `2 states`.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

/// `4 MB`, rounded down.
pub fn megabytes(bytes: u64) -> String {
    format!("{} MB", bytes / MEGABYTE)
}

/// `text` on one line, cut short if it is long.
pub(crate) fn abridged(text: &str) -> String {
    let pieces: Vec<&str> = text.split_whitespace().take(MOST_QUOTED).collect();
    let line = pieces.join(" ");
    match line.char_indices().nth(MOST_QUOTED) {
        Some((cut, _)) => format!("{}...", &line[..cut]),
        None => line,
    }
}
