//! `numeration` and `image`: the word of any morphism, in a system that is chosen for it.

use std::sync::Arc;

use walnut_automata::automata::Dfa;
use walnut_automata::numeration::{
    Automaton, Direction, NAMED_SYSTEMS, Paths, PisotRecurrence, System, SystemName, Track,
    dumont_thomas, letter_of,
};

use super::counts::attempt;
use super::saving::keep;
use super::systems::{check_name, named, proved, save};
use super::{Run, tuning};
use crate::algorithms::morphic::{image_tree, images_of, in_system, shape_of, shorter_tree};
use crate::algorithms::words;
use crate::base::diagnostic::{At, Diagnostic, Result, fail};
use crate::formats::Morphism;
use crate::logic::{Relation, reversed};
use crate::syntax::{ItemKind, Name};

/// Two rates of growth that are closer than this may be equal.
const SAME_GROWTH: f64 = 1e-6;

pub(super) fn numeration(run: &mut Run, name: &Name) -> Result<()> {
    let morphism = run.library.morphism(name, run.meter)?;
    let mut tree = fixed_point(run, name)?;
    if morphism.images.values().any(Vec::is_empty) {
        let letters = tree
            .labels()
            .iter()
            .map(|&label| Vec::from_iter(letter_of(label)));
        tree = image_tree(&tree, letters.collect(), run.meter).at(name.span)?;
    }
    let recurrence = Paths::counted(&tree)
        .pisot_recurrence(run.meter)
        .at(name.span)?;
    let own = || -> Result<Arc<System>> {
        proved(
            run,
            run.name(),
            dumont_thomas(&tree, run.meter).at(name.span)?,
        )
    };
    let system = match base_of(run, &recurrence)? {
        // What an earlier release has saved in the system of this tree stays valid.
        Some(base) if !has_own_system(run, &tree)? => base,
        _ => built_in_or(run, own()?)?,
    };
    let new = named(run, run.name(), system)?;
    let word = word_in(run, &tree, &new.system)?;
    run.report.details.states = Some(new.system.adder(run.meter)?.states());
    save(run, vec![new], Some((word, "the fixed point")))
}

/// Whether the name of the command is already that of the system whose strings are the paths of `tree`.
fn has_own_system(run: &Run, tree: &Dfa) -> Result<bool> {
    let current = run
        .library
        .usable_system(&SystemName::new(Direction::Msd, run.name()), run.meter)?;
    let shape = shape_of(tree, run.meter)?;
    Ok(current
        .is_some_and(|system| system.name().family == run.name() && *system.numbers() == shape))
}

/// The tree of the fixed point of a morphism.
fn fixed_point(run: &Run, name: &Name) -> Result<Dfa> {
    let morphism = run.library.morphism(name, run.meter)?;
    let Name { text: name, span } = name;
    let is_prolongable = |letter: &i32| {
        let image = &morphism.images[letter];
        image.len() > 1 && image[0] == *letter
    };
    let Some(start) = morphism.start_letter(is_prolongable) else {
        let message =
            format!("{name} has no infinite fixed point: no letter begins its own longer image");
        let hint = "a power of the morphism may have one";
        return Err(Diagnostic::error(message).at(*span).hinting(hint));
    };
    morphism.tree(start, run.meter).at(*span)
}

/// The base whose powers obey the `recurrence`, if there is one.
fn base_of(run: &Run, recurrence: &PisotRecurrence) -> Result<Option<Arc<System>>> {
    match recurrence.factors[..] {
        [base] if recurrence.period == 1 => run
            .library
            .usable_system(&SystemName::new(Direction::Msd, base), run.meter),
        _ => Ok(None),
    }
}

fn built_in_or(run: &Run, own: Arc<System>) -> Result<Arc<System>> {
    Ok(run
        .library
        .same_among(&own, NAMED_SYSTEMS, run.meter)?
        .unwrap_or(own))
}

/// The leaves of `tree` as a word.
fn word_in(run: &Run, tree: &Dfa, system: &Arc<System>) -> Result<Automaton> {
    if *system.numbers() == shape_of(tree, run.meter)? {
        return Ok(Automaton::word(
            vec![Track::Number(system.clone())],
            tree.clone(),
        ));
    }
    in_system(tree, system, run.projector)
}

/// What `image` applies its morphism to.
pub(crate) struct Source {
    /// Its leaves are the letters.
    pub tree: Dfa,
    /// The msd system of a word. A fixed point has none.
    pub system: Option<Arc<System>>,
}

/// The word of this name if there is one, and if the `morphism` has one length and so leaves it in its system.
pub(crate) fn uniform_source(
    run: &Run,
    morphism: &Morphism,
    name: &Name,
) -> Result<Option<Arc<Automaton>>> {
    let length = morphism.longest_image();
    let is_uniform = length > 0 && morphism.images.values().all(|image| image.len() == length);
    if !is_uniform || is_morphism(run, name) {
        return Ok(None);
    }
    run.word(name).map(Some)
}

