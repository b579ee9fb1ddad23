//! The table of commands: their names, forms and help texts. A test runs every example.

use super::ItemKind;

/// The groups that `help` takes, which have Walnut's names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    Automata,
    WordsAndMorphisms,
    Session,
    Prefixes,
}

impl Group {
    pub const ALL: [Group; 4] = [
        Group::Automata,
        Group::WordsAndMorphisms,
        Group::Session,
        Group::Prefixes,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Group::Automata => "Automata",
            Group::WordsAndMorphisms => "Morphisms And Word Automata",
            Group::Session => "Walnut",
            Group::Prefixes => "Metacommands",
        }
    }
}

pub(crate) struct Entry {
    pub names: &'static [&'static str],
    pub group: Group,
    /// Where the name that follows the keyword is saved.
    pub defines: Option<ItemKind>,
    pub usage: &'static str,
    /// The first sentence is the summary.
    pub text: &'static str,
    pub example: &'static str,
}

pub(crate) fn entry(keyword: &str) -> Option<&'static Entry> {
    ENTRIES.iter().find(|entry| entry.names.contains(&keyword))
}

pub(crate) fn keywords() -> impl Iterator<Item = &'static str> {
    ENTRIES.iter().flat_map(|entry| entry.names).copied()
}

/// Something in square brackets before a command.
pub(crate) struct Prefix {
    pub name: &'static str,
    pub usage: &'static str,
    pub text: &'static str,
}

pub(crate) fn prefix(name: &str) -> Option<&'static Prefix> {
    PREFIXES.iter().find(|prefix| prefix.name == name)
}

pub(crate) const PREFIXES: &[Prefix] = &[
    Prefix {
        name: "export",
        usage: "[export N FORMAT]",
        text: "Writes the N-th automaton that is about to be determinized, or with * each one, as BA, GV or TXT.",
    },
    Prefix {
        name: "strategy",
        usage: "[strategy N NAME]",
        text: "Has no effect: the engine chooses its own methods.",
    },
    Prefix {
        name: "earlyExistTermination",
        usage: "[earlyExistTermination]",
        text: "Has no effect: the engine stops early wherever it can.",
    },
];

