//! `cargo xtask slurm-test`: a private Slurm of one node, which listens on loopback only and lives for one test.
//!
//! The daemons run in the foreground as children of this process, so Ctrl-C ends them too. Every Slurm command gets
//! `SLURM_CONF`: without it, it would look for a real cluster.

use std::fs::{self, File};
use std::io::Read;
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use anyhow::{Context, Result, bail};

use crate::shell::{cargo, command, find, output, run};
use crate::test::EVERYTHING;
use crate::tools;

pub(crate) fn test() -> Result<()> {
    tools::ensure(tools::FOR_HIGHS)?;
    tools::ensure(tools::SLURM)?;
    let test = format!("test {EVERYTHING} --test slurm");
    run(cargo(&format!("{test} --no-run")))?;
    // The path of a socket must be short, so this is not under target/.
    let directory = std::env::temp_dir().join(format!("msc-slurm-{}", std::process::id()));
    fs::create_dir(&directory).with_context(|| format!("cannot create {}", directory.display()))?;
    let mut cluster = Cluster { directory: directory.clone(), daemons: Vec::new() };
    let result = cluster.start().and_then(|()| run(cluster.configured(cargo(&format!("{test} -- --ignored")))));
    drop(cluster);
    result.with_context(|| format!("Slurm's logs are in {}", directory.display()))?;
    Ok(fs::remove_dir_all(directory)?)
}

struct Cluster {
    directory: PathBuf,
    daemons: Vec<Child>,
}

impl Cluster {
    fn start(&mut self) -> Result<()> {
        fs::write(self.directory.join("slurm.conf"), self.configuration()?)?;
        fs::write(
            self.directory.join("cgroup.conf"),
            cgroups(&output(self.configured(command("sinfo", "--version")))?),
        )?;
        let mut key = [0; 128];
        File::open("/dev/urandom")?.read_exact(&mut key)?;
        fs::write(self.directory.join("munge.key"), key)?;
        let mut protect = command("chmod", "600");
        protect.arg(self.directory.join("munge.key"));
        output(protect)?;

        let files = "--key-file=munge.key --socket=munge.socket --pid-file=munge.pid --seed-file=munge.seed";
        self.spawn("munged", &format!("--foreground --force {files}"))?;
        wait_for("munged", || self.directory.join("munge.socket").exists())?;
        self.spawn("slurmctld", "-D")?;
        self.spawn("slurmd", "-D -N node")?;
        wait_for("the Slurm node", || {
            output(self.configured(command("sinfo", "--noheader --format=%T")))
                .is_ok_and(|state| state.trim() == "idle")
        })
    }

    fn configuration(&self) -> Result<String> {
        let host = output(command("uname", "-n"))?;
        let address = loopback_address(host.trim(), &fs::read_to_string("/etc/hosts")?)?;
        let host = host.trim().split('.').next().unwrap_or_default();
        let user = output(command("id", "-un"))?;
        let (user, directory) = (user.trim(), self.directory.display());
        let free = [TcpListener::bind((address, 0))?, TcpListener::bind((address, 0))?];
        let (controller_port, node_port) = (free[0].local_addr()?.port(), free[1].local_addr()?.port());
        Ok(format!(
            "ClusterName=msc\n\
             SlurmctldHost={host}({address})\n\
             SlurmctldPort={controller_port}\n\
             SlurmdPort={node_port}\n\
             CommunicationParameters=NoInAddrAny,NoCtldInAddrAny\n\
             SlurmUser={user}\n\
             SlurmdUser={user}\n\
             AuthInfo=socket={directory}/munge.socket\n\
             StateSaveLocation={directory}/state\n\
             SlurmdSpoolDir={directory}/spool\n\
             SlurmctldPidFile={directory}/slurmctld.pid\n\
             SlurmdPidFile={directory}/slurmd.pid\n\
             MailProg=/bin/true\n\
             MpiDefault=none\n\
             ProctrackType=proctrack/linuxproc\n\
             TaskPlugin=task/none\n\
             SelectType=select/cons_tres\n\
             SelectTypeParameters=CR_CPU\n\
             SlurmdParameters=config_overrides\n\
             SchedulerParameters=batch_sched_delay=0,sched_interval=1,max_array_tasks=3\n\
             ReturnToService=2\n\
             NodeName=node NodeHostname={host} NodeAddr={address} CPUs=2 RealMemory=16384\n\
             PartitionName=test Nodes=node Default=YES State=UP\n\
             PartitionName=short Nodes=node MaxTime=4 MaxMemPerNode=8192 State=UP\n"
        ))
    }

