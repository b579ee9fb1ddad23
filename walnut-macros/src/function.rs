//! A `fn` item: its syntax tree, its grammar, and what it asks of the compiler.

use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Error, Ident, LitStr, Result, Token};
use walnut_compiler::internal::{Subject, Variable};

use crate::input::walnut_name;
use crate::job::Request;
use crate::parse::{next_is, parse_names_in_bars};

const INTEGER_TYPES: [&str; 12] = [
    "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize",
];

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
    /// `-> Option<T> = |result|`
    Optional(TypedVariable),
    /// `-> T = |result|`
    Total(TypedVariable),
    /// `-> Option<T> = count`
    Count(IntegerType),
}

impl Function {
    pub fn request(&self) -> Request {
        let variables = self.variables();
        let subject = match &self.output {
            Output::Truth => Subject::Test(variables),
            Output::Optional(_) => Subject::Function(variables),
            Output::Total(_) => Subject::TotalFunction(variables),
            Output::Count(_) => Subject::Count(variables),
        };
        Request::Tables {
            text: self.predicate.value(),
            subject,
            name: Some(walnut_name(&self.name)),
        }
    }

    /// The parameters, and then the result.
    pub fn variables(&self) -> Vec<Variable> {
        let variable = |TypedVariable { name, integer_type }: &TypedVariable| Variable {
            name: walnut_name(name),
            is_signed: integer_type.is_signed(),
            bits: integer_type.bits(),
        };
        let result = match &self.output {
            Output::Optional(result) | Output::Total(result) => Some(result),
            Output::Truth | Output::Count(_) => None,
        };
        self.parameters.iter().chain(result).map(variable).collect()
    }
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
    Optional(IntegerType),
    Integer(IntegerType),
}

impl Parse for ReturnType {
    fn parse(tokens: ParseStream) -> Result<ReturnType> {
        if !tokens.peek(Token![->]) {
            return Ok(ReturnType::Bool);
        }
        tokens.parse::<Token![->]>()?;
        if INTEGER_TYPES.iter().any(|name| next_is(tokens, name)) {
            return Ok(ReturnType::Integer(tokens.parse()?));
        }
        let name: Ident = tokens.parse()?;
        if name == "bool" {
            return Ok(ReturnType::Bool);
        }
        if name != "Option" {
            let message = "a function returns `bool`, an integer, or an `Option` of an integer";
            return Err(Error::new(name.span(), message));
        }
        tokens.parse::<Token![<]>()?;
        let integer_type = tokens.parse()?;
        tokens.parse::<Token![>]>()?;
        Ok(ReturnType::Optional(integer_type))
    }
}

/// What stands between `=` and the predicate, which must suit the return type.
fn parse_output(tokens: ParseStream, return_type: ReturnType) -> Result<Output> {
    let span = tokens.span();
    if next_is(tokens, "count") {
        let _keyword: Ident = tokens.parse()?;
        let ReturnType::Optional(integer_type) = return_type else {
            let message = "a count is written `fn f(n: u64) -> Option<u128> = count \"...\"`";
            return Err(Error::new(span, message));
        };
        return Ok(Output::Count(integer_type));
    }
    let names = parse_names_in_bars(tokens)?;
    let result = |name: &Ident, integer_type| TypedVariable {
        name: name.clone(),
        integer_type,
    };
    match (names.as_deref(), return_type) {
        (None, ReturnType::Bool) => Ok(Output::Truth),
        (Some([name]), ReturnType::Optional(integer)) => {
            Ok(Output::Optional(result(name, integer)))
        }
        (Some([name]), ReturnType::Integer(integer)) => Ok(Output::Total(result(name, integer))),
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
        let message = "expected an integer type: u8 to u128, usize, \
                       or in a negative base a signed one";
        Err(Error::new(span, message))
    }
}
