//! Generates the code that cuts the arguments of a function into chunks.
//!
//! The generated function has an array `symbols` with an entry for each place. For each argument it
//! calls a helper, which appends that argument's chunk to every entry as one more digit. In the end
//! each entry is the index of a tuple of chunks. Arguments in the same system share a helper.
//!
//! `bases` writes the body of a helper for a base. This module writes it for the other systems, as
//! a search for the range of the number at each place. `plan/rows.rs` and `plan/finder.rs` explain
//! that search.

use walnut_automata::narrowing::narrow;
use walnut_runtime::internal::{Chunking, Width};

use super::bases::{by_division, by_one_addition};
use super::code::{Code, Layout, Table};
use super::syntax::{Order, Type, Variable};
use crate::codegen::codec::Codec;
use crate::codegen::plan::{Chunker, Chunkers, Levels};

/// Declares `symbols`, and sets them to the tuples of chunks of `arguments`. Returns the tables of
/// the levels of each track that has them.
pub(super) fn split(
    code: &mut Code,
    chunkers: &Chunkers,
    codecs: &[Codec],
    arguments: &[Variable],
) -> Vec<Option<LevelTables>> {
    let places = chunkers.places(Width::Bits64);
    let mut helpers: Vec<String> = Vec::new();
    let mut tables = Vec::new();
    code.line(code.syntax.declare_symbols(places));
    for (track, argument) in arguments.iter().enumerate() {
        let chunker = &chunkers.by_track[track];
        let same_as = chunkers.same_as(track);
        if same_as == track {
            let levels = LevelTables::define(code, chunker, track);
            let name = code.helper_name(&format!("split_{track}"));
            define_helper(
                code,
                &name,
                chunker,
                &codecs[track],
                places,
                levels.as_ref(),
            );
            helpers.push(name);
            tables.push(levels);
        } else {
            helpers.push(helpers[same_as].clone());
            tables.push(None);
        }
        let symbols = code.syntax.lent_symbols();
        code.line(format!("{}({}, {symbols});", helpers[track], argument.name));
    }
    tables
}

fn define_helper(
    code: &mut Code,
    name: &str,
    chunker: &Chunker,
    codec: &Codec,
    places: usize,
    levels: Option<&LevelTables>,
) {
    let syntax = code.syntax;
    let length = chunker.chunks.length();
    let mut opening = vec![
        syntax.comment(&format!(
            "Cuts `value` into chunks of `{}`, each of length {length},",
            codec.name
        )),
        syntax.comment("and appends each to the symbol of its place. The lowest place is first."),
    ];
    opening.extend(syntax.chunker_opening(name, Type::of_integer(codec.is_signed), places));
    code.function(&opening, |code| {
        if codec.is_signed {
            code.constant("is_negative", Type::Bool, "value < 0");
            code.comment("A negative value is read as -1 - value.");
        }
        let bits = if codec.is_signed {
            syntax.bits_of("value")
        } else {
            "value".to_string()
        };
        if chunker.is_signed && chunker.chunking == Chunking::Bits {
            code.constant("bits", Type::U64, &bits);
            return by_one_addition(code, chunker, places);
        }
        code.variable("rest", Type::U64, &bits);
        match levels.zip(chunker.levels.as_ref()) {
            Some((tables, levels)) => by_thresholds(code, chunker, levels, tables, places),
            None => by_division(code, chunker, places),
        }
    });
}

/// The tables of [`Levels`]. They are indexed by place, and by row if there are several.
pub(super) struct LevelTables {
    has_rows: bool,
    shifts: Table,
    guesses: Table,
    pub bounds: Table,
    chunks: Option<Table>,
    pub next_rows: Option<Table>,
}

/// Defines the tables of one track's [`Levels`] in the generated code.
pub(super) struct LevelLayout<'a> {
    pub levels: &'a Levels,
    pub track: usize,
}

impl LevelLayout<'_> {
    /// A table with so many `columns` for each place and row; `None` if it has no entries.
    pub fn define<T: Copy + Into<u64>>(
        &self,
        code: &mut Code,
        (name, comment): (&str, &str),
        columns: Option<usize>,
        entries: &[T],
    ) -> Option<Table> {
        let rows = self.levels.rows;
        let places = entries.len() / rows / columns.unwrap_or(1);
        let dimensions = [Some(places), (rows > 1).then_some(rows), columns];
        let layout = Layout {
            suffix: &format!("{name}_{}", self.track),
            comment,
            dimensions: &dimensions.into_iter().flatten().collect::<Vec<_>>(),
        };
        (places > 0).then(|| code.numbers(layout, entries))
    }

    pub fn bounds(&self, code: &mut Code, radix: usize) -> Option<Table> {
        let finder = &self.levels.narrow;
        let bounds: Vec<u64> = finder.bounds.iter().map(|&bound| narrow(bound)).collect();
        let about = (
            "bounds",
            "For each place but the lowest: where each range of numbers starts, less one.",
        );
        self.define(code, about, Some(radix + finder.corrections), &bounds)
    }

    pub fn next_rows(&self, code: &mut Code, radix: usize) -> Option<Table> {
        let about = (
            "rows",
            "For each place, row and range: the row of the next lower place.",
        );
        self.define(code, about, Some(radix), &self.levels.next_rows)
    }
}

