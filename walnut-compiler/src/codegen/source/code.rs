//! A builder that collects the tables, the helpers and the statements of one generated function.
//!
//! The generators call methods such as `constant`, `assign` and `for_places`. The builder asks the
//! [`Syntax`] how to spell each statement, and takes care of indentation and of the layout of
//! tables. It also records every name that it defines, so that a clash between two items of a file
//! can be reported.

use std::ops::Range;

use super::syntax::{Mutability, Order, Syntax, Type, operand};

const INDENT: &str = "    ";
/// The entries of a table are wrapped at this column.
const LINE_WIDTH: usize = 100;

/// A table that has been defined.
#[derive(Clone)]
pub(super) struct Table {
    name: String,
    pub kind: Type,
}

impl Table {
    pub fn at(&self, indices: &[&str]) -> String {
        format!("{}[{}]", self.name, indices.join("]["))
    }
}

pub(super) struct Code<'a> {
    pub syntax: &'a dyn Syntax,
    /// The name of the public function, with which every other name begins.
    prefix: String,
    /// The names of the tables and helpers.
    pub names: Vec<String>,
    pub tables: Vec<String>,
    /// The finished functions, each after those that it calls.
    pub functions: Vec<String>,
    /// The text so far of the function that is being written.
    text: String,
    depth: usize,
}

impl<'a> Code<'a> {
    pub fn new(syntax: &'a dyn Syntax, prefix: &str) -> Self {
        Code {
            syntax,
            prefix: prefix.to_string(),
            names: vec![prefix.to_string()],
            tables: Vec::new(),
            functions: Vec::new(),
            text: String::new(),
            depth: 0,
        }
    }

    pub fn helper_name(&mut self, suffix: &str) -> String {
        let name = format!("{}_{suffix}", self.prefix.to_lowercase());
        self.names.push(name.clone());
        name
    }

