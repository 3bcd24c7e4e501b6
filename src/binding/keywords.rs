//! Keyword arguments, looked up in the definition of the command line and parsed by it.

use std::error::Error as _;
use std::ffi::OsString;
use std::sync::LazyLock;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Arg, ArgAction, ArgMatches, Command};

use super::error::Error;
use crate::cli;
use crate::options::is_for_reading;

/// The flags whose names Python cannot use, or would not understand, with their keywords.
const RENAMED: [(&str, &str); 3] = [("from", "sources"), ("to", "targets"), ("o", "output")];
/// The arguments that have no keyword. The graph is the object, and an answer is not printed.
const NOT_KEYWORDS: [&str; 5] = ["graph", "json", "csv", "help", "version"];

/// The definition with all its commands built, to look things up in.
static DEFINITION: LazyLock<Command> = LazyLock::new(|| {
    let mut definition = cli::definition().disable_help_subcommand(true);
    definition.build();
    definition
});

/// The keywords of one call. Each has the words for every use of its flag. A switch has no words.
pub type Keywords = Vec<(String, Vec<Vec<OsString>>)>;

/// An argument of a command.
pub struct Keyword {
    pub name: String,
    /// How many words one use of it takes.
    pub words: usize,
    pub is_repeated: bool,
    /// Whether it has its effect while the input is read.
    pub is_for_reading: bool,
}

/// The names of the commands. A model follows its command, as in `generate er`.
pub fn commands() -> Vec<String> {
    let mut names = Vec::new();
    for command in DEFINITION.get_subcommands() {
        let name = command.get_name();
        if command.has_subcommands() {
            names.extend(command.get_subcommands().map(|it| format!("{name} {}", it.get_name())));
        } else {
            names.push(name.into());
        }
    }
    names
}

/// The keywords of one of the [`commands`], or of the explorer if its name is empty.
pub fn keywords_of(command: &str) -> Result<Vec<Keyword>, Error> {
    let describe = |argument: &Arg| Keyword {
        name: keyword_of(argument),
        words: match argument.get_action() {
            ArgAction::SetTrue => 0,
            _ if argument.is_positional() => 1,
            _ => argument.get_num_args().map_or(1, |count| count.min_values()),
        },
        is_repeated: matches!(argument.get_action(), ArgAction::Append),
        is_for_reading: is_for_reading(argument.get_id().as_str()),
    };
    Ok(arguments(named(command)?).map(describe).collect())
}

/// The keyword for an option as a remedy names it, or for a flag without its leading hyphens.
pub(super) fn keyword_for(name: &str) -> String {
    let renamed = RENAMED.iter().find(|(flag, _)| *flag == name);
    renamed.map_or_else(|| name.replace('-', "_"), |(_, keyword)| keyword.to_string())
}

/// Whether the option of this name takes no value.
pub(super) fn is_switch(name: &str) -> bool {
    let mut all = DEFINITION.get_subcommands().flat_map(arguments);
    all.any(|it| keyword_of(it) == name && matches!(it.get_action(), ArgAction::SetTrue))
}

/// Parses `keywords` as the flags of `command`. Unless they name a file, the answer is asked for as JSON.
pub(super) fn parse(command: &str, keywords: &Keywords) -> Result<ArgMatches, Error> {
    let definition = named(command)?;
    let mut words: Vec<OsString> = vec!["ohmscope".into()];
    words.extend(command.split_whitespace().map(OsString::from));
    let mut positionals: Vec<OsString> = vec!["--".into()];
    if definition.get_positionals().any(|it| it.get_id() == "graph" && it.is_required_set()) {
        // The host has its own graph. This name keeps the command from looking at any file.
        positionals.push("@example".into());
    }
    for (name, uses) in keywords {
        let Some(argument) = arguments(definition).find(|it| keyword_of(it) == *name) else {
            return Err(Error::request(format!("{name} is no keyword of {command}")));
        };
        for values in uses {
            if argument.is_positional() {
                positionals.extend_from_slice(values);
            } else {
                words.extend(flag_with(argument, values));
            }
        }
    }
    let output = keywords.iter().find(|(name, _)| name == "output");
    let path = output.and_then(|(_, uses)| uses.first()?.first());
    if !command.is_empty() && path.is_none_or(|it| std::path::Path::new(it).extension().is_none()) {
        words.push("--json".into());
    }
    words.extend(positionals);
    cli::definition().try_get_matches_from(words).map_err(|error| reworded(command, &error))
}

