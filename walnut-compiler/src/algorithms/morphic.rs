//! Words that are the leaves of a tree: the image of a word under any morphism, and its moves between systems.
//!
//! The automaton of an msd word is a tree, whose leaves on each level are a prefix of the word. Its image gets one
//! more level, on which each leaf has the letters of its image as children.

use std::collections::BTreeMap;
use std::sync::Arc;

use walnut_automata::automata::{Alphabet, Dfa, Label, Nfa, Product, StateId, Symbol, explore};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{
    Automaton, Paths, System, Track, equation, label_of, letter_of, repair_padding,
};

use crate::base::diagnostic::{Result, fail};
use crate::base::limits;
use crate::formats::Morphism;
use crate::logic::{Projector, Relation};

/// The bounds of the search for a morphism, and the letters on which one is tried.
const MOST_GUESSED_LETTERS: usize = 6;
const LONGEST_GUESSED_IMAGE: usize = 6;
const GUESSING_PREFIX: usize = 500;

/// The image of the letter at each state of `tree`. The `morphism` has a rule for each.
pub(crate) fn images_of(tree: &Dfa, morphism: &Morphism) -> Vec<Vec<i32>> {
    let image = |&label: &Label| {
        letter_of(label).map_or(Vec::new(), |letter| morphism.images[&letter].clone())
    };
    tree.labels().iter().map(image).collect()
}

/// The tree whose leaves are the `images` of those of `tree`. Its start leads to itself on 0, and the digits 0 and 1
/// lead to leaves, since Walnut expects them to spell those numbers.
pub(crate) fn image_tree(tree: &Dfa, mut images: Vec<Vec<i32>>, meter: &Meter) -> Result<Dfa> {
    let label =
        |image: &[i32], offset: usize| image.get(offset).map_or(0, |&letter| label_of(letter));
    let has_letter = |state: StateId| state != StateId::NONE && !images[state].is_empty();
    let second = Some(Symbol::new(1)).filter(|_| tree.alphabet().size() > 1);
    if images.iter().all(|image| image.len() <= 1)
        && has_letter(StateId::START)
        && second.is_some_and(|digit| has_letter(tree.next(StateId::START, digit)))
    {
        let mut labels = images.iter().map(|image| label(image, 0));
        let relabelled = tree
            .copied(meter)?
            .map_labels(|_| labels.next().expect("each state has an image"));
        return Ok(relabelled.minimized(meter)?);
    }
    // The last level takes in those above it, until the first leaf has two letters.
    for round in 0.. {
        if images[StateId::START].len() >= 2 {
            break;
        }
        if round > 2 * tree.states() {
            fail!("the image is finite: the morphism erases every letter from some place on");
        }
        let mut longer = Vec::new();
        for state in tree.state_ids() {
            let parts = tree.row(state).iter().map(|edge| &images[edge.target]);
            longer.push(within_base(parts.flatten().copied(), meter)?);
        }
        images = longer;
    }
    let longest = images.iter().map(Vec::len).max().unwrap_or(0);
    within_base(std::iter::repeat_n(0, longest), meter)?;
    let alphabet = Alphabet::single(tree.alphabet().size().max(narrow(longest)));
    // Any digit may be the last. So a state has the node that it leads to, and the letter that it would choose.
    let start = (StateId::START, label(&images[StateId::START], 0));
    let with_offsets = explore(alphabet.clone(), start, meter, |&(node, letter), row| {
        if node == StateId::NONE {
            return Ok(letter);
        }
        for digit in alphabet.symbols() {
            let is_child = digit.as_u32() < tree.alphabet().size();
            let child = if is_child {
                tree.next(node, digit)
            } else {
                StateId::NONE
            };
            row.push((digit, (child, label(&images[node], digit.index()))));
        }
        Ok(letter)
    })?;
    Ok(with_offsets.minimized(meter)?)
}

fn within_base(letters: impl Iterator<Item = i32>, meter: &Meter) -> Result<Vec<i32>> {
    let most = limits::BASE as usize;
    let letters = Vec::from_iter(letters.take(most + 1));
    meter.spend(letters.len())?;
    if letters.len() > most {
        fail!("a system for this image would have more than {most} digits");
    }
    Ok(letters)
}

/// The word of the leaves of `tree`, in the msd `system`. The two must have one recurrence, of Pisot type.
pub(crate) fn in_system(
    tree: &Dfa,
    system: &Arc<System>,
    projector: Projector,
) -> Result<Automaton> {
    let meter = projector.meter;
    let shape = shape_of(tree, meter)?;
    let same = same_number(&Paths::counted(&shape), system, meter)?;
    let letters =
        Product::new(&same, tree, &[Some(0)], meter)?.labelled(|same, letter| same * letter)?;
    let tracks = vec![Track::Number(system.clone())];
    let mut guesses = Nfa::project(&letters, &[1], meter)?;
    repair_padding(&mut guesses, &tracks);
    let dfa = projector.determinize(&tracks, guesses)?;
    let word = Automaton::word(tracks, dfa).known_valid();
    // A number has only one path, so each letter is right. It remains to see that none is missing.
    if !Relation::positional(&word)
        .without_label(meter)?
        .dfa
        .is_empty()
    {
        fail!("no conversion to {} could be proved", system.name());
    }
    Ok(word)
}

