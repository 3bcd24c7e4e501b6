//! Both layouts against a plain dense inverse, on shapes that reach every path.

use std::collections::BTreeMap;
use std::sync::Arc;

use nalgebra::{DMatrix, DVector};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::plan::{Allowance, Method};
use super::shape::Shape;
use super::*;
use crate::progress::{Cancelled, Progress};

/// A ring, so that every node reaches the ground, plus these arcs, with uneven weights.
fn weights(size: usize, arcs: impl IntoIterator<Item = (usize, usize)>) -> Weights {
    let mut rows = vec![BTreeMap::new(); size];
    for (index, (source, target)) in
        (0..size).map(|node| (node, (node + 1) % size)).chain(arcs).enumerate()
    {
        if source != target {
            rows[source].insert(target, 0.5 + (index * 7 % 11) as f64 / 4.0);
        }
    }
    let mut weights = Weights::default();
    rows.into_iter().for_each(|row| weights.push_row(row));
    weights
}

fn random(size: usize, arcs: usize, seed: u64) -> Weights {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    weights(
        size,
        (0..arcs).map(|_| (rng.next_u32() as usize % size, rng.next_u32() as usize % size)),
    )
}

fn grid(rows: usize, columns: usize) -> impl Iterator<Item = (usize, usize)> {
    let size = rows * columns;
    (0..size)
        .flat_map(move |node| [1, columns].map(|step| (node, (node + step) % size)))
        .flat_map(|(a, b)| [(a, b), (b, a)])
}

/// A, with the rows and columns of the ground replaced by those of the identity.
fn dense_matrix(weights: &Weights, ground: &[usize]) -> DMatrix<f64> {
    let mut a = DMatrix::zeros(weights.size(), weights.size());
    for row in 0..weights.size() {
        for (column, weight) in weights.row(row) {
            a[(row, row)] += weight;
            a[(row, column)] -= weight;
        }
        a[(row, row)] += weights.own_leak(row);
        if weights.has_hub() {
            a.row_mut(row).add_scalar_mut(-weights.own_leak(row) / weights.size() as f64);
        }
    }
    for &node in ground {
        a.row_mut(node).fill(0.0);
        a.column_mut(node).fill(0.0);
        a[(node, node)] = 1.0;
    }
    a
}

fn dense_inverse(weights: &Weights, ground: &[usize]) -> DMatrix<f64> {
    let mut inverse = dense_matrix(weights, ground).try_inverse().unwrap();
    ground.iter().for_each(|&node| inverse[(node, node)] = 0.0);
    inverse
}

#[track_caller]
fn assert_close(got: &[f64], want: &[f64]) {
    assert_eq!(got.len(), want.len());
    for (index, (got, want)) in got.iter().zip(want).enumerate() {
        assert!((got - want).abs() <= 1e-10 * want.abs(), "entry {index} is {got}, not {want}");
    }
}

fn ramp(size: usize) -> Vec<f64> {
    (0..size).map(|node| 1.0 + (node % 5) as f64).collect()
}

fn allowance(bytes: f64) -> Allowance {
    Allowance { bytes, flops: f64::INFINITY }
}

fn both_plans(weights: &Weights, spare_bytes: f64) -> [Arc<Plan>; 2] {
    let shape = Shape::of(&weights.pattern);
    [Method::Pivots, Method::Fronts].map(|it| {
        Arc::new(Plan::by(it, weights, &shape, allowance(spare_bytes), &Progress::new()).unwrap())
    })
}

/// Solves for `x` in lane 4 of a block whose other lanes hold multiples of it.
fn solve_in_block(plan: &Plan, inverse: &Inverse, side: Side, x: &[f64]) -> Vec<f64> {
    let mut block = Block::zeros(plan);
    for (node, x) in x.iter().enumerate() {
        block[node] = std::array::from_fn(|lane| x * lane as f64);
    }
    inverse.solve_block(side, &mut block, &Progress::new()).unwrap();
    (0..x.len()).map(|node| block[node][4] / 4.0).collect()
}

