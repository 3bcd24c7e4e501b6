//! The interactive explorer.

use crate::input;

/// What the explorer opens, and how it draws.
pub(crate) struct Settings {
    pub(crate) source: input::Source,
    pub(crate) input: input::Options,
    /// An export to reopen.
    pub(crate) selection: Option<std::path::PathBuf>,
    pub(crate) color: ColorChoice,
    /// Forces ASCII. Otherwise the locale decides.
    pub(crate) ascii: bool,
    pub(crate) memory_limit: Option<u64>,
}

/// How many colours to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum ColorChoice {
    #[default]
    Auto,
    Truecolor,
    #[value(name = "256")]
    Indexed,
    #[value(name = "16")]
    Basic,
    Never,
}

/// Runs the explorer until the user quits.
pub(crate) fn run(_settings: Settings) -> color_eyre::Result<()> {
    unimplemented!()
}
