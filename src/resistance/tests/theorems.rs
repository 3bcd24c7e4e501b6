//! The paper's formulas and theorems, on seeded random digraphs.

use nalgebra::DVector;

use super::*;

#[test]
fn pairs_nodes_and_indices_match_the_papers_dense_formulas() {
    for graph in mild_graphs() {
        let (paper, n) = (Paper::new(&graph), graph.node_count());
        let engine = analyse(graph);
        let ranking = engine.ranking(&unwatched()).unwrap();
        let (mut kirchhoff, mut multiplicative) = (0.0, 0.0);
        for i in 0..n {
            assert_close(engine.stationary()[i], paper.stationary[i]);
            assert_close(ranking.resistance[i], (0..n).map(|j| paper.resistance(i, j)).sum());
            // Ω(i) is the trace of the inverse grounded at i.
            assert_close(ranking.resistance[i], paper.group_resistance(&[i]));
            for j in 0..i {
                kirchhoff += paper.resistance(i, j);
                multiplicative += paper.volume.powi(2)
                    * paper.stationary[i]
                    * paper.stationary[j]
                    * paper.resistance(i, j);
            }
            let (j, got) = ((i + 1) % n, pair(&engine, i, (i + 1) % n));
            assert_close(got.resistance, paper.resistance(i, j));
            assert_close(got.hitting_time, paper.hitting_time(i, j));
            assert_close(
                paper.volume * got.resistance,
                paper.hitting_time(i, j) + paper.hitting_time(j, i),
            );
        }
        assert!(
            ranking.order.is_sorted_by(
                |&a, &b| ranking.resistance[a] <= ranking.resistance[b] * (1.0 + 1e-8)
            )
        );
        let indices = engine.indices(&unwatched()).unwrap();
        assert_close(indices.kirchhoff.value, kirchhoff);
        assert_close(indices.multiplicative_kirchhoff.value, multiplicative);
        assert_close(
            indices.kemeny.value,
            (0..n).map(|j| paper.stationary[j] * paper.hitting_time(0, j)).sum(),
        );
    }
}

#[test]
fn resistance_is_a_metric() {
    for graph in mild_graphs() {
        let omega = whole_matrix(&analyse(graph), Measure::Resistance);
        assert_matrices_close(&omega, &omega.transpose());
        for (i, j) in (0..omega.nrows()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            assert_eq!(omega[(i, j)] > 0.0, i != j);
            assert!(omega[(i, j)] <= (omega.column(i) + omega.column(j)).min() * (1.0 + 1e-9));
        }
    }
}

#[test]
fn a_symmetric_graph_has_the_classical_resistance() {
    for seed in 0..10 {
        let graph = both_ways(random_arcs(20, 2.0, seed));
        let mut laplacian = DMatrix::<f64>::zeros(20, 20);
        for (source, target, weight) in graph.arcs() {
            laplacian[(source, source)] += weight;
            laplacian[(source, target)] -= weight;
        }
        // The voltage between two nodes when one ampere flows between them.
        let current = DVector::from_fn(20, |node, _| f64::from(node == 3) - f64::from(node == 11));
        let voltage = laplacian.add_scalar(1.0).lu().solve(&current).unwrap();
        let engine = analyse(graph);
        assert_close(pair(&engine, 3, 11).resistance, voltage[3] - voltage[11]);
        assert_matrices_close(&whole_matrix(&engine, Measure::Laplacian), &laplacian);
    }
}

#[test]
fn group_resistance_falls_and_is_supermodular() {
    for (seed, graph) in mild_graphs().enumerate().skip(4) {
        let (paper, nodes) =
            (Paper::new(&graph), Dice::new(seed as u64).distinct(4, graph.node_count()));
        let engine = analyse(graph);
        let omega =
            |members: &[usize]| engine.group(members, None, &unwatched()).unwrap().resistance.value;
        assert_close(omega(&nodes), paper.group_resistance(&nodes));
        let (early, late) =
            (omega(&nodes[1..2]) - omega(&nodes[..2]), omega(&nodes[1..]) - omega(&nodes));
        assert!(0.0 < late && late <= early * (1.0 + 1e-9));
        assert_eq!(omega(&everyone(&engine)), 0.0);
    }
}

