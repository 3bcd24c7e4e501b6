//! The models of `generate`, with the paper's parameters as defaults.

use clap::{Args, Subcommand};

use super::OutputArgs;
use crate::api::Model;

#[derive(Debug, Args)]
#[command(subcommand_value_name = "MODEL", subcommand_help_heading = "Models")]
#[command(disable_help_subcommand = true)]
pub(in crate::cli) struct GenerateArgs {
    #[command(subcommand)]
    model: ModelArgs,
    /// The number of nodes
    #[arg(short, long, global = true, value_name = "N", default_value_t = 50)]
    pub(in crate::cli) nodes: u64,
    /// The same seed gives the same graph anywhere
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub(in crate::cli) seed: u64,
    #[command(flatten)]
    pub(in crate::cli) output: OutputArgs,
}

#[derive(Clone, Copy, Debug, Subcommand)]
enum ModelArgs {
    /// Watts-Strogatz: a ring with some links rewired
    #[command(allow_negative_numbers = true)]
    #[command(after_help = "Example:\n  ohmscope generate ws -n 1000 --rewire 0.1 -o ring.txt")]
    Ws {
        /// Join each node to the next K on the ring
        #[arg(long, value_name = "K", default_value_t = 10)]
        neighbors: u64,
        /// The chance that a link is rewired
        #[arg(long, value_name = "P", default_value_t = 0.5)]
        rewire: f64,
        /// The chance that a link points away from its node
        #[arg(long, value_name = "B", default_value_t = 1.0)]
        outward: f64,
    },
    /// Erdos-Renyi: every arc with the same chance
    #[command(allow_negative_numbers = true)]
    #[command(after_help = "Example:\n  ohmscope generate er -n 1000 -p 0.01 -o random.txt")]
    Er {
        /// The chance of each arc
        #[arg(short, long, value_name = "P", default_value_t = 0.15)]
        probability: f64,
    },
    /// Scale-free: power-law degrees, in and out
    #[command(allow_negative_numbers = true)]
    #[command(after_help = "Example:\n  ohmscope generate sf -n 1000 -m 6000 -o hubs.txt")]
    Sf {
        /// The arcs to draw; a repeat is kept once
        #[arg(short = 'm', long, value_name = "M", default_value_t = 300)]
        arcs: u64,
        /// Node i is a source with weight i^-A
        #[arg(long, value_name = "A", default_value_t = 0.5)]
        alpha_out: f64,
        /// Node i is a target with weight i^-A
        #[arg(long, value_name = "A", default_value_t = 0.5)]
        alpha_in: f64,
    },
}

impl GenerateArgs {
    pub(in crate::cli) fn model(&self) -> Model {
        match self.model {
            ModelArgs::Ws { neighbors, rewire, outward } => {
                Model::WattsStrogatz { neighbors, rewire, outward }
            }
            ModelArgs::Er { probability } => Model::ErdosRenyi { probability },
            ModelArgs::Sf { arcs, alpha_out, alpha_in } => {
                Model::ScaleFree { arcs, alpha_out, alpha_in }
            }
        }
    }
}
