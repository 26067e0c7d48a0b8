//! Reading plans and scaling them down.

mod common;

use std::collections::BTreeSet;

use common::{Lab, SMALL, assert_has};
use msc_bench::{Error, Experiment, Plan, Run, Selection};

fn parse(text: &str) -> Result<Plan, Error> {
    Plan::parse(text, "plan.toml".as_ref(), ".".as_ref())
}

fn runs(plan: &Plan, select: impl FnOnce(&mut Selection)) -> Vec<Run> {
    let mut selection = Selection::default();
    select(&mut selection);
    Experiment::new(plan, &selection).unwrap().runs().collect()
}

#[test]
fn a_mistake_is_reported_with_its_line() {
    let cases = [
        ("time-limit = 60", "time-limit = nan", 1, "time limit is NaN"),
        ("time-limit = 60", "time-limit = ", 1, "quoted"),
        ("time-limit = 60", "version = 2\nnew-key = 1", 1, "version 1 only"),
        ("time-limit = 60", "time-limit = 1\nthreads = 0", 2, "`threads` must be at least 1"),
        ("time-limit = 60", "time-limit = 1\nseeds = []", 2, "`seeds` is empty"),
        ("time-limit = 60", "time-limit = 1\nobjectives = [\"speed\"]", 2, "speed"),
        ("\"random\"", "\"randon\"", 8, "`family` must be"),
        ("\"random\"", "\"random\"\ndensity = [0.9, 0.1]", 9, "`density`"),
        ("\"random\"", "\"random\"\nedge-range = [1, 2]", 7, "exactly one of"),
        ("\"random\"\nedges = [6, 9]", "\"random\"\nedges = [4000000000]", 7, "edges in all"),
        ("\"random\"\nedges = [6, 9]", "\"mine\"\nfiles = [\"absent.json\"]", 9, "absent.json"),
        ("\"lcg\"", "\"lgc\"", 12, "unknown solver \"lgc\""),
        ("\"lcg\"", "\"lcg\"\ntimelimit = 3", 13, "unknown field `timelimit`"),
        ("\"lcg\"", "\"lcg\"\noptions = { colour = 3 }", 13, "no setting \"colour\""),
        ("\"lcg\"", "\"cp1\"\nobjectives = [\"te\"]", 13, "does not model total-energy"),
        ("\"lcg\"", "\"anneal\"\ngive-up-after = 3", 13, "not exact"),
        ("\"lcg\"", "\"lcg\"\n[[solvers]]\nname = \"lcg\"", 14, "an earlier table"),
        ("\"random\"", "\"random\"\ndensity = [0.5, 0.5]\npoints = 5", 10, "not both"),
        ("\"lcg\"", "\"lcg\"\nedge-range = [9, 6]", 13, "[least, most]"),
        ("\"lcg\"", "\"lcg\"\nstartup = 3", 13, "goes with `command`"),
        ("\"lcg\"", "\"MIP-1\"\ncommand = [\"x\"]", 12, "one of msc's"),
        ("\"lcg\"", "\"=x\"\ncommand = [\"x\"]", 12, "begins with a letter"),
        ("\"lcg\"", "\"x\"\ncommand = []", 13, "`command` is empty"),
        ("\"lcg\"", "\"x\"\ncommand = \"python3 x.py\"", 13, "expected a sequence"),
        ("\"lcg\"", "\"x\"\ncommand = [\"x\"]\nsources = [\"absent.py\"]", 14, "absent.py"),
        ("\"lcg\"", "\"x\"\ncommand = [\"x\"]\nstartup = -1", 14, "`startup` must be"),
        ("\"lcg\"", "\"x\"\ncommand = [\"x\"]\ngive-up-after = 1", 14, "`exact = true`"),
        ("\"lcg\"", "\"x\"\ncommand = [\"x\"]\nalternative-to = \"y\"", 14, "an earlier table"),
        ("\"lcg\"", "\"x\"\ncommand = [\"x\"]\n[[solvers]]\nname = \"X\"\ncommand = [\"y\"]", 15, "rename one"),
    ];
    for (old, new, line, cause) in cases {
        let message = parse(&SMALL.replace(old, new)).unwrap_err().to_string();
        assert_has(&message, &format!("plan.toml, line {line}: "));
        assert_has(&message, cause);
    }
}

#[test]
fn a_plan_cut_anywhere_gives_a_plan_or_an_error() {
    let read = (0..=SMALL.len()).filter(|&cut| parse(&SMALL[..cut]).is_ok()).count();
    assert_eq!(read, 2, "only the whole plan is one, with or without its last newline");
}

