//! Every command: its names, its help text, and how its arguments are read.
//!
//! A new command is a variant of [`Command`] and an entry of [`ENTRIES`]. The crate does not
//! compile until some entry makes the variant and `commands::dispatch` handles it. A test runs each
//! example.

use num_bigint::BigInt;

use super::arguments::{
    Arguments, GuessSource, IndexedWord, LetteredAutomaton, Operand, Plotted, Sign, VariableRange,
};
use super::topic::{Group, Topic};
use crate::base::diagnostic::{Result, Span};
use crate::syntax::{ItemKind, Name, TrackName};

/// The arguments of a command, other than the name that it defines. Predicates, patterns and
/// morphisms stay spans of text, for their own parsers.
#[deny(dead_code)]
pub(crate) enum Command {
    Eval {
        order: Option<Vec<Name>>,
        matrices: Vec<Name>,
        predicate: Span,
    },
    Table {
        ranges: Vec<VariableRange>,
        expression: Span,
    },
    Assert(Span),
    Macro(Span),
    Reg {
        tracks: Vec<TrackName>,
        pattern: Span,
    },
    Word {
        indices: Vec<Name>,
        expression: Span,
    },
    WordOfCount(Name),
    Morphism(Span),
    Promote(Name),
    Image {
        morphism: Name,
        word: Name,
    },
    Combine(Vec<LetteredAutomaton>),
    Join(Vec<IndexedWord>),
    Minimize(Name),
    Reverse(Operand),
    Convert {
        system: Name,
        old: Operand,
    },
    Alphabet {
        tracks: Vec<TrackName>,
        old: Operand,
    },
    Transduce {
        transducer: Name,
        old: Operand,
    },
    Split {
        word: Name,
        signs: Vec<Option<Sign>>,
    },
    ReverseSplit {
        word: Name,
        signs: Vec<Option<Sign>>,
    },
    Union(Vec<Name>),
    Intersect(Vec<Name>),
    Concat(Vec<Name>),
    Star(Name),
    LeftQuotient {
        whole: Name,
        prefixes: Name,
    },
    RightQuotient {
        whole: Name,
        suffixes: Name,
    },
    FixLeadingZeros(Name),
    FixTrailingZeros(Name),
    Ostrowski {
        preperiod: Vec<u32>,
        period: Vec<u32>,
    },
    Numeration(Name),
    Beatty {
        slope: Span,
        offset: Option<Span>,
    },
    Series {
        system: Name,
        modulus: (BigInt, Span),
        expression: Span,
        first_terms: Vec<BigInt>,
    },
    Count {
        parameters: Vec<Name>,
        predicate: Span,
    },
    Combination {
        indices: Vec<Name>,
        expression: Span,
    },
    Equal {
        left: Name,
        right: Name,
    },
    Recurrence {
        count: Name,
        pattern: Span,
    },
    Bounds {
        expression: Span,
        predicate: Option<Span>,
    },
    Density(Span),
    Plot {
        what: Plotted,
        most: Option<usize>,
    },
    Guess {
        systems: Vec<Name>,
        source: GuessSource,
    },
    Values {
        of: Operand,
        most: Option<usize>,
    },
    Test {
        automaton: Name,
        most: usize,
    },
    Infinite(Name),
    Regex(Name),
    Describe(Operand),
    Export {
        what: Operand,
        format: Name,
    },
    Load(Name),
    List,
    Help(Topic),
    Clear,
    Exit,
}

pub(crate) struct Entry {
    pub names: &'static [&'static str],
    pub group: Group,
    pub usage: &'static str,
    /// The first sentence is the summary.
    pub text: &'static str,
    pub example: &'static str,
    /// Reads what follows the keyword.
    pub(super) parse: fn(&mut Arguments) -> Result<Command>,
}

pub(crate) fn entry(keyword: &str) -> Option<&'static Entry> {
    ENTRIES.iter().find(|entry| entry.names.contains(&keyword))
}

pub(crate) fn keywords() -> impl Iterator<Item = &'static str> {
    ENTRIES.iter().flat_map(|entry| entry.names).copied()
}

