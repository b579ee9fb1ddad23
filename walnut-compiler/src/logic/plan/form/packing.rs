//! The formula of a definition as bytes, so that a later item of the macro can see through it too.
//!
//! A system is written as a track of the definition that has it.

use std::sync::Arc;

use walnut_automata::numeration::{System, Track};

use super::{Affine, Annotation, Applied, ByAddress, Interval, LetterTerm, Linear, Node};
use crate::library::{Library, Pack, pack_automaton, unpack_automaton};
use crate::syntax::ast::Operator;

impl Node {
    /// `None` if it has a system that none of the `tracks` has.
    pub fn packed(&self, tracks: &[Track]) -> Option<Vec<u8>> {
        let out = Vec::new();
        let mut packer = Packer { tracks, out };
        packer.node(self)?;
        Some(packer.out)
    }

    pub fn unpacked(bytes: &[u8], tracks: &[Track], library: &Library) -> Option<Node> {
        let mut unpacker = Unpacker {
            bytes,
            tracks,
            library,
        };
        unpacker.node()
    }
}

impl Pack for Affine {
    fn pack(&self, out: &mut Vec<u8>) {
        self.terms.pack(out);
        self.constant.pack(out);
    }

    fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        let (terms, constant) = Pack::unpack(bytes)?;
        Some(Affine { terms, constant })
    }
}

struct Packer<'a> {
    tracks: &'a [Track],
    out: Vec<u8>,
}

impl Packer<'_> {
    fn node(&mut self, node: &Node) -> Option<()> {
        match node {
            Node::Constant(verdict) => self.out.push(if *verdict { b'1' } else { b'0' }),
            Node::Linear(Linear { system, sum, range }) => {
                self.out.push(b'=');
                self.system(system)?;
                sum.pack(&mut self.out);
                range.low.pack(&mut self.out);
                range.high.pack(&mut self.out);
            }
            Node::Call(call) => {
                self.out.push(b'$');
                self.applied(call)?;
            }
            Node::Letters(sides, comparison) => {
                self.out.push(b'@');
                sides.iter().try_for_each(|side| self.letters(side))?;
                self.operator(Operator::Comparison(*comparison))?;
            }
            Node::Not(inner) => {
                self.out.push(b'~');
                self.node(inner)?;
            }
            Node::And(parts) => {
                self.out.push(b'&');
                parts.len().pack(&mut self.out);
                parts.iter().try_for_each(|part| self.node(part))?;
            }
            Node::Iff(sides) => {
                self.out.push(b'<');
                sides.iter().try_for_each(|side| self.node(side))?;
            }
            Node::Exists(variables, body, _) => {
                self.out.push(b'E');
                variables.pack(&mut self.out);
                self.node(body)?;
            }
        }
        Some(())
    }

    fn letters(&mut self, term: &LetterTerm) -> Option<()> {
        match term {
            LetterTerm::Constant(value) => {
                self.out.push(b'@');
                value.pack(&mut self.out);
            }
            LetterTerm::Read(read) => {
                self.out.push(b'[');
                self.applied(read)?;
            }
            LetterTerm::Chain(first, steps) => {
                self.out.push(b'(');
                self.letters(first)?;
                steps.len().pack(&mut self.out);
                for (operator, operand) in steps {
                    self.operator(Operator::Arithmetic(*operator))?;
                    self.letters(operand)?;
                }
            }
        }
        Some(())
    }

    fn applied(&mut self, applied: &Applied) -> Option<()> {
        applied.arguments.pack(&mut self.out);
        for track in 0..applied.arguments.len() {
            self.system(applied.system(track))?;
        }
        pack_automaton(&applied.automaton, &mut self.out);
        applied.name.0.to_string().pack(&mut self.out);
        Some(())
    }

    fn system(&mut self, system: &Arc<System>) -> Option<()> {
        let wanted = Track::Number(system.clone());
        let track = self.tracks.iter().position(|track| *track == wanted)?;
        track.pack(&mut self.out);
        Some(())
    }

    fn operator(&mut self, operator: Operator) -> Option<()> {
        let mut spellings = Operator::SPELLINGS.iter();
        let position = spellings.position(|(_, other)| *other == operator)?;
        position.pack(&mut self.out);
        Some(())
    }
}

struct Unpacker<'a> {
    bytes: &'a [u8],
    tracks: &'a [Track],
    library: &'a Library,
}

impl Unpacker<'_> {
    fn next<T: Pack>(&mut self) -> Option<T> {
        T::unpack(&mut self.bytes)
    }

    fn node(&mut self) -> Option<Node> {
        Some(match self.bytes.split_off_first()? {
            b'0' => Node::FALSE,
            b'1' => Node::TRUE,
            b'=' => Node::Linear(Linear {
                system: ByAddress(self.track()?.system()?.clone()),
                sum: self.next()?,
                range: Interval {
                    low: self.next()?,
                    high: self.next()?,
                },
            }),
            b'$' => Node::Call(self.applied()?),
            b'@' => {
                let sides = Box::new([self.letters()?, self.letters()?]);
                let Operator::Comparison(comparison) = self.operator()? else {
                    return None;
                };
                Node::Letters(sides, comparison)
            }
            b'~' => Node::Not(Box::new(self.node()?)),
            b'&' => {
                let parts = (0..self.next::<usize>()?).map(|_| self.node());
                Node::And(parts.collect::<Option<_>>()?)
            }
            b'<' => Node::Iff(Box::new([self.node()?, self.node()?])),
            b'E' => Node::Exists(self.next()?, Box::new(self.node()?), Annotation(None)),
            _ => return None,
        })
    }

    fn letters(&mut self) -> Option<LetterTerm> {
        Some(match self.bytes.split_off_first()? {
            b'@' => LetterTerm::Constant(self.next()?),
            b'[' => LetterTerm::Read(self.applied()?),
            b'(' => {
                let first = Box::new(self.letters()?);
                let mut steps = Vec::new();
                for _ in 0..self.next::<usize>()? {
                    let Operator::Arithmetic(operator) = self.operator()? else {
                        return None;
                    };
                    steps.push((operator, self.letters()?));
                }
                LetterTerm::Chain(first, steps)
            }
            _ => return None,
        })
    }

    fn applied(&mut self) -> Option<Applied> {
        let arguments: Vec<Affine> = self.next()?;
        let tracks = arguments.iter().map(|_| self.track());
        let automaton = unpack_automaton(tracks.collect::<Option<_>>()?, &mut self.bytes)?;
        Some(Applied {
            automaton: ByAddress(self.library.shared(automaton)),
            arguments,
            name: Annotation(self.next::<String>()?.into()),
        })
    }

    fn track(&mut self) -> Option<Track> {
        self.tracks.get(self.next::<usize>()?).cloned()
    }

    fn operator(&mut self) -> Option<Operator> {
        Some(Operator::SPELLINGS.get(self.next::<usize>()?)?.1)
    }
}
