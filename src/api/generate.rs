//! Random digraphs from the paper's three models.

use super::{Error, Failure, Model, Network, ReadOptions};
use crate::graph::{Builder, Origin, Original, Repeats};

impl Network {
    /// A random digraph with the ids 1 to `nodes`, opened at its largest component. A seed gives the
    /// same graph on every platform and in every release.
    ///
    /// ```
    /// use ohmscope::{Model, Network};
    ///
    /// let network = Network::generate(Model::ErdosRenyi { probability: 0.15 }, 50, 0)?;
    /// assert_eq!(network.info().input_nodes, 50);
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn generate(model: Model, nodes: u64, seed: u64) -> Result<Self, Error> {
        Ok(Generated::new(model, nodes, seed)?.network()?)
    }
}

/// The arcs of a random digraph. A file of them can be written without building the graph.
pub(crate) struct Generated {
    /// The command that makes it again, with every default spelt out.
    pub(crate) recipe: String,
    nodes: u64,
    /// Among nodes that count from 0.
    pub(crate) arcs: Vec<(u32, u32)>,
}

impl Generated {
    pub(crate) fn new(model: Model, nodes: u64, seed: u64) -> Result<Self, Failure> {
        let arcs = model.draw(nodes, seed).map_err(Failure::request)?;
        let parameters = match model {
            Model::WattsStrogatz { neighbors, rewire, outward } => {
                format!("ws --neighbors {neighbors} --rewire {rewire} --outward {outward}")
            }
            Model::ErdosRenyi { probability } => format!("er --probability {probability}"),
            Model::ScaleFree { arcs, alpha_out, alpha_in } => {
                format!("sf --arcs {arcs} --alpha-out {alpha_out} --alpha-in {alpha_in}")
            }
        };
        let recipe = format!("ohmscope generate {parameters} --nodes {nodes} --seed {seed}");
        Ok(Self { recipe, nodes, arcs })
    }

    pub(crate) fn network(&self) -> Result<Network, Failure> {
        let mut builder = Builder::default();
        for id in 1..=self.nodes {
            builder.node(&id.to_string());
        }
        self.arcs.iter().for_each(|&(source, target)| builder.arc(source, target, 1.0));
        let origin = Origin { source: self.recipe.clone(), ..Origin::default() };
        let original = Original::new(builder.build(Repeats::Once), origin);
        Network::new(original, &ReadOptions::new()).map_err(|error| Failure::request(error.message))
    }

    /// How many nodes have no arc.
    pub(crate) fn isolated_nodes(&self) -> usize {
        let mut has_arc = vec![false; self.nodes as usize];
        for &(source, target) in &self.arcs {
            has_arc[source as usize] = true;
            has_arc[target as usize] = true;
        }
        has_arc.iter().filter(|&&has_arc| !has_arc).count()
    }
}