/// In the order in which `help` lists them.
pub(crate) const ENTRIES: &[Entry] = &[
    Entry {
        names: &["eval", "def"],
        group: Group::Automata,
        usage: "eval [NAME] [VARIABLE ...] \"PREDICATE\";\n\
                def NAME(VARIABLE, ...) \"PREDICATE\";\n\
                eval VARIABLE=FIRST..LAST ... \"EXPRESSION\";",
        text: "Decides a sentence, or builds the automaton of a predicate and saves it as $NAME. \
               The arguments are the\n\
               free variables in alphabetical order, unless parentheses give another. Variables \
               after the name ask for\n\
               their incidence matrices. Without a name nothing is saved.\n\
               With a range or a value for each free variable, it prints a table of a term or a \
               predicate.\n\
               A term that has no free variable needs no range, and its value is printed.",
        example: "def same(i, j, n) \"Ak k<n => T[i+k]=T[j+k]\";\n\
                  eval \"Ei,n n>0 & $same(i, i+n, n+1)\";\n\
                  eval i=0..2 j=0..7 \"$same(i, j, 2)\";",
        parse: |arguments| {
            if arguments.sees_range() {
                return Ok(Command::Table {
                    ranges: arguments.ranges()?,
                    expression: arguments.quoted("a term or a predicate")?,
                });
            }
            if !arguments.sees_quote() {
                arguments.new_name(ItemKind::Automaton)?;
            }
            Ok(Command::Eval {
                order: arguments.parameters()?,
                matrices: arguments.names()?,
                predicate: arguments.quoted("a predicate")?,
            })
        },
    },
    Entry {
        names: &["assert"],
        group: Group::Automata,
        usage: "assert \"SENTENCE\";",
        text: "Fails, with a counterexample where there is one, unless the sentence is true.",
        example: "assert \"An T[2*n]=T[n]\";",
        parse: |arguments| Ok(Command::Assert(arguments.quoted("a predicate")?)),
    },
    Entry {
        names: &["macro"],
        group: Group::Session,
        usage: "macro NAME \"TEMPLATE\";",
        text: "Saves a piece of a predicate. #NAME(a, b) stands for the template with %0 replaced \
               by a and %1 by b.",
        example: "macro repeats \"?%0 %1[n]=%1[n+1]\";\neval \"#repeats(msd_fib, F)\";",
        parse: |arguments| {
            arguments.new_name(ItemKind::Macro)?;
            Ok(Command::Macro(arguments.quoted("a template")?))
        },
    },
    Entry {
        names: &["reg"],
        group: Group::Automata,
        usage: "reg NAME TRACK ... \"PATTERN\";",
        text: "Builds an automaton from a regular expression. A track is a system or a set such as \
               {0,1}. Patterns have\n\
               digits, [10], [-1], tuples [1,0], classes [1-4] and [^2], the dot, ( ) | * + ? \
               {2,5}, & and ~,\n\
               @ for any string and # for none.",
        example: "reg power2 msd_2 \"0*10*\";\n\
                  reg doubled msd_2 msd_2 \"([0,0]|[0,1][1,1]*[1,0])*\";",
        parse: |arguments| {
            arguments.new_name(ItemKind::Automaton)?;
            Ok(Command::Reg {
                tracks: arguments.tracks_before_quote()?,
                pattern: arguments.quoted("a regular expression")?,
            })
        },
    },
    Entry {
        names: &["word"],
        group: Group::WordsAndMorphisms,
        usage: "word NAME[INDEX]... \"EXPRESSION\";\nword NAME COUNT;",
        text: "Defines a word by an expression or a count that takes finitely many values.",
        example: "word STEP[n] \"T[n+1] - T[n]\";\nvalues STEP 8;",
        parse: |arguments| {
            arguments.new_name(ItemKind::Word)?;
            if arguments.sees_name() {
                return Ok(Command::WordOfCount(arguments.name("a count")?));
            }
            Ok(Command::Word {
                indices: arguments.indices()?,
                expression: arguments.quoted("an expression")?,
            })
        },
    },
    Entry {
        names: &["morphism"],
        group: Group::WordsAndMorphisms,
        usage: "morphism NAME \"LETTER->LETTERS ...\";",
        text: "Saves a morphism. Letters other than 0 to 9 are written [10] and [-1]; a comma or \
               semicolon may\n\
               end a rule.",
        example: "morphism m \"0->012 1->02 2->1\";",
        parse: |arguments| {
            arguments.new_name(ItemKind::Morphism)?;
            let rules = arguments.quoted("the rules of a morphism")?;
            Ok(Command::Morphism(rules))
        },
    },
    Entry {
        names: &["promote"],
        group: Group::WordsAndMorphisms,
        usage: "promote NAME MORPHISM;",
        text: "Makes the word of a morphism's fixed point. State a outputs a and goes, on digit d, \
               to letter d of the\n\
               image of a. The base is the length of the longest image.",
        example: "morphism m \"0->001 1->110\";\npromote W m;\nvalues W 9;",
        parse: |arguments| {
            arguments.new_name(ItemKind::Word)?;
            Ok(Command::Promote(arguments.name("a morphism")?))
        },
    },
    Entry {
        names: &["image"],
        group: Group::WordsAndMorphisms,
        usage: "image NAME MORPHISM WORD;\nimage NAME MORPHISM MORPHISM;",
        text: "Applies a morphism to a word, or to the fixed point of another. If the images have one length, a word \
               stays in its\n\
               system. Otherwise a system is chosen for the result, and is called msd_NAME.",
        example: "morphism m \"0->0 1->01 2->011\";\nimage W m TR;\nassert \"?msd_W ~En W[n]=1 & W[n+1]=1 & W[n+2]=1\";",
        parse: |arguments| {
            arguments.new_name(ItemKind::Word)?;
            Ok(Command::Image {
                morphism: arguments.name("a morphism")?,
                word: arguments.name("a word")?,
            })
        },
    },
    Entry {
        names: &["combine"],
        group: Group::Automata,
        usage: "combine NAME AUTOMATON[=LETTER] ...;",
        text: "Makes a word of predicates. Its letter is that of the last one that accepts, or 0; \
               by default the first\n\
               has the letter 1, the second 2, and so on.",
        example: "def even \"Ek n=2*k\";\n\
                  def triple \"Ek n=3*k\";\n\
                  combine W even triple=7;\n\
                  values W 7;",
        parse: |arguments| {
            arguments.new_name(ItemKind::Word)?;
            Ok(Command::Combine(arguments.lettered_automata()?))
        },
    },
    Entry {
        names: &["join"],
        group: Group::WordsAndMorphisms,
        usage: "join NAME WORD[VARIABLE]... ...;",
        text: "Makes the word whose letter is the first of the given ones that is not 0. Its \
               indices are the variables\n\
               in alphabetical order.",
        example: "join W T[a] PD[b];",
        parse: |arguments| {
            arguments.new_name(ItemKind::Word)?;
            Ok(Command::Join(arguments.indexed_words()?))
        },
    },
    Entry {
        names: &["minimize"],
        group: Group::WordsAndMorphisms,
        usage: "minimize NAME WORD;",
        text: "Saves the minimal automaton of a word.",
        example: "minimize W RS;",
        parse: |arguments| {
            arguments.new_name(ItemKind::Word)?;
            Ok(Command::Minimize(arguments.name("a word")?))
        },
    },
    Entry {
        names: &["reverse"],
        group: Group::Automata,
        usage: "reverse NAME WORD;\nreverse NAME $AUTOMATON;",
        text: "Reads the digits from the other end, exchanging msd and lsd.",
        example: "reverse W RS;\neval \"?lsd_2 W[3]=1\";",
        parse: |arguments| {
            arguments.new_word_or_automaton()?;
            Ok(Command::Reverse(arguments.operand_of_same_kind()?))
        },
    },
    Entry {
        names: &["convert"],
        group: Group::Automata,
        usage: "convert [$]NAME SYSTEM [$]OLD;\nconvert $NAME SYSTEM SYSTEM;",
        text: "Moves a word or automaton with one input to another system, in either direction. The two are powers of \
               one base,\n\
               or have one recurrence. With two systems, it makes the automaton that reads one number in both.",
        example: "convert W lsd_8 T;",
        parse: |arguments| {
            arguments.new_word_or_automaton()?;
            Ok(Command::Convert {
                system: arguments.system()?,
                old: arguments.operand()?,
            })
        },
    },
    Entry {
        names: &["alphabet"],
        group: Group::WordsAndMorphisms,
        usage: "alphabet NAME TRACK ... [$]OLD;",
        text: "Gives the tracks other systems or alphabets, keeping the digits. Transitions that \
               no longer fit are dropped.",
        example: "alphabet W msd_fib T;",
        parse: |arguments| {
            arguments.new_word_or_automaton()?;
            Ok(Command::Alphabet {
                tracks: arguments.tracks_before_operand()?,
                old: arguments.operand_of_same_kind()?,
            })
        },
    },
    Entry {
        names: &["transduce"],
        group: Group::Automata,
        usage: "transduce NAME TRANSDUCER [$]OLD;",
        text: "Runs a transducer along a word, and makes a word of its outputs.",
        example: "transduce W RUNSUM2 T;\nvalues W 8;",
        parse: |arguments| {
            arguments.new_name(ItemKind::Word)?;
            Ok(Command::Transduce {
                transducer: arguments.name("a transducer")?,
                old: arguments.operand()?,
            })
        },
    },
    Entry {
        names: &["split"],
        group: Group::WordsAndMorphisms,
        usage: "split NAME WORD[+][-][]...;",
        text: "Moves a word from a negative base to the positive one. An input marked [+] is taken \
               as x, one marked [-]\n\
               as -x, and one marked [] is left alone.",
        example: "rsplit N[-] T;\nsplit W N[-];\nassert \"An W[n]=T[n]\";",
        parse: |arguments| {
            arguments.new_name(ItemKind::Word)?;
            Ok(Command::Split {
                word: arguments.name("a word")?,
                signs: arguments.signs()?,
            })
        },
    },
    Entry {
        names: &["rsplit"],
        group: Group::WordsAndMorphisms,
        usage: "rsplit NAME[+][-][]... WORD;",
        text: "Moves a word from a positive base to the negative one. Its letter is 0 where an \
               input has the other sign.",
        example: "rsplit N[-] T;\nassert \"?msd_neg_2 N[_1]=1 & N[1]=0\";",
        parse: |arguments| {
            arguments.new_name(ItemKind::Word)?;
            Ok(Command::ReverseSplit {
                signs: arguments.signs()?,
                word: arguments.name("a word")?,
            })
        },
    },
    Entry {
        names: &["union"],
        group: Group::Automata,
        usage: "union NAME AUTOMATON ...;",
        text: "Accepts what any of the automata accepts.",
        example: "def a \"n<2\";\ndef b \"n=7\";\nunion c a b;",
        parse: |arguments| {
            arguments.new_name(ItemKind::Automaton)?;
            Ok(Command::Union(arguments.automata(1)?))
        },
    },
    Entry {
        names: &["intersect"],
        group: Group::Automata,
        usage: "intersect NAME AUTOMATON ...;",
        text: "Accepts what all of the automata accept.",
        example: "def a \"n<9\";\ndef b \"T[n]=1\";\nintersect c a b;",
        parse: |arguments| {
            arguments.new_name(ItemKind::Automaton)?;
            Ok(Command::Intersect(arguments.automata(1)?))
        },
    },
    Entry {
        names: &["concat"],
        group: Group::Automata,
        usage: "concat NAME AUTOMATON AUTOMATON ...;",
        text: "Accepts a string of each automaton in turn. A custom system becomes the plain base \
               with its digits.",
        example: "reg a msd_2 \"0*1\";\nreg b msd_2 \"0*\";\nconcat c a b;",
        parse: |arguments| {
            arguments.new_name(ItemKind::Automaton)?;
            Ok(Command::Concat(arguments.automata(2)?))
        },
    },
    Entry {
        names: &["star"],
        group: Group::Automata,
        usage: "star NAME AUTOMATON;",
        text: "Accepts any number of the automaton's strings in turn. A custom system becomes the \
               plain base with its digits.",
        example: "reg a msd_2 \"0|11\";\nstar c a;",
        parse: |arguments| {
            arguments.new_name(ItemKind::Automaton)?;
            Ok(Command::Star(arguments.automaton()?))
        },
    },
    Entry {
        names: &["leftquo"],
        group: Group::Automata,
        usage: "leftquo NAME FIRST SECOND;",
        text: "Accepts the strings of FIRST with a string of SECOND taken off the front.",
        example: "reg a {0,1} \"0110\";\nreg b {0,1} \"01\";\nleftquo c a b;",
        parse: |arguments| {
            arguments.new_name(ItemKind::Automaton)?;
            Ok(Command::LeftQuotient {
                whole: arguments.automaton()?,
                prefixes: arguments.automaton()?,
            })
        },
    },
    Entry {
        names: &["rightquo"],
        group: Group::Automata,
        usage: "rightquo NAME FIRST SECOND;",
        text: "Accepts the strings of FIRST with a string of SECOND taken off the end.",
        example: "reg a {0,1} \"0110\";\nreg b {0,1} \"10\";\nrightquo c a b;",
        parse: |arguments| {
            arguments.new_name(ItemKind::Automaton)?;
            Ok(Command::RightQuotient {
                whole: arguments.automaton()?,
                suffixes: arguments.automaton()?,
            })
        },
    },
    Entry {
        names: &["fixleadzero"],
        group: Group::Automata,
        usage: "fixleadzero NAME AUTOMATON;",
        text: "Accepts the same strings with any number of leading zeros.",
        example: "reg a msd_2 \"10*\";\nfixleadzero power2 a;",
        parse: |arguments| {
            arguments.new_name(ItemKind::Automaton)?;
            Ok(Command::FixLeadingZeros(arguments.automaton()?))
        },
    },
    Entry {
        names: &["fixtrailzero"],
        group: Group::Automata,
        usage: "fixtrailzero NAME AUTOMATON;",
        text: "Accepts the same strings, also with trailing zeros taken off.",
        example: "reg a lsd_2 \"0*1000*\";\nfixtrailzero power2 a;",
        parse: |arguments| {
            arguments.new_name(ItemKind::Automaton)?;
            Ok(Command::FixTrailingZeros(arguments.automaton()?))
        },
    },
    Entry {
        names: &["ost"],
        group: Group::Automata,
        usage: "ost NAME [PREPERIOD] [PERIOD];",
        text: "Builds msd_NAME, the Ostrowski system of a continued fraction, and proves its \
               adder. Its Sturmian word\n\
               becomes the word NAME, unless another has that name.",
        example: "ost root3 [0] [1 2];\nassert \"?msd_root3 An Ek n=2*k | n=2*k+1\";",
        parse: |arguments| {
            arguments.new_name(ItemKind::System)?;
            Ok(Command::Ostrowski {
                preperiod: arguments.partial_quotients()?,
                period: arguments.partial_quotients()?,
            })
        },
    },
    Entry {
        names: &["numeration"],
        group: Group::WordsAndMorphisms,
        usage: "numeration NAME MORPHISM;",
        text: "Builds msd_NAME, the Dumont-Thomas system of a Pisot morphism, and proves its \
               adder. The morphism's fixed\n\
               point becomes the word NAME. If that is automatic in a base, msd_NAME is that base.",
        example: "morphism m \"0->001 1->01\";\n\
                  numeration s m;\n\
                  assert \"?msd_s ~En s[n]=1 & s[n+1]=1\";",
        parse: |arguments| {
            arguments.new_name(ItemKind::System)?;
            arguments.same_name(ItemKind::Word);
            Ok(Command::Numeration(arguments.name("a morphism")?))
        },
    },
    Entry {
        names: &["beatty"],
        group: Group::WordsAndMorphisms,
        usage: "beatty NAME \"ALPHA\" [\"BETA\"];",
        text: "Makes the function $NAME(n, value) for the floor of n*ALPHA + BETA. Both numbers lie in one real \
               quadratic field.\n\
               Its system is called msd_NAME, and is the same for all numbers of that field.",
        example: "beatty a \"sqrt(2)\";\nbeatty b \"2+sqrt(2)\";\nassert \"?msd_a ~Em,n m>0 & $a(m)=$b(n)\";",
        parse: |arguments| {
            arguments.new_name(ItemKind::Automaton)?;
            arguments.same_name(ItemKind::System);
            Ok(Command::Beatty {
                slope: arguments.quoted("a number")?,
                offset: arguments.optional_quoted("a number")?,
            })
        },
    },
    Entry {
        names: &["series"],
        group: Group::WordsAndMorphisms,
        usage: "series NAME BASE MODULUS \"EQUATION\" [TERM ...];\nseries NAME BASE MODULUS \"EXPRESSION\";",
        text: "Makes the word of a series' coefficients, modulo a power of the base's prime. The series is the root y \
               of an equation,\n\
               which its first terms may choose; or a rational function, with an index for each variable; or the \
               constant terms\n\
               of a Laurent polynomial to the power n, times another.",
        example: "series C lsd_2 4 \"y = 1 + x*y^2\";\nassert \"?lsd_2 ~En C[n]=3\";\n\
                  series B msd_2 4 \"1/(1 - x - x*y)\";\nseries M lsd_5 25 \"(x + 1 + 1/x)^n * (1 - x^2)\";",
        parse: |arguments| {
            arguments.new_name(ItemKind::Word)?;
            Ok(Command::Series {
                system: arguments.system()?,
                modulus: arguments.modulus()?,
                expression: arguments.quoted("an equation or an expression")?,
                first_terms: arguments.signed_constants()?,
            })
        },
    },
    Entry {
        names: &["count"],
        group: Group::Automata,
        usage: "count NAME VARIABLE ... \"PREDICATE\";\ncount NAME[INDEX]... \"EXPRESSION\";",
        text: "Counts, for each value of the listed variables, the values of the others. The \
               result is a minimal linear\n\
               representation. With no variable listed, it is a number. An expression is made of counts, \
               letters and variables;\n\
               see `help terms;`.",
        example: "count ones n \"i<n & T[i]=1\";\n\
                  count excess[n] \"2*ones[n] - n\";\n\
                  values excess 8;",
        parse: |arguments| {
            arguments.new_name(ItemKind::Count)?;
            if arguments.cursor.sees("[") {
                return Ok(Command::Combination {
                    indices: arguments.indices()?,
                    expression: arguments.quoted("an expression")?,
                });
            }
            Ok(Command::Count {
                parameters: arguments.names()?,
                predicate: arguments.quoted("a predicate")?,
            })
        },
    },
    Entry {
        names: &["equal"],
        group: Group::Automata,
        usage: "equal COUNT COUNT;",
        text: "Decides whether two counts are the same function, and shows where they differ if \
               not.",
        example: "count ones n \"i<2*n & T[i]=1\";\ncount half n \"i<n\";\nequal ones half;",
        parse: |arguments| {
            Ok(Command::Equal {
                left: arguments.name("a count")?,
                right: arguments.name("a second count")?,
            })
        },
    },
    Entry {
        names: &["recurrence"],
        group: Group::Automata,
        usage: "recurrence COUNT \"PATTERN\";",
        text: "Gives the least linear recurrence of a count along digits of which one run is \
               repeated, with its closed form, its order of growth and its first terms.",
        example: "count ones n \"i<n & T[i]=1\";\nrecurrence ones \"10*1\";",
        parse: |arguments| {
            Ok(Command::Recurrence {
                count: arguments.name("a count")?,
                pattern: arguments.quoted("a pattern")?,
            })
        },
    },
    Entry {
        names: &["bounds"],
        group: Group::Automata,
        usage: "bounds \"EXPRESSION\" [\"PREDICATE\"];",
        text: "Gives exactly the infimum, the lower and upper limit and the supremum of an expression, \
               over the tuples of a predicate. The expression is linear, or a quotient of two linear \
               ones, and may use sqrt(5) and root(x^3-x^2-x-1). The limits are as the denominator \
               grows, or else the tuple. A count that is not synchronized gets its order of growth.",
        example: "bounds \"n/p\" \"?msd_fib p>0 & Ei At t+p<n => F[i+t]=F[i+t+p]\";",
        parse: |arguments| {
            Ok(Command::Bounds {
                expression: arguments.quoted("an expression")?,
                predicate: arguments.optional_quoted("a predicate")?,
            })
        },
    },
    Entry {
        names: &["density"],
        group: Group::Automata,
        usage: "density \"PREDICATE\";",
        text: "Gives exactly the share of the natural numbers that satisfy a predicate of one \
               variable, or else its lower and its upper density.",
        example: "density \"?msd_fib F[n]=1\";",
        parse: |arguments| Ok(Command::Density(arguments.quoted("a predicate")?)),
    },
    Entry {
        names: &["plot"],
        group: Group::Automata,
        usage: "plot NAME [HOW_MANY];\n\
                plot [NAME] \"EXPRESSION\" [\"PREDICATE\"] [HOW_MANY];",
        text: "Draws the first values of a word, a function, a count, or an expression with its \
               bounds, as Result/NAME_plot.svg. Two indices give a picture, with HOW_MANY cells on a side.",
        example: "plot \"n/p\" \"p>0 & Ei At t+p<n => T[i+t]=T[i+t+p]\" 500;",
        parse: |arguments| {
            Ok(Command::Plot {
                what: arguments.plotted()?,
                most: arguments.optional_how_many()?,
            })
        },
    },
    Entry {
        names: &["guess"],
        group: Group::Automata,
        usage: "guess NAME [SYSTEM] \"FILE\" [from INDEX];\n\
                guess $NAME [SYSTEM [VALUE_SYSTEM]] \"FILE\" [from INDEX];\n\
                guess $NAME [VALUE_SYSTEM] COUNT;",
        text: "Guesses a word, or a function $NAME(n, value), from a b-file or a list of terms. \
               Without a system it tries\n\
               the built-in ones. A function that is guessed from a count is proved equal to it.",
        example: "count ones n \"i<n & T[i]=1\";\nguess $f ones;",
        parse: |arguments| {
            arguments.new_word_or_automaton()?;
            let (systems, source) = arguments.systems_and_source()?;
            Ok(Command::Guess { systems, source })
        },
    },
    Entry {
        names: &["values"],
        group: Group::Automata,
        usage: "values [$]NAME [HOW_MANY];",
        text: "Lists in decimal the first tuples of an automaton, letters of a word, or values of \
               a count.",
        example: "def odious \"T[n]=1\";\nvalues odious 10;",
        parse: |arguments| {
            Ok(Command::Values {
                of: arguments.operand()?,
                most: arguments.optional_how_many()?,
            })
        },
    },
    Entry {
        names: &["test"],
        group: Group::Automata,
        usage: "test AUTOMATON HOW_MANY;",
        text: "Lists the first accepted inputs as digits, without padding, shortest first.",
        example: "def odious \"T[n]=1\";\ntest odious 5;",
        parse: |arguments| {
            Ok(Command::Test {
                automaton: arguments.automaton()?,
                most: arguments.how_many()?,
            })
        },
    },
    Entry {
        names: &["inf"],
        group: Group::Automata,
        usage: "inf AUTOMATON;",
        text: "Says whether infinitely many values are accepted, and shows a family of them if so.",
        example: "def odious \"T[n]=1\";\ninf odious;",
        parse: |arguments| Ok(Command::Infinite(arguments.automaton()?)),
    },
    Entry {
        names: &["regex"],
        group: Group::Automata,
        usage: "regex AUTOMATON;",
        text: "Prints a regular expression that `reg` reads back to the same automaton.",
        example: "def square \"Ei n>0 & Ak k<n => T[i+k]=T[i+n+k]\";\nregex square;",
        parse: |arguments| Ok(Command::Regex(arguments.automaton()?)),
    },
    Entry {
        names: &["describe"],
        group: Group::Automata,
        usage: "describe [$]NAME;",
        text: "Shows the file, comments, size and systems of a word or automaton.",
        example: "describe F;",
        parse: |arguments| Ok(Command::Describe(arguments.operand()?)),
    },
    Entry {
        names: &["export"],
        group: Group::Session,
        usage: "export [$]NAME FORMAT;",
        text: "Writes a file into Result/. Automata and words go to txt, gv, svg or tikz, automata \
               also to ba, and counts\n\
               to mpl, m, wl or sage.",
        example: "def even \"Ek n=2*k\";\nexport $even gv;",
        parse: |arguments| {
            Ok(Command::Export {
                what: arguments.operand()?,
                format: arguments.name("a format")?,
            })
        },
    },
    Entry {
        names: &["load"],
        group: Group::Session,
        usage: "load FILE;",
        text: "Runs a script, found in Command Files/, beside the current script, or in the \
               current folder.",
        example: "load definitions.txt;",
        parse: |arguments| Ok(Command::Load(arguments.path()?)),
    },
    Entry {
        names: &["list"],
        group: Group::Session,
        usage: "list;",
        text: "Lists what is defined and what is built in.",
        example: "list;",
        parse: |_| Ok(Command::List),
    },
    Entry {
        names: &["help"],
        group: Group::Session,
        usage: "help [GROUP] [COMMAND];",
        text: "Lists the commands or a group of them, or explains one.",
        example: "help reg;",
        parse: |arguments| Ok(Command::Help(arguments.topic()?)),
    },
    Entry {
        names: &["clear", "cls"],
        group: Group::Session,
        usage: "clear;",
        text: "Clears the screen.",
        example: "clear;",
        parse: |_| Ok(Command::Clear),
    },
    Entry {
        names: &["exit", "quit"],
        group: Group::Session,
        usage: "exit;",
        text: "Ends the run.",
        example: "exit;",
        parse: |_| Ok(Command::Exit),
    },
];
