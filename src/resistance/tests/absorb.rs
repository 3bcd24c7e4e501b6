//! Where walks end, against the dense chain and the gambler's ruin.

use nalgebra::DVector;

use super::*;

fn endings(case: &Case, targets: &[Vec<usize>]) -> Result<AbsorbMeasures, Error> {
    let walk = case.walk()?;
    let demand = walk.demand().unwrap_or_else(|| vec![1.0; walk.size()]);
    Absorber::new(walk, targets, Effort::default(), &unwatched())?.absorb(&demand, 20, &unwatched())
}

#[test]
fn chances_times_and_shares_are_those_of_the_dense_chain() {
    for seed in 0..150 {
        let (mut dice, size) = (Dice::new(seed), 5 + seed as usize % 30);
        let graph = thinned(&hard_graph(size, seed), &mut dice);
        let case = Case { teleport: (seed % 5 == 0).then_some(1e-6), ..Case::plain(graph) };
        let mut members = dice.distinct(1 + seed as usize % (size - 1), size);
        members.sort_unstable();
        let targets: Vec<Vec<usize>> =
            members.chunks(1 + seed as usize % 2).map(<[_]>::to_vec).collect();
        let got = endings(&case, &targets).unwrap();

        let chain = transitions(&case);
        let mut reaches: Vec<bool> = (0..size).map(|node| members.contains(&node)).collect();
        for (i, j) in (0..size * size * size).map(|pair| (pair % size, pair / size % size)) {
            reaches[i] |= chain[(i, j)] > 0.0 && reaches[j];
        }
        let ground: Vec<usize> =
            (0..size).filter(|it| members.contains(it) || !reaches[*it]).collect();
        let visits = grounded_inverse(&chain, &ground);
        let chances = |set: &[usize]| {
            let marked = DVector::from_fn(size, |node, _| f64::from(set.contains(&node)));
            &visits * (&chain * &marked) + marked
        };
        let arrival = chances(&members);
        let steps = &visits * &arrival;
        for node in 0..size {
            assert_close(got.arrival[node], arrival[node]);
            assert_eq!(got.time[node].is_some(), reaches[node]);
            got.time[node].inspect(|&time| assert_close(time, steps[node] / arrival[node]));
        }
        for (&place, shown) in got.order.iter().zip(&got.chances) {
            let want = chances(&targets[place]);
            shown.iter().zip(&want).for_each(|(&got, &want)| assert_close(got, want));
            assert_close(got.shares[place], want.mean());
        }
        assert_eq!(got.chances.len(), targets.len().min(20));
        assert!(got.order.is_sorted_by(|&a, &b| got.shares[a] >= got.shares[b] - 1e-9));
        assert!((got.lost + arrival.mean() - 1.0).abs() <= 1e-9);
    }
}

/// A gambler who stakes 1 until reaching 0 or `goal`, at these odds of losing.
fn gambler(goal: usize, odds: f64) -> Case {
    Case::plain(Graph::from_arcs((1..goal).flat_map(|it| [(it, it + 1, 1.0), (it, it - 1, odds)])))
}

#[test]
fn a_fair_gambler_wins_in_proportion_and_after_a_known_time() {
    let (goal, got) = (100_000.0_f64, endings(&gambler(100_000, 1.0), &[vec![100_000]]).unwrap());
    for stake in [1, 777, 99_999] {
        assert_close(got.arrival[stake], stake as f64 / goal);
        assert_close(got.time[stake].unwrap(), (goal - stake as f64) * (goal + stake as f64) / 3.0);
    }
    assert_eq!((got.arrival[0], got.time[0], got.too_faint), (0.0, None, 0));
    assert_close(got.lost, 0.5);
}

#[test]
fn a_chance_too_small_for_the_range_is_counted_and_has_no_time() {
    let got = endings(&gambler(400, 10.0), &[vec![400]]).unwrap();
    assert_close(got.arrival[120], 1e-280);
    assert_eq!((got.arrival[50], got.time[50]), (0.0, None));
    assert!((109..=110).contains(&got.too_faint));
}
