//! Routes, as their users meet them.

use super::*;

#[test]
fn an_analyst_finds_the_step_that_matters_most_and_improves_it() {
    let folder = tempfile::tempdir().unwrap();
    let funnel = "from,to,users\nLanding,Cart,30\nLanding,Left,70\nCart,Sale,10\nCart,Left,10\nCart,Landing,10\n";
    fs::write(folder.path().join("funnel.csv"), funnel).unwrap();
    let command = format!("{EXPLORE} funnel.csv --weight users");
    let mut pty = Pty::run(folder.path(), &command);
    pty.shows("The whole graph?").resize(80, 24).press(&[MARK_FROM, "land", ENTER, "sale", ENTER]);
    // From Landing, the chance of a sale is p = 0.3·(1 + p)/3, so p = 1/9.
    pty.shows("11.1% of walks from Landing reach Sale").shows("Landing → Cart → Sale");

    // With 70 more from Landing to Cart, p = (10/17)·(1 + p)/3, so p = 10/41.
    pty.press(&[RIGHT]).shows("effect▼").shows_row(&[">", "Landing", "Cart"]);
    pty.press(&[WHAT_IF, DOWN, ENTER, "70", ENTER]).shows("24.4% of walks").shows("11.1%");

    // The marks and the edit outlast the connection.
    pty.press(&[CTRL_C]).exit();
    let mut pty = Pty::run(folder.path(), &command);
    pty.shows("Restore?").press(&[ENTER]).shows("Their links").press(&[RIGHT, RIGHT, RIGHT]);
    pty.shows("24.4% of walks from Landing");
}

#[test]
fn the_nodes_between_two_sets_are_saved_as_the_command_gives_them() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    write(
        "synapses.csv",
        "source,target,weight\ns1,a,3\ns2,a,1\ns2,b,1\na,m1,2\na,b,1\nb,m2,1\nb,s1,1\n",
    );
    write("cells.csv", "id,type\ns1,sensory\ns2,sensory\na,inter\nb,inter\nm1,motor\nm2,motor\n");
    let graph = "synapses.csv --node-table cells.csv";
    let mut pty = Pty::run(folder.path(), &format!("{EXPLORE} {graph}"));
    pty.shows("The whole graph?").press(&[MARK_FROM, "type=se", TAB, ENTER, "type=m", TAB, ENTER]);
    pty.shows("All walks from s1 or s2").press(&[EXPORT, ENTER]).shows("to routes.csv");

    let flow = Command::new(env!("CARGO_BIN_EXE_ohmscope"))
        .args(format!("flow {graph} --from type=sensory --to type=motor -o command.csv").split(' '))
        .current_dir(folder.path())
        .output();
    assert!(flow.unwrap().status.success());
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(read("routes.csv"), read("command.csv"));
    assert!(read("routes.csv").lines().nth(1).unwrap().starts_with("a,"));
}
