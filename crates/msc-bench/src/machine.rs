//! Where, and with what code, a run took place.

use std::sync::LazyLock;
use std::{env, fmt, fs, thread};

use sha2::{Digest, Sha256};

/// A computer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Machine {
    /// Its name.
    pub host: String,
    /// The processor's model, or failing that its architecture.
    pub cpu: String,
    /// The cores that the experiment could use.
    pub cores: usize,
    /// The operating system.
    pub system: String,
}

/// A hash of the code that affects results: the solvers' sources, their libraries' versions and the build profile.
///
/// Built from packaged crates, it is a hash of the executable.
pub fn code_version() -> &'static str {
    static VERSION: LazyLock<String> = LazyLock::new(|| match option_env!("MSC_SOURCE_HASH") {
        Some(hash) => hash.to_owned(),
        None => {
            let hash = Sha256::digest(env::current_exe().and_then(fs::read).unwrap_or_default());
            let hash: String = hash[..6].iter().map(|byte| format!("{byte:02x}")).collect();
            format!("{}-{hash}", env!("CARGO_PKG_VERSION"))
        }
    });
    &VERSION
}

impl Machine {
    /// This one.
    pub fn this() -> Self {
        #[cfg(unix)]
        let host = rustix::system::uname().nodename().to_string_lossy().into_owned();
        #[cfg(not(unix))]
        let host = env::var("COMPUTERNAME").unwrap_or_default();
        Self {
            host,
            cpu: field("/proc/cpuinfo", "model name").unwrap_or_else(|| env::consts::ARCH.to_owned()),
            cores: thread::available_parallelism().map_or(1, usize::from),
            system: env::consts::OS.to_owned(),
        }
    }
}

impl fmt::Display for Machine {
    /// The hardware, without the host's name.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {} cores, {}", self.cpu, self.cores, self.system)
    }
}

/// The most bytes that a living process has had resident, added to the same of its living descendants.
pub(crate) fn peak_memory(process: u32) -> Option<u64> {
    let kibibytes = field(&format!("/proc/{process}/status"), "VmHWM")?;
    let children = fs::read_to_string(format!("/proc/{process}/task/{process}/children")).unwrap_or_default();
    let theirs: u64 = children.split_whitespace().filter_map(|child| peak_memory(child.parse().ok()?)).sum();
    Some(kibibytes.strip_suffix(" kB")?.parse::<u64>().ok()? * 1024 + theirs)
}

fn field(path: &str, name: &str) -> Option<String> {
    let text = fs::read_to_string(path).ok()?;
    let (_, value) = text.lines().filter_map(|line| line.split_once(':')).find(|(key, _)| key.trim() == name)?;
    Some(value.trim().to_owned())
}
