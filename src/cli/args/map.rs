//! The arguments of `map`.

use std::path::PathBuf;

use clap::Args;

use super::trips::TripArgs;
use super::{DisplayArgs, GraphArgs};

#[derive(Debug, Args)]
#[command(mut_arg("output", |it| it.help("Write to FILE.png, .svg, .csv or .json")))]
pub(in crate::cli) struct MapArgs {
    /// community, rank, served, share, current or a column
    #[arg(long, value_name = "WHAT")]
    pub(in crate::cli) by: Option<String>,
    /// The node column of x, or of the longitude
    #[arg(long, value_name = "COLUMN", requires = "y")]
    pub(in crate::cli) x: Option<String>,
    /// The node column of y, or of the latitude
    #[arg(long, value_name = "COLUMN", requires = "x")]
    pub(in crate::cli) y: Option<String>,
    /// Show saved picks, and whom each serves
    #[arg(long, value_name = "FILE")]
    pub(in crate::cli) selection: Option<PathBuf>,
    #[command(flatten)]
    pub(in crate::cli) trips: TripArgs,
    #[command(flatten)]
    pub(in crate::cli) common: GraphArgs,
    #[command(flatten)]
    pub(in crate::cli) display: DisplayArgs,
}
