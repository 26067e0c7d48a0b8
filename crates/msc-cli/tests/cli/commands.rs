use crate::Desk;

#[test]
fn the_version_is_the_crate_s() {
    assert_eq!(Desk::new().run("--version").stdout, format!("msc {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn every_solver_is_listed_and_can_be_described() {
    let desk = Desk::new();
    let table = desk.run("solvers").stdout;
    for name in "auto lcg cp1 cp2 mip1 mip2 mip3 apx greedy ils sa ga anneal".split(' ') {
        assert!(table.contains(&format!("\n{name} ")), "{name} in: {table}");
    }
    assert!(table.contains("cp2     te be       yes") && table.contains("pairs of adjacent edges"));
    assert!(desk.run("solvers CP-1").stdout.contains("\n  step "));
}

#[test]
fn generators_follow_their_flags_and_their_seed() {
    let desk = Desk::new();
    let size = |line: &str| {
        let instance = desk.json(line);
        [&instance["points"], &instance["points"][0], &instance["edges"]].map(|list| list.as_array().unwrap().len())
    };
    assert_eq!(size("generate random --points 6 --probability 1 --dimension 3"), [6, 3, 15]);
    assert_eq!(size("generate celestial --edges 100"), [21, 2, 100]);
    assert_eq!(size("generate celestial --points 5 --radius 0"), [5, 2, 10]);
    assert_eq!(size("generate walker --satellites 12 --planes 1 --altitude 1000 --seed 3"), [12, 3, 12]);
    assert_eq!(desk.run("generate random --seed 4 -o random.json").stdout, "");
    assert_eq!(desk.run("generate --seed 4 random").stdout, desk.read("random.json"));
    assert_ne!(desk.run("generate random --seed 5").stdout, desk.read("random.json"));
}

#[test]
fn all_commands_read_a_foreign_file_alike() {
    let desk = Desk::new();
    desk.write("towers.csv", "name,x,y\n<A>,0,0\nB,1,0\nC,0,2\n");
    assert_eq!(desk.json("import towers.csv --nearest 1")["edges"].as_array().unwrap().len(), 2);
    desk.run("import towers.csv --nearest 1 -o towers.json");
    desk.run("solve towers.csv --nearest 1 -o solution.json");
    assert_eq!(desk.run("verify towers.json solution.json").stderr, "");
    assert!(desk.exits(1, "verify towers.csv solution.json").stderr.contains("check the file and the import options"));
    desk.run("plot towers.csv solution.json --nearest 1 -o towers.svg");
    assert!(desk.read("towers.svg").contains("makespan 90.000°") && !desk.read("towers.svg").contains("<A>"));
}

#[test]
fn degrees_are_pointed_out_and_go_on_the_globe_on_request() {
    let desk = Desk::new();
    desk.write("masts.csv", "x,y\n90,0\n10.7,59.9\n");
    assert!(desk.run("import masts.csv").stderr.contains("--lonlat"));
    assert_eq!(desk.json("import masts.csv")["points"][0][1], 0.0);
    assert_eq!(desk.json("import masts.csv --lonlat")["points"][0][1], 6378.137);
}

#[test]
fn plot_writes_the_format_that_the_name_asks_for() {
    let desk = Desk::new();
    for (name, start) in [("a.svg", "<svg"), ("a.html", "<!doctype html>")] {
        desk.run(&format!("plot triangle.json -o {name}"));
        assert!(desk.read(name).starts_with(start));
    }
    desk.write("zeros.json", r#"{"times": [0, 0, 0]}"#);
    desk.refuses("plot triangle.json zeros.json -o b.svg", "not a valid schedule");
    desk.run("generate walker -o walker.json");
    assert_ne!(desk.run("plot walker.json -o - --view -30,10").stdout, desk.run("plot walker.json -o -").stdout);
}

#[test]
fn export_writes_the_model_with_its_settings() {
    let desk = Desk::new();
    desk.run("generate random --edges 12 -o random.json");
    desk.run("export random.json --solver cp1 --set step=20 -o coarse.cnf");
    desk.run("export random.json --solver cp1 --set step=1 -o fine.cnf");
    assert!(desk.read("coarse.cnf").contains("p cnf ") && desk.read("coarse.cnf").len() < desk.read("fine.cnf").len());
    desk.refuses("export random.json --solver greedy -o model.lp", "cp1");
}

#[test]
fn export_writes_a_mip_as_lp_or_mps() {
    let desk = Desk::new();
    for (name, section) in [("model.lp", "subject to"), ("model.mps", "columns")] {
        desk.run(&format!("export triangle.json --solver mip3 --objective te -o {name}"));
        assert!(desk.read(name).to_lowercase().contains(section));
    }
}

#[test]
fn completions_offer_flags_solvers_and_objectives() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Desk::new().run(&format!("completions {shell}")).stdout;
        assert!(["time-limit", "anneal", "bottleneck-energy"].iter().all(|word| script.contains(word)), "{shell}");
    }
}
