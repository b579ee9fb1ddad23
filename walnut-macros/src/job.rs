//! What one call of the macro asks of the compiler, as plain text.
//!
//! A job has no tokens or spans, so moving a call or changing its attributes leaves its job the
//! same, and the cache can answer it.

use std::collections::BTreeMap;

use syn::Ident;
use walnut_compiler::BigInt;
use walnut_compiler::internal::Subject;

use crate::input::{
    Input, Item, ItemForm, PredicateOrWord, Settings, may_be_condition, walnut_name,
};
use crate::unknown::Suspects;

pub struct Job {
    pub settings: Settings,
    /// One for each item.
    pub tasks: Vec<Task>,
}

pub struct Task {
    pub request: Request,
    /// The earlier constants that it could read. It is given no others.
    pub constants: BTreeMap<String, BigInt>,
    /// A name that would explain its failure, if that was meant as a Rust constant.
    pub unknown_constant: Option<String>,
    /// How the item begins, such as `fn is_leap`.
    pub title: String,
    /// Whether it has a `cfg` attribute, which may drop its errors.
    pub is_conditional: bool,
}

#[derive(Debug)]
pub enum Request {
    Command(String),
    Theorem(String),
    /// The item with this name has a syntax error.
    Unfinished(String),
    Nothing,
    Tables {
        text: String,
        subject: Subject,
        /// By which later items may use it.
        name: Option<String>,
    },
}

impl Job {
    pub fn new(input: &Input) -> Job {
        let mut constants = BTreeMap::new();
        let mut suspects = Suspects::default();
        let mut tasks = Vec::new();
        for item in &input.items {
            if let ItemForm::Integer(integer, Ok(value)) = &item.form {
                constants.insert(walnut_name(&integer.name), value.clone());
            }
            if let ItemForm::Integer(integer, Err(_)) = &item.form {
                suspects.acquit(walnut_name(&integer.name));
            }
            let request = request_for_item(item);
            tasks.push(Task {
                constants: within_reach(&constants, request.text()),
                unknown_constant: suspects.of(&item.form, &request, &constants),
                request,
                title: title(&item.form),
                is_conditional: item.attributes.iter().any(may_be_condition),
            });
        }
        let settings = input.settings.clone();
        Job { settings, tasks }
    }
}

impl Request {
    /// What the compiler will parse.
    pub fn text(&self) -> &str {
        match self {
            Request::Command(text) | Request::Theorem(text) | Request::Tables { text, .. } => text,
            Request::Unfinished(_) | Request::Nothing => "",
        }
    }
}

/// The constants that `text` could read, so that editing the others does not rerun it.
fn within_reach(constants: &BTreeMap<String, BigInt>, text: &str) -> BTreeMap<String, BigInt> {
    // A macro, a script or a ligature can spell any name.
    let reaches_all = text.contains('#') || text.contains("load") || !text.is_ascii();
    let mut reached = constants.clone();
    reached.retain(|name, _| reaches_all || text.contains(name));
    reached
}

impl Task {
    /// All that its result depends on, apart from earlier items and files.
    pub fn key(&self, settings: &Settings) -> String {
        format!("{settings:?} {:?} {:?}", self.constants, self.request)
    }
}

fn title(form: &ItemForm) -> String {
    match form {
        ItemForm::Command(command) => {
            let words = command.text.split([' ', '(', '[', ';']);
            words.take(2).collect::<Vec<_>>().join(" ")
        }
        ItemForm::Theorem(theorem) => format!("theorem {}", theorem.name),
        ItemForm::Constant(constant) => format!("{} {}", constant.keyword, constant.name),
        ItemForm::Function(function) => format!("fn {}", function.name),
        ItemForm::Expression(PredicateOrWord::Predicate { text, .. }) => text.value(),
        ItemForm::Expression(PredicateOrWord::Word(name)) => format!("word {name}"),
        ItemForm::Integer(integer, _) => format!("const {}", integer.name),
        ItemForm::Mistake(_) => String::new(),
    }
}

fn request_for_item(item: &Item) -> Request {
    match &item.form {
        ItemForm::Command(command) => Request::Command(command.text.clone()),
        ItemForm::Theorem(theorem) => Request::Theorem(theorem.sentence.value()),
        ItemForm::Integer(..) => Request::Nothing,
        ItemForm::Mistake(mistake) => match &mistake.name {
            Some(name) => Request::Unfinished(walnut_name(name)),
            None => Request::Nothing,
        },
        ItemForm::Expression(definition) => request_for_definition(definition, None),
        ItemForm::Constant(constant) => {
            request_for_definition(&constant.definition, Some(&constant.name))
        }
        ItemForm::Function(function) => function.request(),
    }
}

fn request_for_definition(definition: &PredicateOrWord, name: Option<&Ident>) -> Request {
    let (text, subject) = match definition {
        PredicateOrWord::Word(word) => (walnut_name(word), Subject::Word),
        PredicateOrWord::Predicate {
            argument_order,
            text,
        } => {
            let order = argument_order.as_deref().map(walnut_names);
            (text.value(), Subject::Predicate(order))
        }
    };
    let name = name.map(walnut_name);
    Request::Tables {
        text,
        subject,
        name,
    }
}

fn walnut_names(names: &[Ident]) -> Vec<String> {
    names.iter().map(walnut_name).collect()
}
