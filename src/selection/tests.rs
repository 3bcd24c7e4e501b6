//! Greedy, its undo, the baselines, the bounds and the optimum, against brute force.

use std::sync::Arc;
use std::time::Duration;

use super::outcome::members_of;
use super::*;
use crate::graph::Graph;
use crate::progress::Progress;
use crate::resistance::testing::mixing_walks::{self, KINDS, assert_solved, estimate};
use crate::resistance::testing::reference::{
    Careful, Case, Dice, analyse, assert_close, hard_graph, random_arcs,
};
use crate::resistance::{Engine, Grounded, MemoryLimit, Objective, Tracking};

/// Hard graphs and mild ones by turns.
fn graph(size: usize, seed: u64) -> Graph {
    if seed.is_multiple_of(3) {
        Graph::from_arcs(random_arcs(size, 1.0, seed))
    } else {
        hard_graph(size, seed)
    }
}

/// The paper's walk and objective for even seeds, and any for the odd.
fn case(size: usize, seed: u64) -> (Case, Objective) {
    match graph(size, seed / 2) {
        graph if seed.is_multiple_of(2) => (Case::plain(graph), Objective::Resistance),
        graph => (Case::varied(graph, seed), Objective::ALL[usize::from(!seed.is_multiple_of(5))]),
    }
}

fn choose(engine: &Arc<Engine>, strategy: Strategy, request: &Request) -> Choice {
    select(engine, strategy, request, &Progress::new()).unwrap()
}

fn brute_force(careful: &Careful, request: &Request) -> f64 {
    let size = careful.stationary.len();
    let sets = (0u32..1 << size).filter(|set| set.count_ones() as usize == request.k);
    let groups = sets.map(|set| (0..size).filter(|node| set >> node & 1 == 1).collect::<Vec<_>>());
    let allowed = |group: &Vec<usize>| {
        request.pinned.iter().all(|pin| group.contains(pin))
            && !request.excluded.iter().any(|node| group.contains(node))
    };
    groups
        .filter(allowed)
        .map(|group| careful.value(request.objective, &group))
        .fold(f64::INFINITY, f64::min)
}

#[test]
fn greedy_takes_a_best_node_at_every_step_down_to_zero() {
    for seed in 0..180 {
        let (case, objective) = case(4 + seed as usize % 29, seed);
        let (careful, size) = (Careful::of(&case), case.graph.node_count());
        let selection =
            choose(&case.engine(), Strategy::Greedy, &Request { objective, ..Request::new(size) });
        let members = members_of(&selection.picks);
        for (count, step) in selection.picks.iter().enumerate() {
            assert_close(step.value.value, careful.value(objective, &members[..=count]));
            assert_close(
                step.resistance.value,
                careful.value(Objective::Resistance, &members[..=count]),
            );
            if count > 0 {
                let gains = careful.gains(objective, &members[..count]);
                assert_close(step.gain.unwrap(), gains[step.node]);
                assert!(gains.iter().all(|gain| *gain <= gains[step.node] * (1.0 + 2e-9)));
            }
        }
        assert_eq!(
            (selection.resistance().value, selection.optimal, selection.picks[0].gain),
            (0.0, true, None)
        );
    }
}

#[test]
fn a_long_run_folds_its_terms_and_stays_exact() {
    let graph = Graph::from_arcs(random_arcs(220, 1.0, 4));
    let (careful, progress) = (Careful::new(&graph), Progress::new());
    let (engine, tracking) = (analyse(graph), Tracking::Value(Objective::Resistance));
    // Half of the nodes cancel no digits to speak of, so only their number can fold the terms.
    let (mut set, mut folds) = (Grounded::new(&engine, &[0], tracking, &progress).unwrap(), 0);
    for node in 1..110 {
        let (larger, _) = set.with(node, &progress).unwrap();
        folds += usize::from(!larger.shares_factors_with(&set));
        set = larger;
    }
    assert!((2..10).contains(&folds), "{folds} folds");
    assert_close(set.value().unwrap().value, careful.green(&Vec::from_iter(0..110)).trace());
}

