//! Standalone source files, for `walnut compile` and for build scripts.

use std::sync::Arc;

use walnut_automata::numeration::{Automaton, Track};

use super::Session;
use super::compile::{sole_operand, statement};
use super::functions::{check_plain_function, graphs_of_results};
use super::plain_arithmetic::PlainArithmetic;
use crate::base::diagnostic::{Diagnostic, Result, Span, counted, fail};
use crate::codegen::{Automata, Language, MachineType, Program, SourceFile, SourceItem, TableSize};
use crate::commands::{Report, Run, evaluate};
use crate::library::Origin;
use crate::syntax::{Cursor, Name};

/// The function of a predicate that has no name.
const DEFAULT_FUNCTION: &str = "holds";
const HEAD_HINT: &str =
    "before the colon stands `name`, `name(a, b)`, `name(a) -> result` or `name(a) -> x, y`";

/// What a source file is to be like.
#[derive(Clone, Copy)]
pub struct SourceForm<'a> {
    pub language: Language,
    /// That of the function, if there is just one.
    pub name: Option<&'a str>,
    pub with_main: bool,
    /// What the items rest on, if another session has defined them.
    pub origin: Option<&'a Origin>,
}

/// A source file that needs no library; see [`Session::standalone`].
#[derive(Clone, Debug)]
pub struct Standalone {
    code: String,
    header: Option<String>,
    warnings: Vec<Diagnostic>,
}

impl Standalone {
    /// The text of the file.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// The text of a header that declares its functions; `None` for Rust.
    pub fn header(&self) -> Option<&str> {
        self.header.as_deref()
    }

    /// Why a function may not mean what was intended.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// `name(a, b) -> c: body`, of which only the body is needed.
struct Item {
    name: Option<String>,
    /// With the results last.
    parameters: Option<Vec<Name>>,
    results: usize,
    body: Span,
    /// What is wrong with its head.
    fault: Option<Diagnostic>,
}

/// A predicate has colons only in a comment, in braces as in `min{k: k>n}`, and in pairs as in
/// `u32::MAX`.
fn has_head(text: &str) -> bool {
    let start = text.split(['#', '{']).next().unwrap_or_default();
    start.split("::").any(|part| part.contains(':'))
}

/// One name or several, perhaps in parentheses.
fn result_names(cursor: &mut Cursor) -> Result<Vec<Name>> {
    let has_parentheses = cursor.eat("(");
    let mut names = vec![cursor.name("a result")?];
    while cursor.eat(",") {
        names.push(cursor.name("a result")?);
    }
    if has_parentheses {
        cursor.expect(")")?;
    }
    Ok(names)
}

impl Item {
    fn parse(text: &str) -> Item {
        let whole = Span::new(0, text.len());
        let headless = |fault| Item {
            name: None,
            parameters: None,
            results: 0,
            body: whole,
            fault,
        };
        match Item::with_head(Cursor::new(text, whole), whole) {
            Ok(item) => item,
            Err(error) => headless(has_head(text).then(|| error.hinting(HEAD_HINT))),
        }
    }

    fn with_head(mut cursor: Cursor, whole: Span) -> Result<Item> {
        let name = cursor.name("a name")?;
        let mut parameters = None;
        if cursor.eat("(") {
            let names = parameters.insert(Vec::new());
            while !cursor.eat(")") {
                if !names.is_empty() {
                    cursor.expect(",")?;
                }
                names.push(cursor.name("a parameter")?);
            }
        }
        let mut results = 0;
        if cursor.eat("->") {
            let names = result_names(&mut cursor)?;
            results = names.len();
            parameters.get_or_insert_default().extend(names);
        }
        if cursor.sees("::") {
            return Err(cursor.expected("one colon"));
        }
        cursor.expect(":")?;
        Ok(Item {
            name: Some(name.text),
            parameters,
            results,
            body: Span::new(cursor.position, whole.end),
            fault: None,
        })
    }

    fn function_name(&self, text: &str) -> String {
        let of_operand = || Some(sole_operand(text, self.body).ok()?.name.text.to_lowercase());
        let name = self.name.clone().or_else(of_operand);
        name.unwrap_or_else(|| DEFAULT_FUNCTION.to_string())
    }

    /// Its arithmetic, if it is no more than that. `variables` name the tracks of its `automaton`.
    fn program(
        &self,
        run: &Run,
        automaton: &Automaton,
        variables: &[String],
    ) -> Result<Option<Program>> {
        if sole_operand(run.text(), self.body).is_ok() {
            return Ok(None);
        }
        let types = automaton.tracks.iter().map(machine_type);
        let typed: Vec<_> = variables.iter().map(String::as_str).zip(types).collect();
        let predicate = (run.text(), self.body);
        Program::new(
            run.lowerer(),
            predicate,
            &automaton.tracks,
            &typed,
            self.results,
        )
    }

    /// `None` unless it is plain arithmetic that `file` can calculate, and its automaton takes long to
    /// build.
    fn without_automaton(&self, run: &Run, file: &SourceFile) -> Result<Option<PlainArithmetic>> {
        if self.fault.is_some() || sole_operand(run.text(), self.body).is_ok() {
            return Ok(None);
        }
        let names = match &self.parameters {
            Some(names) => {
                Name::check_distinct(names)?;
                names.iter().map(|name| name.text.clone()).collect()
            }
            None => (run.variables).names(&run.lowerer().formula(run.text(), self.body)?.free),
        };
        let typed = |_, track: &Track| machine_type(track);
        let plain = PlainArithmetic::of(run, self.body, (&names, self.results), typed)?;
        Ok(plain.filter(|plain| file.can_calculate(&plain.program, names.len() - self.results)))
    }

