//! `generate`.

use color_eyre::Result;

use crate::api::{Answer, Generated};
use crate::cli::args::GenerateArgs;
use crate::cli::host::{Host, Reply};
use crate::cli::output::Output;
use crate::report::generate::{self, NodeLink};
use crate::report::number::count;
use crate::report::{Document, Form};

pub(super) fn generate(host: &dyn Host, arguments: &GenerateArgs) -> Result<()> {
    let output = Output::new(host, &arguments.output, Form::COMMON)?;
    let generated = Generated::new(arguments.model(), arguments.nodes, arguments.seed)?;
    if output.form == Form::Json {
        let network = generated.network()?;
        if host.wants_reply() {
            host.receive(Reply::Generated(network));
            return Ok(());
        }
        let document = Document::of(&network, Answer::exact(NodeLink::new(network.whole())));
        return output.write(|out| document.write_json(out));
    }
    let isolated = generated.isolated_nodes();
    if isolated > 0 {
        let note = format!(
            "An edge list leaves out the nodes that have no arc: {} here.",
            count(isolated)
        );
        host.note(&note.into());
    }
    if output.form == Form::Csv {
        return output.write(|out| generate::write_csv(&generated.arcs, out));
    }
    output.write(|out| generate::write_edge_list(&generated.recipe, &generated.arcs, out))
}
