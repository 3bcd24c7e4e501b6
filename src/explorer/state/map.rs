//! What the map shows, and which part of it.

use std::sync::Arc;

use crate::explorer::jobs::{ColourBy, Drawn};
use crate::report::map::Viewport;

/// The user's view of the map. It outlasts edits and changes of settings, as the nodes' places do.
#[derive(Default)]
pub(crate) struct MapState {
    /// Whether the second pane holds the map, and not the heatmap.
    pub(crate) is_chosen: bool,
    pub(crate) viewport: Viewport,
    /// What the user wants the colours to stand for. Otherwise they follow the work in hand.
    pub(crate) colours: Option<ColourBy>,
    /// The latest cells. They stay until new ones are ready, so that a pan never blanks the pane.
    pub(crate) drawn: Option<Arc<Drawn>>,
    /// Whether the user has panned since the cursor last moved. The cursor then follows the view,
    /// and otherwise the view follows the cursor.
    pub(crate) was_panned: bool,
}
