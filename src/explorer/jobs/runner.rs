//! Carries out the operations, one at a time, on the workspace that it owns.

use std::sync::Arc;

use super::analysed::AnalysedGraph;
use super::editor::Editor;
use super::export::{Save, Subject};
use super::failure::{AsKeys, Failure};
use super::opened::{self, some_of};
use super::operations::{Load, News, Operation};
use super::picks::membership_by_ids;
use super::precision::Precision;
use super::query::Task;
use super::scenario::Scenario;
use super::workspace::{Tell, Workspace};
use crate::api::Strategy;
use crate::progress::Progress;
use crate::report::Form;
use crate::report::file::spare_inputs;
use crate::report::number::count;
use crate::report::saved::{self, Saved};

/// Runs the operations. It has no workspace until the graph has been read.
#[derive(Default)]
pub(crate) struct OperationRunner {
    workspace: Option<Workspace>,
    /// An export that waits for its graph to be analysed.
    to_reopen: Option<Saved>,
}

impl OperationRunner {
    pub(super) fn run(
        &mut self,
        operation: Operation,
        progress: &Progress,
        tell: Tell,
    ) -> Result<(), Failure> {
        progress.check()?;
        let memory = if let Operation::Load(load) = &operation {
            Some(&load.memory)
        } else {
            self.workspace.as_ref().map(|workspace| &workspace.load.memory)
        };
        let _turn = memory
            .filter(|_| !operation.is_small())
            .map(|memory| memory.take_turn(progress))
            .transpose()?;
        if let Operation::Load(load) = &operation {
            self.load(load, progress)?;
        }
        let workspace =
            self.workspace.as_mut().ok_or_else(|| Failure::Refused("no graph is open".into()))?;
        match operation {
            Operation::Load(_) => workspace.open(None, progress, tell)?,
            Operation::Open(component) => workspace.open(component, progress, tell)?,
            Operation::Change(change) => workspace.change(&change, progress, tell)?,

            Operation::Prepare => workspace.editor()?.prepare(progress)?,
            Operation::Edit(edit) => workspace.edit(&edit, progress, tell)?,
            Operation::OfferNext => workspace.offer_kept_work(tell),
            Operation::Restore(offer) => {
                restore(workspace, &offer.saved, progress, tell)?;
                tell(News::Restored(offer.file));
            }
            Operation::Save(file) => save(workspace, &file, progress, tell)?,
            Operation::Copy => {
                let (task, mut json) = (Task { scene: &workspace.scene(), progress }, Vec::new());
                Subject::Selection.write(&task, &workspace.picks(), Form::Json, &mut json)?;
                tell(News::Clipboard(String::from_utf8_lossy(&json).into_owned()));
            }
        }
        if let Some(editor) = &mut workspace.editor
            && let Some(export) = self.to_reopen.take()
        {
            let differences = adopt(editor, &export, progress)?;
            if differences.is_empty() {
                tell(News::Exported(Arc::clone(&editor.picks), Form::Json));
            }
            tell_reopened(editor, &differences, tell);
        }
        Ok(())
    }

    fn load(&mut self, load: &Load, progress: &Progress) -> Result<(), Failure> {
        let saved = load.selection.as_deref().map(saved::read).transpose();
        self.to_reopen = saved.map_err(|error| Failure::Fatal(error.into()))?;
        let network = opened::read(&load.source, &load.options.clone().progress(progress))?;
        // An export names its component, which a flag overrides.
        let exported_from = self.to_reopen.as_ref().filter(|_| load.options.component.is_none());
        let component = exported_from
            .and_then(|saved| saved.options.0.component)
            .filter(|&place| place > 1)
            .and_then(|place| network.with_component(place).ok());
        let objective = load.objective.or(self.to_reopen.as_ref().map(|saved| saved.objective));
        let network = component.unwrap_or(network);
        self.workspace = Some(Workspace::new(load.clone(), network, objective.unwrap_or_default()));
        Ok(())
    }
}

/// Restores kept work: its settings and edits, and then its picks.
fn restore(
    workspace: &mut Workspace,
    kept: &Saved,
    progress: &Progress,
    tell: Tell,
) -> Result<(), Failure> {
    let open = &workspace.editor()?.analysed;
    let is_open =
        kept.answers(&open.network, open.objective) && kept.fingerprint == open.fingerprint;
    let differences = if is_open {
        adopt(workspace.editor()?, kept, progress)?
    } else {
        let scenario = Scenario::of_saved(kept);
        let mut editor = workspace.editor_for(scenario, Precision::AsGiven, progress)?;
        let differences = adopt(&mut editor, kept, progress)?;
        workspace.go_on_to(editor, tell);
        differences
    };
    tell_reopened(workspace.editor()?, &differences, tell);
    Ok(())
}

