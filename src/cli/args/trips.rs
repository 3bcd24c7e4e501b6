//! The arguments that name trips, and those of `flow`.

use clap::Args;

use super::{GraphArgs, values};
use crate::api::{FlowOptions, Network};
use crate::cli::nodes;

// A plain comment, since clap would take a doc comment for the command's help.
#[derive(Debug, Args)]
pub(in crate::cli) struct TripArgs {
    /// Where trips start: a node, A,B or a 'condition'
    #[arg(
        long,
        value_name = "NODES",
        requires = "to",
        allow_negative_numbers = true,
        display_order = 0
    )]
    from: Vec<String>,
    /// Where they end. Both may be repeated
    #[arg(
        long,
        value_name = "NODES",
        requires = "from",
        allow_negative_numbers = true,
        display_order = 0
    )]
    to: Vec<String>,
    /// Give up with chance P a step, to favour short trips
    #[arg(long, value_name = "P", requires = "from", value_parser = give_up, allow_negative_numbers = true, display_order = 0)]
    give_up: Option<f64>,
    /// A walk that comes back to a source is lost
    #[arg(long, requires = "from", display_order = 0)]
    direct: bool,
}

impl TripArgs {
    pub(in crate::cli) fn is_given(&self) -> bool {
        !self.from.is_empty()
    }

    /// `common` for a command that follows these trips, if there are any: on the whole input.
    pub(in crate::cli) fn applied_to(&self, common: GraphArgs) -> GraphArgs {
        let mut common = common.naming(self.from.iter().chain(&self.to));
        common.input.0.whole = self.is_given();
        common
    }

    /// `None` if no trips are named.
    pub(in crate::cli) fn options(&self, network: &Network) -> Option<FlowOptions> {
        let mut options = FlowOptions::new().direct(self.direct);
        options = nodes::in_lists(network, &self.from).fold(options, FlowOptions::source);
        options = nodes::in_lists(network, &self.to).fold(options, FlowOptions::target);
        if let Some(chance) = self.give_up {
            options = options.give_up(chance);
        }
        self.is_given().then_some(options)
    }
}

#[derive(Debug, Args)]
#[command(mut_arg("from", |it| it.required(true)), mut_arg("to", |it| it.required(true)))]
pub(in crate::cli) struct FlowArgs {
    #[command(flatten)]
    pub(in crate::cli) trips: TripArgs,
    /// How many routes to list
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = values::whole)]
    pub(in crate::cli) routes: usize,
    /// List only N nodes and arcs [default: 20 on a terminal]
    #[arg(long, value_name = "N", value_parser = values::whole)]
    pub(in crate::cli) top: Option<usize>,
    /// As CSV, give the arcs in place of the nodes
    #[arg(long)]
    pub(in crate::cli) arcs: bool,
    #[command(flatten)]
    pub(in crate::cli) common: GraphArgs,
}

fn give_up(text: &str) -> Result<f64, &'static str> {
    let chance = text.parse().ok().filter(|chance| (0.0..1.0).contains(chance));
    chance.ok_or("give a chance from 0 to below 1, such as 0.1")
}