/// The arguments of the innermost command.
pub(super) fn innermost(matches: &ArgMatches) -> &ArgMatches {
    matches.subcommand().map_or(matches, |(_, inner)| innermost(inner))
}

fn flag_with(argument: &Arg, values: &[OsString]) -> Vec<OsString> {
    let mut flag = OsString::from(match argument.get_long() {
        Some(long) => format!("--{long}"),
        None => format!("-{}", argument.get_short().unwrap_or_default()),
    });
    // Joined to its flag, a value may start with a hyphen.
    if let [value] = values {
        flag.extend(["=".as_ref(), value.as_os_str()]);
        return vec![flag];
    }
    [&[flag], values].concat()
}

fn named(command: &str) -> Result<&'static Command, Error> {
    let mut names = command.split_whitespace();
    let found = names.try_fold(&*DEFINITION, |outer, name| outer.find_subcommand(name));
    found.ok_or_else(|| Error::request(format!("there is no command {command:?}")))
}

fn arguments(command: &Command) -> impl Iterator<Item = &Arg> {
    command.get_arguments().filter(|it| !NOT_KEYWORDS.contains(&it.get_id().as_str()))
}

fn keyword_of(argument: &Arg) -> String {
    keyword_for(argument.get_long().unwrap_or(argument.get_id().as_str()))
}

/// clap's complaint about a call of `command`, with keywords in place of flags.
pub(super) fn reworded(command: &str, error: &clap::Error) -> Error {
    let texts = |kind| match error.get(kind) {
        Some(ContextValue::String(text)) => vec![text.clone()],
        Some(ContextValue::Strings(texts)) => texts.clone(),
        _ => Vec::new(),
    };
    // clap shows an argument as the usage does, such as `--top <N>` or `<NODE>...`.
    let keyword = |shown: &String| {
        let positionals = named(command).into_iter().flat_map(arguments);
        match positionals.filter(|it| it.is_positional()).last() {
            Some(positional) if !shown.starts_with('-') => keyword_of(positional),
            _ => keyword_for(shown.trim_start_matches('-').split(' ').next().unwrap_or_default()),
        }
    };
    let keywords = |kind| texts(kind).iter().map(keyword).collect::<Vec<_>>().join(" and ");
    let culprit = keywords(ContextKind::InvalidArg);
    let refusal = match texts(ContextKind::InvalidValue).first() {
        Some(value) => format!("{culprit} cannot be {value:?}"),
        None => format!("{culprit} has a value that cannot be used"),
    };
    Error::request(match error.kind() {
        ErrorKind::MissingRequiredArgument => format!("this call also needs {culprit}"),
        ErrorKind::ArgumentConflict => {
            let rivals = keywords(ContextKind::PriorArg);
            format!("{culprit} cannot be used with {rivals}; leave one out, or give it as None")
        }
        ErrorKind::InvalidValue if !texts(ContextKind::ValidValue).is_empty() => {
            format!("{refusal}; use one of {}", texts(ContextKind::ValidValue).join(", "))
        }
        ErrorKind::InvalidUtf8 => "a name is not valid Unicode".into(),
        _ => match error.source().map(ToString::to_string).or(texts(ContextKind::Custom).pop()) {
            Some(advice) => format!("{refusal}; {advice}"),
            None => refusal,
        },
    })
}