    fn configured(&self, mut command: Command) -> Command {
        command.env("SLURM_CONF", self.directory.join("slurm.conf"));
        command
    }

    fn spawn(&mut self, daemon: &str, args: &str) -> Result<()> {
        let log = File::create(self.directory.join(format!("{daemon}.log")))?;
        let mut command = self.configured(command(find(daemon).with_context(|| format!("no {daemon}"))?, args));
        command.current_dir(&self.directory).stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log);
        self.daemons.push(command.spawn().with_context(|| format!("cannot start {daemon}"))?);
        Ok(())
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        // A failed test may leave jobs, which would outlive the daemons.
        if output(self.configured(command("scancel", "--partition=test,short"))).is_ok() {
            let queue = || output(self.configured(command("squeue", "--noheader"))).unwrap_or_default();
            let _ = wait_for("the jobs' end", || queue().is_empty());
        }
        for daemon in self.daemons.iter_mut().rev() {
            let _ = command("sh", "-c").arg(format!("kill {}", daemon.id())).status();
            if wait_for("a daemon's end", || !matches!(daemon.try_wait(), Ok(None))).is_err() {
                let _ = daemon.kill();
            }
        }
    }
}

/// On a host with cgroup v2, `slurmd` wants a cgroup of its own and exits if it may not make one. The test needs none.
/// Before Slurm 24.05 the plugin cannot be disabled, but the one for v1 touches nothing until a job is confined.
fn cgroups(version: &str) -> &'static str {
    let year = version.split([' ', '.']).find_map(|word| word.parse::<u32>().ok());
    if year.is_some_and(|year| year < 24) { "CgroupPlugin=cgroup/v1\n" } else { "CgroupPlugin=disabled\n" }
}

/// The daemons listen on the address of the machine's name, whatever their configuration says.
fn loopback_address(host: &str, hosts: &str) -> Result<Ipv4Addr> {
    let address = hosts.lines().find_map(|line| {
        let mut words = line.split('#').next()?.split_whitespace();
        words.next()?.parse().ok().filter(|_| words.any(|name| name == host))
    });
    address.filter(Ipv4Addr::is_loopback).with_context(|| {
        format!("Slurm would listen beyond loopback; make `127.0.0.1 {host}` the first line for {host} in /etc/hosts")
    })
}

fn wait_for(what: &str, mut ready: impl FnMut() -> bool) -> Result<()> {
    for _ in 0..120 {
        if ready() {
            return Ok(());
        }
        sleep(Duration::from_millis(250));
    }
    bail!("gave up waiting for {what}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cgroups_are_disabled_where_slurm_can() {
        let disabled = ["slurm-wlm 22.05.8\n", "slurm 23.11.4\n", "slurm-wlm 24.05.0\n"]
            .map(|it| cgroups(it).contains("disabled"));
        assert_eq!(disabled, [false, false, true]);
    }

    #[test]
    fn only_a_name_on_loopback_gets_a_cluster() {
        let hosts = "127.0.0.1 localhost # open\n::1 home\n127.0.1.1 home.example home\n192.0.2.1 open\n";
        let addresses = ["home", "open", "absent"].map(|host| loopback_address(host, hosts).ok());
        assert_eq!(addresses, [Some(Ipv4Addr::new(127, 0, 1, 1)), None, None]);
    }
}