/// A word takes precedence over a morphism of its name.
fn is_morphism(run: &Run, name: &Name) -> bool {
    !run.library.has(ItemKind::Word, &name.text) && run.library.has(ItemKind::Morphism, &name.text)
}

fn only_system<'w>(run: &Run, word: &'w Automaton, name: &Name) -> Result<&'w Arc<System>> {
    let [Track::Number(system)] = &word.tracks[..] else {
        fail!(name.span => "{} must have one index, in a number system", name.text)
    };
    run.warnings.check_padding(word, name);
    Ok(system)
}

pub(crate) fn source(run: &Run, name: &Name) -> Result<Source> {
    if is_morphism(run, name) {
        let tree = fixed_point(run, name)?;
        return Ok(Source { tree, system: None });
    }
    let word = run.word(name)?;
    let system = only_system(run, &word, name)?;
    if system.has_negatives() || !system.is_understood() {
        fail!(name.span => "{} must be in a system of the natural numbers whose adder is proved", name.text);
    }
    let mut word = Automaton::word(word.tracks.clone(), word.on_numbers(run.meter)?);
    if !Relation::positional(&word)
        .without_label(run.meter)?
        .dfa
        .is_empty()
    {
        fail!(name.span => "{} has no letter at some index, so the later letters have no place in its image", name.text);
    }
    if system.direction() == Direction::Lsd {
        word = reversed(&word, run.library, run.projector)?;
    }
    Ok(Source {
        system: word.tracks[0].system().cloned(),
        tree: Arc::unwrap_or_clone(word.dfa),
    })
}

pub(super) fn image(run: &mut Run, morphism_name: &Name, source_name: &Name) -> Result<()> {
    let morphism = run.library.morphism(morphism_name, run.meter)?;
    let check_rules = |letters: &[i32]| {
        letters
            .iter()
            .try_for_each(|&letter| morphism.image(letter).map(drop))
            .at(morphism_name.span)
    };
    if let Some(word) = uniform_source(run, &morphism, source_name)? {
        let system = only_system(run, &word, source_name)?;
        check_rules(&word.letters())?;
        return keep(
            words::image(&morphism, &word, system, run.evaluator, source_name.span)?,
            run,
        );
    }
    check_name(run, run.name())?;
    let source = source(run, source_name)?;
    check_rules(&Vec::from_iter(
        source.tree.labels().iter().copied().filter_map(letter_of),
    ))?;
    let mut shorter = None;
    if let Some(system) = &source.system {
        let word = Automaton::word(vec![Track::Number(system.clone())], source.tree.clone());
        shorter = attempt(run, tuning::SHORTER_TREE_EFFORT, || {
            shorter_tree(&word, run.projector)
        })?;
    }
    let tree = shorter.as_ref().unwrap_or(&source.tree);
    let tree = image_tree(tree, images_of(tree, &morphism), run.meter).at(morphism_name.span)?;
    let recurrence = Paths::counted(&tree).pisot_recurrence(run.meter);
    let recurrence = recurrence
        .map_err(|refusal| no_system(refusal.into()))
        .at(morphism_name.span)?;
    let word = quickest(run, &tree, &recurrence, source.system.as_ref())?;
    let system = word.tracks[0].system().expect("it has one index");
    let new = named(run, run.name(), system.clone())?;
    let word = Automaton::word(vec![Track::Number(new.system.clone())], word.dfa.clone());
    let remark = match &source.system {
        // A system of the command's own name is being replaced.
        Some(old) if !Arc::ptr_eq(old, &new.system) && old.name().family != run.name() => {
            Some(conversion_remark(run, old, &new.system, &new.name)?)
        }
        _ => None,
    };
    save(run, vec![new], Some((word, "the image")))?;
    remark
        .into_iter()
        .for_each(|remark| run.report.say(format!("  {remark}")));
    Ok(())
}

