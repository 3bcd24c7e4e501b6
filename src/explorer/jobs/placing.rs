//! Where the nodes are on the map. They keep their places through edits and changes of settings.

use std::sync::{Arc, Mutex, PoisonError};

use super::failure::Failure;
use super::memory::Memory;
use super::scenario::without_jumps;
use crate::api::Network;
use crate::layout::{Plane, Positions};
use crate::progress::Progress;

/// The whole input as edited, and where its nodes are.
pub(crate) struct Placed {
    pub(super) network: Network,
    pub(super) plane: Arc<Plane>,
}

/// The input as it was read, and the positions of its nodes.
struct PlacedInput {
    input: Network,
    positions: Positions,
}

/// The latest input that has been placed. Clones share it.
#[derive(Clone, Default)]
pub(super) struct KnownPositions(Arc<Mutex<Option<Arc<PlacedInput>>>>);

impl KnownPositions {
    /// Places the nodes of `open`. The input is laid out without its edits, since a layout made
    /// afresh after each edit would move every node.
    pub(super) fn place(
        &self,
        open: &Network,
        memory: &Memory,
        progress: &Progress,
    ) -> Result<Placed, Failure> {
        let network = without_jumps(open, progress)?;
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let of_this_reading =
            known().clone().filter(|it| Arc::ptr_eq(it.input.original(), open.original()));
        let found = match of_this_reading {
            Some(found) => found,
            None => {
                let options = network.read_options().without_edits().progress(progress);
                let input = network.reshape(&options).map_err(Failure::of_reshaping)?;
                let positions = memory.analysis(&input).progress(progress).positions(None, 0.0)?;
                Arc::new(PlacedInput { input, positions: positions.value })
            }
        };
        *known() = Some(Arc::clone(&found));
        let PlacedInput { input, positions } = &*found;
        let plane = Plane::of(&positions.carried_over(input.whole(), network.whole()));
        Ok(Placed { network, plane: Arc::new(plane) })
    }
}
