//! What each rewrite makes of a formula. `tests/routes.rs` checks that they keep its meaning.

use fastrand::Rng;
use num_bigint::BigInt;
use walnut_automata::meter::Meter;
use walnut_automata::testing::seeds;

use super::*;
use crate::base::diagnostic::{Result, Span};
use crate::logic::formula::FormulaKind;
use crate::logic::plan::form::{Affine, Block, Node, describe, describe_sum};
use crate::logic::plan::translate;
use crate::logic::{
    Combination, Counter, Formula, Lowerer, Piecewise, Presets, Variables, Warnings,
};
use crate::syntax::ast::{Comparison, Connective, Quantifier};
use crate::tests::session_after;

/// A formula of `~`, `&`, `|` and `E`, as the facts and the one block of its outer conjunction.
struct Case {
    variables: Variables,
    facts: Facts,
    block: Block,
}

struct NoCounts;

impl Counter for NoCounts {
    fn term(&self, _: Combination) -> Result<Piecewise> {
        unreachable!("no case has a count")
    }

    fn remainder(&self, count: Combination, _: &BigInt) -> Result<Piecewise> {
        self.term(count)
    }

    fn real_sign(&self, _: crate::logic::RealExpression, _: Comparison) -> Result<Formula> {
        unreachable!("no case has a real number")
    }

    fn sign(&self, _: Combination, _: Comparison) -> Result<Formula> {
        unreachable!("no case has a count")
    }
}

