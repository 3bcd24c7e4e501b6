//! `generate`.

use color_eyre::Result;

use crate::api::{Answer, ReadOptions};
use crate::cli::args::GenerateArgs;
use crate::cli::console;
use crate::cli::output::Output;
use crate::graph::{Builder, Network, Origin, Original, Repeats};
use crate::message::Message;
use crate::report::generate::{self, NodeLink};
use crate::report::number::count;
use crate::report::{Document, Form};

pub(super) fn generate(arguments: &GenerateArgs) -> Result<()> {
    let output = Output::new(&arguments.output, Form::COMMON)?;
    let arcs = arguments.model().draw(arguments.nodes, arguments.seed)?;
    if output.form == Form::Json {
        let network = network(arguments, &arcs)?;
        let document = Document::of(&network, Answer::exact(NodeLink::new(network.whole())));
        return output.write(|out| document.write_json(out));
    }
    if let isolated @ 1.. = isolated(arguments.nodes, &arcs) {
        console::note(&Message::new(format!(
            "An edge list leaves out the nodes that have no arc: {} here.",
            count(isolated)
        )));
    }
    output.write(|out| match output.form {
        Form::Csv => generate::write_csv(&arcs, out),
        Form::Table
        | Form::Json
        | Form::Npy
        | Form::Png
        | Form::Svg
        | Form::Gexf
        | Form::Graphml => generate::write_edge_list(&arguments.recipe(), &arcs, out),
    })
}

fn network(arguments: &GenerateArgs, arcs: &[(u32, u32)]) -> Result<Network> {
    let mut builder = Builder::default();
    for id in 1..=arguments.nodes {
        builder.node(&id.to_string());
    }
    arcs.iter().for_each(|&(source, target)| builder.arc(source, target, 1.0));
    let origin = Origin { source: arguments.recipe(), ..Origin::default() };
    Ok(Network::new(Original::new(builder.build(Repeats::Once), origin), &ReadOptions::new())?)
}

fn isolated(nodes: u64, arcs: &[(u32, u32)]) -> usize {
    let mut has_arc = vec![false; nodes as usize];
    arcs.iter()
        .flat_map(|&(source, target)| [source, target])
        .for_each(|end| has_arc[end as usize] = true);
    has_arc.iter().filter(|&&has_arc| !has_arc).count()
}
