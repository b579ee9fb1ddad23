//! Draws quantifiers over ranges, in the shapes that the planner rewrites.
//!
//! Nothing guards their subtractions, so they are full of edges at which an index or a bound stops
//! existing. The free variables are `a`, `b` and `n`.

use fastrand::Rng;

/// Makes what the formulas call, beside the fixtures.
pub fn range_definitions(system: &str) -> String {
    format!(
        r#"def window(u, x, l) "?{system} x<=u & u<x+l";
        def shifted(u, v, d) "?{system} Ek k=d & v=u+k";
        def equal(x, y) "?{system} HOLE[x]=HOLE[y]";"#
    )
}

const BOUNDS: &[&str] = &["n", "n", "n", "a+n", "n-a", "n+1", "n-1", "b", "3", "n/2"];
const STARTS: &[&str] = &["1", "a", "b", "a-b", "a+1", "n-2"];
const OFFSETS: &[&str] = &["a", "a", "b", "b", "a+n", "a+1", "n", "0"];
const SUBTRAHENDS: &[&str] = &["1", "2", "a", "b", "n"];
const COMPARISONS: &[&str] = &["=", "=", "!=", "!=", "<"];
const CONTEXTS: &[&str] = &[
    "n<=2",
    "a<b",
    "b<=n",
    "a=n+1",
    "$less(a,n)",
    "$third(b)",
    "a+n>=b",
];

pub struct RangeGenerator<'a> {
    rng: Rng,
    words: &'a [&'a str],
}

impl<'a> RangeGenerator<'a> {
    pub fn new(seed: u64, words: &'a [&'a str]) -> Self {
        RangeGenerator {
            rng: Rng::with_seed(seed),
            words,
        }
    }

    /// A quantifier over a range, often in a context or under further quantifiers.
    pub fn formula(&mut self) -> String {
        let range = self.quantifier();
        let context = self.pick(CONTEXTS);
        match self.rng.u8(..10) {
            0 | 1 => format!("{context} & {range}"),
            2 => format!("{context} => {range}"),
            3 => format!("Eb {context} & {range}"),
            4 => format!("Aa a<=n => {range}"),
            5 => format!("Ea,b,n n>2 & {context} & {range}"),
            6 => format!("Aa,b,n (a<9 & b<5 & n<7 & {context}) => {range}"),
            _ => range,
        }
    }

    pub fn quantifier(&mut self) -> String {
        let is_tied = self.rng.u8(..4) == 0;
        let variables = if is_tied { "t,u" } else { "t" };
        let mut guards = self.guards();
        let body = if is_tied {
            guards.push(self.tie());
            self.comparison("t", "u")
        } else {
            self.body()
        };
        self.rng.shuffle(&mut guards);
        let guards = guards.join(" & ");
        if self.rng.bool() {
            format!("(A{variables} ({guards}) => ({body}))")
        } else {
            format!("(E{variables} {guards} & ({body}))")
        }
    }

    fn guards(&mut self) -> Vec<String> {
        let bound = self.pick(BOUNDS);
        let start = self.pick(STARTS);
        let mut guards = vec![match self.rng.u8(..9) {
            0 => format!("2*t<{bound}"),
            1 => format!("t+b<={bound}"),
            2 => format!("$window(t,{start},{bound})"),
            3 => format!("t>={start}"),
            _ => format!("t<{bound}"),
        }];
        match self.rng.u8(..9) {
            0 | 1 => guards.push(format!("t>={start}")),
            2 => guards.push(format!("t!={start}")),
            3 => guards.push(format!("t<={}", self.pick(BOUNDS))),
            4 => guards.push(format!("2*t>{start}")),
            _ => {}
        }
        guards
    }

    fn tie(&mut self) -> String {
        let offset = self.pick(OFFSETS);
        match self.rng.u8(..6) {
            0 => format!("u+a=t+{offset}"),
            1 => format!("t+u={offset}"),
            2 => format!("$shifted(t,u,{offset})"),
            3 => format!("u+t<{offset}"),
            4 => format!("(u=t+{offset} | u+1=t)"),
            _ => format!("u=t+{offset}"),
        }
    }

    fn body(&mut self) -> String {
        let first = self.index();
        let second = self.index();
        let comparison = self.comparison(&first, &second);
        match self.rng.u8(..9) {
            0 => format!("{comparison} | t={}", self.pick(STARTS)),
            1 => format!("{comparison} & {}[t]=@1", self.pick(self.words)),
            2 => format!("Ev v={first} & {}", self.comparison("v", &second)),
            _ => comparison,
        }
    }

    fn index(&mut self) -> String {
        let offset = self.pick(OFFSETS);
        let subtrahend = self.pick(SUBTRAHENDS);
        match self.rng.u8(..9) {
            0 => format!("({offset}+t)-{subtrahend}"),
            1 => format!("({offset})-t"),
            2 => format!("({offset})-(t+1)"),
            3 => format!("(n-{subtrahend})+t"),
            4 => "t".to_string(),
            _ => format!("{offset}+t"),
        }
    }

    fn comparison(&mut self, first: &str, second: &str) -> String {
        if self.rng.u8(..6) == 0 {
            return format!("$equal({first},{second})");
        }
        let word = self.pick(self.words);
        format!("{word}[{first}]{}{word}[{second}]", self.pick(COMPARISONS))
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }
}
