//! Splits a formula by the position of each index within a block.
//!
//! Let `W` be the image of `F` under a morphism whose images have 24 letters. The automaton of `W`
//! has to divide by 24, and two copies of it are out of reach. But for each `r` below 24, the
//! *strand* `W[24*q+r]` is just `F[q]` with its letters renamed. So each variable `x` is written as
//! `24*x+r`, with a case for each `r`. In each case every index lies in one strand.
//!
//! This is sound for any length of block, since each number is `24*q+r` for exactly one `q` and `r`.

use std::collections::BTreeSet;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use rustc_hash::{FxHashMap, FxHashSet};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::Automaton;

use super::ranges::range_is_inhabited;
use crate::logic::Var;
use crate::logic::plan::form::{Affine, Annotation, Applied, Block, ByAddress, LetterTerm, Node};
use crate::syntax::ast::Comparison;

/// What it costs to rewrite one atom, and to see whether its case is new.
const STEPS_PER_ATOM: usize = 400;

/// The letters of a word at one position of each block.
#[derive(Clone)]
pub(in crate::logic::plan) struct Strand {
    pub word: Arc<Automaton>,
    /// Its letters, unless it lacks one at some index.
    pub letters: Option<Vec<i32>>,
}

pub(in crate::logic::plan) struct PositionSplit<'a> {
    pub length: u32,
    /// The variables that are split, each with its position in the present case.
    pub positions: FxHashMap<Var, u32>,
    /// For each word with one index that has such variables, the strand at each position.
    pub strands: FxHashMap<ByAddress<Automaton>, Vec<Strand>>,
    pub meter: &'a Meter<'a>,
}

/// The variables in the indices of words that have blocks, and all that share a sum with those.
pub(in crate::logic::plan) fn variables_to_split(formula: &Node) -> BTreeSet<Var> {
    let mut reads = formula.reads();
    reads.retain(|read| has_blocks(read));
    let indices = reads.iter().flat_map(|read| &read.arguments);
    let mut variables: BTreeSet<Var> = indices.flat_map(Affine::variables).collect();
    let mut known = 0;
    while known < variables.len() {
        known = variables.len();
        formula.for_each_sum(&mut |sum, _, _| {
            if sum
                .variables()
                .any(|variable| variables.contains(&variable))
            {
                variables.extend(sum.variables());
            }
        });
    }
    variables
}

pub(in crate::logic::plan) fn has_blocks(read: &Applied) -> bool {
    read.automaton.block_length > 1 && read.arguments.len() == 1
}

