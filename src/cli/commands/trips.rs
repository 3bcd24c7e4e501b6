//! `flow` and `whatif`.

use color_eyre::Result;
use color_eyre::eyre::{WrapErr, bail};

use crate::api::{LoadError, LoadErrorKind};
use crate::cli::args::{FlowArgs, WhatIfArgs};
use crate::cli::host::Host;
use crate::cli::output::form_asked;
use crate::cli::reopen::SelectionFile;
use crate::cli::run::Run;
use crate::cli::usage::UsageError;
use crate::options::Reopener;
use crate::report::Form;
use crate::report::flow::FlowBody;
use crate::report::what_if::Outcome;

pub(super) fn flow(host: &dyn Host, arguments: FlowArgs) -> Result<()> {
    let common = arguments.trips.applied_to(arguments.common);
    if arguments.arcs && form_asked(&common.output, Form::COMMON)? != Form::Csv {
        bail!(UsageError("--arcs chooses the rows of a CSV; add --csv, or -o FILE.csv".into()));
    }
    let run = Run::start(host, common, Form::COMMON)?;
    let options = arguments.trips.options(run.network()).unwrap_or_default();
    let options = options.routes(arguments.routes).top(run.rows(arguments.top));
    let answer = run.analysis.answer_flow(&options)?;
    run.finish(answer.map(|flow| FlowBody { flow, csv_has_arcs: arguments.arcs }))
}

pub(super) fn what_if(host: &dyn Host, arguments: WhatIfArgs) -> Result<()> {
    if !arguments.common.input.0.has_edits() {
        bail!(UsageError(
            "say what would change: --cut A B, --add A B WEIGHT or --close NODE".into()
        ));
    }
    if let Some(selection) =
        SelectionFile::read(host, arguments.selection.as_deref(), Reopener::Command)?
    {
        return what_if_for_group(host, &selection, arguments);
    }
    let run = Run::start(host, arguments.trips.applied_to(arguments.common), Form::COMMON)
        .map_err(|error| match error.downcast_ref::<LoadError>().map(LoadError::kind) {
            Some(LoadErrorKind::NoComponent) => error.wrap_err("after the edits"),
            _ => error,
        })?;
    let unedited = host.with_standing_edits(run.network().read_options().without_edits());
    let before = host.reshape(&run.analysis, &unedited).wrap_err("without the edits")?;
    match arguments.trips.options(before.network()) {
        Some(trips) => {
            let answer = before.answer_what_if_for_trips(&run.analysis, &trips)?;
            run.finish(answer.map(|what_if| Outcome::new(what_if, arguments.top)))
        }
        None => {
            let answer = before.answer_what_if(&run.analysis)?;
            run.finish(answer.map(|what_if| Outcome::new(what_if, arguments.top)))
        }
    }
}

/// The selection's own edits hold on both sides, and the flags' edits come after them.
fn what_if_for_group(
    host: &dyn Host,
    selection: &SelectionFile,
    arguments: WhatIfArgs,
) -> Result<()> {
    let edits = arguments.common.input.0.clone();
    let mut common = arguments.common.naming(edits.edited_names());
    common.input.0 = common.input.0.without_edits();
    let mut run = Run::start_from(host, Some(selection), common, Form::COMMON)?;
    let before = run.analysis.clone();
    let members = selection.members(before.network())?;

    let network = before.network();
    let edited =
        network.reshape(&network.options_with_edits(&edits)).wrap_err("after the edits")?;
    edited
        .plain_notes()
        .iter()
        .filter(|it| !network.plain_notes().contains(it))
        .for_each(|note| host.note(note));
    run.analysis = before.on(&edited);
    let answer =
        before.answer_what_if_for_group(&run.analysis, &members, selection.saved.objective)?;
    run.finish(answer.map(|what_if| Outcome::new(what_if, arguments.top)))
}
