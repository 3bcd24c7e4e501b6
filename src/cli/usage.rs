//! Parses the arguments, and explains the mistakes that clap would take for something else.

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use super::args::Cli;
use super::{console, help};
use crate::message::shell_word;
use crate::report::text::printable;

/// The exit code for bad usage.
pub(super) const EXIT: u8 = 2;

/// Arguments that make no sense together, whatever the graph.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(super) struct UsageError(pub(super) String);

/// On `Err`, the help or the complaint has been printed.
pub(super) fn parse(arguments: &[OsString]) -> Result<Cli, ExitCode> {
    let matches = help::grouped().try_get_matches_from(arguments);
    let parsed = matches.and_then(|matches| {
        Cli::from_arg_matches(&matches).map_err(|error| error.format(&mut help::grouped()))
    });
    let mistake = match &parsed {
        Ok(cli) if cli.command.is_some() => None,
        Ok(_) => mistyped_command(arguments),
        Err(error) if error.use_stderr() => {
            mistyped_command(arguments).or_else(|| misplaced_command(arguments))
        }
        Err(_) => None,
    };
    if let Some(mistake) = mistake {
        console::error(&mistake);
        return Err(ExitCode::from(EXIT));
    }
    parsed.map_err(|error| {
        let harmless =
            |word: &OsString| printable(&word.to_string_lossy()) == word.to_string_lossy();
        if error.use_stderr() && !arguments.iter().all(harmless) {
            console::error(error.to_string().trim_start_matches("error: "));
        } else {
            let _ = error.print();
        }
        ExitCode::from(if error.use_stderr() { EXIT } else { 0 })
    })
}

fn command_names() -> Vec<String> {
    let cli = Cli::command();
    cli.get_subcommands().map(|it| it.get_name().to_owned()).chain(["help".into()]).collect()
}

/// A bare first word that is neither a command nor a file.
fn mistyped_command(arguments: &[OsString]) -> Option<String> {
    let word = arguments.get(1)?.to_str()?;
    let bare = word.starts_with(char::is_alphabetic) && word.chars().all(char::is_alphabetic);
    let commands = command_names();
    if !bare || commands.iter().any(|name| name == word) || Path::new(word).exists() {
        return None;
    }
    let likeness = |name: &String| strsim::jaro_winkler(name, &word.to_lowercase());
    let nearest = commands.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let way_out = match nearest.filter(|name| likeness(name) > 0.8) {
        _ if ["explore", "explorer", "open", "view"].contains(&word) => {
            "the explorer needs no command: ohmscope GRAPH".into()
        }
        Some(name) => format!("did you mean `ohmscope {name}`?"),
        None => format!("the commands are {}", commands.join(", ")),
    };
    Some(format!("there is no command or file {word:?}; {way_out}"))
}

/// A command that comes after the graph or an option.
fn misplaced_command(arguments: &[OsString]) -> Option<String> {
    let commands = command_names();
    let is_command = |word: &OsString| commands.iter().any(|name| word == name.as_str());
    let place = arguments.iter().skip(1).position(is_command).filter(|&place| place > 0)?;
    let mut words: Vec<_> = arguments[1..].iter().map(|word| word.to_string_lossy()).collect();
    words[..=place].rotate_right(1);
    let words: Vec<_> = words.iter().map(|word| shell_word(word)).collect();
    Some(format!("the command comes first: ohmscope {}", words.join(" ")))
}
