//! The arguments of the commands that ask how a graph is put together.

use std::path::PathBuf;

use clap::Args;

use super::{GraphArgs, TripArgs, values};
use crate::api::CommunityOptions;

#[derive(Debug, Args)]
pub(in crate::cli) struct NearArgs {
    /// An id or a label. Put -- before one that starts with -
    #[arg(index = 2, allow_negative_numbers = true)]
    pub(in crate::cli) node: String,
    /// List only the nodes that meet it, such as 'lat>35'
    #[arg(long = "where", value_name = "CONDITION")]
    pub(in crate::cli) condition: Option<String>,
    /// List only the first N [default: 20 on a terminal]
    #[arg(long, value_name = "N", value_parser = values::whole)]
    pub(in crate::cli) top: Option<usize>,
    #[command(flatten)]
    pub(in crate::cli) common: GraphArgs,
}

#[derive(Debug, Args)]
pub(in crate::cli) struct PartitionArgs {
    /// Larger gives smaller communities
    #[arg(long, value_name = "R", default_value_t = 1.0, value_parser = resolution, allow_negative_numbers = true)]
    resolution: f64,
}

impl PartitionArgs {
    pub(in crate::cli) fn options(&self, seed: u64) -> CommunityOptions {
        CommunityOptions::new().resolution(self.resolution).seed(seed)
    }
}

#[derive(Debug, Args)]
pub(in crate::cli) struct CommunitiesArgs {
    #[command(flatten)]
    pub(in crate::cli) partition: PartitionArgs,
    #[command(flatten)]
    pub(in crate::cli) common: GraphArgs,
}

#[derive(Debug, Args)]
pub(in crate::cli) struct ArcsArgs {
    /// List only the first N [default: 20 on a terminal]
    #[arg(long, value_name = "N", value_parser = values::whole)]
    pub(in crate::cli) top: Option<usize>,
    #[command(flatten)]
    pub(in crate::cli) common: GraphArgs,
}

#[derive(Debug, Args)]
pub(in crate::cli) struct WhatIfArgs {
    #[command(flatten)]
    pub(in crate::cli) trips: TripArgs,
    /// Compare how near a saved selection is to each node
    #[arg(long, value_name = "FILE", conflicts_with = "from")]
    pub(in crate::cli) selection: Option<PathBuf>,
    /// List only the N worst hit [default: 10 on a terminal]
    #[arg(long, value_name = "N", value_parser = values::whole)]
    pub(in crate::cli) top: Option<usize>,
    #[command(flatten)]
    pub(in crate::cli) common: GraphArgs,
}

#[derive(Debug, Args)]
#[command(
    mut_arg("json", |it| it.hide(true)),
    mut_arg("csv", |it| it.hide(true)),
    mut_arg("output", |it| it.help("The file to write: FILE.gexf or FILE.graphml"))
)]
pub(in crate::cli) struct ExportArgs {
    #[command(flatten)]
    pub(in crate::cli) trips: TripArgs,
    /// Add a saved selection: its picks, and whom each serves
    #[arg(long, value_name = "FILE")]
    pub(in crate::cli) selection: Option<PathBuf>,
    #[command(flatten)]
    pub(in crate::cli) partition: PartitionArgs,
    #[command(flatten)]
    pub(in crate::cli) common: GraphArgs,
}

fn resolution(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
    number.ok_or("give a number of 0 or more, such as 0.5 or 2")
}