impl LevelTables {
    fn define(code: &mut Code, chunker: &Chunker, track: usize) -> Option<LevelTables> {
        let levels = chunker.levels.as_ref()?;
        let layout = LevelLayout { levels, track };
        let finder = &levels.narrow;
        let radix = chunker.radix();
        let shifts = (
            "shifts",
            "For each place but the lowest: the shift that leaves the top bits of a number.",
        );
        let guesses = (
            "guesses",
            "For each place but the lowest: the first range that can have these top bits.",
        );
        let chunks = ("chunks", "For each place: the chunk of each range.");
        Some(LevelTables {
            has_rows: levels.rows > 1,
            shifts: layout.define(code, shifts, None, &finder.shifts)?,
            guesses: layout.define(code, guesses, Some(finder.buckets), &finder.guesses)?,
            bounds: layout.bounds(code, radix)?,
            chunks: layout.define(code, chunks, Some(radix), &levels.chunks),
            next_rows: layout.next_rows(code, radix),
        })
    }
}

/// The indices of an entry at `place` in the current row.
pub(super) fn in_row<'a>(has_rows: bool, place: &'a str, column: Option<&'a str>) -> Vec<&'a str> {
    let indices = [Some(place), has_rows.then_some("row"), column];
    indices.into_iter().flatten().collect()
}

fn by_thresholds(
    code: &mut Code,
    chunker: &Chunker,
    levels: &Levels,
    tables: &LevelTables,
    places: usize,
) {
    let syntax = code.syntax;
    let has_rows = tables.has_rows;
    let level_places = levels.narrow.places.clone();
    let chunk_at = |code: &Code, place, range: &str| match &tables.chunks {
        Some(chunks) => code.look_up(chunks, &in_row(has_rows, place, Some(range))),
        None => range.to_string(),
    };
    if chunker.is_signed {
        code.variable(
            "row",
            Type::Index,
            &syntax.convert("is_negative", Type::Bool, Type::Index),
        );
    } else if has_rows {
        code.variable("row", Type::Index, "0");
    }
    code.for_places(level_places.end..places, Order::Down, |code| {
        code.line(format!(
            "symbols[place] *= {};",
            code.number(chunker.radix())
        ));
    });
    code.comment("The numbers that begin with one chunk form a range.");
    code.for_places(level_places, Order::Down, |code| {
        find_range(code, levels, tables);
        code.comment("Takes off the start of the range, which is one above its bound.");
        code.assign(
            "rest",
            &syntax.wrapping_sum("rest", &syntax.complement("bound")),
        );
        code.append_chunk(
            "symbols[place]",
            chunker.radix(),
            &chunk_at(code, "place", "range"),
        );
        if let Some(next_rows) = &tables.next_rows {
            code.assign("row", &code.look_up(next_rows, &["place", "row", "range"]));
        }
    });
    let last_range = code.masked_index("rest", chunker.radix());
    code.append_chunk(
        "symbols[0]",
        chunker.radix(),
        &chunk_at(code, "0", &last_range),
    );
}

/// Generates the code that finds the range of `rest`. It declares `range` and its `bound`.
fn find_range(code: &mut Code, levels: &Levels, tables: &LevelTables) {
    let syntax = code.syntax;
    let at = |column| in_row(tables.has_rows, "place - 1", column);
    let bound_of = |range: &str| {
        tables
            .bounds
            .at(&in_row(tables.has_rows, "place - 1", Some(range)))
    };
    let top_bits = format!("rest >> {}", tables.shifts.at(&at(None)));
    code.constant(
        "bucket",
        Type::Index,
        &code.masked_index(&top_bits, levels.narrow.buckets),
    );
    let guess = code.look_up(&tables.guesses, &at(Some("bucket")));
    if levels.narrow.corrections > 1 {
        code.variable("range", Type::Index, &guess);
        code.repeat_while(&format!("rest > {}", bound_of("range + 1")), "range += 1;");
        return code.constant("bound", Type::U64, &bound_of("range"));
    }
    code.constant("guess", Type::Index, &guess);
    let is_beyond = format!("rest > {}", bound_of("guess + 1"));
    let correction = syntax.convert(&is_beyond, Type::Bool, Type::Index);
    code.constant("range", Type::Index, &format!("guess + {correction}"));
    code.constant("bound", Type::U64, &bound_of("range"));
}
