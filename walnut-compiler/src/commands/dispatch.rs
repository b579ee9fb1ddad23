//! From a parsed command to its handler.

use super::run::{Run, Sequel};
use super::saving::keep;
use super::{
    Effect, answers, beatty, conversions, counts, export, expression_word, guess, help,
    information, languages, limits, morphic, plot, predicates, recurrence, series, systems, table,
    texts, words,
};
use crate::algorithms::signs::Destination;
use crate::base::diagnostic::{Diagnostic, Result, Severity};
use crate::syntax::command::{Command, Parsed, Request};

pub(crate) fn execute(run: &mut Run, parsed: Parsed) -> Result<()> {
    run.definition = parsed.definitions.into_iter().next();
    run.report.details.command = parsed.keyword;
    run.report.details.name = run
        .definition
        .as_ref()
        .map(|definition| definition.name.clone());
    let Request { prefixes, command } = parsed.request?;
    if let Some(span) = prefixes.tuning {
        let message = "this prefix is accepted and ignored: the engine chooses its own methods";
        run.warnings
            .add(Diagnostic::new(Severity::Note, message).at(span));
    }
    export::prepare_intermediates(run, &prefixes.exports)?;
    dispatch(run, &command)?;
    export::write_intermediates(run, &prefixes.exports)
}

/// A handler that makes one automaton or word returns it, and [`keep`] saves and reports it.
#[deny(clippy::wildcard_enum_match_arm)]
fn dispatch(run: &mut Run, command: &Command) -> Result<()> {
    match command {
        Command::Eval {
            order,
            matrices,
            predicate,
        } => predicates::eval(run, order.as_deref(), matrices, *predicate),
        Command::Table { ranges, expression } => table::table(run, ranges, *expression),
        Command::Assert(sentence) => predicates::assert(run, *sentence),
        Command::Macro(template) => texts::define_macro(run, *template),
        Command::Morphism(rules) => texts::define_morphism(run, *rules),

        Command::Word {
            indices,
            expression,
        } => keep(expression_word::word(run, indices, *expression)?, run),
        Command::Promote(morphism) => keep(words::promote(run, morphism)?, run),
        Command::Image { morphism, word } => morphic::image(run, morphism, word),
        Command::Combine(parts) => keep(words::combine(run, parts)?, run),
        Command::Join(parts) => keep(words::join(run, parts)?, run),
        Command::Minimize(word) => keep(words::minimize(run, word)?, run),
        Command::Reverse(old) => keep(conversions::reverse(run, old)?, run),
        Command::Convert { system, old } => keep(conversions::convert(run, system, old)?, run),
        Command::Alphabet { tracks, old } => keep(conversions::alphabet(run, tracks, old)?, run),
        Command::Transduce { transducer, old } => {
            keep(conversions::transduce(run, transducer, old)?, run)
        }
        Command::Split { word, signs } => keep(
            conversions::split(run, word, signs, Destination::Positive)?,
            run,
        ),
        Command::ReverseSplit { word, signs } => keep(
            conversions::split(run, word, signs, Destination::Negative)?,
            run,
        ),

        Command::Reg { tracks, pattern } => keep(languages::reg(run, tracks, *pattern)?, run),
        Command::Union(names) => keep(languages::union(run, names)?, run),
        Command::Intersect(names) => keep(languages::intersect(run, names)?, run),
        Command::Concat(names) => keep(languages::concat(run, names)?, run),
        Command::Star(name) => keep(languages::star(run, name)?, run),
        Command::LeftQuotient { whole, prefixes } => {
            keep(languages::left_quotient(run, whole, prefixes)?, run)
        }
        Command::RightQuotient { whole, suffixes } => {
            keep(languages::right_quotient(run, whole, suffixes)?, run)
        }
        Command::FixLeadingZeros(name) => keep(languages::fix_leading_zeros(run, name)?, run),
        Command::FixTrailingZeros(name) => keep(languages::fix_trailing_zeros(run, name)?, run),

        Command::Ostrowski { preperiod, period } => systems::ost(run, preperiod, period),
        Command::Numeration(morphism) => morphic::numeration(run, morphism),
        Command::Beatty { slope, offset } => beatty::beatty(run, *slope, *offset),
        Command::Series {
            system,
            modulus,
            expression,
            first_terms,
        } => keep(
            series::series(
                run,
                system,
                (&modulus.0, modulus.1),
                *expression,
                first_terms,
            )?,
            run,
        ),

        Command::Count {
            parameters,
            predicate,
        } => counts::keep(counts::solutions(run, parameters, *predicate)?, run),
        Command::Combination {
            indices,
            expression,
        } => counts::keep(counts::combination(run, indices, *expression)?, run),
        Command::Equal { left, right } => counts::equal(run, left, right),
        Command::Recurrence { count, pattern } => recurrence::recurrence(run, count, *pattern),
        Command::WordOfCount(count) => keep(counts::word(run, count)?, run),

        Command::Bounds {
            expression,
            predicate,
        } => limits::bounds(run, *expression, *predicate),
        Command::Density(predicate) => limits::density(run, *predicate),
        Command::Plot { what, most } => plot::plot(run, what, *most),

        Command::Guess { systems, source } => guess::guess(run, systems, source),

        Command::Values { of, most } => answers::values(run, of, *most),
        Command::Test { automaton, most } => answers::test(run, automaton, *most),
        Command::Infinite(name) => answers::infinite(run, name),
        Command::Regex(name) => answers::regex(run, name),

        Command::Describe(operand) => information::describe(run, operand),
        Command::List => information::list(run),
        Command::Export { what, format } => export::export(run, what, format),
        Command::Help(topic) => help::help(run, topic),

        Command::Load(script) => {
            run.sequel = Some(Sequel::RunScript(script.clone()));
            Ok(())
        }
        Command::Clear => {
            run.report.details.effect = Effect::Clear;
            Ok(())
        }
        Command::Exit => {
            run.report.details.effect = Effect::Exit;
            Ok(())
        }
    }
}
