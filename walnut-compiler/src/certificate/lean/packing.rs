//! Writes lists of numbers as the library's `Table`s.

use num_bigint::BigUint;

use super::tables::Table;

/// A lookup copies half of its piece, and the kernel keeps every copy until its theorem ends. Lean also reads a literal in quadratic time.
const PIECE_BITS: usize = 1 << 14;

fn width_of(entries: &[usize]) -> usize {
    entries
        .iter()
        .max()
        .map_or(1, |most| most.max(&1).ilog2() as usize + 1)
}

/// The first of the `entries` is in the lowest bits.
fn literal(entries: &[usize], width: usize) -> String {
    let mut bytes = vec![0_u8; (entries.len() * width).div_ceil(8)];
    for (place, entry) in entries.iter().enumerate() {
        for bit in (0..width)
            .filter(|bit| entry >> bit & 1 == 1)
            .map(|bit| place * width + bit)
        {
            bytes[bit / 8] |= 1 << (bit % 8);
        }
    }
    format!("{:#x}", BigUint::from_bytes_le(&bytes))
}

/// A tree whose pieces have whole rows.
fn tree(entries: &[usize], columns: usize, width: usize) -> String {
    let rows = entries.len() / columns;
    if rows <= 1 || entries.len() * width <= PIECE_BITS {
        return format!("(.leaf {})", literal(entries, width));
    }
    let (low, high) = entries.split_at(rows / 2 * columns);
    format!(
        "(.node {} {}\n    {})",
        rows / 2,
        tree(low, columns, width),
        tree(high, columns, width)
    )
}

/// A function from a place to its entry.
pub(super) fn list(entries: impl IntoIterator<Item = usize>) -> String {
    let entries = Vec::from_iter(entries);
    let width = width_of(&entries);
    format!("Table.get {} {width}", tree(&entries, 1, width))
}

/// A function from a row and a column to their entry.
pub(super) fn grid(entries: &[usize], columns: usize) -> String {
    let width = width_of(entries);
    format!(
        "Table.cell {} {columns} {width}",
        tree(entries, columns, width)
    )
}

/// The fields of a `Machine`.
pub(super) fn machine(table: &Table) -> String {
    format!(
        "  next := {}\n  out := {}\n",
        grid(&table.next, table.symbols()),
        list(table.out.iter().copied())
    )
}
