//! The one definition of the command line, behind parsing, help, completions and the man page.
//!
//! Each help text is one line of an 80-column screen.

mod generate;
mod map;
mod shared;
mod structure;
mod trips;
mod values;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueHint};

use crate::api::{Measure, Order, Strategy};
use crate::options::Flags;

pub(super) use generate::GenerateArgs;
pub(super) use map::MapArgs;
pub(super) use shared::{
    DisplayArgs, GraphArgs, LimitArgs, ObjectiveArgs, OutputArgs, RequestArgs,
};
pub(super) use structure::{ArcsArgs, CommunitiesArgs, ExportArgs, NearArgs, WhatIfArgs};
pub(super) use trips::{FlowArgs, TripArgs};

/// Exact resistance distance on directed graphs. With no command, opens the explorer
#[derive(Debug, Parser)]
#[command(name = "ohmscope", version, args_conflicts_with_subcommands = true, max_term_width = 100)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub(super) command: Option<Command>,
    #[command(flatten)]
    pub(super) explore: ExploreArgs,
}

// Deferred, so that start-up builds only the arguments of the command that is run.
#[derive(Debug, Subcommand)]
#[command(defer = true)]
pub(super) enum Command {
    /// Sizes, Kirchhoff indices and Kemeny's constant
    #[command(after_help = "Example:\n  ohmscope summary @example --json")]
    Summary(GraphArgs),
    /// Nodes by their resistance to all others, the most central first
    #[command(after_help = "Example:\n  ohmscope rank @example --top 10")]
    Rank(RankArgs),
    /// Resistance, walk times and escape probabilities between two nodes
    #[command(
        after_help = "For the way between two nodes, see `ohmscope flow`.\n\nExample:\n  ohmscope pair @example \"Abbot Row\" \"Anchor Bay\""
    )]
    Pair(PairArgs),
    /// Which way walks go from here to there, and what matters on the way
    #[command(
        after_help = "Example:\n  ohmscope flow @example --from Sunwell --to Highcairn --give-up 0.2"
    )]
    Flow(FlowArgs),
    /// The nodes most like one node, by affinity
    #[command(after_help = "Example:\n  ohmscope near @example \"Anchor Bay\" --top 5")]
    Near(NearArgs),
    /// Which nodes belong together
    #[command(after_help = "Example:\n  ohmscope communities @example -o communities.csv")]
    Communities(CommunitiesArgs),
    /// Choose k nodes that together lie closest to all the others
    #[command(after_help = "Example:\n  ohmscope select @example -k 5 -o selection.json")]
    Select(SelectArgs),
    /// How close every node is to a given group
    #[command(
        after_help = "Example:\n  ohmscope group @example \"Abbot Row\" \"Anchor Bay\" --top 10"
    )]
    Group(GroupArgs),
    /// Where walks end, with what chance and after how many steps
    #[command(
        after_help = "For the walks from one start, and the way that they take, see `ohmscope flow`.\n\nExample:\n  ohmscope absorb @example Kingsmere Sunwell"
    )]
    Absorb(AbsorbArgs),
    /// Which arcs the graph can least afford to lose
    #[command(after_help = "Example:\n  ohmscope arcs @example --top 10")]
    Arcs(ArcsArgs),
    /// What --cut, --add and --close would do, and to whom
    #[command(
        name = "whatif",
        after_help = "Example:\n  ohmscope whatif @example --close Kingsmere"
    )]
    WhatIf(WhatIfArgs),
    /// Group resistance at sizes 1 to k for each strategy, with a chart
    #[command(after_help = "Example:\n  ohmscope compare @example -k 3 -o chart.svg")]
    Compare(CompareArgs),
    /// A matrix over pairs of nodes, as numbers or a heatmap
    #[command(
        after_help = "Example:\n  ohmscope matrix @example --measure affinity -o communities.png"
    )]
    Matrix(MatrixArgs),
    /// Where the nodes are, in the terminal or as a picture
    #[command(after_help = "Example:\n  ohmscope map @example --by region -o example.png")]
    Map(MapArgs),
    /// The graph with its results, for Gephi, Cytoscape or networkx
    #[command(after_help = "Example:\n  ohmscope export @example -o example.gexf")]
    Export(ExportArgs),
    /// Make a random digraph from one of three models
    #[command(after_help = "Example:\n  ohmscope generate sf | ohmscope select - -k 6")]
    Generate(GenerateArgs),
    /// Print the tab completions for a shell
    #[command(after_help = "Example:\n  ohmscope completions bash > ohmscope.bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  ohmscope man > ohmscope.1")]
    Man,
}

