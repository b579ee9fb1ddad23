//! The command line, and the options of the session that it asks for.
//!
//! `clap` makes the text of `--help` from the doc comments here, so users see them.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;
use walnut_compiler::Options;
use walnut_compiler::internal::{parse_duration, parse_size};

use crate::memory;

const EXIT_STATUSES: &str = "Exit status: 0, 1 if a command failed, 2 for bad usage, \
    3 if a budget ran out, 130 after Ctrl-C.";

/// Decides first-order statements about automatic sequences.
///
/// With no script it opens a prompt, or runs the commands piped to it. `help;` at the prompt
/// lists the commands.
#[derive(Parser)]
#[command(name = "walnut", version, disable_help_subcommand = true)]
#[command(after_help = EXIT_STATUSES)]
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
    #[arg(long, global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,

    /// Follow each formula as it is written, with no planner and no learner
    #[arg(long, global = true)]
    literal: bool,

    /// Print one JSON object for each command
    #[arg(long, global = true)]
    pub json: bool,

    /// Front ends start Walnut as `java -XmxSIZE -jar FILE`, so those arguments are understood
    /// too.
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
    Compile(CompileRequest),
    /// Run a script, and write a folder in which Walnut 7 or 8, or Lean 4, can check its results
    Certify {
        /// A script, here or in "Command Files/"
        #[arg(value_name = "FILE")]
        file: PathBuf,

        /// The folder to write: a new one, or an earlier certificate
        #[arg(short, long, value_name = "DIR")]
        output: PathBuf,

        /// Write a Lean project, which `lake build` checks
        #[arg(long)]
        lean: bool,

        /// Succeed even if Lean cannot have every result
        #[arg(long, requires = "lean")]
        allow_unchecked: bool,
    },
    /// Print a completion script for a shell
    Completions { shell: Shell },
}

#[derive(Args)]
pub struct CompileRequest {
    /// Each a predicate, a word or $automaton, perhaps after `NAME(PARAMETERS):`
    #[arg(required = true, value_name = "ITEM")]
    pub items: Vec<String>,

    /// The language [default: that of the output's extension, or rust]
    #[arg(long, value_enum)]
    pub lang: Option<LanguageName>,

    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// Also write a C header to this file
    #[arg(long, value_name = "FILE")]
    pub header: Option<PathBuf>,

    /// Run this script first, for its definitions
    #[arg(long, value_name = "SCRIPT")]
    pub from: Vec<PathBuf>,

    /// The name of the function [default: that of the word or automaton, or `holds`]
    #[arg(long)]
    pub name: Option<String>,

    /// Make it a program, which reads decimal integers from its arguments or its input
    #[arg(long)]
    pub main: bool,

    /// Prefer small tables to fast ones, as for a microcontroller
    #[arg(long)]
    pub small_tables: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum LanguageName {
    Rust,
    C,
}

impl Arguments {
    /// Exits with status 2 on bad usage.
    pub fn read(words: impl IntoIterator<Item = OsString>) -> Arguments {
        let arguments = Arguments::parse_from(words.into_iter().map(translate_java_flag));
        if let Some(message) = arguments.conflict() {
            let error = Arguments::command().error(ErrorKind::ArgumentConflict, message);
            error.exit();
        }
        arguments
    }

    fn conflict(&self) -> Option<&'static str> {
        match self.task.as_ref()? {
            _ if self.script.is_some() => Some("give a script or a subcommand, not both"),
            Task::Compile(request) => request.conflict(),
            _ => None,
        }
    }

    pub fn options(&self) -> Options {
        let home = self.home_dir.clone().unwrap_or_default();
        let output = self.session_dir.as_ref().unwrap_or(&home).clone();
        let mut options = Options::default();
        options.home = Some(home);
        options.output = Some(output);
        options.read_only = self.task.is_some();
        options.max_memory = Some(self.memory_budget());
        options.timeout = self.timeout;
        options.threads = self.threads.map(usize::from);
        options.literal = self.literal;
        options
    }

    fn memory_budget(&self) -> u64 {
        match (self.max_memory, self.heap) {
            (Some(bytes), _) => bytes,
            // A front end may name more than the machine has, so its size only lowers the default.
            (None, Some(heap)) => memory::default_budget().min(heap),
            (None, None) => memory::default_budget(),
        }
    }
}

/// Whether `file` stands for standard input or standard output.
pub fn is_standard_stream(file: &Path) -> bool {
    file == Path::new("-")
}

/// The script that makes `shell` complete these arguments.
pub fn completions(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "walnut", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

/// `clap` would take `-jar` and `-XmxSIZE` for runs of one-letter flags, so they become long flags.
fn translate_java_flag(argument: OsString) -> OsString {
    if argument == "-jar" {
        return "--jar".into();
    }
    match argument.to_str().and_then(|text| text.strip_prefix("-Xmx")) {
        Some(size) => format!("--heap={size}").into(),
        None => argument,
    }
}

fn existing_folder(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    if path.is_dir() {
        Ok(path)
    } else {
        Err("there is no such folder")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_flags_of_java_are_translated() {
        assert_eq!(translate_java_flag("-jar".into()), "--jar");
        assert_eq!(translate_java_flag("-Xmx16g".into()), "--heap=16g");
        assert_eq!(translate_java_flag("walnut.jar".into()), "walnut.jar");
    }

    #[test]
    fn max_memory_outranks_the_heap_size() {
        let budget = |flags: &[&str]| Arguments::parse_from(flags).memory_budget();
        assert_eq!(budget(&["walnut", "--heap=1k"]), 1024);
        assert_eq!(budget(&["walnut", "--heap=1k", "--max-memory=2k"]), 2048);
    }
}
