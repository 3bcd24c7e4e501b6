//! `matrix`.

use color_eyre::Result;

use crate::api::{Measure, Order};
use crate::cli::args::MatrixArgs;
use crate::cli::host::{Host, Reply};
use crate::cli::nodes;
use crate::cli::run::Run;
use crate::message::Message;
use crate::report::Form;

/// A table of more nodes than this is too wide for any terminal.
const WIDEST_READABLE: usize = 30;

pub(super) fn matrix(host: &dyn Host, arguments: MatrixArgs) -> Result<()> {
    let run = Run::start(host, arguments.common.naming(&arguments.nodes), Form::MATRIX)?;
    let (form, measure) = (run.output.form, arguments.measure);
    let named: Vec<String> = nodes::in_lists(run.network(), &arguments.nodes).collect();
    let order = arguments.order.or(named.is_empty().then(|| usual_order(form, measure)));
    let analysis = match form {
        Form::Png | Form::Svg => run.analysis.clone(),
        _ => run.analysis.for_matrix_of_numbers()?,
    };
    let matrix = analysis.answer_matrix(measure, named, order)?;
    if host.wants_reply() {
        host.receive(Reply::Matrix(matrix));
        return Ok(());
    }
    run.output.write(|out| matrix.write(form, run.output.style(), out))?;

    if form == Form::Npy {
        host.note(&Message::new(format!(
            "The .npy file holds no ids. Its rows and columns are {}, as --csv lists them.",
            matrix.extent()
        )));
    } else if form == Form::Table
        && run.output.is_terminal()
        && matrix.ids().len() > WIDEST_READABLE
    {
        host.note(
            &"--nodes A,B,... shows a part of the matrix, and -o FILE.png a picture of it all."
                .into(),
        );
    }
    Ok(())
}

/// Numbers are easiest to look up by id, and a picture shows most in the order that suits it.
fn usual_order(form: Form, measure: Measure) -> Order {
    match form {
        Form::Png | Form::Svg if measure == Measure::Affinity => Order::Cluster,
        Form::Png | Form::Svg => Order::Rank,
        Form::Table | Form::Json | Form::Csv | Form::Npy | Form::Gexf | Form::Graphml => Order::Id,
    }
}
