//! Carries out the operations, one at a time, on the workspace that it owns.

use std::sync::Arc;

use super::analysed::AnalysedGraph;
use super::editor::Editor;
use super::export::{Save, Subject, text_of};
use super::failure::Failure;
use super::opened::{self, some_of};
use super::operations::{Load, News, Operation};
use super::picks::Membership;
use super::scenario::Scenario;
use super::workspace::{Precision, Tell, Workspace};
use crate::progress::Progress;
use crate::report::Form;
use crate::report::file::{spare_inputs, write_atomically};
use crate::report::number::count;
use crate::report::saved::{self, Saved};
use crate::selection::Strategy;

/// What operations work on.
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
        if let Operation::Load(load) = &operation {
            self.load(load, progress)?;
        }
        let workspace =
            self.workspace.as_mut().ok_or_else(|| Failure::Refused("no graph is open".into()))?;
        match operation {
            Operation::Load(_) => workspace.open(None, progress, tell)?,
            Operation::Open(component) => workspace.open(component, progress, tell)?,
            Operation::Change(change) => workspace.change(&change, progress, tell)?,
            Operation::FollowWalks => tell(News::Ends(workspace.ends(progress)?.1.value)),
            Operation::Prepare => workspace.editor()?.prepare(progress)?,
            Operation::Edit(edit) => workspace.edit(&edit, progress, tell)?,
            Operation::OfferNext => {
                workspace.keeper.offer().into_iter().for_each(|it| tell(News::Offer(it.into())))
            }
            Operation::Restore(offer) => {
                restore(workspace, &offer.saved, progress, tell)?;
                tell(News::Restored(offer.file));
            }
            Operation::SaveIfNew(file) if file.path().is_file() => tell(News::Taken(file)),
            Operation::Save(file) | Operation::SaveIfNew(file) => {
                save(workspace, &file, progress, tell)?
            }
            Operation::Copy => {
                let Editor { analysed, picks, .. } = workspace.editor()?;
                tell(News::Clipboard(Subject::Selection.text(
                    Form::Json,
                    analysed,
                    picks,
                    progress,
                )?));
            }
        }
        if let Some(editor) = &mut workspace.editor
            && let Some(export) = self.to_reopen.take()
        {
            let differences = take_over(editor, &export, progress)?;
            if differences.is_empty() {
                tell(News::Exported(Arc::clone(&editor.picks), Form::Json));
            }
            tell_reopened(editor, &differences, tell);
        }
        Ok(())
    }

    fn load(&mut self, load: &Load, progress: &Progress) -> Result<(), Failure> {
        let saved = load.selection.as_deref().map(saved::read).transpose();
        self.to_reopen = saved.map_err(|error| Failure::Fatal(error.to_string()))?;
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

/// Goes on with kept work, on the settings and the edits that it had come to.
fn restore(
    workspace: &mut Workspace,
    kept: &Saved,
    progress: &Progress,
    tell: Tell,
) -> Result<(), Failure> {
    let open = &workspace.editor()?.analysed;
    let is_open =
        kept.answers(&open.network, open.objective) && kept.fingerprint == open.fingerprint;
    let differences = match Scenario::of_saved(kept).filter(|_| !is_open) {
        Some(scenario) => {
            let mut editor = workspace.editor_for(scenario, Precision::AsGiven, progress)?;
            let differences = take_over(&mut editor, kept, progress)?;
            workspace.go_on_to(editor, tell);
            differences
        }
        None => take_over(workspace.editor()?, kept, progress)?,
    };
    tell_reopened(workspace.editor()?, &differences, tell);
    Ok(())
}

/// Makes `saved` the selection. Returns a sentence for each thing that differs from then.
fn take_over(
    editor: &mut Editor,
    saved: &Saved,
    progress: &Progress,
) -> Result<Vec<String>, Failure> {
    let [mut members, mut pinned, mut excluded] =
        [&saved.members, &saved.pinned, &saved.excluded].map(|ids| ids.iter().map(String::as_str));
    let membership =
        Membership::named(editor.analysed.graph(), [&mut members, &mut pinned, &mut excluded]);
    let differences = differences(&editor.analysed, saved);
    // What a rule chose on another graph, it might not choose on this one.
    let named = Strategy::ALL.into_iter().find(|it| it.name() == saved.strategy);
    editor.replace(&membership, named.filter(|_| differences.is_empty()), progress)?;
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
    let name = save.path().display();
    let done = match save {
        Save::Document(path, form, Subject::Ends) => {
            let (analysis, ends) = workspace.ends(progress)?;
            write_atomically(path, text_of(&analysis, ends, *form)?.as_bytes())?;
            format!("Exported where walks end to {name}")
        }
        Save::Document(path, form, subject) => {
            let Editor { analysed, picks, .. } = workspace.editor()?;
            write_atomically(path, subject.text(*form, analysed, picks, progress)?.as_bytes())?;
            let is_selection = *subject == Subject::Selection;
            if is_selection {
                tell(News::Exported(Arc::clone(picks), *form));
            }
            let caveat =
                if is_selection && *form != Form::Json { "; only a .json reopens" } else { "" };
            let noun = if matches!(subject, Subject::Alike(_)) { " nodes" } else { "" };
            let (all, analysed) = (analysed.network.input_nodes(), analysed.node_count());
            let is_partial = !is_selection && (analysed as u64) < all;
            let part =
                format!("; it covers the {} analysed nodes of {}", count(analysed), count(all));
            format!(
                "Exported the {}{noun} to {name}{}",
                subject.name(),
                if is_partial { &part } else { caveat }
            )
        }
        Save::Picture(path, window) => {
            window.save(&workspace.editor()?.analysed, path, progress)?;
            format!("Saved the heatmap as {name}")
        }
    };
    tell(News::Done(done));
    Ok(())
}
