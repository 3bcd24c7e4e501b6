//! The 1e-9 promise, on graphs where the plain formulas lose most of their digits.

use super::*;

fn hard_graphs() -> impl Iterator<Item = (Careful, std::sync::Arc<Analysis>)> {
    (0..120)
        .map(|seed| hard_graph(5 + seed as usize % 31, seed))
        .map(|graph| (Careful::new(&graph), analyse(graph)))
}

#[test]
fn the_ranking_and_the_indices_keep_their_digits() {
    for (careful, analysis) in hard_graphs() {
        let (ranking, nodes) = (analysis.ranking(&unwatched()).unwrap(), everyone(&analysis));
        for &node in &nodes {
            assert_close(analysis.stationary()[node], careful.stationary[node]);
            assert_close(ranking.resistance[node], careful.green(&[node]).trace());
        }
        // Across a faint link no arithmetic in f64 tells which of two nodes is the best, so the
        // excesses must be right for one of the nodes that tie for first place.
        let is_measured_from = |&best: &usize| {
            let green = careful.green(&[best]);
            nodes.iter().all(|&node| {
                let scale = nodes.len() as f64 * green[(node, node)];
                let excess = scale - green.row(node).sum() - green.column(node).sum();
                (ranking.excess[node] - excess).abs() <= 1e-9 * scale
            })
        };
        assert!(
            ranking
                .order
                .iter()
                .take_while(|&&node| ranking.excess[node] == 0.0)
                .any(is_measured_from)
        );
        let kemeny = nodes
            .iter()
            .map(|&target| careful.stationary[target] * careful.hitting_times(&[target])[0])
            .sum();
        assert_close(analysis.indices(&unwatched()).unwrap().kemeny, kemeny);
    }
}

#[test]
fn every_pair_keeps_its_digits_alone_and_in_a_matrix() {
    for (careful, analysis) in hard_graphs() {
        let nodes = everyone(&analysis);
        let [omega, hitting] =
            [Measure::Resistance, Measure::Hitting].map(|measure| whole_matrix(&analysis, measure));
        for &target in &nodes {
            let (green, times) = (careful.green(&[target]), careful.hitting_times(&[target]));
            let pairs = analysis
                .pairs(
                    &nodes.iter().map(|&source| (source, target)).collect::<Vec<_>>(),
                    &unwatched(),
                )
                .unwrap();
            for (source, pair) in pairs.iter().enumerate() {
                assert_close(pair.resistance, green[(source, source)]);
                assert_close(pair.hitting_time, times[source]);
                assert_close(omega[(source, target)], green[(source, source)]);
                assert_close(hitting[(source, target)], times[source]);
            }
        }
    }
}

#[test]
fn the_affinity_keeps_its_digits() {
    for (careful, analysis) in hard_graphs() {
        // vol·C_jj is the time from the stationary distribution to j, and 2·C_ij = C_ii + C_jj − Ω(i,j).
        let nodes = everyone(&analysis);
        let own: Vec<f64> = nodes
            .iter()
            .map(|&j| careful.stationary.dot(&careful.hitting_times(&[j])) / careful.volume)
            .collect();
        let affinity = whole_matrix(&analysis, Measure::Affinity);
        for &j in &nodes {
            let green = careful.green(&[j]);
            // This formula itself cancels between nodes of very different sizes.
            for &i in nodes.iter().filter(|&&i| own[i].max(own[j]) < 1e8 * own[i].min(own[j])) {
                let want = (own[i] + own[j] - green[(i, i)]) / 2.0 / own[i].sqrt() / own[j].sqrt();
                assert!(
                    (affinity[(i, j)] - want).abs() <= 1e-9,
                    "{} is not {want}",
                    affinity[(i, j)]
                );
            }
        }
    }
}

#[test]
fn any_sequence_of_nodes_keeps_its_digits_as_it_is_grounded() {
    for (seed, (careful, analysis)) in hard_graphs().enumerate() {
        let size = analysis.graph().node_count();
        let nodes = Dice::new(seed as u64).distinct(size, size);
        for tracking in [Tracking::Resistance, Tracking::Gains] {
            let mut set = Grounded::new(&analysis, &nodes[..1], tracking, &unwatched()).unwrap();
            for count in 1..size {
                let (exact, gains) =
                    (careful.green(&nodes[..count]).trace(), careful.gains(&nodes[..count]));
                assert_close(set.resistance().unwrap(), exact);
                assert!(set.resistance_floor() <= exact);
                assert!(
                    tracking == Tracking::Resistance
                        || set.gains().iter().all(|gain| gain.ceiling() >= gains[gain.node])
                );
                let (larger, gain) = set.with(nodes[count], &unwatched()).unwrap();
                assert_close(gain, gains[nodes[count]]);
                set = larger;
            }
            assert_eq!(set.resistance(), Ok(0.0));
        }
    }
}

#[test]
fn the_unit_of_the_weights_does_not_matter() {
    let arcs = random_arcs(30, 2.0, 9);
    let indices = |unit: f64| {
        let analysis = analyse(Graph::from_arcs(
            arcs.iter().map(|&(source, target, weight)| (source, target, weight * unit)),
        ));
        let set = Grounded::new(&analysis, &[4], Tracking::Gains, &unwatched()).unwrap();
        (analysis.indices(&unwatched()).unwrap(), set.gain(9).value)
    };
    let (plain, plain_gain) = indices(1.0);
    for unit in [1e-280, 1e280] {
        let (scaled, gain) = indices(unit);
        assert_close(scaled.kirchhoff * unit, plain.kirchhoff);
        assert_close(scaled.kemeny, plain.kemeny);
        assert_close(gain * unit, plain_gain);
    }
}
