//! `summary`, `rank` and `pair`.

use std::io::Read;
use std::path::Path;

use color_eyre::Result;
use color_eyre::eyre::{WrapErr, bail};

use crate::cli::args::{GraphArgs, PairArgs, RankArgs};
use crate::cli::host::Host;
use crate::cli::nodes;
use crate::cli::run::Run;
use crate::cli::usage::UsageError;
use crate::input::plain_text;
use crate::report::Form;
use crate::report::pair::Pairs;
use crate::report::rank::Rank;

pub(super) fn summary(host: &dyn Host, arguments: GraphArgs) -> Result<()> {
    let run = Run::start(host, arguments, Form::COMMON)?;
    run.finish(run.analysis.answer_summary()?)
}

pub(super) fn rank(host: &dyn Host, arguments: RankArgs) -> Result<()> {
    let run = Run::start(host, arguments.common, Form::COMMON)?;
    let objective = arguments.objective.objective.unwrap_or_default();
    let nodes = run.analysis.answer_rank(
        objective,
        arguments.condition.as_deref(),
        arguments.top.unwrap_or(usize::MAX),
    )?;
    run.finish(nodes.map(|nodes| Rank { objective, nodes }))
}

pub(super) fn pair(host: &dyn Host, arguments: PairArgs) -> Result<()> {
    if let Some(path) = &arguments.pairs {
        return pairs_from_file(host, arguments.common, path);
    }
    let (pairs, unpaired) = arguments.nodes.as_chunks();
    if let [last] = unpaired {
        bail!(UsageError(format!("nodes come in pairs, and {last:?} has no partner; add one")));
    }
    let run = Run::start(host, arguments.common.naming(&arguments.nodes), Form::COMMON)?;
    let pairs = run.analysis.answer_pairs(pairs.iter().map(|[source, target]| (source, target)))?;
    run.finish(pairs.map(|pairs| Pairs { pairs }))
}

fn pairs_from_file(host: &dyn Host, arguments: GraphArgs, path: &Path) -> Result<()> {
    let file = path.display().to_string();
    if file == "-" && arguments.graph == "-" {
        bail!(UsageError("the graph and the pairs cannot both come from standard input".into()));
    }
    let bytes = read(path).wrap_err_with(|| format!("cannot read the pairs in {file}"))?;
    let Some(text) = plain_text(&bytes) else {
        bail!("{file} is not text; save the pairs as CSV, with two nodes on each line");
    };
    let mut run = Run::start(host, arguments, Form::COMMON)?;
    run.output.spare("the list of pairs", path)?;
    let list = nodes::in_pair_file(run.network(), &file, &text)?;
    if let Some(doubt) = run.network().doubt_about(list.pairs().flat_map(|(a, b)| [a, b])) {
        run.warn(&doubt);
    }
    if list.has_more_columns {
        run.note(format!("Only the first two columns of {file} are read.").into());
    }
    let pairs =
        run.analysis.answer_pairs(list.pairs()).map_err(|error| list.locate(&file, error))?;
    run.finish(pairs.map(|pairs| Pairs { pairs }))
}

fn read(path: &Path) -> std::io::Result<Vec<u8>> {
    if path != Path::new("-") {
        return std::fs::read(path);
    }
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes).map(|_| bytes)
}
