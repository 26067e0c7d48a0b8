use crate::{Desk, TRIANGLE};

#[test]
fn one_run_writes_solution_plan_and_standard_output() {
    let desk = Desk::new();
    let printed = desk.run("solve triangle.json -o solution.json -o PLAN.CSV -o - --json");
    assert_eq!(printed.stdout, desk.read("solution.json"));
    assert!(desk.read("PLAN.CSV").starts_with("vertex,label,partner"));
    assert_eq!(desk.read("PLAN.CSV").lines().count(), 7);
    desk.run("verify triangle.json solution.json -o again.csv");
    assert_eq!(desk.read("again.csv"), desk.read("PLAN.CSV"));
}

#[test]
fn an_unwritable_output_is_found_before_the_input_is_read() {
    let desk = Desk::new();
    desk.refuses(
        "solve nowhere.json -o missing/out.json",
        "cannot write missing/out.json: its directory does not exist",
    );
    desk.refuses("solve nowhere.json -o .", "it is a directory");
    desk.refuses("solve nowhere.json -o triangle.json/out.json", "cannot write");
    desk.refuses(&format!("solve nowhere.json -o {}", "x".repeat(300)), "cannot write");
}

#[test]
fn a_failed_command_leaves_its_outputs_as_they_were() {
    let desk = Desk::new();
    desk.write("old.json", "precious");
    desk.exits(2, "solve nowhere.json -o old.json -o new.json");
    assert_eq!(desk.read("old.json"), "precious");
    assert!(!desk.path("new.json").exists());
}

#[test]
fn no_output_replaces_an_input() {
    let desk = Desk::new();
    desk.write("points.csv", "id,x,y\na,0,0\nb,1,0\n");
    desk.write("links.csv", "source,target\na,b\n");
    desk.write("start.csv", r#"{"times": [0, 90, 200]}"#);
    for line in [
        "solve triangle.json -o ./triangle.json",
        "import triangle.json -o triangle.json",
        "solve points.csv -o points.csv",
        "solve points.csv --edges links.csv -o links.csv",
        "solve triangle.json --start start.csv -o start.csv",
        "verify triangle.json start.csv -o start.csv",
    ] {
        desk.refuses(line, "is an input of this command");
    }
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("triangle.json", desk.path("link.json")).unwrap();
        desk.refuses("solve triangle.json -o link.json", "is an input of this command");
    }
    assert_eq!(desk.read("triangle.json"), TRIANGLE);
}

#[test]
fn a_name_that_promises_another_format_is_refused() {
    let desk = Desk::new();
    desk.refuses("solve triangle.json -o picture.svg", "msc plot");
    for line in [
        "solve triangle.json -o x.xlsx",
        "solve triangle.json -o x.PNG",
        "import triangle.json -o k.graphml",
        "generate random -o x.json.gz",
    ] {
        desk.refuses(line, ".json");
    }
    desk.run("solve triangle.json -o solution -o run.1 -o best.sol");
    desk.refuses("import triangle.json -o table.csv", ".json");
    desk.refuses("plot triangle.json -o picture.png", ".svg or .html");
    desk.refuses("export triangle.json --solver cp1 -o model.lp", ".cnf");
}

#[test]
fn closed_pipes_change_no_exit_code_and_lose_no_file() {
    let desk = Desk::new();
    desk.write("zeros.json", r#"{"times": [0, 0, 0]}"#);
    for (line, code) in [
        ("solve triangle.json --json -v -o solution.json", 0),
        ("verify triangle.json solution.json", 0),
        ("verify triangle.json zeros.json", 1),
        ("solve nowhere.json", 2),
        ("generate random", 0),
        ("solvers", 0),
        ("completions bash", 0),
        ("--help", 0),
    ] {
        let closed = || std::io::pipe().unwrap().1;
        assert_eq!(desk.command(line).stdout(closed()).stderr(closed()).status().unwrap().code(), Some(code), "{line}");
    }
}
