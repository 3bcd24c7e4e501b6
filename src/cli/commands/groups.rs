//! `select`, `compare`, `group` and `absorb`.

use color_eyre::Result;

use crate::api::{AbsorbOptions, Comparison, Network, SelectOptions, Strategy};
use crate::cli::args::{AbsorbArgs, CompareArgs, GroupArgs, RequestArgs, SelectArgs};
use crate::cli::host::Host;
use crate::cli::nodes;
use crate::cli::reopen::SelectionFile;
use crate::cli::run::Run;
use crate::options::Reopener;
use crate::report::Form;

pub(super) fn select(host: &dyn Host, arguments: SelectArgs) -> Result<()> {
    let seed = arguments.common.seed;
    let run = Run::start(host, arguments.common.naming(arguments.request.names()), Form::COMMON)?;
    let options =
        options(run.network(), &arguments.request).seed(seed).strategy(arguments.strategy);
    run.finish(run.analysis.answer_select(&options)?)
}

pub(super) fn compare(host: &dyn Host, arguments: CompareArgs) -> Result<()> {
    let seed = arguments.common.seed;
    let run =
        Run::start(host, arguments.common.naming(arguments.request.names()), Comparison::FORMS)?;
    // The optimum cannot be estimated, so there it is left out unless it is asked for.
    let by_default = |it: &Strategy| *it != Strategy::Optimum || run.network().samples().is_none();
    let wanted = |it: &Strategy| {
        (arguments.strategy.is_empty() && by_default(it)) || arguments.strategy.contains(it)
    };
    let strategies: Vec<_> = Strategy::ALL.into_iter().filter(wanted).collect();
    let comparison = run
        .analysis
        .answer_compare(&strategies, &options(run.network(), &arguments.request).seed(seed))?;
    if run.output.form == Form::Svg {
        host.remarks_on(&comparison);
        return run.output.write(|out| comparison.value.write_svg(run.network().source(), out));
    }
    run.finish(comparison)
}

fn options(network: &Network, arguments: &RequestArgs) -> SelectOptions {
    let options = SelectOptions::new(arguments.k);
    let options = options.objective(arguments.objective.objective.unwrap_or_default());
    let options = nodes::in_lists(network, &arguments.pin).fold(options, SelectOptions::pin);
    let options =
        nodes::in_lists(network, &arguments.exclude).fold(options, SelectOptions::exclude);
    let options = arguments.condition.iter().fold(options, SelectOptions::only_where);
    arguments.time_limit.into_iter().fold(options, SelectOptions::time_limit)
}

pub(super) fn group(host: &dyn Host, arguments: GroupArgs) -> Result<()> {
    let selection = SelectionFile::read(host, arguments.selection.as_deref(), Reopener::Group)?;
    let common = arguments.common.naming(arguments.members.iter().chain(&arguments.voltage));
    let run = Run::start_from(host, selection.as_ref(), common, Form::COMMON)?;
    let members = selection.map_or(Ok(arguments.members), |it| it.members(run.network()))?;
    let mut answer = run.analysis.answer_group(members, arguments.voltage.as_deref())?;
    if let Some(others) = arguments.top {
        let group = &mut answer.value;
        group.nodes.truncate(others.saturating_add(group.members.len()));
    }
    run.finish(answer)
}

pub(super) fn absorb(host: &dyn Host, arguments: AbsorbArgs) -> Result<()> {
    let selection = SelectionFile::read(host, arguments.selection.as_deref(), Reopener::Command)?;
    let mut common = arguments.common.naming(&arguments.targets);
    common.input.0.whole = selection.is_none();
    let run = Run::start_from(host, selection.as_ref(), common, Form::COMMON)?;
    let targets = selection.map_or(Ok(arguments.targets), |it| it.members(run.network()))?;
    let options = targets.into_iter().fold(AbsorbOptions::new(), AbsorbOptions::target);
    let options = arguments.top.into_iter().fold(options, AbsorbOptions::top);
    run.finish(run.analysis.answer_absorb(&options)?)
}