/// The leaves of `tree` in the system in which they are cheapest to use.
fn quickest(
    run: &Run,
    tree: &Dfa,
    recurrence: &PisotRecurrence,
    source: Option<&Arc<System>>,
) -> Result<Automaton> {
    let meter = run.meter;
    let mut known = Vec::from_iter(base_of(run, recurrence)?.into_iter().chain(source.cloned()));
    for family in NAMED_SYSTEMS {
        known.extend(
            run.library
                .usable_system(&SystemName::new(Direction::Msd, family), meter)?,
        );
    }
    let mut systems: Vec<Option<Arc<System>>> = Vec::new();
    for system in known {
        let is_listed = systems
            .iter()
            .flatten()
            .any(|listed| Arc::ptr_eq(listed, &system));
        let of_system = Paths::counted(&system.numbers()).pisot_recurrence(meter);
        if !is_listed
            && !system.has_negatives()
            && of_system.is_ok_and(|other| other == *recurrence)
        {
            systems.push(Some(system));
        }
    }
    // `None` is the system of the tree itself.
    systems.push(None);
    let is_alone = systems.len() == 1;
    let candidate = |system: &Option<Arc<System>>| -> Result<(usize, Automaton)> {
        let own = || proved(run, run.name(), dumont_thomas(tree, meter)?);
        let word = word_in(run, tree, &system.clone().map_or_else(own, Ok)?)?;
        let cost = if is_alone {
            0
        } else {
            cost_of_use(run, &word)?
        };
        Ok((cost, word))
    };
    // Each gets ever more steps until one is done. Then the others have one more turn.
    let mut fuel = if is_alone {
        u64::MAX
    } else {
        tuning::FIRST_SYSTEM_EFFORT
    };
    let mut finished = Vec::new();
    let mut refusal = None;
    while !systems.is_empty() {
        let is_last_turn = !finished.is_empty();
        let mut unfinished = Vec::new();
        for system in systems {
            match attempt(run, fuel, || candidate(&system).map(Some)) {
                Ok(Some((cost, word))) if system.is_some() && cost <= tuning::CHEAP_WORD_COST => {
                    return Ok(word);
                }
                Ok(Some(found)) => finished.push(found),
                Ok(None) if is_last_turn || fuel == u64::MAX => {}
                Ok(None) => unfinished.push(system),
                Err(error) if error.stop().is_some() => return Err(error),
                Err(error) => refusal = Some(error),
            }
        }
        (systems, fuel) = (
            unfinished,
            fuel.saturating_mul(tuning::SYSTEM_EFFORT_GROWTH),
        );
    }
    let best = finished
        .into_iter()
        .min_by_key(|(cost, _)| *cost)
        .map(|(_, word)| word);
    best.ok_or_else(|| {
        refusal
            .unwrap_or_else(|| Diagnostic::error("the image is too large to build in any system"))
    })
}

/// The transitions of the automaton of `W[x+y]`, which most formulas on a word begin with, times the states of the word.
fn cost_of_use(run: &Run, word: &Automaton) -> Result<usize> {
    let system = word.tracks[0].system().expect("it has one index");
    let variables = run.variables.temporaries(3);
    let sums = Relation::in_system(system, &variables, system.adder(run.meter)?);
    let letters = Relation::of(word, vec![variables[2]]).wherever(&sums, run.meter)?;
    let shifted = run.projector.project(&letters, &variables[2..])?;
    Ok(shifted.dfa.transitions().saturating_mul(word.dfa.states()))
}

fn no_system(refusal: Diagnostic) -> Diagnostic {
    if refusal.stop().is_some() {
        return refusal;
    }
    let reason = format!(
        "no number system was found for this image; {}",
        refusal.message()
    );
    let hint = "the lengths of its blocks must grow like the powers of a Pisot number, or else they have no adder; \
                images of one length always work on a word, and `guess` looks for an automaton in other systems";
    Diagnostic::error(reason).hinting(hint)
}

fn conversion_remark(
    run: &Run,
    old: &System,
    new: &System,
    new_name: &SystemName,
) -> Result<String> {
    let old_name = old.name();
    Ok(match obstacle_to_conversion(run, old, new)? {
        None => format!(
            "`convert $same {old_name} {new_name};` makes the automaton that converts between the two systems."
        ),
        Some(reason) => format!("There is no conversion from {old_name}: {reason}."),
    })
}

/// Why no automaton is made that reads one number in two msd systems.
pub(super) fn obstacle_to_conversion(
    run: &Run,
    one: &System,
    other: &System,
) -> Result<Option<String>> {
    if [one, other]
        .iter()
        .any(|system| system.has_negatives() || !system.is_understood())
    {
        return Ok(Some(
            "both must be systems of the natural numbers, with proved adders".to_string(),
        ));
    }
    let strings = [one, other].map(System::numbers);
    let paths = strings.each_ref().map(|strings| Paths::counted(strings));
    let [left, right] = paths
        .each_ref()
        .map(|paths| paths.pisot_recurrence(run.meter).ok());
    run.meter.check()?;
    if left.is_some() && left == right {
        return Ok(None);
    }
    Ok(Some(match paths.map(|paths| paths.growth(run.meter)) {
        [Ok(left), Ok(right)] if (left - right).abs() > SAME_GROWTH => {
            format!(
                "the places of one grow by {left:.4} and those of the other by {right:.4}, so no automaton can keep them in step"
            )
        }
        _ => "their places have no recurrence of Pisot type in common".to_string(),
    }))
}
