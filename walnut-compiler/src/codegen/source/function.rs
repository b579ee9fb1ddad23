//! Generates the body of a function that returns an integer.
//!
//! The body has three parts. It cuts the arguments into chunks, with the code from `splitting`. It
//! runs the two passes of the bimachine, which `plan/bimachine.rs` explains, and these leave the
//! chunks of the result. Then it joins those chunks into an integer, and returns nothing if that
//! overflows.
//!
//! In a base, the chunks are joined by Horner's rule. In any other system the integer is the sum of
//! the starts of the chunks' ranges, which `plan/rows.rs` explains.

use walnut_runtime::internal::Width;

use super::bases::Signs;
use super::code::{Code, Layout, Table};
use super::splitting::{LevelLayout, LevelTables, in_row, split};
use super::syntax::{Mutability, Order, Type, Variable};
use crate::codegen::codec::Codec;
use crate::codegen::plan::{Bimachine, Chunker, Levels};

pub(super) fn solve(
    code: &mut Code,
    bimachine: &Bimachine,
    codecs: &[Codec],
    arguments: &[Variable],
    result: &Variable,
) {
    let chunkers = &bimachine.chunkers;
    let places = chunkers.places(Width::Bits64);
    let level_tables = split(code, chunkers, codecs, arguments);
    two_passes(code, bimachine, places);

    let track = chunkers.same_as(arguments.len());
    let chunker = &chunkers.by_track[track];
    match &chunker.levels {
        Some(levels) => {
            let layout = LevelLayout { levels, track };
            let shared = level_tables.get(track).and_then(Option::as_ref);
            join_by_thresholds(code, chunker, &layout, shared, places);
        }
        None => join_in_base(code, chunker, places),
    }
    for line in code.syntax.give_result(result) {
        code.line(line);
    }
}

/// Generates the two passes, which replace the contents of `symbols` by the chunks of the result.
fn two_passes(code: &mut Code, bimachine: &Bimachine, places: usize) {
    let mut define = |suffix, comment, entries: &[u32]| {
        let layout = Layout {
            suffix,
            comment,
            dimensions: &[entries.len()],
        };
        code.numbers(layout, entries)
    };
    let next_sets = define(
        "next_sets",
        "For each tuple of chunks and each set of states: the next set.",
        &bimachine.next_sets,
    );
    let last_members = define(
        "last_members",
        "For each set: its member that ends a way, plus 1, or else 0.",
        &bimachine.last_members,
    );
    let results = define(
        "results",
        "For each tuple, set and member of the next set: the chunk of the result.",
        &bimachine.results,
    );
    let sources = (bimachine.members > 1).then(|| {
        define(
            "sources",
            "For each tuple, set and member of the next set: the member before it.",
            &bimachine.sources,
        )
    });

    code.comment(
        "The first pass follows the states that the automaton can be in, whatever the result.",
    );
    code.variable("set", Type::Index, "0");
    let order = Order::beginning_low(bimachine.begins_low);
    code.for_symbols(
        (places, order),
        Mutability::Mutable,
        false,
        |code, symbol| {
            match bimachine.sets {
                1 => code.line(format!("{symbol} += set;")),
                sets => code.assign(symbol, &in_mixed_radix(code, symbol, sets, "set")),
            }
            code.assign("set", &code.look_up(&next_sets, &[symbol]));
        },
    );
    code.when(
        &format!("{} == 0", last_members.at(&["set"])),
        code.syntax.return_nothing(),
    );

    code.comment("The second follows the one way back, and reads the result off it.");
    if sources.is_some() {
        code.variable(
            "member",
            Type::Index,
            &format!("{} - 1", code.look_up(&last_members, &["set"])),
        );
    }
    let order = Order::beginning_low(!bimachine.begins_low);
    code.for_symbols(
        (places, order),
        Mutability::Mutable,
        false,
        |code, symbol| {
            let Some(sources) = &sources else {
                return code.assign(symbol, &code.look_up(&results, &[symbol]));
            };
            code.constant(
                "entry",
                Type::Index,
                &in_mixed_radix(code, symbol, bimachine.members, "member"),
            );
            code.assign(symbol, &code.look_up(&results, &["entry"]));
            code.assign("member", &code.look_up(sources, &["entry"]));
        },
    );
}

fn in_mixed_radix(code: &Code, high: &str, radix: usize, low: &str) -> String {
    format!("{high} * {} + {low}", code.number(radix))
}