impl Case {
    fn new(text: &str) -> Case {
        let session = session_after(r#"def same "At t<n => T[i+t]=T[j+t]";"#);
        let variables = Variables::default();
        let lowerer = Lowerer {
            library: &session.library,
            meter: &Meter::default(),
            variables: &variables,
            warnings: &Warnings::default(),
            presets: Presets {
                constants: &Default::default(),
                default_system: None,
            },
            prove_function: |_, _, _| unreachable!("no case has a function"),
            counter: &NoCounts,
        };
        let formula = lowerer.formula(text, Span::new(0, text.len())).unwrap();
        let mut conjuncts = node_of(&formula.tree, &variables).into_conjuncts();
        let block = Block::of(&conjuncts.pop().unwrap());
        Case {
            facts: Facts::default().with(&conjuncts),
            block: block.with_body(block.body()),
            variables,
        }
    }

    fn text(&self, node: &Node) -> String {
        describe(node, &self.variables)
    }

    fn texts(&self, blocks: Option<Vec<Block>>) -> Vec<String> {
        let blocks = blocks.unwrap_or_default();
        blocks
            .iter()
            .map(|block| self.text(&block.node()))
            .collect()
    }
}

fn node_of(formula: &Formula, variables: &Variables) -> Node {
    let of = |part| node_of(part, variables);
    match &formula.kind {
        FormulaKind::Not(inner) => of(inner).negated(),
        FormulaKind::Quantified(Quantifier::Exists, bound, body) => {
            Node::exists(bound.clone(), of(body), None)
        }
        FormulaKind::Chain(first, links) => {
            let parts = [of(first)].into_iter();
            let parts = parts.chain(links.iter().map(|(_, part)| of(part)));
            match links[0].0 {
                Connective::And => Node::and(parts),
                _ => Node::or(parts),
            }
        }
        _ => {
            translate(formula, variables, &Meter::default())
                .unwrap()
                .unwrap()
                .node
        }
    }
}

#[test]
fn facts_imply_only_what_holds_of_all_their_solutions() {
    const VALUES: i64 = 7;
    let mut implied = 0;
    for seed in seeds(400) {
        let mut rng = Rng::with_seed(seed);
        let mut random_sum = || {
            let mut sum = Affine::constant(rng.i64(-4..=4));
            for variable in 0..3 {
                sum = sum.plus_multiple(&rng.i64(-2..=2).into(), &Affine::variable(variable));
            }
            sum
        };
        let given = [random_sum(), random_sum(), random_sum()];
        let claim = random_sum();
        let facts = given
            .iter()
            .fold(Facts::default(), |facts, sum| facts.assuming(sum));
        let is_implied = facts.imply(&claim);
        let are_contradictory = facts.are_contradictory();
        implied += usize::from(is_implied && !claim.is_natural() && !are_contradictory);
        for point in 0..VALUES.pow(3) {
            let holds = |sum: &Affine| {
                let term = |(variable, factor): &(u32, BigInt)| {
                    factor * (point / VALUES.pow(*variable) % VALUES)
                };
                sum.terms.iter().map(term).sum::<BigInt>() + &sum.constant >= BigInt::ZERO
            };
            if given.iter().all(holds) {
                assert!(!are_contradictory, "{given:?}");
                assert!(!is_implied || holds(&claim), "{given:?} {claim:?}");
            }
        }
    }
    assert!(implied >= 20, "{implied}");
}

#[test]
fn a_variable_with_only_bounds_becomes_constraints() {
    let inhabited = |text| {
        let case = Case::new(text);
        range_is_inhabited(&case.block).map(|node| case.text(&node))
    };
    assert_eq!(inhabited("Et a<t & t<b").unwrap(), "a+1<b & 0<b");
    assert_eq!(inhabited("?msd_neg_2 Et t<b").unwrap(), "true");
    // No bound says whether an even number lies between.
    assert_eq!(inhabited("Et a<=2*t & 2*t<=b"), None);
    assert_eq!(inhabited("Et t<b & T[t]=1"), None);
}

#[test]
fn an_equation_removes_the_innermost_variable() {
    let case = Case::new("Eu,v u<n & u+j=v+i & T[u]=T[v]");
    let solved_text = |solving| {
        case.text(
            &solved(&case.block, solving, &Meter::default())
                .unwrap()
                .node(),
        )
    };
    assert_eq!(
        solved_text(Solving::WhereShort),
        case.text(&case.block.node())
    );
    assert_eq!(
        solved_text(Solving::Everywhere),
        "Eu u<n & T[u]=T[u+j-i] & i<=u+j"
    );
}

#[test]
fn a_quantifier_passes_through_a_disjunction() {
    let case = Case::new("Et t<n & (T[t]=1 | T[a+t]=0)");
    assert_eq!(
        case.texts(branches(&case.block)),
        ["Et t<n & T[t]=@1", "Et t<n & T[t+a]=@0"]
    );
    assert!(branches(&Case::new("Et T[n+t]=1 & (T[t]=1 | t=n)").block).is_none());
}

#[test]
fn an_index_takes_the_place_of_its_offset() {
    let case = Case::new("Et t<n & T[i+t]=1");
    assert_eq!(
        case.text(&on_indices(&case.block).node()),
        "Et t<n+i & T[t]=@1 & i<=t"
    );
}

#[test]
fn a_variable_with_a_factor_stays_an_offset() {
    let case = Case::new("?msd_fib Et 2*t<n & F[i+t]=1");
    assert_eq!(on_indices(&case.block), case.block);
}

#[test]
fn a_missing_index_makes_a_negated_letter_true() {
    let case = Case::new("Et ~T[a-t]=1");
    let spread = with_index_tracks(&case.block.body(), &case.variables);
    assert_eq!(case.text(&spread), "a<t | (t+_t2=a & ~T[_t2]=@1)");
}

fn buckets_of(text: &str) -> Vec<String> {
    let case = Case::new(text);
    let mut buckets = Buckets::new(case.block.clone());
    let mut taken = Vec::new();
    while !buckets.block.variables.is_empty() {
        let bucket = buckets.take(buckets.counter_or_narrowest());
        taken.push(case.variables.names(&bucket.variables).join(","));
        buckets.add(bucket.node());
    }
    taken
}

#[test]
fn buckets_take_a_distant_counter_first_and_then_the_narrowest() {
    assert_eq!(buckets_of("Ex,y a<x & b<x & x<y & T[y]=1"), ["y", "x"]);
    assert_eq!(buckets_of("Et,i t<n & T[i+t]=T[i+n+t]"), ["t", "i"]);
    // A sentence needs no projection.
    assert_eq!(buckets_of("Et,i,n t<n & T[i+t]=T[i+n+t]"), ["t,i,n"]);
}

#[test]
fn a_call_with_an_argument_that_stays_is_not_at_a_distance() {
    let has_counter = |text| distant_counter(&Case::new(text).block).is_some();
    assert!(has_counter("Et t<n & T[i+t]=T[j-t]"));
    assert!(!has_counter("Et t<n & T[i+t]=T[i+t+1]"));
    assert!(!has_counter("Et t<n & T[t]=1 & T[n-t]=1"));
    assert!(!has_counter("Et T[i+t]=T[j+t]"));
    assert!(!has_counter("Et t<n & $same(i,j+t,t)"));
}

fn cases_of(text: &str) -> Vec<String> {
    let case = Case::new(text);
    case.texts(cases(&case.block, &case.facts))
}

#[test]
fn holes_in_a_known_order_split_a_range() {
    assert_eq!(
        cases_of("a<b & b<c & (Et a<t & t<c & t!=b & T[t]=1)"),
        ["Et a<t & T[t]=@1 & t<b", "Et t<c & T[t]=@1 & b<t"]
    );
}

#[test]
fn a_range_is_split_where_an_index_stops_existing() {
    assert_eq!(
        cases_of("Et t<n & ~T[(a+t)-b]=1"),
        [
            "Et t<n & ~T[t+a-b]=@1 & b<=t+a & a<=b",
            "Et t<n & ~T[t+a-b]=@1 & b<a",
            "Et t<n & n+a<=b",
            "Et t+a<b & b<n+a"
        ]
    );
    assert!(cases_of("b<=a & (Et t<n & ~T[(a+t)-b]=1)").is_empty());
}

/// The guard, the lemma, and the values of its variables.
fn instance_of(text: &str) -> String {
    let case = Case::new(text);
    let instance = Instance::of(&case.block, &case.facts, &case.variables).unwrap();
    let lemma = instance.lemma.node();
    let value = |variable| describe_sum(&instance.value_of(variable), &case.variables);
    let values: Vec<String> = lemma.free_variables().into_iter().map(value).collect();
    let guard = case.text(&instance.guard);
    format!("{guard}; {}; {}", case.text(&lemma), values.join(", "))
}

#[test]
fn each_offset_and_the_length_get_a_variable() {
    assert_eq!(
        instance_of("b<n & (Et t<b & T[i+t]=T[(i+n+t)-b])"),
        "true; Et t<b & T[t+i]=T[t+(n+i-b)]; b, i, n+i-b"
    );
    assert_eq!(
        instance_of("Et t+p<n & T[i+t]=T[i+p+t]"),
        "p<=n; Et t<(n-p) & T[t+i]=T[t+(p+i)]; n-p, i, p+i"
    );
    assert_eq!(
        instance_of("n<=i & n<=j & (Et t>=1 & t<=n & T[i-t]=T[j-t])"),
        "true; Et t<n & T[t+(i-n)]=T[t+(j-n)]; n, i-n, j-n"
    );
}

#[test]
fn an_offset_that_may_not_exist_stays_in_the_lemma() {
    assert_eq!(
        instance_of("Et t<n & T[(i+t)-b]=T[t]"),
        "true; Et t<n & T[i+t-b]=T[t]; i, b, n"
    );
}

#[test]
fn phrasings_meet_in_one_lemma() {
    let lemma = |text| {
        let case = Case::new(text);
        let instance = Instance::of(&case.block, &case.facts, &case.variables).unwrap();
        let numbers = Variables::default();
        let canonical = instance.lemma.node().canonical();
        numbers.temporaries(canonical.originals.len());
        describe(&canonical.node, &numbers)
    };
    let plain = lemma("Et t<n & T[i+t]=T[j+t]");
    for phrasing in [
        "Eu u>=i & u<i+n & T[u]=T[(u+j)-i]",
        "Et t>=1 & t<=n & T[(j+t)-1]=T[(i+t)-1]",
        "Et t<n & T[(i+n)-(t+1)]=T[(j+n)-(t+1)]",
        "Et 2*t<n & T[i+t]=T[i+n+t]",
    ] {
        assert_eq!(lemma(phrasing), plain, "{phrasing}");
    }
}

#[test]
fn a_call_is_opened_with_the_condition_that_its_arguments_exist() {
    let definition = Case::new("Ek k=j+1 & i+k<n");
    let call = Case::new("$same(a-b,b,2*a)");
    let Node::Call(applied) = call.block.body() else {
        panic!("it is a call");
    };
    let definitions = Definitions::default();
    assert_eq!(definitions.opened(&call.block.body()), call.block.body());
    let formula = definition.block.node();
    definitions.remember(&applied.automaton, &formula.free_variables(), &formula);
    assert_eq!(
        call.text(&definitions.opened(&call.block.body())),
        "b<=a & 1<a"
    );
}

#[test]
fn a_counter_is_favoured_only_where_its_lemma_is_small() {
    let is_favoured = |text| Buckets::new(Case::new(text).block).favours_its_counter();
    assert!(is_favoured("Ei,t t<n & T[i+t]=T[i+n+t]"));
    assert!(!is_favoured("Ei i<n & Ed T[i]=T[i+d]"));
    assert!(!is_favoured("Ei,d i+2*d<n & T[i]=T[i+d] & T[i]=T[i+2*d]"));
}

#[test]
fn each_equation_of_a_disjunction_is_solved() {
    let case = Case::new("Et,u t<n & (u=t+n | u=t+2*n) & T[t]=T[u]");
    let alternatives = case.texts(solved_alternatives(&case.block, &Meter::default()).ok());
    assert_eq!(
        alternatives,
        ["Et t<n & T[t]=T[t+n]", "Et t<n & T[t]=T[t+2*n]"]
    );
}
