//! Estimates against the exact engine, on walks that mix fast and on walks that are slow in every way.

use super::*;
use crate::estimate::Estimate;
use crate::resistance::testing::mixing_walks::*;

/// The errors of estimates, each in units of its own error bar.
#[derive(Default)]
struct Deviations(Vec<f64>);

impl Deviations {
    /// A bar within what solving promises is not judged: the value must then be as accurate as a solve.
    fn add(&mut self, estimate: Estimate, truth: f64, scale: f64) {
        if estimate.error > 1e-8 * scale {
            self.0.push((estimate.value - truth) / estimate.error);
        } else {
            assert!((estimate.value - truth).abs() <= 1e-6 * scale, "{estimate:?} is not {truth}");
        }
    }

    /// Their root mean square, which is 1 for honest bars. Bias raises it, and wide bars lower it.
    fn spread(&self) -> f64 {
        (self.0.iter().map(|it| it * it).sum::<f64>() / self.0.len() as f64).sqrt()
    }

    fn share_within(&self, bars: f64) -> f64 {
        self.0.iter().filter(|it| it.abs() <= bars).count() as f64 / self.0.len() as f64
    }
}

#[test]
fn the_error_bars_are_neither_too_narrow_nor_too_wide_on_any_kind_of_graph() {
    for (name, kind) in KINDS {
        let [mut excesses, mut times, mut indices] = [(); 3].map(|()| Deviations::default());
        for graph in 0..6 {
            let (case, progress) = (case(kind, graph), unwatched());
            let exact = case.engine();
            let (truth, want) =
                (exact.ranking(&progress).unwrap(), exact.indices(&progress).unwrap());
            let true_times = exact.singles(Objective::Hitting, &progress).unwrap().values;
            let from_best = exact.row(Measure::Resistance, truth.order[0], &progress).unwrap();
            for seed in 5 * graph..5 * graph + 5 {
                let sampled = estimate(&case, seed).unwrap();
                let got = sampled.indices(&progress).unwrap();
                indices.add(got.kirchhoff, want.kirchhoff.value, want.kirchhoff.value);
                indices.add(got.kemeny, want.kemeny.value, want.kemeny.value);

                let ranking = sampled.ranking(&progress).unwrap();
                let hubs = sampled.singles(Objective::Hitting, &progress).unwrap();
                for node in 0..SIZE {
                    assert_solved(sampled.stationary()[node], exact.stationary()[node]);

                    excesses.add(
                        ranking.excess.at(node),
                        truth.excess[node],
                        SIZE as f64 * from_best[node],
                    );
                    times.add(hubs.values.at(node), true_times[node], true_times[node]);
                }
                // Leaders that are closer than a solve can tell may change places.
                let is_in_place = |place: usize| {
                    let (got, want) = (ranking.order[place], truth.order[place]);
                    let resolution = 1e-8 * SIZE as f64 * from_best[got].max(from_best[want]);
                    (truth.excess[got] - truth.excess[want]).abs() <= resolution
                };
                assert!((0..10).all(is_in_place), "{name} {seed}");
                // Wide weights make hundreds of small pockets, which widen the nodes' bars to about 3%.
                let is_narrow = ranking.usual_error < 0.025 || name == "wide weights";
                assert!(is_narrow && got.kemeny.error < 0.01 * got.kemeny.value, "{name} {seed}");
            }
        }
        // There are thousands of nodes' values, but only 60 indices.
        for (what, deviations, allowed) in [
            ("excess", excesses, 0.8..1.2),
            ("time", times, 0.8..1.2),
            ("index", indices, 0.65..1.4),
        ] {
            let (spread, inside) = (deviations.spread(), deviations.share_within(3.0));
            println!(
                "{name}, {what}: spread {spread:.2}, {inside:.3} of {} within three bars",
                deviations.0.len()
            );
            assert!(
                allowed.contains(&spread) && inside >= 0.95,
                "{name}, {what}: {spread}, {inside}"
            );
        }
    }
}

#[test]
fn where_all_nodes_nearly_tie_the_first_rows_are_solved_and_allow_for_a_better_one() {
    let mut dice = Dice::new(0);
    let offsets = [1, 7, 61, 133, 290, 417, 733, 1051, 1499, 2003];
    let arcs = (0..3000)
        .flat_map(|node| offsets.map(|it| (node, (node + it) % 3000, 1.0 + 1e-3 * dice.unit())));
    let case = Case::plain(Graph::from_arcs(arcs.collect::<Vec<_>>()));
    let sampled = estimate(&case, 0).unwrap();
    let (truth, ranking) =
        (case.engine().ranking(&unwatched()).unwrap(), sampled.ranking(&unwatched()).unwrap());
    assert!(
        ranking.leaders_in_doubt && ranking.order.is_sorted_by_key(|&node| ranking.excess[node])
    );
    for &node in &ranking.order[..10] {
        let excess = ranking.excess.at(node);
        assert_eq!(
            ranking.resistance.at(node).error,
            ranking.resistance.at(ranking.order[0]).error
        );
        assert!((excess.lowest()..=excess.highest()).contains(&truth.excess[node]));
    }
}

