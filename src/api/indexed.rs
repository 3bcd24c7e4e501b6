//! The questions with nodes by index, for a front end that shows a few rows of many.
//!
//! Naming every row of a large graph would take more time and memory than computing it. So each
//! question is computed here, and its own file adds the names. A screen and a document therefore
//! get a number by the same path.

use std::sync::Arc;

use super::estimate::doubts_about_ranking;
use super::{
    AbsorbOptions, Analysis, Answer, Answered, Arcs, Choice, CommunityOptions, Failure,
    FailureKind, Measure, NearMeasures, Objective, Order, PairMeasures, Partition, SelectOptions,
    Step, Warning,
};
use crate::estimate::Estimate;
use crate::resistance::{Absorber, Engine, Job, Ranking, Served, Singles};
use crate::selection;

/// Every node's value alone under one objective.
pub(crate) struct NodeRanking {
    pub(super) engine: Arc<Engine>,
    /// The ranking by resistance, whatever the objective.
    pub(super) by_resistance: Arc<Ranking>,
    singles: Singles,
}

impl NodeRanking {
    /// The nodes, the best first.
    pub(crate) fn order(&self) -> &Arc<[usize]> {
        &self.singles.order
    }

    pub(crate) fn value(&self, node: usize) -> Estimate {
        self.singles.values.at(node)
    }

    /// The node's value less the best node's.
    pub(crate) fn excess(&self, node: usize) -> Estimate {
        self.singles.excess.at(node)
    }

    /// π, by node.
    pub(crate) fn stationary(&self) -> &[f64] {
        self.engine.stationary()
    }

    pub(crate) fn is_estimated(&self) -> bool {
        self.engine.is_sampled()
    }

    pub(crate) fn warnings(&self) -> Vec<Warning> {
        doubts_about_ranking(self.by_resistance.usual_error, self.singles.leaders_in_doubt)
    }

    /// Roughly the floating-point operations of one solve on this graph.
    pub(crate) fn solve_cost(&self) -> f64 {
        self.engine.solve_cost()
    }
}

/// Where a method takes `answer_bytes`, that is the memory which the caller will need for what it
/// makes of the result. The work is refused unless there is room for both.
impl Analysis {
    pub(crate) fn rank_by_index(
        &self,
        objective: Objective,
        answer_bytes: f64,
    ) -> Result<NodeRanking, Failure> {
        let engine = Arc::clone(self.engine(Job::Ranking, answer_bytes)?);
        let by_resistance = engine.ranking(&self.progress)?;
        let singles = engine.singles(objective, &self.progress)?;
        Ok(NodeRanking { engine, by_resistance, singles })
    }

    /// π, by node.
    pub(crate) fn stationary_by_index(&self) -> Result<&[f64], Failure> {
        Ok(self.engine(Job::Stationary, 0.0)?.stationary())
    }

    /// By node: which of these distinct `members` its walks most often meet first.
    pub(crate) fn served_by(&self, members: &[usize]) -> Answered<Vec<Option<Served>>> {
        let mut targets: Vec<Vec<usize>> = members.iter().map(|&member| vec![member]).collect();
        targets.sort_unstable();
        let absorber = Absorber::new(self.walk()?, &targets, self.effort(), &self.progress)?;
        let bytes = size_of::<Option<Served>>() * self.graph().node_count();
        absorber.admit_in_turns(bytes as f64).map_err(|error| self.refusal(error))?;
        Ok(Answer::exact(absorber.likeliest_targets(&self.progress)?)
            .estimated_if(absorber.is_sampled()))
    }

    pub(crate) fn arcs_by_index(&self, answer_bytes: f64) -> Result<Arc<Arcs>, Failure> {
        let exact = self.exact_only("the arcs' changes", [])?;
        Ok(exact.engine(Job::Arcs, answer_bytes)?.arcs(&self.progress)?)
    }

    pub(crate) fn communities_by_index(
        &self,
        options: &CommunityOptions,
        answer_bytes: f64,
    ) -> Result<Arc<Partition>, Failure> {
        let partitioning = options.checked()?;
        Ok(self.engine(Job::Communities, answer_bytes)?.partition(partitioning, &self.progress)?)
    }