#[test]
fn shards_partition_the_runs() {
    let plan = parse(SMALL).unwrap();
    let shard = |index| runs(&plan, |it| it.shard = Some(format!("{index}/3").parse().unwrap()));
    let (mut joined, mut all): (Vec<_>, _) = ((1..=3).flat_map(shard).collect(), runs(&plan, |_| ()));
    joined.sort();
    all.sort();
    assert_eq!(joined, all);
    assert!(shard(1).len() < all.len());
}

#[test]
fn a_sample_is_a_prefix_and_spans_families_and_sizes() {
    let plan = parse(&SMALL.replace("edges = [6, 9]", "edge-range = [10, 89]\ncount = 80")).unwrap();
    let sample = runs(&plan, |it| it.sample = Some(8));
    assert!(runs(&plan, |_| ()).starts_with(&sample));
    for (family, edges) in ["celestial", "random"].into_iter().flat_map(|it| [10, 30, 50, 70].map(|edges| (it, edges)))
    {
        let exactly = |it: &mut Selection| {
            (it.families, it.min_edges, it.max_edges) = (vec![family.into()], Some(edges), Some(edges))
        };
        assert!(sample.contains(&runs(&plan, exactly)[0]), "{family} {edges}");
    }
}

#[test]
fn the_key_has_the_limit_the_threads_and_the_seed() {
    let plan = parse(&format!("seeds = [1, 2]\n{SMALL}")).unwrap();
    let all =
        [runs(&plan, |_| ()), runs(&plan, |it| it.time_limit = Some(2.0)), runs(&plan, |it| it.threads = Some(2))];
    assert_eq!(BTreeSet::from_iter(all.concat()).len(), 3 * 2 * 12);
}

#[test]
fn a_solver_runs_only_on_its_sizes_and_if_asked_for() {
    let lab = Lab::new(&format!("{SMALL}[[solvers]]\nname = \"ga\"\nedge-range = [7, 9]\nonly-with = \"slow\""));
    assert_has(&lab.run("--dry-run", 0), "12 runs on 4 instances");
    assert_has(&lab.run("--dry-run --with slow", 0), "18 runs on 4 instances");
    assert_has(&lab.run("--dry-run --with slow --solver ga", 0), "6 runs on 2 instances");
    assert_has(&lab.run("--dry-run --solver ga", 2), "ga needs --with slow");
    assert_has(&lab.run("--dry-run --with fast", 2), "no solver of the plan has only-with");
}

#[test]
fn a_dry_run_counts_and_writes_nothing() {
    let lab = Lab::new(SMALL);
    assert_has(&lab.run("--dry-run", 0), "12 runs on 4 instances; 12 to do, at worst 0.20 core hours");
    let scaled = lab.run("--dry-run --time-limit 900 --threads 4 --objective ms,be --family random --max-edges 6", 0);
    assert_has(&scaled, "2 runs on 1 instances; 2 to do, at worst 2.00 core hours");
    assert!(!lab.path("out").exists());
}

#[test]
fn bad_arguments_get_exit_code_2_and_a_cause() {
    let lab = Lab::new(SMALL);
    for (args, cause) in [
        ("--solver ga", "choose from lcg"),
        ("--min-edges 10", "no instance"),
        ("--time-limit 0", "time limit is 0"),
        ("--shard 0/2", "from 1 to N"),
        ("--threads 100000", "pass --threads"),
        ("--report-only", "no runs"),
        ("--report-only --sample 3", "cannot be used with"),
    ] {
        assert_has(&lab.run(args, 2), cause);
    }
}

#[cfg(feature = "mip")]
#[test]
fn the_shipped_plans_have_every_solver_and_their_stated_size() {
    let load =
        |name| Plan::load(format!("{}/../../data/plans/{name}.toml", env!("CARGO_MANIFEST_DIR")).as_ref()).unwrap();
    let (quick, paper) = (load("quick"), load("paper"));
    let solvers = msc_solve::solvers();
    let methods =
        solvers.iter().flat_map(|it| it.info().objectives().iter().map(|&goal| (it.info().name().to_owned(), goal)));
    let methods: BTreeSet<_> = methods.collect();
    for plan in [&quick, &paper] {
        let first = runs(plan, |it| it.sample = Some(1));
        assert_eq!(
            BTreeSet::from_iter(first.into_iter().map(|run| (run.method.solver, run.method.objective))),
            methods
        );
    }
    assert!(runs(&quick, |_| ()).iter().map(|run| run.method.core_seconds()).sum::<f64>() <= 2.0 * 240.0);
    let count = |family: &str| runs(&paper, |it| it.families = vec![family.into()]).len() / methods.len();
    assert_eq!([count("celestial"), count("random")], [1127, 804]);
}