fn check_against_dense(weights: &Weights, ground: &[usize], spare_bytes: f64) {
    let (z, mass) = (dense_inverse(weights, ground), ramp(weights.size()));
    let slopes = z.component_mul(&z.transpose()) * DVector::from_column_slice(&mass);
    for plan in both_plans(weights, spare_bytes) {
        let factors = Inverse::new(&plan, ground, &Progress::new()).unwrap();
        assert_close(&factors.diagonal(&Progress::new()).unwrap().entries, z.diagonal().as_slice());
        let (values, got_slopes) = factors.diagonals(&mass, &Progress::new()).unwrap();
        assert_close(&values.entries, z.diagonal().as_slice());
        assert_close(&got_slopes, slopes.as_slice());
        let entries = factors.entries_on_arcs(&Progress::new()).unwrap();
        for node in 0..weights.size() {
            for ((target, _), back) in weights.row(node).zip(entries.back(node)) {
                assert!((back - z[(target, node)]).abs() <= 1e-10 * z.column(node).amax());
            }
            assert_close(&[entries.own(node)], &[z[(node, node)]]);
        }
        let pivots = dense_matrix(weights, ground).lu().u().diagonal();
        let determinant = pivots.iter().fold(Product::ONE, |product, pivot| product * pivot.abs());
        assert_close(&[(factors.determinant().unwrap() / determinant).value()], &[1.0]);
        for (side, z) in [(Side::Plain, z.clone()), (Side::Transposed, z.transpose())] {
            let want = z * DVector::from_column_slice(&mass);
            let mut single = mass.clone();
            factors.solve(side, &mut single, &Progress::new()).unwrap();
            assert_close(&single, want.as_slice());
            assert_close(&solve_in_block(&plan, &factors, side, &mass), want.as_slice());
        }
    }
}

#[test]
fn random_digraphs_of_every_density_match_the_dense_inverse() {
    for (seed, (size, arcs)) in
        [(2, 0), (3, 4), (9, 5), (33, 900), (70, 60), (150, 300), (260, 2500)]
            .into_iter()
            .enumerate()
    {
        let weights = random(size, arcs, seed as u64);
        check_against_dense(&weights, &[size / 2], 1e9);
        check_against_dense(&weights, &(0..size).step_by(3).collect::<Vec<_>>(), 1e9);
    }
}

#[test]
fn meshes_and_hubs_match_the_dense_inverse() {
    check_against_dense(&weights(400, grid(20, 20)), &[7], 1e9);
    let spokes = (1..300).flat_map(|node| [(0, node), (node, 0)]);
    check_against_dense(&weights(300, grid(15, 20).chain(spokes)), &[5, 200], 1e9);
}

#[test]
fn a_hub_matches_the_dense_inverse_with_or_without_cycles() {
    check_against_dense(&random(70, 60, 1).with_hub(ramp(70)), &[3, 40], 1e9);
    let mut acyclic = Weights::default();
    for row in 0..90 {
        acyclic
            .push_row([2 * row + 1, 3 * row + 5].into_iter().filter(|&it| it < 90).zip([1.0, 3.0]));
    }
    check_against_dense(&acyclic.with_hub(ramp(90)), &[7], 1e9);
}

#[test]
fn with_leaks_the_ground_may_be_empty() {
    let weights = weights(400, grid(20, 20)).with_leaks(ramp(400));
    check_against_dense(&weights, &[], 1e9);
    check_against_dense(&weights, &[7], 1e9);

    let (sampling, progress) =
        (Sampling { is_forced: true, ..Sampling::new(64, 0) }, Progress::new());
    let plan = Plan::estimating(&weights, sampling, &[], &|| 1e9, &|_| true, &progress).unwrap();
    let mut x = ramp(400);
    Inverse::new(&Arc::new(plan), &[], &progress)
        .unwrap()
        .solve_closely(Side::Plain, &mut x, &progress)
        .unwrap();
    // Every walk ends by a leak.
    assert!(x.iter().all(|chance| (chance - 1.0).abs() < 1e-8));
}

#[test]
fn an_ordering_that_runs_out_of_room_is_still_right() {
    check_against_dense(&weights(400, grid(20, 20)), &[7], 2000.0);
}

#[test]
fn the_layouts_agree_on_graphs_too_large_for_the_dense_inverse() {
    for weights in [random(5000, 6000, 1), weights(6000, grid(60, 100))] {
        let mass = ramp(weights.size());
        let [pivots, fronts] = both_plans(&weights, 1e9).map(|plan| {
            Inverse::new(&plan, &[3], &Progress::new())
                .unwrap()
                .diagonals(&mass, &Progress::new())
                .unwrap()
        });
        assert_close(&pivots.0.entries, &fronts.0.entries);
        assert_close(&pivots.1, &fronts.1);
    }
}