#[test]
fn no_bound_is_above_the_optimum_and_the_search_finds_it() {
    for seed in 0..500 {
        let (mut dice, size) = (Dice::new(seed), 6 + seed as usize % 6);
        let (k, (case, objective)) = (1 + dice.below(size - 2), case(size, seed));
        let special = dice.distinct(4, size);
        let (pinned, excluded) =
            (special[..dice.below(3).min(k)].to_vec(), special[2..2 + dice.below(3)].to_vec());
        let request = Request {
            objective,
            pinned,
            excluded,
            seed,
            time_limit: Duration::MAX,
            ..Request::new(k)
        };
        let careful = Careful::of(&case);
        let (best, engine) = (brute_force(&careful, &request), case.engine());
        for strategy in Strategy::ALL {
            let selection = choose(&engine, strategy, &request);
            let members = members_of(&selection.picks);
            assert!(
                members.len() == k
                    && members.starts_with(&request.pinned)
                    && !members.iter().any(|node| request.excluded.contains(node))
            );
            assert_close(selection.value().value, careful.value(objective, &members));
            let shares = selection.shares.iter().zip(careful.shares(&members));
            assert!(shares.into_iter().all(|(got, want)| (got - want).abs() <= 1e-9));
            assert!(selection.lower_bound > 0.0 || careful.demand.min() == 0.0);
            if selection.optimal {
                assert_close(selection.value().value, best);
            } else {
                assert!(
                    strategy != Strategy::Optimum && selection.lower_bound <= best,
                    "seed {seed}"
                );
            }
        }
    }
}

/// The bounds that tightening reports for greedy's group, after the one that it starts from.
fn tightened(engine: &Arc<Engine>, request: &Request) -> Vec<Choice> {
    let mut choices = vec![choose(engine, Strategy::Greedy, request)];
    let greedy = choices[0].clone();
    tighten(engine, &greedy, Duration::MAX, &mut |it| choices.push(it), &Progress::new()).unwrap();
    choices
}

#[test]
fn no_tightened_bound_is_above_the_optimum() {
    let mut improved = 0;
    for seed in 0..400 {
        let (mut dice, size) = (Dice::new(seed), 7 + seed as usize % 5);
        let (k, (case, _)) = (2 + dice.below(size - 5), case(size, seed));
        let special = dice.distinct(4, size);
        let request = Request {
            objective: Objective::ALL[dice.below(3).min(1)],
            pinned: special[..dice.below(2)].to_vec(),
            excluded: special[1..1 + dice.below(4)].to_vec(),
            ..Request::new(k)
        };
        let best = brute_force(&Careful::of(&case), &request);
        let choices = tightened(&case.engine(), &request);
        assert!(choices.is_sorted_by_key(|choice| choice.lower_bound));
        for choice in &choices {
            let allowed = if choice.optimal { best * (1.0 + 1e-9) } else { best };
            assert!(
                choice.lower_bound <= allowed,
                "seed {seed}: {} is above {best}",
                choice.lower_bound
            );
        }
        improved += usize::from(choices.len() > 1);
    }
    assert!(improved > 150, "{improved}");
}

#[test]
fn for_hubs_the_tightened_bound_closes_most_of_the_gap() {
    let mut dice = Dice::new(0);
    let engine = analyse(Graph::from_arcs(mixing_walks::knot(0..200, &mut dice, |_| 1.0)));
    let choices = tightened(&engine, &Request { objective: Objective::Hitting, ..Request::new(6) });
    let [first, last] = [&choices[0], &choices[choices.len() - 1]].map(|it| it.gap().unwrap());
    assert!(last < first / 2.0, "from {first} to {last}");

    let cancelled = Progress::new();
    cancelled.cancel();
    assert!(tighten(&engine, &choices[0], Duration::MAX, &mut |_| (), &cancelled).is_err());
}

#[test]
fn the_bound_is_no_worse_than_the_papers_guarantee() {
    for seed in 0..30 {
        let k = 2 + seed as usize % 9;
        let selection = choose(
            &analyse(Graph::from_arcs(random_arcs(40, 1.0, seed))),
            Strategy::Greedy,
            &Request::new(k),
        );
        let (first, ratio) = (
            selection.picks[0].resistance.value,
            1.0 - k as f64 / (k - 1) as f64 / std::f64::consts::E,
        );
        assert!(selection.lower_bound >= first - (first - selection.resistance().value) / ratio);
    }
}

#[test]
fn out_of_time_the_search_returns_its_best_without_claiming_more() {
    let engine = analyse(Graph::from_arcs(random_arcs(200, 0.0, 8)));
    let greedy = choose(&engine, Strategy::Greedy, &Request::new(30));
    for time_limit in [Duration::ZERO, Duration::from_millis(150)] {
        let found = choose(&engine, Strategy::Optimum, &Request { time_limit, ..Request::new(30) });
        assert!(!found.optimal && found.resistance().value <= greedy.resistance().value);
        assert!(
            greedy.lower_bound <= found.lower_bound && found.lower_bound < found.resistance().value
        );
    }
}

