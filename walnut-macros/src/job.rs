//! What one call of the macro asks of the compiler, as plain text.
//!
//! A job has no tokens or spans, so moving a call or changing its attributes leaves its job the
//! same, and the cache can answer it.

use syn::Ident;
use walnut_compiler::internal::Subject;

use crate::input::{Input, Item, ItemForm, PredicateOrWord, Settings, walnut_name};

/// Everything that the results depend on, apart from the files that are read. Its `Debug` text is
/// its key in the cache.
#[derive(Debug)]
pub struct Job {
    pub settings: Settings,
    /// One for each item.
    pub requests: Vec<Request>,
}

#[derive(Debug)]
pub enum Request {
    Command(String),
    Theorem(String),
    Tables {
        text: String,
        subject: Subject,
        /// By which later items may use it.
        name: Option<String>,
    },
}

impl Job {
    pub fn new(input: &Input) -> Job {
        Job {
            settings: input.settings.clone(),
            requests: input.items.iter().map(request_for_item).collect(),
        }
    }
}

fn request_for_item(item: &Item) -> Request {
    match &item.form {
        ItemForm::Command(command) => Request::Command(command.text.clone()),
        ItemForm::Theorem(sentence) => Request::Theorem(sentence.value()),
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
