//! Estimates against the exact engine, on walks that mix fast and on walks that are slow in every way.

use super::*;
use crate::resistance::testing::mixing_walks::*;

/// How many true values lie within three error bars, beside what is promised of a solve.
#[derive(Default)]
struct Coverage {
    inside: usize,
    all: usize,
}

impl Coverage {
    fn add(&mut self, estimate: f64, error: f64, truth: f64, scale: f64) {
        self.inside += usize::from((estimate - truth).abs() <= 3.0 * error + 1e-6 * scale);
        self.all += 1;
    }

    fn share(&self) -> f64 {
        self.inside as f64 / self.all as f64
    }
}

#[test]
fn the_true_values_lie_within_three_error_bars_on_every_kind_of_graph() {
    for (name, kind) in KINDS {
        let [mut of_nodes, mut of_indices] = [(); 2].map(|()| Coverage::default());
        for seed in 0..20 {
            let (case, progress) = (case(kind, seed), unwatched());
            let (exact, sampled) = (case.engine(), estimate(&case, seed).unwrap());
            let (truth, ranking) =
                (exact.ranking(&progress).unwrap(), sampled.ranking(&progress).unwrap());
            let [true_hubs, hubs] =
                [&exact, &sampled].map(|it| it.singles(Objective::Hitting, &progress).unwrap());
            assert!(ranking.excess.each().filter(|it| !it.is_exact()).count() > SIZE / 2);
            for node in 0..SIZE {
                assert_solved(sampled.stationary()[node], exact.stationary()[node]);
                let (error, scale) = (ranking.excess.at(node).error, truth.resistance[node]);
                of_nodes.add(
                    ranking.resistance[node],
                    ranking.resistance.at(node).error,
                    scale,
                    scale,
                );
                of_nodes.add(ranking.excess[node], error, truth.excess[node], truth.excess[node]);
                of_nodes.add(
                    hubs.values[node],
                    hubs.values.at(node).error,
                    true_hubs.values[node],
                    true_hubs.values[node],
                );
            }
            // Leaders that are closer than a solve can tell may change places.
            let tie = 1e-6 * truth.excess[truth.order[SIZE / 2]];
            let is_in_place = |it: usize| {
                (truth.excess[ranking.order[it]] - truth.excess[truth.order[it]]).abs() <= tie
            };
            assert!(ranking.leaders_in_doubt || (0..10).all(is_in_place), "{name} {seed}");

            let (got, want) =
                (sampled.indices(&progress).unwrap(), exact.indices(&progress).unwrap());
            for (got, want) in [(got.kirchhoff, want.kirchhoff), (got.kemeny, want.kemeny)] {
                of_indices.add(got.value, got.error, want.value, want.value);
            }
            assert!(
                name != "fast"
                    || (got.kemeny.error < 0.01 * got.kemeny.value && ranking.usual_error < 0.025)
            );
        }
        let shares = [of_nodes.share(), of_indices.share()];
        println!(
            "{name}: {shares:.4?} of the nodes' values and of the indices are within three bars"
        );
        assert!(shares.iter().all(|&share| share >= 0.95), "{name}: {shares:?}");
    }
}

#[test]
fn what_needs_only_solves_is_within_a_millionth() {
    for (seed, (_, kind)) in (0..).zip(KINDS.iter().chain(&KINDS).chain(&KINDS)) {
        let (case, progress) = (case(*kind, seed), unwatched());
        let nodes = Dice::new(seed).distinct(12, SIZE);
        let pairs: Vec<_> =
            nodes.iter().flat_map(|&it| [(it, nodes[0]), (it, (it + 1) % SIZE)]).collect();
        let [exact, sampled] = [case.engine(), estimate(&case, seed).unwrap()].map(|engine| {
            let pairs = engine.pairs(&pairs, &progress).unwrap().into_iter();
            let group = engine.group(&nodes[..3], Some(nodes[3]), &progress).unwrap();
            let times = pairs.flat_map(|pair| [pair.hitting_time, pair.reverse_hitting_time]);
            times.chain(group.hitting_time).chain(group.voltage.unwrap()).collect::<Vec<_>>()
        });
        sampled.into_iter().zip(exact).for_each(|(got, want)| assert_solved(got, want));
    }
}

#[test]
fn a_walk_too_slow_to_trust_is_refused() {
    let mut dice = Dice::new(0);
    let mut arcs = [knot(0..300, &mut dice, |_| 1.0), knot(300..SIZE, &mut dice, |_| 1.0)].concat();
    arcs.extend([(0, 300, 1e-14), (301, 1, 3e-14)]);
    assert_eq!(estimate(&Case::plain(Graph::from_arcs(arcs)), 0).unwrap_err(), Error::Unsettled);
}

#[test]
fn a_seed_gives_the_same_estimate_on_any_number_of_threads() {
    let numbers = |threads: usize, seed: u64| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let engine = estimate(&case(deep_pockets, 0), seed).unwrap();
            engine.ranking(&unwatched()).unwrap().resistance.to_vec()
        })
    };
    assert_eq!(numbers(1, 7), numbers(5, 7));
    assert_ne!(numbers(1, 7), numbers(1, 8));
}