#[test]
fn the_laplacians_and_the_pseudoinverse_obey_their_identities() {
    for graph in mild_graphs() {
        let (paper, n) = (Paper::new(&graph), graph.node_count());
        let engine = analyse(graph);
        let [l, inverse, normalised, omega, commute] = [
            Measure::Laplacian,
            Measure::Pseudoinverse,
            Measure::NormalizedLaplacian,
            Measure::Resistance,
            Measure::Commute,
        ]
        .map(|measure| whole_matrix(&engine, measure));
        assert_matrices_close(&l, &paper.laplacian);
        for matrix in [&l, &inverse] {
            assert!(
                matrix.row_sum().amax().max(matrix.column_sum().amax()) <= 1e-9 * matrix.amax()
            );
        }
        // The four conditions of Moore and Penrose.
        assert_matrices_close(&(&l * &inverse * &l), &l);
        assert_matrices_close(&(&inverse * &l * &inverse), &inverse);
        assert_matrices_close(&(&l * &inverse).transpose(), &(&l * &inverse));
        assert_matrices_close(&(&inverse * &l).transpose(), &(&inverse * &l));

        let from_inverse = DMatrix::from_fn(n, n, |i, j| {
            inverse[(i, i)] + inverse[(j, j)] - inverse[(i, j)] - inverse[(j, i)]
        });
        assert_matrices_close(&omega, &from_inverse);
        assert_matrices_close(&commute, &(paper.volume * omega));
        let indices = engine.indices(&unwatched()).unwrap();
        assert_close(indices.kirchhoff.value, n as f64 * inverse.trace());
        // √π spans both null spaces of the normalised Laplacian, and K is the trace of its pseudoinverse.
        let roots = paper.stationary.map(f64::sqrt);
        assert_close(
            indices.kemeny.value,
            (normalised + &roots * roots.transpose()).try_inverse().unwrap().trace() - 1.0,
        );
    }
}

#[test]
fn with_teleport_the_laplacian_is_that_of_the_dense_chain() {
    for case in hard_cases().filter(|case| case.teleport == Some(0.15)) {
        let (careful, size) = (Careful::of(&case), case.graph.node_count());
        let walk = DMatrix::identity(size, size) - transitions(&case);
        let laplacian = careful.volume * DMatrix::from_diagonal(&careful.stationary) * walk;
        assert_matrices_close(&whole_matrix(&case.engine(), Measure::Laplacian), &laplacian);
    }
}

#[test]
fn voltages_are_harmonic_and_give_the_escape_probability() {
    for (seed, graph) in mild_graphs().enumerate().skip(2) {
        let (paper, nodes) =
            (Paper::new(&graph), Dice::new(seed as u64).distinct(3, graph.node_count()));
        let (source, members) = (nodes[0], &nodes[1..]);
        let group = analyse(graph).group(members, Some(source), &unwatched()).unwrap();
        let voltage = DVector::from_vec(group.voltage.unwrap());
        let averaged = &paper.transitions * &voltage;
        for node in (0..voltage.len()).filter(|node| !nodes.contains(node)) {
            assert_close(voltage[node], averaged[node]);
        }
        assert_eq!(
            (voltage[source], voltage[members[0]], group.escape_probability[members[0]]),
            (1.0, 0.0, None)
        );
        assert_close(group.escape_probability[source].unwrap(), 1.0 - averaged[source]);
        assert_close(group.commute_time[source], paper.volume * group.node_resistance[source]);
    }
}

#[test]
fn a_simulated_walk_agrees_with_hitting_times_and_escape_probabilities() {
    let engine = analyse(Graph::from_arcs(random_arcs(7, 1.0, 5)));
    let (graph, mut dice, walks) = (engine.graph(), Dice::new(1), 40_000);
    for (source, ground) in [(0, vec![4]), (4, vec![0]), (2, vec![1, 6])] {
        let (mut steps, mut squares, mut escapes) = (0.0, 0.0, 0.0);
        for _ in 0..walks {
            let (mut here, mut length, mut returned) = (source, 0.0, false);
            while !ground.contains(&here) {
                let mut roll = dice.unit() * graph.out_degree(here);
                let taken = graph.arcs_from(here).find(|&(_, weight)| {
                    roll -= weight;
                    roll < 0.0
                });
                here = taken.unwrap().0;
                length += 1.0;
                returned |= here == source;
            }
            steps += length;
            squares += length * length;
            escapes += f64::from(!returned);
        }
        let (group, walks) = (engine.group(&ground, None, &unwatched()).unwrap(), f64::from(walks));
        let (time, escape) =
            (group.hitting_time[source], group.escape_probability[source].unwrap());
        // Within four standard errors.
        assert!(
            (steps / walks - time).abs()
                <= 4.0 * ((squares / walks - (steps / walks).powi(2)) / walks).sqrt()
        );
        assert!(
            (escapes / walks - escape).abs()
                <= 4.0 * (escape * (1.0 - escape) / walks).sqrt() + 1e-12
        );
        if let [target] = ground[..] {
            assert_close(pair(&engine, source, target).hitting_time, time);
            assert_close(pair(&engine, source, target).escape_probability.unwrap(), escape);
        }
    }
}
