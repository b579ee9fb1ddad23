//! An integer constant: its syntax tree, its grammar, and its value.
//!
//! A macro cannot ask rustc for a value, so it calculates one itself, and the expansion has rustc
//! confirm it. A difference between the two is a compile error, and never a wrong theorem.

use std::collections::BTreeMap;

use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{BinOp, Error, Expr, Ident, Lit, LitStr, Path, Result, Token, Type, UnOp};
use walnut_compiler::BigInt;

use crate::function::IntegerType;
use crate::input::walnut_name;

/// No shift or power that fits a type has a larger exponent.
const MOST_EXPONENT: u32 = 128;
/// A macro does not know the size of a pointer. On another target rustc objects, if it matters.
const POINTER_BITS: u32 = 64;

pub struct Integer {
    pub name: Ident,
    pub place: Place,
    pub expression: Expr,
}

/// Where Rust's constant is.
pub enum Place {
    /// `const NAME: u64 = expression`
    Here(IntegerType),
    /// `use path::NAME = expression`
    Outside(Path),
}

impl Integer {
    /// Whether `const NAME: u64 =` comes next, and then no predicate.
    pub fn is_defined_next(tokens: ParseStream) -> bool {
        let ahead = tokens.fork();
        parse_head(&ahead).is_ok() && !ahead.peek(LitStr) && !ahead.peek(Token![|])
    }
}

fn parse_head(tokens: ParseStream) -> Result<(Ident, Place)> {
    tokens.parse::<Token![const]>()?;
    let name = tokens.parse()?;
    tokens.parse::<Token![:]>()?;
    let integer_type = tokens.parse()?;
    tokens.parse::<Token![=]>()?;
    Ok((name, Place::Here(integer_type)))
}

fn parse_outer_head(tokens: ParseStream) -> Result<(Ident, Place)> {
    tokens.parse::<Token![use]>()?;
    let path = tokens.call(Path::parse_mod_style)?;
    let name = last_name(&path).clone();
    if tokens.parse::<Option<Token![=]>>()?.is_none() {
        let message = format!(
            "a macro cannot see a constant outside its block; \
             state its value, as in `use {name} = 4096;`, and rustc will check that"
        );
        return Err(Error::new(name.span(), message));
    }
    Ok((name, Place::Outside(path)))
}

fn last_name(path: &Path) -> &Ident {
    &path.segments.last().expect("a path has a name").ident
}

impl Parse for Integer {
    fn parse(tokens: ParseStream) -> Result<Integer> {
        let (name, place) = if tokens.peek(Token![use]) {
            parse_outer_head(tokens)?
        } else {
            parse_head(tokens)?
        };
        Ok(Integer {
            name,
            place,
            expression: tokens.parse()?,
        })
    }
}

/// The sign and size of an integer type.
#[derive(Clone, Copy)]
struct Layout {
    is_signed: bool,
    bits: u32,
}

impl Layout {
    fn of(integer_type: &IntegerType) -> Layout {
        Layout {
            is_signed: integer_type.is_signed(),
            bits: integer_type.bits().unwrap_or(POINTER_BITS),
        }
    }

    fn named(name: &str) -> Option<Layout> {
        Some(Layout::of(&syn::parse_str(name).ok()?))
    }

    fn least(self) -> BigInt {
        -(BigInt::from(u8::from(self.is_signed)) << (self.bits - 1))
    }

    /// What `as` makes of a number.
    fn wrap(self, number: BigInt) -> BigInt {
        let all_ones = (BigInt::from(1) << self.bits) - 1;
        ((number - self.least()) & all_ones) + self.least()
    }
}

#[derive(Clone)]
struct Value {
    number: BigInt,
    /// `None` where Rust would infer the type.
    layout: Option<Layout>,
}

impl Value {
    /// Drops the bits that do not fit its type, or else the `expected` one.
    fn wrapped(number: BigInt, layout: Option<Layout>, expected: Option<Layout>) -> Value {
        let number = match layout.or(expected) {
            Some(layout) => layout.wrap(number),
            None => number,
        };
        Value { number, layout }
    }
}