#[test]
fn out_of_room_the_search_returns_its_best_and_says_why() {
    let case = Case::plain(Graph::from_arcs(random_arcs(14, 0.0, 8)));
    let cramped = Engine::new(&case.factoriser(MemoryLimit::Work(1)).unwrap(), &Progress::new());
    let request = Request { time_limit: Duration::MAX, ..Request::new(5) };
    let found = choose(&Arc::new(cramped.unwrap()), Strategy::Optimum, &request);
    assert_eq!((found.optimal, found.shortage), (false, Some(Shortage::Memory)));
    assert!(found.lower_bound <= brute_force(&Careful::of(&case), &request));
    assert!(
        found.value().value
            <= choose(&case.engine(), Strategy::Greedy, &request).value().value * (1.0 + 1e-9)
    );
}

#[test]
fn the_search_can_start_from_the_remotest_node() {
    let resets = (0..11).flat_map(|node| [(node, node + 1, 2e-24), (node + 1, 0, 1.0)]);
    let graph = Graph::from_arcs(resets);
    let (careful, request) = (Careful::new(&graph), Request::new(2));
    assert_close(
        choose(&analyse(graph), Strategy::Optimum, &request).value().value,
        brute_force(&careful, &request),
    );
}

#[test]
fn ties_go_to_the_smallest_id_whatever_the_threads() {
    let ring = || {
        analyse(Graph::from_arcs(
            (0..12).flat_map(|node| [1, 11].map(|step| (node, (node + step) % 12, 0.1))),
        ))
    };
    let picks = |strategy, threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| members_of(&choose(&ring(), strategy, &Request::new(4)).picks))
    };
    for threads in [1, 2, 7] {
        assert_eq!(picks(Strategy::Greedy, threads), [0, 6, 3, 9]);
        assert_eq!(picks(Strategy::TopDegree, threads), [0, 1, 2, 3]);
        assert_eq!(picks(Strategy::MinRes, threads), [0, 1, 2, 3]);
    }
}

#[test]
fn undo_returns_to_the_same_candidates_across_factorisations() {
    for seed in 0..24 {
        let progress = Progress::new();
        let mut stepper =
            Stepper::new(analyse(graph(16, seed)), Objective::Resistance, &progress).unwrap();
        let taken: Vec<Pick> = (0..16).map(|_| stepper.step(&progress).unwrap()).collect();
        assert!(matches!(stepper.step(&progress), Err(Error::Request(_))));
        for step in taken.iter().rev() {
            assert_eq!(stepper.undo(&progress).unwrap().unwrap().node, step.node);
            let again = stepper.step(&progress).unwrap();
            assert_eq!(again.node, step.node);
            assert_close(again.resistance.value, step.resistance.value);
            stepper.undo(&progress).unwrap();
            assert_eq!(stepper.candidates(3)[0].node, step.node);
        }
        assert_eq!((stepper.undo(&progress), stepper.choice(&progress).unwrap()), (Ok(None), None));
    }
}

#[test]
fn stepping_by_hand_gives_the_batch_answer_and_a_bound_for_late_pins() {
    for seed in 0..40 {
        let (graph, progress) = (graph(11, seed), Progress::new());
        let (careful, engine) = (Careful::new(&graph), analyse(graph));
        let mut stepper =
            Stepper::new(Arc::clone(&engine), Objective::Resistance, &progress).unwrap();
        (0..3).for_each(|_| drop(stepper.step(&progress)));
        assert_eq!(
            stepper.choice(&progress).unwrap().unwrap(),
            choose(&engine, Strategy::Greedy, &Request::new(3))
        );

        let candidates = stepper.candidates(8);
        let (barred, pin) = (candidates[0].node, candidates[7].node);
        stepper.set_excluded(barred, true).unwrap();
        stepper.pin(pin, &progress).unwrap();
        assert!(
            stepper.pin(pin, &progress).is_err()
                && stepper.add(barred, &progress).is_err()
                && stepper.set_excluded(pin, true).is_err()
        );
        assert_ne!(stepper.step(&progress).unwrap().node, barred);
        let selection = stepper.choice(&progress).unwrap().unwrap();
        let request = Request { pinned: vec![pin], excluded: vec![barred], ..Request::new(5) };
        assert_eq!((&selection.pinned, &selection.excluded), (&request.pinned, &request.excluded));
        assert!(selection.lower_bound <= brute_force(&careful, &request) * (1.0 + 1e-9));
        assert_close(
            stepper.worst_served(2)[0].1,
            careful.green(&members_of(&selection.picks)).diagonal().max(),
        );
    }
}

