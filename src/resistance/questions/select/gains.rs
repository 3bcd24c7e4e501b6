//! What each node would gain by joining X, and which gains most.

use super::Grounded;
use super::screening::Screening;
use crate::progress::Progress;
use crate::resistance::Error;
use crate::ties::{self, Score, TIE};

/// By how much the objective would fall if a node joined X.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gain {
    pub(crate) node: usize,
    pub(crate) value: f64,
    /// A number that the exact gain does not exceed.
    pub(crate) ceiling: f64,
}

impl Grounded {
    /// The `allowed` node of largest gain. If the `gains` are too uncertain to tell which that is,
    /// X is factored afresh and they are renewed.
    pub(crate) fn best_addition(
        &mut self,
        gains: &mut Vec<Gain>,
        allowed: impl Fn(usize) -> bool,
        progress: &Progress,
    ) -> Result<Option<usize>, Error> {
        loop {
            let screening = self.solve_contenders(gains, &allowed, progress)?;
            let open =
                gains.iter().filter(|it| allowed(it.node) && !self.solved.is_sampled(it.node));
            let best = open.clone().fold(0.0, |best, gain| gain.value.max(best));
            let contenders: Vec<&Gain> =
                open.filter(|it| it.ceiling >= best * (1.0 - TIE)).collect();
            let allowed_error = self.digits().rounding * self.digits().most_cancellation * best;
            let is_accurate = contenders.iter().all(|it| it.ceiling - it.value <= allowed_error);
            if self.terms.is_empty() || (is_accurate && screening != Screening::Stale) {
                self.is_in_doubt |= screening != Screening::Settled;
                let score = |place: usize| Score::of(contenders[place].value).falling();
                return Ok(ties::first(0..contenders.len(), score).map(|it| contenders[it].node));
            }
            *self = self.factored_with(None, progress)?;
            *gains = self.gains();
        }
    }

    /// The gains of the nodes outside X, in id order. Gains must be tracked.
    pub(crate) fn gains(&self) -> Vec<Gain> {
        let diagonal = &self.tracked.diagonal;
        let (mut gains, gain) = (Vec::with_capacity(diagonal.len()), self.gain_by_node());
        for node in (0..diagonal.len()).filter(|&node| diagonal[node] > 0.0) {
            gains.push(gain(node));
        }
        gains
    }

    /// The gain of a node outside X. Gains must be tracked.
    pub(crate) fn gain(&self, node: usize) -> Gain {
        self.gain_by_node()(node)
    }

    /// [`gain`](Self::gain), with all that the nodes share looked up once.
    #[inline(always)]
    fn gain_by_node(&self) -> impl Fn(usize) -> Gain {
        let (tracked, sizes, green) = (&*self.tracked, &*self.origin.sizes, &**self.green());
        let (unit, rounding) = (self.steps_per_unit(), self.digits().rounding);
        #[inline(always)]
        move |node| {
            let (gain, size) = tracked.gain(node, sizes, green);
            let most =
                if self.solved.is_sampled(node) { self.most_of_sampled(node, gain) } else { gain };
            Gain { node, value: gain / unit, ceiling: (most + rounding * size) / unit }
        }
    }
}
