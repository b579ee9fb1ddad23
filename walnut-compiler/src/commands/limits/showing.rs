//! Bounds as texts, for people and for the front ends.

use num_bigint::BigInt;
use walnut_automata::automata::Symbol;
use walnut_automata::numeration::{Direction, Track, alphabet_of};

use crate::algorithms::limits::{Bound, Extent, Witness};
use crate::algorithms::listing::decoded;
use crate::algorithms::reals::{Number, Rounding};
use crate::algorithms::recurrence::Family;
use crate::base::diagnostic::{Result, abridged};
use crate::commands::Run;
use crate::commands::report::{Assignment, assignment_text, tuple_text};

const DECIMAL_PLACES: usize = 15;
/// The ends of an enclosure get more, so that rounding them outwards loses little.
const ENCLOSURE_PLACES: usize = 18;
/// These are more than a float has.
const FLOAT_PLACES: usize = 25;
const MEMBERS_SHOWN: usize = 4;

/// A limit is `None` where too few tuples leave none, and a density has only limits.
#[derive(Clone, Debug, Default)]
pub struct Bounds {
    pub inf: Option<ShownBound>,
    pub liminf: Option<ShownBound>,
    pub limsup: Option<ShownBound>,
    pub sup: Option<ShownBound>,
}

#[derive(Clone, Debug, Default)]
pub struct ShownBound {
    /// `inf` and `-inf` stand for the infinities, here and as the exact text.
    pub decimal: String,
    pub exact: Option<String>,
    /// The nearest float.
    pub float: f64,
    /// The least polynomial of a finite exact bound, the constant first, and how many of its real roots are smaller.
    pub root: Option<(Vec<BigInt>, usize)>,
    /// Decimals between which it is proved to lie, if it is not exact.
    pub enclosure: Option<[String; 2]>,
    pub attained: Option<Assignment>,
    /// A tuple whose value lies in the enclosure.
    pub near: Option<Assignment>,
    pub family: Option<ShownFamily>,
}

/// Tuples whose values tend to a bound, or into its enclosure.
#[derive(Clone, Debug, Default)]
pub struct ShownFamily {
    /// For each variable a pattern such as `10(01)*1`, in the order in which its system reads digits.
    pub digits: Vec<String>,
    pub members: Vec<Assignment>,
}

/// The order `n^exponent * log(n)^logarithms`.
#[derive(Clone, Debug, Default)]
pub struct ShownGrowth {
    /// A fraction, or a quotient of logarithms.
    pub exponent: String,
    pub logarithms: usize,
    /// Otherwise it is only a lower bound.
    pub is_exact: bool,
}

pub(in crate::commands) struct Findings {
    pub bounds: Bounds,
    pub arguments: Vec<String>,
    pub is_finite: bool,
}

impl Bounds {
    /// In increasing order, with their names.
    pub fn named(&self) -> [(&'static str, Option<&ShownBound>); 4] {
        [
            ("inf", self.inf.as_ref()),
            ("liminf", self.liminf.as_ref()),
            ("limsup", self.limsup.as_ref()),
            ("sup", self.sup.as_ref()),
        ]
    }
}

impl ShownBound {
    /// `2`, `10/3 = 3.333333333333333`, or an enclosure.
    fn text(&self) -> String {
        match (&self.exact, &self.enclosure, &self.root) {
            (_, Some([low, high]), _) => format!("between {low} and {high}, a proved enclosure"),
            (_, _, None) => self.decimal.replace("inf", "infinity"),
            (Some(exact), _, _) if exact.parse::<BigInt>().is_ok() => exact.clone(),
            (exact, _, _) => format!(
                "{} = {}",
                exact.as_deref().unwrap_or_default(),
                self.decimal
            ),
        }
    }
}

/// Reads strings on some tracks, of which the first have these names and the others are not shown.
pub(super) struct Tuples<'a> {
    pub run: &'a Run<'a>,
    pub tracks: &'a [Track],
    pub names: Vec<String>,
}

