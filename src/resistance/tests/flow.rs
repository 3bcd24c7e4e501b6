//! Trips against removal, small changes of weight, Kirchhoff's laws and the shares of all routes.

use std::sync::Arc;

use super::*;
use crate::graph::Demand;

/// A graph and a trip on it.
struct TripCase {
    graph: Arc<Graph>,
    trip: Trip,
}

impl TripCase {
    /// One or two sources and targets, under every mix of giving up and direct trips.
    fn drawn(graph: Graph, seed: u64) -> Self {
        let mut dice = Dice::new(seed);
        let ends = dice.distinct(2 + seed as usize % 3, graph.node_count());
        let (sources, targets) = ends.split_at(ends.len() / 2);
        let starts = Trip::starts_by(sources.iter().map(|&it| (it, 0.1 + dice.unit()))).unwrap();
        let give_up = [0.0, 0.2, 0.0, 1e-9][seed as usize % 4];
        let trip = Trip { starts, targets: targets.to_vec(), give_up, direct: seed % 5 < 2 };
        Self { graph: Arc::new(graph), trip }
    }

    fn measures_by(&self, routes: usize, effort: Effort) -> Option<FlowMeasures> {
        let walk = Walk::new(Arc::clone(&self.graph), None, Demand::Even).unwrap();
        let flow = Flow::new(walk, self.trip.clone(), Reach::FromSources, effort, &unwatched());
        Some(flow.unwrap()?.measures(routes, false, &unwatched()).unwrap())
    }

    fn measures(&self, routes: usize) -> Option<FlowMeasures> {
        self.measures_by(routes, Effort::default())
    }

    /// The chance of arriving, from the dense matrix. `fate` gives each arc's weight, and whether
    /// the walks that take it survive.
    fn chance(&self, fate: impl Fn(usize, usize, f64) -> (f64, bool)) -> f64 {
        let Trip { starts, targets, give_up, direct } = &self.trip;
        let size = self.graph.node_count();
        let (arrived, lost) = (size, size + 1);
        let mut weights = DMatrix::zeros(size + 2, size + 2);
        for (source, target, weight) in self.graph.arcs() {
            let (weight, survives) = fate(source, target, weight);
            let is_back = *direct && starts.iter().any(|start| start.0 == target);
            let end = match (survives && !is_back, targets.contains(&target)) {
                (false, _) => lost,
                (true, true) => arrived,
                (true, false) => target,
            };
            weights[(source, end)] += weight * (1.0 - give_up);
            weights[(source, lost)] += weight * give_up;
        }
        let mut arrives = vec![false; size + 2];
        arrives[arrived] = true;
        for _ in 0..size {
            for node in 0..size {
                arrives[node] |=
                    (0..size + 1).any(|next| arrives[next] && weights[(node, next)] > 0.0);
            }
        }
        let ground: Vec<usize> =
            (0..size + 2).filter(|&it| it == arrived || !arrives[it]).collect();
        let chances = grounded_inverse(&weights, &ground) * weights.column(arrived);
        starts.iter().map(|&(source, chance)| chance * chances[source]).sum()
    }
}

/// Hard graphs of a few nodes, and the same with arcs missing, so that walks can be lost.
fn cases(most_nodes: usize) -> impl Iterator<Item = (TripCase, FlowMeasures)> {
    let case = move |seed: u64| {
        let graph = hard_graph(5 + seed as usize % (most_nodes - 4), seed);
        let graph = if seed % 7 < 3 { graph } else { thinned(&graph, &mut Dice::new(seed)) };
        let case = TripCase::drawn(graph, seed);
        case.measures(usize::MAX / 2 * usize::from(most_nodes < 10)).map(|flow| (case, flow))
    };
    let found: Vec<_> = (0..600).filter_map(case).collect();
    assert!(found.len() > 300);
    found.into_iter()
}