#[derive(Debug, Args)]
pub(super) struct ExploreArgs {
    /// A file, - for standard input, or @example (the default)
    #[arg(value_hint = ValueHint::FilePath)]
    pub(super) graph: Option<OsString>,
    /// Reopen an export; with no GRAPH, on its own graph
    #[arg(long, value_name = "FILE")]
    pub(super) selection: Option<PathBuf>,
    #[command(flatten)]
    pub(super) objective: ObjectiveArgs,
    #[command(flatten)]
    pub(super) input: Flags,
    #[command(flatten)]
    pub(super) display: DisplayArgs,
    #[command(flatten, next_help_heading = "Limits")]
    pub(super) limits: LimitArgs,
}

#[derive(Debug, Args)]
pub(super) struct RankArgs {
    /// List only the nodes that meet it, such as 'lat>35'
    #[arg(long = "where", value_name = "CONDITION")]
    pub(super) condition: Option<String>,
    /// List only the first N nodes
    #[arg(long, value_name = "N", value_parser = values::whole)]
    pub(super) top: Option<usize>,
    #[command(flatten)]
    pub(super) objective: ObjectiveArgs,
    #[command(flatten)]
    pub(super) common: GraphArgs,
}

#[derive(Debug, Args)]
pub(super) struct PairArgs {
    /// Ids or labels, two for each pair. Put -- before one that starts with -
    #[arg(
        value_name = "NODE",
        index = 2,
        required_unless_present = "pairs",
        allow_negative_numbers = true
    )]
    pub(super) nodes: Vec<String>,
    /// Read the pairs from a file, one to a line
    #[arg(long, value_name = "FILE", conflicts_with = "nodes")]
    pub(super) pairs: Option<PathBuf>,
    #[command(flatten)]
    pub(super) common: GraphArgs,
}

#[derive(Debug, Args)]
pub(super) struct SelectArgs {
    /// greedy, optimum, top-degree, min-res or random
    #[arg(long, value_name = "NAME", default_value = "greedy", value_parser = values::strategy(), hide_possible_values = true, display_order = 1)]
    pub(super) strategy: Strategy,
    #[command(flatten)]
    pub(super) request: RequestArgs,
    #[command(flatten)]
    pub(super) common: GraphArgs,
}

#[derive(Debug, Args)]
pub(super) struct GroupArgs {
    /// The members: ids, labels or a 'condition'. Put -- before an id like -x
    #[arg(
        value_name = "NODE",
        index = 2,
        required_unless_present = "selection",
        allow_negative_numbers = true
    )]
    pub(super) members: Vec<String>,
    /// Take the members from a saved selection
    #[arg(long, value_name = "FILE", conflicts_with = "members")]
    pub(super) selection: Option<PathBuf>,
    /// Add the chance of meeting NODE before the group
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    pub(super) voltage: Option<String>,
    /// List only the members and the N nearest others
    #[arg(long, value_name = "N", value_parser = values::whole)]
    pub(super) top: Option<usize>,
    #[command(flatten)]
    pub(super) common: GraphArgs,
}

#[derive(Debug, Args)]
pub(super) struct AbsorbArgs {
    /// Where walks stop: nodes or 'conditions' [default: where they end]
    #[arg(value_name = "TARGET", index = 2, allow_negative_numbers = true)]
    pub(super) targets: Vec<String>,
    /// Stop at the members of a saved selection, on its walk
    #[arg(long, value_name = "FILE", conflicts_with = "targets")]
    pub(super) selection: Option<PathBuf>,
    /// Give the chances for the N largest targets [default: 20]
    #[arg(long, value_name = "N", value_parser = values::whole)]
    pub(super) top: Option<usize>,
    #[command(flatten)]
    pub(super) common: GraphArgs,
}

#[derive(Debug, Args)]
pub(super) struct CompareArgs {
    /// Only these of greedy, optimum, top-degree, min-res, random
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = values::strategy(), hide_possible_values = true, display_order = 1)]
    pub(super) strategy: Vec<Strategy>,
    #[command(flatten)]
    pub(super) request: RequestArgs,
    #[command(flatten)]
    pub(super) common: GraphArgs,
}

#[derive(Debug, Args)]
pub(super) struct MatrixArgs {
    /// What the entries are
    #[arg(long, value_name = "NAME", default_value = "resistance", value_parser = values::measure())]
    pub(super) measure: Measure,
    /// Only these nodes, in this order unless --order is given
    #[arg(long, value_name = "A,B,...", allow_hyphen_values = true)]
    pub(super) nodes: Vec<String>,
    /// rank, cluster or id. Numbers default to id order, and pictures to rank (cluster for affinity)
    #[arg(long, value_name = "NAME", value_parser = values::order(), hide_possible_values = true)]
    pub(super) order: Option<Order>,
    #[command(flatten)]
    pub(super) common: GraphArgs,
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_definition_is_consistent() {
        <super::Cli as clap::CommandFactory>::command().debug_assert();
    }
}
