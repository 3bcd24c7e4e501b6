//! The options as command-line flags. Flatten [`Flags`] into a command to give it them all.

use std::ffi::{OsStr, OsString};

use clap::builder::{OsStringValueParser, PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Arg, ArgAction, ArgMatches, Command};

use super::ReadOptions;
use super::definition::{Definition, Stage};
use super::slot::Occurrence;
use super::table::DEFINITIONS;

/// Wraps [`ReadOptions`], so that clap stays out of the library's interface.
#[derive(Debug, Default)]
pub(crate) struct Flags(pub(crate) ReadOptions);

impl clap::Args for Flags {
    fn augment_args(command: Command) -> Command {
        command.args(DEFINITIONS.iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self::default();
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for option in DEFINITIONS {
            if occurrence(option) == Occurrence::Switch && !matches.get_flag(option.name) {
                continue;
            }
            for words in matches.get_raw_occurrences(option.name).into_iter().flatten() {
                let words: Vec<&OsStr> = words.collect();
                take(option, &words, &mut self.0).map_err(|advice| {
                    let (flag, words) = (option.long_flag(), words.join(" ".as_ref()));
                    let message = format!("invalid value {words:?} for '--{flag}': {advice}");
                    let mut error = clap::Error::raw(ErrorKind::ValueValidation, message);
                    // These are for a front end that has other words for the flag.
                    error
                        .insert(ContextKind::InvalidArg, ContextValue::String(format!("--{flag}")));
                    error.insert(ContextKind::Custom, ContextValue::String(advice.into()));
                    error
                })?;
            }
        }
        Ok(())
    }
}

/// Whether the option of this name has its effect while the input is read.
pub(crate) fn is_for_reading(name: &str) -> bool {
    DEFINITIONS.iter().any(|option| option.name == name && option.stage == Stage::Reading)
}

fn occurrence(option: &Definition) -> Occurrence {
    (option.slot)(&ReadOptions::new()).occurrence()
}

fn take(option: &Definition, words: &[&OsStr], into: &mut ReadOptions) -> Result<(), &'static str> {
    (option.slot_mut)(into).take_words(words)?;
    (option.check)(into)
}

fn flag(option: &'static Definition) -> Arg {
    let flag = Arg::new(option.name)
        .long(option.long_flag())
        .help(option.help)
        .help_heading(option.heading)
        .conflicts_with_all(option.conflicts);
    let flag = match occurrence(option) {
        Occurrence::Switch => return flag.action(ArgAction::SetTrue),
        Occurrence::Once => flag.action(ArgAction::Set),
        Occurrence::Repeated => flag.action(ArgAction::Append),
    };
    let flag = flag
        .value_names(option.parameters.iter().map(|name| name.to_uppercase()))
        .num_args(option.parameters.len())
        .allow_negative_numbers(true)
        // Several values cannot be joined to their flag by `=`, so a node such as -x must pass as it is.
        .allow_hyphen_values(option.parameters.len() > 1);
    if !option.choices.is_empty() {
        return flag.value_parser(PossibleValuesParser::new(option.choices)).ignore_case(true);
    }
    // clap shows a parser one word at a time, so several are checked once they are all there.
    flag.value_parser(OsStringValueParser::new().try_map(move |word: OsString| {
        match option.parameters {
            [_] => take(option, &[&word], &mut ReadOptions::new()).map(|()| word),
            _ => Ok(word),
        }
    }))
}
