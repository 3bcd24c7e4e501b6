//! `completions` and `man`, both made from the definition of the arguments.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};
use color_eyre::Result;

use crate::cli::args::Cli;
use crate::cli::output::Output;

const EXIT_STATUS: &str = "0 on success or a closed pipe. \
    1 on bad input or a failure, with nothing on standard output. 2 on bad usage.";

pub(super) fn completions(shell: clap_complete::Shell) -> Result<()> {
    // clap_complete panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "ohmscope", &mut script);
    Output::TEXT.write(|out| out.write_all(&script))
}

/// One page for the program and all its commands.
pub(super) fn man() -> Result<()> {
    let mut cli = Cli::command().term_width(80).disable_help_subcommand(true);
    cli.build();
    let page = Man::new(cli.clone());
    Output::TEXT.write(|out| -> io::Result<()> {
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_description_section(out)?;
        page.render_options_section(out)?;

        let mut rest = Roff::new();
        rest.control("SH", ["COMMANDS"]);
        rest.text([roman(
            "Every command that takes a GRAPH also takes the options for reading it.",
        )]);
        cli.get_subcommands().for_each(|command| describe(command, &mut rest));
        rest.control("SH", ["EXIT STATUS"]).text([roman(EXIT_STATUS)]);
        rest.to_writer(out)?;
        page.render_version_section(out)
    })
}

/// A command's help as a subsection, without the options that the page has already listed.
fn describe(command: &clap::Command, page: &mut Roff) {
    let shared = |argument: &clap::Arg| argument.get_help_heading().is_some();
    let mut brief = command.clone().mut_args(|it| if shared(&it) { it.hide(true) } else { it });
    page.control("SS", [command.get_bin_name().unwrap_or(command.get_name())]).control("nf", []);
    for line in brief.render_help().to_string().lines() {
        page.text([roman(line)]);
    }
    page.control("fi", []);
    command.get_subcommands().for_each(|model| describe(model, page));
}