/// The integer constants of a block so far.
#[derive(Default)]
pub struct Integers(BTreeMap<String, Value>);

impl Integers {
    /// Returns the value of the new constant, which fits an `i128` or a `u128`.
    pub fn define(&mut self, integer: &Integer) -> Result<BigInt> {
        let name = walnut_name(&integer.name);
        if self.0.contains_key(&name) {
            let message = format!("this block has a constant `{name}` already");
            return Err(Error::new(integer.name.span(), message));
        }
        let declared = match &integer.place {
            Place::Here(integer_type) => Some(Layout::of(integer_type)),
            Place::Outside(_) => None,
        };
        let mut value = self.value(&integer.expression, declared)?;
        value.layout = declared.or(value.layout);
        self.0.insert(name, value.clone());
        Ok(value.number)
    }

    fn value(&self, expression: &Expr, expected: Option<Layout>) -> Result<Value> {
        let value = match expression {
            Expr::Group(group) => self.value(&group.expr, expected)?,
            Expr::Paren(inner) => self.value(&inner.expr, expected)?,
            Expr::Lit(literal) if let Lit::Int(digits) = &literal.lit => Value {
                number: digits.base10_parse()?,
                layout: Layout::named(digits.suffix()),
            },
            Expr::Lit(literal) if let Lit::Byte(byte) = &literal.lit => Value {
                number: byte.value().into(),
                layout: Layout::named("u8"),
            },
            Expr::Path(path) if path.qself.is_none() => self.named(&path.path)?,
            Expr::Unary(unary) => {
                let Value { number, layout } = self.value(&unary.expr, expected)?;
                match unary.op {
                    UnOp::Neg(_) => Value::wrapped(-number, layout, expected),
                    UnOp::Not(_) => Value::wrapped(!number, layout, expected),
                    _ => return Err(unsupported(expression)),
                }
            }
            Expr::Binary(binary) => self.binary(binary, expected)?,
            Expr::Cast(cast) if let Some(layout) = layout_of(&cast.ty) => {
                Value::wrapped(self.value(&cast.expr, None)?.number, Some(layout), None)
            }
            Expr::MethodCall(call) if call.method == "pow" && call.args.len() == 1 => {
                let Value { number, layout } = self.value(&call.receiver, expected)?;
                let number = number.pow(self.exponent(&call.args[0])?);
                Value { number, layout }
            }
            _ => return Err(unsupported(expression)),
        };
        if !(i128::MIN.into()..=u128::MAX.into()).contains(&value.number) {
            return Err(Error::new(expression.span(), "this fits no integer type"));
        }
        Ok(value)
    }

    fn binary(&self, binary: &syn::ExprBinary, expected: Option<Layout>) -> Result<Value> {
        let left = self.value(&binary.left, expected)?;
        if let BinOp::Shl(_) | BinOp::Shr(_) = binary.op {
            let places = self.exponent(&binary.right)?;
            let shifted = match binary.op {
                BinOp::Shl(_) => left.number << places,
                _ => left.number >> places,
            };
            return Ok(Value::wrapped(shifted, left.layout, expected));
        }
        let right = self.value(&binary.right, left.layout.or(expected))?;
        let layout = left.layout.or(right.layout);
        let (left, right) = (left.number, right.number);
        let number = match binary.op {
            BinOp::Div(_) | BinOp::Rem(_) if right == BigInt::ZERO => {
                return Err(Error::new(binary.right.span(), "this divisor is zero"));
            }
            BinOp::Add(_) => left + right,
            BinOp::Sub(_) => left - right,
            BinOp::Mul(_) => left * right,
            BinOp::Div(_) => left / right,
            BinOp::Rem(_) => left % right,
            BinOp::BitAnd(_) => left & right,
            BinOp::BitOr(_) => left | right,
            BinOp::BitXor(_) => left ^ right,
            _ => return Err(unsupported(&binary.op)),
        };
        Ok(Value { number, layout })
    }

