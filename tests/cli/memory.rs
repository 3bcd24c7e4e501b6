//! The memory figure against what the process really takes.

use std::fmt::Write;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::sandbox::Sandbox;

/// The figure in a refusal, as it is printed, and in bytes.
fn figure(refusal: &[u8]) -> (String, f64) {
    let refusal = String::from_utf8_lossy(refusal);
    let (_, rest) = refusal.split_once("needs about ").unwrap_or_else(|| panic!("{refusal}"));
    let words: Vec<&str> = rest.split(' ').take(2).collect();
    let unit = [("MB", 1e6), ("GB", 1e9)].into_iter().find(|it| it.0 == words[1]).unwrap().1;
    (words.concat(), words[0].parse::<f64>().unwrap() * unit)
}

/// The most memory that a command holds, which must succeed.
fn peak_of(mut command: Command) -> f64 {
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let mut peak = 0.0;
    loop {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        peak = line
            .map_or(peak, |it| 1024.0 * it.trim_end_matches("kB").trim().parse::<f64>().unwrap());
        if let Some(status) = child.try_wait().unwrap() {
            assert!(status.success(), "{command:?}");
            return peak;
        }
        std::thread::sleep(Duration::from_millis(1));
    }
}

fn with_graphs() -> Sandbox {
    let sandbox = Sandbox::new();
    let both_ways = |other: fn(usize) -> usize| {
        (1..80_000).fold(String::new(), |mut text, node| {
            writeln!(text, "{node} {0}\n{0} {node}", other(node)).unwrap();
            text
        })
    };
    sandbox.write("path.txt", &both_ways(|node| node - 1));
    sandbox.write("star.txt", &both_ways(|_| 0));
    sandbox.text("generate er -n 2000 -p 0.01 -o core.txt");
    sandbox
}

#[test]
fn a_job_is_refused_with_a_figure_that_is_enough_is_obeyed_and_is_not_far_too_high() {
    let sandbox = with_graphs();
    let twenty_pairs = (1..=40).fold("pair star.txt".to_owned(), |line, it| format!("{line} {it}"));
    for job in [
        "select path.txt -k 30",
        "select path.txt -k 30 --objective hitting --teleport 0.01",
        // The figure is for the whole search, so that needs the time to get under way.
        "select path.txt -k 12 --strategy optimum --time-limit 6",
        "group path.txt 7 900 --json",
        "absorb path.txt 7 900 --json",
        "rank star.txt --json",
        "near star.txt 7 --json",
        "communities path.txt --json",
        "export path.txt -o path.gexf",
        "arcs star.txt --teleport 0.1 --json",
        "arcs core.txt --top 5",
        "whatif path.txt --close 70000 --json",
        "whatif core.txt --close 1",
        "flow path.txt --from 70000 --to 0 --give-up 0 --json",
        "flow core.txt --from 1 --to 2 --give-up 0.2 --top 5",
        "whatif core.txt --from 1 --to 2 --close 3",
        &twenty_pairs,
        "summary core.txt",
        "select core.txt -k 5",
    ] {
        let (asked, bytes) = figure(&sandbox.run(&format!("{job} --memory-limit 1MB")).stderr);
        let peak = peak_of(sandbox.command(&format!("{job} --memory-limit {asked}")));
        assert!(
            (bytes / 2.5..=1.1 * bytes).contains(&peak),
            "{job} asked for {asked}, and took {peak}"
        );
    }
}

#[test]
fn a_limit_on_the_address_space_is_met_by_a_refusal_and_not_an_abort() {
    let sandbox = Sandbox::new();
    sandbox.text("generate sf -n 12000 -m 200000 --alpha-in 0 --alpha-out 0 -o dense.txt");
    let output =
        sandbox.after("ulimit -v 500000", "summary dense.txt --threads 2").output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(figure(&output.stderr).1 > 500e6);
}

/// The least `ulimit -v`, in steps of a megabyte, under which the system can load the program.
fn least_address_limit(sandbox: &Sandbox) -> usize {
    let loads = |limit: &usize| {
        let output =
            sandbox.after(&format!("ulimit -c 0; ulimit -v {limit}"), "--version").output();
        output.unwrap().status.success()
    };
    (1..).map(|megabytes| 1000 * megabytes).find(loads).unwrap()
}

#[test]
fn at_any_limit_on_the_address_space_a_job_is_done_or_refused() {
    let sandbox = Sandbox::new();
    sandbox.text("generate ws -n 12000 --neighbors 2 --rewire 0 -o ring.txt");
    let least = least_address_limit(&sandbox);
    for job in [
        "summary",
        "rank --json",
        "pair 1 2",
        "near 1",
        "flow --from 1 --to 40 --give-up 0.1",
        "communities",
        "select -k 3",
        "group 1 2",
        "absorb 1 2",
        "arcs --teleport 0.1 --json",
        "whatif --close 1",
        "compare -k 2 --strategy greedy,random",
        "matrix --nodes 1,2,3",
        "export -o ring.gexf",
    ] {
        let (command, rest) = job.split_once(' ').unwrap_or((job, ""));
        let line = format!("{command} ring.txt {rest}");
        let is_done = |limit: usize| {
            let output =
                sandbox.after(&format!("ulimit -c 0; ulimit -v {limit}"), &line).output().unwrap();
            let said = String::from_utf8_lossy(&output.stderr);
            let is_refused = output.status.code() == Some(1)
                && said.contains("error: ")
                && said.contains("memory");
            assert!(
                output.status.success() || is_refused,
                "{line} under {limit}: {}, {said}",
                output.status
            );
            output.status.success()
        };
        assert!(!is_done(least), "{line}");
        assert!((least..least + 200_000).step_by(1500).any(is_done), "{line}");
    }
}

#[test]
fn many_threads_and_arenas_do_not_use_up_the_addresses() {
    let sandbox = Sandbox::new();
    sandbox.text("generate er -n 1500 -p 0.01 -o core.txt");
    let many = "ulimit -v 700000; export MALLOC_ARENA_MAX=512 RAYON_NUM_THREADS=64";
    let output = sandbox.after(many, "rank core.txt --top 1").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn a_refusal_under_ulimit_names_a_limit_that_is_enough_and_not_a_flag_that_cannot_help() {
    let sandbox = Sandbox::new();
    sandbox.text("generate er -n 2000 -p 0.01 -o core.txt");
    let tight = format!("ulimit -v {}", least_address_limit(&sandbox) + 25_000);
    for line in ["rank core.txt --top 1", "rank core.txt --top 1 --memory-limit 10G"] {
        let refusal =
            String::from_utf8(sandbox.after(&tight, line).output().unwrap().stderr).unwrap();
        assert!(
            refusal.contains("needs about") && !refusal.contains("--memory-limit"),
            "{refusal}"
        );
        let advice = refusal.split('`').find(|it| it.starts_with("ulimit -v ")).unwrap();
        assert!(sandbox.after(advice, line).output().unwrap().status.success(), "{advice}");
    }
}