pub(crate) const ENTRIES: &[Entry] = &[
    Entry {
        names: &["eval", "def"],
        group: Group::Automata,
        defines: Some(ItemKind::Automaton),
        usage: "eval [NAME] [VARIABLE ...] \"PREDICATE\";\ndef NAME(VARIABLE, ...) \"PREDICATE\";",
        text: "Decides a sentence, or builds the automaton of a predicate and saves it as $NAME. The arguments are the\n\
               free variables in alphabetical order, unless parentheses give another. Variables after the name ask for\n\
               their incidence matrices. Without a name nothing is saved.",
        example: "def same(i, j, n) \"Ak k<n => T[i+k]=T[j+k]\";\neval \"Ei,n n>0 & $same(i, i+n, n+1)\";",
    },
    Entry {
        names: &["assert"],
        group: Group::Automata,
        defines: None,
        usage: "assert \"SENTENCE\";",
        text: "Fails, with a counterexample where there is one, unless the sentence is true.",
        example: "assert \"An T[2*n]=T[n]\";",
    },
    Entry {
        names: &["macro"],
        group: Group::Session,
        defines: Some(ItemKind::Macro),
        usage: "macro NAME \"TEMPLATE\";",
        text: "Saves a piece of a predicate. #NAME(a, b) stands for the template with %0 replaced by a and %1 by b.",
        example: "macro repeats \"?%0 %1[n]=%1[n+1]\";\neval \"#repeats(msd_fib, F)\";",
    },
    Entry {
        names: &["reg"],
        group: Group::Automata,
        defines: Some(ItemKind::Automaton),
        usage: "reg NAME TRACK ... \"PATTERN\";",
        text: "Builds an automaton from a regular expression. A track is a system or a set such as {0,1}. Patterns have\n\
               digits, [10], [-1], tuples [1,0], classes [1-4] and [^2], the dot, ( ) | * + ? {2,5}, & and ~,\n\
               @ for any string and # for none.",
        example: "reg power2 msd_2 \"0*10*\";\nreg doubled msd_2 msd_2 \"([0,0]|[0,1][1,1]*[1,0])*\";",
    },
    Entry {
        names: &["word"],
        group: Group::WordsAndMorphisms,
        defines: Some(ItemKind::Word),
        usage: "word NAME[INDEX]... \"EXPRESSION\";\nword NAME COUNT;",
        text: "Defines a word by an expression or a count that takes finitely many values.",
        example: "word STEP[n] \"T[n+1] - T[n]\";\nvalues STEP 8;",
    },
    Entry {
        names: &["morphism"],
        group: Group::WordsAndMorphisms,
        defines: Some(ItemKind::Morphism),
        usage: "morphism NAME \"LETTER->LETTERS ...\";",
        text: "Saves a morphism. Letters other than 0 to 9 are written [10] and [-1]; a comma or semicolon may\n\
               end a rule.",
        example: "morphism m \"0->012 1->02 2->1\";",
    },
    Entry {
        names: &["promote"],
        group: Group::WordsAndMorphisms,
        defines: Some(ItemKind::Word),
        usage: "promote NAME MORPHISM;",
        text: "Makes the word of a morphism's fixed point. State a outputs a and goes, on digit d, to letter d of the\n\
               image of a. The base is the length of the longest image.",
        example: "morphism m \"0->001 1->110\";\npromote W m;\nvalues W 9;",
    },
    Entry {
        names: &["image"],
        group: Group::WordsAndMorphisms,
        defines: Some(ItemKind::Word),
        usage: "image NAME MORPHISM WORD;",
        text: "Applies a morphism, whose images all have one length, to a word.",
        example: "morphism m \"0->02 1->12\";\nimage W m T;\nvalues W 8;",
    },
    Entry {
        names: &["combine"],
        group: Group::Automata,
        defines: Some(ItemKind::Word),
        usage: "combine NAME AUTOMATON[=LETTER] ...;",
        text: "Makes a word of predicates. Its letter is that of the last one that accepts, or 0; by default the first\n\
               has the letter 1, the second 2, and so on.",
        example: "def even \"Ek n=2*k\";\ndef triple \"Ek n=3*k\";\ncombine W even triple=7;\nvalues W 7;",
    },
    Entry {
        names: &["join"],
        group: Group::WordsAndMorphisms,
        defines: Some(ItemKind::Word),
        usage: "join NAME WORD[VARIABLE]... ...;",
        text: "Makes the word whose letter is the first of the given ones that is not 0. Its indices are the variables\n\
               in alphabetical order.",
        example: "join W T[a] PD[b];",
    },
    Entry {
        names: &["minimize"],
        group: Group::WordsAndMorphisms,
        defines: Some(ItemKind::Word),
        usage: "minimize NAME WORD;",
        text: "Saves the minimal automaton of a word.",
        example: "minimize W RS;",
    },
    Entry {
        names: &["reverse"],
        group: Group::Automata,
        defines: Some(ItemKind::Word),
        usage: "reverse NAME WORD;\nreverse NAME $AUTOMATON;",
        text: "Reads the digits from the other end, exchanging msd and lsd.",
        example: "reverse W RS;\neval \"?lsd_2 W[3]=1\";",
    },
    Entry {
        names: &["convert"],
        group: Group::Automata,
        defines: Some(ItemKind::Word),
        usage: "convert [$]NAME SYSTEM [$]OLD;",
        text: "Moves a word or automaton with one input to another power of its base, in either direction.",
        example: "convert W lsd_8 T;",
    },
    Entry {
        names: &["alphabet"],
        group: Group::WordsAndMorphisms,
        defines: Some(ItemKind::Word),
        usage: "alphabet NAME TRACK ... [$]OLD;",
        text: "Gives the tracks other systems or alphabets, keeping the digits. Transitions that no longer fit are dropped.",
        example: "alphabet W msd_fib T;",
    },
    Entry {
        names: &["transduce"],
        group: Group::Automata,
        defines: Some(ItemKind::Word),
        usage: "transduce NAME TRANSDUCER [$]OLD;",
        text: "Runs a transducer along a word, and makes a word of its outputs.",
        example: "transduce W RUNSUM2 T;\nvalues W 8;",
    },
    Entry {
        names: &["split"],
        group: Group::WordsAndMorphisms,
        defines: Some(ItemKind::Word),
        usage: "split NAME WORD[+][-][]...;",
        text: "Moves a word from a negative base to the positive one. An input marked [+] is taken as x, one marked [-]\n\
               as -x, and one marked [] is left alone.",
        example: "rsplit N[-] T;\nsplit W N[-];\nassert \"An W[n]=T[n]\";",
    },
    Entry {
        names: &["rsplit"],
        group: Group::WordsAndMorphisms,
        defines: Some(ItemKind::Word),
        usage: "rsplit NAME[+][-][]... WORD;",
        text: "Moves a word from a positive base to the negative one. Its letter is 0 where an input has the other sign.",
        example: "rsplit N[-] T;\nassert \"?msd_neg_2 N[_1]=1 & N[1]=0\";",
    },
    Entry {
        names: &["union"],
        group: Group::Automata,
        defines: Some(ItemKind::Automaton),
        usage: "union NAME AUTOMATON ...;",
        text: "Accepts what any of the automata accepts.",
        example: "def a \"n<2\";\ndef b \"n=7\";\nunion c a b;",
    },
    Entry {
        names: &["intersect"],
        group: Group::Automata,
        defines: Some(ItemKind::Automaton),
        usage: "intersect NAME AUTOMATON ...;",
        text: "Accepts what all of the automata accept.",
        example: "def a \"n<9\";\ndef b \"T[n]=1\";\nintersect c a b;",
    },
    Entry {
        names: &["concat"],
        group: Group::Automata,
        defines: Some(ItemKind::Automaton),
        usage: "concat NAME AUTOMATON AUTOMATON ...;",
        text: "Accepts a word of each automaton in turn. A custom system becomes the plain base with its digits.",
        example: "reg a msd_2 \"0*1\";\nreg b msd_2 \"0*\";\nconcat c a b;",
    },
    Entry {
        names: &["star"],
        group: Group::Automata,
        defines: Some(ItemKind::Automaton),
        usage: "star NAME AUTOMATON;",
        text: "Accepts any number of the automaton's words in turn. A custom system becomes the plain base with its digits.",
        example: "reg a msd_2 \"0|11\";\nstar c a;",
    },
    Entry {
        names: &["leftquo"],
        group: Group::Automata,
        defines: Some(ItemKind::Automaton),
        usage: "leftquo NAME FIRST SECOND;",
        text: "Accepts the words of FIRST with a word of SECOND taken off the front.",
        example: "reg a {0,1} \"0110\";\nreg b {0,1} \"01\";\nleftquo c a b;",
    },
    Entry {
        names: &["rightquo"],
        group: Group::Automata,
        defines: Some(ItemKind::Automaton),
        usage: "rightquo NAME FIRST SECOND;",
        text: "Accepts the words of FIRST with a word of SECOND taken off the end.",
        example: "reg a {0,1} \"0110\";\nreg b {0,1} \"10\";\nrightquo c a b;",
    },
    Entry {
        names: &["fixleadzero"],
        group: Group::Automata,
        defines: Some(ItemKind::Automaton),
        usage: "fixleadzero NAME AUTOMATON;",
        text: "Accepts the same words with any number of leading zeros.",
        example: "reg a msd_2 \"10*\";\nfixleadzero power2 a;",
    },
    Entry {
        names: &["fixtrailzero"],
        group: Group::Automata,
        defines: Some(ItemKind::Automaton),
        usage: "fixtrailzero NAME AUTOMATON;",
        text: "Accepts the same words, also with trailing zeros taken off.",
        example: "reg a lsd_2 \"0*1000*\";\nfixtrailzero power2 a;",
    },
    Entry {
        names: &["ost"],
        group: Group::Automata,
        defines: Some(ItemKind::System),
        usage: "ost NAME [PREPERIOD] [PERIOD];",
        text: "Builds msd_NAME, the Ostrowski system of a continued fraction, and proves its adder.",
        example: "ost root3 [0] [1 2];\nassert \"?msd_root3 An Ek n=2*k | n=2*k+1\";",
    },
    Entry {
        names: &["numeration"],
        group: Group::WordsAndMorphisms,
        defines: Some(ItemKind::System),
        usage: "numeration NAME MORPHISM;",
        text: "Builds msd_NAME, the Dumont-Thomas system of a Pisot morphism, and proves its adder. The morphism's fixed\n\
               point becomes the word NAME.",
        example: "morphism m \"0->001 1->01\";\nnumeration s m;\nassert \"?msd_s ~En s[n]=1 & s[n+1]=1\";",
    },
    Entry {
        names: &["count"],
        group: Group::Automata,
        defines: Some(ItemKind::Count),
        usage: "count NAME VARIABLE ... \"PREDICATE\";",
        text: "Counts, for each value of the listed variables, the values of the others. The result is a minimal linear\n\
               representation.",
        example: "count ones n \"i<n & T[i]=1\";\nvalues ones 8;",
    },
    Entry {
        names: &["equal"],
        group: Group::Automata,
        defines: None,
        usage: "equal COUNT COUNT;",
        text: "Decides whether two counts are the same function, and shows where they differ if not.",
        example: "count ones n \"i<2*n & T[i]=1\";\ncount half n \"i<n\";\nequal ones half;",
    },
    Entry {
        names: &["values"],
        group: Group::Automata,
        defines: None,
        usage: "values [$]NAME [HOW_MANY];",
        text: "Lists in decimal the first tuples of an automaton, letters of a word, or values of a count.",
        example: "def odious \"T[n]=1\";\nvalues odious 10;",
    },
    Entry {
        names: &["test"],
        group: Group::Automata,
        defines: None,
        usage: "test AUTOMATON HOW_MANY;",
        text: "Lists the first accepted inputs as digits, without padding, shortest first.",
        example: "def odious \"T[n]=1\";\ntest odious 5;",
    },
    Entry {
        names: &["inf"],
        group: Group::Automata,
        defines: None,
        usage: "inf AUTOMATON;",
        text: "Says whether infinitely many values are accepted, and shows a family of them if so.",
        example: "def odious \"T[n]=1\";\ninf odious;",
    },
    Entry {
        names: &["regex"],
        group: Group::Automata,
        defines: None,
        usage: "regex AUTOMATON;",
        text: "Prints a regular expression that `reg` reads back to the same automaton.",
        example: "def square \"Ei n>0 & Ak k<n => T[i+k]=T[i+n+k]\";\nregex square;",
    },
    Entry {
        names: &["describe"],
        group: Group::Automata,
        defines: None,
        usage: "describe [$]NAME;",
        text: "Shows the file, comments, size and systems of a word or automaton.",
        example: "describe F;",
    },
    Entry {
        names: &["export"],
        group: Group::Session,
        defines: None,
        usage: "export [$]NAME FORMAT;",
        text: "Writes a file into Result/. Automata and words go to txt, gv, svg or tikz, automata also to ba, and counts\n\
               to mpl, m, wl or sage.",
        example: "def even \"Ek n=2*k\";\nexport $even gv;",
    },
    Entry {
        names: &["load"],
        group: Group::Session,
        defines: None,
        usage: "load FILE;",
        text: "Runs a script, found in Command Files/, beside the current script, or in the current folder.",
        example: "load definitions.txt;",
    },
    Entry {
        names: &["list"],
        group: Group::Session,
        defines: None,
        usage: "list;",
        text: "Lists what is defined and what is built in.",
        example: "list;",
    },
    Entry {
        names: &["help"],
        group: Group::Session,
        defines: None,
        usage: "help [GROUP] [COMMAND];",
        text: "Lists the commands or a group of them, or explains one.",
        example: "help reg;",
    },
    Entry {
        names: &["clear", "cls"],
        group: Group::Session,
        defines: None,
        usage: "clear;",
        text: "Clears the screen.",
        example: "clear;",
    },
    Entry {
        names: &["exit", "quit"],
        group: Group::Session,
        defines: None,
        usage: "exit;",
        text: "Ends the run.",
        example: "exit;",
    },
];
