//! Everything in Python: the lints of all files, and the tests and distributions of the package `scancover`.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell::{command, output, root, run, target_dir};
use crate::tools;

const PACKAGE: &str = "crates/msc-py";
const EXAMPLE: &str = r#"
import importlib.resources
import scancover

instance = scancover.Instance([[0, 0], [4, 0], [0, 3]], [[0, 1], [0, 2], [1, 2]])
result = scancover.solve(instance, objective="total-energy", time_limit=10)
assert result.status == "optimal" and abs(result.value - 180) < 1e-3, result
assert all((importlib.resources.files(scancover) / name).is_file() for name in ["py.typed", "_core.pyi"])
print(result, "from", scancover.__file__)
"#;

/// A virtual environment.
struct Environment(PathBuf);

pub(crate) fn test() -> Result<()> {
    let environment = Environment::with_tools()?;
    let files = tracked(&["*.py", "*.pyi", "*.ipynb"]);
    for check in ["-m ruff check --no-cache", "-m ruff format --check --no-cache"] {
        let mut ruff = environment.python(check, root());
        ruff.args(&files);
        run(ruff)?;
    }
    // A script is checked from its own directory, where its neighbours are.
    for script in files.iter().filter(|file| !file.starts_with(PACKAGE)).map(|file| root().join(file)) {
        let directory = script.parent().unwrap_or(root());
        let is_test = directory.ends_with("tests")
            || script.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"test_"));
        let mut mypy =
            environment.python(if is_test { "-m mypy" } else { "-m mypy --disallow-untyped-defs" }, directory);
        mypy.arg(&script);
        run(mypy)?;
    }
    let mut peers = environment.python("-m pytest -p no:cacheprovider peers", root());
    peers.env("MSC_BENCH", target_dir().join("debug/msc-bench"));
    run(peers)?;
    // stubtest holds `_core.pyi` against the compiled module.
    ["-m mypy", "-m maturin develop", "-m mypy.stubtest scancover._core", "-m pytest"]
        .into_iter()
        .try_for_each(|step| run(environment.python(step, &root().join(PACKAGE))))
}

/// Sets up an environment with what the peers' scripts import, and returns the directory of its programs.
pub(crate) fn with_cpsat(directory: PathBuf) -> Result<PathBuf> {
    Environment::with(directory, "-r peers/requirements.txt").map(|environment| environment.0.join("bin"))
}

/// Builds the wheel and the source distribution into `target/wheels`. Installs each, and the last commit, in a new
/// environment in `outside`, and solves there.
pub(crate) fn package(outside: &Path) -> Result<()> {
    let (environment, built) = (Environment::with_tools()?, target_dir().join("wheels"));
    if built.exists() {
        fs::remove_dir_all(&built)?;
    }
    for step in ["-m maturin build --release --locked", "-m maturin sdist"] {
        let mut maturin = environment.python(step, &root().join(PACKAGE));
        maturin.arg("--out").arg(&built);
        run(maturin)?;
    }
    let distribution = |extension: &str| -> Result<String> {
        let mut paths = built.read_dir()?.flatten().map(|entry| entry.path());
        let found = paths.find(|path| path.extension() == Some(OsStr::new(extension)));
        Ok(found.with_context(|| format!("maturin wrote no .{extension} file"))?.display().to_string())
    };
    let git = format!("git+file://{}#subdirectory={PACKAGE}", root().display());
    for (name, source) in [("wheel", distribution("whl")?), ("sdist", distribution("gz")?), ("git", git)] {
        let fresh = Environment::create(outside.join(format!("python-from-{name}")))?;
        let mut install = fresh.python("-m pip install --no-cache-dir", outside);
        install.arg(source).env("CARGO_TARGET_DIR", outside.join("target"));
        run(install)?;
        fs::write(outside.join("example.py"), EXAMPLE)?;
        run(fresh.python("example.py", outside))?;
    }
    Ok(())
}

impl Environment {
    fn create(directory: PathBuf) -> Result<Self> {
        tools::ensure(&[tools::PYTHON])?;
        let mut create = command("python3", "-m venv --clear");
        create.arg(&directory);
        run(create).map(|()| Self(directory))
    }

    /// The one in the target directory, with the tools and what the peers' scripts import.
    fn with_tools() -> Result<Self> {
        Self::with(target_dir().join("venv"), "-r xtask/requirements.txt -r peers/requirements.txt")
    }

    fn with(directory: PathBuf, requirements: &str) -> Result<Self> {
        let environment = if directory.join("bin/pip").exists() { Self(directory) } else { Self::create(directory)? };
        run(environment.python(&format!("-m pip install --quiet {requirements}"), root())).map(|()| environment)
    }

    fn python(&self, args: &str, directory: &Path) -> Command {
        let mut python = command(self.0.join("bin/python"), args);
        python.current_dir(directory).env("VIRTUAL_ENV", &self.0).env_remove("CONDA_PREFIX");
        python.env("MYPY_CACHE_DIR", target_dir().join("mypy")).env("PIP_DISABLE_PIP_VERSION_CHECK", "1");
        python
    }
}

/// The files that git tracks and that match a pattern. There are none in a copy without git.
fn tracked(patterns: &[&str]) -> Vec<String> {
    let patterns = patterns.join(" ");
    let listed = output(command("git", &format!("ls-files -z -- {patterns}")));
    let listed = listed.inspect_err(|error| eprintln!("warning: {patterns} is not checked: {error:#}"));
    listed.unwrap_or_default().split_terminator('\0').map(str::to_owned).collect()
}
