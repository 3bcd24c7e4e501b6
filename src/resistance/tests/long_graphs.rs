//! Long, regular graphs, on which the same rounding repeats and adds up, against closed forms.

use super::*;

/// Weights that round, with sizes at which the rounding comes and goes.
const SIZES_AND_WEIGHTS: [(usize, f64); 7] = [
    (3000, 0.7),
    (9001, 0.1),
    (15_000, 0.45),
    (22_222, 0.3),
    (40_000, 0.45),
    (65_537, 1.1),
    (150_000, 0.3),
];

/// Nodes at both ends, near the middle and in between, each with a neighbour and a farther node.
fn probes(n: usize) -> Vec<(usize, usize)> {
    let starts = [0, 1, 100, n / 7, n / 2 - 1, n - n / 5, n - 210];
    starts.into_iter().flat_map(|i| [(i, i + 1), (i, i + 207)]).chain([(0, n - 1)]).collect()
}

#[test]
fn every_quantity_on_a_path_is_exact() {
    for (n, weight) in SIZES_AND_WEIGHTS {
        let (engine, size) = (analyse(both_ways((1..n).map(|it| (it - 1, it, weight)))), n as f64);
        let onwards = |i: usize, j: usize| (j * j - i * i) as f64;
        for (&(i, j), pair) in probes(n).iter().zip(engine.pairs(&probes(n), &unwatched()).unwrap())
        {
            assert_close(pair.hitting_time, onwards(i, j));
            assert_close(pair.reverse_hitting_time, onwards(n - 1 - j, n - 1 - i));
            assert_close(pair.resistance, (j - i) as f64 / weight);
        }
        assert_close(engine.entry(Measure::Hitting, 1, 2, &unwatched()).unwrap(), 3.0);
        assert_close(engine.entry(Measure::Resistance, 1, 2, &unwatched()).unwrap(), 1.0 / weight);
        let indices = engine.indices(&unwatched()).unwrap();
        assert_close(indices.kirchhoff.value, (size.powi(3) - size) / 6.0 / weight);
        assert_close(indices.kemeny.value, (2.0 * size * size - 4.0 * size + 3.0) / 6.0);

        let triangle = |count: usize| (count * (count + 1) / 2) as f64;
        let to_end =
            |j: usize| (j * (j + 1)) as f64 * (4 * j) as f64 / 6.0 - (j * (j + 1)) as f64 / 6.0;
        let ranking = engine.ranking(&unwatched()).unwrap();
        let hubs = engine.singles(Objective::Hitting, &unwatched()).unwrap();
        for (i, _) in probes(n) {
            assert_close(ranking.resistance[i], (triangle(i) + triangle(n - 1 - i)) / weight);
            assert_close(hubs.values[i], (to_end(i) + to_end(n - 1 - i)) / size);
        }

        // Between two members m apart the resistances add up to (m² − 1)/6.
        let omega = |members: &[usize]| {
            let mut sorted = members.to_vec();
            sorted.sort_unstable();
            let gaps = sorted.windows(2).map(|two| ((two[1] - two[0]).pow(2) - 1) as f64 / 6.0);
            (triangle(sorted[0]) + triangle(n - 1 - sorted[sorted.len() - 1]) + gaps.sum::<f64>())
                / weight
        };
        let members = [n / 3, n - 2, 5, n / 3 + 1, n / 2, n / 6, n - n / 4];
        let tracking = Tracking::Gains(Objective::Resistance);
        let mut set = Grounded::new(&engine, &members[..1], tracking, &unwatched()).unwrap();
        for count in 1..members.len() {
            let (larger, gain) = set.with(members[count], &unwatched()).unwrap();
            assert_close(larger.value().unwrap().value, omega(&members[..=count]));
            assert_close(gain, omega(&members[..count]) - omega(&members[..=count]));
            set = larger;
        }
    }
}

