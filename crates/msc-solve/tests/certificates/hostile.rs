//! Certificates that lie or are damaged, before both checkers.

use std::fs;
use std::process::Command;

use msc_check::{CheckError, check};
use msc_model::generate::Random;
use msc_model::{Instance, Objective, Options, VertexId};
use msc_testkit::{for_seeds, optimum, small_instance};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::certificate;

const HEADER: usize = 42;
const UNITS: f64 = (1_u64 << 32) as f64;

/// After its header, a certificate is nothing but numbers.
fn decode(bytes: &[u8]) -> Vec<u64> {
    let number = |bytes: &[u8]| bytes.iter().rev().fold(0, |number, byte| number << 7 | u64::from(byte & 0x7f));
    bytes[HEADER..].split_inclusive(|&byte| byte < 0x80).map(number).collect()
}

fn encode(original: &[u8], numbers: &[u64]) -> Vec<u8> {
    let mut bytes = original[..HEADER].to_vec();
    for mut number in numbers.iter().copied() {
        while number >= 0x80 {
            bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        bytes.push(number as u8);
    }
    bytes
}

/// Adds to the final bound and to every cap and least energy near it, so that the lie is consistent.
fn raised(bytes: &[u8], bound: f64, degrees: f64) -> Vec<u8> {
    let raise = |number: u64| {
        let is_near = number > 1 << 20 && (number as f64 / UNITS - bound).abs() < 1e-3;
        if is_near { number + (degrees * UNITS) as u64 } else { number }
    };
    encode(bytes, &decode(bytes).into_iter().map(raise).collect::<Vec<_>>())
}

/// The certificate, passed off as one for another instance.
fn relabelled(bytes: &[u8], instance: &Instance) -> Vec<u8> {
    [&bytes[..HEADER - 32], instance.fingerprint().as_bytes(), &bytes[HEADER..]].concat()
}

/// The same graph with each point moved a little.
fn shaken(instance: &Instance, rng: &mut SmallRng) -> Instance {
    let points = instance.vertices().map(|v| instance.point(v).coordinates().map(|c| c + 0.3 * rng.random::<f64>()));
    Instance::new(points, instance.edges().map(|e| instance.ends(e).map(VertexId::index))).unwrap()
}

fn mutated(bytes: &[u8], rng: &mut SmallRng) -> Vec<u8> {
    let mut numbers = decode(bytes);
    for _ in 0..rng.random_range(1..4) {
        let [at, other] = [(); 2].map(|()| rng.random_range(0..numbers.len()));
        let run = at..numbers.len().min(at + rng.random_range(1..12));
        match rng.random_range(0..8) {
            0 => numbers[at] ^= 1 << rng.random_range(0..4),
            1 => numbers[at] = rng.random_range(0..12),
            2 => numbers[at] = numbers[other],
            3 => numbers[at] = numbers[at].saturating_add(numbers[at] / rng.random_range(1..200)),
            4 => numbers[at] = [0, 1 << 31, 1 << 61, u64::MAX][rng.random_range(0..4)],
            5 if run.len() < numbers.len() => drop(numbers.drain(run)),
            6 => drop(numbers.splice(other..other, numbers[run].to_vec())),
            _ => numbers.swap(at, other),
        }
    }
    let mut bytes = encode(bytes, &numbers);
    if rng.random_bool(0.1) {
        let at = rng.random_range(HEADER..bytes.len());
        bytes[at] = rng.random();
    }
    bytes
}

/// The second checker's bound for each certificate, or `None` if it rejects it.
fn python(instance: &Instance, certificates: &[Vec<u8>]) -> Vec<Option<f64>> {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new("python3");
    command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../msc-check/python/check.py"));
    for (index, bytes) in [instance.to_json().into_bytes()].iter().chain(certificates).enumerate() {
        fs::write(folder.path().join(index.to_string()), bytes).unwrap();
        command.arg(folder.path().join(index.to_string()));
    }
    let output = command.output().expect("this test needs python3");
    assert!(output.stderr.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    let bound = |line: &str| line.split_once(" is at least ").map(|(_, bound)| bound.parse().unwrap());
    String::from_utf8(output.stdout).unwrap().lines().map(bound).collect()
}

#[test]
fn a_raised_bound_another_instance_and_a_cut_off_file_are_rejected() {
    let instance = Random::new(7).edges(16).generate().unwrap();
    let other = shaken(&instance, &mut SmallRng::seed_from_u64(0));
    for &objective in Objective::ALL {
        let (outcome, bytes) = certificate("lcg", &instance, &Options::new(objective));
        let rejection = |instance, bytes: &[u8]| match check(instance, bytes) {
            Err(error @ CheckError::Rejected { .. }) => error.to_string(),
            verdict => panic!("{objective}: {verdict:?}"),
        };
        rejection(&instance, &raised(&bytes, outcome.value().get(), 0.002));
        assert!(rejection(&other, &bytes).contains("another instance"));
        assert!(!rejection(&other, &relabelled(&bytes, &other)).contains("another instance"));
        assert!(rejection(&instance, &[&bytes[..], &[0]].concat()).contains("goes on"));
        for length in (8..bytes.len()).rev().step_by(1 + bytes.len() / 300) {
            assert!(rejection(&instance, &bytes[..length]).contains("cut off"));
        }
    }
}

#[test]
fn no_mutant_certifies_more_than_the_optimum() {
    let accepted = std::cell::Cell::new(0);
    for_seeds(60, |seed| {
        let (instance, rng) = (small_instance(seed, 8), &mut SmallRng::seed_from_u64(seed));
        let other = shaken(&instance, rng);
        for &objective in Objective::ALL {
            let solver = ["auto", "lcg"][seed as usize % 2];
            let (outcome, honest) = certificate(solver, &instance, &Options::new(objective));
            let (lie, stolen) = (raised(&honest, outcome.value().get(), 0.01), relabelled(&honest, &other));
            for (instance, bytes) in [(&instance, &honest), (&instance, &lie), (&other, &stolen)] {
                let optimum = optimum(instance, objective).get();
                for shown in (0..100).filter_map(|_| check(instance, &mutated(bytes, rng)[..]).ok()) {
                    assert!(shown.bound().get() <= optimum + 1e-11, "{shown:?} is above {optimum}");
                    accepted.update(|count| count + 1);
                }
            }
        }
    });
    assert!(accepted.get() > 500, "only {} mutants got through to the end", accepted.get());
}

#[test]
fn the_second_checker_agrees_on_certificates_and_their_mutants() {
    for seed in 0..12 {
        let (instance, rng) = (small_instance(seed, 11), &mut SmallRng::seed_from_u64(seed));
        let mut certificates = Vec::new();
        for &objective in Objective::ALL {
            let options = Options::new(objective).with_threads(1 + seed as usize % 2);
            let (outcome, honest) = certificate(["auto", "lcg", "lcg"][seed as usize % 3], &instance, &options);
            certificates.extend((0..8).map(|_| mutated(&honest, rng)));
            certificates.extend([raised(&honest, outcome.value().get(), 0.01), honest]);
        }
        let bound = |bytes: &Vec<u8>| check(&instance, &bytes[..]).ok().map(|shown| shown.bound().get());
        assert_eq!(python(&instance, &certificates), certificates.iter().map(bound).collect::<Vec<_>>(), "seed {seed}");
    }
}

/// The fixtures have what small instances do not bring about: trees, cuts, and lemmas from other threads.
#[test]
fn the_second_checker_accepts_the_fixtures() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../msc-check/tests/fixtures");
    for name in Objective::ALL.iter().map(|objective| format!("{folder}/{objective}")) {
        let instance = Instance::from_json(&fs::read_to_string(format!("{name}.json")).unwrap()).unwrap();
        let bytes = fs::read(format!("{name}-v1.bin")).unwrap();
        let bound = check(&instance, &bytes[..]).unwrap().bound().get();
        assert_eq!(python(&instance, &[bytes]), [Some(bound)]);
    }
}
