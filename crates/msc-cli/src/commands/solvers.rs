//! `msc solvers`.

use anyhow::Result;
use clap::Args;
use msc_model::SolverInfo;

use crate::console;

#[derive(Args)]
pub(crate) struct Solvers {
    /// Describe this solver, with the settings that --set takes
    #[arg(id = "solver", value_name = "NAME")]
    name: Option<String>,
}

impl Solvers {
    pub(super) fn run(self) -> Result<()> {
        let lines = match self.name {
            Some(name) => details(&msc_solve::by_name(&name)?.info()),
            None => table(),
        };
        console::print(lines.join("\n") + "\n")
    }
}

fn table() -> Vec<String> {
    let row =
        |name: &str, objectives: &str, exact: &str, text: &str| format!("{name:<8}{objectives:<12}{exact:<7}{text}");
    let mut lines = vec![row("NAME", "OBJECTIVES", "EXACT", "METHOD")];
    for info in msc_solve::solvers().iter().map(|solver| solver.info()) {
        let objectives: Vec<_> = info.objectives().iter().map(|objective| objective.abbreviation()).collect();
        lines.push(row(info.name(), &objectives.join(" "), exactness(&info), info.summary()));
        lines.extend(limits(&info).map(|limits| row("", "", "", &format!("  cannot take: {limits}"))));
    }
    let missing = |name: &&str| {
        row(name, "-", "-", &format!("this build can only export it; `msc solvers {name}` says how to get it"))
    };
    lines.extend(msc_solve::unavailable().iter().map(missing));
    lines.push("\nOnly these take scenarios:".to_owned());
    lines.extend(for_scenarios().map(|info| format!("  {:<8}{}", info.name(), info.summary())));
    lines
        .push("\nms: makespan, te: total-energy, be: bottleneck-energy. `msc solvers NAME` shows settings.".to_owned());
    lines
}

fn details(info: &SolverInfo) -> Vec<String> {
    let objectives: Vec<_> = info.objectives().iter().map(|objective| objective.name()).collect();
    let mut lines = vec![
        format!("{}: {}", info.name(), info.summary()),
        format!("objectives:  {}", objectives.join(", ")),
        format!("exact:       {}", exactness(info)),
    ];
    let moving = for_scenarios().find(|other| other.name() == info.name());
    lines.push(format!("scenarios:   {}", moving.as_ref().map_or("no", |info| info.summary())));
    lines.extend(limits(info).map(|limits| format!("cannot take: {limits}")));
    if !info.export_formats().is_empty() {
        lines.push(format!("exports:     {}", info.export_formats().join(", ")));
    }
    let width = info.settings().iter().map(|(name, _)| name.len()).max();
    lines.push(if width.is_some() { "settings (--set NAME=VALUE):" } else { "settings:    none" }.to_owned());
    lines.extend(info.settings().iter().map(|(name, text)| format!("  {name:<0$}  {text}", width.unwrap_or(0))));
    lines
}

fn for_scenarios() -> impl Iterator<Item = SolverInfo> {
    msc_scenario_solve::solvers().into_iter().map(|solver| solver.info())
}

fn exactness(info: &SolverInfo) -> &'static str {
    if info.is_exact() { "yes" } else { "no" }
}

fn limits(info: &SolverInfo) -> Option<String> {
    let pairs = info.max_pairs().map(|pairs| format!("more than {pairs} pairs of adjacent edges"));
    let others = Some(info.limits().to_owned()).filter(|limits| !limits.is_empty());
    pairs.into_iter().chain(others).reduce(|pairs, others| format!("{pairs}; {others}"))
}
