//! What a cluster allows a job array: how many tasks, and how much time and memory for each.
//!
//! Slurm accepts a job that asks for more than its partition grants, and then leaves it pending for ever. So the
//! limits are read beforehand, for the partition that `sbatch` will choose.

use std::env;
use std::ffi::OsString;
use std::process::Command;

use super::call;
use crate::Error;

/// Slurm's default `MaxArraySize`.
const DEFAULT_ARRAY_SIZE: usize = 1001;

/// The limits on one submission. Times are in minutes, and `None` is no limit.
pub(super) struct Limits {
    /// The most tasks in an array, and the setting that says so.
    pub(super) tasks: (usize, &'static str),
    /// The partition's `MaxTime`, and its name.
    pub(super) partition: Option<(u64, String)>,
    /// The partition's `MaxMemPerNode` in MiB, and its name, unless the user tells `sbatch` how much to ask for.
    pub(super) memory: Option<(u64, String)>,
    /// The time that the user tells `sbatch`, which overrides ours. Unlimited is `u64::MAX`.
    pub(super) chosen: Option<u64>,
}

impl Limits {
    /// Asks the cluster. As in `sbatch`, its `arguments` come before the environment.
    pub(super) fn ask(arguments: &[OsString]) -> Result<Self, Error> {
        let scontrol = |words: &str| call(Command::new("scontrol").args(words.split(' ')));
        let given = |short, long, variable| option(arguments, short, long).or_else(|| env::var(variable).ok());
        let (configuration, partitions) = (scontrol("show config")?, scontrol("--all --oneliner show partition")?);
        let named = given("-p", "--partition", "SBATCH_PARTITION");
        let memory = highest(&partitions, named.as_deref(), |line| value(line, "MaxMemPerNode")?.parse().ok());
        let sets_memory = |word: &OsString| word.to_string_lossy().starts_with("--mem");
        Ok(Self {
            tasks: most_tasks(&configuration),
            partition: highest(&partitions, named.as_deref(), max_time),
            memory: memory
                .filter(|_| !arguments.iter().any(sets_memory) && env::var_os("SBATCH_MEM_PER_NODE").is_none()),
            chosen: given("-t", "--time", "SBATCH_TIMELIMIT").as_deref().and_then(minutes),
        })
    }
}

/// The last value of an option of `sbatch`, in any of the forms `-pX`, `-p X`, `--partition=X` and `--partition X`.
fn option(arguments: &[OsString], short: &str, long: &str) -> Option<String> {
    let words: Vec<_> = arguments.iter().map(|word| word.to_string_lossy()).collect();
    let value = |(at, word): (usize, &str)| match word.strip_prefix(long).or(word.strip_prefix(short))? {
        "" => words.get(at + 1).map(ToString::to_string),
        rest if word.starts_with(long) => rest.strip_prefix('=').map(str::to_owned),
        rest => Some(rest.to_owned()),
    };
    words.iter().map(AsRef::as_ref).enumerate().rev().find_map(value)
}

/// The value of `key` among `key=value` or `key = value`, separated by blanks, lines or commas.
fn value<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    let mut words = text.split(|c: char| c.is_whitespace() || c == '=' || c == ',').filter(|word| !word.is_empty());
    words.find(|word| word.eq_ignore_ascii_case(key)).and(words.next())
}

fn most_tasks(configuration: &str) -> (usize, &'static str) {
    let setting = |key| Some((value(configuration, key)?.parse().ok()?, key));
    // `MaxArraySize` is one more than the highest index, and ours begin at 1.
    let size = setting("MaxArraySize").map_or(DEFAULT_ARRAY_SIZE, |(size, _)| size);
    let others = ["max_array_tasks", "MaxJobCount"].into_iter().filter_map(setting);
    others.fold((size.saturating_sub(1), "MaxArraySize"), Ord::min)
}

