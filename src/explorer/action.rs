//! What a key can ask for, grouped by the file in `update` that does it.

use super::layout::Pane;
use crate::report::map::Direction;

/// What a key asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Focus(Pane),
    CycleFocus(isize),
    Maximise,
    Move(Motion),
    /// Opens the thing under the cursor, or accepts what a dialog offers.
    Open,
    Help,
    Back,
    Quit,
    Settings,
    WhatIf,
    /// Asks for an action by name.
    Commands,
    List(ListAction),
    Heatmap(HeatmapAction),
    Map(MapAction),
    Selection(SelectionAction),
    Route(RouteAction),
    Output(OutputAction),
    Process(ProcessAction),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ListAction {
    /// Turns the first pane to the list with this number.
    Show(usize),
    Search,
    NextMatch(isize),
    CycleSort(isize),
    ReverseSort,
}

/// While the map is in the heatmap's place, the first three act on that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum HeatmapAction {
    Zoom(isize),
    ZoomToFit,
    CycleMeasure,
    CycleOrder,
    Communities,
    Transpose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MapAction {
    /// Puts the map in the heatmap's place, or the heatmap back.
    Toggle,
    Pan(Direction),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SelectionAction {
    Step,
    Undo,
    Redo,
    RunTo,
    Add,
    Exclude,
    Optimise,
    /// Asks for a condition on the nodes.
    Filter,
    Restore,
    /// Deletes the kept work that is on offer.
    Discard,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RouteAction {
    MarkFrom,
    MarkTo,
    /// Lowers or raises the chance that a walk gives up.
    TurnGiveUp(isize),
}

/// Takes something away, in a file or on the clipboard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OutputAction {
    Export,
    Copy,
    CopyCursor,
    SavePicture,
}

/// Acts on the program itself, whatever it is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ProcessAction {
    Interrupt,
    Suspend,
    Repaint,
}

/// A way to move. The numbers are -1 and 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Motion {
    Row(isize),
    Column(isize),
    Page(isize),
    End(isize),
}

impl Motion {
    /// Where this leads from `row`, among `rows` rows of which `page` show at once.
    pub(super) fn apply(self, row: usize, rows: usize, page: usize) -> usize {
        let distance = match self {
            Self::Row(sign) => sign,
            Self::Column(_) => 0,
            Self::Page(sign) => sign * page.max(1) as isize,
            Self::End(sign) => sign * rows as isize,
        };
        row.saturating_add_signed(distance).min(rows.saturating_sub(1))
    }
}
