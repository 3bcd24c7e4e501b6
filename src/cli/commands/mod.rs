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

use super::args::{Cli, Command};

pub(super) fn run(cli: Cli) -> color_eyre::Result<()> {
    match cli.command {
        None => explore::explore(cli.explore),
        Some(Command::Summary(arguments)) => measures::summary(arguments),
        Some(Command::Rank(arguments)) => measures::rank(arguments),
        Some(Command::Pair(arguments)) => measures::pair(arguments),
        Some(Command::Flow(arguments)) => trips::flow(arguments),
        Some(Command::Near(arguments)) => structure::near(arguments),
        Some(Command::Communities(arguments)) => structure::communities(arguments),
        Some(Command::Select(arguments)) => groups::select(arguments),
        Some(Command::Group(arguments)) => groups::group(arguments),
        Some(Command::Absorb(arguments)) => groups::absorb(arguments),
        Some(Command::Arcs(arguments)) => structure::arcs(arguments),
        Some(Command::WhatIf(arguments)) => trips::what_if(arguments),
        Some(Command::Compare(arguments)) => groups::compare(arguments),
        Some(Command::Matrix(arguments)) => matrix::matrix(arguments),
        Some(Command::Map(arguments)) => map::map(arguments),
        Some(Command::Export(arguments)) => export::export(arguments),
        Some(Command::Generate(arguments)) => generate::generate(&arguments),
        Some(Command::Completions { shell }) => shell::completions(shell),
        Some(Command::Man) => shell::man(),
    }
}
