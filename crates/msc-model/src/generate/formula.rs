//! Formulas of Monotone Not-All-Equal 3-SAT.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::{GenerateError, check_range, uniform};

const MAX_VARIABLES: usize = 1_000_000;

/// Clauses of up to three variables, none negated. An assignment satisfies it if no clause has all its values equal.
///
/// Variables are numbered from 1. Its text is DIMACS, with a clause on each line; reading needs neither the header nor
/// the closing zeros.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    clauses: Vec<[usize; 3]>,
}

impl Formula {
    /// The most clauses, which give some five million edges. Later releases may raise it.
    pub const MAX_CLAUSES: usize = 1000;

    /// The formula with these clauses.
    pub fn new(clauses: impl IntoIterator<Item = impl AsRef<[usize]>>) -> Result<Self, GenerateError> {
        let filled = |(index, clause): (usize, _)| {
            filled(AsRef::as_ref(&clause)).map_err(|cause| fault(format!("clause {}", index + 1), cause))
        };
        let clauses = clauses.into_iter().enumerate().map(filled).collect::<Result<Vec<_>, _>>()?;
        check_range("the number of clauses", clauses.len() as f64, 1.0, Self::MAX_CLAUSES as f64)?;
        Ok(Self { clauses })
    }

    /// A random formula, and the true variables of an assignment that satisfies it.
    ///
    /// The assignment is drawn first. Each clause is then uniform among those of three different variables that it
    /// satisfies.
    pub fn planted(variables: usize, clauses: usize, seed: u64) -> Result<(Self, Vec<usize>), GenerateError> {
        check_range("the number of variables", variables as f64, 3.0, MAX_VARIABLES as f64)?;
        check_range("the number of clauses", clauses as f64, 1.0, Self::MAX_CLAUSES as f64)?;
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut trues = BTreeSet::new();
        while trues.is_empty() || trues.len() == variables {
            trues = (1..=variables).filter(|_| uniform(&mut rng) < 0.5).collect();
        }
        let drawn = std::iter::repeat_with(|| [(); 3].map(|()| 1 + (uniform(&mut rng) * variables as f64) as usize));
        let fit = drawn.filter(|clause @ [x, y, z]| x != y && y != z && x != z && odd_one(*clause, &trues).is_some());
        Ok((Self { clauses: fit.take(clauses).collect() }, trues.into_iter().collect()))
    }

    /// The clauses. A shorter one repeats its last variable, which does not change its meaning.
    pub fn clauses(&self) -> &[[usize; 3]] {
        &self.clauses
    }
}

impl FromStr for Formula {
    type Err = GenerateError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (mut clauses, mut promised) = (Vec::new(), None);
        for (index, line) in text.lines().take_while(|line| line.trim() != "%").enumerate() {
            let in_line = |cause: String| fault(format!("line {}", index + 1), cause);
            let words: Vec<_> = line.split([' ', '\t', '\u{a0}', ',', ';']).filter(|word| !word.is_empty()).collect();
            match words[..] {
                [] | ["c" | "C", ..] => {}
                [first, ..] if first.starts_with('#') => {}
                ["p" | "P", _, _, count] if promised.is_none() && count.parse::<usize>().is_ok() => {
                    promised = count.parse().ok().map(|count: usize| (count, index + 1));
                }
                ["p" | "P", ..] => return Err(in_line("expected one header: p cnf VARIABLES CLAUSES".to_owned())),
                _ => {
                    let words = words.strip_suffix(&["0"]).unwrap_or(&words);
                    let clause = words.iter().map(|word| variable(word)).collect::<Result<Vec<_>, _>>();
                    clauses.push(clause.and_then(|clause| filled(&clause)).map_err(in_line)?);
                }
            }
        }
        if let Some((count, line)) = promised.filter(|&(count, _)| count != clauses.len()) {
            let cause = format!("the header promises {count} clauses, but {} lines have one", clauses.len());
            return Err(fault(format!("line {line}"), cause));
        }
        Self::new(clauses)
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let variables = self.clauses.as_flattened().iter().max().unwrap_or(&0);
        writeln!(f, "c monotone not-all-equal 3-SAT\np cnf {variables} {}", self.clauses.len())?;
        self.clauses.iter().try_for_each(|[x, y, z]| writeln!(f, "{x} {y} {z} 0"))
    }
}

/// The place in a clause whose value the other two do not have. `None` if all are equal.
pub(super) fn odd_one(clause: [usize; 3], trues: &BTreeSet<usize>) -> Option<usize> {
    let values = clause.map(|variable| trues.contains(&variable));
    (0..3).find(|&place| values.iter().filter(|&&value| value == values[place]).count() == 1)
}

fn variable(word: &str) -> Result<usize, String> {
    word.parse().map_err(|_| match word.parse::<i64>() {
        Ok(_) => format!("{word} is negated, but the formula must be monotone"),
        Err(_) => format!("expected the number of a variable, not {:?}", word.chars().take(20).collect::<String>()),
    })
}

fn filled(clause: &[usize]) -> Result<[usize; 3], String> {
    if let Some(variable) = clause.iter().find(|variable| !(1..=MAX_VARIABLES).contains(variable)) {
        return Err(format!("there is no variable {variable}; they are numbered from 1 to {MAX_VARIABLES}"));
    }
    match *clause {
        [x] => Ok([x, x, x]),
        [x, y] => Ok([x, y, y]),
        [x, y, z] => Ok([x, y, z]),
        _ => Err(format!("a clause has one to three variables, not {}", clause.len())),
    }
}

pub(super) fn fault(place: String, cause: String) -> GenerateError {
    GenerateError::Formula { place, cause }
}
