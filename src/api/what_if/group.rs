//! What edits do to a chosen group.

use super::{WhatIf, shared_nodes};
use crate::api::{Analysis, Answered, Error, Failure, Network, Objective, WhatIfNode};
use crate::estimate::Estimate;
use crate::message::{Message, Remedy};
use crate::resistance::Job;

impl Analysis {
    /// As [`what_if`](Self::what_if), but each node's value is how far it is from these `members`:
    /// H(i→X) or Ω(i,X), by the `objective`. Each side gains [`to_group`](crate::WhatIfSide::to_group).
    /// A member that the edits close or strand leaves the group.
    ///
    /// ```
    /// use ohmscope::{Analysis, Network, Objective};
    ///
    /// let network = Network::example();
    /// let edited = network.reshape(&network.read_options().close("Sunwell"))?;
    /// let hubs = ["Kingsmere", "Sunwell"];
    /// let outcome = Analysis::new(&network).what_if_for_group(&edited, hubs, Objective::Hitting)?;
    /// assert!(outcome.after.to_group > outcome.before.to_group);
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn what_if_for_group(
        &self,
        edited: &Network,
        members: impl IntoIterator<Item = impl AsRef<str>>,
        objective: Objective,
    ) -> Result<WhatIf, Error> {
        self.logged(self.answer_what_if_for_group(&self.on(edited), members, objective))
    }

    pub(crate) fn answer_what_if_for_group(
        &self,
        after: &Self,
        members: impl IntoIterator<Item = impl AsRef<str>>,
        objective: Objective,
    ) -> Answered<WhatIf> {
        let (old, new) = (self.graph(), after.graph());
        let members = self.all_nodes_named(members)?;
        let (staying, leaving): (Vec<usize>, Vec<usize>) =
            members.value.iter().partition(|&&member| new.index_of(old.id(member)).is_some());
        let staying: Vec<usize> =
            staying.iter().filter_map(|&it| new.index_of(old.id(it))).collect();
        if staying.is_empty() {
            let message = Message::new("no member of the group is left after the edits")
                .remedy(Remedy::drop("selection").to("compare the graph as a whole"));
            return Err(Failure::request(message));
        }
        self.admit_with(after)?;

        let (in_old, in_new) = shared_nodes(old, new);
        let old_values = self.distances_to(&members.value, objective, &in_old)?;
        let all_demand = self.engine(Job::Stationary, 0.0)?.demand();
        let demand: Vec<f64> = in_old.iter().map(|&node| all_demand[node]).collect();
        let mut answer = self.answer_what_if(after)?;
        let new_values = after.distances_to(&staying, objective, &in_new)?;

        let what_if = &mut answer.value;
        for (side, values) in
            [(&mut what_if.before, &old_values), (&mut what_if.after, &new_values)]
        {
            let mean = mean_by(&demand, values);
            side.to_group = Some(mean.value);
            side.to_group_error = self.error_field(mean);
        }
        what_if.nodes = WhatIfNode::worst_hit_first(self, &in_old, &old_values, &new_values);
        what_if.objective = Some(objective);
        let leaves = |&member: &usize| {
            Message::new(format!(
                "The member {:?} is closed or stranded, and leaves the group.",
                old.label(member)
            ))
        };
        Ok(answer.with_remarks_of(&members).note(leaving.iter().map(leaves)))
    }

    /// How far each of `nodes` is from `members`.
    fn distances_to(
        &self,
        members: &[usize],
        objective: Objective,
        nodes: &[usize],
    ) -> Result<Vec<Estimate>, Failure> {
        let group = self.engine(Job::Group, 0.0)?.group(members, None, &self.progress)?;
        let distance = |&node: &usize| match objective {
            Objective::Hitting => Estimate::exact(group.hitting_time[node]),
            Objective::Resistance => {
                group.commute_time.at(node).lend_error_to(group.node_resistance[node])
            }
        };
        Ok(nodes.iter().map(distance).collect())
    }
}

/// The mean of `values` with these `weights`, or 0 if those are all 0.
fn mean_by(weights: &[f64], values: &[Estimate]) -> Estimate {
    let total: f64 = weights.iter().sum();
    let parts = values.iter().zip(weights).filter(|&(_, &weight)| weight > 0.0);
    parts.fold(Estimate::default(), |mean, (&value, &weight)| mean + value * (weight / total))
}