#[test]
fn the_smallest_chances_of_ending_at_each_target_are_within_a_millionth() {
    for (seed, (name, kind)) in (0..).zip(KINDS) {
        let (case, progress) = (case(kind, 3 * seed), unwatched());
        let targets = [vec![0], vec![310], vec![SIZE - 1]];
        let [exact, sampled] = [Effort::default(), forced_sampling(seed)].map(|effort| {
            let absorber =
                Absorber::new(case.walk().unwrap(), &targets, effort, &progress).unwrap();
            let found = absorber.absorb(&[1.0; SIZE], 3, &progress).unwrap();
            [found.chances.concat(), found.shares, found.time.into_iter().flatten().collect()]
                .concat()
        });
        assert!(name != "trajectory" || exact.iter().any(|&chance| 0.0 < chance && chance < 1e-9));
        sampled.into_iter().zip(exact).for_each(|(got, want)| assert_solved(got, want));
    }
}

#[test]
fn the_times_to_the_nodes_most_alike_have_honest_bars() {
    for (seed, (name, kind)) in (0..).zip(KINDS) {
        let (case, mut times) = (case(kind, seed), Deviations::default());
        let (exact, sampled) = (case.engine(), estimate(&case, seed).unwrap());
        for node in [5, SIZE / 2, SIZE - 5] {
            let near = sampled.near(node, usize::MAX, &unwatched()).unwrap();
            let pairs: Vec<_> = near.iter().map(|other| (node, other.node)).collect();
            for (got, want) in near.iter().zip(exact.pairs(&pairs, &unwatched()).unwrap()) {
                times.add(got.hitting_time, want.hitting_time, want.hitting_time);
                assert_solved(got.pair.reverse_hitting_time, want.reverse_hitting_time);
            }
        }
        assert!((0.6..1.4).contains(&times.spread()), "{name}: {}", times.spread());
    }
}

#[test]
fn what_needs_only_solves_is_within_a_millionth() {
    for (seed, (_, kind)) in (0..).zip(KINDS.iter().chain(&KINDS)) {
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
fn a_walk_too_slow_to_iterate_on_is_refused_unless_the_exact_answer_fits() {
    let mut dice = Dice::new(0);
    let mut arcs =
        [knot(0..2200, &mut dice, |_| 1.0), knot(2200..4400, &mut dice, |_| 1.0)].concat();
    arcs.extend([(0, 2200, 1e-40), (2201, 1, 3e-40)]);
    let case = Case::plain(Graph::from_arcs(arcs));
    assert_eq!(estimate(&case, 0).unwrap_err(), Error::Unsettled);

    // So few samples make the estimate the cheaper plan.
    let plan = |limit| {
        Factoriser::new(
            case.walk().unwrap(),
            Effort { limit, sampling: Some(Sampling::new(16, 0)) },
            &unwatched(),
        )
    };
    assert!(!plan(MemoryLimit::Free).unwrap().is_sampled());
    assert_eq!(plan(MemoryLimit::Work(30_000_000)).unwrap_err(), Error::Unsettled);
}

#[test]
fn the_cheaper_of_the_exact_plan_and_the_estimate_is_taken() {
    let is_sampled = |knot_size: usize, limit: MemoryLimit| {
        let mut dice = Dice::new(0);
        let mut arcs = Vec::new();
        for start in (0..6000).step_by(knot_size) {
            arcs.extend(knot(start..start + knot_size, &mut dice, |_| 1.0));
            arcs.extend([
                (start, (start + knot_size) % 6000, 0.1),
                (start, 0, 0.1),
                (0, start, 0.1),
            ]);
        }
        let walk = Case::plain(Graph::from_arcs(arcs)).walk().unwrap();
        Factoriser::new(walk, Effort { limit, sampling: Some(Sampling::new(64, 0)) }, &unwatched())
            .unwrap()
            .is_sampled()
    };
    assert!(is_sampled(6000, MemoryLimit::Free) && is_sampled(3000, MemoryLimit::Free));
    assert!(!is_sampled(100, MemoryLimit::Free) && is_sampled(100, MemoryLimit::Work(1)));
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