#[test]
fn a_large_core_solves_its_own_equations() {
    let weights = random(1500, 200_000, 2);
    let [plan, _] = both_plans(&weights, 1e9);
    let inverse = Inverse::new(&plan, &[0], &Progress::new()).unwrap();
    let x = solve_in_block(&plan, &inverse, Side::Plain, &[1.0; 1500]);
    let applied = (1..1500).map(|row| {
        weights.row(row).map(|(column, weight)| weight * (x[row] - x[column])).sum::<f64>()
    });
    assert!(applied.into_iter().all(|entry| (entry - 1.0).abs() < 1e-9));
}

#[test]
fn many_threads_give_the_same_numbers_as_one() {
    // The first core is large enough for threads to share a single solve.
    for weights in [random(1600, 900_000, 5), weights(6000, grid(60, 100))] {
        let numbers = |threads: usize| {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                let (progress, mass) = (Progress::new(), ramp(weights.size()));
                let plan = Arc::new(Plan::new(&weights, || 1e10, &progress).unwrap());
                let factors = Inverse::new(&plan, &[0], &progress).unwrap();
                let (values, slopes) = factors.diagonals(&mass, &progress).unwrap();
                let mut all = [&values.entries[..], &slopes[..]].concat();
                for side in [Side::Plain, Side::Transposed] {
                    let mut single = mass.clone();
                    factors.solve(side, &mut single, &progress).unwrap();
                    all.extend(
                        single.into_iter().chain(solve_in_block(&plan, &factors, side, &mass)),
                    );
                }
                all
            })
        };
        assert_close(&numbers(7), &numbers(1));
    }
}

#[test]
fn a_mesh_gets_fronts_whose_fill_grows_gently() {
    let plan = |side: usize| {
        Plan::new(&weights(side * side, grid(side, side)), || 1e9, &Progress::new()).unwrap()
    };
    let (small, large) = (plan(60), plan(190));
    let mesh = weights(3600, grid(60, 60));
    assert_eq!(Method::likeliest_first(&mesh, &Shape::of(&mesh.pattern))[0], Method::Fronts);
    assert!(large.cost().factor_bytes < 17.0 * small.cost().factor_bytes);
}

#[test]
fn a_long_strip_gets_pivots_and_counts_its_length_in_roundings() {
    let strip = weights(200_000, grid(100_000, 2));
    assert_eq!(Method::likeliest_first(&strip, &Shape::of(&strip.pattern))[0], Method::Pivots);
    let roundings = |weights| Plan::new(weights, || 1e9, &Progress::new()).unwrap().roundings();
    assert!(roundings(&strip) >= 50_000 && roundings(&random(3000, 9000, 1)) < 500);
}

#[test]
fn a_tight_limit_does_not_inflate_the_cost() {
    for weights in [random(9000, 9000, 4), weights(10_000, grid(100, 100))] {
        let bytes = |spare| {
            let cost = *Plan::new(&weights, || spare, &Progress::new()).unwrap().cost();
            cost.factor_bytes + cost.work_bytes
        };
        assert!(bytes(1000.0) <= bytes(1e10));
    }
}

#[test]
fn every_phase_can_be_cancelled() {
    let (weights, cancelled) = (random(200, 600, 3), Progress::new());
    cancelled.cancel();
    for method in [Method::Pivots, Method::Fronts] {
        assert!(
            Plan::by(method, &weights, &Shape::of(&weights.pattern), allowance(1e9), &cancelled)
                .is_err()
        );
    }
    for plan in both_plans(&weights, 1e9) {
        assert_eq!(
            Inverse::new(&plan, &[0], &cancelled).unwrap_err(),
            SolveError::Cancelled(Cancelled)
        );
        let factors = Inverse::new(&plan, &[0], &Progress::new()).unwrap();
        assert_eq!(
            factors.solve(Side::Plain, &mut [1.0; 200], &cancelled),
            Err(SolveError::Cancelled(Cancelled))
        );
        assert_eq!(factors.diagonal(&cancelled).unwrap_err(), SolveError::Cancelled(Cancelled));
        assert_eq!(
            factors.diagonals(&ramp(200), &cancelled).unwrap_err(),
            SolveError::Cancelled(Cancelled)
        );
    }
}
