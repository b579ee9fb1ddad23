//! The tree of a predicate as it is written.
//!
//! Terms and formulas are not yet told apart: a parenthesis may open either, and one grammar for
//! both needs no backtracking.

use std::collections::BTreeSet;
use std::ops::{BitAnd, BitOr, BitXor};

use num_bigint::BigInt;

use super::cursor::Name;
use crate::base::diagnostic::{Result, Span};

/// The `?system` in force at a place, as an index into [`Predicate::systems`]. `None` stands for
/// the default system.
pub(crate) type Ambient = Option<usize>;

#[derive(Debug)]
pub(crate) struct Predicate {
    pub root: Expr,
    /// Every `?system`, in the order in which they are written.
    pub systems: Vec<Name>,
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    pub ambient: Ambient,
}

#[derive(Debug)]
pub(crate) enum ExprKind {
    /// `3`, or a letter such as `@-1`
    Number(BigInt),
    Variable(String),
    /// `_x`
    Negate(Box<Expr>),
    /// `T[i][j]`
    Index(Name, Vec<Expr>),
    /// `$f(x, y)`, which is a term if it lacks its last argument.
    Call(Name, Vec<Expr>),
    /// `abs(x-y)`. The number of arguments suits the function.
    Builtin(Builtin, Vec<Expr>),
    /// `min{m: p}`. Its ambient system is the one at the start of `p`.
    Extreme(Extremum, Name, Box<Expr>),
    /// `sum{i, j: p: t}`, with `p` and `t`. Its ambient system is the one at the start of `p`.
    Sum(Vec<Name>, Box<[Expr; 2]>),
    /// `sqrt(3)` or `root(x^3-x-1, 1)`. It is a constant, so its arguments do not count as its operands.
    Irrational(Irrational, Vec<Expr>),
    /// `~p`
    Not(Box<Expr>),
    /// `` `p ``
    Reverse(Box<Expr>),
    /// `Ex,y p`
    Quantified(Quantifier, Vec<Name>, Box<Expr>),
    /// Operators of one precedence, applied left to right. It is flat, so that a long chain is not
    /// a deep tree.
    Chain(Box<Expr>, Vec<Link>),
}