#[test]
fn cycles_are_exact_one_way_and_both_ways() {
    for (n, weight) in SIZES_AND_WEIGHTS {
        let (ring, size) = (|| (0..n).map(|it| (it, (it + 1) % n, weight)), n as f64);
        let (one_way, two_way) = (analyse(Graph::from_arcs(ring())), analyse(both_ways(ring())));
        for (i, j) in probes(n) {
            let apart = (j - i) as f64;
            assert_close(pair(&one_way, i, j).hitting_time, apart);
            assert_close(pair(&two_way, i, j).hitting_time, apart * (size - apart));
        }
        assert_close(one_way.kemeny(&unwatched()).unwrap().value, (size - 1.0) / 2.0);
        assert_close(two_way.kemeny(&unwatched()).unwrap().value, (size * size - 1.0) / 6.0);
        let ranking = two_way.ranking(&unwatched()).unwrap();
        assert_close(ranking.resistance[n / 3], (size * size - 1.0) / 6.0 / weight);
        assert!(ranking.order.is_sorted() && ranking.excess.iter().all(|&excess| excess == 0.0));
    }
}

#[test]
fn a_ladder_has_the_resistances_of_an_endless_one() {
    for (n, weight) in SIZES_AND_WEIGHTS {
        let rails = (2..n).map(|it| (it - 2, it, weight));
        let engine =
            analyse(both_ways(rails.chain((0..n / 2).map(|it| (2 * it, 2 * it + 1, weight)))));
        let (root, rung) = (3f64.sqrt(), n / 10 * 2);
        assert_close(pair(&engine, 0, 1).resistance, (root - 1.0) / weight);
        let across = pair(&engine, rung, rung + 1);
        assert_close(across.resistance, 1.0 / root / weight);
        assert_close(across.hitting_time, across.reverse_hitting_time);
    }
}

#[test]
fn on_a_deep_tree_a_step_towards_the_root_takes_twice_the_edges_behind_it() {
    for (n, weight) in SIZES_AND_WEIGHTS {
        // A spine with a tooth on every node.
        let parent = |node: usize| if node % 2 == 1 { node - 1 } else { node - 2 };
        let engine = analyse(both_ways((1..n).map(|it| (parent(it), it, weight))));
        for node in [1, 2, n / 6 * 2, n / 6 * 2 + 1, (n - 5) / 2 * 2] {
            let behind = if node % 2 == 1 { 0 } else { n - 1 - node };
            let up = pair(&engine, node, parent(node));
            assert_close(up.hitting_time, (2 * behind + 1) as f64);
            assert_close(up.resistance, 1.0 / weight);
        }
    }
}

#[test]
fn cutting_an_arc_of_a_long_ring_changes_k_as_analysing_again_does() {
    let (n, weight) = (40_000, 0.45);
    let ring = both_ways((0..n).map(|it| (it, (it + 1) % n, weight)));
    let without = analyse(ring.without_arc(0, 1)).kemeny(&unwatched()).unwrap().value;
    let engine = analyse(ring);
    assert!(engine.precise(0, &unwatched()).unwrap().is_some());
    let found = engine.arcs(&unwatched()).unwrap();
    found
        .arcs
        .iter()
        .for_each(|arc| assert_close(found.kemeny + arc.kemeny_change.unwrap(), without));
}

#[test]
fn the_times_from_the_end_of_a_long_ladder_are_those_of_grounding_each_target() {
    let n = 40_000;
    let rails = (2..n).map(|it| (it - 2, it, 0.3));
    let engine = analyse(both_ways(rails.chain((0..n / 2).map(|it| (2 * it, 2 * it + 1, 0.7)))));
    for other in engine.near(0, usize::MAX, &unwatched()).unwrap() {
        if [1, 2, 99, 200, 401, 3000, n - 1].contains(&other.node) {
            let direct = engine.factoriser().pairs(&[(0, other.node)], &unwatched()).unwrap()[0];
            assert_close(other.pair.hitting_time, direct.hitting_time);
        }
    }
}
