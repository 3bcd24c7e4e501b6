//! What each arc is worth, and the means that compare two graphs.

use std::sync::Arc;

use super::*;
use crate::graph::Demand;

/// Holds every `step`th arc against `kemeny_of` the graph without it.
fn check_arcs(case: &Case, step: usize, kemeny_of: impl Fn(&Case) -> f64) {
    let (engine, kemeny) = (case.engine(), kemeny_of(case));
    let found = engine.arcs(&unwatched()).unwrap();
    let bridges = if case.teleport.is_some() { Vec::new() } else { case.graph.bridges() };
    assert_eq!(found.arcs.len(), case.graph.arc_count() - case.graph.self_loops());
    assert_eq!(found.bridges, bridges.len());
    for &ArcMeasures { source, target, flow, kemeny_change } in found.arcs.iter().step_by(step) {
        let part = case.graph.weight(source, target).unwrap() / case.graph.out_degree(source);
        assert_close(
            flow,
            engine.stationary()[source] * part * (1.0 - case.teleport.unwrap_or(0.0)),
        );
        assert_eq!(kemeny_change.is_none(), bridges.contains(&(source, target)));
        if let Some(change) = kemeny_change {
            let graph = Arc::new(case.graph.without_arc(source, target));
            let without = kemeny_of(&Case { graph, ..case.clone() });
            let error = (change - (without - kemeny)).abs() / kemeny.max(without);
            assert!(error <= 1e-9, "{source} to {target}: {change} from {kemeny} to {without}");
        }
    }
}

fn by_engine(case: &Case) -> f64 {
    case.engine().kemeny(&unwatched()).unwrap().value
}

#[test]
fn each_change_is_that_of_cutting_the_arc_and_analysing_again() {
    hard_cases().for_each(|case| check_arcs(&case, 1, by_engine));
}

#[test]
fn each_change_is_that_of_the_dense_chain() {
    for case in hard_cases().filter(|case| case.graph.node_count() < 13) {
        check_arcs(&case, 1, |case| Careful::of(case).kemeny());
    }
}

#[test]
fn under_teleport_a_node_that_loses_its_only_arc_jumps() {
    let graphs = [vec![(0, 1, 2.0)], vec![(0, 1, 1.0), (1, 2, 1.0), (2, 2, 1.0), (2, 3, 3.0)]];
    for arcs in graphs {
        let case = Case { teleport: Some(0.15), ..Case::plain(Graph::from_arcs(arcs)) };
        check_arcs(&case, 1, by_engine);
    }
}

#[test]
fn a_mesh_and_long_chains_keep_their_digits() {
    let mut dice = Dice::new(0);
    let side = 50;
    let torus = (0..side * side).flat_map(|node| {
        let (row, column) = (node / side, node % side);
        [(1, 0), (side - 1, 0), (0, 1), (0, side - 1)].map(|(down, right)| {
            (node, (row + down) % side * side + (column + right) % side, 0.1 + dice.unit())
        })
    });
    let mesh = Case::plain(Graph::from_arcs(torus.collect::<Vec<_>>()));
    check_arcs(&mesh, 997, by_engine);
    check_arcs(&Case { teleport: Some(0.01), ..mesh }, 997, by_engine);

    let ring = both_ways((0..5000).map(|node| (node, (node + 1) % 5000, 1.0)));
    check_arcs(&Case::plain(ring), 1111, by_engine);
}

#[test]
fn arcs_go_by_falling_change_and_then_the_bridges_by_falling_flow() {
    for graph in mild_graphs() {
        let found = analyse(graph).arcs(&unwatched()).unwrap();
        let all: Vec<_> = found.leaders(usize::MAX).collect();
        let (others, bridges) = all.split_at(all.len() - found.bridges);
        let change = |arc: &ArcMeasures| arc.kemeny_change.unwrap();
        assert!(others.is_sorted_by(|a, b| change(a) >= change(b) - 1e-8 * found.kemeny));
        assert!(bridges.is_sorted_by(|a, b| a.flow >= b.flow * (1.0 - 1e-9)));
        for count in [0, 1, others.len(), others.len() + 1] {
            let ends = |arc: &ArcMeasures| (arc.source, arc.target);
            assert!(found.leaders(count).map(ends).eq(all.iter().take(count).map(|it| ends(it))));
        }
    }
}

#[test]
fn means_among_some_nodes_are_those_of_their_pairs() {
    for (seed, case) in hard_cases().enumerate() {
        let case = Case { demand: Demand::Even, ..case };
        let (engine, careful, mut dice) =
            (case.engine(), Careful::of(&case), Dice::new(seed as u64));
        let nodes = dice.distinct(seed % 6, case.graph.node_count().max(6));
        let nodes: Vec<usize> =
            nodes.into_iter().filter(|&it| it < case.graph.node_count()).collect();
        let demand: Vec<f64> = nodes.iter().map(|_| [0.0, 1.0, 3.0, 1e14][dice.below(4)]).collect();
        let means = engine.means_among(&nodes, &demand, &unwatched()).unwrap();

        let mean = |total: f64, weight: f64| if weight > 0.0 { total / weight } else { 0.0 };
        let (mut all_total, mut all_weight) = (0.0, 0.0);
        for (place, &node) in nodes.iter().enumerate() {
            let (green, others) =
                (careful.green(&[node]), (0..nodes.len()).filter(|&it| it != place));
            let total: f64 =
                others.clone().map(|it| demand[it] * green[(nodes[it], nodes[it])]).sum();
            let weight: f64 = others.map(|it| demand[it]).sum();
            assert_close(means.by_node[place], mean(total, weight));
            all_total += demand[place] * total;
            all_weight += demand[place] * weight;
        }
        assert_close(means.overall.value, mean(all_total, all_weight));
    }
}
