//! The 1e-9 promise, on graphs where the plain formulas lose most of their digits.

use super::*;

fn hard_graphs() -> impl Iterator<Item = (Careful, std::sync::Arc<Engine>)> {
    hard_cases().map(|case| (Careful::of(&case), case.engine()))
}

#[test]
fn the_ranking_and_the_indices_keep_their_digits() {
    for (careful, engine) in hard_graphs() {
        let (ranking, nodes) = (engine.ranking(&unwatched()).unwrap(), everyone(&engine));
        for &node in &nodes {
            assert_close(engine.stationary()[node], careful.stationary[node]);
            assert_close(ranking.resistance[node], careful.value(Objective::Resistance, &[node]));
        }
        // Across a faint link no arithmetic in f64 tells which of two nodes is the best, so the
        // excesses must be right for one of the nodes that tie for first place.
        let is_measured_from = |&best: &usize| {
            let green = careful.green(&[best]);
            nodes.iter().all(|&node| {
                let scale = nodes.len() as f64 * green[(node, node)];
                let excess =
                    scale - (green.row(node).transpose() + green.column(node)).dot(&careful.demand);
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
        let indices = engine.indices(&unwatched()).unwrap();
        assert_close(indices.kemeny.value, careful.kemeny());
        let (mut total, mut pairs) = (0.0, 0.0);
        for &j in &nodes {
            let green = careful.green(&[j]);
            for i in 0..j {
                total += careful.demand[i] * careful.demand[j] * green[(i, i)];
                pairs += careful.demand[i] * careful.demand[j];
            }
        }
        assert_close(indices.kirchhoff.value, total);
        assert_close(indices.mean_resistance.value, if pairs > 0.0 { total / pairs } else { 0.0 });
    }
}

#[test]
fn the_time_to_every_single_node_keeps_its_digits() {
    for (careful, engine) in hard_graphs() {
        let singles = engine.singles(Objective::Hitting, &unwatched()).unwrap();
        for node in everyone(&engine) {
            assert_close(singles.values[node], careful.value(Objective::Hitting, &[node]));
        }
        let is_no_worse =
            |&a: &usize, &b: &usize| singles.values[a] <= singles.values[b] * (1.0 + 2e-9);
        assert!(singles.order.is_sorted_by(is_no_worse));
    }
}

#[test]
fn with_teleport_the_stationary_distribution_is_pagerank() {
    for case in hard_cases().filter(|case| case.teleport == Some(0.15)) {
        let (graph, size) = (&case.graph, case.graph.node_count());
        let mut rank = vec![1.0 / size as f64; size];
        for _ in 0..400 {
            let dangling: f64 =
                (0..size).filter(|&it| graph.out_degree(it) == 0.0).map(|it| rank[it]).sum();
            let mut next = vec![(0.15 + 0.85 * dangling) / size as f64; size];
            for (source, target, weight) in graph.arcs() {
                next[target] += 0.85 * rank[source] * weight / graph.out_degree(source);
            }
            rank = next;
        }
        case.engine()
            .stationary()
            .iter()
            .zip(rank)
            .for_each(|(&got, want)| assert_close(got, want));
    }
}

#[test]
fn a_group_has_the_same_numbers_from_its_own_factors_as_from_a_busy_node() {
    for (seed, case) in hard_cases().enumerate() {
        let (careful, size) = (Careful::of(&case), case.graph.node_count());
        let members = Dice::new(seed as u64).distinct(1 + seed % 4, size);
        let factoriser = case.factoriser(MemoryLimit::Free).unwrap();
        let own = Engine::grounded_at(&factoriser, &members, &unwatched()).unwrap();
        let (green, times) = (careful.green(&members), careful.hitting_times(&members));
        for engine in [&own, &*case.engine()] {
            let group = engine.group(&members, None, &unwatched()).unwrap();
            assert_close(group.resistance.value, careful.value(Objective::Resistance, &members));
            for node in 0..size {
                assert_close(group.node_resistance[node], green[(node, node)]);
                assert_close(group.hitting_time[node], times[node]);
            }
        }
        assert_close(own.kemeny(&unwatched()).unwrap().value, careful.kemeny());
    }
}

/// Two triangles that tie for first place to 28 digits, and three pairs, on a ring of faint arcs.
#[test]
fn nodes_across_a_faint_link_stand_beside_their_own_best() {
    let triangle = |at: usize, strong: f64| {
        [(0, 1, strong), (1, 2, 1.0), (2, 0, 1.0), (1, 0, 2.0), (0, 2, 1.0)]
            .map(|(a, b, w)| (at + a, at + b, w))
    };
    let pairs = [6, 8, 10].into_iter().flat_map(|at| [(at, at + 1, 1.0), (at + 1, at, 1.5)]);
    let ring = [(0, 3, 1e-29), (3, 6, 3e-29), (6, 8, 4e-24), (8, 10, 1e-24), (10, 0, 3e-26)];
    let graph = Graph::from_arcs(
        triangle(0, 1.7).into_iter().chain(triangle(3, 0.4)).chain(pairs).chain(ring),
    );
    let careful = Careful::new(&graph);
    let ranking = analyse(graph).ranking(&unwatched()).unwrap();
    for place in [0..3, 3..6] {
        let best: Vec<usize> = place.clone().filter(|&node| ranking.excess[node] == 0.0).collect();
        assert_eq!(best.len(), 1);
        assert!(ranking.order[..2].contains(&best[0]));
        let green = careful.green(&best);
        for node in place {
            let scale = 12.0 * green[(node, node)];
            let excess = scale - green.row(node).sum() - green.column(node).sum();
            assert!((ranking.excess[node] - excess).abs() <= 1e-9 * scale);
        }
    }
}

#[test]
fn every_pair_keeps_its_digits_alone_and_in_a_matrix() {
    for (careful, engine) in hard_graphs() {
        let nodes = everyone(&engine);
        let [omega, hitting] =
            [Measure::Resistance, Measure::Hitting].map(|measure| whole_matrix(&engine, measure));
        for &target in &nodes {
            let (green, times) = (careful.green(&[target]), careful.hitting_times(&[target]));
            let pairs = engine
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
    for (careful, engine) in hard_graphs() {
        // vol·C_jj is the time from the stationary distribution to j, and 2·C_ij = C_ii + C_jj − Ω(i,j).
        let nodes = everyone(&engine);
        let own: Vec<f64> = nodes
            .iter()
            .map(|&j| careful.stationary.dot(&careful.hitting_times(&[j])) / careful.volume)
            .collect();
        let affinity = whole_matrix(&engine, Measure::Affinity);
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
    for (seed, (careful, engine)) in hard_graphs().enumerate() {
        let size = engine.graph().node_count();
        let nodes = Dice::new(seed as u64).distinct(size, size);
        for objective in Objective::ALL {
            let exact: Vec<_> = (1..size)
                .map(|count| &nodes[..count])
                .map(|set| (careful.value(objective, set), careful.gains(objective, set)))
                .collect();
            for tracking in [Tracking::Value(objective), Tracking::Gains(objective)] {
                let mut set = Grounded::new(&engine, &nodes[..1], tracking, &unwatched()).unwrap();
                for (count, (value, gains)) in (1..).zip(&exact) {
                    assert_close(set.value().unwrap().value, *value);
                    assert!(set.value_floor() <= *value);
                    if tracking == Tracking::Gains(objective) {
                        assert!(
                            set.gains().iter().all(|gain| gain.ceiling >= gains[gain.node]),
                            "{seed}"
                        );
                    } else if count % 3 == 0 {
                        let members = &nodes[..count];
                        assert_close(
                            set.resistance().unwrap().value,
                            careful.value(Objective::Resistance, members),
                        );
                        let shares = set
                            .shares(&unwatched())
                            .unwrap()
                            .into_iter()
                            .zip(careful.shares(members));
                        assert!(shares.into_iter().all(|(got, want)| (got - want).abs() <= 1e-9));
                    }
                    let (larger, gain) = set.with(nodes[count], &unwatched()).unwrap();
                    assert_close(gain, gains[nodes[count]]);
                    set = larger;
                }
                assert_eq!([set.value(), set.resistance()].map(|it| it.unwrap().value), [0.0; 2]);
            }
        }
    }
}

#[test]
fn the_unit_of_the_weights_does_not_matter() {
    let arcs = random_arcs(30, 2.0, 9);
    let indices = |unit: f64| {
        let engine = analyse(Graph::from_arcs(
            arcs.iter().map(|&(source, target, weight)| (source, target, weight * unit)),
        ));
        let set =
            Grounded::new(&engine, &[4], Tracking::Gains(Objective::Resistance), &unwatched())
                .unwrap();
        (engine.indices(&unwatched()).unwrap(), set.gain(9).value)
    };
    let (plain, plain_gain) = indices(1.0);
    for unit in [1e-280, 1e280] {
        let (scaled, gain) = indices(unit);
        assert_close(scaled.kirchhoff.value * unit, plain.kirchhoff.value);
        assert_close(scaled.kemeny.value, plain.kemeny.value);
        assert_close(gain * unit, plain_gain);
    }
}