    /// At most `count` nodes, the most like `node` first.
    pub(crate) fn near_by_index(
        &self,
        node: usize,
        count: usize,
        answer_bytes: f64,
    ) -> Result<Vec<NearMeasures>, Failure> {
        let count = count.min(self.graph().node_count() - 1);
        Ok(self.engine(Job::Near, answer_bytes)?.near(node, count, &self.progress)?)
    }

    pub(crate) fn pairs_by_index(
        &self,
        pairs: &[(usize, usize)],
        answer_bytes: f64,
    ) -> Result<Vec<PairMeasures>, Failure> {
        let job = Job::Pairs { count: pairs.len() };
        Ok(match self.engine(job, answer_bytes) {
            // π is out of range somewhere, which need not be between these nodes.
            Err(failure) if *failure.kind() == FailureKind::Range => {
                self.factoriser(job, answer_bytes)?.pairs(pairs, &self.progress)?
            }
            engine => engine?.pairs(pairs, &self.progress)?,
        })
    }

    pub(crate) fn select_by_index(&self, options: &SelectOptions) -> Answered<Choice> {
        let resolved = options.resolve(self)?;
        let request = &resolved.value;
        let analysis = self.for_strategies(&[options.strategy])?;
        let (job, bytes) = request.job(&[options.strategy], self.graph().node_count());
        let engine = analysis.engine(job, bytes + self.bytes_of_rows::<Step>(request.k, 1))?;
        let choice = selection::select(engine, options.strategy, request, &self.progress)?;
        Ok(resolved.map(|_| choice))
    }

    /// For each of these distinct `members`, every node's chance of meeting it before the others.
    pub(crate) fn chances_of_meeting(&self, members: &[usize]) -> Result<Vec<Vec<f64>>, Failure> {
        let mut options = AbsorbOptions::new().top(members.len());
        for &member in members {
            options = options.target(self.graph().id(member));
        }
        let (targets, mut measures) = self.absorb_by_index(&options, false)?.value;
        let chances_of = |&member: &usize| {
            let place = measures.order.iter().position(|&target| targets.nodes[target] == [member]);
            std::mem::take(&mut measures.chances[place.expect("every member is a target")])
        };
        Ok(members.iter().map(chances_of).collect())
    }

    pub(crate) fn order_by_index(&self, order: Order) -> Result<Arc<[usize]>, Failure> {
        self.ordered(order, Job::Matrix { nodes: 0, order })
    }

    /// One entry of a matrix.
    pub(crate) fn entry(
        &self,
        measure: Measure,
        row: usize,
        column: usize,
    ) -> Result<f64, Failure> {
        Ok(self.engine_for_matrix(2)?.entry(measure, row, column, &self.progress)?)
    }

    /// A few entries of a matrix, row by row, with NaN for a node and itself. Unlike
    /// [`matrix`](Self::matrix), it gives estimates too, since they are only for the eye.
    pub(crate) fn block(
        &self,
        measure: Measure,
        rows: &[usize],
        columns: &[usize],
    ) -> Result<Vec<f64>, Failure> {
        // The engine computes square matrices, so this takes one over the rows and the columns.
        let mut nodes = rows.to_vec();
        nodes.extend(columns.iter().filter(|node| !rows.contains(node)));
        let place_of = |node: &usize| nodes.iter().position(|it| it == node);
        let places: Vec<usize> = columns.iter().filter_map(place_of).collect();
        let mut matrix =
            self.engine_for_matrix(nodes.len())?.matrix(measure, &nodes, &self.progress)?;
        let mut values = Vec::new();
        for row in 0..rows.len() {
            let Some(entries) = matrix.next_row()? else { break };
            values.extend(places.iter().map(|&at| if at == row { f64::NAN } else { entries[at] }));
        }
        Ok(values)
    }

    /// The mean of a measure over each block that these sets of nodes make, row by row.
    pub(crate) fn block_means(
        &self,
        measure: Measure,
        rows: &[&[usize]],
        columns: &[&[usize]],
    ) -> Result<Vec<f64>, Failure> {
        let engine = self.engine_for_matrix(rows.len().max(columns.len()))?;
        Ok(engine.block_means(measure, rows, columns, &self.progress)?)
    }

    fn engine_for_matrix(&self, rows: usize) -> Result<&Arc<Engine>, Failure> {
        self.engine(Job::Matrix { nodes: rows, order: Order::Id }, 0.0)
    }
}