#[test]
fn each_share_is_what_removing_that_node_or_arc_would_lose() {
    for (case, flow) in cases(12) {
        assert_close(flow.chance, case.chance(|_, _, weight| (weight, true)));
        let lost_without = |is_removed: &dyn Fn(usize, usize) -> bool| {
            1.0 - case.chance(|source, target, weight| (weight, !is_removed(source, target)))
                / flow.chance
        };
        for (node, measures) in flow.by_node.iter().enumerate() {
            let lost = lost_without(&|source, target| source == node || target == node);
            let share = measures.share.unwrap_or(0.0);
            assert!((share - lost).abs() < 1e-9, "node {node}: {share} against {lost}");
        }
        for (from, to, _) in case.graph.arcs().filter(|arc| arc.0 != arc.1) {
            let lost = lost_without(&|source, target| (source, target) == (from, to));
            let share = flow.arc(from, to).map_or(0.0, |arc| arc.share.unwrap());
            assert!((share - lost).abs() < 1e-9, "arc {from} {to}: {share} against {lost}");
        }
    }
}

#[test]
fn each_effect_is_what_a_small_change_of_that_weight_does() {
    const CHANGE: f64 = 1e-5;
    let mut with_effect = 0;
    for (case, flow) in cases(12) {
        let arcs = flow.arcs.iter().map(|arc| (arc.source, arc.target, arc.effect));
        let leaks = flow.leaks.iter().map(|leak| (leak.source, leak.target, leak.effect));
        for (from, to, effect) in arcs.chain(leaks) {
            let (from, to) = (from as usize, to as usize);
            let log_chance = |change: f64| {
                let factor =
                    |arc: (usize, usize)| if arc == (from, to) { change.exp() } else { 1.0 };
                case.chance(|source, target, weight| (weight * factor((source, target)), true)).ln()
            };
            let slope = (log_chance(CHANGE) - log_chance(-CHANGE)) / (2.0 * CHANGE);
            // The quotient itself is good to about eight digits.
            let allowed = 1e-7 + 2e-9 * flow.by_node[from].visits;
            assert!((effect - slope).abs() < allowed, "arc {from} {to}: {effect} against {slope}");
            with_effect += usize::from(effect.abs() > 0.01);
        }
        assert!(flow.leaks.iter().all(|leak| leak.effect < 0.0));
    }
    assert!(with_effect > 200);
}

#[test]
fn the_shares_of_all_routes_add_up_to_one_and_the_first_few_are_the_best() {
    for (case, flow) in cases(9) {
        let shares: Vec<f64> = flow.routes.iter().map(|route| route.share.unwrap()).collect();
        assert_close(shares.iter().sum(), 1.0);
        let distinct: std::collections::HashSet<_> =
            flow.routes.iter().map(|it| &it.nodes).collect();
        assert_eq!(distinct.len(), shares.len());
        if shares.len() <= 20 {
            for (route, &share) in case.measures(2).unwrap().routes.iter().zip(&shares) {
                assert_close(route.share.unwrap(), share);
            }
        }
    }
}

#[test]
fn paths_are_found_in_order_of_likelihood() {
    // With no cycle a route's share is its likelihood, so the first of all must be those of a short search.
    for seed in 0..20 {
        let arcs = random_arcs(16, 1.0, seed)
            .into_iter()
            .chain(random_arcs(16, 1.0, seed + 20))
            .chain((0..15).map(|it| (it, it + 1, 1.0)));
        let forward = arcs.map(|(a, b, weight)| (a.min(b), a.max(b), weight));
        let trip = Trip { starts: vec![(0, 1.0)], targets: vec![15], give_up: 0.0, direct: false };
        let case = TripCase { graph: Arc::new(Graph::from_arcs(forward)), trip };
        let (all, few) = (case.measures(100_000).unwrap(), case.measures(10).unwrap());
        assert!(all.routes.len() > 40);
        assert_close(all.routes.iter().filter_map(|route| route.share).sum(), 1.0);
        for (first, second) in few.routes.iter().zip(&all.routes) {
            assert_close(first.share.unwrap(), second.share.unwrap());
        }
    }
}

