//! One function for each command.

mod explore;
mod export;
mod generate;
mod groups;
mod map;
mod matrix;
mod measures;
mod shell;
mod structure;
mod trips;

pub(super) use self::explore::explore;
use super::args::{Cli, Command};
use super::host::Host;

pub(super) fn run(host: &dyn Host, cli: Cli) -> color_eyre::Result<()> {
    match cli.command {
        None => explore(None, cli.explore).map(drop),
        Some(Command::Summary(arguments)) => measures::summary(host, arguments),
        Some(Command::Rank(arguments)) => measures::rank(host, arguments),
        Some(Command::Pair(arguments)) => measures::pair(host, arguments),
        Some(Command::Flow(arguments)) => trips::flow(host, arguments),
        Some(Command::Near(arguments)) => structure::near(host, arguments),
        Some(Command::Communities(arguments)) => structure::communities(host, arguments),
        Some(Command::Select(arguments)) => groups::select(host, arguments),
        Some(Command::Group(arguments)) => groups::group(host, arguments),
        Some(Command::Absorb(arguments)) => groups::absorb(host, arguments),
        Some(Command::Arcs(arguments)) => structure::arcs(host, arguments),
        Some(Command::WhatIf(arguments)) => trips::what_if(host, arguments),
        Some(Command::Compare(arguments)) => groups::compare(host, arguments),
        Some(Command::Matrix(arguments)) => matrix::matrix(host, arguments),
        Some(Command::Map(arguments)) => map::map(host, arguments),
        Some(Command::Export(arguments)) => export::export(host, arguments),
        Some(Command::Generate(arguments)) => generate::generate(host, &arguments),
        Some(Command::Completions { shell }) => shell::completions(shell),
        Some(Command::Man) => shell::man(),
    }
}
