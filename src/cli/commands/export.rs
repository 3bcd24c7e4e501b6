//! `export`.

use std::path::Path;

use color_eyre::Result;
use color_eyre::eyre::bail;

use crate::api::ExportOptions;
use crate::cli::args::ExportArgs;
use crate::cli::host::Host;
use crate::cli::reopen::SelectionFile;
use crate::cli::run::Run;
use crate::cli::usage::UsageError;
use crate::options::Reopener;
use crate::report::Form;

pub(super) fn export(host: &dyn Host, arguments: ExportArgs) -> Result<()> {
    let output = &arguments.common.output;
    if output.json || output.csv || output.output.as_deref().and_then(Path::extension).is_none() {
        bail!(UsageError("export writes a graph file; give -o FILE.gexf or -o FILE.graphml, and no --json or --csv".into()));
    }
    let selection = SelectionFile::read(host, arguments.selection.as_deref(), Reopener::Command)?;
    let communities = arguments.partition.options(arguments.common.seed);
    let run = Run::start_from(
        host,
        selection.as_ref(),
        arguments.trips.applied_to(arguments.common),
        Form::GRAPH,
    )?;
    let picks = selection.map_or(Ok(Vec::new()), |it| it.members(run.network()))?;
    let mut options = ExportOptions::new().communities(communities);
    if let Some(trips) = arguments.trips.options(run.network()) {
        options = options.trips(trips);
    }
    let answer =
        run.analysis.answer_export(&picks.into_iter().fold(options, ExportOptions::pick))?;
    host.remarks_on(&answer);
    let export = answer.value;
    let is_gexf = run.output.form == Form::Gexf;
    run.output.write(|out| if is_gexf { export.write_gexf(out) } else { export.write_graphml(out) })
}
