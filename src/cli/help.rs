//! The program's `--help`, which lists the commands under the questions that they answer.

use clap::builder::StyledStr;
use clap::{Command, CommandFactory};

use super::args::Cli;

const QUESTIONS: [(&str, &[&str]); 4] = [
    ("Which nodes are central?", &["summary", "rank", "select", "compare", "group"]),
    ("What is close to what?", &["pair", "near", "communities", "matrix", "map"]),
    ("Where do walks go, and what do they depend on?", &["flow", "absorb", "arcs", "whatif"]),
    ("What can other programs use?", &["export", "generate", "completions", "man"]),
];

/// The examples come before the long lists, so that the first screenful is enough to start.
const TOP: &str = "{about}

{usage-heading} {usage}

Examples:
  ohmscope edges.csv --node-table nodes.csv           Explore your own graph
  ohmscope select edges.csv -k 5 --objective hitting  Find five hubs

";

/// The command line with that help. clap has one list for all commands, so they are hidden from it.
pub(super) fn grouped() -> Command {
    let cli = Cli::command();
    let heading = cli.get_styles().get_header();
    let literal = cli.get_styles().get_literal();
    let width = cli.get_subcommands().map(|it| it.get_name().len()).max().unwrap_or(0);
    let mut template = String::from(TOP);
    for (question, names) in QUESTIONS {
        template += &format!("{heading}{question}{heading:#}\n");
        for command in names.iter().filter_map(|name| cli.find_subcommand(name)) {
            let name = command.get_name();
            let about = command.get_about().map(StyledStr::to_string).unwrap_or_default();
            template += &format!("  {literal}{name:width$}{literal:#}  {about}\n");
        }
    }
    cli.help_template(template + "\n{all-args}")
        .override_usage("ohmscope [OPTIONS] [GRAPH], or ohmscope <COMMAND>")
        .mut_subcommands(|command| command.hide(true))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_command_is_under_one_question() {
        let mut listed: Vec<&str> = QUESTIONS.iter().flat_map(|it| it.1).copied().collect();
        let cli = Cli::command();
        let mut all: Vec<&str> = cli.get_subcommands().map(Command::get_name).collect();
        listed.sort_unstable();
        all.sort_unstable();
        assert_eq!(listed, all);
    }
}
