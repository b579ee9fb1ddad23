//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;
use walnut_compiler::Options;
use walnut_compiler::internal::{parse_duration, parse_size};

/// Decides first-order statements about automatic sequences.
///
/// With no script it opens a prompt, or runs the commands piped to it. `help;` at the prompt lists the commands.
#[derive(Parser)]
#[command(name = "walnut", version, disable_help_subcommand = true)]
#[command(
    after_help = "Exit status: 0, 1 if a command failed, 2 for bad usage, 3 if a budget ran out, 130 after Ctrl-C."
)]
pub struct Arguments {
    /// A script, here or in "Command Files/"
    #[arg(value_name = "FILE")]
    pub script: Option<PathBuf>,

    #[command(subcommand)]
    pub task: Option<Task>,

    /// The folder that holds the libraries [default: the current one]
    #[arg(long, global = true, value_name = "DIR", value_parser = existing_folder)]
    home_dir: Option<PathBuf>,

    /// Write everything under this folder, and look for names there first
    #[arg(long, global = true, value_name = "DIR")]
    session_dir: Option<PathBuf>,

    /// Write into the home, which is the default
    #[arg(long, global = true)]
    global_session: bool,

    /// Stop a command that needs more memory, as in 500M [default: 3/4 of what is available]
    #[arg(long, global = true, value_name = "SIZE", value_parser = parse_size)]
    max_memory: Option<u64>,

    /// Stop a command that runs longer, in seconds or as in 500ms, 10m, 2h
    #[arg(long, global = true, value_name = "TIME", value_parser = parse_duration)]
    timeout: Option<Duration>,

    /// Threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,

    /// Follow each formula as it is written, with no planner and no learner
    #[arg(long, global = true)]
    literal: bool,

    /// Print one JSON object for each command
    #[arg(long, global = true)]
    pub json: bool,

    /// Front ends start Walnut as `java -XmxSIZE -jar FILE`, so those arguments are understood too.
    #[arg(long, hide = true)]
    pub jar: Option<PathBuf>,
    #[arg(long, hide = true, value_parser = parse_size)]
    heap: Option<u64>,
}

#[derive(Subcommand)]
pub enum Task {
    /// Answer one question, and write nothing
    Eval {
        /// As in "An T[2*n]=T[n]"
        predicate: String,
    },
    /// Write a Rust or C file that decides a predicate, with no dependency
    Compile(Compile),
    /// Print a completion script for a shell
    Completions { shell: Shell },
}

#[derive(Args)]
pub struct Compile {
    /// A predicate, or the name of a word or $automaton
    pub predicate: String,

    /// The language [default: that of the output's extension, or rust]
    #[arg(long, value_enum)]
    pub lang: Option<Lang>,

    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// Run this script first, for its definitions
    #[arg(long, value_name = "SCRIPT")]
    pub from: Vec<PathBuf>,

    /// The name of the function [default: that of the word or automaton, or `holds`]
    #[arg(long)]
    pub name: Option<String>,

    /// Make it a program, which reads decimal integers from its arguments or its input
    #[arg(long)]
    pub main: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Lang {
    Rust,
    C,
}

fn existing_folder(text: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(text))
        .filter(|path| path.is_dir())
        .ok_or("there is no such folder")
}

impl Arguments {
    /// Exits with status 2 on bad usage.
    pub fn read() -> Arguments {
        let arguments = Arguments::parse_from(std::env::args_os().map(|argument| {
            match argument.to_str() {
                Some("-jar") => "--jar".into(),
                text => text
                    .and_then(|text| text.strip_prefix("-Xmx"))
                    .map_or(argument.clone(), |size| format!("--heap={size}").into()),
            }
        }));
        if arguments.script.is_some() && arguments.task.is_some() {
            Arguments::command()
                .error(
                    clap::error::ErrorKind::ArgumentConflict,
                    "give a script or a subcommand, not both",
                )
                .exit();
        }
        arguments
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        let home = self.home_dir.clone().unwrap_or_default();
        options.max_memory = Some(
            self.max_memory
                .unwrap_or_else(|| crate::memory::safe_share().min(self.heap.unwrap_or(u64::MAX))),
        );
        options.timeout = self.timeout;
        options.threads = self.threads.map(usize::from);
        options.literal = self.literal;
        options.output = Some(self.session_dir.clone().unwrap_or_else(|| home.clone()));
        options.read_only = self.task.is_some();
        options.home = Some(home);
        options
    }
}

pub fn completions(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "walnut", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}