impl PositionSplit<'_> {
    /// Moves on to the next choice of positions for those `variables` that are split. After the last
    /// it goes back to the first, and returns `false`.
    pub fn advance(&mut self, variables: &[Var]) -> bool {
        for variable in variables {
            if let Some(position) = self.positions.get_mut(variable) {
                *position = (*position + 1) % self.length;
                if *position > 0 {
                    return true;
                }
            }
        }
        false
    }

    /// `node` with each split variable standing for its block, at the present positions of the free
    /// ones. The cases of a quantifier all bind the same variables, so rename them before use.
    pub fn case_of(&mut self, node: &Node) -> MeteredResult<Node> {
        Ok(match node {
            Node::Constant(_) => node.clone(),
            Node::Not(inner) => self.case_of(inner)?.negated(),
            Node::Iff(sides) => Node::iff(self.case_of(&sides[0])?, self.case_of(&sides[1])?),
            Node::And(parts) => {
                let mut cases = Vec::new();
                for part in parts {
                    match self.case_of(part)? {
                        Node::Constant(false) => return Ok(Node::FALSE),
                        case => cases.push(case),
                    }
                }
                Node::and(cases)
            }
            Node::Exists(..) => self.all_cases(&Block::of(node))?,
            atom => {
                self.meter.spend(STEPS_PER_ATOM)?;
                self.atom(atom)
            }
        })
    }

    fn all_cases(&mut self, block: &Block) -> MeteredResult<Node> {
        let body = block.body();
        let mut seen = FxHashSet::default();
        let mut cases = Vec::new();
        loop {
            let case = block.with_body(self.case_of(&body)?);
            let case = range_is_inhabited(&case).unwrap_or_else(|| case.node());
            if case == Node::TRUE {
                while self.advance(&block.variables) {}
                return Ok(case);
            }
            if seen.insert(case.clone()) {
                cases.push(case);
            }
            if !self.advance(&block.variables) {
                // The cheap cases come first, since what they show can make the others easy.
                cases.sort_by_cached_key(|case| case.reads().len());
                return Ok(Node::or(cases));
            }
        }
    }

    fn atom(&self, atom: &Node) -> Node {
        let atom = atom.map_sums(|sum, _| self.in_blocks(sum));
        let Node::Letters(sides, comparison) = &atom else {
            return atom;
        };
        let mut conditions = Vec::new();
        let [(left, left_letters), (right, right_letters)] =
            [&sides[0], &sides[1]].map(|side| self.side(side, &mut conditions));
        let verdict = left_letters.zip(right_letters);
        conditions.push(
            match verdict.and_then(|both| common_verdict(both, *comparison)) {
                Some(verdict) => {
                    let reads = atom.reads().into_iter();
                    Node::and(
                        reads
                            .map(Applied::arguments_exist)
                            .chain([Node::Constant(verdict)]),
                    )
                }
                None => Node::Letters(Box::new([left, right]), *comparison),
            },
        );
        Node::and(conditions)
    }

    fn in_blocks(&self, sum: &Affine) -> Affine {
        let mut sum = sum.clone();
        for (variable, coefficient) in &mut sum.terms {
            if let Some(&position) = self.positions.get(variable) {
                sum.constant += &*coefficient * position;
                *coefficient *= self.length;
            }
        }
        sum
    }

    /// One side of a comparison on strands, and the values that it can have if they are known. A
    /// strand with one letter becomes a constant, and its index is then left to the `conditions`.
    fn side(
        &self,
        side: &LetterTerm,
        conditions: &mut Vec<Node>,
    ) -> (LetterTerm, Option<Vec<BigInt>>) {
        match side {
            LetterTerm::Constant(value) => (side.clone(), Some(vec![value.clone()])),
            LetterTerm::Read(read) if let Some((read, strand)) = self.on_strand(read) => {
                let letters = strand.letters.as_ref();
                let letters = letters
                    .map(|letters| Vec::from_iter(letters.iter().copied().map(BigInt::from)));
                if let Some([only]) = letters.as_deref() {
                    conditions.push(read.arguments_exist());
                    return (LetterTerm::Constant(only.clone()), letters);
                }
                (LetterTerm::Read(read), letters)
            }
            _ => {
                let on_strand = |read: &Applied| Some(self.on_strand(read)?.0);
                (
                    side.map(&mut |read| on_strand(read).unwrap_or_else(|| read.clone())),
                    None,
                )
            }
        }
    }

    /// `W[24*s+r]` as the strand `r` at `s`. One index is negative exactly where the other is.
    fn on_strand(&self, read: &Applied) -> Option<(Applied, &Strand)> {
        let strands = self.strands.get(&read.automaton)?;
        let index = &read.arguments[0];
        if !self.positions.contains_key(&index.variables().next()?) {
            return None;
        }
        let length = BigInt::from(self.length);
        let position = usize::try_from(index.constant.mod_floor(&length));
        let strand = &strands[position.expect("it is below the length")];
        let read = Applied {
            automaton: ByAddress(strand.word.clone()),
            arguments: vec![index.divided(&length)],
            name: Annotation("".into()),
        };
        Some((read, strand))
    }
}

/// The truth of the comparison, if it is the same for all values of the two sides.
fn common_verdict(
    (left, right): (Vec<BigInt>, Vec<BigInt>),
    comparison: Comparison,
) -> Option<bool> {
    let pairs = left
        .iter()
        .flat_map(|left| right.iter().map(move |right| (left, right)));
    let mut verdicts = pairs.map(|(left, right)| comparison.holds(left, right));
    let first = verdicts.next()?;
    verdicts.all(|verdict| verdict == first).then_some(first)
}