#[test]
fn a_cancelled_step_changes_nothing() {
    let (progress, cancelled) = (Progress::new(), Progress::new());
    cancelled.cancel();
    let mut stepper =
        Stepper::new(analyse(graph(20, 0)), Objective::Resistance, &progress).unwrap();
    let first = stepper.step(&progress).unwrap();
    let before = stepper.candidates(5);
    assert!(stepper.step(&cancelled).is_err());
    assert_eq!((stepper.picks(), stepper.candidates(5)), (&[first][..], before));
}

#[test]
fn curves_are_the_selections_at_each_size() {
    let engine = analyse(Graph::from_arcs(random_arcs(25, 1.0, 6)));
    let request = |k: usize| Request {
        pinned: vec![3],
        excluded: vec![8],
        time_limit: Duration::MAX,
        ..Request::new(k)
    };
    let curves = compare(&engine, &Strategy::ALL, &request(5), &Progress::new()).unwrap();
    for k in 1..=5 {
        for curve in &curves[..4] {
            assert_close(
                curve.resistance[k - 1].unwrap(),
                choose(&engine, curve.strategy, &request(k)).resistance().value,
            );
        }
        assert!(
            curves[4].resistance[k - 1].unwrap()
                >= curves[1].resistance[k - 1].unwrap() * (1.0 - 1e-9)
        );
    }
}

#[test]
fn a_seed_fixes_the_random_group() {
    let engine = analyse(Graph::from_arcs(random_arcs(50, 1.0, 0)));
    let draw = |seed| {
        members_of(&choose(&engine, Strategy::Random, &Request { seed, ..Request::new(5) }).picks)
    };
    assert_eq!(draw(0), [35, 22, 33, 2, 40]);
    assert_ne!(draw(1), draw(0));
}

#[test]
fn impossible_requests_are_explained() {
    let graph = Graph::from_arcs(random_arcs(5, 1.0, 0));
    let fault = |k, pinned: &[usize], excluded: &[usize]| {
        Request { pinned: pinned.to_vec(), excluded: excluded.to_vec(), ..Request::new(k) }
            .validate(&graph)
            .map_err(|error| error.to_string())
    };
    assert!(fault(0, &[], &[]).unwrap_err().contains("at least one"));
    assert!(fault(6, &[], &[]).unwrap_err().contains("only 5 nodes"));
    assert!(fault(5, &[], &[1]).unwrap_err().contains("only 4"));
    assert!(fault(1, &[0, 1], &[]).unwrap_err().contains("2 nodes are pinned"));
    assert!(fault(2, &[1], &[1]).unwrap_err().contains("both pinned and excluded"));
    assert_eq!(fault(1, &[1, 1], &[0, 0, 2, 3, 4]), Ok(()));
}

#[test]
fn an_estimated_selection_is_as_good_as_exact_greedys_and_its_gains_are_solved() {
    for (seed, (name, kind)) in (0..).zip(KINDS.iter().chain(&KINDS)) {
        let (case, progress) = (mixing_walks::case(*kind, seed), Progress::new());
        let request = Request {
            objective: Objective::ALL[seed as usize / KINDS.len()],
            excluded: vec![3],
            ..Request::new(12)
        };
        let (exact, sampled) = (case.engine(), estimate(&case, seed).unwrap());
        let [best, got] =
            [&exact, &sampled].map(|it| select(it, Strategy::Greedy, &request, &progress).unwrap());
        let pinned = got.picks.iter().map(|pick| pick.node).collect();
        let truth =
            select(&exact, Strategy::Greedy, &Request { pinned, ..request }, &progress).unwrap();
        for (pick, true_pick) in got.picks.iter().zip(&truth.picks) {
            assert_solved(pick.gain.unwrap_or(0.0), true_pick.gain.unwrap_or(0.0));
            let allowed = 5.0 * pick.resistance.error + 1e-6 * pick.resistance.value;
            assert!(
                (pick.resistance.value - true_pick.resistance.value).abs() <= allowed,
                "{name}"
            );
        }
        assert!(got.shares.iter().zip(&truth.shares).all(|(got, want)| (got - want).abs() <= 1e-6));
        assert!(truth.value().value <= 1.02 * best.value().value && !got.is_in_doubt, "{name}");
        assert!(!got.optimal && got.lower_bound <= best.value().value);
    }
}