/// An operator of a chain, and the operand to its right.
#[derive(Debug)]
pub(crate) struct Link {
    pub operator: Operator,
    /// Of the operator alone.
    pub span: Span,
    pub ambient: Ambient,
    pub operand: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Quantifier {
    Exists,
    All,
    /// There are infinitely many.
    Infinitely,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Arithmetic(Arithmetic),
    Comparison(Comparison),
    Connective(Connective),
    ShiftLeft,
    ShiftRight,
    /// Its chain has one link, since `2**3**2` is `2**(3**2)`.
    Power,
}

/// A function that the language has, and that is called without `$`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Extremum(Extremum),
    Bitwise(Bitwise),
    If,
    Abs,
    DigitSum,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Irrational {
    SquareRoot,
    Root,
}

impl Irrational {
    pub fn named(name: &str) -> Option<Irrational> {
        match name {
            "sqrt" => Some(Irrational::SquareRoot),
            "root" => Some(Irrational::Root),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Extremum {
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Bitwise {
    And,
    Or,
    Xor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// What the division leaves, which has the sign of the divisor.
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Less,
    Greater,
    AtMost,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Connective {
    And,
    Or,
    Xor,
    Implies,
    Iff,
}

impl Expr {
    /// The expressions directly inside it, from left to right.
    pub fn operands(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        let (listed, links): (&[Expr], &[Link]) = match &self.kind {
            ExprKind::Number(_) | ExprKind::Variable(_) | ExprKind::Irrational(..) => (&[], &[]),
            ExprKind::Index(_, arguments)
            | ExprKind::Call(_, arguments)
            | ExprKind::Builtin(_, arguments) => (arguments, &[]),
            ExprKind::Negate(only)
            | ExprKind::Not(only)
            | ExprKind::Reverse(only)
            | ExprKind::Extreme(_, _, only)
            | ExprKind::Quantified(_, _, only) => (std::slice::from_ref(only), &[]),
            ExprKind::Sum(_, parts) => (&parts[..], &[]),
            ExprKind::Chain(first, links) => (std::slice::from_ref(first), links),
        };
        listed.iter().chain(links.iter().map(|link| &link.operand))
    }

    /// Whether it is a number, and no statement. For a call that depends on the `arity` of what is called.
    pub fn is_term(&self, arity: impl FnOnce(&Name) -> Result<usize>) -> Result<bool> {
        Ok(match &self.kind {
            ExprKind::Call(name, arguments) => arity(name)? == arguments.len() + 1,
            ExprKind::Not(_) | ExprKind::Reverse(_) | ExprKind::Quantified(..) => false,
            ExprKind::Chain(_, links) => !matches!(
                links[0].operator,
                Operator::Comparison(_) | Operator::Connective(_)
            ),
            _ => true,
        })
    }

    pub fn free_variables(&self) -> BTreeSet<&str> {
        let mut free: BTreeSet<&str> = self.operands().flat_map(Expr::free_variables).collect();
        match &self.kind {
            ExprKind::Variable(name) => free.extend([name.as_str()]),
            ExprKind::Quantified(_, bound, _) | ExprKind::Sum(bound, _) => {
                free.retain(|name| bound.iter().all(|bound| bound.text != *name))
            }
            ExprKind::Extreme(_, bound, _) => _ = free.remove(bound.text.as_str()),
            _ => {}
        }
        free
    }

    /// This expression and all that are inside it, in the order of the text.
    pub fn parts(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            pending.extend(part.operands().rev());
            Some(part)
        })
    }
}

impl Builtin {
    pub const NAMES: [(&'static str, Builtin); 8] = [
        ("min", Builtin::Extremum(Extremum::Min)),
        ("max", Builtin::Extremum(Extremum::Max)),
        ("and", Builtin::Bitwise(Bitwise::And)),
        ("or", Builtin::Bitwise(Bitwise::Or)),
        ("xor", Builtin::Bitwise(Bitwise::Xor)),
        ("if", Builtin::If),
        ("abs", Builtin::Abs),
        ("digitsum", Builtin::DigitSum),
    ];

    pub fn named(name: &str) -> Option<Builtin> {
        let entry = Builtin::NAMES.iter().find(|entry| entry.0 == name);
        entry.map(|entry| entry.1)
    }

    pub fn name(self) -> &'static str {
        let entry = Builtin::NAMES.iter().find(|entry| entry.1 == self);
        entry.expect("every function has a name").0
    }
}

impl Extremum {
    /// Holds of `a` and `b` if `a` is the more extreme.
    pub fn beats(self) -> Comparison {
        match self {
            Extremum::Min => Comparison::Less,
            Extremum::Max => Comparison::Greater,
        }
    }

    pub fn beats_or_ties(self) -> Comparison {
        match self {
            Extremum::Min => Comparison::AtMost,
            Extremum::Max => Comparison::AtLeast,
        }
    }
}

impl Bitwise {
    pub fn name(self) -> &'static str {
        Builtin::Bitwise(self).name()
    }

    pub fn of<T>(self, left: T, right: T) -> T
    where
        T: BitAnd<Output = T> + BitOr<Output = T> + BitXor<Output = T>,
    {
        match self {
            Bitwise::And => left & right,
            Bitwise::Or => left | right,
            Bitwise::Xor => left ^ right,
        }
    }
}

impl Comparison {
    /// The one that holds exactly where this one does not.
    pub fn negated(self) -> Comparison {
        match self {
            Comparison::Equal => Comparison::Unequal,
            Comparison::Unequal => Comparison::Equal,
            Comparison::Less => Comparison::AtLeast,
            Comparison::Greater => Comparison::AtMost,
            Comparison::AtMost => Comparison::Greater,
            Comparison::AtLeast => Comparison::Less,
        }
    }

    /// The same with its sides exchanged.
    pub fn mirrored(self) -> Comparison {
        match self {
            Comparison::Equal | Comparison::Unequal => self,
            Comparison::Less => Comparison::Greater,
            Comparison::Greater => Comparison::Less,
            Comparison::AtMost => Comparison::AtLeast,
            Comparison::AtLeast => Comparison::AtMost,
        }
    }

    pub fn holds<T: Ord>(self, left: &T, right: &T) -> bool {
        match self {
            Comparison::Equal => left == right,
            Comparison::Unequal => left != right,
            Comparison::Less => left < right,
            Comparison::Greater => left > right,
            Comparison::AtMost => left <= right,
            Comparison::AtLeast => left >= right,
        }
    }
}

impl Operator {
    /// The first that matches is taken, so longer spellings come before their prefixes.
    pub const SPELLINGS: [(&'static str, Operator); 19] = [
        ("<<", Operator::ShiftLeft),
        (">>", Operator::ShiftRight),
        ("**", Operator::Power),
        ("<=>", Operator::Connective(Connective::Iff)),
        ("=>", Operator::Connective(Connective::Implies)),
        ("<=", Operator::Comparison(Comparison::AtMost)),
        (">=", Operator::Comparison(Comparison::AtLeast)),
        ("!=", Operator::Comparison(Comparison::Unequal)),
        ("=", Operator::Comparison(Comparison::Equal)),
        ("<", Operator::Comparison(Comparison::Less)),
        (">", Operator::Comparison(Comparison::Greater)),
        ("&", Operator::Connective(Connective::And)),
        ("|", Operator::Connective(Connective::Or)),
        ("^", Operator::Connective(Connective::Xor)),
        ("+", Operator::Arithmetic(Arithmetic::Add)),
        ("-", Operator::Arithmetic(Arithmetic::Subtract)),
        ("*", Operator::Arithmetic(Arithmetic::Multiply)),
        ("/", Operator::Arithmetic(Arithmetic::Divide)),
        ("%", Operator::Arithmetic(Arithmetic::Remainder)),
    ];

    pub fn spelling(self) -> &'static str {
        let entry = Operator::SPELLINGS
            .iter()
            .find(|(_, operator)| *operator == self);
        entry.expect("every operator has a spelling").0
    }

    /// Higher binds tighter.
    pub fn precedence(self) -> u8 {
        match self {
            Operator::Connective(Connective::Iff) => 1,
            Operator::Connective(Connective::Implies) => 2,
            Operator::Connective(Connective::And | Connective::Or | Connective::Xor) => 3,
            Operator::Comparison(_) => 4,
            Operator::ShiftLeft | Operator::ShiftRight => 5,
            Operator::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => 6,
            Operator::Arithmetic(
                Arithmetic::Multiply | Arithmetic::Divide | Arithmetic::Remainder,
            ) => 7,
            Operator::Power => 8,
        }
    }
}