#[test]
fn long_routes_have_exact_shares() {
    // The two ways round a ring carry current in inverse proportion to their lengths.
    let graph = Arc::new(both_ways((0..5000).map(|node| (node, (node + 1) % 5000, 1.0))));
    let trip = Trip { starts: vec![(0, 1.0)], targets: vec![1000], give_up: 0.0, direct: false };
    let flow = TripCase { graph, trip }.measures(5).unwrap();
    assert_eq!(flow.routes.len(), 2);
    assert_close(flow.routes[0].share.unwrap(), 0.8);
    assert_close(flow.routes[1].share.unwrap(), 0.2);
    assert_close(flow.steps, 1000.0 * 4000.0);
}

#[test]
fn on_an_undirected_graph_the_currents_obey_both_of_kirchhoffs_laws() {
    for seed in 0..40 {
        let size = 4 + seed as usize;
        let graph = Arc::new(both_ways(random_arcs(size, 1.0, seed)));
        let (source, target) = (0, size - 1);
        let trip = Trip {
            starts: vec![(source, 1.0)],
            targets: vec![target],
            give_up: 0.0,
            direct: seed % 2 == 0,
        };
        let flow = TripCase { graph: Arc::clone(&graph), trip }.measures(0).unwrap();
        let current = |from: usize, to: usize| match (flow.arc(from, to), flow.arc(to, from)) {
            (Some(arc), _) => arc.current,
            (None, back) => -back.map_or(0.0, |arc| arc.current),
        };
        // Each node's potential, by Ohm's law along a tree from the target.
        let mut potential = vec![None; size];
        potential[target] = Some(0.0);
        for (from, to, weight) in (0..size).flat_map(|_| graph.arcs()) {
            potential[from] =
                potential[from].or(potential[to].map(|it| it + current(from, to) / weight));
        }
        for node in 0..size {
            let net: f64 = graph.arcs_from(node).map(|(other, _)| current(node, other)).sum();
            let supplied = f64::from(node == source) - f64::from(node == target);
            assert!((net - supplied).abs() < 1e-7, "node {node} gives out {net}");
            for (other, weight) in graph.arcs_from(node) {
                let drop = potential[node].unwrap() - potential[other].unwrap();
                assert!((drop * weight - current(node, other)).abs() < 1e-6);
            }
        }
    }
}

#[test]
fn an_estimate_solves_for_the_leaders_and_gives_no_other_share() {
    let sampling = Sampling { is_forced: true, ..Sampling::new(16, 0) };
    let estimating = Effort { sampling: Some(sampling), ..Effort::default() };
    for seed in 0..3 {
        let more = (1..6).flat_map(|layer| random_arcs(300, 1.0, 10 * seed + layer));
        let trip =
            Trip { starts: vec![(0, 1.0)], targets: vec![150], give_up: 0.3, direct: seed == 1 };
        let case = TripCase { graph: Arc::new(Graph::from_arcs(more)), trip };
        let (exact, estimate) =
            (case.measures(3).unwrap(), case.measures_by(3, estimating).unwrap());
        let shares = |flow: &FlowMeasures| {
            let nodes: Vec<f64> = flow.by_node.iter().filter_map(|node| node.share).collect();
            let arcs = flow.arcs.iter().filter_map(|arc| arc.share).collect();
            [nodes, arcs, flow.routes.iter().filter_map(|route| route.share).collect()].map(
                |mut shares| {
                    shares.sort_by(|a, b| b.total_cmp(a));
                    shares
                },
            )
        };
        assert!(!estimate.leaders_in_doubt);
        assert_eq!(shares(&estimate).map(|it| it.len()), [20, 20, 3]);
        for (got, want) in
            shares(&estimate).iter().zip(shares(&exact)).flat_map(|(a, b)| a.iter().zip(b))
        {
            assert!((got - want).abs() < 1e-6 * want);
        }
        assert!((estimate.chance / exact.chance - 1.0).abs() < 1e-6);
    }
}
