//! `matrix`.

use std::collections::HashSet;

use color_eyre::Result;

use crate::cli::args::MatrixArgs;
use crate::cli::job::Job;
use crate::cli::{console, nodes};
use crate::report::Form;
use crate::report::matrix::Matrix;
use crate::resistance::{Measure, Order};

/// A table of more nodes than this is too wide for any terminal.
const WIDEST_READABLE: usize = 30;

pub(super) fn matrix(arguments: MatrixArgs) -> Result<()> {
    let job = Job::start(arguments.common, Form::ALL)?;
    let (form, measure) = (job.output.form, arguments.measure);
    let mut nodes = nodes::in_lists(&job.network, &arguments.nodes)?;
    let mut named = HashSet::new();
    nodes.retain(|&node| named.insert(node));

    let analysis = &job.analysis.engine()?;
    let order = arguments.order.or(nodes.is_empty().then(|| usual_order(form, measure)));
    if let Some(order) = order {
        nodes = analysis.order(order, &job.progress)?.to_vec();
        nodes.retain(|node| named.is_empty() || named.contains(node));
    }
    let (network, progress) = (&job.network, &job.progress);
    let matrix = Matrix { network, analysis, measure, nodes: &nodes, order, progress };
    job.output.write(|out| matrix.write(form, job.output.style(), out))?;

    if form == Form::Npy {
        console::note(&format!(
            "The .npy file holds no ids. Its rows and columns are {}, as --csv lists them.",
            matrix.extent()
        ));
    } else if form == Form::Table && job.output.is_terminal() && nodes.len() > WIDEST_READABLE {
        console::note(
            "--nodes A,B,... shows a part of the matrix, and -o FILE.png a picture of it all.",
        );
    }
    Ok(())
}

/// Numbers are easiest to look up by id, and a picture shows most in the order that suits it.
fn usual_order(form: Form, measure: Measure) -> Order {
    match (form, measure) {
        (Form::Png | Form::Svg, Measure::Affinity) => Order::Cluster,
        (Form::Png | Form::Svg, _) => Order::Rank,
        _ => Order::Id,
    }
}