    /// Runs `write`, and begins the names that it defines with another `prefix`.
    pub fn with_prefix<T>(&mut self, prefix: &str, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.prefix, prefix.to_string());
        let written = write(self);
        self.prefix = outer;
        written
    }

    /// Writes a whole function, even in the middle of another.
    pub fn function(&mut self, opening: &[String], body: impl FnOnce(&mut Self)) {
        let outer_text = std::mem::take(&mut self.text);
        let outer_depth = std::mem::take(&mut self.depth);
        self.block(&opening.join("\n"), body);
        let finished = std::mem::replace(&mut self.text, outer_text);
        self.functions.push(finished);
        self.depth = outer_depth;
    }

    pub fn line(&mut self, line: impl AsRef<str>) {
        self.text += &INDENT.repeat(self.depth);
        self.text += line.as_ref();
        self.text.push('\n');
    }

    pub fn comment(&mut self, text: &str) {
        self.line(format!("// {text}"));
    }

    fn block(&mut self, opening: &str, body: impl FnOnce(&mut Self)) {
        self.line(opening);
        self.depth += 1;
        body(self);
        self.depth -= 1;
        self.line("}");
    }

    pub fn constant(&mut self, name: &str, kind: Type, value: &str) {
        self.line(self.syntax.declare(Mutability::Constant, name, kind, value));
    }

    pub fn variable(&mut self, name: &str, kind: Type, value: &str) {
        self.line(self.syntax.declare(Mutability::Mutable, name, kind, value));
    }

    pub fn assign(&mut self, target: &str, value: &str) {
        self.line(format!("{target} = {value};"));
    }

    /// Appends `chunk` to `symbol`, as one more digit in base `radix`.
    pub fn append_chunk(&mut self, symbol: &str, radix: usize, chunk: &str) {
        let radix = self.number(radix);
        self.assign(symbol, &format!("{symbol} * {radix} + {chunk}"));
    }

    pub fn when(&mut self, condition: &str, statement: &str) {
        self.only_if(condition, |code| code.line(statement));
    }

    pub fn only_if(&mut self, condition: &str, body: impl FnOnce(&mut Self)) {
        self.block(&self.syntax.conditional("if", condition), body);
    }

    pub fn repeat_while(&mut self, condition: &str, statement: &str) {
        let opening = self.syntax.conditional("while", condition);
        self.block(&opening, |code| code.line(statement));
    }

    pub fn for_places(&mut self, places: Range<usize>, order: Order, body: impl FnOnce(&mut Self)) {
        if !places.is_empty() {
            self.block(&self.syntax.for_places(places, order), body);
        }
    }

    /// Writes a loop over the array `symbols`, and gives `body` the expression for the current
    /// element. `are_lent` says that the array is a parameter, as in a helper, and not a local
    /// variable.
    pub fn for_symbols(
        &mut self,
        (places, order): (usize, Order),
        mutability: Mutability,
        are_lent: bool,
        body: impl FnOnce(&mut Self, &str),
    ) {
        let each = self.syntax.for_symbols(places, order, mutability, are_lent);
        self.block(&each.opening, |code| body(code, &each.element));
    }

    pub fn number(&self, value: usize) -> String {
        self.syntax.number(value as u64)
    }

    /// Converts a `U64` that is below `limit` to an index. The mask changes nothing, but it shows
    /// to compilers and linters that the conversion loses no bits.
    pub fn masked_index(&self, value: &str, limit: usize) -> String {
        let mask = self.number(limit.max(2).next_power_of_two() - 1);
        let masked = format!("{} & {mask}", operand(value));
        self.syntax.convert(&masked, Type::U64, Type::Index)
    }

    /// The expression for an entry of a table, converted to an index.
    pub fn look_up(&self, table: &Table, indices: &[&str]) -> String {
        self.syntax
            .convert(&table.at(indices), table.kind, Type::Index)
    }

    /// Defines a table of numbers, in the narrowest type.
    pub fn numbers<T: Copy + Into<u64>>(&mut self, layout: Layout, entries: &[T]) -> Table {
        let values = || entries.iter().map(|&entry| entry.into());
        let kind = Type::to_hold(values().max().unwrap_or(0));
        let texts: Vec<String> = values().map(|value| self.syntax.number(value)).collect();
        self.table(layout, kind, &texts)
    }

    pub fn table(&mut self, layout: Layout, kind: Type, entries: &[String]) -> Table {
        let name = self
            .syntax
            .table_name(&format!("{}_{}", self.prefix, layout.suffix));
        let [_, close] = self.syntax.brackets();
        let mut text = self.syntax.comment(layout.comment) + "\n";
        text += &self.syntax.table_opening(&name, kind, layout.dimensions);
        text.push('\n');
        self.push_rows(&mut text, layout.dimensions, entries, 1);
        text += &format!("{close};\n");
        self.tables.push(text);
        self.names.push(name.clone());
        Table { name, kind }
    }

    fn push_rows(&self, text: &mut String, dimensions: &[usize], entries: &[String], depth: usize) {
        let indent = INDENT.repeat(depth);
        let [rows, inner @ ..] = dimensions else {
            return;
        };
        if inner.is_empty() {
            return push_wrapped(text, &indent, entries);
        }
        let [open, close] = self.syntax.brackets();
        for row in entries.chunks(entries.len() / rows) {
            let on_one_line = format!("{indent}{open}{}{close},\n", row.join(", "));
            if inner.len() == 1 && on_one_line.len() <= LINE_WIDTH {
                *text += &on_one_line;
            } else {
                *text += &format!("{indent}{open}\n");
                self.push_rows(text, inner, row, depth + 1);
                *text += &format!("{indent}{close},\n");
            }
        }
    }
}

/// The name, the comment and the shape of a table.
pub(super) struct Layout<'a> {
    /// What follows the name of the function in the name of the table.
    pub suffix: &'a str,
    pub comment: &'a str,
    /// The length of each dimension, from the outermost to the innermost.
    pub dimensions: &'a [usize],
}

fn push_wrapped(text: &mut String, indent: &str, entries: &[String]) {
    let mut line = String::new();
    for entry in entries {
        if !line.is_empty() && indent.len() + line.len() + entry.len() >= LINE_WIDTH {
            *text += &format!("{indent}{}\n", line.trim_end());
            line.clear();
        }
        line += entry;
        line += ", ";
    }
    *text += &format!("{indent}{}\n", line.trim_end());
}
