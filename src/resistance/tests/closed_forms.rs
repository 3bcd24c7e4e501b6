//! Graphs whose answers are known by hand.

use super::*;

#[test]
fn every_pair_on_a_directed_cycle_is_one_ohm_apart() {
    for n in [2, 3, 12, 5000] {
        let engine = analyse(Graph::from_arcs((0..n).map(|node| (node, (node + 1) % n, 1.0))));
        let (indices, size) = (engine.indices(&unwatched()).unwrap(), n as f64);
        assert_close(indices.kirchhoff.value, size * (size - 1.0) / 2.0);
        assert_close(indices.kemeny.value, (size - 1.0) / 2.0);
        assert_close(indices.mean_resistance.value, 1.0);
        let neighbours = pair(&engine, n - 1, 0);
        assert_close(neighbours.hitting_time, 1.0);
        assert_close(neighbours.reverse_hitting_time, size - 1.0);
        assert_close(neighbours.escape_probability.unwrap(), 1.0);
        let ranking = engine.ranking(&unwatched()).unwrap();
        assert_eq!(
            (ranking.order.to_vec(), ranking.excess.iter().sum::<f64>()),
            (everyone(&engine), 0.0)
        );
    }
}

#[test]
fn resistances_add_along_a_path() {
    for n in [4, 101, 100_000] {
        let engine = analyse(both_ways((1..n).map(|node| (node - 1, node, 0.5))));
        let size = n as f64;
        assert_close(
            engine.indices(&unwatched()).unwrap().kirchhoff.value,
            (size.powi(3) - size) / 3.0,
        );
        assert_eq!(engine.ranking(&unwatched()).unwrap().order[0], (n - 1) / 2);
        assert_close(pair(&engine, 0, n - 1).resistance, 2.0 * (size - 1.0));
        let at_the_end = pair(&engine, n - 2, n - 3);
        assert_close(at_the_end.resistance, 2.0);
        assert_close(at_the_end.hitting_time, 3.0);
    }
}

#[test]
fn a_complete_digraph_has_resistance_two_over_n() {
    for n in [3, 70] {
        let engine = analyse(both_ways((0..n).flat_map(|a| (0..a).map(move |b| (a, b, 1.0)))));
        let (indices, size) = (engine.indices(&unwatched()).unwrap(), n as f64);
        assert_close(indices.mean_resistance.value, 2.0 / size);
        assert_close(indices.kemeny.value, (size - 1.0).powi(2) / size);
        assert_close(indices.multiplicative_kirchhoff.value, (size - 1.0).powi(3));
        assert_close(pair(&engine, 1, 2).hitting_time, size - 1.0);
    }
}

#[test]
fn a_star_with_a_huge_hub_is_quick_and_exact() {
    let leaves = 200_000;
    let engine = analyse(both_ways((1..=leaves).map(|leaf| (0, leaf, 1.0))));
    assert_close(engine.indices(&unwatched()).unwrap().kirchhoff.value, (leaves as f64).powi(2));
    assert_close(pair(&engine, 7, 0).hitting_time, 1.0);
}

#[test]
fn a_node_is_no_distance_from_itself() {
    let same = pair(&analyse(Graph::from_arcs(random_arcs(5, 1.0, 0))), 3, 3);
    assert_eq!((same.resistance, same.hitting_time, same.escape_probability), (0.0, 0.0, None));
}
