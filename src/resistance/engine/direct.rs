//! Hitting times by grounding the target: H(·→j) = Z·d. That takes a factorisation for each target,
//! but it subtracts nothing and needs no π, so it answers where the [`Engine`](crate::resistance::Engine) cannot.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::equilibrium::LONGEST_RETURN;
use crate::linalg::{Inverse, Side};
use crate::progress::Progress;
use crate::resistance::error::OutOfRange;
use crate::resistance::{Error, Factoriser, PairMeasures};

impl Factoriser {
    /// Every node's hitting time to `target`.
    pub(in crate::resistance) fn times_to(
        self: &Arc<Self>,
        target: usize,
        progress: &Progress,
    ) -> Result<Vec<f64>, Error> {
        self.times_with(&*self.grounded_at(&[target]).get(progress)?, target, progress)
    }

    fn times_with(
        &self,
        inverse: &Inverse,
        target: usize,
        progress: &Progress,
    ) -> Result<Vec<f64>, Error> {
        let mut times = self.walk.degrees().to_vec();
        inverse.solve_closely(Side::Plain, &mut times, progress)?;
        match times.iter().position(|time| !(0.0..=LONGEST_RETURN).contains(time)) {
            None => Ok(times),
            Some(far) => {
                let label = |node: usize| self.walk.graph().label(node);
                let to = format!("node {:?}", label(target));
                Err(Error::Range(OutOfRange::Passage { from: label(far).into(), to }))
            }
        }
    }

    /// The values for each (source, target), at a factorisation for each distinct node.
    pub(crate) fn pairs(
        self: &Arc<Self>,
        pairs: &[(usize, usize)],
        progress: &Progress,
    ) -> Result<Vec<PairMeasures>, Error> {
        let mut sources_of = BTreeMap::<usize, Vec<usize>>::new();
        for (from, to) in pairs.iter().flat_map(|&(i, j)| [(i, j), (j, i)]) {
            sources_of.entry(to).or_default().push(from);
        }
        let (mut one_way, targets) = (BTreeMap::new(), sources_of.len());
        for (done, (target, sources)) in sources_of.into_iter().enumerate() {
            progress.resume("Measuring pairs", done, targets)?;
            let inverse = self.grounded_at(&[target]).get(&progress.silent())?;
            let times = self.times_with(&inverse, target, progress)?;
            for source in sources {
                // A walk escapes on the last of its visits to the source, which number Z_ii·d_i.
                let mut visits = vec![0.0; times.len()];
                visits[source] = self.walk.degrees()[source];
                inverse.solve_closely(Side::Plain, &mut visits, progress)?;
                let escape = (source != target).then(|| visits[source].recip().min(1.0));
                one_way.insert((source, target), (times[source], escape));
            }
        }
        let both_ways = |&(i, j): &(usize, usize)| {
            let ((there, escape), (back, reverse_escape)) = (one_way[&(i, j)], one_way[&(j, i)]);
            PairMeasures::new(&self.walk, [there, back], [escape, reverse_escape])
        };
        pairs.iter().map(both_ways).collect()
    }
}
