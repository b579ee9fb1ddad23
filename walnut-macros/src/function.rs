//! A `fn` item: its syntax tree, its grammar, and what it asks of the compiler.

use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::token::Paren;
use syn::{Error, Ident, LitStr, Result, Token};
use walnut_compiler::internal::{Signature, Subject, Variable, counted};

use crate::input::walnut_name;
use crate::job::Request;
use crate::parse::{next_is, parse_names_in_bars};

const INTEGER_TYPES: [&str; 12] = [
    "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize",
];

const RETURN_TYPES: &str =
    "a function returns `bool`, an integer, a tuple of integers, or an `Option` of those two";

/// `fn name(parameters) -> Output = ... "predicate"`
pub struct Function {
    pub name: Ident,
    pub parameters: Vec<TypedVariable>,
    pub output: Output,
    pub predicate: LitStr,
}

/// What a function gives.
pub enum Output {
    /// Whether the predicate holds.
    Truth,
    /// `-> T = |result|` or `-> Option<(T, U)> = |x, y|`
    Results(Results),
    /// `-> Option<T> = count`
    Count(IntegerType),
}

pub struct Results {
    pub variables: Vec<TypedVariable>,
    /// A tuple may have one entry.
    pub is_tuple: bool,
    /// Whether they come without an `Option`.
    pub is_total: bool,
}

impl Function {
    pub fn request(&self) -> Request {
        let subject = match &self.output {
            Output::Truth => Subject::Test(variables(&self.parameters)),
            Output::Results(results) => Subject::Function(self.signature(results)),
            Output::Count(_) => Subject::Count(variables(&self.parameters)),
        };
        Request::Tables {
            text: self.predicate.value(),
            subject,
            name: Some(walnut_name(&self.name)),
        }
    }

    pub fn signature(&self, results: &Results) -> Signature {
        Signature {
            parameters: variables(&self.parameters),
            results: variables(&results.variables),
            is_total: results.is_total,
        }
    }
}

/// The same variables, as the compiler takes them.
pub fn variables(typed: &[TypedVariable]) -> Vec<Variable> {
    let variable = |TypedVariable { name, integer_type }: &TypedVariable| Variable {
        name: walnut_name(name),
        is_signed: integer_type.is_signed(),
        bits: integer_type.bits(),
    };
    typed.iter().map(variable).collect()
}

/// A free variable of a function's predicate.
pub struct TypedVariable {
    pub name: Ident,
    pub integer_type: IntegerType,
}

/// A primitive integer type.
pub struct IntegerType {
    pub name: Ident,
}

impl IntegerType {
    pub fn is_signed(&self) -> bool {
        self.name.to_string().starts_with('i')
    }

    /// `None` for `usize` and `isize`.
    pub fn bits(&self) -> Option<u32> {
        self.name.to_string()[1..].parse().ok()
    }
}

impl Parse for Function {
    fn parse(tokens: ParseStream) -> Result<Function> {
        // Every function is `const`, whether or not it says so.
        tokens.parse::<Option<Token![const]>>()?;
        tokens.parse::<Token![fn]>()?;
        let name = tokens.parse()?;
        let list;
        syn::parenthesized!(list in tokens);
        let parameters = Punctuated::<TypedVariable, Token![,]>::parse_terminated(&list)?;
        let return_type = tokens.parse()?;
        tokens.parse::<Token![=]>()?;
        Ok(Function {
            name,
            parameters: parameters.into_iter().collect(),
            output: parse_output(tokens, return_type)?,
            predicate: tokens.parse()?,
        })
    }
}

enum ReturnType {
    /// Also if there is no arrow.
    Bool,
    Optional(Integers),
    Total(Integers),
}

/// An integer type, or a tuple of them.
struct Integers {
    types: Vec<IntegerType>,
    is_tuple: bool,
}

impl Parse for Integers {
    fn parse(tokens: ParseStream) -> Result<Integers> {
        if !tokens.peek(Paren) {
            return Ok(Integers {
                types: vec![tokens.parse()?],
                is_tuple: false,
            });
        }
        let span = tokens.span();
        let list;
        syn::parenthesized!(list in tokens);
        let types = Punctuated::<IntegerType, Token![,]>::parse_terminated(&list)?;
        if types.is_empty() {
            return Err(Error::new(span, RETURN_TYPES));
        }
        Ok(Integers {
            is_tuple: types.len() > 1 || types.trailing_punct(),
            types: types.into_iter().collect(),
        })
    }
}

impl Parse for ReturnType {
    fn parse(tokens: ParseStream) -> Result<ReturnType> {
        if !tokens.peek(Token![->]) {
            return Ok(ReturnType::Bool);
        }
        tokens.parse::<Token![->]>()?;
        if tokens.peek(Paren) || INTEGER_TYPES.iter().any(|name| next_is(tokens, name)) {
            return Ok(ReturnType::Total(tokens.parse()?));
        }
        let name: Ident = tokens.parse()?;
        if name == "bool" {
            return Ok(ReturnType::Bool);
        }
        if name != "Option" {
            return Err(Error::new(name.span(), RETURN_TYPES));
        }
        tokens.parse::<Token![<]>()?;
        let integers = tokens.parse()?;
        tokens.parse::<Token![>]>()?;
        Ok(ReturnType::Optional(integers))
    }
}

/// What stands between `=` and the predicate, which must suit the return type.
fn parse_output(tokens: ParseStream, return_type: ReturnType) -> Result<Output> {
    let span = tokens.span();
    if next_is(tokens, "count") {
        let _keyword: Ident = tokens.parse()?;
        return match return_type {
            ReturnType::Optional(mut integers) if !integers.is_tuple => {
                Ok(Output::Count(integers.types.remove(0)))
            }
            _ => {
                let message = "a count is written `fn f(n: u64) -> Option<u128> = count \"...\"`";
                Err(Error::new(span, message))
            }
        };
    }
    let is_total = matches!(return_type, ReturnType::Total(_));
    match (parse_names_in_bars(tokens)?, return_type) {
        (None, ReturnType::Bool) => Ok(Output::Truth),
        (Some(names), ReturnType::Optional(integers) | ReturnType::Total(integers)) => {
            let Integers { types, is_tuple } = integers;
            if names.len() != types.len() {
                let message = format!(
                    "the function returns {}, but this names {}",
                    counted(types.len(), "integer"),
                    counted(names.len(), "result")
                );
                return Err(Error::new(span, message));
            }
            let typed = |(name, integer_type)| TypedVariable { name, integer_type };
            Ok(Output::Results(Results {
                variables: names.into_iter().zip(types).map(typed).collect(),
                is_tuple,
                is_total,
            }))
        }
        _ => {
            let message = "a function with a result is written \
                           `fn f(n: u64) -> Option<u64> = |result| \"...\"`";
            Err(Error::new(span, message))
        }
    }
}

impl Parse for TypedVariable {
    fn parse(tokens: ParseStream) -> Result<TypedVariable> {
        let name = tokens.parse()?;
        tokens.parse::<Token![:]>()?;
        let integer_type = tokens.parse()?;
        Ok(TypedVariable { name, integer_type })
    }
}

impl Parse for IntegerType {
    fn parse(tokens: ParseStream) -> Result<IntegerType> {
        let span = tokens.span();
        if let Ok(name) = tokens.parse::<Ident>()
            && INTEGER_TYPES.iter().any(|known| name == known)
        {
            return Ok(IntegerType { name });
        }
        let message = "expected an integer type, such as `u64` or `i32`";
        Err(Error::new(span, message))
    }
}