impl Tuples<'_> {
    fn is_lsd(&self) -> bool {
        self.tracks[0].direction() == Some(Direction::Lsd)
    }

    /// The `string` has its most significant digits first.
    pub fn assignment(&self, string: &[Symbol]) -> Result<Assignment> {
        let mut string = string.to_vec();
        if self.is_lsd() {
            string.reverse();
        }
        Ok(self
            .names
            .iter()
            .cloned()
            .zip(decoded(self.tracks, &string, self.run.meter)?)
            .collect())
    }

    pub fn shown(&self, bound: &Bound) -> Result<ShownBound> {
        let meter = self.run.meter;
        let near = |value: &Number| ShownBound {
            decimal: value.decimal(DECIMAL_PLACES, Rounding::Nearest),
            float: value
                .decimal(FLOAT_PLACES, Rounding::Nearest)
                .parse()
                .expect("it is a decimal"),
            ..ShownBound::default()
        };
        let infinite = |float: f64| ShownBound {
            decimal: float.to_string(),
            exact: Some(float.to_string()),
            float,
            ..ShownBound::default()
        };
        let mut shown = match &bound.extent {
            Extent::MinusInfinity => infinite(f64::NEG_INFINITY),
            Extent::Infinity => infinite(f64::INFINITY),
            Extent::Exactly(value) => {
                let root = value.as_root(meter)?;
                ShownBound {
                    exact: Some(value.text(meter)?),
                    root: Some((root.polynomial.coefficients().to_vec(), root.place)),
                    ..near(value)
                }
            }
            Extent::Between(low, high) => ShownBound {
                enclosure: Some([
                    low.decimal(ENCLOSURE_PLACES, Rounding::Down),
                    high.decimal(ENCLOSURE_PLACES, Rounding::Up),
                ]),
                ..near(&(low + high).halved(1))
            },
        };
        match &bound.witness {
            Witness::Attained(string) if shown.exact.is_some() => {
                shown.attained = Some(self.assignment(string)?)
            }
            Witness::Attained(string) => shown.near = Some(self.assignment(string)?),
            Witness::Approached(family) => shown.family = Some(self.family(family)?),
            Witness::Unnamed => {}
        }
        Ok(shown)
    }

    fn family(&self, family: &Family) -> Result<ShownFamily> {
        let alphabet = alphabet_of(self.tracks)?;
        let pattern = |track: usize| {
            let digit = |&symbol: &Symbol| match self.tracks[track].digits()
                [alphabet.digit(symbol, track) as usize]
            {
                digit @ 0..10 => digit.to_string(),
                digit => format!("[{digit}]"),
            };
            let [mut before, mut repeated, mut after] =
                [&family.before, &family.repeated, &family.after]
                    .map(|part| Vec::from_iter(part.iter().map(digit)));
            before.drain(..before.iter().take_while(|digit| *digit == "0").count());
            if self.is_lsd() {
                (before, after) = (after, before);
                [&mut before, &mut repeated, &mut after]
                    .into_iter()
                    .for_each(|part| part.reverse());
            }
            format!(
                "{}({})*{}",
                before.concat(),
                repeated.concat(),
                after.concat()
            )
        };
        let members =
            (0..MEMBERS_SHOWN).map(|repetitions| self.assignment(&family.string(repetitions)));
        let members = members.collect::<Result<_>>()?;
        Ok(ShownFamily {
            digits: (0..self.names.len()).map(pattern).collect(),
            members,
        })
    }
}

fn say_family(run: &mut Run, family: &ShownFamily, arguments: &[String]) {
    let text = |member: &Assignment| {
        abridged(&tuple_text(&Vec::from_iter(
            member.iter().map(|(_, value)| value.to_string()),
        )))
    };
    let members = Vec::from_iter(family.members.iter().map(text));
    let digits = Vec::from_iter(family.digits.iter().map(|digits| abridged(digits)));
    let (arguments, members, digits) = (
        tuple_text(arguments),
        members.join(", "),
        digits.join(" and "),
    );
    run.report.say(format_args!(
        "        along {arguments} = {members}, ..., with the digits {digits}"
    ));
}

pub(super) fn report_bounds(
    run: &mut Run,
    Findings {
        bounds,
        arguments,
        is_finite,
    }: Findings,
) {
    let mut last_family = None;
    for (name, bound) in bounds.named() {
        let Some(bound) = bound else { continue };
        let reach = match (&bound.attained, &bound.near) {
            (Some(tuple), _) => format!(", attained at {}", assignment_text(tuple)),
            (_, Some(tuple)) => format!(", which holds the value at {}", assignment_text(tuple)),
            _ if bound.root.is_some() && !name.starts_with("lim") => ", never reached".to_string(),
            _ => String::new(),
        };
        run.report.say(format_args!(
            "{:8}{}{reach}",
            format!("{name}:"),
            bound.text()
        ));
        if let Some(family) = &bound.family
            && last_family.replace(&family.members) != Some(&family.members)
        {
            say_family(run, family, &arguments);
        }
    }
    if bounds.limsup.is_none() {
        run.report.say(match is_finite {
            true => "There are no limits, since only finitely many tuples satisfy the predicate.",
            false => "There are no limits, since the denominator is bounded.",
        });
    }
    run.report.details.arguments = arguments;
    run.report.details.bounds = Some(Box::new(bounds));
}

pub(super) fn report_density(run: &mut Run, bounds: Bounds, arguments: Vec<String>, exists: bool) {
    for (name, bound) in [("lower:  ", &bounds.liminf), ("upper:  ", &bounds.limsup)] {
        let bound = bound.as_ref().expect("a density has both limits");
        if exists {
            run.report.say(format_args!("density: {}", bound.text()));
            run.report.details.density = Some(Box::new(bound.clone()));
            break;
        }
        run.report.say(format_args!("{name}{}", bound.text()));
        bound
            .family
            .iter()
            .for_each(|family| say_family(run, family, &arguments));
    }
    if !exists {
        run.report.say("There is no density, since these differ.");
    }
    run.report.details.arguments = arguments;
    run.report.details.bounds = Some(Box::new(bounds));
}