/// The highest `limit` among the `named` partitions, or else the default one's, with the partition's name. There is none
/// if one is unlimited. An unknown name is left for `sbatch` to refuse.
fn highest(partitions: &str, named: Option<&str>, limit: impl Fn(&str) -> Option<u64>) -> Option<(u64, String)> {
    let taken = |line| {
        let name = value(line, "PartitionName")?;
        let is_default = value(line, "Default") == Some("YES");
        let is_taken = named.map_or(is_default, |names| names.split(',').any(|wanted| wanted == name));
        is_taken.then(|| (limit(line).unwrap_or(u64::MAX), name.to_owned()))
    };
    partitions.lines().filter_map(taken).max().filter(|&(limit, _)| limit < u64::MAX)
}

fn max_time(partition: &str) -> Option<u64> {
    minutes(value(partition, "MaxTime")?)
}

/// Reads Slurm's `M`, `M:S`, `H:M:S`, `D-H`, `D-H:M` and `D-H:M:S`, rounding up as it does.
fn minutes(text: &str) -> Option<u64> {
    if ["unlimited", "infinite", "-1"].contains(&text.to_lowercase().as_str()) {
        return Some(u64::MAX);
    }
    let numbers: Vec<u32> = text.split(['-', ':']).map(|number| number.parse().ok()).collect::<Option<_>>()?;
    let units: &[u64] = match (text.contains('-'), numbers.len()) {
        (true, ..=4) => &[86_400, 3600, 60, 1],
        (false, 3) => &[3600, 60, 1],
        (false, ..=2) => &[60, 1],
        _ => return None,
    };
    let seconds: u64 = numbers.iter().zip(units).map(|(&number, unit)| u64::from(number) * unit).sum();
    Some(if seconds == 0 { u64::MAX } else { seconds.div_ceil(60) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_a_time_is_read() {
        let times = ["90", "1:30", "02:00:00", "1-12", "1-0:30", "2-00:00:01"];
        assert_eq!(times.map(minutes), [90, 2, 120, 2160, 1470, 2881].map(Some));
        assert_eq!(["UNLIMITED", "0", "soon", "1:2:3:4"].map(minutes), [Some(u64::MAX), Some(u64::MAX), None, None]);
    }

    #[test]
    fn every_form_of_an_option_is_read_and_the_last_counts() {
        let time = |line: &str| option(&line.split(' ').map(Into::into).collect::<Vec<_>>(), "-t", "--time");
        for line in ["-t5", "-t 5", "--time=5", "--time 5", "-t 9 --time=5 --time-min=1 --tmp=3"] {
            assert_eq!(time(line).as_deref(), Some("5"), "{line}");
        }
        assert_eq!(time("--time-min 5 --wait"), None);
    }

    #[test]
    fn the_tightest_cap_on_an_array_counts() {
        let configuration = "MaxArraySize   = 50001\nMaxJobCount    = 10000\nSchedulerParameters = defer";
        assert_eq!(most_tasks(configuration), (10_000, "MaxJobCount"));
        assert_eq!(most_tasks(&format!("{configuration},max_array_tasks=300,nohold")), (300, "max_array_tasks"));
        assert_eq!(most_tasks("MaxArraySize = 4"), (3, "MaxArraySize"));
    }

    #[test]
    fn the_partition_is_the_default_or_the_longest_named() {
        let partitions = "PartitionName=day Default=YES DefaultTime=00:10:00 MaxTime=1-00:00:00\n\
                          PartitionName=hour Default=NO MaxTime=01:00:00\n\
                          PartitionName=open Default=NO MaxTime=UNLIMITED\n";
        let limits = [None, Some("hour"), Some("hour,day"), Some("hour,open"), Some("absent")]
            .map(|named| highest(partitions, named, max_time).map(|(minutes, _)| minutes));
        assert_eq!(limits, [Some(1440), Some(60), Some(1440), None, None]);
    }
}