    /// Adds the function of this `name` to the `file`, and returns the states of its automaton.
    fn add_to(
        &self,
        file: &mut SourceFile,
        run: &Run,
        (name, origin): (&str, Option<&Origin>),
        table_size: TableSize,
    ) -> Result<usize> {
        let plain = self.without_automaton(run, file)?;
        let mut add = |tracks: &[Track],
                       variables: &[String],
                       automata: Option<Automata>,
                       program: Option<&Program>| {
            let in_use = run.library.origins.in_use();
            let item = SourceItem {
                name,
                text: &run.text()[self.body.range()],
                origin: origin.unwrap_or(&in_use),
                tracks,
                variables,
                results: self.results,
                automata,
                program,
                table_size,
            };
            file.add(&item, run.evaluator.literal)
        };
        if let Some(plain) = plain {
            check_plain_function(run, &plain, self.results)?;
            let unbuilt = &plain.unbuilt;
            add(
                &unbuilt.tracks,
                &unbuilt.variables,
                None,
                Some(&plain.program),
            )?;
            return Ok(0);
        }
        let (whole, variables) = self.automaton(run)?;
        let of_results = match self.results {
            0 => Vec::new(),
            results => graphs_of_results(&whole, &variables, results, run.projector)?,
        };
        let program = self.program(run, &whole, &variables)?;
        let automata = Automata {
            whole: &whole,
            of_results: &of_results,
        };
        add(&whole.tracks, &variables, Some(automata), program.as_ref())?;
        Ok(whole.dfa.states())
    }

    /// With a name for each track.
    fn automaton(&self, run: &Run) -> Result<(Arc<Automaton>, Vec<String>)> {
        if let Some(fault) = &self.fault {
            return Err(fault.clone());
        }
        let Ok(operand) = sole_operand(run.text(), self.body) else {
            let evaluated = evaluate(run, self.parameters.as_deref(), self.body)?;
            return Ok((evaluated.automaton, evaluated.arguments));
        };
        let automaton = run.automaton(run.kind_of(&operand), &operand.name)?;
        let tracks = automaton.tracks.len();
        let variables = match &self.parameters {
            Some(names) => names_of_tracks(names, tracks, &operand.name)?,
            None if tracks == 1 => vec!["n".to_string()],
            None => (0..tracks).map(|track| format!("x{track}")).collect(),
        };
        Ok((automaton, variables))
    }
}

/// A standalone file has integers of 64 bits.
fn machine_type(track: &Track) -> MachineType {
    MachineType {
        is_signed: track.system().is_some_and(|system| system.has_negatives()),
        bits: u64::BITS,
    }
}

fn names_of_tracks(names: &[Name], tracks: usize, automaton: &Name) -> Result<Vec<String>> {
    if names.len() != tracks {
        let arity = counted(tracks, "argument");
        fail!(automaton.span => "`{}` has {arity}, not {}", automaton.text, names.len());
    }
    Name::check_distinct(names)?;
    Ok(names.iter().map(|name| name.text.clone()).collect())
}

impl Session {
    /// Writes a source file with a function for each item, as `walnut compile` does.
    ///
    /// An item is a predicate, a word, or `$automaton`. Before it may stand a name and parameters,
    /// as in `is_even(n): ...`, and also results, as in `half(n) -> h: ...` or
    /// `split(a, b) -> x, y: ...`.
    ///
    /// ```
    /// use walnut_compiler::{Language, Session};
    ///
    /// let items = ["is_evil(n): T[n] = 0", "RS"];
    /// let file = Session::default().standalone(Language::Rust, &items)?;
    /// assert!(file.code().contains("pub fn is_evil(n: u64) -> bool"));
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an item is faulty or passes a budget, or if two have one name.
    pub fn standalone(&mut self, language: Language, items: &[&str]) -> Result<Standalone> {
        let form = SourceForm {
            language,
            name: None,
            with_main: false,
            origin: None,
        };
        let (file, warnings) =
            self.with_all_warnings(|session| session.source_file(items, form))?;
        Ok(Standalone { warnings, ..file })
    }

    pub(super) fn source_file(
        &mut self,
        texts: &[&str],
        form: SourceForm,
    ) -> (Report, Option<Standalone>) {
        let items: Vec<Item> = texts.iter().map(|text| Item::parse(text)).collect();
        let name_of = |(item, text): (&Item, &&str)| match form.name {
            Some(name) => name.to_string(),
            None => item.function_name(text),
        };
        let names: Vec<String> = items.iter().zip(texts).map(name_of).collect();
        let mut file = SourceFile::new(form.language, names.clone());
        let table_size = self.settings.table_size;
        let mut whole = Report::default();
        for ((item, text), name) in items.iter().zip(texts).zip(&names) {
            let (report, states) = self.perform(&statement(text), |run| {
                item.add_to(&mut file, run, (name, form.origin), table_size)
            });
            whole.diagnostics.extend(report.diagnostics);
            whole.details.time += report.details.time;
            let Some(states) = states else {
                return (whole, None);
            };
            *whole.details.states.get_or_insert(0) += states;
        }
        let standalone = Standalone {
            code: file.text(form.with_main),
            header: file.header(),
            warnings: Vec::new(),
        };
        (whole, Some(standalone))
    }
}