/// Without the letters, and so as a rule with fewer states.
pub(crate) fn shape_of(tree: &Dfa, meter: &Meter) -> MeteredResult<Dfa> {
    let shape = tree
        .copied(meter)?
        .map_labels(|label| Label::from(label != 0));
    shape.minimized(meter)
}

/// Accepts a path beside the digits, in the msd `system`, of the weight to its left.
pub(crate) fn same_number(paths: &Paths, system: &System, meter: &Meter) -> Result<Dfa> {
    let numbers = system.numbers();
    Ok(equation(
        &[(1, paths), (-1, &Paths::counted(&numbers))],
        meter,
    )?)
}

/// The function that says where, in the msd `system`, the image of each letter of the msd `word` starts. It is learned
/// from a count and proved, so it needs no recurrence of Pisot type. It may run until the meter stops it.
#[cfg(feature = "certificates")]
pub(crate) fn starts_of_images(
    word: &Automaton,
    length: impl Fn(i32) -> u32,
    system: &Arc<System>,
    projector: Projector,
) -> Result<Option<Automaton>> {
    use super::counts::arithmetic::{linear_combination, zero};
    use super::counts::{self, functions};

    let (meter, [block, earlier]) = (projector.meter, [0, 1]);
    let own = word.tracks[0].system().expect("it has one index");
    let names = ["n".to_string(), "i".to_string()];
    let is_earlier =
        Relation::in_system(own, &[earlier, block], own.less(meter)?).only_valid(meter)?;
    let mut lengths = Vec::new();
    for letter in word.letters() {
        let has_letter = Relation::of(word, vec![earlier])
            .relabelled(meter, |label| (label == label_of(letter)).into())?;
        let occurrences = is_earlier
            .and(&has_letter, meter)?
            .ordered(&[block, earlier], meter)?;
        lengths.push((
            length(letter).into(),
            counts::paths(&occurrences.automaton(), &names, 1, meter)?,
        ));
    }
    let starts = linear_combination(zero(&names[..1], &word.tracks, meter)?, &lengths);
    functions::graph(&counts::minimized(&starts, meter)?, system, projector)
}

/// The tree of a short morphism whose fixed point is the msd `word`, if one is found. It may be far smaller than the word's automaton,
/// as for a word that has been moved to another system. The morphism is guessed from a prefix, and then proved.
pub(crate) fn shorter_tree(word: &Automaton, projector: Projector) -> Result<Option<Dfa>> {
    let meter = projector.meter;
    let system = word.tracks[0].system().expect("it has one index");
    let letters = word.letters().len();
    if letters > MOST_GUESSED_LETTERS || word.dfa.states() <= letters {
        return Ok(None);
    }
    let mut prefix = Vec::new();
    for index in 0..GUESSING_PREFIX {
        let digits = system.encode(&index.into(), meter)?.unwrap_or_default();
        prefix.extend(letter_of(word.dfa.run(digits.into_iter().map(Symbol::new))));
    }
    for longest in 2..=LONGEST_GUESSED_IMAGE {
        let mut morphism = Morphism {
            images: BTreeMap::new(),
        };
        if !parses(&prefix, (0, 0), longest, &mut morphism, meter)? {
            continue;
        }
        let moved = |tree: Dfa| Ok((in_system(&tree, system, projector)?, tree));
        match morphism.tree(prefix[0], meter).and_then(moved) {
            Ok((found, tree)) if found.dfa == word.dfa => return Ok(Some(tree)),
            Err(error) if error.stop().is_some() => return Err(error),
            _ => {}
        }
    }
    Ok(None)
}

/// Whether the `morphism` can be completed so that it takes the letters of the `prefix` from `read` on to those from `written` on.
fn parses(
    prefix: &[i32],
    (mut read, mut written): (usize, usize),
    longest: usize,
    morphism: &mut Morphism,
    meter: &Meter,
) -> MeteredResult<bool> {
    while written + longest <= prefix.len() {
        meter.spend(longest)?;
        let letter = prefix[read];
        let Some(image) = morphism.images.get(&letter) else {
            for length in if read == 0 { 2 } else { 1 }..=longest {
                morphism
                    .images
                    .insert(letter, prefix[written..written + length].to_vec());
                if parses(prefix, (read, written), longest, morphism, meter)? {
                    return Ok(true);
                }
            }
            morphism.images.remove(&letter);
            return Ok(false);
        };
        if !prefix[written..].starts_with(image) {
            return Ok(false);
        }
        (read, written) = (read + 1, written + image.len());
    }
    Ok(true)
}