    fn exponent(&self, expression: &Expr) -> Result<u32> {
        let exponent = u32::try_from(self.value(expression, None)?.number).ok();
        let message = format!("this must be from 0 to {MOST_EXPONENT}");
        exponent
            .filter(|&exponent| exponent <= MOST_EXPONENT)
            .ok_or_else(|| Error::new(expression.span(), message))
    }

    /// An earlier constant by any path, or one of a type, such as `u32::MAX`.
    fn named(&self, path: &Path) -> Result<Value> {
        let name = walnut_name(last_name(path));
        let owner = path.segments.iter().nth_back(1);
        if let Some(layout) = owner.and_then(|owner| Layout::named(&owner.ident.to_string())) {
            return match &*name {
                "MIN" => Ok(Value::wrapped(layout.least(), Some(layout), None)),
                "MAX" => Ok(Value::wrapped(layout.least() - 1, Some(layout), None)),
                "BITS" => Ok(Value::wrapped(
                    layout.bits.into(),
                    Layout::named("u32"),
                    None,
                )),
                _ => Err(unsupported(path)),
            };
        }
        let known = self.0.get(&name).cloned();
        known.ok_or_else(|| Error::new(path.span(), how_to_state(&name)))
    }
}

fn layout_of(rust_type: &Type) -> Option<Layout> {
    match rust_type {
        Type::Group(group) => layout_of(&group.elem),
        Type::Path(path) => Layout::named(&path.path.get_ident()?.to_string()),
        _ => None,
    }
}

fn unsupported(part: &impl Spanned) -> Error {
    let message = "a macro can calculate only with literals, the block's constants, operators, \
                   `as`, `pow`, `MIN`, `MAX` and `BITS`; define this constant outside the block, \
                   and state its value here, as in `use NAME = 4096;`";
    Error::new(part.span(), message)
}

pub fn how_to_state(name: &str) -> String {
    format!(
        "a macro cannot see a constant outside its block; if `{name}` is one, move it into the \
         block, or state its value there, as in `use {name} = 4096;`, and rustc will check that"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The value of the last constant, or the first error.
    fn value_of(constants: &str) -> String {
        let mut integers = Integers::default();
        let define = |_, text| integers.define(&syn::parse_str(text)?);
        match constants.split(';').try_fold(BigInt::ZERO, define) {
            Ok(value) => value.to_string(),
            Err(error) => error.to_string(),
        }
    }

    macro_rules! check_against_rust {
        ($($rust_type:ty: $expression:expr;)*) => {$(
            let expected: $rust_type = $expression;
            let text = stringify!(const X: $rust_type = $expression);
            assert_eq!(value_of(text), expected.to_string(), "{text}");
        )*};
    }

    #[test]
    fn values_are_those_of_rust() {
        check_against_rust! {
            u64: (1 << 12) + 0xF_F * 0b11 - 0o7;
            u32: !(16 - 1);
            u8: 0xF0 << 2 >> 1;
            i8: 1 << 7;
            i8: -128;
            i32: -7 / 2 * 10 + -7 % 2 + (-7 >> 1);
            u64: u32::MAX as u64 + 1;
            u64: !0u8 as u64 ^ ((-1i8 as u16 as u64) << 4);
            i128: i128::MIN + i16::MAX as i128;
            u128: u128::MAX >> 1 & !0xFF | 5;
            u32: 3u32.pow(u8::BITS) - b'a' as u32;
        }
    }

    #[test]
    fn a_constant_may_use_earlier_ones() {
        let constants = "use a::B = 2 << 3; const C: u8 = 1; const D: u16 = !Self::C as u16 + a::B";
        assert_eq!(value_of(constants), "270");
    }

    #[test]
    fn mistakes_are_named() {
        for (constants, cause) in [
            ("const A: u8 = B", "if `B` is one"),
            ("use A", "`use A = 4096;`"),
            ("use A = 1; use A = 1", "has a constant `A` already"),
            ("use A = 1 % 0", "this divisor is zero"),
            ("use A = 1 << 999999999999", "from 0 to 128"),
            ("use A = 1 << 128", "fits no integer type"),
            ("use A = f(1)", "can calculate only"),
        ] {
            assert!(value_of(constants).contains(cause), "{constants}");
        }
    }
}