/// Makes `saved` the selection. Returns a sentence for each thing that differs from then.
fn adopt(editor: &mut Editor, saved: &Saved, progress: &Progress) -> Result<Vec<String>, Failure> {
    let ids =
        [&saved.members, &saved.pinned, &saved.excluded].map(|ids| ids.iter().map(String::as_str));
    let membership = membership_by_ids(editor.analysed.graph(), ids);
    let mut differences = differences(&editor.analysed, saved);
    // If anything differs, the saved strategy might pick other nodes now, so it loses the credit.
    let named = Strategy::ALL.into_iter().find(|it| it.name() == saved.strategy);
    let strategy = named.filter(|_| differences.is_empty());
    differences.extend(editor.carry_over(
        membership,
        (saved.condition.as_deref(), &saved.marks),
        strategy,
        progress,
    )?);
    Ok(differences)
}

fn tell_reopened(editor: &Editor, differences: &[String], tell: Tell) {
    tell(News::Picks(Arc::clone(&editor.picks)));
    tell(News::Done(match editor.picks.steps().len() {
        0 => "Reopened the work, which has no picks yet".into(),
        k => format!("Reopened the selection, k = {}", count(k)),
    }));
    if !differences.is_empty() {
        tell(News::Warning(differences.join(" ")));
    }
}

fn differences(analysed: &AnalysedGraph, saved: &Saved) -> Vec<String> {
    const MOST_NAMED: usize = 5;
    let mut differences = Vec::new();
    if !saved.fingerprint.is_empty() && saved.fingerprint != analysed.fingerprint {
        differences.push(format!(
            "The graph's fingerprint differs from that of the saved work, which was done on {}. \
             All values are computed afresh for this graph.",
            saved.source
        ));
    } else if !saved.answers(&analysed.network, analysed.objective) {
        differences.push(
            "The export was chosen for another walk, objective or demand. All values are computed afresh."
                .into(),
        );
    }
    differences.extend(analysed.network.outdated_edits().map(|note| note.worded(&AsKeys)));
    let gone = saved.members.iter().filter(|id| analysed.graph().index_of(id).is_none());
    let gone: Vec<_> = gone.map(|id| format!("{id:?}")).collect();
    if !gone.is_empty() {
        let named = some_of(gone.iter().map(String::as_str), gone.len(), MOST_NAMED);
        differences.push(format!("Gone from the analysed component, and left out: {named}."));
    }
    differences
}

fn save(
    workspace: &mut Workspace,
    save: &Save,
    progress: &Progress,
    tell: Tell,
) -> Result<(), Failure> {
    spare_inputs(save.path(), workspace.network.files_read())?;
    let (scene, picks) = (workspace.scene(), workspace.picks());
    save.write(&Task { scene: &scene, progress }, &picks)?;

    let name = save.path().display();
    let done = match save {
        Save::Heatmap(_, Form::Png | Form::Svg, _) => format!("Saved the heatmap as {name}"),
        Save::Heatmap(..) => format!("Saved the number for each pair in view as {name}"),
        Save::Map(..) => format!("Saved the map as {name}"),
        Save::Document(_, form, Subject::Selection) => {
            tell(News::Exported(Arc::clone(&picks), *form));
            let caveat = if *form == Form::Json { "" } else { "; only a .json reopens" };
            format!("Exported the selection to {name}{caveat}")
        }
        Save::Document(_, _, subject) => {
            let mut done = format!("Exported the {} to {name}", subject.noun());
            let is_of_whole_input =
                matches!(subject, Subject::List(list, ..) if !list.needs_analysis);
            if let Some(condition) = picks.condition().filter(|_| subject.obeys_filter()) {
                done += &format!("; it has only the rows that meet {condition}");
            }
            if scene.opened.left_out > 0 && !is_of_whole_input {
                let network = &scene.opened.network;
                let (analysed, all) = (network.graph().node_count(), network.input_nodes());
                done += &format!(
                    "; it covers the {} analysed nodes of {}",
                    count(analysed),
                    count(all)
                );
            }
            done
        }
    };
    tell(News::Done(done));
    Ok(())
}