/// Generates the code that joins the chunks in a base. It declares `bits`, and for a signed result
/// `is_negative`.
fn join_in_base(code: &mut Code, chunker: &Chunker, places: usize) {
    let syntax = code.syntax;
    let radix = code.number(chunker.radix());
    let signs = Signs::of(chunker);
    if chunker.is_signed {
        code.comment(
            "Takes off the chunk of zeros at each place. A last borrow leaves a negative number.",
        );
        code.variable("is_negative", Type::Bool, "false");
        signs.declare(code);
        code.for_symbols(
            (places, Order::Up),
            Mutability::Mutable,
            false,
            |code, symbol| {
                let borrow = syntax.convert("is_negative", Type::Bool, Type::Index);
                code.constant("added", Type::Index, &signs.plus_zero(code, &borrow));
                code.constant("sum", Type::Index, &signs.flipped(code, symbol));
                code.assign("is_negative", "sum < added");
                code.assign(symbol, &format!("(sum + {radix} - added) % {radix}"));
                signs.advance(code);
            },
        );
    }
    code.variable("bits", Type::U64, "0");
    code.for_symbols(
        (places, Order::Down),
        Mutability::Constant,
        false,
        |code, mut symbol| {
            if chunker.is_signed {
                code.constant(
                    "digit",
                    Type::Index,
                    &signs.complement_if(code, "is_negative", symbol),
                );
                symbol = "digit";
            }
            code.constant(
                "chunk",
                Type::U64,
                &syntax.convert(symbol, Type::Index, Type::U64),
            );
            let overflows = format!("bits > ({} - chunk) / {radix}", syntax.number(u64::MAX));
            code.when(&overflows, syntax.return_nothing());
            code.assign("bits", &format!("bits * {radix} + chunk"));
        },
    );
}

/// The tables that turn chunks back into the starts of their ranges.
struct Starts {
    has_rows: bool,
    bounds: Table,
    ranges: Option<Table>,
    next_rows: Option<Table>,
}

impl Starts {
    /// Defines the tables. If an argument is in the same system as the result, its tables are
    /// passed as `shared` and used again.
    fn define(
        code: &mut Code,
        layout: &LevelLayout,
        radix: usize,
        shared: Option<&LevelTables>,
    ) -> Starts {
        let levels: &Levels = layout.levels;
        let (bounds, next_rows) = match shared {
            Some(shared) => (shared.bounds.clone(), shared.next_rows.clone()),
            None => {
                let bounds = layout
                    .bounds(code, radix)
                    .expect("a number has several chunks");
                (bounds, layout.next_rows(code, radix))
            }
        };
        let about = (
            "ranges",
            "For each place: the range of each chunk, plus 1, or else 0.",
        );
        Starts {
            has_rows: levels.rows > 1,
            bounds,
            ranges: layout.define(code, about, Some(radix), &levels.ranges),
            next_rows,
        }
    }

    /// Returns the expression for the range of the chunk at `place`. A chunk whose range would
    /// start beyond 64 bits has none, and the generated code then returns nothing.
    fn range_at(&self, code: &mut Code, place: &str) -> String {
        let chunk = format!("symbols[{place}]");
        let Some(ranges) = &self.ranges else {
            return chunk;
        };
        let indices = in_row(self.has_rows, place, Some(&chunk));
        code.when(
            &format!("{} == 0", ranges.at(&indices)),
            code.syntax.return_nothing(),
        );
        format!("{} - 1", code.look_up(ranges, &indices))
    }
}

/// Generates the code that joins the chunks in a system that is not a base. It declares `bits`, and
/// for a signed result `is_negative`.
fn join_by_thresholds(
    code: &mut Code,
    chunker: &Chunker,
    layout: &LevelLayout,
    shared: Option<&LevelTables>,
    places: usize,
) {
    let syntax = code.syntax;
    let nothing = syntax.return_nothing();
    let level_places = layout.levels.narrow.places.clone();
    let starts = Starts::define(code, layout, chunker.radix(), shared);
    code.for_places(level_places.end..places, Order::Down, |code| {
        code.when("symbols[place] != 0", nothing)
    });
    if let Some(ranges) = starts.ranges.as_ref().filter(|_| chunker.is_signed) {
        code.comment(
            "The highest chunk that is not zero has the sign. Negative numbers begin in row 1.",
        );
        code.variable("is_negative", Type::Bool, "false");
        code.for_places(0..level_places.end, Order::Up, |code| {
            let is_listed = format!(
                "is_negative = {} != 0;",
                ranges.at(&["place", "1", "symbols[place]"])
            );
            code.when("symbols[place] != 0", &is_listed);
        });
        code.variable(
            "row",
            Type::Index,
            &syntax.convert("is_negative", Type::Bool, Type::Index),
        );
    } else if starts.has_rows {
        code.variable("row", Type::Index, "0");
    }

    let add = |code: &mut Code, start: &str| {
        code.when(
            &format!("{start} > {} - bits", syntax.number(u64::MAX)),
            nothing,
        );
        code.line(format!("bits += {start};"));
    };
    code.variable("bits", Type::U64, "0");
    code.for_places(level_places, Order::Down, |code| {
        let range = starts.range_at(code, "place");
        code.constant("range", Type::Index, &range);
        let bound = starts
            .bounds
            .at(&in_row(starts.has_rows, "place - 1", Some("range")));
        code.constant("start", Type::U64, &syntax.wrapping_sum(&bound, "1"));
        code.comment(
            "Only the first range starts at 0. Any other that seems to starts beyond 64 bits.",
        );
        code.when("start == 0 && range != 0", nothing);
        add(code, "start");
        if let Some(next_rows) = &starts.next_rows {
            code.assign("row", &code.look_up(next_rows, &["place", "row", "range"]));
        }
    });
    let last_range = starts.range_at(code, "0");
    code.constant(
        "last",
        Type::U64,
        &syntax.convert(&last_range, Type::Index, Type::U64),
    );
    add(code, "last");
}
