//! The tree of a predicate as it is written. Terms and formulas are not yet told apart.

use num_bigint::BigInt;

use super::Name;
use crate::base::diagnostic::Span;

/// The `?system` in force at a place, as an index into [`Predicate::systems`]; `None` is the default.
pub(crate) type Ambient = Option<usize>;

#[derive(Debug)]
pub(crate) struct Predicate {
    pub root: Expr,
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
    Number(BigInt),
    Variable(String),
    Negate(Box<Expr>),
    Index(Name, Vec<Expr>),
    Call(Name, Vec<Expr>),
    Not(Box<Expr>),
    Reverse(Box<Expr>),
    Quantified(Quantifier, Vec<Name>, Box<Expr>),
    /// Operators of one precedence, applied left to right. Flat, so that a long chain is not a deep tree.
    Chain(Box<Expr>, Vec<Link>),
}

#[derive(Debug)]
pub(crate) struct Link {
    pub operator: Operator,
    pub span: Span,
    pub ambient: Ambient,
    pub operand: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantifier {
    Exists,
    All,
    Infinitely,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Arithmetic(Arithmetic),
    Comparison(Comparison),
    Connective(Connective),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connective {
    And,
    Or,
    Xor,
    Implies,
    Iff,
}

impl Comparison {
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
    /// Longer spellings come before their prefixes.
    pub const SPELLINGS: [(&'static str, Operator); 15] = [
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
    ];

    /// Higher binds tighter.
    pub fn precedence(self) -> u8 {
        match self {
            Operator::Connective(Connective::Iff) => 1,
            Operator::Connective(Connective::Implies) => 2,
            Operator::Connective(_) => 3,
            Operator::Comparison(_) => 4,
            Operator::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => 5,
            Operator::Arithmetic(_) => 6,
        }
    }
}
